//! Forgetting guided by models, as a rival that takes turns with resolution.
//!
//! Resolution costs by what is forgotten and this by the answer, and nothing tells beforehand which
//! will be cheaper. All prime implicates of a Horn formula are Horn, and the solver that extends a
//! proposal to one only computes a closure, so the same search serves both kinds of formula.

use crate::error::Result;
use crate::formula::{Cnf, VarSet};
use crate::meter::{Budget, Meter};
use crate::sat::{Implicates, Next};
use crate::tuning::forgetting::SHRINKING_WORTH_A_RESTART;

/// What makes a formula hard for the search.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub size: usize,
    pub forgotten: usize,
}

pub(super) struct ModelSearch<'m> {
    meter: &'m Meter,
    kept: VarSet,
    /// Clauses over the kept variables that need not be found, then those that have been.
    known: Cnf,
    given: usize,
    /// The search, and the formula that it began with.
    search: Option<(Implicates<'m>, Extent)>,
}

impl<'m> ModelSearch<'m> {
    pub fn new(given: &Cnf, kept: &VarSet, meter: &'m Meter) -> Self {
        Self { meter, kept: kept.clone(), known: given.clone(), given: given.len(), search: None }
    }

    /// Begins with `formula`, or begins anew if it is much easier than the one before, which must
    /// have the same consequences. The clauses found so far stay.
    pub fn offer(&mut self, extent: Extent, formula: impl FnOnce() -> Cnf) {
        let is_easier = |than: Extent| {
            extent.size * SHRINKING_WORTH_A_RESTART < than.size
                || extent.size <= than.size
                    && extent.forgotten * SHRINKING_WORTH_A_RESTART.pow(2) < than.forgotten
        };
        if self.search.as_ref().is_none_or(|&(_, at_first)| is_easier(at_first)) {
            let search = Implicates::new(&formula(), &self.known, &self.kept, self.meter);
            self.search = Some((search, extent));
        }
    }

    /// The result beyond the given clauses, unless the budget runs out or it passes `max_size`.
    pub fn take_turn(&mut self, max_size: usize, budget: Budget<'m>) -> Result<Option<Cnf>> {
        let Some((search, _)) = &mut self.search else { return Ok(None) };
        while self.known.size() <= max_size {
            match search.next_prime(budget)? {
                Next::Clause(clause) => self.known.push(clause),
                Next::Exhausted => {
                    self.meter.count("parts_by_models", 1);
                    return Ok(Some(self.known.iter().skip(self.given).collect()));
                }
                Next::OverBudget => break,
            }
        }
        Ok(None)
    }

    /// How many clauses the search has found.
    pub fn found(&self) -> usize {
        self.known.len() - self.given
    }
}
