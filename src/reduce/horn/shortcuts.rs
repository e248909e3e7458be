//! The methods that give the whole result of forgetting at once, and when each is tried beside
//! resolution: tables for few variables, and a search by models for a small answer.

use super::cover::cover_up_to;
use super::tabulate::tabulate;
use super::truth_table::TruthTable;
use crate::error::Result;
use crate::formula::{Cnf, Horn, VarSet};
use crate::meter::Budget;
use crate::reduce::models::{Extent, ModelSearch};
use crate::tuning::Simplification;
use crate::tuning::forgetting::{
    FEW_KEPT, RESOLUTION_OVER_MODELS, SIZE_WORTH_A_TABLE, SLICE_BITS, TABLE_WORK,
};

/// Each method returns prime implicates, or `None` if it does not finish within its bounds.
pub(super) struct Shortcuts<'a> {
    kept: &'a VarSet,
    max_size: usize,
    budget: Budget<'a>,
    has_tried_a_truth_table: bool,
    models: Option<ModelSearch<'a>>,
}

impl<'a> Shortcuts<'a> {
    pub fn new(kept: &'a VarSet, max_size: usize, budget: Budget<'a>) -> Self {
        Self { kept, max_size, budget, has_tried_a_truth_table: false, models: None }
    }

    pub fn by_closures(&self, horn: &Horn) -> Option<Horn> {
        let size = horn.size();
        let steps = TABLE_WORK.of(size).min(self.cost_of_a_truth_table(horn).unwrap_or(u64::MAX));
        let budget = self.budget.share(steps);
        let is_due = budget.meter.does(Simplification::ClosureTable, size >= SIZE_WORTH_A_TABLE);
        is_due.then(|| tabulate(horn, self.kept, size, budget)).flatten()
    }

    /// `None` if there is to be no such table for `horn`.
    pub fn cost_of_a_truth_table(&self, horn: &Horn) -> Option<u64> {
        let is_large = horn.size() >= SIZE_WORTH_A_TABLE;
        if !self.budget.meter.does(Simplification::TruthTable, is_large)
            || self.has_tried_a_truth_table
        {
            return None;
        }
        let cost = TruthTable::plan(horn, self.kept)?.cost();
        self.budget.allows(cost).then_some(cost)
    }

    pub fn by_a_truth_table(&mut self, horn: &Horn) -> Option<Horn> {
        self.has_tried_a_truth_table = true;
        let meter = self.budget.meter;
        let primes = TruthTable::plan(horn, self.kept)?.primes(SLICE_BITS, self.max_size, meter)?;
        meter.count("tabulated_primes", primes.len() as u64);
        // No body of a prime has a variable to spare, but most primes follow from others.
        Some(cover_up_to(&primes, 0, self.budget))
    }

    /// Gives the models their turn, after resolution has had `steps`.
    pub fn by_models(&mut self, horn: &Horn, steps: u64) -> Result<Option<Horn>> {
        let (kept, forgotten): (Vec<_>, Vec<_>) =
            horn.occurring().members().partition(|&var| self.kept[var]);
        let steps = if kept.len() <= FEW_KEPT { steps } else { steps / RESOLUTION_OVER_MODELS };
        let models = (self.models)
            .get_or_insert_with(|| ModelSearch::new(&Cnf::default(), self.kept, self.budget.meter));
        models.offer(Extent { size: horn.size(), forgotten: forgotten.len() }, || horn.to_cnf());
        let primes = models.take_turn(self.max_size, self.budget.share(steps))?;
        Ok(primes.map(|primes| Horn::view(horn.bound(), &primes).expect("Horn primes are Horn")))
    }
}
