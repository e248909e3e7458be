//! Rules that come and go while questions are asked about them.

use crate::formula::{Horn, Rule, Var, VarMap};
use crate::meter::Meter;
use crate::propagation::{FittedIndex, Question, RuleIndex, RuleTrie};

/// A set of rules with non-empty bodies. A rule keeps its number, and stays readable once removed.
pub(crate) struct RuleSet<Index = RuleTrie> {
    all: Horn,
    is_live: Vec<bool>,
    /// How many live rules have each variable as their head.
    definitions: VarMap<u32>,
    pub index: Index,
}

impl RuleSet {
    /// An empty set, laid out for rules like those of `sample`.
    pub fn empty_like(sample: &Horn) -> Self {
        Self::around(RuleTrie::empty_like(sample), sample.bound())
    }

    pub fn new(horn: &Horn) -> Self {
        let mut set = Self::empty_like(horn);
        horn.rules().for_each(|rule| _ = set.insert(rule));
        set
    }
}

impl RuleSet<FittedIndex> {
    /// An empty set that is fast for rules like those of `sample`, and takes no other variables.
    pub(super) fn fitted_to(sample: &Horn) -> Self {
        Self::around(FittedIndex::empty_like(sample), sample.bound())
    }
}

impl<Index: RuleIndex> RuleSet<Index> {
    pub(super) fn around(index: Index, bound: usize) -> Self {
        let (all, definitions) = (Horn::new(bound, []), VarMap::new(bound, 0));
        Self { all, is_live: Vec::new(), definitions, index }
    }

    pub fn insert(&mut self, rule: Rule) -> usize {
        self.all.push(rule.body.iter().copied(), rule.head);
        self.is_live.push(true);
        self.definitions[rule.head] += 1;
        self.index.insert(rule);
        self.all.len() - 1
    }

    pub fn remove(&mut self, number: usize) {
        self.is_live[number] = false;
        self.definitions[self.all.rule(number).head] -= 1;
        self.index.remove(number);
    }

    pub fn rule(&self, number: usize) -> Rule<'_> {
        self.all.rule(number)
    }

    pub fn is_live(&self, number: usize) -> bool {
        self.is_live[number]
    }

    /// The numbers of the rules in the set.
    pub fn live(&self) -> Vec<usize> {
        (0..self.all.len()).filter(|&number| self.is_live[number]).collect()
    }

    pub fn definitions(&self, head: Var) -> u32 {
        self.definitions[head]
    }

    /// How many rules could end a derivation of `head`: its own, and the negative ones.
    pub fn ways_to(&self, head: Var) -> u32 {
        self.definitions[head] + if head == Var::FALSE { 0 } else { self.definitions[Var::FALSE] }
    }

    /// Whether the set entails `rule`; no if finding out takes more than about `steps`.
    pub fn entails(&mut self, rule: Rule, steps: usize, meter: &Meter) -> bool {
        self.ways_to(rule.head) > 0
            && self.index.entails(Question::new(rule.body, rule.head).within(steps), meter)
    }

    /// Whether the other rules entail the one with this number.
    pub fn is_redundant(&mut self, number: usize, meter: &Meter) -> bool {
        let rule = self.all.rule(number);
        self.ways_to(rule.head) > 1
            && self.index.entails(Question::new(rule.body, rule.head).without(number), meter)
    }

    pub fn to_horn(&self) -> Horn {
        Horn::new(self.all.bound(), self.live().into_iter().map(|number| self.rule(number)))
    }
}
