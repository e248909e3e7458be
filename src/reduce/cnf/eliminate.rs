//! Variable elimination by resolution (Davis and Putnam, 1960), cheapest variable first.
//!
//! It begins as bounded variable elimination (Eén and Biere, 2005), and raises the bound until no
//! forgotten variable is left.

use std::cmp::Reverse;

use super::ClauseSet;
use super::agenda::{Agenda, Task, growth_at};
use super::equivalences::substitute;
use super::redundancy::RedundancyRemoval;
use super::resolvents::{Attempt, Bounds, resolvents};
use super::unfold::unfold_wide_clauses;
use crate::error::Result;
use crate::formula::{Cnf, Lit, Var, VarSet};
use crate::meter::{Budget, Meter, Phase};
use crate::tuning::Simplification;
use crate::tuning::forgetting::{
    ATTEMPT_WORK, FOOTPRINT_OVER_SIZE, FOOTPRINT_WORTH_FREEING, GROWTH_BEFORE_A_SWEEP,
    GROWTH_WORTH_A_SOLVER, STEPS_FOR_A_DEEP_CHECK, STEPS_FOR_A_DUPLICATE,
    STEPS_FOR_A_SHALLOW_CHECK, WIDE_CLAUSE,
};

/// Why resolution has stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stop {
    NothingLeft,
    OverBudget,
    TooLarge,
}

/// A formula on its way to being rid of the variables that are not kept. At every moment it has
/// the same consequences over the kept ones.
pub(crate) struct Elimination<'m> {
    set: ClauseSet<'m>,
    kept: VarSet,
    meter: &'m Meter,
    /// Equivalences among kept variables, set aside since one of each pair has left the set.
    ties: Cnf,
    agenda: Agenda,
    /// The least size since the last sweep; 0 before the first.
    swept_size: usize,
    removal: RedundancyRemoval,
    /// The clauses that may be held before the user's limit starts to count.
    pub(super) input_clauses: usize,
}

impl<'m> Elimination<'m> {
    pub fn new(clauses: &Cnf, kept: &VarSet, meter: &'m Meter) -> Self {
        meter.enter(Phase::Reducing);
        let (mut set, mut ties) = (ClauseSet::new(clauses, kept.bound(), meter), Cnf::default());
        substitute(&mut set, kept, &mut ties);
        if meter.does(Simplification::Unfolding, true) {
            unfold_wide_clauses(&mut set, kept, WIDE_CLAUSE);
        }
        let (kept, agenda) = (kept.clone(), Agenda::new(kept.bound()));
        Self {
            set,
            kept,
            meter,
            ties,
            agenda,
            swept_size: 0,
            removal: RedundancyRemoval::new(),
            input_clauses: clauses.len(),
        }
    }

    /// Goes on until no forgotten variable is left, the budget is spent, or the size would pass
    /// `max_size`.
    pub fn run(&mut self, max_size: usize, budget: Budget<'m>) -> Result<()> {
        self.advance(u64::MAX, max_size, budget).map(drop)
    }

    /// As [`Self::run`], but leaves each variable that would add more than `max_growth` literals.
    /// A later call goes on from there.
    pub(super) fn advance(
        &mut self,
        max_growth: u64,
        max_size: usize,
        budget: Budget<'m>,
    ) -> Result<Stop> {
        while let Some(task) = self.agenda.first(&mut self.set, &self.kept) {
            let size = self.set.size();
            let has_swollen = size > self.swept_size + self.swept_size / GROWTH_BEFORE_A_SWEEP;
            let is_wasteful =
                self.set.clauses.footprint() > FOOTPRINT_OVER_SIZE * size + FOOTPRINT_WORTH_FREEING;
            if budget.is_spent() {
                return self.meter.check().map(|()| Stop::OverBudget);
            } else if has_swollen && task.most_growth > 0 {
                self.sweep(budget);
            } else if is_wasteful {
                self.set.compact();
            } else if growth_at(task.level) > max_growth || !self.attempt(task, max_size, budget)? {
                return Ok(Stop::TooLarge);
            }
        }
        self.meter.check().map(|()| Stop::NothingLeft)
    }

    pub fn size(&self) -> usize {
        self.set.size() + self.ties.size()
    }

