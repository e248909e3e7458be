//! The `dimacs` format, as solvers, model counters and feature-model tools write it.

mod names;
mod read;
mod write;

use super::write::Writable;
use super::{Entry, Text, quoting};

pub(super) const ENTRY: Entry = Entry {
    name: "dimacs",
    extensions: &["cnf", "dimacs"],
    is_native: false,
    recognizes: is_dimacs,
    reader: Some(|text, _| Ok(read::parse(text)?)),
    writer: Some(Writable {
        can_hold: quoting::fits_a_line,
        is_only_horn: false,
        declares_variables: true,
        start: write::start,
    }),
};

fn is_dimacs(text: &Text) -> bool {
    let first = text
        .statements()
        .map(|line| line.content())
        .find(|line| !line.starts_with('c'))
        .unwrap_or("");
    let mut words = first.split_whitespace();
    let is_header = words.next() == Some("p")
        && words.next().is_some_and(|word| word.ends_with("cnf"))
        && !first.contains('>');
    is_header
        || first.ends_with(" 0")
            && first.split_whitespace().all(|word| word.parse::<i128>().is_ok())
}
