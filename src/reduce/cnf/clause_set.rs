//! A CNF that simplifies itself as clauses are added: units are propagated, and each new clause
//! subsumes and strengthens the old ones (Eén and Biere, 2005).

use super::propagator::Propagator;
use crate::formula::{Cnf, Lit, Var, VarSet, cnf};
use crate::meter::{Budget, Meter};
use crate::tuning::forgetting::{MAX_CANDIDATES, STEPS_FOR_A_CLAUSE};

/// No clause of the set mentions the variable of a unit.
pub(crate) struct ClauseSet<'m> {
    meter: &'m Meter,
    clauses: Propagator,
    /// A bit for each variable of a clause, modulo 64, which rules out most subsumptions at once.
    signatures: Vec<u64>,
    /// By literal. They also hold removed clauses, until they are next read.
    occurrences: Vec<Vec<u32>>,
    counts: Vec<u32>,
    is_unit: Vec<bool>,
    is_contradictory: bool,
    count: usize,
    size: usize,
    changed: Vec<Var>,
    is_changed: VarSet,
}

impl<'m> ClauseSet<'m> {
    pub fn new(clauses: &Cnf, bound: usize, meter: &'m Meter) -> Self {
        let mut set = Self {
            meter,
            clauses: Propagator::new(bound),
            signatures: Vec::new(),
            occurrences: vec![Vec::new(); 2 * bound],
            counts: vec![0; 2 * bound],
            is_unit: vec![false; 2 * bound],
            is_contradictory: false,
            count: 0,
            size: 0,
            changed: Vec::new(),
            is_changed: VarSet::new(bound, false),
        };
        // Longest first, since a clause is tried only against those before it.
        let mut by_length: Vec<&[Lit]> =
            clauses.iter().filter(|clause| !cnf::is_tautology(clause)).collect();
        by_length.sort_by_key(|clause| std::cmp::Reverse(clause.len()));
        by_length.into_iter().for_each(|clause| set.add(clause.to_vec()));
        set
    }

