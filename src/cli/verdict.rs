//! The answer of `equiv` or `entails`, as text or as JSON.

use serde_json::{Map, Value, json};

use super::Answer;
use super::run::Run;
use crate::error::Result;
use crate::format::{Document, Format, Heading, Writer, gloss};
use crate::formula::{Clause, Formula, Lit, Names, VarSet, cnf};
use crate::operations::entails::Explainer;

/// The clause behind a no.
pub(super) struct Witness<'a> {
    pub clause: &'a [Lit],
    pub names: &'a Names,
    /// The input whose syntax the clause is written in.
    pub source: &'a Document,
    /// A comment on the clause, and the same for JSON.
    pub remark: String,
    pub details: [(&'static str, String); 2],
    /// What `--why` has to say: a caption and some clauses of a formula.
    pub steps: Option<(String, Vec<Step>)>,
}

/// A clause of an input, with its place.
pub(super) struct Step {
    clause: Clause,
    place: String,
    gloss: String,
}

impl Step {
    pub fn all(formula: &Formula, clauses: Vec<usize>) -> Vec<Self> {
        let step = |index| {
            let clause = formula.clause(index);
            Self { gloss: gloss(&clause, &[formula]), clause, place: formula.place(index) }
        };
        clauses.into_iter().map(step).collect()
    }

    pub fn to_text(&self) -> String {
        format!("  {}    ({}){}", self.clause, self.place, self.gloss)
    }

    pub fn to_json(&self) -> Value {
        json!({"rule": self.clause.to_string(), "at": self.place})
    }
}

/// What gives the derivations if `why` asks for them. A note says if there can be none.
pub(super) fn explainer<'f>(formula: &'f Formula, why: bool, run: &Run) -> Option<Explainer<'f>> {
    let explainer = why.then(|| Explainer::new(formula))?;
    if explainer.is_none() {
        run.note(format!(
            "no rule-by-rule derivation to give: {} is not Horn, so the answer comes from a SAT solver",
            formula.origin
        ));
    }
    explainer
}

/// The JSON object of an answer. `property` is "equivalent" or "entailed".
pub(super) fn object(property: &str, witness: Option<&Witness>) -> Map<String, Value> {
    let mut object = Map::new();
    object.insert("result".to_owned(), headline(property, witness).into());
    object.insert(property.to_owned(), witness.is_none().into());
    object.insert("witness".to_owned(), witness.map(Witness::to_json).into());
    object
}

fn headline(property: &str, witness: Option<&Witness>) -> String {
    format!("{}{property}", if witness.is_some() { "not " } else { "" })
}

pub(super) fn answer(witness: Option<&Witness>) -> Answer {
    if witness.is_some() { Answer::No } else { Answer::Yes }
}

/// Prints the verdict, and after a no the witness as a formula.
pub(super) fn print(property: &str, witness: Option<&Witness>, run: &Run) -> Result<()> {
    let mut text = format!("{}\n", headline(property, witness)).into_bytes();
    if let Some(witness) = witness {
        let (caption, steps) = witness
            .steps
            .as_ref()
            .map_or((None, &[][..]), |(caption, steps)| (Some(caption.clone()), steps));
        let comments: Vec<String> = [witness.remark.clone()]
            .into_iter()
            .chain(caption)
            .chain(steps.iter().map(Step::to_text))
            .collect();
        let alphabet =
            VarSet::of(witness.names.bound(), witness.clause.iter().map(|lit| lit.var()));
        let heading = run.heading(
            witness.source,
            witness.names,
            &alphabet,
            cnf::heads(witness.clause).count() <= 1,
        );
        // One clause is not worth a tree of its own.
        let is_model = heading.format == Format::Uvl && run.args.to.is_none();
        let format = if is_model { Format::Horn } else { heading.format };
        let mut writer =
            Writer::new(&mut text, &Heading { format, comments: &comments, ..heading })?;
        writer.clause(witness.clause).and_then(|()| writer.finish())?;
    }
    run.output.print(text)
}

impl Witness<'_> {
    fn to_json(&self) -> Value {
        let steps = self.steps.as_ref().map(|(_, steps)| &steps[..]);
        clause_json(&Clause::new(self.clause, self.names), &self.details, steps)
    }
}

/// A clause as an object, with further keys and the steps that derive it.
pub(super) fn clause_json(
    clause: &Clause,
    details: &[(&str, String)],
    steps: Option<&[Step]>,
) -> Value {
    let (body, heads) = (Vec::from_iter(clause.body()), Vec::from_iter(clause.heads()));
    let mut object = json!({"clause": clause.to_string(), "body": body, "heads": heads});
    details.iter().for_each(|(key, value)| object[key] = value.as_str().into());
    if let Some(steps) = steps {
        object["steps"] = steps.iter().map(Step::to_json).collect();
    }
    object
}
