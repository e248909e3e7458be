//! Reading and writing formulae: decoding, detection, and a file for each format.

pub(crate) mod compact;
mod decode;
mod detect;
mod dimacs;
mod dimacs_names;
mod dot;
pub(crate) mod graph;
mod horn;
mod json;
pub(crate) mod list;
mod metanome;
pub(crate) mod paper_test;
mod stream;
mod text;
mod tokens;
mod write;

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use decode::Decoder;
pub(crate) use decode::canonical;
pub(crate) use detect::Reading;
pub(crate) use stream::Stream;
pub(crate) use text::{INCOMPLETE, Text};
pub(crate) use tokens::spell;
pub(crate) use write::{Heading, Writer};

use crate::error::{Error, Result};
use crate::formula::{Formula, VarMap};

/// A way of writing a formula down.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `rain, outside -> wet`: one rule a line, with names of any length.
    Horn,
    /// `ab->c cd->e`: one character a variable.
    Compact,
    /// DIMACS CNF, with names in comments.
    Dimacs,
    /// The implications layout of conexp-clj.
    Json,
    /// The results of the Metanome profiler. Only read.
    Metanome,
    /// The test files of the paper's programs. Only read.
    PaperTest,
    /// A picture for Graphviz. Only written.
    Dot,
}

impl Format {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Horn => "horn",
            Self::Compact => "compact",
            Self::Dimacs => "dimacs",
            Self::Json => "json",
            Self::Metanome => "metanome",
            Self::PaperTest => "paper-test",
            Self::Dot => "dot",
        }
    }

    /// The format that the extension of a path stands for, under any compression.
    pub(crate) fn of_path(path: &str) -> Option<Self> {
        let path = path.to_ascii_lowercase();
        match path.trim_end_matches(".gz").trim_end_matches(".xz").rsplit_once('.')?.1 {
            "horn" => Some(Self::Horn),
            "cnf" | "dimacs" => Some(Self::Dimacs),
            "json" => Some(Self::Json),
            "dot" | "gv" => Some(Self::Dot),
            _ => None,
        }
    }

    /// Whether a variable called `name` can be written so that it reads back the same.
    pub(crate) fn can_hold(self, name: &str) -> bool {
        match self {
            Self::Json => true,
            Self::Compact => compact::is_variable(name),
            Self::Horn | Self::Dimacs => !name.contains(['\n', '\r', '\0']),
            Self::Dot => !name.contains(|c: char| c.is_control() && c != '\n' && c != '\t'),
            Self::Metanome | Self::PaperTest => false,
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.name())
    }
}

/// A formula with all else that its file said.
#[derive(Clone, Debug)]
pub(crate) struct Document {
    pub formula: Formula,
    pub format: Format,
    /// The variables that the file marks as kept.
    pub kept: Option<Vec<String>>,
    /// The DIMACS number of each variable.
    pub numbers: Option<VarMap<u32>>,
    /// What the user should know about how the file was read.
    pub notes: Vec<String>,
}

impl Document {
    pub fn new(formula: Formula, format: Format) -> Self {
        Self { formula, format, kept: None, numbers: None, notes: Vec::new() }
    }
}

impl Formula {
    /// Reads a formula in the given format.
    ///
    /// ```
    /// use hornfork::{Format, Formula};
    ///
    /// let formula = Formula::parse("ab->cd", Format::Compact)?;
    /// assert_eq!(formula.to_string(), "a, b -> c\na, b -> d\n");
    /// # Ok::<(), hornfork::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Syntax`] says where the text departs from the format, and [`Error::Limit`] that it
    /// is marked as the incomplete output of an earlier run.
    pub fn parse(text: &str, format: Format) -> Result<Self> {
        Self::read(text.as_bytes(), "text", Some(format))
    }

    /// Reads a file in any format, encoding and compression that the command line takes.
    ///
    /// Where the content leaves the choice between `horn` and `compact` to a guess, this makes the
    /// same guess without the note. [`Formula::parse`] never guesses.
    ///
    /// # Errors
    ///
    /// As [`Formula::parse`], and [`Error::Io`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let origin = path.as_ref().display().to_string();
        let file = std::fs::File::open(path).map_err(Error::io(format!("cannot open {origin}")))?;
        Self::read(file, &origin, None)
    }

    pub(crate) fn read(
        bytes: impl std::io::Read,
        origin: &str,
        format: Option<Format>,
    ) -> Result<Self> {
        Ok(Reading::new(format, Vec::new(), None).read(&Text::read(bytes, origin)?)?.formula)
    }
}

/// Reads the `horn` format.
impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text, Format::Horn)
    }
}
