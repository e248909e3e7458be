//! The paper's greedy algorithm (its `minimize`, section 8), as its prose has it.

use std::collections::BTreeMap;

use super::descent::gain;
use super::draft::Draft;
use super::intersections::{Intersections, Scope};
use crate::formula::{Lit, cnf};
use crate::meter::{Budget, Meter};

/// Introduces variables for as long as one makes the formula smaller.
pub(super) fn greedy(draft: &mut Draft, scope: Scope, budget: Budget) {
    if budget.is_spent() {
        return;
    }
    let mut intersections = Intersections::new(draft, scope);
    // Start from the best intersection of two bodies.
    while let Some((mut gain, mut set)) = intersections.best(draft, budget) {
        // Intersect it with further bodies, for as long as the size falls.
        while let Some(better) =
            best_subset(draft, &set, budget.meter).filter(|(better, _)| *better > gain)
        {
            (gain, set) = better;
        }
        let rewritten = draft.newvar(&set, budget.meter);
        intersections.update(draft, &set, &rewritten);
    }
}

/// The best intersection of `set` with one clause, and its gain.
fn best_subset(draft: &mut Draft, set: &[Lit], meter: &Meter) -> Option<(i64, Vec<Lit>)> {
    if set.len() <= 2 {
        return None;
    }
    let mut hits: Vec<(u32, Lit)> = set
        .iter()
        .flat_map(|&lit| draft.with(lit, meter).into_iter().map(move |number| (number, lit)))
        .collect();
    hits.sort();
    let mut subsets: BTreeMap<Vec<Lit>, usize> = BTreeMap::new();
    for clause in hits.chunk_by(|a, b| a.0 == b.0).filter(|clause| clause.len() > 1) {
        *subsets.entry(clause.iter().map(|&(_, lit)| lit).collect()).or_default() += 1;
    }
    meter.add_work(8 * hits.len() + subsets.len() * subsets.len());
    let holders = |subset: &[Lit]| {
        subsets
            .iter()
            .filter(|(other, _)| cnf::is_subset(subset, other))
            .map(|(_, count)| count)
            .sum()
    };
    subsets
        .keys()
        .map(|subset| (gain(subset.len(), holders(subset)), subset))
        .max()
        .map(|(gain, subset)| (gain, subset.clone()))
}
