//! Variable elimination by resolution (Davis and Putnam, 1960) for Horn rules, cheapest first.
//!
//! A resolvent is added only if the rules that stay do not entail it, a test that includes
//! subsumption. So a variable with a great many resolvents, nearly all of them known, costs time
//! but no space.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::SmallVec;

use super::RuleSet;
use crate::formula::{Horn, Rule, Var, VarMap, VarSet};
use crate::meter::Budget;
use crate::propagation::FittedIndex;
use crate::tuning::forgetting::{NEGLIGIBLE_GROWTH, STEPS_FOR_A_RESOLVENT, WIDE_BODY};

/// The rules in which a forgotten variable has one role, with totals over those still live.
#[derive(Clone, Default)]
struct Occurrences {
    rules: SmallVec<[u32; 4]>,
    count: u32,
    body_lengths: u32,
}

#[derive(Clone, Default)]
struct Roles {
    as_head: Occurrences,
    in_body: Occurrences,
}

/// What resolving out a variable costs if none of its resolvents is redundant.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cost {
    /// In literals.
    pub growth: i64,
    /// Decides between variables of equal growth.
    pub resolvents: u64,
}

pub(super) struct Resolver<'a> {
    rules: RuleSet<FittedIndex>,
    kept: &'a VarSet,
    roles: VarMap<Roles>,
    /// Holds each forgotten variable outside `changed` at its cost, and stale entries besides.
    queue: BinaryHeap<Reverse<(Cost, Var)>>,
    changed: Vec<Var>,
    is_changed: VarSet,
    count: usize,
    size: usize,
    /// The size of all the rules ever held, which is what takes memory.
    footprint: usize,
}

impl<'a> Resolver<'a> {
    pub fn new(horn: &Horn, kept: &'a VarSet) -> Self {
        let mut resolver = Self {
            rules: RuleSet::fitted_to(horn),
            kept,
            roles: VarMap::new(horn.bound(), Roles::default()),
            queue: BinaryHeap::new(),
            changed: Vec::new(),
            is_changed: VarSet::new(horn.bound(), false),
            count: 0,
            size: 0,
            footprint: 0,
        };
        horn.rules().for_each(|rule| _ = resolver.insert(rule));
        resolver
    }

