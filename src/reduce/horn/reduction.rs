//! The reduction of a Horn formula: slice, then resolve and cover in turns, under a budget.

use super::branches::{VERY_MANY, search_length};
use super::cover::cover_up_to;
use super::resolve::Resolver;
use super::shortcuts::Shortcuts;
use super::slice::slice;
use crate::error::Result;
use crate::formula::{Horn, VarSet};
use crate::meter::{Budget, Meter, Phase, too_many_clauses};
use crate::propagation::without_facts;
use crate::tuning::Simplification;
use crate::tuning::forgetting::{
    COVER_WORK, COVERS_FOR_A_ROUND, FIRST_TURN, FOOTPRINT_OVER_SIZE, GROWTH_BEFORE_A_SWEEP,
    LAST_TURN, REDUCTION_SIZE, REDUCTION_WORK, ROUND_WORK, STEPS_FOR_A_DENSE_RESOLVENT,
    TIDYING_WORK, WIDE_BODY,
};

/// What the reduced formula is for, which decides how far to go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// A search whose clauses are printed, and should be few.
    Print,
    /// A search whose clauses are only checked.
    Check,
    /// A SAT solver, which copes with the choices that a short reduction leaves.
    Solve,
    /// Nothing else: every forgotten variable has to go, whatever it takes.
    Finish,
}

impl Purpose {
    fn is_a_search(self) -> bool {
        matches!(self, Self::Print | Self::Check)
    }
}

/// A formula with the same consequences over the `kept` variables, and fewer choices to search.
///
/// The bounds on size and work are each a multiple of the input plus a floor. They keep the space
/// polynomial, and the output the same on every machine.
pub(crate) fn reduce(horn: &Horn, kept: &VarSet, purpose: Purpose, meter: &Meter) -> Result<Horn> {
    let budget = match purpose {
        Purpose::Finish => meter.unbounded(),
        _ => meter.budget(REDUCTION_WORK.of(horn.size())),
    };
    reduce_within(horn, kept, purpose, budget)
}

/// As [`reduce`], with the caller's bound on work.
pub(crate) fn reduce_within(
    horn: &Horn,
    kept: &VarSet,
    purpose: Purpose,
    budget: Budget,
) -> Result<Horn> {
    let max_size = if purpose == Purpose::Finish {
        usize::MAX
    } else {
        REDUCTION_SIZE.of(horn.size()) as usize
    };
    reduce_within_size(horn, kept, purpose, max_size, budget)
}

/// As [`reduce`], with the caller's bounds on size and work.
pub(crate) fn reduce_within_size(
    horn: &Horn,
    kept: &VarSet,
    purpose: Purpose,
    max_size: usize,
    budget: Budget,
) -> Result<Horn> {
    let meter = budget.meter;
    meter.enter(Phase::Reducing);
    let (facts, rules) = without_facts(horn);
    let reduction = Reduction {
        kept,
        purpose,
        input_size: horn.size(),
        input_rules: horn.len(),
        max_size,
        budget,
    };
    let kept_facts = facts.into_iter().filter(|&fact| kept[fact]);
    let reduced = reduction.run(reduction.sliced(rules))?.with_facts(kept_facts);
    meter.check()?;
    debug_assert!(purpose != Purpose::Finish || reduced.rules().all(|rule| rule.is_over(kept)));
    meter.count("reduced_clauses", reduced.len() as u64);
    meter.count("reduced_size", reduced.size() as u64);
    Ok(reduced.in_reading_order())
}

struct Reduction<'a> {
    kept: &'a VarSet,
    purpose: Purpose,
    input_size: usize,
    input_rules: usize,
    max_size: usize,
    budget: Budget<'a>,
}

/// Why a round of resolution stopped.
#[derive(PartialEq, Eq)]
enum Stop {
    NothingLeft,
    TimeToCover,
    OverBudget,
}

