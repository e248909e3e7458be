//! The `obo` format: the part of an ontology that Horn rules can say.
//!
//! A term is a variable, and so is "R some T", called `R/T`. Every rule follows from the ontology
//! as OWL reads it. Not every consequence of the ontology follows from the rules: the axioms that
//! are left out are counted in a note.

mod lines;
mod relations;
mod rules;
mod stanzas;

use std::collections::BTreeMap;

use super::rules::find_connective;
use super::{Entry, Text};
use crate::formula::Var;

pub(super) const ENTRY: Entry = Entry {
    name: "obo",
    extensions: &["obo"],
    is_native: true,
    recognizes: is_obo,
    reader: Some(|text, reading| rules::document(text, reading.beside.as_ref())),
    writer: None,
};

/// What an ontology says about its variables besides the rules.
#[derive(Clone, Debug)]
pub(crate) struct Ontology {
    /// The terms of each subset.
    pub subsets: BTreeMap<String, Vec<Var>>,
    /// Each `R/T`, with its `T`.
    pub links: Vec<(Var, Var)>,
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
