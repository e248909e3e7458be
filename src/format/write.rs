//! Writes clauses in any output format, one at a time and without holding them.
//!
//! What they look like is up to the [`Printer`] in the file of each format.

use std::io::Write;
use std::path::Path;

use super::{Format, Outline};
use crate::error::{Error, Result};
use crate::formula::{Clause, Formula, Lit, Names, Role, Rows, Rule, Var, VarSet, cnf};

/// What a [`Writer`] has to know before the first clause.
#[derive(Clone, Copy)]
pub(crate) struct Heading<'a> {
    pub format: Format,
    /// The names of `formula`, or other spellings of them.
    pub names: &'a Names,
    /// The variables that the clauses may hold.
    pub alphabet: &'a VarSet,
    /// The variables to mark as kept, in the formats that can.
    pub kept: Option<&'a VarSet>,
    /// Has the variables of the clauses, with their roles, labels and source. Its own clauses play
    /// no part.
    pub formula: &'a Formula,
    /// The file that the output is meant for.
    pub path: Option<&'a Path>,
    pub comments: &'a [String],
    /// The source's idle DIMACS numbers that are kept, or all of them if none are marked so.
    pub idle: &'a [u32],
    /// Whether DIMACS numbers are to run from 1 without gaps.
    pub renumbers: bool,
    /// Whether the output is to be joined with those of other shards.
    pub is_part: bool,
    /// The tree of a feature model. Without one, all variables are optional under a new root.
    pub outline: Option<&'a Outline>,
}

impl<'a> Heading<'a> {
    pub fn new(format: Format, formula: &'a Formula, alphabet: &'a VarSet) -> Self {
        Self {
            format,
            names: &formula.names,
            alphabet,
            kept: None,
            formula,
            path: None,
            comments: &[],
            idle: &[],
            renumbers: false,
            is_part: false,
            outline: None,
        }
    }

    /// Whether `var` is one that the reader of the source has made up.
    pub fn is_tseitin(&self, var: Var) -> bool {
        self.formula.role(var) == Role::Tseitin
    }

    pub(super) fn label(&self, var: Var) -> Option<&'a str> {
        self.formula.label(self.names.name(var))
    }

    /// The comments, with `mark` before each line.
    pub fn commented(&self, mark: &str) -> String {
        let lines = self.comments.iter().flat_map(|text| text.lines());
        lines.map(|line| format!("{mark} {line}\n")).collect()
    }
}

/// How a format is written.
pub(super) struct Writable {
    /// Whether a variable of this name reads back the same.
    pub can_hold: fn(&str) -> bool,
    pub is_only_horn: bool,
    /// Whether a variable that no clause holds is written all the same.
    pub declares_variables: bool,
    pub start: Start,
}

/// Adds what comes before the first clause to some text, and returns what writes the rest.
type Start = fn(&Heading, &mut Vec<u8>) -> Result<Box<dyn Printer>>;

/// One output in one format.
pub(super) trait Printer {
    /// Adds whole lines to `text`, or keeps the clause for the end.
    fn clause(&mut self, clause: &[Lit], text: &mut Vec<u8>) -> Result<()>;

    /// As [`Self::clause`], for a rule from `body` to each of `heads`. A format that can puts them
    /// on one line.
    fn group(&mut self, body: &[Var], heads: &[Var], text: &mut Vec<u8>) -> Result<()> {
        heads.iter().try_for_each(|&head| self.clause(&Rule { body, head }.to_clause(), text))
    }

    /// Passes all that comes after the last clause to `write`, in whole lines.
    fn finish(self: Box<Self>, _write: &mut dyn FnMut(&[u8]) -> Result<()>) -> Result<()> {
        Ok(())
    }
}

/// Hands clauses to `out` in whole lines.
pub(crate) struct Writer<'a, W: Write> {
    out: W,
    format: Format,
    names: &'a Names,
    printer: Box<dyn Printer>,
    is_only_horn: bool,
    text: Vec<u8>,
}

