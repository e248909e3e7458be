//! The `json` format: conexp-clj's `{"implications": [{"premise": [..], "conclusion": [..]}]}`.
//!
//! That layout has no negative clauses, so the JSON value `false` in a conclusion stands for one.
//! An empty conclusion concludes nothing.

use std::fmt;

use serde::Deserialize;
use serde::de::{self, Deserializer, Visitor};
use serde_json::value::RawValue;

use super::quoting::quoted_length;
use super::write::{Printer, Spelling, Writable};
use super::{Document, Entry, Format, Heading, Text, canonical};
use crate::error::{self, SyntaxError};
use crate::formula::{Builder, Lit, Var, cnf};

pub(super) const ENTRY: Entry = Entry {
    name: "json",
    extensions: &["json"],
    is_native: false,
    recognizes: |text| is_json(text.content.trim_start()) && !has_columns(text),
    reader: Some(|text, _| Ok(parse(text)?)),
    writer: Some(Writable {
        can_hold: |_| true,
        is_only_horn: true,
        declares_variables: false,
        start,
    }),
};

/// Rules may begin with a bracket too, but never with a key, or with `[` and another.
fn is_json(start: &str) -> bool {
    let Some(inside) = start.strip_prefix(['{', '[']).map(str::trim_start) else {
        return false;
    };
    let is_key = inside.starts_with('"')
        && quoted_length(inside).is_ok_and(|length| inside[length..].trim_start().starts_with(':'));
    is_key
        || start.starts_with('[') && inside.starts_with(['{', '['])
        || matches!(inside.trim_end(), "]" | "}")
}

/// Whether a text is the JSON lines of Metanome.
pub(super) fn has_columns(text: &Text) -> bool {
    let first = text.content.trim_start().lines().next().unwrap_or("");
    is_json(first) && first.contains("\"columnIdentifier") && !first.contains("\"premise\"")
}

#[derive(Deserialize)]
#[serde(expecting = "an object with the key \"implications\"")]
struct Layout<'a> {
    #[serde(borrow)]
    implications: Vec<&'a RawValue>,
}

/// All that conexp-clj knows about a context.
#[derive(Deserialize)]
struct Analysis<'a> {
    #[serde(borrow)]
    implication_sets: Vec<Layout<'a>>,
    context: Option<Context>,
}

#[derive(Default, Deserialize)]
struct Context {
    #[serde(default)]
    attributes: Vec<Attribute>,
}

#[derive(Deserialize)]
#[serde(expecting = "an object with the keys \"premise\" and \"conclusion\"")]
struct Implication {
    premise: Vec<Attribute>,
    conclusion: Vec<Attribute>,
    confidence: Option<f64>,
}

/// A name, or `None` for `false`.
struct Attribute(Option<String>);

impl<'de> Deserialize<'de> for Attribute {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Attribute(None))
    }
}

