//! Writes DIMACS. The header counts the clauses, so they wait for it in a spool.
//!
//! A counter of models counts over the `c p show` line, or else over all numbers up to the
//! header's. Either way, it is to count over just the variables that the formula is about.

use std::borrow::Cow;
use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};

use tempfile::SpooledTempFile;

use super::names;
use crate::error::{Error, Result};
use crate::format::Heading;
use crate::format::write::{Printer, Spelling};
use crate::formula::{Lit, MAX_NUMBER, Role, VarMap, as_number};
use crate::tuning::reading::{PIECE_BYTES, SPOOL_BYTES};

struct Spool {
    spelling: Spelling,
    comments: String,
    variables: u32,
    /// The `c p show` line. Some counters refuse it before the header.
    shown: String,
    clauses: BufWriter<SpooledTempFile>,
    /// A variable to state a contradiction with, since many tools fail on the empty clause.
    any: Option<u32>,
    count: u64,
    line: Vec<u8>,
}

pub(super) fn start(heading: &Heading, _: &mut Vec<u8>) -> Result<Box<dyn Printer>> {
    let layout = Layout::new(heading)?;
    // An indented line may begin with a number, and would then name a variable.
    let comment = |line: &str| {
        line.strip_prefix(' ').map_or(format!("c {line}\n"), |rest| format!("c |{rest}\n"))
    };
    let comments: String =
        heading.comments.iter().flat_map(|text| text.lines()).map(comment).collect();
    Ok(Box::new(Spool {
        spelling: Spelling::new(heading.alphabet, |var| layout.numbers[var].to_string()),
        comments: comments + &layout.namings(heading),
        variables: layout.highest,
        shown: layout.show_line(heading),
        clauses: BufWriter::new(SpooledTempFile::new(SPOOL_BYTES)),
        any: heading.alphabet.members().map(|var| layout.numbers[var]).min(),
        count: 0,
        line: Vec::new(),
    }))
}

impl Printer for Spool {
    fn clause(&mut self, clause: &[Lit], _: &mut Vec<u8>) -> Result<()> {
        self.line.clear();
        if let Some(number) = self.any.filter(|_| clause.is_empty()) {
            self.line.extend(format!("{number} 0\n-{number} ").bytes());
            self.count += 1;
        }
        for lit in clause {
            self.line.extend((!lit.is_positive()).then_some(b'-'));
            self.spelling.name(lit.var(), &mut self.line);
            self.line.push(b' ');
        }
        self.line.extend_from_slice(b"0\n");
        self.count += 1;
        self.clauses.write_all(&self.line).map_err(spool_failed)
    }

    fn finish(self: Box<Self>, write: &mut dyn FnMut(&[u8]) -> Result<()>) -> Result<()> {
        let mut piece =
            format!("{}p cnf {} {}\n{}", self.comments, self.variables, self.count, self.shown)
                .into_bytes();
        let mut clauses =
            self.clauses.into_inner().map_err(|error| spool_failed(error.into_error()))?;
        clauses.rewind().map_err(spool_failed)?;
        let mut clauses = BufReader::new(clauses);
        while clauses.read_until(b'\n', &mut piece).map_err(spool_failed)? > 0 {
            if piece.len() >= PIECE_BYTES {
                write(&piece)?;
                piece.clear();
            }
        }
        write(&piece)
    }
}

fn spool_failed(error: io::Error) -> Error {
    Error::io("cannot keep the clauses in a temporary file")(error)
}

/// The numbers of an output.
struct Layout {
    numbers: VarMap<u32>,
    /// The idle variables that count: each with its number, and its number in the source.
    idle: Vec<(u32, u32)>,
    highest: u32,
    /// Whether some number up to the highest is no variable of the source or of the output.
    has_gaps: bool,
}

