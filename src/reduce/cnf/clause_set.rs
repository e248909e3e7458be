//! A CNF that simplifies itself as clauses are added, by unit propagation, backward subsumption and
//! self-subsuming resolution (Eén and Biere, 2005).

use super::propagator::Propagator;
use crate::formula::{Cnf, Lit, Var, VarSet, cnf};
use crate::meter::Meter;
use crate::tuning::Simplification;
use crate::tuning::forgetting::{MAX_CANDIDATES, WIDE_CLAUSE};

#[derive(Clone, Copy)]
struct Occurrence {
    clause: u32,
    /// A bit for each variable of the clause, modulo 32, which rules out most subsumptions at once.
    signature: u32,
}

#[derive(Clone, Default)]
struct Occurrences {
    /// Also holds removed clauses, until they are many.
    list: Vec<Occurrence>,
    count: u32,
    size: u64,
}

/// No clause of the set mentions the variable of a unit.
pub(super) struct ClauseSet<'m> {
    pub meter: &'m Meter,
    pub clauses: Propagator,
    /// By literal.
    occurrences: Vec<Occurrences>,
    is_unit: Vec<bool>,
    is_contradictory: bool,
    /// Wide clauses that have lost a literal. They come back when the work at hand is done, so
    /// that they are not copied again for each further one.
    set_aside: Vec<Vec<Lit>>,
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
            occurrences: vec![Occurrences::default(); 2 * bound],
            is_unit: vec![false; 2 * bound],
            is_contradictory: false,
            set_aside: Vec::new(),
            count: 0,
            size: 0,
            changed: Vec::new(),
            is_changed: VarSet::new(bound, false),
        };
        // Units first, which may leave little. Then the longest, since a clause is tried only
        // against those before it.
        let mut by_length: Vec<&[Lit]> =
            clauses.iter().filter(|clause| !cnf::is_tautology(clause)).collect();
        by_length.sort_by_key(|clause| (clause.len() > 1, std::cmp::Reverse(clause.len())));
        set.add_all(by_length.into_iter().map(<[Lit]>::to_vec));
        set
    }

    pub fn len(&self) -> usize {
        self.count
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn bound(&self) -> usize {
        self.is_changed.bound()
    }

    /// How many clauses hold `lit`.
    pub fn count(&self, lit: Lit) -> usize {
        self.occurrences[lit.index()].count as usize
    }

    /// The size of the clauses that hold `lit`.
    pub fn size_with(&self, lit: Lit) -> u64 {
        self.occurrences[lit.index()].size
    }

    pub fn clause(&self, number: u32) -> &[Lit] {
        self.clauses.clause(number)
    }

    /// The numbers of the clauses that hold `lit`.
    pub fn with(&self, lit: Lit) -> impl Iterator<Item = u32> {
        let list = &self.occurrences[lit.index()].list;
        self.meter.add_work(list.len());
        list.iter().map(|entry| entry.clause).filter(|&number| self.clauses.is_live(number))
    }

    /// A variable whose clauses have changed since it was last returned.
    pub fn next_changed(&mut self) -> Option<Var> {
        self.changed.pop().inspect(|&var| self.is_changed[var] = false)
    }

    /// The units, then the other clauses; or only the empty clause.
    pub fn to_cnf(&self) -> Cnf {
        if self.is_contradictory {
            return Cnf::contradiction();
        }
        debug_assert!(
            self.clauses
                .live()
                .flat_map(|number| self.clause(number))
                .all(|&lit| { !self.is_unit[lit.index()] && !self.is_unit[(!lit).index()] })
        );
        debug_assert_eq!(self.clauses.live().count(), self.count);
        let mut all: Cnf = (0..self.is_unit.len())
            .filter(|&index| self.is_unit[index])
            .map(|index| [Lit::new(index)])
            .collect();
        self.clauses.live().for_each(|number| all.push(self.clause(number).iter().copied()));
        all
    }

    /// Adds a clause that is not a tautology.
    pub fn add(&mut self, clause: Vec<Lit>) {
        self.add_all([clause]);
    }

    pub fn add_all(&mut self, clauses: impl IntoIterator<Item = Vec<Lit>>) {
        clauses.into_iter().for_each(|clause| self.add_in_a_batch(clause));
        self.end_batch();
    }

    pub fn end_batch(&mut self) {
        while let Some(clause) = self.set_aside.pop() {
            self.add_in_a_batch(clause);
        }
    }

    /// Adds a clause. Until [`Self::end_batch`], the set may lack some wide ones.
    pub fn add_in_a_batch(&mut self, clause: Vec<Lit>) {
        let (mut next, mut pending) = (Some(clause), Vec::new());
        while let Some(mut clause) = next.take().or_else(|| pending.pop()) {
            if !self.apply_units(&mut clause) {
                continue;
            }
            match clause[..] {
                [] => self.contradict(),
                [unit] => {
                    self.is_unit[unit.index()] = true;
                    self.remove_all_with(unit);
                    for number in self.with(!unit).collect::<Vec<_>>() {
                        self.strengthen(number, !unit, &mut pending);
                    }
                }
                _ => {
                    self.subsume_with(&clause, &mut pending);
                    self.insert(&clause);
                }
            }
        }
    }

    /// Drops the false literals of `clause`, and tells whether it still has to be satisfied.
    pub fn apply_units(&self, clause: &mut Vec<Lit>) -> bool {
        clause.retain(|&lit| !self.is_unit[(!lit).index()]);
        !self.is_contradictory && clause.iter().all(|lit| !self.is_unit[lit.index()])
    }

    fn contradict(&mut self) {
        self.is_contradictory = true;
        self.clauses.live().collect::<Vec<_>>().into_iter().for_each(|number| self.remove(number));
    }

    /// Removes the clauses that `clause` subsumes, and strengthens those that it nearly does.
    fn subsume_with(&mut self, clause: &[Lit], pending: &mut Vec<Vec<Lit>>) {
        let both_ways = |lit: Lit| self.count(lit) + self.count(!lit);
        let rarest = clause.iter().copied().min_by_key(|&lit| both_ways(lit));
        let Some(rarest) = rarest.filter(|&lit| both_ways(lit) <= MAX_CANDIDATES) else { return };
        if self.meter.check().is_err() || !self.meter.does(Simplification::Subsumption, true) {
            return;
        }
        let (own, mut candidates) = (signature(clause), Vec::new());
        for lit in [rarest, !rarest] {
            let list = &self.occurrences[lit.index()].list;
            self.meter.add_work(list.len() / 4);
            let alike = list.iter().filter(|other| own & !other.signature == 0);
            candidates.extend(alike.map(|other| other.clause));
        }
        self.meter.add_work(4 * candidates.len());
        for number in candidates {
            let other = self.clause(number);
            if other.len() < clause.len() || !self.clauses.is_live(number) {
                continue;
            }
            let has = |lit: Lit| other.binary_search(&lit).is_ok();
            let mut absent = clause.iter().copied().filter(|&lit| !has(lit));
            match absent.next() {
                None => self.remove(number),
                Some(lit) if has(!lit) && absent.next().is_none() => {
                    self.strengthen(number, !lit, pending);
                }
                Some(_) => {}
            }
        }
    }

    /// Takes a clause out of the set, to come back without `spare`.
    fn strengthen(&mut self, number: u32, spare: Lit, pending: &mut Vec<Vec<Lit>>) {
        let rest: Vec<Lit> =
            self.clause(number).iter().copied().filter(|&lit| lit != spare).collect();
        self.remove(number);
        if rest.len() > WIDE_CLAUSE { &mut self.set_aside } else { pending }.push(rest);
    }

    fn insert(&mut self, clause: &[Lit]) {
        debug_assert!(clause.is_sorted() && !cnf::is_tautology(clause));
        // Rare literals are seldom false, and so are the cheapest to watch.
        let rarest = |other| {
            let lits = clause.iter().copied().filter(|&lit| Some(lit) != other);
            lits.min_by_key(|&lit| self.count(lit)).expect("the clause has two literals")
        };
        let first = rarest(None);
        let number = self.clauses.insert(clause, [first, rarest(Some(first))]);
        let entry = Occurrence { clause: number, signature: signature(clause) };
        (self.count, self.size) = (self.count + 1, self.size + clause.len());
        self.meter.add_work(4 * clause.len());
        for &lit in clause {
            let Occurrences { list, count, size } = &mut self.occurrences[lit.index()];
            list.push(entry);
            (*count, *size) = (*count + 1, *size + clause.len() as u64);
            if !std::mem::replace(&mut self.is_changed[lit.var()], true) {
                self.changed.push(lit.var());
            }
        }
    }

    pub fn remove(&mut self, number: u32) {
        self.clauses.remove(number);
        let clause = self.clauses.clause(number);
        (self.count, self.size) = (self.count - 1, self.size - clause.len());
        for &lit in clause {
            let Occurrences { list, count, size } = &mut self.occurrences[lit.index()];
            (*count, *size) = (*count - 1, *size - clause.len() as u64);
            if list.len() > 2 * *count as usize {
                list.retain(|entry| self.clauses.is_live(entry.clause));
            }
            if !std::mem::replace(&mut self.is_changed[lit.var()], true) {
                self.changed.push(lit.var());
            }
        }
    }

    pub fn remove_all_with(&mut self, lit: Lit) {
        self.with(lit).collect::<Vec<_>>().into_iter().for_each(|number| self.remove(number));
    }

    /// Frees the memory of removed clauses. The others get new numbers.
    pub fn compact(&mut self) {
        for Occurrences { list, count, size } in &mut self.occurrences {
            list.clear();
            (*count, *size) = (0, 0);
        }
        (self.count, self.size) = (0, 0);
        self.clauses.drain().iter().for_each(|clause| self.insert(clause));
    }
}

fn signature(clause: &[Lit]) -> u32 {
    clause.iter().fold(0, |bits, lit| bits | 1 << (lit.var().index() % 32))
}
