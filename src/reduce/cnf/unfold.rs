//! Replaces many forgotten variables of a wide clause at once. Resolving them out one by one would
//! copy the clause for each.
//!
//! If the negation of a forgotten literal is in only one clause, the literal can be made true
//! whenever the rest of that clause is. So the rest can take its place.

use foldhash::HashSet;

use super::ClauseSet;
use crate::formula::{Lit, VarSet, cnf};

/// Unfolds the clauses of more than `width` literals.
pub(super) fn unfold_wide_clauses(set: &mut ClauseSet, kept: &VarSet, width: usize) {
    let wide: Vec<u32> =
        set.clauses.live().filter(|&number| set.clause(number).len() > width).collect();
    for number in wide {
        if set.clauses.is_live(number)
            && let Some(clause) = unfolded(set, number, kept)
        {
            set.remove(number);
            set.add_all((!cnf::is_tautology(&clause)).then_some(clause));
        }
    }
}

/// `None` if there is nothing to replace.
fn unfolded(set: &ClauseSet, wide: u32, kept: &VarSet) -> Option<Vec<Lit>> {
    let (mut open, mut lits) = (set.clause(wide).to_vec(), Vec::new());
    let mut present: HashSet<Lit> = open.iter().copied().collect();
    let mut replaced: HashSet<Lit> = HashSet::default();
    while let Some(lit) = open.pop() {
        let is_free = !kept[lit.var()] && set.count(!lit) == 1 && !present.contains(&!lit);
        let only = is_free.then(|| set.with(!lit).find(|&number| number != wide)).flatten();
        // The formula must not grow: the rest is one literal, or its clause is needed no more.
        let is_cheap = |clause: &&[Lit]| clause.len() == 2 || set.count(lit) == 1;
        match only.map(|number| set.clause(number)).filter(is_cheap) {
            // A literal may come back through a cycle.
            Some(clause) if replaced.insert(lit) => {
                present.remove(&lit);
                open.extend(clause.iter().filter(|&&rest| rest != !lit && present.insert(rest)));
            }
            _ => lits.push(lit),
        }
    }
    lits.sort_unstable();
    (!replaced.is_empty()).then_some(lits)
}
