//! A formula that gains and loses new variables, with the clauses of each literal at hand.

use crate::formula::{Cnf, Lit, Var, cnf};
use crate::meter::Meter;

/// A clause keeps its number when it is rewritten, and is left empty when it is removed.
#[derive(Clone)]
pub(super) struct Draft {
    clauses: Vec<Vec<Lit>>,
    /// By literal. A list may also hold clauses that have lost the literal, until it is next read.
    occurrences: Vec<Vec<u32>>,
    /// The variables from this index on are new.
    first_new: usize,
    size: usize,
}

impl Draft {
    /// A draft of `clauses`, none of them empty, in which the variables from `first_new` on are
    /// new.
    pub fn new(clauses: &Cnf, first_new: usize) -> Self {
        let bound = clauses
            .items()
            .iter()
            .map(|lit| lit.var().index() + 1)
            .max()
            .unwrap_or(0)
            .max(first_new);
        let mut draft = Self {
            clauses: Vec::new(),
            occurrences: vec![Vec::new(); 2 * bound],
            first_new,
            size: 0,
        };
        clauses.iter().for_each(|clause| _ = draft.add(clause.to_vec()));
        draft
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// One more than the highest index of a variable.
    pub fn bound(&self) -> usize {
        self.occurrences.len() / 2
    }

    pub fn new_vars(&self) -> impl ExactSizeIterator<Item = Var> + use<> {
        (self.first_new..self.bound()).map(Var::new)
    }

    /// All clauses by number, the removed ones included.
    pub fn clauses(&self) -> &[Vec<Lit>] {
        &self.clauses
    }

    pub fn clause(&self, number: u32) -> &[Lit] {
        &self.clauses[number as usize]
    }

    /// The numbers of the clauses that hold `lit`.
    pub fn with(&mut self, lit: Lit, meter: &Meter) -> Vec<u32> {
        self.count(lit, meter);
        self.occurrences[lit.index()].clone()
    }

    /// How many clauses hold `lit`.
    pub fn count(&mut self, lit: Lit, meter: &Meter) -> usize {
        let numbers = &mut self.occurrences[lit.index()];
        meter.add_work(4 * numbers.len());
        numbers.retain(|&number| self.clauses[number as usize].binary_search(&lit).is_ok());
        numbers.len()
    }

    /// The numbers of the clauses that hold all of `set`.
    pub fn with_all(&mut self, set: &[Lit], meter: &Meter) -> Vec<u32> {
        let rarest = set
            .iter()
            .copied()
            .min_by_key(|lit| self.occurrences[lit.index()].len())
            .expect("the set is not empty");
        let mut numbers = self.with(rarest, meter);
        numbers.retain(|&number| cnf::is_subset(set, self.clause(number)));
        numbers
    }

    pub fn add(&mut self, clause: Vec<Lit>) -> u32 {
        let number = self.clauses.len() as u32;
        clause.iter().for_each(|lit| self.occurrences[lit.index()].push(number));
        self.size += clause.len();
        self.clauses.push(clause);
        number
    }

    pub fn remove(&mut self, number: u32) -> Vec<Lit> {
        self.size -= self.clause(number).len();
        std::mem::take(&mut self.clauses[number as usize])
    }

    /// A literal of a new variable, to go into clauses beside `others`. It is positive only if
    /// they are all negative, so that Horn clauses stay Horn on both sides of the variable.
    pub fn new_lit_beside(&mut self, others: &[Lit]) -> Lit {
        self.occurrences.extend([Vec::new(), Vec::new()]);
        Var::new(self.bound() - 1).with_value(others.iter().all(|lit| !lit.is_positive()))
    }

    /// The paper's `newvar(P, F)`: a new variable `x` takes the place of `p` in every clause that
    /// holds it, and the clause `p -> x` is added. Returns the clauses that were rewritten.
    pub fn newvar(&mut self, p: &[Lit], meter: &Meter) -> Vec<u32> {
        let x = self.new_lit_beside(p);
        let rewritten = self.with_all(p, meter);
        for &number in &rewritten {
            let clause = &mut self.clauses[number as usize];
            clause.retain(|lit| p.binary_search(lit).is_err());
            clause.push(!x);
            self.size -= p.len() - 1;
        }
        self.occurrences[(!x).index()].clone_from(&rewritten);
        self.add(p.iter().copied().chain([x]).collect());
        rewritten
    }

    /// Resolves out a new variable, if that adds at most `max_growth` literals.
    pub fn inline(&mut self, var: Var, max_growth: usize, meter: &Meter) -> bool {
        let (positive, negative) =
            (self.with(var.positive(), meter), self.with(var.negative(), meter));
        let size_before: usize =
            positive.iter().chain(&negative).map(|&number| self.clause(number).len()).sum();
        let (mut resolvents, mut size) = (Vec::new(), 0);
        for (&one, &other) in
            positive.iter().flat_map(|one| negative.iter().map(move |other| (one, other)))
        {
            let Some(resolvent) = cnf::resolve(self.clause(one), self.clause(other), var) else {
                continue;
            };
            size += resolvent.len();
            meter.add_work(resolvent.len());
            if resolvent.is_empty() || size > size_before + max_growth {
                return false;
            }
            resolvents.push(resolvent);
        }
        positive.iter().chain(&negative).for_each(|&number| _ = self.remove(number));
        resolvents.into_iter().for_each(|resolvent| _ = self.add(resolvent));
        size_before > 0
    }

    /// The clauses, with the new variables that remain numbered without gaps.
    pub fn to_cnf(&self) -> Cnf {
        let clauses: Cnf = self.clauses.iter().filter(|clause| !clause.is_empty()).collect();
        let mut remaining: Vec<Var> = clauses
            .items()
            .iter()
            .map(|lit| lit.var())
            .filter(|var| var.index() >= self.first_new)
            .collect();
        remaining.sort_unstable();
        remaining.dedup();
        clauses.renamed(|var| {
            remaining.binary_search(&var).map_or(var, |rank| Var::new(self.first_new + rank))
        })
    }
}
