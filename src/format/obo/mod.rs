//! The `obo` format: the part of an ontology that Horn rules can say.
//!
//! A term is a variable, and so is "R some T", called `R/T`. Every rule follows from the ontology
//! as OWL reads it. Not every consequence of the ontology follows from the rules: the axioms that
//! are left out are counted in a note.

mod lines;
mod relations;
mod rules;
mod stanzas;

use super::rules::find_connective;
use super::{Entry, Text};
use crate::error::Result;
use crate::formula::{Formula, Names};

pub(super) const ENTRY: Entry = Entry {
    name: "obo",
    extensions: &["obo"],
    is_native: true,
    recognizes: is_obo,
    reader: Some(|text, _| rules::document(text, &[])),
    writer: None,
};

/// Whether `formula` is an ontology that could have one of `names` as an `R/T`, and has not.
pub(crate) fn lacks_links(formula: &Formula, names: &Names) -> bool {
    let has = |name: &str| formula.names.find(name).is_some();
    let is_lacking = |name| !has(name) && as_links(name).any(|(_, term)| has(term));
    formula.text.is_some() && names.iter().any(is_lacking)
}

/// The ontology `formula` with each `R/T` among `names` whose term is its own.
pub(crate) fn with_links(formula: &Formula, names: &Names) -> Result<Formula> {
    let content = formula.text.as_deref().cloned().unwrap_or_default();
    let text = Text { origin: formula.origin.clone(), content, first_line: 1, ..Text::default() };
    Ok(rules::document(&text, &[&formula.names, names])?.into_formula(text))
}

/// The ways to take a name for `R/T`. An id may hold a `/` of its own.
pub(super) fn as_links(name: &str) -> impl Iterator<Item = (&str, &str)> {
    name.match_indices('/').map(|(at, _)| (&name[..at], &name[at + 1..]))
}

/// Whether the first line opens a stanza or is one of a header. `ontology: a -> b` is a rule.
fn is_obo(text: &Text) -> bool {
    const TAGS: &str = "format-version data-version date saved-by auto-generated-by import \
                        subsetdef synonymtypedef default-namespace idspace remark ontology";
    let mut lines = text.lines().map(|line| line.content());
    lines.find(|line| !line.is_empty() && !line.starts_with('!')).is_some_and(|first| {
        let is_header = |(tag, _)| TAGS.split(' ').any(|known| known == tag);
        let mut has_stanza = || lines.any(|line| stanzas::opened_by(line).is_some());
        stanzas::opened_by(first).is_some()
            || first.split_once(':').is_some_and(is_header)
                && (find_connective(first).is_none() || has_stanza())
    })
}
