//! Entailment from Horn rules, in time linear in the formula for each question.

mod chaining;
mod deriving;
mod index;
mod theory;
mod trie;
mod words;

pub(crate) use chaining::{Chaining, without_facts};
pub(crate) use deriving::Deriver;
pub(crate) use index::{FittedIndex, RuleIndex};
pub(crate) use theory::Theory;
pub(crate) use trie::{Question, RuleTrie};
