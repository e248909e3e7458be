//! All minimal sets that suffice, as MARCO enumerates them (Liffiton, Previti, Malik and
//! Marques-Silva, 2016).
//!
//! A solver proposes a set that is not decided yet. It shrinks to a minimal one that suffices, or
//! grows to a maximal one that does not, and that decides its supersets or its subsets.

use super::{Oracle, Report, reduced};
use crate::error::Result;
use crate::formula::Var;
use crate::meter::Meter;
use crate::sat::Solver;

/// `candidates` are sorted.
pub(super) fn enumerate(
    candidates: &[Var],
    oracle: &mut Oracle,
    report: &mut Report,
    meter: &Meter,
) -> Result<()> {
    // A true variable is one that is left out, so the first set is the whole.
    let mut map = Solver::new(meter);
    let without = |out: &[Var]| {
        Vec::from_iter(candidates.iter().copied().filter(|var| out.binary_search(var).is_err()))
    };
    while map.solve([])? {
        let out =
            Vec::from_iter(candidates.iter().copied().filter(|var| map.holds(var.positive())));
        if oracle.suffices(&without(&out))? {
            let key = reduced(without(&out), |rest| oracle.suffices(rest))?;
            report(oracle, &key)?;
            map.add(key.iter().map(|var| var.positive()));
        } else {
            let out = reduced(out, |fewer| Ok(!oracle.suffices(&without(fewer))?))?;
            map.add(out.iter().map(|var| var.negative()));
        }
    }
    Ok(())
}
