//! Derivations of least depth, each at the cost of what its question reaches.
//!
//! What the facts derive is worked out once. A question then only lowers depths, shallowest first
//! (Knuth's generalization of Dijkstra's algorithm, 1977), and stops when its goal can get no
//! shallower. The next question goes on from there if it has the same body, and otherwise undoes it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use foldhash::HashSet;

use crate::formula::{Horn, Lit, Rows, Var, VarMap, VarSet, cnf};

/// How a variable comes to hold. Each is greater than those of the body of its rule.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Way {
    depth: u32,
    /// How many ways were found before it.
    time: usize,
    /// `None` for an assumption.
    rule: Option<u32>,
}

pub(crate) struct Deriver {
    horn: Horn,
    by_body: Rows<u32>,
    is_fact: VarSet,
    ways: VarMap<Option<Way>>,
    /// By rule, how many variables of its body are neither facts nor taken from the queue.
    missing: Vec<u32>,
    queue: BinaryHeap<Reverse<(Way, Var)>>,
    time: usize,
    /// The body of the last question, the ways that it replaced and the counters that it lowered.
    assumed: Vec<Var>,
    replaced: Vec<(Var, Option<Way>)>,
    lowered: Vec<u32>,
}

impl Deriver {
    pub fn new(horn: Horn) -> Self {
        let mut deriver = Self {
            by_body: horn.by_body(),
            is_fact: VarSet::new(horn.bound(), false),
            ways: VarMap::new(horn.bound(), None),
            missing: horn.rules().map(|rule| rule.body.len() as u32).collect(),
            queue: BinaryHeap::new(),
            time: 0,
            assumed: Vec::new(),
            replaced: Vec::new(),
            lowered: Vec::new(),
            horn,
        };
        (0..deriver.horn.len() as u32).for_each(|rule| deriver.try_rule(rule, 0));
        deriver.propagate_until(&[]);
        deriver.replaced.drain(..).for_each(|(var, _)| deriver.is_fact[var] = true);
        deriver.lowered = Vec::new();
        deriver
    }

    /// The rules that lead from the body of `clause` to a head or to a contradiction, each after
    /// those it depends on. If there are none, all rules that derive anything from the body.
    pub fn derive(&mut self, clause: &[Lit]) -> Vec<usize> {
        if !cnf::body(clause).eq(self.assumed.iter().copied()) {
            self.assume(cnf::body(clause).collect());
        }
        self.propagate_until(&[cnf::heads(clause).next().unwrap_or(Var::FALSE), Var::FALSE]);
        let goal = cnf::heads(clause).chain([Var::FALSE]).find(|&var| self.ways[var].is_some());
        let mut ways: Vec<Way> = match goal {
            Some(goal) => self.ways_to(goal),
            None => self.ways.iter().filter_map(|(_, &way)| way).collect(),
        };
        ways.sort_unstable();
        ways.into_iter().filter_map(|way| Some(way.rule? as usize)).collect()
    }

    fn assume(&mut self, body: Vec<Var>) {
        self.replaced.drain(..).rev().for_each(|(var, way)| self.ways[var] = way);
        self.lowered.drain(..).for_each(|rule| self.missing[rule as usize] += 1);
        self.queue.clear();
        body.iter().for_each(|&var| self.reach(var, 0, None));
        self.assumed = body;
    }

    /// Goes on until one of `goals` holds at its least depth, or nothing more follows.
    fn propagate_until(&mut self, goals: &[Var]) {
        while let Some(&Reverse((way, var))) = self.queue.peek() {
            if goals.iter().any(|&goal| self.is_within(goal, way.depth + 1)) {
                return;
            }
            self.queue.pop();
            if self.ways[var] != Some(way) {
                continue;
            }
            for index in self.by_body.span(var.index()) {
                let rule = self.by_body.items()[index];
                if !self.is_fact[var] {
                    self.missing[rule as usize] -= 1;
                    self.lowered.push(rule);
                }
                self.try_rule(rule, way.depth);
            }
        }
    }

    fn is_within(&self, var: Var, depth: u32) -> bool {
        self.ways[var].is_some_and(|way| way.depth <= depth)
    }

    /// Fires a rule whose body is at least that deep, if this brings its head nearer.
    fn try_rule(&mut self, number: u32, least_depth: u32) {
        if self.missing[number as usize] > 0 {
            return;
        }
        let rule = self.horn.rule(number as usize);
        if self.is_within(rule.head, least_depth + 1) {
            return;
        }
        let depths = rule.body.iter().filter_map(|&var| self.ways[var]).map(|way| way.depth);
        let depth = depths.max().unwrap_or(0) + 1;
        if !self.is_within(rule.head, depth) {
            self.reach(rule.head, depth, Some(number));
        }
    }

    fn reach(&mut self, var: Var, depth: u32, rule: Option<u32>) {
        let way = Way { depth, time: self.time, rule };
        self.time += 1;
        self.replaced.push((var, self.ways[var].replace(way)));
        self.queue.push(Reverse((way, var)));
    }

    /// The ways of `goal` and of all that it rests on.
    fn ways_to(&self, goal: Var) -> Vec<Way> {
        let (mut ways, mut seen, mut open) = (Vec::new(), HashSet::default(), vec![goal]);
        while let Some(way) = open.pop().and_then(|var| self.ways[var]) {
            let body = way.rule.map_or(&[][..], |rule| self.horn.rule(rule as usize).body);
            open.extend(body.iter().filter(|&&var| seen.insert(var)));
            ways.push(way);
        }
        ways
    }
}
