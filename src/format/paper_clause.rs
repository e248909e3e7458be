//! A clause as the paper's programs read it: `ab->c`, `ab>c` or `ab=c`, in which any character that
//! is no part of the arrow is a variable.

use super::compact::characters;
use super::rules::find_connective;
use super::text::found;
use super::{Context, Document, Format, Text};
use crate::error::Result;
use crate::formula::{Builder, Var};

/// Reads the arguments of a program. What is more than plain clauses is read as `compact`.
pub(crate) fn parse(text: &Text) -> Result<Document> {
    let is_plain = |word: &str| {
        split(word).is_some_and(|(left, _, right)| left.len() + right.len() > 0)
            && !word.contains([',', ';', '{', '}'])
    };
    if !text.content.split_whitespace().all(is_plain) {
        return Context::new(Some(Format::Compact), Vec::new(), None).read(text);
    }
    let mut builder = Builder::default();
    for line in text.lines() {
        for word in line.text.split_whitespace() {
            add(word, line.number, &mut builder).map_err(|message| line.error(word, message))?;
        }
    }
    Ok(Document::new(builder.finish(&text.origin), Format::Compact))
}

/// The two sides of a clause, and between them whether it is an equivalence.
fn split(word: &str) -> Option<(&str, bool, &str)> {
    find_connective(word).or_else(|| word.split_once('>').map(|(left, right)| (left, false, right)))
}

/// Adds the clauses of one word.
pub(super) fn add(
    word: &str,
    line: usize,
    builder: &mut Builder,
) -> std::result::Result<(), String> {
    let (left, is_equivalence, right) = split(word).ok_or_else(|| {
        format!("expected a clause such as `ab->c`, found {} without an arrow", found(word))
    })?;
    let mut variables = |side: &str| -> std::result::Result<Vec<Var>, String> {
        let variable = |name: &str| match ["-", ">", "="].contains(&name) || name.trim().is_empty()
        {
            true => Err(format!("expected a variable, found {}", found(name))),
            false => builder.var(name),
        };
        characters(side.trim()).map(variable).collect()
    };
    let (body, heads) = (variables(left)?, variables(right)?);
    match (is_equivalence, body.is_empty(), heads.is_empty()) {
        (true, false, false) => {
            builder.rules(&body, &heads, line).and_then(|()| builder.rules(&heads, &body, line))
        }
        (true, ..) => Err("expected variables on both sides of `=`".to_owned()),
        (false, _, true) => builder.rules(&body, &[Var::FALSE], line),
        (false, _, false) => builder.rules(&body, &heads, line),
    }
}
