//! Decides which forgotten variable to resolve out next, and how much growth to allow it.
//!
//! Counting resolvents only bounds the growth from above, and gates and redundancy often leave a
//! small part of that. So growth is allowed in *levels*, each several times the one before. Every
//! variable is tried at one level before any goes to the next.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::ClauseSet;
use crate::formula::{Var, VarMap, VarSet};
use crate::tuning::forgetting::{FIRST_GROWTH, GROWTH_BY_LEVEL, SHRINKING_WORTH_A_RETRY};

/// The smaller, the sooner.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Task {
    pub level: u32,
    /// In literals, if no resolvent is redundant.
    pub most_growth: i64,
    pub var: Var,
}

/// The growth in literals that a level allows: none at level 0.
pub(super) fn growth_at(level: u32) -> u64 {
    let raised = |level| FIRST_GROWTH.saturating_mul(GROWTH_BY_LEVEL.saturating_pow(level));
    level.checked_sub(1).map_or(0, raised)
}

fn level_for(growth: i64) -> u32 {
    (0..).find(|&level| growth_at(level) >= growth.max(0) as u64).expect("the levels have no end")
}

/// The last failed attempt at a variable.
#[derive(Clone, Copy, Default)]
struct Failure {
    next_level: u32,
    /// The size of its clauses then. Once they have shrunk, the failure says nothing.
    size: u64,
}

pub(super) struct Agenda {
    /// Holds the task of each forgotten variable, and stale ones besides.
    queue: BinaryHeap<Reverse<Task>>,
    failures: VarMap<Failure>,
}

impl Agenda {
    pub fn new(bound: usize) -> Self {
        Self { queue: BinaryHeap::new(), failures: VarMap::new(bound, Failure::default()) }
    }

    /// `None` if `var` is kept or gone.
    pub fn task(&self, var: Var, set: &ClauseSet, kept: &VarSet) -> Option<Task> {
        let [(ones, one_size), (others, other_size)] = [var.positive(), var.negative()]
            .map(|lit| (set.count(lit) as i64, set.size_with(lit) as i64));
        if kept[var] || ones + others == 0 {
            return None;
        }
        let size = one_size + other_size;
        let most_growth = others * (one_size - ones) + ones * (other_size - others) - size;
        let failure = self.failures[var];
        let has_shrunk =
            size as u64 <= failure.size - failure.size.div_ceil(SHRINKING_WORTH_A_RETRY);
        let level = if has_shrunk { 0 } else { failure.next_level };
        Some(Task { level, most_growth, var })
    }

    /// The most promising task. It stays on the agenda until its variable is gone or postponed.
    pub fn first(&mut self, set: &mut ClauseSet, kept: &VarSet) -> Option<Task> {
        while let Some(var) = set.next_changed() {
            self.queue.extend(self.task(var, set, kept).map(Reverse));
        }
        loop {
            let &Reverse(task) = self.queue.peek()?;
            if self.task(task.var, set, kept) == Some(task) {
                return Some(task);
            }
            self.queue.pop();
        }
    }

    /// Puts off a task whose attempt failed, to a level somewhat short of the `expected` growth.
    pub fn postpone(&mut self, task: Task, expected: i64, set: &ClauseSet, kept: &VarSet) {
        let Task { level, var, .. } = task;
        self.failures[var] = Failure {
            next_level: (level + 1).max(level_for(expected).saturating_sub(1)),
            size: set.size_with(var.positive()) + set.size_with(var.negative()),
        };
        self.queue.extend(self.task(var, set, kept).map(Reverse));
    }
}
