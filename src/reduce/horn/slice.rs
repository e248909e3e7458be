//! Drops the rules that can play no part in a consequence over the kept variables: those whose body
//! cannot be derived from them, and those whose head leads to none. It is the removal of useless
//! symbols from a grammar (Hopcroft and Ullman, 1979).

use crate::formula::{Horn, Var, VarSet};
use crate::propagation::Chaining;

/// The rules whose body follows from the kept variables: the paper's pruning test, made on `F`.
pub(crate) fn reachable(horn: &Horn, kept: &VarSet) -> Horn {
    let follows = Chaining::new(horn).closure(kept.members()).holds;
    horn.filtered(|rule| rule.body.iter().all(|&var| follows[var]))
}

/// The [`reachable`] rules whose head leads to a kept variable or to `false`.
pub(super) fn slice(horn: &Horn, kept: &VarSet) -> Horn {
    let horn = reachable(horn, kept);
    let by_head = horn.by_head();
    let mut is_needed = kept.clone();
    let mut open: Vec<Var> = kept.members().chain([Var::FALSE]).collect();
    while let Some(head) = open.pop() {
        for &var in by_head[head.index()].iter().flat_map(|&rule| horn.rule(rule as usize).body) {
            if !std::mem::replace(&mut is_needed[var], true) {
                open.push(var);
            }
        }
    }
    horn.filtered(|rule| is_needed[rule.head])
}
