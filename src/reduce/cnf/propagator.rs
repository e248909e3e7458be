//! Unit propagation with two watched literals (Moskewicz et al., 2001), over clauses that come and go.
//!
//! It may stop early, since its users only ever conclude something from a conflict or from a value
//! that it has found. Clauses are inserted only while nothing is assigned.

use crate::formula::{Cnf, Lit, Var};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Value {
    Unknown,
    True,
    False,
}

#[derive(Clone, Copy)]
struct Watcher {
    clause: u32,
    /// Another literal of the clause. While it holds, the clause need not be looked at.
    blocker: Lit,
}

#[derive(Clone, Default)]
struct Watchers {
    /// The blocker of these is all the rest of the clause.
    binary: Vec<Watcher>,
    long: Vec<Watcher>,
}

#[derive(Clone, Copy)]
struct Watched {
    pair: [Lit; 2],
    /// Where the last search for a new watch ended. Going on from there keeps a long clause
    /// linear (Gent, 2013).
    position: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Active,
    Suspended,
    Removed,
}

/// Clauses of two or more literals, numbered from 0 as they are inserted.
pub(super) struct Propagator {
    clauses: Cnf,
    watched: Vec<Watched>,
    states: Vec<State>,
    /// By literal, like the values.
    watchers: Vec<Watchers>,
    values: Vec<Value>,
    trail: Vec<Lit>,
    /// The work done since this was last taken.
    pub steps: usize,
}

impl Propagator {
    pub fn new(bound: usize) -> Self {
        Self {
            clauses: Cnf::default(),
            watched: Vec::new(),
            watchers: vec![Watchers::default(); 2 * bound],
            values: vec![Value::Unknown; 2 * bound],
            trail: Vec::new(),
            states: Vec::new(),
            steps: 0,
        }
    }

    /// Removes all clauses, and returns them. The numbers start anew.
    pub fn drain(&mut self) -> Cnf {
        let live = self.live().map(|number| self.clause(number)).collect();
        (self.clauses, self.watched, self.states) = Default::default();
        for watchers in &mut self.watchers {
            watchers.binary.clear();
            watchers.long.clear();
        }
        live
    }

    /// Inserts a clause, and has it watch a `pair` of its literals.
    pub fn insert(&mut self, clause: &[Lit], pair: [Lit; 2]) -> u32 {
        let number = self.watched.len() as u32;
        self.clauses.push(clause.iter().copied());
        self.watched.push(Watched { pair, position: 0 });
        self.states.push(State::Active);
        for [lit, blocker] in [pair, [pair[1], pair[0]]] {
            let Watchers { binary, long } = &mut self.watchers[lit.index()];
            if clause.len() == 2 { binary } else { long }.push(Watcher { clause: number, blocker });
        }
        number
    }

    /// The clause stays readable.
    pub fn remove(&mut self, number: u32) {
        self.states[number as usize] = State::Removed;
    }

