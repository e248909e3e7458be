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
use intersections::Scope;

use crate::error::{Error, Result};
use crate::formula::{Cnf, Formula, Var, VarSet};
use crate::meter::{Meter, Phase, limit_reached};
use crate::operations::naming::{self, fresh_names};
use crate::options::Options;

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
/// [`Error::Limit`] if time runs out.
pub fn newvar(formula: &Formula, avoid: &[&str], options: &Options) -> Result<Formula> {
    match extend(formula, Strategy::Best, &options.meter())? {
        Extended { limit: Some(reason), .. } => Err(Error::Limit(reason)),
        extended => {
            let fresh =
                fresh_names(&formula.names, false).filter(|name| !avoid.contains(&name.as_str()));
            // The result is plain clauses, where nothing would mark a variable as a Tseitin variable.
            Ok(extended.named(formula, &Vec::from_iter(formula.tseitin()), fresh))
        }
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

    /// The formula, with the first of the `fresh` names for the `renamed` variables of `input` and
    /// for the new ones.
    pub fn named(
        &self,
        input: &Formula,
        renamed: &[Var],
        fresh: impl Iterator<Item = String>,
    ) -> Formula {
        let names = &input.names;
        let is_renamed = VarSet::of(names.bound(), renamed.iter().copied());
        let old = names.vars().filter(|&var| !is_renamed[var]);
        let new = (names.bound()..).take(self.new_variables(input)).map(Var::new);
        naming::formula_with(&self.cnf, names, old, renamed.iter().copied().chain(new), fresh)
    }
}
