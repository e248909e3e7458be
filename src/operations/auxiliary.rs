//! Forgetting that may leave auxiliary variables: the paper's answer to a result that is too large.
//!
//! A formula is common-equivalent to itself with its forgotten variables renamed, so the input is
//! already an answer. It is shrunk from there in polynomial time, and gives way to the plain result
//! where that comes quickly and is no larger.

use super::forget::{EMPTY, Slice, polished};
use super::minimize::{Minimized, irredundant};
use super::naming::{self, fresh_names};
use super::outcome::Outcome;
use crate::error::Result;
use crate::format::Format;
use crate::formula::{ClauseSource, Cnf, Formula, Horn, Idle, Marked, Names, Var, VarSet, cnf};
use crate::job::{Job, Method, Options, Writing};
use crate::meter::{Meter, limit_reached};
use crate::reduce::{Purpose, reduce_within_size, shrink_cnf, shrink_horn};
use crate::search::{Backtrack, Tree};
use crate::tuning::forgetting::{HORN_RIVAL_WORK, RIVAL_SIZE};

/// Forgets every variable of `formula` except those in `keep`, into a formula that may hold new
/// variables `n1`, `n2`, … instead. Names that `formula` has are skipped.
///
/// The result has the same consequences as `formula` over the kept variables, is never larger, and
/// is Horn if `formula` is. It comes in polynomial time, even where that of
/// [`forget`](crate::forget()) is exponential. The engine of `options` plays no part.
///
/// ```
/// use hornfork::{Formula, Options};
///
/// let formula: Formula = "a -> x; b -> x; c -> x; x -> y; y -> d, e, f".parse()?;
/// let keep = ["a", "b", "c", "d", "e", "f"];
/// let result = hornfork::forget_with_auxiliaries(&formula, keep, &Options::default())?;
/// assert_eq!(result.to_string(), "a -> n1\nb -> n1\nc -> n1\nn1 -> d\nn1 -> e\nn1 -> f\n");
/// # Ok::<(), hornfork::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Request`](crate::Error::Request) if a name, taken literally, is not in the formula,
/// and [`Error::Limit`](crate::Error::Limit) at a limit.
pub fn forget_with_auxiliaries(
    formula: &Formula,
    keep: impl IntoIterator<Item = impl AsRef<str>>,
    options: &Options,
) -> Result<Formula> {
    let (kept, job) = (naming::listed(formula, keep)?, Job::silent(options));
    let marked = Marked { kept, order: Vec::new(), idle: Idle::Only(Vec::new()) };
    let slice = Slice { job: &job, formula: formula.clone(), marked };
    let result = slice.with_auxiliaries(false, &Writing::to(Format::Horn))?.finished()?;
    job.meter.admit_clauses(result.cnf.len() as u64).map(|()| result.into_plain())
}

impl Slice<'_> {
    /// All of it as by [`forget_with_auxiliaries`], and then as by [`Job::minimize`] if it is to be
    /// `minimized`. The new variables get names that the format of `writing` can hold.
    pub fn with_auxiliaries(self, minimized: bool, writing: &Writing) -> Result<Outcome> {
        let Self { job, formula: input, marked: Marked { kept, .. } } = &self;
        let Shrunk { mut cnf, mut limit } = Shrunk::new(input, kept, &job.meter)?;
        if minimized && limit.is_none() {
            Minimized { cnf, limit, .. } = irredundant(&cnf, kept.bound(), &job.meter)?;
        }
        let format = writing.format_for(input, kept, cnf.iter().all(cnf::is_horn));
        let forgotten =
            |all: VarSet| Vec::<Var>::from_iter(all.members().filter(|&var| !kept[var]));
        let left = forgotten(cnf.occurring(kept.bound()));
        job.meter.count("forgotten_variables", forgotten(input.occurring()).len() as u64);
        job.meter.count("auxiliary_variables", left.len() as u64);
        if cnf.is_empty() {
            job.note(EMPTY);
        }
        let fresh = fresh_names(&input.names, format.has_letters());
        let result = input.with_variables(&cnf, kept.members(), left.iter().copied(), fresh);
        let outcome = Outcome::new(job, input.size(), result.in_reading_order().into_part(), limit);
        Ok(Outcome { new_variables: left.len(), ..outcome })
    }
}

/// A small formula in which the auxiliary variables still have their old names.
struct Shrunk {
    pub cnf: Cnf,
    /// The limit that stopped the work, if one did. The formula is valid all the same.
    pub limit: Option<String>,
}

impl Shrunk {
    pub fn new(formula: &Formula, kept: &VarSet, meter: &Meter) -> Result<Self> {
        let cnf = match formula.horn() {
            Ok(horn) => {
                let small = shrink_horn(&horn, kept, meter);
                match plain_within(&horn, kept, &formula.names, small.size(), meter) {
                    Ok(Some(plain)) => plain,
                    outcome => limit_reached(outcome.map(drop)).map(|_| small.to_cnf())?,
                }
            }
            Err(_) => {
                let (small, plain) = shrink_cnf(&formula.cnf, kept, meter)?;
                let polished = |clauses: Cnf| polished(&clauses, kept.bound(), meter);
                let small = polished(small);
                plain.map(polished).filter(|plain| plain.size() <= small.size()).unwrap_or(small)
            }
        };
        Ok(Self { cnf, limit: limit_reached(meter.check())? })
    }
}

/// What a plain run prints, if that comes quickly and is no larger than `size`.
fn plain_within(
    horn: &Horn,
    kept: &VarSet,
    names: &Names,
    size: usize,
    meter: &Meter,
) -> Result<Option<Cnf>> {
    let budget = meter.budget(HORN_RIVAL_WORK.of(horn.size()));
    let max_size = (RIVAL_SIZE.of(size) as usize).max(horn.size());
    let reduced = reduce_within_size(horn, kept, Purpose::Print, max_size, budget)?;
    let tree = Tree::new(&reduced, kept, names, Method::default().shape, meter);
    // The work is counted between clauses. With pruning, a branch that begins does not fail.
    let (mut search, mut plain) = (Backtrack::new(tree), Cnf::default());
    let mut seen = foldhash::HashSet::default();
    let listing = meter.budget(HORN_RIVAL_WORK.of(size));
    while let Some(clause) = search.next_clause(meter)? {
        if seen.insert(clause.to_vec()) {
            plain.push(clause.iter().copied());
        }
        if plain.size() > size || listing.is_spent() {
            return Ok(None);
        }
    }
    Ok(Some(plain))
}
