//! Common equivalence: whether two formulae have the same consequences over their shared variables.
//!
//! Each direction looks for clauses over those variables that one formula, the *strong* one,
//! entails and the other, the *weak* one, does not. [`equiv`] wants one such clause and `diff` all.
//!
//! A variable that is not compared is *private*: each formula has its own, even under one name.

mod cegar;
mod cnf;
mod directions;
mod horn;
mod matching;
mod pair;
mod residue;
mod solving;
#[cfg(test)]
mod tests;
mod wanted;
mod way;

pub(crate) use directions::Directions;
pub(crate) use pair::Pair;

use crate::error::Result;
use crate::format::aligned;
use crate::formula::{Clause, Formula};
use crate::operations::naming;
use crate::options::Options;

/// One of the two formulae of a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The first argument.
    First,
    /// The second argument.
    Second,
}

impl Side {
    pub(crate) const BOTH: [Self; 2] = [Self::First, Self::Second];

    pub(crate) fn other(self) -> Self {
        Self::BOTH[1 - self as usize]
    }
}

/// The answer of [`equiv`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Verdict {
    /// The formulae have the same consequences over the variables they share.
    Equivalent,
    /// They differ.
    #[non_exhaustive]
    NotEquivalent {
        /// A clause over the shared variables that only one of the formulae entails.
        witness: Clause,
        /// Which one.
        entailed_by: Side,
    },
}

/// Checks whether two formulae are common-equivalent.
///
/// ```
/// use hornfork::{Formula, Options, Side, Verdict};
///
/// let old: Formula = "a -> b; b -> c; c -> d".parse()?;
/// let new: Formula = "a -> x, y; x, y -> d".parse()?;
/// assert_eq!(hornfork::equiv(&old, &new, &Options::default())?, Verdict::Equivalent);
///
/// let broken: Formula = "a -> x; x, y -> d".parse()?;
/// match hornfork::equiv(&old, &broken, &Options::default())? {
///     Verdict::NotEquivalent { witness, entailed_by, .. } => {
///         assert_eq!((witness.to_string().as_str(), entailed_by), ("a -> d", Side::First));
///     }
///     Verdict::Equivalent => unreachable!(),
/// }
/// # Ok::<(), hornfork::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Request`](crate::Error::Request) if the engine does not apply to the formulae, and
/// [`Error::Limit`](crate::Error::Limit) or [`Error::Process`](crate::Error::Process) if the answer
/// is unknown.
pub fn equiv(first: &Formula, second: &Formula, options: &Options) -> Result<Verdict> {
    let [first, second] = &aligned([first, second], false)?;
    verdict(&Pair::new(first, second), options)
}

/// As [`equiv`], on the variables named and not on the shared ones. One that a formula lacks is
/// unconstrained there.
///
/// ```
/// use hornfork::{Formula, Options, Verdict};
///
/// let (old, new): (Formula, Formula) = ("a -> x; x -> b".parse()?, "a -> b; x -> false".parse()?);
/// assert_ne!(hornfork::equiv(&old, &new, &Options::default())?, Verdict::Equivalent);
/// assert_eq!(hornfork::equiv_on(&old, &new, ["a", "b"], &Options::default())?, Verdict::Equivalent);
/// # Ok::<(), hornfork::Error>(())
/// ```
///
/// # Errors
///
/// As [`equiv`], and [`Error::Request`](crate::Error::Request) if neither formula has one of the names.
pub fn equiv_on(
    first: &Formula,
    second: &Formula,
    on: impl IntoIterator<Item = impl AsRef<str>>,
    options: &Options,
) -> Result<Verdict> {
    let [first, second] = &aligned([first, second], false)?;
    let pair = Pair::new(first, second);
    verdict(&Pair { compared: naming::listed(&pair.formulae[0], on)?, ..pair }, options)
}

fn verdict(pair: &Pair, options: &Options) -> Result<Verdict> {
    Ok(match Directions::new(pair, options.method(), &options.meter())?.difference()? {
        None => Verdict::Equivalent,
        Some((entailed_by, clause)) => {
            Verdict::NotEquivalent { witness: Clause::new(&clause, pair.names()), entailed_by }
        }
    })
}
