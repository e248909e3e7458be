//! The two ways of holding rules that come and go, behind one interface.

use super::words::WordRules;
use super::{Question, RuleTrie};
use crate::formula::{Horn, Rule};
use crate::meter::Meter;
use crate::tuning::forgetting::RULES_WORTH_WORDS;

/// Rules with non-empty bodies, numbered from 0 as they are inserted.
pub(crate) trait RuleIndex {
    fn insert(&mut self, rule: Rule);

    fn remove(&mut self, number: usize);

    fn entails(&mut self, question: Question, meter: &Meter) -> bool;
}

/// Whichever index is faster for some rules. It takes none with other variables than theirs.
pub(crate) enum FittedIndex {
    Sparse(Box<RuleTrie>),
    Dense(WordRules),
}

impl FittedIndex {
    pub fn empty_like(sample: &Horn) -> Self {
        let words = (sample.len() >= RULES_WORTH_WORDS).then(|| WordRules::empty_like(sample));
        words
            .flatten()
            .map_or_else(|| Self::Sparse(RuleTrie::empty_like(sample).into()), Self::Dense)
    }
}

impl RuleIndex for FittedIndex {
    fn insert(&mut self, rule: Rule) {
        match self {
            Self::Sparse(trie) => trie.insert(rule),
            Self::Dense(words) => words.insert(rule),
        }
    }

    fn remove(&mut self, number: usize) {
        match self {
            Self::Sparse(trie) => trie.remove(number),
            Self::Dense(words) => words.remove(number),
        }
    }

    fn entails(&mut self, question: Question, meter: &Meter) -> bool {
        match self {
            Self::Sparse(trie) => trie.entails(question, meter),
            Self::Dense(words) => words.entails(question, meter),
        }
    }
}

impl RuleIndex for RuleTrie {
    fn insert(&mut self, rule: Rule) {
        self.insert(rule);
    }

    fn remove(&mut self, number: usize) {
        self.remove(number);
    }

    fn entails(&mut self, question: Question, meter: &Meter) -> bool {
        self.entails(question, meter)
    }
}
