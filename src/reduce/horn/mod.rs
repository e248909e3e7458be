//! Simplification of Horn formulae.
//!
//! The paper's search is polynomial in space but gets lost in dead ends and duplicates on real
//! rule sets. Reduction merges those branches beforehand.

mod branches;
mod cover;
mod reduction;
mod resolve;
mod rule_set;
mod shortcuts;
mod shrink;
mod slice;
mod tabulate;
#[cfg(test)]
mod tests;
mod truth_table;

pub(crate) use branches::{Branches, search_length};
pub(crate) use cover::{cover, drop_redundant};
pub(crate) use reduction::{Purpose, reduce, reduce_within, reduce_within_size};
pub(crate) use resolve::merge;
pub(crate) use rule_set::RuleSet;
pub(crate) use shrink::shrink_horn;
pub(crate) use slice::reachable;
