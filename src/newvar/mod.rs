//! Smaller formulae with new variables (section 8 of the paper).

mod alternatives;
mod best;
mod descent;
mod draft;
mod greedy;
mod intersections;
mod rests;
mod shake;
#[cfg(test)]
mod tests;

use draft::Draft;
use intersections::Scope;

use crate::error::{Error, Result};
use crate::formula::{Cnf, Formula, Names, Var};
use crate::meter::{Meter, Phase, limit_reached};
use crate::options::Options;

/// A smaller formula that is common-equivalent to `formula`, with new variables `n1`, `n2`, … for
/// the parts that its clauses share. Names that `formula` has, or that are in `avoid`, are skipped.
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
/// [`Error::Limit`] if time runs out.
pub fn newvar(formula: &Formula, avoid: &[&str], options: &Options) -> Result<Formula> {
    match extend(formula, Strategy::Best, &options.meter())? {
        Extended { limit: Some(reason), .. } => Err(Error::Limit(reason)),
        extended => Ok(extended
            .named(formula, numbered_names().filter(|name| !avoid.contains(&name.as_str())))),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strategy {
    Best,
    Paper,
}

/// A formula whose variables beyond those of the input have no names yet.
pub(crate) struct Extended {
    cnf: Cnf,
    /// The limit that stopped the work, if one did. The formula is valid all the same.
    pub limit: Option<String>,
    /// Whether the input was too hard to minimize in full, so that `minimize` might do better.
    pub gave_up_minimizing: bool,
}

pub(crate) fn extend(formula: &Formula, strategy: Strategy, meter: &Meter) -> Result<Extended> {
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
    let limit = limit_reached(meter.check())?;
    Ok(Extended { cnf, gave_up_minimizing: !is_minimized && limit.is_none(), limit })
}

impl Extended {
    /// How many variables `input` has gained.
    pub fn new_variables(&self, input: &Formula) -> usize {
        self.cnf
            .items()
            .iter()
            .map(|lit| lit.var().index().saturating_sub(input.names.len()))
            .max()
            .unwrap_or(0)
    }

    /// The formula, with the first of `candidates` that `input` does not use as its new names.
    /// There must be enough of them.
    pub fn named(&self, input: &Formula, candidates: impl Iterator<Item = String>) -> Formula {
        let new: Vec<String> = candidates
            .filter(|name| input.names.find(name).is_none())
            .take(self.new_variables(input))
            .collect();
        let all: Vec<&str> = input.names.iter().chain(new.iter().map(String::as_str)).collect();
        let names = Names::of(all.iter().copied());
        let image: Vec<Var> = all.iter().filter_map(|name| names.find(name)).collect();
        Formula::new(names, self.cnf.renamed(|var| image[var.index() - 1]).in_reading_order())
    }
}

/// `n1`, `n2`, and so on without end.
pub(crate) fn numbered_names() -> impl Iterator<Item = String> {
    (1_u64..).map(|number| format!("n{number}"))
}

/// Letters for the `compact` format: those after the last of `names`, then all from the start.
pub(crate) fn letter_names(names: &Names) -> impl Iterator<Item = String> + use<> {
    let last = names.iter().last().and_then(|name| name.chars().next()).unwrap_or_default();
    let ascii = ('a'..='z').chain('A'..='Z');
    let later = ascii.clone().skip_while(move |&letter| letter != last).skip(1);
    let is_usable = |name: &String| {
        crate::format::compact::is_variable(name) && crate::format::canonical(name) == name.as_str()
    };
    let letters = later
        .chain(ascii)
        .chain('α'..='ω')
        .chain('Ā'..=char::MAX)
        .filter(|letter| letter.is_alphabetic());
    let mut seen = foldhash::HashSet::default();
    letters.filter(move |&letter| seen.insert(letter)).map(String::from).filter(is_usable)
}
