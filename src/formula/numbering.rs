//! The numbers of a DIMACS file.
//!
//! A counter of models takes every number up to the header's for a variable. Those that have no
//! name and are in no clause are *idle*: they are no part of the alphabet, so that high numbers cost
//! no memory, but an output has to keep them for the count to stay right.

use super::{Var, VarMap};

/// The highest variable number, as in the usual solvers. Numbers cost no memory here.
pub(crate) const MAX_NUMBER: u32 = i32::MAX as u32;

#[derive(Clone, Debug)]
pub(crate) struct Numbering {
    /// The number of each variable.
    pub numbers: VarMap<u32>,
    /// The same, sorted by number.
    pub vars: Vec<(u32, Var)>,
    /// The highest number that the file has or announces.
    pub declared: u32,
    /// The idle numbers that it marks as kept.
    pub shown_idle: Vec<u32>,
    /// Where it first gives a weight to a literal.
    pub weights: Option<String>,
}

impl Numbering {
    pub fn var(&self, number: u32) -> Option<Var> {
        self.vars
            .binary_search_by_key(&number, |&(number, _)| number)
            .ok()
            .map(|at| self.vars[at].1)
    }

    pub fn is_idle(&self, number: u32) -> bool {
        (1..=self.declared).contains(&number) && self.var(number).is_none()
    }

    pub fn idle_count(&self) -> usize {
        self.declared as usize - self.vars.len()
    }

    pub fn idle(&self) -> impl Iterator<Item = u32> {
        (1..=self.declared).filter(|&number| self.var(number).is_none())
    }
}

/// The number that `name` is, if it is written as a variable's.
pub(crate) fn as_number(name: &str) -> Option<u32> {
    let is_plain = name.bytes().all(|byte| byte.is_ascii_digit()) && !name.starts_with('0');
    name.parse().ok().filter(|&number| is_plain && number <= MAX_NUMBER)
}

/// A set of idle numbers. Both lists are sorted.
#[derive(Clone, Debug)]
pub(crate) enum Idle {
    Only(Vec<u32>),
    AllBut(Vec<u32>),
}

impl Idle {
    /// This set less the sorted `numbers`.
    pub fn without(self, numbers: &[u32]) -> Self {
        match self {
            Self::Only(mut kept) => {
                kept.retain(|number| numbers.binary_search(number).is_err());
                Self::Only(kept)
            }
            Self::AllBut(mut dropped) => {
                dropped.extend(numbers);
                dropped.sort_unstable();
                Self::AllBut(dropped)
            }
        }
    }
}