impl<'a, W: Write> Writer<'a, W> {
    pub fn new(out: W, heading: &Heading<'a>) -> Result<Self> {
        let Heading { format, names, alphabet, .. } = *heading;
        let Some(Writable { can_hold, is_only_horn, start, .. }) = format.entry().writer else {
            return Err(Error::Request(format!("the {format} format is read, not written")));
        };
        if let Some(name) =
            alphabet.members().map(|var| names.name(var)).find(|name| !can_hold(name))
        {
            return Err(Error::Request(format!(
                "the {format} format cannot hold the name {name:?}; choose another with Writing::format"
            )));
        }
        let mut text = Vec::new();
        let printer = start(heading, &mut text)?;
        Ok(Self { out, format, names, printer, is_only_horn, text })
    }

    pub fn clause(&mut self, clause: &[Lit]) -> Result<()> {
        if self.is_only_horn && cnf::heads(clause).nth(1).is_some() {
            let (format, clause) = (self.format, Clause::new(clause, self.names));
            return Err(Error::Request(format!(
                "the {format} format cannot hold `{clause}`, which is not Horn; \
                 choose another with Writing::format"
            )));
        }
        self.printer.clause(clause, &mut self.text)?;
        write(&mut self.out, &self.text).map(|()| self.text.clear())
    }

    /// Writes a rule from `body` to each of `heads`, on one line if the format can.
    pub(super) fn group(&mut self, body: &[Var], heads: &[Var]) -> Result<()> {
        self.printer.group(body, heads, &mut self.text)?;
        write(&mut self.out, &self.text).map(|()| self.text.clear())
    }

    /// Writes what the format puts after the last clause.
    pub fn finish(mut self) -> Result<()> {
        write(&mut self.out, &self.text)?;
        self.printer.finish(&mut |lines| write(&mut self.out, lines))
    }
}

fn write(out: &mut impl Write, lines: &[u8]) -> Result<()> {
    out.write_all(lines).map_err(Error::io("cannot write the output"))
}

/// Each variable of an output as its format writes it.
pub(super) struct Spelling(Rows<u8>);

impl Spelling {
    pub fn new(alphabet: &VarSet, spell: impl Fn(Var) -> String) -> Self {
        let spelt = |(var, &occurs): (Var, &bool)| if occurs { spell(var) } else { String::new() };
        Self(alphabet.iter().map(spelt).collect())
    }

    pub fn of(&self, var: Var) -> &str {
        str::from_utf8(&self.0[var.index()]).expect("it was made from a string")
    }

    #[inline]
    pub fn name(&self, var: Var, text: &mut Vec<u8>) {
        let span = self.0.span(var.index());
        let end = text.len() + span.len();
        // Copying a fixed length and cutting it back takes one instruction, not a call.
        match self.0.items()[span.start..].first_chunk::<16>() {
            Some(padded) if span.len() <= padded.len() => text.extend_from_slice(padded),
            _ => text.extend_from_slice(&self.0.items()[span]),
        }
        text.truncate(end);
    }

    /// Writes a rule as `a, b -> c`.
    #[inline]
    pub fn rule<const N: usize>(
        &self,
        body: impl Iterator<Item = Var>,
        heads: impl Iterator<Item = Var>,
        between_heads: &[u8; N],
        text: &mut Vec<u8>,
    ) {
        let has_body = self.list(body, b", ", text);
        text.extend_from_slice(if has_body { b" -> " } else { b"-> " });
        if !self.list(heads, between_heads, text) {
            text.extend_from_slice(b"false");
        }
    }

    /// Writes `vars` with `separator` between them, and tells whether there was one.
    #[inline]
    pub fn list<const N: usize>(
        &self,
        vars: impl Iterator<Item = Var>,
        separator: &[u8; N],
        text: &mut Vec<u8>,
    ) -> bool {
        let start = text.len();
        for var in vars {
            self.name(var, text);
            text.extend_from_slice(separator);
        }
        let any = text.len() > start;
        if any {
            text.truncate(text.len() - N);
        }
        any
    }
}
