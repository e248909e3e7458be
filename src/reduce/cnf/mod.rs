//! Simplification and forgetting for formulae that are not Horn.

mod agenda;
mod clause_set;
mod eliminate;
mod equivalences;
mod parts;
mod prefixes;
mod projection;
mod propagator;
mod resolvents;
mod shrink;
#[cfg(test)]
mod tests;
mod thin;
mod unfold;
mod vivify;

use clause_set::ClauseSet;
pub(crate) use eliminate::Elimination;
pub(crate) use projection::project;
pub(crate) use shrink::shrink_cnf;
