//! Everything that touches the SAT solver.

mod definition;
mod horn_refute;
mod implicates;
mod parts;
mod redundancy;
mod solver;
#[cfg(test)]
mod tests;
mod walk;

pub(crate) use definition::defining_clauses;
pub(crate) use horn_refute::{Refutation, refute_horn};
pub(crate) use implicates::Implicates;
pub(crate) use parts::{Renumbering, connected_clauses};
pub(crate) use redundancy::make_irredundant;
pub(crate) use solver::Solver;
pub(crate) use walk::{Layout, Walk};
