//! Projection of any CNF on the kept variables, also called existential quantification and uniform
//! interpolation (Lang, Liberatore and Marquis, 2003).
//!
//! Cheap variables are eliminated and the rest is split into parts. On each part, variable elimination
//! and a search by models take turns, and the first to finish gives its result.

use super::eliminate::Stop;
use super::parts::{Part, Split};
use super::{ClauseSet, Elimination};
use crate::error::{Error, Result};
use crate::format::spell_some;
use crate::formula::{Cnf, Formula, Names, Var, VarSet};
use crate::meter::{Budget, Meter, limit_reached};
use crate::reduce::models::{Extent, ModelSearch};
use crate::tuning::forgetting::{
    CHEAP_GROWTH, CHEAP_WORK, FEW_KEPT, FIRST_TURN, LAST_TURN, LEAST_CNF_GROWTH,
    LITERALS_FOR_A_CLAUSE, MAX_CNF_SIZE, MAX_RAISED_CNF_SIZE, OPENING_WORK, RESOLUTION_OVER_MODELS,
    TURN_OVER_ITS_INCREASE,
};

/// What `formula` says about the `kept` variables. At a limit, the error names those that are left.
pub(crate) fn project(formula: &Formula, kept: &VarSet, meter: &Meter) -> Result<Cnf> {
    project_clauses(&formula.cnf, kept, &formula.names, meter)
}

/// The same for some clauses.
pub(crate) fn project_clauses(
    clauses: &Cnf,
    kept: &VarSet,
    names: &Names,
    meter: &Meter,
) -> Result<Cnf> {
    let allowed = meter.limits().max_clauses.map_or(0, |clauses| {
        clauses.saturating_mul(LITERALS_FOR_A_CLAUSE).min(MAX_RAISED_CNF_SIZE)
    });
    let max_size = MAX_CNF_SIZE.max(LEAST_CNF_GROWTH * clauses.size()).max(allowed as usize);
    match (Projection { kept, max_size, budget: meter.unbounded() }).of(clauses)? {
        Projected::Whole(result) => {
            debug_assert!(result.items().iter().all(|lit| kept[lit.var()]));
            Ok(result)
        }
        Projected::Unfinished { limit, remaining } => {
            let reason = limit.unwrap_or_else(|| format!("limit of {max_size} literals reached"));
            let remaining = spell_some(&remaining, names);
            Err(Error::Limit(format!("{reason}; too costly to forget: {remaining}")))
        }
    }
}

/// The same, unless that takes more than `budget` or formulas larger than `max_size`.
pub(crate) fn try_to_project(
    clauses: &Cnf,
    kept: &VarSet,
    max_size: usize,
    budget: Budget,
) -> Result<Option<Cnf>> {
    let projected = Projection { kept, max_size, budget }.of(clauses)?;
    Ok(if let Projected::Whole(result) = projected { Some(result) } else { None })
}

/// How forgetting from a CNF has ended.
pub(super) enum Projected {
    Whole(Cnf),
    /// With the user's limit, if that was the reason, and the variables left, costliest first.
    Unfinished {
        limit: Option<String>,
        remaining: Vec<Var>,
    },
}

/// What to forget from a CNF, and the bounds on doing so.
#[derive(Clone, Copy)]
pub(super) struct Projection<'a> {
    pub kept: &'a VarSet,
    /// No formula on the way may be larger.
    pub max_size: usize,
    pub budget: Budget<'a>,
}

impl<'a> Projection<'a> {
    pub fn of(self, clauses: &Cnf) -> Result<Projected> {
        let mut elimination = Elimination::new(clauses, self.kept, self.budget.meter);
        // With few kept variables, the models should not have to wait for all that is cheap.
        let work = if self.keeps_few() { OPENING_WORK } else { CHEAP_WORK };
        let cheap = self.budget.share(work.of(clauses.size()));
        let outcome = elimination.advance(CHEAP_GROWTH, self.max_size, cheap);
        let remaining = elimination.remaining();
        match limit_reached(outcome.map(drop))? {
            limit @ Some(_) if !remaining.is_empty() => {
                Ok(Projected::Unfinished { limit, remaining })
            }
            _ => self.by_parts(elimination),
        }
    }

