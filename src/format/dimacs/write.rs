//! Writes DIMACS. The header counts the clauses, so they wait for it in a spool.

use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};

use tempfile::SpooledTempFile;

use super::{MAX_NUMBER, names};
use crate::error::{Error, Result};
use crate::format::Heading;
use crate::format::write::{Printer, Spelling};
use crate::formula::{Lit, VarMap};

/// The clauses leave the spool in pieces of about this size.
const PIECE_BYTES: usize = 64 << 10;
/// The spool is in memory up to this size, then in a temporary file.
const SPOOL_BYTES: usize = 1 << 20;

struct Spool {
    spelling: Spelling,
    comments: String,
    variables: u32,
    clauses: BufWriter<SpooledTempFile>,
    count: u64,
    line: Vec<u8>,
}

pub(super) fn start(heading: &Heading, _: &mut Vec<u8>) -> Result<Box<dyn Printer>> {
    let numbers = number(heading)?;
    // An indented line may begin with a number, and would then name a variable.
    let comment = |line: &str| {
        line.strip_prefix(' ').map_or(format!("c {line}\n"), |rest| format!("c |{rest}\n"))
    };
    let comments: String =
        heading.comments.iter().flat_map(|text| text.lines()).map(comment).collect();
    Ok(Box::new(Spool {
        spelling: Spelling::new(heading.alphabet, |var| numbers[var].to_string()),
        comments: comments + &namings(heading, &numbers),
        variables: heading.alphabet.members().map(|var| numbers[var]).max().unwrap_or(0),
        clauses: BufWriter::new(SpooledTempFile::new(SPOOL_BYTES)),
        count: 0,
        line: Vec::new(),
    }))
}

impl Printer for Spool {
    fn clause(&mut self, clause: &[Lit], _: &mut Vec<u8>) -> Result<()> {
        self.line.clear();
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
            format!("{}p cnf {} {}\n", self.comments, self.variables, self.count).into_bytes();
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

/// DIMACS numbers for the alphabet: those of the source, or the names where all are numbers.
/// Other variables are numbered after them.
fn number(heading: &Heading) -> Result<VarMap<u32>> {
    let Heading { names, alphabet, source, .. } = *heading;
    let as_number = |name: &str| {
        name.parse()
            .ok()
            .filter(|number| (1..=MAX_NUMBER).contains(number) && number.to_string() == name)
    };
    let inherited =
        source.and_then(|source| Some((&source.formula.names, source.numbers.as_ref()?)));
    let all_are_numbers = alphabet.members().all(|var| as_number(names.name(var)).is_some());
    let mut numbers = VarMap::new(names.bound(), 0);
    for var in alphabet.members() {
        numbers[var] = match inherited {
            Some((source, numbers)) => source.find(names.name(var)).map(|same| numbers[same]),
            None => as_number(names.name(var)).filter(|_| all_are_numbers),
        }
        .unwrap_or(0);
    }
    // A new variable takes no number of the source, even one that has been forgotten.
    let mut highest = inherited
        .map_or(0, |(_, numbers)| numbers.iter().map(|(_, &number)| number).max().unwrap_or(0));
    for var in alphabet.members() {
        if numbers[var] == 0 {
            highest += 1;
            numbers[var] = highest;
        }
    }
    if highest > MAX_NUMBER {
        return Err(Error::Request(format!(
            "no DIMACS number up to the limit of {} is left for a new variable",
            MAX_NUMBER
        )));
    }
    Ok(numbers)
}

/// The DIMACS comments that name the variables and list the kept ones.
fn namings(heading: &Heading, numbers: &VarMap<u32>) -> String {
    let mut named: Vec<(u32, &str)> =
        heading.alphabet.members().map(|var| (numbers[var], heading.names.name(var))).collect();
    named.sort_unstable();
    // Naming all or none keeps a name of several words from looking like prose.
    if named.iter().all(|(number, name)| number.to_string() == *name) {
        named.clear();
    }
    let mut comments: String =
        named.iter().map(|(number, name)| format!("c {number} {}\n", names::spell(name))).collect();
    if let Some(kept) = heading.kept {
        let mut shown: Vec<u32> =
            kept.members().map(|var| numbers[var]).filter(|&number| number != 0).collect();
        shown.sort_unstable();
        comments += &format!(
            "c p show {}0\n",
            shown.iter().map(|number| format!("{number} ")).collect::<String>()
        );
    }
    comments
}
