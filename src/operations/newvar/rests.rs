//! Which literals occur with which rests of clauses.
//!
//! A rest is a clause less one literal, together with the sign of that literal. It is known by its
//! hash, which is a sum over its literals, so that taking one out is a subtraction. Clauses are
//! compared in full only before they are replaced.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::quality::FixedState;
use smallvec::SmallVec;

use super::draft::Draft;
use crate::formula::{Lit, Rows};
use crate::meter::Meter;

/// A rest, as it was found in one clause.
#[derive(Clone, Copy)]
pub(super) struct Rest {
    id: u32,
    pub clause: u32,
    /// The length of that clause.
    pub weight: usize,
}

/// An index of a draft whose clauses are added and removed, but not rewritten.
#[derive(Default)]
pub(super) struct Rests {
    ids: HashMap<u64, u32>,
    /// By rest, each literal that completes it and the clause that they make. A list also holds
    /// removed clauses, until [`Self::beside`] next meets it.
    completions: Vec<SmallVec<[(Lit, u32); 2]>>,
    /// By clause, the rest of each of its literals.
    by_clause: Rows<u32>,
    /// By rest, scratch space that is all false between uses.
    is_marked: Vec<bool>,
}

impl Rests {
    pub fn new(draft: &Draft, meter: &Meter) -> Self {
        let mut rests = Self::default();
        (0..draft.clauses().len() as u32).for_each(|number| rests.insert(draft, number, meter));
        rests
    }

    /// Takes in the clause that comes after those already here.
    pub fn insert(&mut self, draft: &Draft, number: u32, meter: &Meter) {
        let clause = draft.clause(number);
        meter.add_work(8 * clause.len());
        let hash = |lit: Lit| FixedState::default().hash_one(lit);
        let whole = clause.iter().fold(0_u64, |sum, &lit| sum.wrapping_add(hash(lit)));
        self.by_clause.push(clause.iter().map(|&lit| {
            let key = whole.wrapping_sub(hash(lit)) ^ u64::from(lit.is_positive());
            let id = *self.ids.entry(key).or_insert_with(|| {
                self.completions.push(SmallVec::new());
                self.is_marked.push(false);
                self.completions.len() as u32 - 1
            });
            self.completions[id as usize].push((lit, number));
            id
        }));
    }

    /// The rests that `lit` completes, one for each of its clauses.
    fn all_beside(&self, lit: Lit, draft: &mut Draft, meter: &Meter) -> Vec<Rest> {
        let numbers = draft.with(lit, meter);
        let rest = |number: u32| {
            let clause = draft.clause(number);
            let id = self.by_clause[number as usize][clause.partition_point(|&other| other < lit)];
            Rest { id, clause: number, weight: clause.len() }
        };
        numbers.into_iter().map(rest).collect()
    }

    /// The different rests that `lit` and some other literal complete.
    pub fn beside(&mut self, lit: Lit, draft: &mut Draft, meter: &Meter) -> Vec<Rest> {
        let mut rests = self.all_beside(lit, draft, meter);
        rests.retain(|rest| {
            let completions = &mut self.completions[rest.id as usize];
            meter.add_work(2 * completions.len());
            completions.retain(|&mut (_, number)| !draft.clause(number).is_empty());
            completions.len() > 1 && !std::mem::replace(&mut self.is_marked[rest.id as usize], true)
        });
        rests.iter().for_each(|rest| self.is_marked[rest.id as usize] = false);
        rests
    }

    /// The literals that complete a rest which [`Self::beside`] has just given.
    pub fn completing(&self, rest: Rest, meter: &Meter) -> impl Iterator<Item = Lit> {
        let completions = &self.completions[rest.id as usize];
        meter.add_work(completions.len());
        completions.iter().map(|&(lit, _)| lit)
    }

    /// Keeps those of `rests` that `lit` completes too, and returns the others.
    pub fn retain_beside(
        &mut self,
        lit: Lit,
        rests: &mut Vec<Rest>,
        draft: &mut Draft,
        meter: &Meter,
    ) -> Vec<Rest> {
        let own = self.all_beside(lit, draft, meter);
        meter.add_work(rests.len());
        own.iter().for_each(|rest| self.is_marked[rest.id as usize] = true);
        let others = rests.extract_if(.., |rest| !self.is_marked[rest.id as usize]).collect();
        own.iter().for_each(|rest| self.is_marked[rest.id as usize] = false);
        others
    }

    /// The clauses that join each of `lits` with each of `rests`, which were found beside the first
    /// of them; `None` unless they are all there.
    pub fn clauses_of(
        &self,
        lits: &[Lit],
        rests: &[Rest],
        draft: &Draft,
        meter: &Meter,
    ) -> Option<Vec<u32>> {
        let places: HashMap<Lit, usize> = lits.iter().copied().zip(0..).collect();
        let less = |number: u32, lit: Lit| draft.clause(number).iter().filter(move |&&l| l != lit);
        let mut all = Vec::new();
        for rest in rests {
            let mut is_found = vec![false; lits.len()];
            for &(lit, number) in &self.completions[rest.id as usize] {
                if let Some(&place) = places.get(&lit)
                    && lit.is_positive() == lits[0].is_positive()
                    && less(number, lit).eq(less(rest.clause, lits[0]))
                {
                    is_found[place] = true;
                    all.push(number);
                }
            }
            meter.add_work(lits.len() * rest.weight);
            is_found.into_iter().all(|found| found).then_some(())?;
        }
        Some(all)
    }
}
