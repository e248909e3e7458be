//! The cheapest sets of items that hit every one of some demands, by branch and bound.
//!
//! The demands are too many to list, so an oracle names one whenever a set hits all those known
//! (an implicit hitting set: Moreno-Centeno and Karp, 2013). Nothing here knows logic.

use crate::error::Result;
use crate::meter::Meter;
use crate::stack::with_stack;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Open,
    Taken,
    Barred,
}

pub(super) struct HittingSets<'a, Oracle> {
    costs: Vec<usize>,
    /// Items with the same key exclude each other.
    keys: Vec<Option<usize>>,
    /// Given a set, returns a demand that it misses, if there is one.
    oracle: Oracle,
    wants_all: bool,
    meter: &'a Meter,
    demands: Vec<Vec<usize>>,
    states: Vec<State>,
    taken: Vec<usize>,
    /// The cost of the sets in `best`, or the most that a set may cost if there is none yet.
    ceiling: usize,
    pub best: Vec<Vec<usize>>,
}

impl<'a, Oracle: FnMut(&[usize]) -> Result<Option<Vec<usize>>>> HittingSets<'a, Oracle> {
    /// A search among the sets that cost at most `ceiling`. All `costs` are positive.
    pub fn new(
        costs: Vec<usize>,
        keys: Vec<Option<usize>>,
        ceiling: usize,
        wants_all: bool,
        oracle: Oracle,
        meter: &'a Meter,
    ) -> Self {
        let states = vec![State::Open; costs.len()];
        Self {
            costs,
            keys,
            oracle,
            wants_all,
            meter,
            demands: Vec::new(),
            states,
            taken: Vec::new(),
            ceiling,
            best: Vec::new(),
        }
    }

    /// Tries all ways to extend the items taken, which cost `cost`.
    pub fn search(&mut self, cost: usize) -> Result<()> {
        let mut missed = self.missed();
        self.meter.spend(self.demands.iter().map(Vec::len).sum())?;
        if !self.is_promising(cost, &missed) {
            return Ok(());
        }
        if missed.is_empty() {
            if !self.learn()? {
                return self.record(cost);
            }
            missed = self.missed();
        }
        let options = missed.swap_remove(0);
        drop(missed);
        for &item in &options {
            let is_rival = |&other: &usize| {
                self.states[other] == State::Open
                    && self.keys[item].is_some()
                    && self.keys[other] == self.keys[item]
            };
            let rivals: Vec<usize> = (0..self.costs.len()).filter(is_rival).collect();
            rivals.iter().for_each(|&rival| self.states[rival] = State::Barred);
            self.states[item] = State::Taken;
            self.taken.push(item);
            with_stack(|| self.search(cost + self.costs[item]))?;
            self.taken.pop();
            rivals.iter().for_each(|&rival| self.states[rival] = State::Open);
            // Every set with this item has now been seen.
            self.states[item] = State::Barred;
        }
        options.iter().for_each(|&item| self.states[item] = State::Open);
        Ok(())
    }

    /// The open items of each demand that no taken item hits, those with the fewest first.
    fn missed(&self) -> Vec<Vec<usize>> {
        let missed = self
            .demands
            .iter()
            .filter(|demand| demand.iter().all(|&item| self.states[item] != State::Taken));
        let mut open: Vec<Vec<usize>> = missed
            .map(|demand| {
                demand.iter().copied().filter(|&item| self.states[item] == State::Open).collect()
            })
            .collect();
        open.sort_by_key(Vec::len);
        open
    }

    /// The bound: each missed demand takes the least that is left of the cost of its items, and
    /// takes it from all of them, so no cost is counted twice.
    fn is_promising(&self, mut cost: usize, missed: &[Vec<usize>]) -> bool {
        let mut left = self.costs.clone();
        for demand in missed {
            let Some(least) = demand.iter().map(|&item| left[item]).min() else {
                return false;
            };
            demand.iter().for_each(|&item| left[item] -= least);
            cost += least;
        }
        cost < self.ceiling || cost == self.ceiling && (self.wants_all || self.best.is_empty())
    }

    /// Asks for demands that the taken items miss and that share no item, since such demands add
    /// up in the bound. Tells whether there was one.
    fn learn(&mut self) -> Result<bool> {
        let (mut tried, known) = (self.taken.clone(), self.demands.len());
        while let Some(demand) = (self.oracle)(&tried)? {
            tried.extend(&demand);
            self.demands.push(demand);
            if self.demands.last().is_some_and(Vec::is_empty) {
                break;
            }
        }
        Ok(self.demands.len() > known)
    }

    fn record(&mut self, cost: usize) -> Result<()> {
        if cost < self.ceiling {
            self.best.clear();
        }
        self.ceiling = cost;
        self.best.push(self.taken.clone());
        self.meter.admit_clauses(self.best.len() as u64 - 1)
    }
}
