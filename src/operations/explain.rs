//! A clause that an answer rests on, and the reasons for it in terms of an input.

use std::fmt;
use std::io::Write;

use super::Side;
use crate::error::Result;
use crate::format::{Format, Heading, Writer, gloss};
use crate::formula::{Clause, Formula, Lit};
use crate::job::{Job, Writing};
use crate::sat::Explainer;

/// A statement of an input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Step {
    /// Its text.
    pub rule: String,
    /// Its place, as `file:line`.
    pub at: String,
    /// The same in the labels of an ontology's terms.
    pub gloss: Option<String>,
}

impl Step {
    /// The clause of `formula` at `index`.
    pub(super) fn of(formula: &Formula, index: usize) -> Self {
        let clause = formula.clause(index);
        Self {
            rule: clause.to_string(),
            at: formula.place(index),
            gloss: gloss(&clause, &[formula]),
        }
    }
}

impl fmt::Display for Step {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}    ({})", self.rule, self.at)?;
        self.gloss.iter().try_for_each(|gloss| write!(out, "  # {gloss}"))
    }
}

/// A clause that a formula entails.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Consequence {
    /// The clause.
    pub clause: Clause,
    /// The same in the labels of an ontology's terms.
    pub gloss: Option<String>,
    /// Its derivation, under [`Options::explain`](crate::Options::explain).
    pub steps: Option<Vec<Step>>,
}

/// The clause behind a no: one input entails it and the other does not.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Witness {
    /// The clause.
    pub clause: Clause,
    /// The input that entails it.
    pub entailed_by: Side,
    /// What messages call that input, with the line if the clause was asked there.
    pub at: String,
    /// Under [`Options::explain`](crate::Options::explain), its derivation. For a clause that was
    /// asked, the rules that do apply to its body.
    pub steps: Option<Vec<Step>>,
    /// The clause alone, with the source of that input.
    formula: Box<Formula>,
}

impl Witness {
    /// `clause` is over the variables of `formula`, which is the input on that `side`.
    pub(super) fn new(
        formula: &Formula,
        side: Side,
        clause: &[Lit],
        steps: Option<Vec<Step>>,
    ) -> Self {
        let formula = Box::new(formula.restated([clause].into_iter().collect()));
        let (clause, at) = (formula.clause(0), formula.origin.clone());
        Self { clause, entailed_by: side, at, steps, formula }
    }

    /// Writes it as a formula, in the format of its input unless `writing` has another.
    ///
    /// # Errors
    ///
    /// As [`Job::write`].
    pub fn write(&self, writing: &Writing, out: impl Write) -> Result<()> {
        let alphabet = self.formula.occurring();
        let heading = writing.heading(&self.formula, &alphabet, self.formula.is_horn());
        // One clause is not worth a tree of its own.
        let is_model = heading.format == Format::Uvl && writing.format.is_none();
        let format = if is_model { Format::Horn } else { heading.format };
        let mut writer = Writer::new(out, &Heading { format, ..heading })?;
        writer.clause(&self.formula.cnf[0]).and_then(|()| writer.finish())
    }
}

/// Gives the steps for clauses over the variables of one formula, if the job wants them.
pub(super) struct Reasons<'f> {
    formula: &'f Formula,
    explainer: Option<Explainer<'f>>,
}

impl<'f> Reasons<'f> {
    pub fn new(formula: &'f Formula, job: &Job) -> Self {
        let explainer = job.options.explain.then(|| Explainer::new(formula)).flatten();
        if job.options.explain && explainer.is_none() {
            job.note(format!(
                "no rule-by-rule derivation to give: {} is not Horn, so the answer comes from a \
                 SAT solver",
                formula.origin
            ));
        }
        Self { formula, explainer }
    }

    pub fn are_given(&self) -> bool {
        self.explainer.is_some()
    }

    pub fn of(&self, clause: &[Lit]) -> Option<Vec<Step>> {
        let clauses = self.explainer.as_ref()?.explain(clause);
        Some(clauses.into_iter().map(|index| Step::of(self.formula, index)).collect())
    }
}
