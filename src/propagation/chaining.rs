//! Forward chaining with a counter for each rule (Dowling and Gallier, 1984).
//!
//! Each run visits the whole formula and remembers why each variable holds. For many quick
//! questions there is [`super::RuleTrie`].

use crate::formula::{Horn, Rows, Var, VarMap, VarSet};

pub(crate) struct Chaining<'a> {
    horn: &'a Horn,
    by_body: Rows<u32>,
}

/// All that follows from some assumptions, with [`Var::FALSE`] as one more variable.
pub(crate) struct Closure {
    pub holds: VarSet,
    /// The rules that derived something new, in the order in which they fired.
    pub fired: Vec<usize>,
}

impl<'a> Chaining<'a> {
    pub fn new(horn: &'a Horn) -> Self {
        Self { horn, by_body: horn.by_body() }
    }

    pub fn closure(&self, assumed: impl IntoIterator<Item = Var>) -> Closure {
        let mut closure =
            Closure { holds: VarSet::of(self.horn.bound(), assumed), fired: Vec::new() };
        let mut missing: Vec<usize> = self.horn.rules().map(|rule| rule.body.len()).collect();
        let mut queue: Vec<Var> = closure.holds.members().collect();
        let mut fire = |rule: usize, queue: &mut Vec<Var>| {
            let head = self.horn.rule(rule).head;
            if !std::mem::replace(&mut closure.holds[head], true) {
                closure.fired.push(rule);
                queue.push(head);
            }
        };
        (0..missing.len())
            .filter(|&rule| missing[rule] == 0)
            .for_each(|fact| fire(fact, &mut queue));
        let mut next = 0;
        while let Some(&var) = queue.get(next) {
            next += 1;
            for &rule in &self.by_body[var.index()] {
                missing[rule as usize] -= 1;
                if missing[rule as usize] == 0 {
                    fire(rule as usize, &mut queue);
                }
            }
        }
        closure
    }

    /// The rules that derive `goal` in `closure`, each after those it depends on.
    pub fn derivation(&self, closure: &Closure, goal: Var) -> Vec<usize> {
        let mut is_needed = VarSet::of(self.horn.bound(), [goal]);
        let mut rules = Vec::new();
        for &index in closure.fired.iter().rev() {
            let rule = self.horn.rule(index);
            if is_needed[rule.head] {
                rule.body.iter().for_each(|&var| is_needed[var] = true);
                rules.push(index);
            }
        }
        rules.reverse();
        rules
    }
}

/// Splits a formula into the variables that it makes true and rules that mention none of them.
///
/// No rule that remains has an empty body. A contradiction is the one fact [`Var::FALSE`].
pub(crate) fn without_facts(horn: &Horn) -> (Vec<Var>, Horn) {
    if horn.rules().all(|rule| !rule.body.is_empty()) {
        return (Vec::new(), horn.clone());
    }
    let is_fact: VarMap<bool> = Chaining::new(horn).closure([]).holds;
    let mut rest = Horn::new(horn.bound(), []);
    if is_fact[Var::FALSE] {
        return (vec![Var::FALSE], rest);
    }
    for rule in horn.rules().filter(|rule| !is_fact[rule.head]) {
        rest.push(rule.body.iter().copied().filter(|&var| !is_fact[var]), rule.head);
    }
    (is_fact.members().collect(), rest)
}
