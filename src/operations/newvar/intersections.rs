//! Finds the intersection of two clauses that gains the most, without trying every pair.
//!
//! Sets are filed under their last literal. A new variable never adds to the clauses that hold an
//! older set. So a bound on the gain of a literal's sets stays true for good, and most literals
//! need no new search after a step.

use std::collections::BinaryHeap;

use super::descent::{best_ending_in, gain};
use super::draft::Draft;
use crate::formula::{Lit, Rows};
use crate::meter::Budget;

/// Which literals a new variable may stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scope {
    /// The paper's choice.
    Bodies,
    Clauses,
}

impl Scope {
    fn covers(self, lit: Lit) -> bool {
        self == Self::Clauses || !lit.is_positive()
    }
}

/// What is known about the sets that end in one literal.
#[derive(Clone, Default)]
struct Knowledge {
    /// No such set gains more, now or later, whether or not it is the intersection of two clauses.
    bound: i64,
    /// The best intersection and its gain, until a clause with the literal changes.
    best: Option<(i64, Vec<Lit>)>,
}

impl Knowledge {
    fn promise(&self) -> i64 {
        self.best.as_ref().map_or(self.bound, |&(gain, _)| gain)
    }
}

pub(super) struct Intersections {
    scope: Scope,
    by_literal: Vec<Knowledge>,
    /// Holds each literal at its promise, if that is positive, and stale entries besides.
    queue: BinaryHeap<(i64, Lit)>,
    /// Scratch space by literal, all zeros between uses.
    counts: Vec<u32>,
}

impl Intersections {
    pub fn new(draft: &Draft, scope: Scope) -> Self {
        let (mut counts, mut longest) = (vec![0; 2 * draft.bound()], vec![0; 2 * draft.bound()]);
        for clause in draft.clauses() {
            for (lit, length) in clause.iter().filter(|&&lit| scope.covers(lit)).zip(1..) {
                counts[lit.index()] += 1;
                longest[lit.index()] = longest[lit.index()].max(length);
            }
        }
        let by_literal: Vec<_> = longest
            .iter()
            .zip(&counts)
            .map(|(&size, &count)| Knowledge { bound: gain(size, count), best: None })
            .collect();
        let queue = by_literal
            .iter()
            .enumerate()
            .filter(|(_, known)| known.bound > 0)
            .map(|(index, known)| (known.bound, Lit::new(index)))
            .collect();
        Self { scope, by_literal, queue, counts: Vec::new() }
    }

    /// The best intersection and its gain, if there is a positive one and the budget suffices.
    pub fn best(&mut self, draft: &mut Draft, budget: Budget) -> Option<(i64, Vec<Lit>)> {
        loop {
            let &(promise, lit) = self.queue.peek()?;
            if let Some(best) =
                self.by_literal[lit.index()].best.as_ref().filter(|(gain, _)| *gain == promise)
            {
                return Some(best.clone());
            }
            self.queue.pop();
            if self.by_literal[lit.index()].promise() == promise {
                let known = self.search(draft, lit, budget)?;
                self.learn(lit, known);
            }
        }
    }

    /// Takes note that `set` has been replaced with a new variable in the `rewritten` clauses.
    pub fn update(&mut self, draft: &Draft, set: &[Lit], rewritten: &[u32]) {
        self.by_literal
            .resize(2 * draft.bound(), Knowledge { bound: i64::MAX, best: Some((0, Vec::new())) });
        for &lit in rewritten.iter().flat_map(|&number| draft.clause(number)).chain(set) {
            let Knowledge { bound, best } = &self.by_literal[lit.index()];
            if best.is_some() && self.scope.covers(lit) {
                self.learn(lit, Knowledge { bound: *bound, best: None });
            }
        }
    }

    fn learn(&mut self, lit: Lit, known: Knowledge) {
        if known.promise() > 0 {
            self.queue.push((known.promise(), lit));
        }
        self.by_literal[lit.index()] = known;
    }

    fn search(&mut self, draft: &mut Draft, last: Lit, budget: Budget) -> Option<Knowledge> {
        let numbers = draft.with(last, budget.meter);
        self.counts.resize(2 * draft.bound(), 0);
        let lits = numbers.iter().flat_map(|&number| draft.clause(number));
        lits.clone().for_each(|lit| self.counts[lit.index()] += 1);
        // A literal that only one of these clauses holds is in no intersection.
        let mut clauses = Rows::default();
        for &number in &numbers {
            clauses.push(
                draft
                    .clause(number)
                    .iter()
                    .copied()
                    .filter(|&lit| self.scope.covers(lit) && self.counts[lit.index()] > 1),
            );
        }
        lits.for_each(|lit| self.counts[lit.index()] = 0);
        let (best, bound) = best_ending_in(last, &clauses, &mut self.counts, budget);
        (!budget.is_spent()).then_some(Knowledge { bound, best: Some(best) })
    }
}
