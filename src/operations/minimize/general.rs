//! A prime and irredundant form of any CNF, found by a [`Walk`] among its models.
//!
//! Equivalent literals are merged first, since a walk would have to flip them all for any one.

use super::synonyms::Synonyms;
use crate::formula::{Cnf, VarSet};
use crate::meter::Budget;
use crate::sat::{Layout, Walk};

/// If the budget runs out, the result is equivalent and no larger, but may still be redundant.
/// It is Horn if `clauses` are.
pub(super) fn minimize(clauses: &Cnf, bound: usize, budget: Budget) -> Cnf {
    if budget.is_spent() {
        return clauses.as_set();
    }
    let (layout, clauses) = Layout::of(clauses, bound);
    let mut synonyms = Synonyms::none(bound);
    let mut merged = |walk: Walk| {
        let (clauses, values) = (walk.to_cnf(), walk.values().clone());
        drop(walk);
        Walk::new(synonyms.merge(&clauses), values, budget)
    };
    let mut walk = merged(Walk::new(clauses, VarSet::new(bound, false), budget));
    if walk.find_model() == Some(true) {
        walk.make_prime();
        // Many clauses have now become the same, and some have become binary.
        walk = if budget.is_spent() { walk } else { merged(walk) };
    }
    let goes_on = !budget.is_spent() && walk.find_model() == Some(true);
    let clauses = if goes_on { walk.into_irredundant() } else { walk.to_cnf() };
    synonyms.restore(clauses).renamed(|var| layout.original(var))
}
