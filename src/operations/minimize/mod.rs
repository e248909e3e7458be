//! Smaller formulae on the same variables (section 7 of the paper).

mod canonical;
mod cover;
mod exact;
mod general;
mod hitting;
mod horn;
mod primes;
mod proof;
mod synonyms;
#[cfg(test)]
mod tests;

pub(crate) use canonical::canonical;
pub use canonical::canonical_basis;
pub(crate) use cover::Cover;
pub(crate) use exact::{Demand, exact};
pub(crate) use proof::{Proof, doubtful_rules};

use std::borrow::Cow;
use std::iter::empty;

use crate::error::{Error, Result};
use crate::formula::{Cnf, Formula, Horn, Var};
use crate::meter::{Meter, Phase, limit_reached};
use crate::operations::naming;
use crate::options::Options;
use crate::reduce::project;

/// An equivalent formula with no redundant clause or literal, and never larger than `formula`.
///
/// ```
/// use hornfork::{Formula, Options};
///
/// let formula: Formula = "p, q -> r; q -> r, s".parse()?;
/// let minimized = hornfork::minimize(&formula, &Options::default())?;
/// assert_eq!(minimized.to_string(), "q -> r\nq -> s\n");
/// assert_eq!((formula.size(), minimized.size()), (7, 4));
/// # Ok::<(), hornfork::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Limit`] if time runs out.
pub fn minimize(formula: &Formula, options: &Options) -> Result<Formula> {
    match irredundant(&formula.cnf, formula.names.bound(), &options.meter())? {
        Minimized { limit: Some(reason), .. } => Err(Error::Limit(reason)),
        Minimized { cnf, .. } => Ok(formula.restated(cnf)),
    }
}

/// `formula` over its features alone. Its Tseitin variables are an accident of how it was written,
/// on which no basis or minimum may depend.
pub(crate) fn without_tseitin<'f>(formula: &'f Formula, meter: &Meter) -> Result<Cow<'f, Formula>> {
    if formula.tseitin().next().is_none() {
        return Ok(Cow::Borrowed(formula));
    }
    let (names, features) = (&formula.names, formula.public());
    let clauses = project(formula, &features, meter)?;
    let mut plain = naming::formula_with(&clauses, names, features.members(), empty(), empty());
    plain.roles =
        [Var::FALSE].into_iter().chain(features.members()).map(|var| formula.role(var)).collect();
    (plain.origin, plain.is_feature_model) = (formula.origin.clone(), true);
    Ok(Cow::Owned(plain))
}

/// A formula that is equivalent to the input and no larger.
pub(crate) struct Minimized {
    pub cnf: Cnf,
    /// The limit that stopped the work, if one did. Otherwise `cnf` is prime and irredundant.
    pub limit: Option<String>,
    pub proof: Option<Proof>,
}

pub(crate) fn irredundant(clauses: &Cnf, bound: usize, meter: &Meter) -> Result<Minimized> {
    meter.enter(Phase::Minimizing);
    let cnf = Cover::of(clauses, bound, meter.unbounded()).improved(meter).in_reading_order();
    let proof = Horn::view(bound, &cnf).ok().and_then(|horn| Proof::find(&horn, meter));
    let limit = limit_reached(meter.check())?;
    Ok(Minimized { cnf, proof: proof.filter(|_| limit.is_none()), limit })
}
