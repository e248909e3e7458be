//! Smaller formulae with new variables (section 8 of the paper).

mod best;
mod bva;
mod descent;
mod draft;
mod greedy;
mod intersections;
mod perturb;
mod rests;
#[cfg(test)]
mod tests;

use draft::Draft;
use foldhash::HashSet;
use intersections::Scope;

use super::naming::fresh_names;
use super::outcome::Outcome;
use crate::error::Result;
use crate::formula::{Cnf, Formula, Var};
use crate::job::{Job, List, Options, Writing, as_in_format};
use crate::meter::{Meter, Phase, limit_reached};

/// A smaller formula that is common-equivalent to `formula`, with new variables `n1`, `n2`, … for
/// the parts that its clauses share. Names that `formula` has, or that are in `avoid`, are skipped.
/// The auxiliary variables of a feature model are renamed as new ones.
///
/// The result is Horn if `formula` is. It is never larger than that of
/// [`minimize`](crate::minimize()), unless `formula` is so hard for a SAT solver that minimizing
/// it has to be given up.
///
/// ```
/// use hornfork::{Formula, Options};
///
/// let formula: Formula = "a, b, c -> d, e, f".parse()?;
/// let smaller = hornfork::newvar(&formula, &[], &Options::default())?;
/// assert_eq!(smaller.to_string(), "a, b, c -> n1\nn1 -> d\nn1 -> e\nn1 -> f\n");
/// # Ok::<(), hornfork::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Limit`](crate::Error::Limit) if time runs out. [`Job::newvar`] then has the smallest
/// formula so far.
pub fn newvar(formula: &Formula, avoid: &[&str], options: &Options) -> Result<Formula> {
    let job = Job::silent(options);
    let fresh = fresh_names(&formula.names, false).filter(|name| !avoid.contains(&name.as_str()));
    // The result is plain clauses, where nothing would mark a variable as a Tseitin variable.
    let renamed = Vec::from_iter(formula.tseitin());
    let extended = extend(formula, Strategy::Best, &job.meter)?;
    extended.named(formula, &renamed, fresh, &job).finished().map(Formula::into_plain)
}

/// How [`Job::newvar`] finds its variables.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Minimizing, variables for shared parts, bounded variable addition, and local search.
    #[default]
    Best,
    /// The paper's greedy algorithm.
    Paper,
}

impl Job {
    /// Finds a smaller formula as [`newvar`] does, in which those of `formula` are marked as kept.
    ///
    /// The new variables get names that the format of `writing` can hold, and none that is to be
    /// `avoided`.
    ///
    /// # Errors
    ///
    /// Only if the observer ends the job. A limit is in the outcome.
    pub fn newvar(
        &self,
        formula: &Formula,
        strategy: Strategy,
        avoided: &List,
        writing: &Writing,
    ) -> Result<Outcome> {
        let extended = extend(formula, strategy, &self.meter)?;
        if extended.gave_up_minimizing {
            self.note(
                "the input was too hard to minimize in full; running `minimize` first may give a \
                 smaller result, but may take very long",
            );
        }
        let listed = avoided.names.iter().map(String::as_str);
        let parts =
            listed.clone().flat_map(|entry| as_in_format(entry, formula.format().has_letters()));
        let avoided: HashSet<&str> = parts.chain(listed).collect();
        let format = writing.format_for(formula, &formula.alphabet(), formula.is_horn());
        let fresh = fresh_names(&formula.names, format.has_letters());
        let mut input = formula.restated(formula.cnf.clone());
        input.marked.get_or_insert_with(|| formula.all_marked());
        Ok(extended.named(&input, &[], fresh.filter(|name| !avoided.contains(name.as_str())), self))
    }
}

/// A formula whose variables beyond those of the input have no names yet.
struct Extended {
    cnf: Cnf,
    /// The limit that stopped the work, if one did. The formula is valid all the same.
    pub limit: Option<String>,
    /// Whether the input was too hard to minimize in full, so that `minimize` might do better.
    pub gave_up_minimizing: bool,
}

fn extend(formula: &Formula, strategy: Strategy, meter: &Meter) -> Result<Extended> {
    let (input, bound) = (formula.cnf.as_set(), formula.names.bound());
    meter.enter(Phase::Factoring);
    let (cnf, is_minimized) = if input.has_empty_clause() {
        (Cnf::contradiction(), true)
    } else if strategy == Strategy::Best {
        best::best(&input, bound, meter)
    } else {
        let mut draft = Draft::new(&input, bound);
        greedy::greedy(&mut draft, Scope::Bodies, meter.unbounded());
        (draft.to_cnf(), true)
    };
    debug_assert!(cnf.size() <= input.size());
    let limit = limit_reached(meter.check())?;
    Ok(Extended { cnf, gave_up_minimizing: !is_minimized && limit.is_none(), limit })
}

impl Extended {
    /// The formula, with the first of the `fresh` names for the sorted `renamed` variables of
    /// `input` and for the new ones.
    fn named(
        self,
        input: &Formula,
        renamed: &[Var],
        fresh: impl Iterator<Item = String>,
        job: &Job,
    ) -> Outcome {
        let highest = self.cnf.items().iter().map(|lit| lit.var().index()).max().unwrap_or(0);
        let new = (input.names.bound()..highest + 1).map(Var::new);
        let old = input.names.vars().filter(|var| renamed.binary_search(var).is_err());
        let new_variables = new.len();
        let result =
            input.with_variables(&self.cnf, old, renamed.iter().copied().chain(new), fresh);
        let outcome = Outcome::new(job, input.size(), result.in_reading_order(), self.limit);
        Outcome { new_variables, ..outcome }
    }
}
