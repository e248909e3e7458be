//! Reads the result of forgetting off the closures of the sets of kept variables.
//!
//! This is the textbook projection of functional dependencies (Ullman, 1988). When few variables
//! are kept from a large formula, it is far less work than eliminating the many others.

use crate::formula::{Horn, Var, VarMap, VarSet};
use crate::meter::Budget;
use crate::propagation::RuleTrie;
use crate::tuning::forgetting::MAX_TABULATED;

/// The prime implicates of `horn`, which has no facts, over the kept variables; or `None` if these
/// have more subsets than `max_sets`, or the budget does not suffice.
pub(super) fn tabulate(
    horn: &Horn,
    kept: &VarSet,
    max_sets: usize,
    budget: Budget,
) -> Option<Horn> {
    let uses = horn.uses();
    let heads = VarSet::of(horn.bound(), horn.rules().map(|rule| rule.head));
    let vars: Vec<Var> = kept.members().filter(|&var| uses[var] > 0 || heads[var]).collect();
    if vars.len() > MAX_TABULATED || 1 << vars.len() > max_sets {
        return None;
    }
    let mut bit = VarMap::new(horn.bound(), 0_u32);
    vars.iter().zip(0..).for_each(|(&var, index)| bit[var] = 1 << index);
    let members =
        |set: u32| vars.iter().copied().filter(|&var| set & bit[var] != 0).collect::<Vec<_>>();
    // Once all of these hold, a closure has nothing more to show.
    let derivable = if heads[Var::FALSE] {
        CONTRADICTION
    } else {
        vars.iter().filter(|&&var| heads[var]).map(|&var| bit[var]).sum()
    };

    let (mut trie, mut primes) = (RuleTrie::new(horn), Horn::new(horn.bound(), []));
    let mut closures = vec![0_u32; 1 << vars.len()];
    for set in 1..closures.len() as u32 {
        let subsets =
            (0..vars.len()).map(|index| set & !(1 << index)).filter(|&subset| subset != set);
        let mut closures_below = subsets.map(|subset| closures[subset as usize]);
        let known = closures_below.clone().fold(set, |known, closure| known | closure);
        if let Some(same) = closures_below.find(|closure| closure & set == set) {
            closures[set as usize] = same;
            continue;
        }
        let (body, mut closure, mut seen) = (members(set), known, 0);
        trie.propagate_until(&body, budget.meter, |trie| {
            closure =
                trie.derived()[seen..].iter().fold(closure, |closure, &var| closure | bit[var]);
            seen = trie.derived().len();
            closure & derivable == derivable
        });
        if trie.holds(Var::FALSE) {
            closure = CONTRADICTION;
            primes.push(body, Var::FALSE);
        } else {
            members(closure & !known)
                .into_iter()
                .for_each(|head| primes.push(body.iter().copied(), head));
        }
        closures[set as usize] = closure;
        if budget.is_spent() {
            return None;
        }
    }
    Some(primes)
}

/// The closure of a set from which everything follows.
const CONTRADICTION: u32 = u32::MAX;
