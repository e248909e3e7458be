//! What a reader returns.

use std::sync::Arc;

use super::{Context, Format, Text, auxiliaries};
use crate::error::Result;
use crate::formula::{Formula, Idle, Marked, Numbering, Ontology, Source, Tree, Unread};
use crate::warning::Warnings;

/// A formula that has just been read, with all else that its file said and the doubts about it.
#[derive(Clone, Debug)]
pub(crate) struct Document {
    pub formula: Formula,
    pub format: Format,
    /// The variables that the file marks as kept.
    pub kept: Option<Vec<String>>,
    pub numbering: Option<Numbering>,
    pub tree: Option<Tree>,
    pub ontology: Option<Ontology>,
    pub unread: Vec<Unread>,
    pub is_clingo: bool,
    /// What the user should know about how the file was read.
    pub notes: Vec<String>,
    pub warnings: Warnings,
}

impl Formula {
    /// What some text that has just been made from the file `origin` reads as.
    pub(crate) fn reread(content: String, format: Format, origin: &str) -> Result<Self> {
        let text = Text::of(origin, content);
        Ok(Context::new(Some(format), Vec::new(), None).read(&text)?.into_formula(text))
    }
}

impl Document {
    pub fn new(formula: Formula, format: Format) -> Self {
        let (kept, numbering, tree, ontology, unread, notes, warnings) = Default::default();
        Self {
            formula,
            format,
            kept,
            numbering,
            tree,
            ontology,
            unread,
            is_clingo: false,
            notes,
            warnings,
        }
    }

    /// The formula that carries all of this. `text` is what it was read from.
    pub fn into_formula(self, text: Text) -> Formula {
        let Self {
            mut formula,
            format,
            kept,
            numbering,
            tree,
            ontology,
            unread,
            is_clingo,
            warnings,
            ..
        } = self;
        auxiliaries::read(&text, &mut formula);
        let (names, roles) = (formula.names.clone(), formula.roles.clone());
        formula.marked = kept.map(|kept| {
            let idle = numbering.as_ref().map(|numbering| numbering.shown_idle.clone());
            let vars = kept.iter().filter_map(|name| names.find(name));
            Marked::new(names.bound(), vars, Idle::Only(idle.unwrap_or_default()))
        });
        formula.text = ontology.is_some().then(|| Arc::new(text.content));
        formula.warnings = warnings.0.iter().map(ToString::to_string).collect();
        formula.source = Arc::new(Source {
            format: format.name(),
            names,
            roles,
            numbering,
            tree,
            ontology,
            unread,
            is_clingo,
        });
        formula
    }
}
