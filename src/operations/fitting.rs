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
    match obo::lacks_links(formula, &other.names) {
        true => obo::with_links(formula, &other.names).map(Cow::Owned),
        false => Ok(Cow::Borrowed(formula)),
    }
}
