//! Statements that no clause expresses. They are compared as text, and while they differ there is
//! no yes.

use foldhash::HashSet;

use super::explain::Step;
use crate::error::{Error, Result};
use crate::formula::{Formula, Unread};
use crate::job::Job;
use crate::warning::counted;

impl Formula {
    /// The statements of its file that no clause expresses, each in a normal spelling.
    ///
    /// ```
    /// use hornfork::{Format, Formula};
    ///
    /// let ontology = Formula::parse("[Typedef]\nid: near\nis_symmetric: true", Format::Obo)?;
    /// assert_eq!(ontology.unread()[0].to_string(), "near is_symmetric: true    (text:3)");
    /// # Ok::<(), hornfork::Error>(())
    /// ```
    pub fn unread(&self) -> Vec<Step> {
        self.unread_statements().iter().map(|statement| self.step(statement)).collect()
    }

    fn unread_statements(&self) -> &[Unread] {
        if self.is_whole { &self.source.unread } else { &[] }
    }

    fn step(&self, Unread { line, text }: &Unread) -> Step {
        Step { rule: text.clone(), at: format!("{}:{line}", self.origin), gloss: None }
    }

    fn is_ontology(&self) -> bool {
        self.is_whole && self.source.ontology.is_some()
    }
}

impl Job {
    /// The unread statements of `formula` that `other` lacks. An ontology beside plain rules is
    /// taken for its rules.
    pub(super) fn unread_beyond(&self, formula: &Formula, other: &Formula) -> Vec<Step> {
        let is_taken_for_rules = formula.is_ontology() && !other.is_ontology() && !other.is_blank();
        if self.options.ignore_unread
            || is_taken_for_rules
            || formula.unread_statements().is_empty()
        {
            return Vec::new();
        }
        let mut known = HashSet::from_iter(other.unread_statements().iter().map(|one| &one.text));
        let beyond = formula.unread_statements().iter().filter(|one| known.insert(&one.text));
        beyond.map(|statement| formula.step(statement)).collect()
    }

    /// Says that the clauses alone give a yes, or else a no, while `unread` statements differ.
    pub(super) fn tell_of_unread(&self, unread: &[Step], is_yes: bool) -> Result<()> {
        let Some(first) = unread.first() else { return Ok(()) };
        if is_yes {
            self.note(why_unknown(unread));
            return Ok(());
        }
        self.warn(format!(
            "{}: the answer is about the clauses, and the inputs also differ in {} that no clause \
             expresses, such as `{}`; Options::ignore_unread compares the clauses alone",
            first.at,
            counted(unread.len(), "statement"),
            first.rule
        ))
    }
}

fn why_unknown(unread: &[Step]) -> String {
    format!(
        "the inputs differ in {} that no clause expresses; Options::ignore_unread compares the \
         clauses alone",
        counted(unread.len(), "statement")
    )
}

/// The error of a function whose answer is either yes or no.
pub(super) fn unknown(unread: &[Step]) -> Error {
    Error::Limit(why_unknown(unread))
}
