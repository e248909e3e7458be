//! The `compact` format of the paper and of database textbooks: `abc->de`, `AB -> C`.

use unicode_normalization::char::is_combining_mark;

use super::text::{Line, found};
use super::tokens::{ARROWS, EQUALS, STUCK_HASH, prefix_among};
use super::write::{Printer, Spelling, Writing};
use super::{Document, Entry, Format, Heading, Text};
use crate::error::{self, SyntaxError};
use crate::formula::{Builder, Lit, Var, cnf};

pub(super) const ENTRY: Entry = Entry {
    name: "compact",
    extensions: &[],
    recognizes: |_| false,
    reader: Some(|text, _| Ok(parse(text)?)),
    writer: Some(Writing {
        can_hold: is_variable,
        is_only_horn: true,
        declares_variables: false,
        start,
    }),
};

pub(super) fn parse(text: &Text) -> Result<Document, SyntaxError> {
    let mut builder = Builder::default();
    // Textbooks put the whole set in braces.
    let mut open_brace = None;
    let mut is_first = true;
    for line in text.statements() {
        let (rules, comment) = line.text.split_at(line.text.find('#').unwrap_or(line.text.len()));
        let after_arrow = ARROWS.iter().any(|arrow| rules.trim_end().ends_with(arrow));
        let is_stuck = |rest: &str| {
            rules.ends_with(char::is_alphanumeric)
                || after_arrow && rest.starts_with(char::is_alphanumeric)
        };
        if comment.strip_prefix('#').is_some_and(is_stuck) {
            return Err(line.error(comment, STUCK_HASH));
        }
        let mut content = rules.trim();
        if let Some(inside) = content.strip_prefix('{').filter(|_| is_first) {
            (open_brace, content) = (Some(content), inside);
        }
        if let Some(inside) = content.strip_suffix('}').filter(|_| open_brace.is_some()) {
            (open_brace, content) = (None, inside);
        }
        is_first = false;
        for list in content.split([',', ';']) {
            read_words(line, list, &mut builder)?;
        }
    }
    match open_brace {
        Some(brace) => Err(text.error(brace, "expected a `}` for this `{`")),
        None => Ok(Document::new(builder.finish(&text.origin), Format::Compact)),
    }
}

/// Reads clauses that white space separates.
fn read_words(line: Line, list: &str, builder: &mut Builder) -> Result<(), SyntaxError> {
    let is_lone_arrow = |word: &&str| ARROWS.contains(word) || EQUALS.contains(word);
    let mut words = list.split_whitespace().peekable();
    let mut is_first = true;
    while let Some(word) = words.next() {
        let (left, arrow, right) = if is_lone_arrow(&word) && is_first {
            (&word[..0], word, words.next().unwrap_or(&word[word.len()..]))
        } else if let Some(arrow) = words.next_if(is_lone_arrow) {
            (word, arrow, words.next().unwrap_or(&arrow[arrow.len()..]))
        } else {
            split_clause(word).map_err(|message| line.error(word, message))?
        };
        add_clause(left, arrow, right, line.number, builder)
            .map_err(|(part, message)| line.error(part, message))?;
        is_first = false;
    }
    Ok(())
}

/// Adds the clauses of one word such as `ab->cd`.
pub(super) fn add_word(word: &str, line: usize, builder: &mut Builder) -> Result<(), String> {
    let (left, arrow, right) = split_clause(word)?;
    add_clause(left.trim(), arrow, right.trim(), line, builder).map_err(|(_, message)| message)
}

/// The parts of a word before its arrow, the arrow, and after it.
fn split_clause(word: &str) -> Result<(&str, &str, &str), String> {
    let split = word.char_indices().find_map(|(at, _)| {
        let (left, rest) = word.split_at(at);
        let (arrow, right) =
            rest.split_at(prefix_among(rest, &ARROWS).or_else(|| prefix_among(rest, &EQUALS))?);
        Some((left, arrow, right))
    });
    split.ok_or_else(|| {
        format!("expected a clause such as `ab->c`, found {} without an arrow", found(word))
    })
}

/// An error comes with the part that is at fault.
fn add_clause<'a>(
    left: &'a str,
    arrow: &'a str,
    right: &'a str,
    line: usize,
    builder: &mut Builder,
) -> Result<(), (&'a str, String)> {
    let (body, heads) = (variables(left, builder)?, variables(right, builder)?);
    let added = match (EQUALS.contains(&arrow), heads.is_empty()) {
        (true, no_heads) if no_heads || body.is_empty() => {
            Err("expected variables on both sides of `=`".to_owned())
        }
        (true, _) => {
            builder.rules(&body, &heads, line).and_then(|()| builder.rules(&heads, &body, line))
        }
        (false, true) => builder.rules(&body, &[Var::FALSE], line),
        (false, false) => builder.rules(&body, &heads, line),
    };
    added.map_err(|message| (arrow, message))
}

fn variables<'a>(word: &'a str, builder: &mut Builder) -> Result<Vec<Var>, (&'a str, String)> {
    let variable = |name: &'a str| match is_variable(name) {
        true => builder.var(name).map_err(|message| (name, message)),
        false => {
            Err((name, format!("expected a variable (one letter or digit), found {}", found(name))))
        }
    };
    characters(word).map(variable).collect()
}

/// Each character of `word` as a name.
pub(crate) fn characters(word: &str) -> impl Iterator<Item = &str> {
    word.split_inclusive(|_| true)
}

/// Whether the format can hold a variable called `name`.
pub(crate) fn is_variable(name: &str) -> bool {
    let mut chars = name.chars();
    chars.next().is_some_and(|c| (c.is_alphanumeric() || c == '_') && !joins_its_neighbour(c))
        && chars.next().is_none()
}

/// Marks, and the vowels and finals of Hangul, merge with the character before them under NFC.
fn joins_its_neighbour(c: char) -> bool {
    is_combining_mark(c) || ('\u{1160}'..='\u{11ff}').contains(&c)
}

struct Words(Spelling);

fn start(heading: &Heading, text: &mut Vec<u8>) -> error::Result<Box<dyn Printer>> {
    text.extend(heading.commented("#").bytes());
    Ok(Box::new(Words(Spelling::new(heading.alphabet, |var| heading.names.name(var).into()))))
}

impl Printer for Words {
    fn clause(&mut self, clause: &[Lit], text: &mut Vec<u8>) -> error::Result<()> {
        self.0.list(cnf::body(clause), b"", text);
        text.extend_from_slice(b"->");
        self.0.list(cnf::heads(clause), b"", text);
        text.push(b'\n');
        Ok(())
    }
}
