//! Entailment from Horn rules, in time linear in the formula for each question.

mod chaining;
mod deriving;
mod theory;
mod trie;

pub(crate) use chaining::{Chaining, without_facts};
pub(crate) use deriving::Deriver;
pub(crate) use theory::Theory;
pub(crate) use trie::{Question, RuleTrie};
