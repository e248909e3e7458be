//! Vivification (Piette et al., 2008): the literals of a clause are denied one by one, with unit
//! propagation. A conflict shows that the clause is redundant, and a literal that becomes false by
//! itself is.
//!
//! Denying a common literal, such as the root of a large subtree of features, propagates very far.
//! So this pass begins with the rare ones and stops early, and [`super::deep_vivify`] goes deep.

use super::ClauseSet;
use crate::formula::Lit;
use crate::meter::Budget;
use crate::tuning::Simplification;
use crate::tuning::forgetting::{
    STEPS_FOR_A_SAVED_LITERAL, STEPS_FOR_A_SHALLOW_CHECK, SWEEP_WORK, WIDE_CLAUSE,
};

/// Lets a pass go on for as long as it pays: it gets some steps, and more for each literal saved.
pub(super) struct Patience<'m> {
    budget: Budget<'m>,
    end: u64,
    size: usize,
}

impl<'m> Patience<'m> {
    pub fn new(set: &ClauseSet, budget: Budget<'m>) -> Self {
        Self { budget, end: budget.meter.work() + SWEEP_WORK.of(set.size()), size: set.size() }
    }

    pub fn is_spent(&self, set: &ClauseSet) -> bool {
        let earned = STEPS_FOR_A_SAVED_LITERAL * self.size.saturating_sub(set.size()) as u64;
        self.budget.is_spent() || self.budget.meter.work() > self.end.saturating_add(earned)
    }
}

impl ClauseSet<'_> {
    /// Shortens or removes the clauses for which unit propagation over the others allows it, for
    /// as long as that saves more work in resolution than it costs.
    pub fn sweep(&mut self, budget: Budget) {
        if self.meter.does(Simplification::ShallowVivification, true) {
            self.vivify_each(Patience::new(self, budget));
        }
        if self.meter.does(Simplification::DeepVivification, true) {
            self.vivify_by_prefix(Patience::new(self, budget));
        }
    }

    fn vivify_each(&mut self, patience: Patience) {
        let mut numbers: Vec<u32> = self.clauses.live().collect();
        numbers.sort_by_cached_key(|&number| std::cmp::Reverse(self.clause(number).len()));
        for number in numbers {
            if patience.is_spent(self) {
                break;
            }
            if self.clauses.is_live(number) {
                self.clauses.suspend(number);
                let clause = self.clause(number).to_vec();
                let steps = STEPS_FOR_A_SHALLOW_CHECK.max(clause.len());
                let part = self.missing_part(clause, steps);
                self.clauses.resume(number);
                if part.as_ref().is_none_or(|part| part.len() < self.clause(number).len()) {
                    self.remove(number);
                    part.into_iter().for_each(|part| self.add_in_a_batch(part));
                }
            }
        }
        self.end_batch();
    }

    /// What has to be added for the set to entail `clause`: a part of it, or nothing. Each literal
    /// is propagated for about `steps` at most.
    pub fn missing_part(&mut self, mut clause: Vec<Lit>, steps: usize) -> Option<Vec<Lit>> {
        if !self.apply_units(&mut clause) {
            return None;
        }
        // A rare literal tends to be a special case of a common one, and makes it false.
        clause.sort_by_key(|&lit| self.count(lit));
        if clause.len() > WIDE_CLAUSE {
            // No deep pass takes these, and one common literal can make most of the others false.
            clause.reverse();
        }
        let mut needed = Vec::with_capacity(clause.len());
        let is_open = self.clauses.deny(&clause, steps, &mut needed);
        self.clauses.backtrack(0);
        // One literal that cannot be denied is a unit, which the set has yet to learn.
        let is_unit = !is_open && needed.len() == 1 && !self.clauses.assume(!needed[0], steps);
        self.clauses.backtrack(0);
        self.meter.add_work(std::mem::take(&mut self.clauses.steps));
        needed.sort_unstable();
        (is_open || is_unit).then_some(needed)
    }
}
