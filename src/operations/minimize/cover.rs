//! A cover: an equivalent formula with no redundant clause or literal, by the method that suits it.
//!
//! Closures suit many long Horn rules over few variables, but take quadratic time on chains and
//! wide groups. There, and for any other CNF, a walk among the models does the work.

use super::{general, horn};
use crate::formula::{Cnf, Horn, Var};
use crate::meter::{Budget, Meter};
use crate::propagation::without_facts;
use crate::reduce;
use crate::tuning::Simplification;
use crate::tuning::shrinking::{DENSE_DEGREE, DENSE_LENGTH, SPARSE_COVER_WORK, STEPS_OF_EXCHANGES};

pub(crate) enum Cover {
    Horn {
        facts: Vec<Var>,
        /// They mention no fact.
        rules: Horn,
        /// Whether a closure for each literal could be afforded.
        is_by_closures: bool,
    },
    Other(Cnf),
}

impl Cover {
    /// If the budget runs out, the result is equivalent and no larger, but may still be redundant.
    pub fn of(clauses: &Cnf, bound: usize, budget: Budget) -> Self {
        // Dropping literals can make a formula Horn, and then it gets all that Horn formulae get.
        let horn = Horn::view(bound, clauses).or_else(|_| {
            let clauses = general::minimize(clauses, bound, budget);
            Horn::view(bound, &clauses).map_err(|_| clauses)
        });
        horn.map_or_else(Self::Other, |horn| Self::of_horn(&horn, budget))
    }

    fn of_horn(horn: &Horn, budget: Budget) -> Self {
        let (facts, rules) = without_facts(horn);
        let steps = if is_dense(&rules) { u64::MAX } else { SPARSE_COVER_WORK.of(rules.size()) };
        let share = budget.share(steps);
        let mut rules = reduce::cover(&rules, share);
        let is_by_closures = !share.is_spent();
        if !is_by_closures && !budget.is_spent() {
            let clauses = general::minimize(&rules.to_cnf(), horn.bound(), budget);
            rules = Horn::view(horn.bound(), &clauses).expect("a walk keeps a formula Horn");
        }
        Self::Horn { facts, rules, is_by_closures }
    }

    pub fn to_cnf(&self) -> Cnf {
        match self {
            Self::Horn { facts, rules, .. } => {
                rules.clone().with_facts(facts.iter().copied()).to_cnf()
            }
            Self::Other(clauses) => clauses.clone(),
        }
    }

    /// This cover, or a smaller one if a local search finds one.
    pub fn improved(mut self, meter: &Meter) -> Cnf {
        // Only a body of several variables is exchanged, and an acyclic formula has only one cover.
        if let Self::Horn { rules, is_by_closures: true, .. } = &mut self
            && rules.rules().any(|rule| rule.body.len() > 1)
            && meter.does(Simplification::Exchanges, !rules.is_acyclic())
        {
            *rules = horn::improve(rules.clone(), meter.budget(STEPS_OF_EXCHANGES));
        }
        self.to_cnf()
    }
}

fn is_dense(rules: &Horn) -> bool {
    let variables = rules.uses().iter().filter(|&(_, &uses)| uses > 0).count();
    rules.size() > (DENSE_LENGTH * rules.len()).max(DENSE_DEGREE * variables)
}
