//! Simplification and forgetting for formulae that are not Horn.

mod clause_set;
mod eliminate;
mod equivalences;
mod propagator;
#[cfg(test)]
mod tests;

pub(crate) use clause_set::ClauseSet;
pub(crate) use eliminate::Elimination;