    pub(super) fn keeps_few(self) -> bool {
        self.kept.members().count() <= FEW_KEPT
    }

    /// Forgets all that `elimination` has left.
    pub(super) fn by_parts(self, elimination: Elimination) -> Result<Projected> {
        let (meter, input_clauses) = (self.budget.meter, elimination.input_clauses);
        let (split, mut remaining) =
            (Split::new(&elimination.to_cnf(), self.kept), elimination.remaining());
        drop(elimination);
        let (mut result, mut is_reached) = (split.plain.clone(), self.kept.clone());
        for clauses in &split.parts {
            clauses.items().iter().for_each(|lit| is_reached[lit.var()] = true);
            let part = split.isolate(clauses, self.kept, meter);
            let mut elimination = Elimination::new(&part.all, &part.kept, meter);
            elimination.input_clauses = (input_clauses + part.context.len())
                .saturating_sub(result.len())
                .max(part.all.len());
            let max_size =
                (self.max_size.saturating_add(part.context.size())).saturating_sub(result.size());
            let limit = match race(&part, &mut elimination, max_size, self.budget) {
                Ok(Some(found)) => {
                    part.restore(&found)
                        .iter()
                        .for_each(|clause| result.push(clause.iter().copied()));
                    continue;
                }
                outcome => limit_reached(outcome.map(drop))?,
            };
            remaining.retain(|&var| !is_reached[var]);
            remaining
                .splice(..0, elimination.remaining().into_iter().map(|var| part.original(var)));
            return Ok(Projected::Unfinished { limit, remaining });
        }
        Ok(Projected::Whole(swept(&result, self.kept.bound(), meter)))
    }
}

/// Gives the two methods ever longer turns. `None` if neither finishes within the bounds.
fn race<'m>(
    part: &Part,
    elimination: &mut Elimination<'m>,
    max_size: usize,
    budget: Budget<'m>,
) -> Result<Option<Cnf>> {
    let (meter, keeps_few) = (budget.meter, part.kept.members().count() <= FEW_KEPT);
    let mut models = ModelSearch::new(&part.context, &part.kept, meter);
    let mut turn = FIRST_TURN.of(part.all.size());
    let mut steps = if keeps_few { OPENING_WORK.of(part.all.size()).min(turn) } else { turn };
    let at_first = Extent { size: part.all.size(), forgotten: elimination.remaining().len() };
    let mut before = at_first;
    loop {
        let stop = elimination.advance(u64::MAX, max_size, budget.share(steps));
        let now = Extent { size: elimination.size(), forgotten: elimination.remaining().len() };
        if now.forgotten == 0 {
            return Ok(Some(elimination.to_cnf()));
        }
        let is_last = stop? == Stop::TooLarge || budget.is_spent();
        // A formula that is multiplied out half way is the hardest of all for the solver.
        if now.size <= part.all.size() {
            models.offer(now, || elimination.to_cnf());
        } else {
            models.offer(at_first, || part.all.clone());
        }
        let is_gaining = now.size <= part.all.size() && now.forgotten < before.forgotten;
        let own = if is_gaining && !keeps_few { turn / RESOLUTION_OVER_MODELS } else { turn };
        let own = if is_last { LAST_TURN * turn } else { own };
        let result = models.take_turn(max_size, budget.share(own))?;
        meter.hold_clauses(models.found(), elimination.input_clauses)?;
        if result.is_some() || is_last {
            return Ok(result);
        }
        turn += turn / TURN_OVER_ITS_INCREASE;
        (steps, before) = (turn, now);
    }
}

/// `clauses` without the redundancy that shows quickly.
pub(super) fn swept(clauses: &Cnf, bound: usize, meter: &Meter) -> Cnf {
    let mut set = ClauseSet::new(clauses, bound, meter);
    set.sweep(meter.unbounded());
    set.to_cnf()
}