impl Visitor<'_> for Attribute {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("a name (a string or a whole number) or false")
    }

    fn visit_str<E>(self, name: &str) -> Result<Self, E> {
        Ok(Self(Some(canonical(name).into_owned())))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Self, E> {
        Ok(Self(Some(number.to_string())))
    }

    fn visit_i64<E>(self, number: i64) -> Result<Self, E> {
        Ok(Self(Some(number.to_string())))
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<Self, E> {
        if value {
            Err(E::invalid_value(de::Unexpected::Bool(true), &self))
        } else {
            Ok(Self(None))
        }
    }
}

pub(super) fn parse(text: &Text) -> Result<Document, SyntaxError> {
    let content = text.content.as_str();
    let mut builder = Builder::default();
    let implications: Vec<&RawValue> = match content.trim_start().starts_with('[') {
        true => decode(text, content)?,
        false => match decode::<Layout>(text, content) {
            Err(_) if content.contains("\"implication_sets\"") => {
                let Analysis { implication_sets, context } = decode(text, content)?;
                for name in context.unwrap_or_default().attributes.iter().flat_map(|name| &name.0) {
                    builder.var(name).map_err(|message| text.error(content, message))?;
                }
                implication_sets.into_iter().flat_map(|set| set.implications).collect()
            }
            layout => layout?.implications,
        },
    };
    let mut lines = text.lines().peekable();
    for source in implications.into_iter().map(RawValue::get) {
        while lines
            .next_if(|line| line.text.as_bytes().as_ptr_range().end < source.as_ptr())
            .is_some()
        {}
        let line = lines.peek().map_or(text.first_line, |line| line.number);
        add(&decode(text, source)?, line, &mut builder)
            .map_err(|message| text.error(source, message))?;
    }
    Ok(Document::new(builder.finish(&text.origin), Format::Json))
}

fn add(implication: &Implication, line: usize, builder: &mut Builder) -> Result<(), String> {
    if let Some(confidence) = implication.confidence.filter(|&confidence| confidence < 1.0) {
        return Err(format!(
            "this is an association rule with a confidence of {confidence}, and such rules do not \
             chain as implications do; keep only those with a confidence of 1"
        ));
    }
    let mut vars = |attributes: &[Attribute]| -> Result<Vec<Var>, String> {
        attributes
            .iter()
            .map(|attribute| attribute.0.as_ref().map_or(Ok(Var::FALSE), |name| builder.var(name)))
            .collect()
    };
    let (body, heads) = (vars(&implication.premise)?, vars(&implication.conclusion)?);
    if body.contains(&Var::FALSE) {
        return Err("expected names in the premise, found false".to_owned());
    }
    builder.rules(&body, &heads, line)
}

/// Decodes `part`, a slice of `text`.
pub(super) fn decode<'a, T: Deserialize<'a>>(text: &Text, part: &'a str) -> Result<T, SyntaxError> {
    serde_json::from_str(part).map_err(|error| {
        let line = part.split('\n').nth(error.line().saturating_sub(1)).unwrap_or(part);
        let column = (0..error.column()).rev().find(|&at| line.is_char_boundary(at)).unwrap_or(0);
        let message = error.to_string();
        let cause: String = message
            .rsplit_once(" at line ")
            .map_or(&*message, |(cause, _)| cause)
            .chars()
            .take(200)
            .collect();
        text.error(&line[column..], format!("not the JSON expected: {cause}"))
    })
}

/// A string as JSON writes it.
fn spell(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

struct Implications {
    spelling: Spelling,
    is_first: bool,
}

fn start(heading: &Heading, text: &mut Vec<u8>) -> error::Result<Box<dyn Printer>> {
    text.push(b'{');
    if !heading.comments.is_empty() {
        text.extend(
            format!("\"additional information\": {}, ", spell(&heading.comments.join("\n")))
                .bytes(),
        );
    }
    text.extend_from_slice(b"\"implications\": [\n");
    let spelling = Spelling::new(heading.alphabet, |var| spell(heading.names.name(var)));
    Ok(Box::new(Implications { spelling, is_first: true }))
}

impl Implications {
    fn rule(
        &mut self,
        body: impl Iterator<Item = Var>,
        heads: impl Iterator<Item = Var>,
        text: &mut Vec<u8>,
    ) {
        text.push(if std::mem::take(&mut self.is_first) { b' ' } else { b',' });
        text.extend_from_slice(b" {\"premise\": [");
        self.spelling.list(body, b", ", text);
        text.extend_from_slice(b"], \"conclusion\": [");
        let has_head = self.spelling.list(heads, b", ", text);
        text.extend_from_slice(if has_head { b"]}\n" } else { b"false]}\n" });
    }
}

impl Printer for Implications {
    fn clause(&mut self, clause: &[Lit], text: &mut Vec<u8>) -> error::Result<()> {
        self.rule(cnf::body(clause), cnf::heads(clause), text);
        Ok(())
    }

    fn group(&mut self, body: &[Var], heads: &[Var], text: &mut Vec<u8>) -> error::Result<()> {
        self.rule(body.iter().copied(), heads.iter().copied(), text);
        Ok(())
    }

    fn finish(
        self: Box<Self>,
        write: &mut dyn FnMut(&[u8]) -> error::Result<()>,
    ) -> error::Result<()> {
        write(b"]}\n")
    }
}
