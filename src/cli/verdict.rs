//! The answer of `equiv` or `entails`, as text or as JSON.

use hornfork::{Clause, Result, Step, Witness};
use serde_json::{Value, json};

use super::Answer;
use super::run::Run;

/// A no, and what to say about it.
pub(super) struct Denial<'a> {
    pub witness: &'a Witness,
    /// A comment on where it is entailed and where not, and the same for JSON.
    pub remark: String,
    pub details: [(&'static str, &'a str); 2],
    /// What introduces the steps.
    pub caption: &'static str,
}

fn headline(property: &str, denial: Option<&Denial>, unread: &[Step]) -> String {
    match answer(denial, unread) {
        Answer::Yes => property.to_owned(),
        Answer::No => format!("not {property}"),
        Answer::Unknown => "unknown".to_owned(),
    }
}

/// `unread` are the statements that stand in the way of a yes.
pub(super) fn answer(denial: Option<&Denial>, unread: &[Step]) -> Answer {
    match denial {
        Some(_) => Answer::No,
        None if unread.is_empty() => Answer::Yes,
        None => Answer::Unknown,
    }
}

/// The JSON object of an answer. `property` is "equivalent" or "entailed".
pub(super) fn object(property: &str, denial: Option<&Denial>, unread: &[Step]) -> Value {
    let witness = denial.map(|Denial { witness, details, .. }| {
        clause_json(&witness.clause, details, witness.steps.as_deref())
    });
    let holds = (answer(denial, unread) != Answer::Unknown).then_some(denial.is_none());
    json!({"result": headline(property, denial, unread), property: holds, "witness": witness})
}

/// Prints the verdict, and after a no the witness as a formula.
pub(super) fn print(
    property: &str,
    denial: Option<&Denial>,
    unread: &[Step],
    run: &Run,
) -> Result<()> {
    let mut text = format!("{}\n", headline(property, denial, unread)).into_bytes();
    if let Some(Denial { witness, remark, caption, .. }) = denial {
        let mut writing = run.writing.clone();
        writing.comments.push(remark.clone());
        if let Some(steps) = &witness.steps {
            writing.comments.push((*caption).to_owned());
            writing.comments.extend(steps.iter().map(|step| format!("  {step}")));
        }
        witness.write(&writing, &mut text)?;
    } else {
        text.extend(unread_text(unread).bytes());
    }
    run.output.print(text)
}

/// Statements that were not read, as comments.
pub(super) fn unread_text(unread: &[Step]) -> String {
    unread.iter().map(|statement| format!("# not read: {statement}\n")).collect()
}

/// Steps as comments.
pub(super) fn steps_text(steps: &[Step]) -> String {
    steps.iter().map(|step| format!("#   {step}\n")).collect()
}

pub(super) fn steps_json(steps: &[Step]) -> Value {
    steps.iter().map(|step| json!({"rule": step.rule, "at": step.at})).collect()
}

/// A clause as an object, with further keys and the steps that derive it.
pub(super) fn clause_json(
    clause: &Clause,
    details: &[(&str, &str)],
    steps: Option<&[Step]>,
) -> Value {
    let (body, heads) = (Vec::from_iter(clause.body()), Vec::from_iter(clause.heads()));
    let mut object = json!({"clause": clause.to_string(), "body": body, "heads": heads});
    details.iter().for_each(|&(key, value)| object[key] = value.into());
    if let Some(steps) = steps {
        object["steps"] = steps_json(steps);
    }
    object
}
