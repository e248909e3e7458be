//! Unit propagation with two watched literals, over clauses that come and go.

use crate::formula::{Lit, Rows, cnf};
use crate::meter::Meter;

#[derive(Clone, Copy)]
struct Watcher {
    clause: u32,
    /// Another literal of the clause. While it holds, the clause need not be looked at.
    blocker: Lit,
}

/// Clauses of two or more literals, numbered from 0 as they are inserted.
pub(super) struct Propagator {
    clauses: Rows<Lit>,
    /// The watched literals of each clause; `None` once it is removed.
    watched: Vec<Option<[Lit; 2]>>,
    watchers: Vec<Vec<Watcher>>,
    holds: Vec<bool>,
    trail: Vec<Lit>,
}

impl Propagator {
    pub fn new(bound: usize) -> Self {
        Self {
            clauses: cnf::Cnf::default(),
            watched: Vec::new(),
            watchers: vec![Vec::new(); 2 * bound],
            holds: vec![false; 2 * bound],
            trail: Vec::new(),
        }
    }

    pub fn insert(&mut self, clause: &[Lit]) -> u32 {
        let (number, pair) = (self.watched.len() as u32, [clause[0], clause[clause.len() - 1]]);
        self.clauses.push(clause.iter().copied());
        self.watched.push(Some(pair));
        self.watchers[pair[0].index()].push(Watcher { clause: number, blocker: pair[1] });
        self.watchers[pair[1].index()].push(Watcher { clause: number, blocker: pair[0] });
        number
    }

    /// The clause stays readable.
    pub fn remove(&mut self, number: u32) {
        self.watched[number as usize] = None;
    }

    pub fn is_live(&self, number: u32) -> bool {
        self.watched[number as usize].is_some()
    }

    pub fn clause(&self, number: u32) -> &[Lit] {
        &self.clauses[number as usize]
    }

    /// The size of all the clauses ever held, which is what takes memory.
    pub fn footprint(&self) -> usize {
        self.clauses.size()
    }

    pub fn live(&self) -> impl Iterator<Item = u32> {
        (0..self.watched.len() as u32).filter(|&number| self.is_live(number))
    }

    /// Denies the literals of `clause` one by one and propagates, for about `steps` at most.
    /// Returns `None` if that shows the clause to be entailed, and otherwise the clause without
    /// the literals that became false by themselves (vivification: Piette et al., 2008).
    pub fn vivify(&mut self, clause: &[Lit], steps: usize, meter: &Meter) -> Option<Vec<Lit>> {
        let (mut needed, mut taken, mut propagated) = (Vec::new(), 0, 0);
        let is_entailed = clause.iter().any(|&lit| {
            if self.holds[lit.index()] || self.holds[(!lit).index()] {
                return self.holds[lit.index()];
            }
            needed.push(lit);
            self.assign(!lit);
            while propagated < self.trail.len() && taken < steps {
                propagated += 1;
                if !self.visit(!self.trail[propagated - 1], &mut taken) {
                    return true;
                }
            }
            false
        });
        meter.add_work(taken + clause.len());
        self.trail.drain(..).for_each(|lit| self.holds[lit.index()] = false);
        (!is_entailed).then_some(needed)
    }

    fn assign(&mut self, lit: Lit) {
        self.holds[lit.index()] = true;
        self.trail.push(lit);
    }

    /// Visits the clauses that watch `falsified`, and returns false on a conflict.
    fn visit(&mut self, falsified: Lit, steps: &mut usize) -> bool {
        let mut watchers = std::mem::take(&mut self.watchers[falsified.index()]);
        let mut is_consistent = true;
        *steps += 1 + watchers.len();
        watchers.retain_mut(|watcher| {
            if !is_consistent || self.holds[watcher.blocker.index()] {
                return true;
            }
            let Some(pair) = &mut self.watched[watcher.clause as usize] else {
                return false;
            };
            let other = if pair[0] == falsified { pair[1] } else { pair[0] };
            watcher.blocker = other;
            if self.holds[other.index()] {
                return true;
            }
            let clause = &self.clauses[watcher.clause as usize];
            *steps += clause.len();
            if let Some(&next) =
                clause.iter().find(|&&lit| lit != other && !self.holds[(!lit).index()])
            {
                *pair = [other, next];
                self.watchers[next.index()].push(*watcher);
                return false;
            }
            is_consistent = !self.holds[(!other).index()];
            if is_consistent {
                self.assign(other);
            }
            true
        });
        self.watchers[falsified.index()] = watchers;
        is_consistent
    }
}