impl Layout {
    /// The numbers of the source, or the names where all are numbers. Other variables are numbered
    /// after them.
    fn new(heading: &Heading) -> Result<Self> {
        let (Heading { names, alphabet, .. }, source) = (*heading, &heading.formula.source);
        let inherited = source.numbering.as_ref().map(|numbering| (&source.names, numbering));
        let all_are_numbers = alphabet.members().all(|var| as_number(names.name(var)).is_some());
        // A new variable takes no number of the source, even one that has been forgotten.
        let declared = inherited.map_or(0, |(_, numbering)| numbering.declared);
        let (mut numbers, mut last_new, mut old) = (VarMap::new(names.bound(), 0), declared, 0);
        let tseitin =
            |wanted| alphabet.members().filter(move |&var| heading.is_tseitin(var) == wanted);
        for var in tseitin(false).chain(tseitin(true)) {
            let own = match inherited {
                Some((source, numbering)) => {
                    source.find(names.name(var)).map(|same| numbering.numbers[same])
                }
                None => as_number(names.name(var)).filter(|_| all_are_numbers),
            };
            old += usize::from(own.is_some());
            last_new += u32::from(own.is_none());
            numbers[var] = own.unwrap_or(last_new);
        }
        let is_whole = inherited.is_some_and(|(source, _)| old == source.len());
        let all = alphabet.members().map(|var| numbers[var]).chain(heading.idle.iter().copied());
        let highest = all.fold(if is_whole { declared } else { 0 }, u32::max);
        let has_gaps = inherited.is_none() && highest as usize > alphabet.members().count();
        let idle = heading.idle.iter().map(|&number| (number, number)).collect();
        let layout = Self { numbers, idle, highest, has_gaps };
        match heading.renumbers {
            true => Ok(layout.renumbered(heading)),
            false if highest > MAX_NUMBER => Err(Error::Request(format!(
                "no DIMACS number up to the limit of {MAX_NUMBER} is left for a new variable; \
                 Writing::renumber makes room"
            ))),
            false => Ok(layout),
        }
    }

    /// From 1 without gaps: the kept variables and then the others, each in their old order.
    fn renumbered(mut self, heading: &Heading) -> Self {
        let is_hidden = |var| heading.kept.is_some_and(|kept| !kept[var]);
        let vars =
            heading.alphabet.members().map(|var| (is_hidden(var), self.numbers[var], Some(var)));
        let mut order: Vec<_> =
            vars.chain(self.idle.drain(..).map(|(_, old)| (false, old, None))).collect();
        order.sort_unstable();
        for (&(_, old, var), new) in order.iter().zip(1..) {
            match var {
                Some(var) => self.numbers[var] = new,
                None => self.idle.push((new, old)),
            }
        }
        Self { highest: order.len() as u32, has_gaps: false, ..self }
    }

    fn namings(&self, heading: &Heading) -> String {
        let vars = heading
            .alphabet
            .members()
            .filter(|&var| !heading.is_tseitin(var))
            .map(|var| (self.numbers[var], heading.names.name(var).into()));
        let idle = self
            .idle
            .iter()
            .filter(|_| heading.renumbers)
            .map(|&(new, old)| (new, old.to_string().into()));
        let mut named: Vec<(u32, Cow<str>)> = vars.chain(idle).collect();
        named.sort_unstable();
        if named.iter().all(|(number, name)| as_number(name) == Some(*number)) {
            return String::new();
        }
        // An encoder's variables stay without a name, which is how they are told from the others.
        let (all, source) = (named.len(), &heading.formula.source);
        if !heading.renumbers && source.has_names() {
            named.retain(|(number, name)| {
                as_number(name) != Some(*number) || source.role(name) != Some(Role::Numbered)
            });
        }
        named
            .iter()
            .map(|(number, name)| {
                format!("c {number} {}\n", names::spell(name, named.len() == all))
            })
            .collect()
    }

    fn show_line(&self, heading: &Heading) -> String {
        let Some(kept) = heading.kept.or(self.has_gaps.then_some(heading.alphabet)) else {
            return String::new();
        };
        let vars = kept.members().filter(|&var| heading.alphabet[var]).map(|var| self.numbers[var]);
        let mut shown: Vec<u32> = vars.chain(self.idle.iter().map(|&(number, _)| number)).collect();
        // It would say nothing, and flamapy fails on it.
        if heading.renumbers && shown.len() == self.highest as usize {
            return String::new();
        }
        shown.sort_unstable();
        format!(
            "c p show {}0\n",
            shown.iter().map(|number| format!("{number} ")).collect::<String>()
        )
    }
}
