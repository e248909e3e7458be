//! Warnings: an input may not mean what was read, or an output has lost something.

use std::fmt;

/// A doubt about an input or an output. It names the place, the reading taken and a remedy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Warning {
    pub kind: &'static str,
    text: String,
    /// How many further cases of this kind there are.
    more: usize,
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self.more {
            0 => out.write_str(&self.text),
            more => write!(out, "{} ({more} more like it)", self.text),
        }
    }
}

/// The first warning of each kind, with a count of the others.
#[derive(Clone, Debug, Default)]
pub(crate) struct Warnings(pub Vec<Warning>);

impl Warnings {
    /// Adds a case. Only the first of its `kind` is put into words.
    pub fn add(&mut self, kind: &'static str, text: impl FnOnce() -> String) {
        match self.0.iter_mut().find(|warning| warning.kind == kind) {
            Some(first) => first.more += 1,
            None => self.0.push(Warning { kind, text: text(), more: 0 }),
        }
    }
}

/// For a message: `count` with `noun` in the right number.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
