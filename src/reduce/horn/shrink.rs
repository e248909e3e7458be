//! Makes a Horn formula small, by resolving out only the forgotten variables that do not enlarge it.

use super::cover::cover_up_to;
use super::resolve::Resolver;
use super::slice::slice;
use crate::formula::{Horn, VarSet};
use crate::meter::{Budget, Meter, Phase};
use crate::propagation::without_facts;
use crate::tuning::forgetting::{
    ATTEMPT_WORK, COVER_WORK, GAIN_WORTH_A_ROUND, REDUCTION_WORK, WIDE_BODY,
};

/// A formula with the consequences of `horn` over the `kept` variables, which is no larger and may
/// still hold others. It is valid even if the run has to end.
pub(crate) fn shrink_horn(horn: &Horn, kept: &VarSet, meter: &Meter) -> Horn {
    meter.enter(Phase::Reducing);
    let budget = meter.budget(REDUCTION_WORK.of(horn.size()));
    let covered = |horn: &Horn| {
        slice(&cover_up_to(horn, WIDE_BODY, budget.share(COVER_WORK.of(horn.size()))), kept)
    };
    let (facts, rules) = without_facts(horn);
    let mut current = covered(&slice(&rules, kept));
    loop {
        let size = current.size();
        current = covered(&resolve_what_shrinks(&current, kept, budget));
        if size - current.size() <= size / GAIN_WORTH_A_ROUND {
            return current.with_facts(facts.into_iter().filter(|&fact| kept[fact]));
        }
    }
}

/// Tries each variable that might enlarge the formula once, and keeps the outcome if it does not.
fn resolve_what_shrinks(horn: &Horn, kept: &VarSet, budget: Budget) -> Horn {
    let (mut resolver, mut has_failed) =
        (Resolver::new(horn, kept), VarSet::new(horn.bound(), false));
    while let Some((cost, var)) = resolver.take_cheapest().filter(|_| !budget.is_spent()) {
        if has_failed[var] && cost.growth > 0 || resolver.is_in_wide_bodies(var) {
            continue;
        }
        let (size, attempt) = (resolver.size(), ATTEMPT_WORK.of(resolver.size_with(var)));
        if resolver.eliminate(var, |resolver| resolver.size() > size, budget.share(attempt)) {
            budget.meter.count("resolved_variables", 1);
        } else {
            has_failed[var] = true;
        }
    }
    resolver.to_horn()
}