impl Reduction<'_> {
    fn run(&self, mut current: Horn) -> Result<Horn> {
        let (meter, start) = (self.budget.meter, self.budget.meter.work());
        let mut shortcuts = Shortcuts::new(self.kept, self.max_size, self.budget);
        if !self.is_finished(&current)
            && let Some(primes) = shortcuts.by_closures(&current)
        {
            return Ok(self.tidy(primes));
        }
        // The last formula that was no larger than the input.
        let mut small = None;
        while !self.is_finished(&current) {
            // Where a truth table could do the job, resolution gets as much work as that takes.
            let (table, before) = (shortcuts.cost_of_a_truth_table(&current), meter.work());
            let budget =
                self.budget.share(table.unwrap_or(u64::MAX).saturating_sub(before - start));
            let covering = budget.share(COVER_WORK.of(current.size()));
            let covered = self.sliced(match meter.does(Simplification::Covers, true) {
                true => cover_up_to(&current, WIDE_BODY, covering),
                false => current,
            });
            let stop;
            (current, stop) =
                self.round(&covered, meter.work() - before, budget, table.is_some())?;
            if covered.size() <= self.input_size {
                small = Some(covered);
            }
            let is_slow = meter.work() - start >= FIRST_TURN.of(self.input_size);
            let primes = match stop {
                Stop::NothingLeft => break,
                Stop::OverBudget if table.is_some() => shortcuts.by_a_truth_table(&current),
                _ if table.is_none()
                    && self.purpose.is_a_search()
                    && meter.does(Simplification::SearchByModels, is_slow) =>
                {
                    let turns = if stop == Stop::OverBudget { LAST_TURN } else { 1 };
                    let easiest = small.as_ref().unwrap_or(&current);
                    shortcuts
                        .by_models(easiest, turns * (meter.work() - before))?
                        .map(|primes| self.tidy(primes))
                }
                _ => None,
            };
            match primes {
                Some(primes) => return Ok(primes),
                None if stop == Stop::OverBudget && table.is_none() => break,
                None => {}
            }
        }
        self.leave(current, small)
    }

    /// The formula to go on with: the last, or an earlier one that is `small`.
    fn leave(&self, current: Horn, small: Option<Horn>) -> Result<Horn> {
        if let Some(limit) = self.budget.meter.limits().max_clauses
            && self.purpose == Purpose::Finish
            && !self.is_finished(&current)
        {
            return Err(too_many_clauses(limit));
        }
        let current = self.tidy(current);
        let is_better = |small: &Horn| match self.purpose {
            _ if current.size() <= self.input_size => false,
            Purpose::Finish => false,
            // A formula that is multiplied out half way is the hardest of all for the solver.
            Purpose::Solve => !self.is_finished(&current),
            // Reduction is there to merge branches. If growing merged none, they can be streamed.
            Purpose::Print | Purpose::Check => {
                let length = search_length(small, self.kept);
                length < VERY_MANY && length <= search_length(&current, self.kept)
            }
        };
        Ok(small.filter(is_better).unwrap_or(current))
    }

    fn sliced(&self, horn: Horn) -> Horn {
        if self.budget.meter.does(Simplification::Slicing, true) {
            slice(&horn, self.kept)
        } else {
            horn
        }
    }

    fn is_finished(&self, horn: &Horn) -> bool {
        horn.rules().all(|rule| rule.is_over(self.kept))
    }

    /// Resolves out variables until a cover is due: when the formula has grown by a quarter, or
    /// resolving has taken several times the `work_of_a_cover`.
    fn round(
        &self,
        horn: &Horn,
        work_of_a_cover: u64,
        budget: Budget,
        has_a_table: bool,
    ) -> Result<(Horn, Stop)> {
        let meter = self.budget.meter;
        let turn = meter.budget(COVERS_FOR_A_ROUND * work_of_a_cover + ROUND_WORK.of(horn.size()));
        let mut resolver = Resolver::new(horn, self.kept);
        let mut smallest = resolver.size();
        let stop = loop {
            let Some((cost, var)) = resolver.take_cheapest() else { break Stop::NothingLeft };
            let is_left = match self.purpose {
                Purpose::Finish => false,
                Purpose::Solve if resolver.is_in_wide_bodies(var) => true,
                _ => resolver.is_better_searched(var, cost),
            };
            if is_left {
                continue;
            }
            let has_grown = resolver.size() > smallest + smallest / GROWTH_BEFORE_A_SWEEP;
            if has_grown
                || turn.is_spent()
                || resolver.footprint() / FOOTPRINT_OVER_SIZE > self.max_size
            {
                break Stop::TimeToCover;
            }
            let least_work = cost.resolvents.saturating_mul(STEPS_FOR_A_DENSE_RESOLVENT);
            if has_a_table && !budget.allows(least_work)
                || !resolver.eliminate(var, |resolver| self.is_too_large(resolver), budget)
            {
                break Stop::OverBudget;
            }
            smallest = smallest.min(resolver.size());
            meter.count("resolved_variables", 1);
            meter.peak("peak_clauses", resolver.len() as u64);
            meter.show_clauses(resolver.len() as u64);
        };
        meter.check()?;
        Ok((resolver.to_horn(), stop))
    }

    /// A reduction that has to finish has no bound of its own, so the user's applies.
    fn is_too_large(&self, resolver: &Resolver) -> bool {
        let gained = resolver.len().saturating_sub(self.input_rules) as u64;
        resolver.size() > self.max_size
            || self.purpose == Purpose::Finish && self.budget.meter.admit_clauses(gained).is_err()
    }

    /// Covers a formula that people will read, if that is quick.
    fn tidy(&self, horn: Horn) -> Horn {
        match self.purpose {
            Purpose::Print | Purpose::Finish => {
                cover_up_to(&horn, WIDE_BODY, self.budget.share(TIDYING_WORK.of(horn.size())))
            }
            Purpose::Check | Purpose::Solve => horn,
        }
    }
}
