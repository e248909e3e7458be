//! Forgetting: from a formula to its consequences over some of its variables.

use crate::error::{Error, Result};
use crate::formula::{Clause, Cnf, Formula, Listed, Names, Var, VarSet};
use crate::meter::{Meter, Phase};
use crate::operations::minimize::Cover;
use crate::operations::naming;
use crate::operations::plan::{Clauses, Forgetting, Plan};
use crate::options::{Engine, Method, Options};
use crate::reduce::{Purpose, project};
use crate::tuning::forgetting::POLISHING_WORK;

/// Forgets every variable of `formula` except those in `keep`.
///
/// The result has the same consequences as `formula` over the kept variables. It may be
/// exponentially large, so it comes a clause at a time.
///
/// ```
/// use hornfork::{Formula, Options};
///
/// let formula: Formula = "a, b -> x; x, c -> d".parse()?;
/// let mut clauses = hornfork::forget(&formula, ["a", "b", "c", "d"], &Options::default())?;
/// assert_eq!(clauses.next().unwrap()?.to_string(), "a, b, c -> d");
/// assert!(clauses.next().is_none());
/// # Ok::<(), hornfork::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Request`] if a name is not in the formula, or the engine does not apply to it.
pub fn forget(
    formula: &Formula,
    keep: impl IntoIterator<Item = impl AsRef<str>>,
    options: &Options,
) -> Result<Forgotten> {
    let (kept, meter) = (naming::listed(formula, keep)?, options.meter());
    let source = Some(plan(formula, &kept, &[], options.method(), &meter)?.start(&meter)?);
    Ok(Forgotten { source, names: formula.names.clone(), meter, produced: 0 })
}

/// The clauses that [`forget`] finds, in the same order on every run. An error is the last item.
pub struct Forgotten {
    source: Option<Clauses>,
    names: Names,
    meter: Meter,
    produced: u64,
}

impl Iterator for Forgotten {
    type Item = Result<Clause>;

    fn next(&mut self) -> Option<Result<Clause>> {
        let mut source = self.source.take()?;
        let next =
            source.next_clause(&self.meter).transpose()?.map(|lits| Clause::new(lits, &self.names));
        self.produced += 1;
        let next = self.meter.admit_clauses(self.produced).and(next);
        self.source = next.is_ok().then_some(source);
        Some(next)
    }
}

/// Prepares to forget the variables that are not `kept`. Those in `order` go first, where the
/// method has an order.
pub(crate) fn plan(
    formula: &Formula,
    kept: &VarSet,
    order: &[Var],
    method: Method,
    meter: &Meter,
) -> Result<Plan> {
    if method.engine == Some(Engine::Sat) {
        let message = "the sat engine only checks equivalence; use --engine auto to forget";
        return Err(Error::Request(message.to_owned()));
    }
    match formula.horn() {
        Ok(horn) => {
            let forgetting = Forgetting { formula, horn: &horn, kept, method, meter };
            forgetting.plan(order, Purpose::Print)
        }
        Err(clause) => {
            method.admit_other_than_horn(formula, clause)?;
            Ok(Plan::in_process(Listed::new(forget_from_cnf(formula, kept, meter)?)))
        }
    }
}

fn forget_from_cnf(formula: &Formula, kept: &VarSet, meter: &Meter) -> Result<Cnf> {
    let result = polished(&project(formula, kept, meter)?, kept.bound(), meter);
    meter.enter(Phase::Writing);
    Ok(result.in_reading_order())
}

/// A result of resolution, without the clauses and literals that are quickly seen to be spare.
pub(crate) fn polished(result: &Cnf, bound: usize, meter: &Meter) -> Cnf {
    meter.enter(Phase::Minimizing);
    Cover::of(result, bound, meter.budget(POLISHING_WORK.of(result.size()))).to_cnf()
}
