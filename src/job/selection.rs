//! The second step of a job: which variables it is about.

use std::slice;

use super::{Found, Job, List};
use crate::error::{Error, Result};
use crate::formula::{Formula, Idle, Marked};

/// The variables to keep, or to compare on. Listing a term of an ontology lists each `R/T` of it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Selection {
    /// These and no others. Without it, a formula keeps all and two are compared on the shared ones.
    pub keep: Option<List>,
    /// These are left out in any case.
    pub forget: Option<List>,
    /// The variables of a DIMACS file that have a name are kept, and those without are not compared.
    pub named: bool,
    /// Two formulae are compared on every variable of either, which is plain logical equivalence.
    pub all: bool,
}

impl Selection {
    /// The selection of just these.
    pub fn keeping(list: List) -> Self {
        Self { keep: Some(list), ..Self::default() }
    }

    /// The selection of all but these.
    pub fn forgetting(list: List) -> Self {
        Self { forget: Some(list), ..Self::default() }
    }

    /// All names that it lists, for [`Reading::expected`](super::Reading::expected).
    pub fn names(&self) -> Vec<String> {
        self.keep
            .iter()
            .chain(&self.forget)
            .flat_map(|list| [&list.names, &list.below])
            .flatten()
            .cloned()
            .collect()
    }
}

impl Job {
    /// Marks the selected variables of `formula` as [kept](Formula::kept). A selection that says
    /// nothing leaves the mark that the file has, if any.
    ///
    /// [`Job::forget`] forgets the others. [`Job::write`] tells the two kinds apart where the format can.
    ///
    /// # Errors
    ///
    /// [`Error::Request`] if a part of the selection stands for nothing.
    pub fn select(&self, mut formula: Formula, selection: &Selection) -> Result<Formula> {
        let formulae = slice::from_ref(&formula);
        let look_up = |list: &Option<List>| {
            list.as_ref().map(|list| list.look_up(formulae, self)).transpose()
        };
        let (mut kept, forgotten) = (look_up(&selection.keep)?, look_up(&selection.forget)?);
        if selection.named {
            require_names(&formula)?;
            kept.get_or_insert_default().vars.extend(formula.named());
        }
        let [kept, forgotten] = [kept, forgotten].map(|found| Some(found?.with_links(formulae)));
        let mut marked = match kept {
            Some(Found { vars, idle }) => {
                Marked::new(formula.names.bound(), vars, Idle::Only(idle))
            }
            None if forgotten.is_some() || selection.all => formula.all_marked(),
            None => return Ok(formula),
        };
        if let Some(Found { vars, idle }) = forgotten {
            vars.iter().for_each(|&var| marked.kept[var] = false);
            (marked.order, marked.idle) = (vars, marked.idle.without(&idle));
        }
        for (condition, mentions) in formula.conditions() {
            marked.kept[condition] =
                mentions.iter().all(|var| var.is_some_and(|var| marked.kept[var]));
        }
        formula.marked = Some(marked);
        Ok(formula)
    }
}

/// Fails unless [`Selection::named`] has something to select in `formula`.
pub(crate) fn require_names(formula: &Formula) -> Result<()> {
    match !formula.source.has_names() && formula.source.names.len() > 0 {
        true => Err(Error::Request(format!(
            "{} names no variable, so Selection::named would select none; \
             a name is a comment `c 1 NAME`",
            formula.origin
        ))),
        false => Ok(()),
    }
}
