//! Resolves forgotten variables out of any CNF, cheapest first (Davis and Putnam, 1960).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::ClauseSet;
use super::equivalences::substitute;
use crate::error::Result;
use crate::formula::{Cnf, Lit, Var, VarSet, cnf};
use crate::meter::{Budget, Meter, Phase};
use crate::sat::{Solver, defining_clauses, make_irredundant};
use crate::tuning::forgetting::{
    FOOTPRINT_OVER_SIZE, GROWTH_BEFORE_A_SWEEP, GROWTH_WORTH_A_SOLVER, MAX_NEIGHBOURS,
};

/// A formula on its way to being rid of the variables that are not kept. At every moment it has
/// the same consequences over the kept ones.
pub(crate) struct Elimination<'a> {
    set: ClauseSet<'a>,
    kept: &'a VarSet,
    meter: &'a Meter,
    /// Equivalences among kept variables, set aside since one of each pair has left the set.
    ties: Cnf,
    /// Holds each forgotten variable at its number of resolvents less its number of clauses, and
    /// stale entries besides.
    queue: BinaryHeap<Reverse<(i64, Var)>>,
    input_clauses: usize,
}

impl<'a> Elimination<'a> {
    pub fn new(clauses: &Cnf, kept: &'a VarSet, meter: &'a Meter) -> Self {
        meter.enter(Phase::Reducing);
        let set = ClauseSet::new(clauses, kept.bound(), meter);
        Self {
            set,
            kept,
            meter,
            ties: Cnf::default(),
            queue: BinaryHeap::new(),
            input_clauses: clauses.len(),
        }
    }

    /// Goes on until no forgotten variable is left, the budget is spent, or the size would pass
    /// `max_size`.
    pub fn run(&mut self, max_size: usize, budget: Budget<'a>) -> Result<()> {
        self.rebuild();
        let mut swept_size = 0;
        while let Some((growth, var)) = self.take_cheapest() {
            let has_swollen =
                growth > 0 && self.set.size() > swept_size + swept_size / GROWTH_BEFORE_A_SWEEP;
            if has_swollen || self.set.footprint() / FOOTPRINT_OVER_SIZE > max_size {
                self.set.vivify_all(budget);
                self.rebuild();
                swept_size = self.set.size();
            } else if self.eliminate(var, max_size, budget)? {
                swept_size = swept_size.min(self.set.size());
                self.meter.count("resolved_variables", 1);
                self.meter.peak("peak_clauses", self.set.len() as u64);
            } else {
                break;
            }
        }
        self.meter.check()
    }

    /// The forgotten variables that are still there, costliest first.
    pub fn remaining(&self) -> Vec<Var> {
        let mut vars: Vec<(i64, Var)> =
            self.kept.iter().filter_map(|(var, _)| Some((self.growth(var)?, var))).collect();
        vars.sort_by_key(|&(growth, _)| Reverse(growth));
        vars.into_iter().map(|(_, var)| var).collect()
    }

    pub fn to_cnf(&self) -> Cnf {
        let clauses = self.set.to_cnf();
        let is_forgotten_unit =
            |clause: &&[Lit]| matches!(clause, [unit] if !self.kept[unit.var()]);
        clauses.iter().filter(|clause| !is_forgotten_unit(clause)).chain(self.ties.iter()).collect()
    }

    /// Substitutes equivalent literals, and frees the memory of removed clauses.
    fn rebuild(&mut self) {
        self.set = ClauseSet::new(
            &substitute(&self.set.to_cnf(), self.kept, &mut self.ties),
            self.kept.bound(),
            self.meter,
        );
        self.queue.clear();
    }

    fn growth(&self, var: Var) -> Option<i64> {
        let [positive, negative] =
            [var.positive(), var.negative()].map(|lit| self.set.count(lit) as i64);
        (!self.kept[var] && positive + negative > 0)
            .then_some(positive * negative - positive - negative)
    }

    fn take_cheapest(&mut self) -> Option<(i64, Var)> {
        while let Some(var) = self.set.next_changed() {
            self.queue.extend(self.growth(var).map(|growth| Reverse((growth, var))));
        }
        loop {
            let Reverse((growth, var)) = self.queue.pop()?;
            if self.growth(var) == Some(growth) {
                return Some((growth, var));
            }
        }
    }

