//! Writes clauses in any output format, one at a time and without holding them.

use std::io::{self, BufRead, BufReader, BufWriter, Seek, Write};

use tempfile::SpooledTempFile;

use super::{Document, Format, dimacs, dimacs_names, dot, json, tokens};
use crate::error::{Error, Result};
use crate::formula::{Clause, Lit, Names, Rows, Var, VarMap, VarSet, cnf};

const BUFFER_BYTES: usize = 64 << 10;
/// DIMACS clauses wait for their header in memory up to this size, then in a temporary file.
const SPOOL_BYTES: usize = 1 << 20;

/// What a [`Writer`] has to know before the first clause.
pub(crate) struct Heading<'a> {
    pub format: Format,
    pub names: &'a Names,
    /// The variables that the clauses may hold.
    pub alphabet: &'a VarSet,
    /// The variables to mark as kept, in the formats that can.
    pub kept: Option<&'a VarSet>,
    /// The input, whose DIMACS numbers carry over.
    pub source: Option<&'a Document>,
    pub comments: &'a [String],
}

/// Collects text and hands it to `out` in whole lines.
pub(crate) struct Writer<'a, W: Write> {
    out: W,
    format: Format,
    names: &'a Names,
    /// Each variable as the format writes it.
    spelling: Rows<u8>,
    buffer: Vec<u8>,
    clauses: u64,
    spool: Option<Spool>,
}

/// The parts of a DIMACS file that wait for the number of clauses.
struct Spool {
    comments: String,
    variables: u32,
    clauses: BufWriter<SpooledTempFile>,
}

impl<'a, W: Write> Writer<'a, W> {
    pub fn new(out: W, heading: &Heading<'a>) -> Result<Self> {
        let Heading { format, names, alphabet, comments, .. } = *heading;
        if let Some(name) =
            alphabet.members().map(|var| names.name(var)).find(|name| !format.can_hold(name))
        {
            return Err(Error::Request(format!(
                "the {format} format cannot hold the name {name:?}; choose another with --to"
            )));
        }
        let numbers = (format == Format::Dimacs).then(|| number(heading)).transpose()?;
        let spell = |(var, &occurs): (Var, &bool)| match (format, &numbers) {
            _ if !occurs => String::new(),
            (_, Some(numbers)) => numbers[var].to_string(),
            (Format::Compact, _) => names.name(var).to_owned(),
            (Format::Json, _) => json::spell(names.name(var)),
            (Format::Dot, _) => dot::node(var),
            _ => tokens::spell(names.name(var)).into_owned(),
        };
        let spelling = alphabet.iter().map(spell).collect();
        let commented = |mark: &str| {
            comments
                .iter()
                .flat_map(|text| text.lines())
                .map(|line| format!("{mark} {line}\n"))
                .collect::<String>()
        };
        let start = match format {
            Format::Json if comments.is_empty() => "{\"implications\": [\n".to_owned(),
            Format::Json => format!(
                "{{\"comment\": {}, \"implications\": [\n",
                json::spell(&comments.join("\n"))
            ),
            Format::Dot => commented("//") + &dot::start(heading),
            Format::Dimacs => String::new(),
            _ => commented("#"),
        };
        let spool = numbers.map(|numbers| Spool {
            // An indented line may begin with a number, and would then name a variable.
            comments: commented("c").replace("\nc  ", "\nc |") + &namings(heading, &numbers),
            variables: alphabet.members().map(|var| numbers[var]).max().unwrap_or(0),
            clauses: BufWriter::new(SpooledTempFile::new(SPOOL_BYTES)),
        });
        Ok(Self { out, format, names, spelling, buffer: start.into_bytes(), clauses: 0, spool })
    }

    pub fn clauses(&self) -> u64 {
        self.clauses
    }