    pub fn len(&self) -> usize {
        self.count
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn footprint(&self) -> usize {
        self.clauses.footprint()
    }

    pub fn count(&self, lit: Lit) -> usize {
        self.counts[lit.index()] as usize
    }

    pub fn clause(&self, number: u32) -> &[Lit] {
        self.clauses.clause(number)
    }

    /// The numbers of the clauses that hold `lit`.
    pub fn with(&mut self, lit: Lit) -> &[u32] {
        self.occurrences[lit.index()].retain(|&number| self.clauses.is_live(number));
        &self.occurrences[lit.index()]
    }

    /// Removes the clauses that hold `lit`, and returns them.
    pub fn take(&mut self, lit: Lit) -> Vec<Vec<Lit>> {
        self.with(lit).to_vec().into_iter().map(|number| self.remove(number)).collect()
    }

    /// A variable whose clauses have changed since it was last returned.
    pub fn next_changed(&mut self) -> Option<Var> {
        self.changed.pop().inspect(|&var| self.is_changed[var] = false)
    }

    /// The units, then the other clauses; or only the empty clause.
    pub fn to_cnf(&self) -> Cnf {
        if self.is_contradictory {
            return [[]].into_iter().collect();
        }
        let mut all: Cnf = (0..self.is_unit.len())
            .filter(|&index| self.is_unit[index])
            .map(|index| [Lit::new(index)])
            .collect();
        self.clauses.live().for_each(|number| all.push(self.clause(number).iter().copied()));
        all
    }

    /// Adds a clause that is not a tautology.
    pub fn add(&mut self, clause: Vec<Lit>) {
        let mut pending = vec![clause];
        while let Some(mut clause) = pending.pop().filter(|_| !self.is_contradictory) {
            if !self.apply_units(&mut clause) {
                continue;
            }
            match clause[..] {
                [] => self.contradict(),
                [unit] => {
                    self.is_unit[unit.index()] = true;
                    self.take(unit);
                    pending.extend(self.take(!unit));
                }
                _ => {
                    self.subsume_with(&clause, &mut pending);
                    self.insert(&clause);
                }
            }
        }
    }

    /// What has to be added for the set to entail `clause`: a part of it, or nothing.
    pub fn missing_part(&mut self, mut clause: Vec<Lit>) -> Option<Vec<Lit>> {
        let is_open = !self.is_contradictory && self.apply_units(&mut clause);
        is_open.then(|| self.clauses.vivify(&clause, STEPS_FOR_A_CLAUSE, self.meter)).flatten()
    }

    /// Shortens or removes each clause as far as unit propagation over the others allows.
    pub fn vivify_all(&mut self, budget: Budget) {
        let mut numbers: Vec<u32> = self.clauses.live().collect();
        numbers.sort_by_key(|&number| std::cmp::Reverse(self.clause(number).len()));
        for number in numbers.into_iter().take_while(|_| !budget.is_spent()) {
            if self.clauses.is_live(number) {
                let clause = self.remove(number);
                let length = clause.len();
                match self.missing_part(clause) {
                    Some(same) if same.len() == length => self.insert(&same),
                    Some(shorter) => self.add(shorter),
                    None => {}
                }
            }
        }
    }

    /// Drops the false literals of `clause`, and tells whether it is still unsatisfied.
    fn apply_units(&self, clause: &mut Vec<Lit>) -> bool {
        clause.retain(|&lit| !self.is_unit[(!lit).index()]);
        clause.iter().all(|lit| !self.is_unit[lit.index()])
    }

    fn contradict(&mut self) {
        self.is_contradictory = true;
        self.clauses
            .live()
            .collect::<Vec<_>>()
            .into_iter()
            .for_each(|number| _ = self.remove(number));
    }

    /// Removes the clauses that `clause` subsumes, and moves those it strengthens to `pending`.
    fn subsume_with(&mut self, clause: &[Lit], pending: &mut Vec<Vec<Lit>>) {
        let rarest = clause
            .iter()
            .copied()
            .min_by_key(|&lit| self.count(lit) + self.count(!lit))
            .expect("the clause is not empty");
        if self.count(rarest) + self.count(!rarest) > MAX_CANDIDATES || self.meter.check().is_err()
        {
            return;
        }
        let (own, mut candidates) = (signature(clause), Vec::new());
        for lit in [rarest, !rarest] {
            let steps = self.with(lit).len();
            self.meter.add_work(steps);
            candidates.extend(
                self.occurrences[lit.index()]
                    .iter()
                    .filter(|&&other| own & !self.signatures[other as usize] == 0),
            );
        }
        for other in candidates {
            let mut absent =
                clause.iter().filter(|lit| self.clause(other).binary_search(lit).is_err());
            match (absent.next().copied(), absent.next()) {
                (None, _) => _ = self.remove(other),
                (Some(lit), None) if self.clause(other).contains(&!lit) => {
                    pending.push(
                        self.remove(other).into_iter().filter(|&rest| rest != !lit).collect(),
                    );
                }
                _ => {}
            }
        }
    }

    fn insert(&mut self, clause: &[Lit]) {
        let number = self.clauses.insert(clause);
        self.signatures.push(signature(clause));
        (self.count, self.size) = (self.count + 1, self.size + clause.len());
        for &lit in clause {
            self.occurrences[lit.index()].push(number);
            self.counts[lit.index()] += 1;
            self.note_change(lit.var());
        }
    }

    fn remove(&mut self, number: u32) -> Vec<Lit> {
        let clause = self.clause(number).to_vec();
        self.clauses.remove(number);
        (self.count, self.size) = (self.count - 1, self.size - clause.len());
        for &lit in &clause {
            self.counts[lit.index()] -= 1;
            self.note_change(lit.var());
        }
        clause
    }

    fn note_change(&mut self, var: Var) {
        if !std::mem::replace(&mut self.is_changed[var], true) {
            self.changed.push(var);
        }
    }
}

fn signature(clause: &[Lit]) -> u64 {
    clause.iter().fold(0, |bits, lit| bits | 1 << (lit.var().index() % 64))
}
