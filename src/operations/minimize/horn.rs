//! Improves a cover of a Horn formula by local search.
//!
//! A cover cannot be shortened by dropping anything, but a rule `P -> x` may give way to a shorter
//! one whose body follows from `P`. That is the direction that the paper's sufficient condition
//! for minimality points in.

use crate::formula::{Horn, Rule, Var};
use crate::meter::{Budget, Meter};
use crate::propagation::Question;
use crate::reduce::{RuleSet, drop_redundant};
use crate::tuning::shrinking::{IDLE_PASSES, STEPS_TO_FILE_A_RULE};

/// A cover that is no larger than `current`, which is one and has no facts.
pub(super) fn improve(mut current: Horn, budget: Budget) -> Horn {
    let mut rng = fastrand::Rng::with_seed(0);
    let mut idle_passes = 0;
    while idle_passes < IDLE_PASSES && !budget.is_spent() {
        let mut set = RuleSet::new(&current);
        budget.meter.add_work(STEPS_TO_FILE_A_RULE * current.len());
        for number in set.live().into_iter().rev().take_while(|_| !budget.is_spent()) {
            exchange(&mut set, number, &mut rng, budget.meter);
        }
        drop_redundant(&mut set, budget.meter.unbounded());
        let next = set.to_horn();
        idle_passes = if next.size() < current.size() { 0 } else { idle_passes + 1 };
        budget.meter.show_clauses(next.len() as u64);
        current = next;
    }
    current
}

/// Replaces a rule with a random prime one that has its head, is no longer, and makes it redundant.
/// An exchange that gains nothing is made too, since it may open the way for others.
fn exchange(set: &mut RuleSet, number: usize, rng: &mut fastrand::Rng, meter: &Meter) {
    let Rule { body: old, head } = set.rule(number);
    let old = old.to_vec();
    if set.index.entails(Question::new(&old, head).without(number), meter) {
        return set.remove(number);
    }
    if set.index.derived().len() == old.len() || old.len() == 1 {
        return;
    }
    let mut candidates: Vec<Var> = set.index.derived().to_vec();
    rng.shuffle(&mut candidates);
    let mut needed = 0;
    while needed < candidates.len() && needed <= old.len() && meter.check().is_ok() {
        let var = candidates.swap_remove(needed);
        if candidates.is_empty()
            || !set.entails(Rule { body: &candidates, head }, usize::MAX, meter)
        {
            candidates.push(var);
            let last = candidates.len() - 1;
            candidates.swap(needed, last);
            needed += 1;
        }
    }
    candidates.sort_unstable();
    if needed == candidates.len() && needed <= old.len() && candidates != old {
        set.remove(number);
        set.insert(Rule { body: &candidates, head });
    }
}
