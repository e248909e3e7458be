//! Simplification that keeps the consequences of a formula over the kept variables.
//!
//! The paper's search is polynomial in space but gets lost in dead ends and duplicates on real
//! rule sets. Reduction merges those branches beforehand.

mod branches;
mod cnf;
mod cover;
mod horn;
mod resolve;
mod rule_set;
mod slice;
mod tabulate;
#[cfg(test)]
mod tests;

pub(crate) use branches::{Branches, search_length};
pub(crate) use cnf::{ClauseSet, Elimination};
pub(crate) use cover::{cover, drop_redundant};
pub(crate) use horn::{Purpose, reduce, reduce_within};
pub(crate) use resolve::merge;
pub(crate) use rule_set::RuleSet;
pub(crate) use slice::reachable;