    /// The forgotten variables that are still there, costliest first.
    pub fn remaining(&self) -> Vec<Var> {
        let task = |(var, _)| self.agenda.task(var, &self.set, &self.kept);
        let mut tasks: Vec<Task> = self.kept.iter().filter_map(task).collect();
        tasks.sort_by_key(|task| Reverse(task.most_growth));
        tasks.into_iter().map(|task| task.var).collect()
    }

    pub fn to_cnf(&self) -> Cnf {
        let clauses = self.set.to_cnf();
        let is_forgotten_unit =
            |clause: &&[Lit]| matches!(clause, [unit] if !self.kept[unit.var()]);
        clauses.iter().filter(|clause| !is_forgotten_unit(clause)).chain(self.ties.iter()).collect()
    }

    /// Removes the redundancy that resolution has brought in, before it multiplies.
    fn sweep(&mut self, budget: Budget) {
        self.set.compact();
        self.set.sweep(budget);
        substitute(&mut self.set, &self.kept, &mut self.ties);
        if !budget.is_spent() {
            self.swept_size = self.set.size();
        }
    }

    /// Resolves out a variable or postpones it, unless the budget runs out. Returns false if the
    /// formula would pass `max_size`.
    fn attempt(&mut self, task: Task, max_size: usize, budget: Budget<'m>) -> Result<bool> {
        let (positive, negative) = (task.var.positive(), task.var.negative());
        let others = self.set.len() - self.set.count(positive) - self.set.count(negative);
        let old_size = (self.set.size_with(positive) + self.set.size_with(negative)) as usize;
        let at_level = old_size.saturating_add(growth_at(task.level) as usize);
        let room = max_size.saturating_sub(self.set.size()).saturating_add(old_size);
        let allowed = self.meter.limits().max_clauses.map_or(usize::MAX, |limit| limit as usize);
        let bounds = Bounds {
            size: at_level.min(room),
            clauses: allowed.saturating_add(self.input_clauses).saturating_sub(others),
            steps: match task {
                Task { most_growth: ..=0, .. } => STEPS_FOR_A_DUPLICATE,
                Task { level: 0, .. } => STEPS_FOR_A_SHALLOW_CHECK,
                _ => STEPS_FOR_A_DEEP_CHECK,
            },
            budget: budget.share(ATTEMPT_WORK.of(at_level)),
        };
        let start = self.meter.work();
        let attempt = resolvents(&mut self.set, task.var, bounds);
        self.removal.share_in(self.meter.work() - start);
        match attempt {
            Attempt::Resolvents(resolvents) => {
                self.replace(task.var, resolvents, bounds.steps.min(STEPS_FOR_A_SHALLOW_CHECK));
                Ok(true)
            }
            Attempt::GivenUp { .. } if budget.is_spent() => Ok(true),
            Attempt::GivenUp { clauses, size, expected_size } => {
                self.meter.hold_clauses(others + clauses, self.input_clauses)?;
                let expected = expected_size as i64 - old_size as i64;
                self.agenda.postpone(task, expected, &self.set, &self.kept);
                Ok(size <= room || at_level <= room)
            }
        }
    }

    /// Replaces the clauses of `var` with what its `resolvents` add to the others and each other.
    fn replace(&mut self, var: Var, mut resolvents: Vec<Vec<Lit>>, steps: usize) {
        let before = self.set.len();
        self.set.remove_all_with(var.positive());
        self.set.remove_all_with(var.negative());
        let has_grown = self.set.len() + resolvents.len() > before + GROWTH_WORTH_A_SOLVER;
        if self.meter.does(Simplification::RedundancyRemoval, has_grown) {
            self.removal.try_on(&self.set, &mut resolvents);
        }
        for resolvent in resolvents {
            // Even at the end of the run, all have to be added.
            let steps = if self.meter.check().is_ok() { steps } else { 0 };
            if let Some(missing) = self.set.missing_part(resolvent, steps) {
                self.set.add_in_a_batch(missing);
            }
        }
        self.set.end_batch();
        debug_assert_eq!(self.set.count(var.positive()) + self.set.count(var.negative()), 0);
        self.swept_size = self.swept_size.min(self.set.size());
        self.meter.count("resolved_variables", 1);
        self.meter.peak("peak_clauses", self.set.len() as u64);
        self.meter.show_clauses(self.set.len() as u64);
    }
}