    /// Resolves out `var`. If that cannot be finished, its clauses come back beside the resolvents
    /// made so far, which they entail.
    fn eliminate(&mut self, var: Var, max_size: usize, budget: Budget<'a>) -> Result<bool> {
        let mut clauses = self.set.take(var.positive());
        let positives = clauses.len();
        clauses.extend(self.set.take(var.negative()));
        let outcome = self.add_resolvents(var, &clauses, positives, max_size, budget);
        if !matches!(outcome, Ok(true)) {
            clauses.into_iter().for_each(|clause| self.set.add(clause));
        }
        outcome
    }

    fn add_resolvents(
        &mut self,
        var: Var,
        clauses: &[Vec<Lit>],
        positives: usize,
        max_size: usize,
        budget: Budget<'a>,
    ) -> Result<bool> {
        // Where some clauses define the variable, the resolvents of two others follow from the
        // rest.
        let slices: Vec<&[Lit]> = clauses.iter().map(Vec::as_slice).collect();
        let may_grow = positives * (clauses.len() - positives) > clauses.len();
        let gate = may_grow.then(|| defining_clauses(var, &slices, self.meter)).flatten();
        let pairs = (0..positives)
            .flat_map(|one| (positives..clauses.len()).map(move |other| (one, other)));
        let (mut resolvents, mut size) = (Vec::new(), self.set.size());
        for (one, other) in
            pairs.filter(|&(one, other)| gate.as_ref().is_none_or(|gate| gate[one] || gate[other]))
        {
            self.meter.add_work(clauses[one].len() + clauses[other].len());
            if let Some(resolvent) = cnf::resolve(&clauses[one], &clauses[other], var)
                .and_then(|resolvent| self.set.missing_part(resolvent))
            {
                size += resolvent.len();
                resolvents.push(resolvent);
                self.meter.hold_clauses(self.set.len() + resolvents.len(), self.input_clauses)?;
            }
            if size > max_size || budget.is_spent() {
                return Ok(false);
            }
        }
        resolvents.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        resolvents.dedup();
        if resolvents.len() > clauses.len() + GROWTH_WORTH_A_SOLVER {
            self.thin_out(&mut resolvents, budget);
        }
        for resolvent in resolvents {
            if let Some(missing) = self.set.missing_part(resolvent) {
                self.set.add(missing);
            }
            self.meter.check()?;
        }
        Ok(true)
    }

    /// Replaces `resolvents`, which come shortest first, with few and short clauses that say the
    /// same given the clauses around them.
    fn thin_out(&mut self, resolvents: &mut Vec<Vec<Lit>>, budget: Budget<'a>) {
        let mut lits: Vec<Lit> = resolvents.iter().flatten().flat_map(|&lit| [lit, !lit]).collect();
        cnf::normalize(&mut lits);
        let mut neighbours: Vec<u32> =
            lits.iter().flat_map(|&lit| self.set.with(lit).to_vec()).collect();
        neighbours.sort_unstable();
        neighbours.dedup();
        neighbours.sort_by_cached_key(|&number| {
            self.set.clause(number).iter().filter(|lit| lits.binary_search(lit).is_err()).count()
        });
        let context: Vec<&[Lit]> =
            neighbours.iter().take(MAX_NEIGHBOURS).map(|&number| self.set.clause(number)).collect();

        let mut with_all = Solver::of(
            context.iter().copied().chain(resolvents.iter().map(Vec::as_slice)),
            self.meter,
        );
        let mut with_chosen = Solver::of(context.iter().copied(), self.meter);
        resolvents.retain_mut(|resolvent| {
            if budget.is_spent() {
                return true;
            }
            let is_needed =
                with_chosen.solve_within(resolvent.iter().map(|&lit| !lit), budget) != Some(false);
            if is_needed {
                with_all.make_prime(resolvent, budget);
                with_chosen.add(resolvent.iter().copied());
            }
            is_needed
        });
        make_irredundant(resolvents, &context, budget);
    }
}
