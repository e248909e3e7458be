//! The `prolog` format: ground rules `h :- a, b.` of Prolog, Datalog and answer set programs.
//!
//! Each rule is read as a classical implication. What has no such reading, such as negation as
//! failure, is refused and never translated.

mod dialect;
mod literals;
mod names;
mod read;
mod terms;
mod write;

use super::rules::{Lexicon, Sheet, find_connective};
use super::write::Writable;
use super::{Document, Entry, Text, quoting};

pub(super) const ENTRY: Entry = Entry {
    name: "prolog",
    extensions: &["pl", "lp", "dl"],
    is_native: true,
    recognizes: is_program,
    reader: Some(|text, _| read::read(text)),
    writer: Some(Writable {
        can_hold: quoting::fits_a_line,
        is_only_horn: false,
        declares_variables: false,
        start: write::start,
    }),
};

/// Whether the mark or the extension of a text gives its dialect, and it reads so. Its atoms may
/// then look like anything else.
pub(super) fn read_if_declared(text: &Text) -> Option<Document> {
    dialect::Dialect::of(text).and_then(|_| read::read(text).ok())
}

/// Whether a text has `:-` before any arrow, or only facts. `a:-b -> c` is a rule about `a:-b`.
fn is_program(text: &Text) -> bool {
    let Some(first) = text.statements().next().map(|line| line.content()) else { return false };
    let code = |line| str::trim_end(str::split(line, '%').next().unwrap_or(line));
    let has_neck = |code: &str| {
        code.match_indices(":-").any(|(at, _)| !code[at + 2..].starts_with(['>', '-']))
    };
    let verdict = |code| match find_connective(code) {
        Some((before, is_equals, _)) => {
            Some(has_neck(before) && (is_equals || !code.contains("->")))
        }
        None => has_neck(code).then_some(true),
    };
    // A line that begins with `c ` is a comment of DIMACS, and one with a capital is a title.
    let begins_an_atom = |c: char| c.is_lowercase() || c.is_ascii_digit() || "'{-_".contains(c);
    let is_fact = || {
        code(first).ends_with('.') && first.starts_with(begins_an_atom) && !first.starts_with("c ")
    };
    let looks_so = first.starts_with('%')
        || first.starts_with("/*")
        || text.statements().map(|line| code(line.text)).find_map(verdict).unwrap_or_else(is_fact);
    let holds_rules =
        || find_connective(&text.content).is_some() && Sheet::read(text, Lexicon::Words).is_ok();
    looks_so && !holds_rules()
}