    pub fn is_live(&self, number: u32) -> bool {
        self.states[number as usize] != State::Removed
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

    pub fn value(&self, lit: Lit) -> Value {
        self.values[lit.index()]
    }

    /// How many literals are assigned, which is a place to [`Self::backtrack`] to.
    pub fn height(&self) -> usize {
        self.trail.len()
    }

    pub fn backtrack(&mut self, height: usize) {
        for lit in self.trail.drain(height..) {
            self.values[lit.index()] = Value::Unknown;
            self.values[(!lit).index()] = Value::Unknown;
        }
    }

    /// Has a clause imply nothing until it is resumed.
    pub fn suspend(&mut self, number: u32) {
        self.states[number as usize] = State::Suspended;
    }

    pub fn resume(&mut self, number: u32) {
        self.states[number as usize] = State::Active;
    }

    /// Leaves out all clauses of `var` until the next backtrack, by making both its literals true.
    pub fn hide(&mut self, var: Var) {
        self.assign(var.positive());
        self.values[var.negative().index()] = Value::True;
    }

    /// Makes `lit`, which has no value, true, and propagates for about `steps` at most. It passes
    /// over a literal whose clauses alone would take more. Returns false on a conflict.
    pub fn assume(&mut self, lit: Lit, steps: usize) -> bool {
        let (mut binary, mut long, end) = (self.height(), self.height(), self.steps + steps);
        self.assign(lit);
        // Binary clauses are cheap, and what they imply blocks many of the others.
        while long < self.height() && self.steps < end {
            let is_consistent = if let Some(&next) = self.trail.get(binary) {
                binary += 1;
                self.visit_binary(!next, steps)
            } else {
                long += 1;
                self.visit_long(!self.trail[long - 1], steps)
            };
            if !is_consistent {
                return false;
            }
        }
        true
    }

    #[inline]
    fn assign(&mut self, lit: Lit) {
        self.values[lit.index()] = Value::True;
        self.values[(!lit).index()] = Value::False;
        self.trail.push(lit);
    }

    #[inline]
    fn visit_binary(&mut self, falsified: Lit, most: usize) -> bool {
        let Self { watchers, values, states, trail, steps, .. } = self;
        let watchers = &mut watchers[falsified.index()].binary;
        if watchers.len() > most {
            return true;
        }
        *steps += 1 + watchers.len();
        let mut next = 0;
        while let Some(&Watcher { clause, blocker }) = watchers.get(next) {
            let value = values[blocker.index()];
            if value != Value::True && states[clause as usize] != State::Suspended {
                if states[clause as usize] == State::Removed {
                    watchers.swap_remove(next);
                    continue;
                }
                if value == Value::False {
                    return false;
                }
                values[blocker.index()] = Value::True;
                values[(!blocker).index()] = Value::False;
                trail.push(blocker);
            }
            next += 1;
        }
        true
    }

    #[inline]
    fn visit_long(&mut self, falsified: Lit, most: usize) -> bool {
        if !(1..=most).contains(&self.watchers[falsified.index()].long.len()) {
            return true;
        }
        let mut watchers = std::mem::take(&mut self.watchers[falsified.index()].long);
        self.steps += watchers.len();
        let (mut next, mut is_consistent) = (0, true);
        while is_consistent && let Some(watcher) = watchers.get_mut(next) {
            if self.value(watcher.blocker) == Value::True
                || self.states[watcher.clause as usize] == State::Suspended
            {
                next += 1;
            } else if self.rewatch(watcher, falsified) {
                watchers.swap_remove(next);
            } else {
                match self.value(watcher.blocker) {
                    Value::Unknown => self.assign(watcher.blocker),
                    value => is_consistent = value == Value::True,
                }
                next += 1;
            }
        }
        self.watchers[falsified.index()].long = watchers;
        is_consistent
    }

    /// Tells whether the clause has stopped watching `falsified`. If not, the blocker is the
    /// literal that it needs.
    #[inline]
    fn rewatch(&mut self, watcher: &mut Watcher, falsified: Lit) -> bool {
        if !self.is_live(watcher.clause) {
            return true;
        }
        let watched = &mut self.watched[watcher.clause as usize];
        let other = watched.pair[usize::from(watched.pair[0] == falsified)];
        watcher.blocker = other;
        self.steps += 2;
        if self.values[other.index()] == Value::True {
            return false;
        }
        let (clause, start) = (&self.clauses[watcher.clause as usize], watched.position as usize);
        let mut position = start;
        while clause[position] == other || self.values[clause[position].index()] == Value::False {
            self.steps += 1;
            position = if position + 1 == clause.len() { 0 } else { position + 1 };
            if position == start {
                return false;
            }
        }
        (watched.pair, watched.position) = ([other, clause[position]], position as u32);
        self.watchers[clause[position].index()].long.push(*watcher);
        true
    }

    /// Assumes the negation of each of `lits` in turn, with `steps` for each, and adds to
    /// `needed` those that were not false already. Returns false if the denial is contradictory.
    pub fn deny(&mut self, lits: &[Lit], steps: usize, needed: &mut Vec<Lit>) -> bool {
        self.steps += lits.len();
        if lits.iter().any(|&lit| self.value(lit) == Value::True) {
            return false;
        }
        lits.iter().all(|&lit| match self.value(lit) {
            Value::Unknown => {
                needed.push(lit);
                self.assume(!lit, steps)
            }
            value => value == Value::False,
        })
    }
}
