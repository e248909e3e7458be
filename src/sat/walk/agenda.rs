//! Keeps a walk from flipping a hub, a variable of very many clauses, back and forth.
//!
//! The questions that need a hub flipped wait until all others have been asked, and are then taken
//! together.

use indexmap::IndexMap;

use super::Walk;
use crate::formula::Var;
use crate::tuning::shrinking::DEGREE_OF_A_HUB;

impl Walk<'_> {
    /// Calls `ask` for each of `questions`, until the budget is spent. If it returns the hub for
    /// which it was postponed, it is called again later, and then is not postponed.
    pub(super) fn ask_each<Q: Copy>(
        &mut self,
        questions: impl IntoIterator<Item = Q>,
        mut ask: impl FnMut(&mut Self, Q) -> Option<Var>,
    ) {
        let (budget, mut postponed) = (self.budget, IndexMap::<Var, Vec<Q>>::new());
        self.spares_hubs = true;
        for question in questions.into_iter().take_while(|_| !budget.is_spent()) {
            if let Some(hub) = ask(self, question) {
                postponed.entry(hub).or_default().push(question);
            }
        }
        self.spares_hubs = false;
        for question in postponed.into_values().flatten().take_while(|_| !budget.is_spent()) {
            ask(self, question);
        }
    }

    /// Whether a repair that began when the work stood at `start` may flip `var`. A hub may be
    /// flipped once the work wasted on waiting for it has come up to its cost.
    pub(super) fn may_flip(&mut self, var: Var, start: u64) -> bool {
        let degree = self.tally.degree(var);
        if !self.spares_hubs || degree < DEGREE_OF_A_HUB {
            return true;
        }
        let wasted = self.wasted[var] + 1 + self.tally.meter.work() - start;
        let is_due = wasted >= degree as u64;
        self.wasted[var] = if is_due { 0 } else { wasted };
        is_due
    }
}
