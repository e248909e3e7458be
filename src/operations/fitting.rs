//! What two formulae need to know of each other before they are compared.
//!
//! Which `R/T` an ontology has as variables is an accident of its file, and no answer may depend
//! on that. One that has lost its last mention of an `R/T` would else not be compared on it.

use std::borrow::Cow;

use crate::error::Result;
use crate::format::obo;
use crate::formula::Formula;

/// `formula` with the variables of `other` that its file gives a meaning to.
pub(super) fn fitted<'f>(formula: &'f Formula, other: &Formula) -> Result<Cow<'f, Formula>> {
    Ok(obo::fitted(formula, other, false)?.map_or(Cow::Borrowed(formula), Cow::Owned))
}

/// Each fitted to the other. Two ontologies get the spellings of the first.
pub(super) fn fitted_both<'f>([first, second]: [&'f Formula; 2]) -> Result<[Cow<'f, Formula>; 2]> {
    let respells = first.source.ontology.is_some();
    let second = obo::fitted(second, first, respells)?.map_or(Cow::Borrowed(second), Cow::Owned);
    Ok([fitted(first, &second)?, second])
}