    pub fn clause(&mut self, clause: &[Lit]) -> Result<()> {
        let (body, heads) = (cnf::body(clause), cnf::heads(clause));
        match self.format {
            Format::Compact | Format::Json if heads.clone().nth(1).is_some() => {
                let (format, clause) = (self.format, Clause::new(clause, self.names));
                return Err(Error::Request(format!(
                    "the {format} format cannot hold `{clause}`, which is not Horn; \
                     choose another with --to"
                )));
            }
            Format::Compact => {
                self.list(body, b"", b"");
                self.text("->");
                self.list(heads, b"", b"");
                self.text("\n");
            }
            Format::Json => {
                self.text(if self.clauses == 0 {
                    "  {\"premise\": ["
                } else {
                    ", {\"premise\": ["
                });
                self.list(body, b", ", b"");
                self.text("], \"conclusion\": [");
                self.list(heads, b", ", b"false");
                self.text("]}\n");
            }
            Format::Dimacs => {
                for lit in clause {
                    self.text(if lit.is_positive() { "" } else { "-" });
                    self.name(lit.var());
                    self.text(" ");
                }
                self.text("0\n");
            }
            Format::Dot => self.text(&dot::clause(clause, self.clauses)),
            _ => {
                let has_body = self.list(body, b", ", b"");
                self.text(if has_body { " -> " } else { "-> " });
                self.list(heads, b" | ", b"false");
                self.text("\n");
            }
        }
        self.clauses += 1;
        self.hand_over()
    }

    /// Writes what the format puts after the last clause.
    pub fn finish(mut self) -> Result<()> {
        match self.format {
            Format::Json => self.text("]}\n"),
            Format::Dot => self.text("}\n"),
            _ => {}
        }
        self.hand_over()?;
        let Some(spool) = self.spool.take() else {
            return Ok(());
        };
        self.text(&format!("{}p cnf {} {}\n", spool.comments, spool.variables, self.clauses));
        let mut clauses =
            spool.clauses.into_inner().map_err(|error| spool_failed(error.into_error()))?;
        clauses.rewind().map_err(spool_failed)?;
        let mut clauses = BufReader::new(clauses);
        while clauses.read_until(b'\n', &mut self.buffer).map_err(spool_failed)? > 0 {
            if self.buffer.len() >= BUFFER_BYTES {
                self.hand_over()?;
            }
        }
        self.hand_over()
    }

    fn text(&mut self, text: &str) {
        self.buffer.extend_from_slice(text.as_bytes());
    }

    #[inline]
    fn name(&mut self, var: Var) {
        let span = self.spelling.span(var.index());
        let end = self.buffer.len() + span.len();
        // Copying a fixed length and cutting it back takes one instruction, not a call.
        match self.spelling.items()[span.start..].first_chunk::<16>() {
            Some(padded) if span.len() <= padded.len() => self.buffer.extend_from_slice(padded),
            _ => self.buffer.extend_from_slice(&self.spelling.items()[span]),
        }
        self.buffer.truncate(end);
    }

    /// Writes `vars`, or `otherwise` if there is none, and tells whether there was one.
    #[inline]
    fn list<const N: usize>(
        &mut self,
        vars: impl Iterator<Item = Var>,
        separator: &[u8; N],
        otherwise: &[u8],
    ) -> bool {
        let start = self.buffer.len();
        for var in vars {
            self.name(var);
            self.buffer.extend_from_slice(separator);
        }
        let any = self.buffer.len() > start;
        if any {
            self.buffer.truncate(self.buffer.len() - N)
        } else {
            self.buffer.extend_from_slice(otherwise)
        }
        any
    }

    fn hand_over(&mut self) -> Result<()> {
        match &mut self.spool {
            Some(spool) => spool.clauses.write_all(&self.buffer).map_err(spool_failed)?,
            None => {
                self.out.write_all(&self.buffer).map_err(Error::io("cannot write the output"))?
            }
        }
        self.buffer.clear();
        Ok(())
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
        name.parse().ok().filter(|number| {
            (1..=dimacs::MAX_NUMBER).contains(number) && number.to_string() == name
        })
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
    if highest > dimacs::MAX_NUMBER {
        return Err(Error::Request(format!(
            "no DIMACS number up to the limit of {} is left for a new variable",
            dimacs::MAX_NUMBER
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
    let mut comments: String = named
        .iter()
        .map(|(number, name)| format!("c {number} {}\n", dimacs_names::spell(name)))
        .collect();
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