    pub fn len(&self) -> usize {
        self.count
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// The size of the rules that hold `var`.
    pub fn size_with(&self, var: Var) -> usize {
        let Roles { as_head, in_body } = &self.roles[var];
        [as_head, in_body].iter().map(|role| role.count as usize + role.body_lengths as usize).sum()
    }

    pub fn footprint(&self) -> usize {
        self.footprint
    }

    pub fn to_horn(&self) -> Horn {
        self.rules.to_horn()
    }

    /// Takes the cheapest forgotten variable off the queue. It comes back if its rules change.
    pub fn take_cheapest(&mut self) -> Option<(Cost, Var)> {
        while let Some(var) = self.changed.pop() {
            self.is_changed[var] = false;
            self.queue.extend(self.cost(var).map(|cost| Reverse((cost, var))));
        }
        loop {
            let Reverse((cost, var)) = self.queue.pop()?;
            if self.cost(var) == Some(cost) {
                return Some((cost, var));
            }
        }
    }

    fn cost(&self, var: Var) -> Option<Cost> {
        let totals = |role: &Occurrences| (i128::from(role.count), i128::from(role.body_lengths));
        let ((heads, head_lengths), (uses, use_lengths)) =
            (totals(&self.roles[var].as_head), totals(&self.roles[var].in_body));
        let growth =
            uses * head_lengths + heads * use_lengths - (heads + head_lengths + uses + use_lengths);
        (heads + uses > 0).then(|| Cost {
            growth: growth.try_into().unwrap_or(i64::MAX),
            resolvents: (heads * uses) as u64,
        })
    }

    /// Whether resolving out `var` would be costly and could merge no branches of the search.
    ///
    /// That is so when each of its rules has a kept variable that occurs nowhere else, so that
    /// every choice shows in the clause it leads to; and when it offers no choice at all, but
    /// stands in a wide body.
    pub fn is_better_searched(&self, var: Var, cost: Cost) -> bool {
        let as_head = &self.roles[var].as_head;
        let is_own_mark = |&mark: &Var| {
            self.kept[mark]
                && self.roles[mark].in_body.count == 1
                && self.rules.definitions(mark) == 0
        };
        let is_wide = self.is_in_wide_bodies(var);
        is_wide && as_head.count == 1
            || (is_wide || cost.growth > (self.size / NEGLIGIBLE_GROWTH) as i64)
                && as_head.count > 0
                && self.live(as_head).all(|rule| self.rules.rule(rule).body.iter().any(is_own_mark))
    }

    pub fn is_in_wide_bodies(&self, var: Var) -> bool {
        let Occurrences { count, body_lengths, .. } = self.roles[var].in_body;
        body_lengths as usize > WIDE_BODY * count as usize
    }

    /// Resolves out `var`, unless that exhausts the budget or makes the formula too large.
    /// Then it leaves the same rules as before and returns false.
    pub fn eliminate(
        &mut self,
        var: Var,
        is_too_large: impl Fn(&Self) -> bool,
        budget: Budget,
    ) -> bool {
        let by_length = |role: &Occurrences| {
            let mut rules: Vec<usize> = self.live(role).collect();
            rules.sort_by_key(|&number| {
                (self.rules.rule(number).body.len(), self.rules.rule(number))
            });
            rules
        };
        let (definitions, uses) =
            (by_length(&self.roles[var].as_head), by_length(&self.roles[var].in_body));
        definitions.iter().chain(&uses).for_each(|&rule| self.remove(rule));
        let (mut added, mut body) = (Vec::new(), Vec::new());
        // In this order, resolvents with one body come in a row and share their propagation.
        for (&definition, &user) in definitions
            .iter()
            .flat_map(|definition| uses.iter().map(move |user| (definition, user)))
        {
            let Rule { body: outer, head } = self.rules.rule(user);
            merge(outer, var, self.rules.rule(definition).body, &mut body);
            budget.meter.add_work(body.len());
            let resolvent = Rule { body: &body, head };
            if !body.contains(&head)
                && !self.rules.entails(resolvent, STEPS_FOR_A_RESOLVENT, budget.meter)
            {
                added.push(self.insert(resolvent));
            }
            if is_too_large(self) || budget.is_spent() {
                added.into_iter().for_each(|rule| self.remove(rule));
                definitions.iter().chain(&uses).for_each(|&rule| self.restore(rule));
                return false;
            }
        }
        true
    }

    fn live(&self, role: &Occurrences) -> impl Iterator<Item = usize> {
        role.rules.iter().map(|&rule| rule as usize).filter(|&rule| self.rules.is_live(rule))
    }

    fn insert(&mut self, rule: Rule) -> usize {
        let number = self.rules.insert(rule);
        self.count += 1;
        self.size += rule.size();
        self.footprint += rule.size();
        self.update_roles(number, |role, is_kept| {
            role.count += 1;
            role.body_lengths = role.body_lengths.saturating_add(rule.body.len() as u32);
            if !is_kept {
                role.rules.push(number as u32);
            }
        });
        number
    }

    fn remove(&mut self, number: usize) {
        let rule = self.rules.rule(number);
        let length = rule.body.len() as u32;
        self.count -= 1;
        self.size -= rule.size();
        self.rules.remove(number);
        self.update_roles(number, |role, _| {
            role.count -= 1;
            role.body_lengths = role.body_lengths.saturating_sub(length);
        });
    }

    fn restore(&mut self, number: usize) {
        let Rule { body, head } = self.rules.rule(number);
        let body = body.to_vec();
        self.insert(Rule { body: &body, head });
    }

    /// Applies `update` to each role in a rule, telling it whether the variable is kept.
    fn update_roles(&mut self, number: usize, update: impl Fn(&mut Occurrences, bool)) {
        let Rule { body, head } = self.rules.rule(number);
        for &var in body.iter().chain([&head]) {
            let roles = &mut self.roles[var];
            update(
                if var == head { &mut roles.as_head } else { &mut roles.in_body },
                self.kept[var],
            );
            if !self.kept[var] && !std::mem::replace(&mut self.is_changed[var], true) {
                self.changed.push(var);
            }
        }
    }
}

/// Sets `merged` to the sorted body `outer` with `var` replaced by the sorted body `inner`.
pub(crate) fn merge(outer: &[Var], var: Var, mut inner: &[Var], merged: &mut Vec<Var>) {
    merged.clear();
    for &next in outer.iter().filter(|&&next| next != var) {
        while let Some((&first, rest)) = inner.split_first().filter(|&(&first, _)| first <= next) {
            merged.extend((first < next).then_some(first));
            inner = rest;
        }
        merged.push(next);
    }
    merged.extend_from_slice(inner);
}
