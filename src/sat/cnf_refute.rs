//! Looks for a clause over the shared variables that one CNF entails and another does not.

use super::{Implicates, Refutation};
use crate::error::Result;
use crate::formula::{Cnf, Lit, VarSet};
use crate::meter::Meter;

/// A clause over the `shared` variables that `strong` entails and `weak` does not.
pub(crate) fn refute_cnf(
    strong: &Cnf,
    weak: &Cnf,
    shared: &VarSet,
    meter: &Meter,
) -> Result<Option<Vec<Lit>>> {
    match Implicates::new(strong, weak, shared, meter).next_clause(meter.unbounded())? {
        Refutation::Witness(clause) => Ok(Some(clause)),
        Refutation::None => Ok(None),
        Refutation::OverBudget => unreachable!("only the end of the run stops an unbounded call"),
    }
}
