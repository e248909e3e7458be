//! Reading and writing formulae: decoding, detection, and a file for each format.

pub(crate) mod compact;
mod context;
mod decode;
mod detect;
mod dimacs;
mod dot;
mod fd;
mod featureide;
mod features;
mod foreign;
mod gloss;
pub(crate) mod graph;
mod guesses;
mod horn;
mod json;
pub(crate) mod list;
mod metanome;
mod obo;
pub(crate) mod paper_clause;
pub(crate) mod paper_test;
mod prolog;
mod quoting;
mod rules;
mod stream;
mod table;
mod text;
mod together;
mod twins;
mod uvl;
mod whole;
mod write;

use std::path::Path;
use std::str::FromStr;

pub(crate) use context::Reading;
use decode::Decoder;
pub(crate) use decode::canonical;
pub(crate) use dimacs::{Numbering, as_number};
pub(crate) use features::{Choice, Group, Op, Tree, looks_like_tseitin};
pub(crate) use foreign::unwritten_extension;
pub(crate) use gloss::gloss;
pub(crate) use horn::{spell, spell_some};
pub(crate) use obo::Ontology;
pub(crate) use stream::Stream;
use table::Entry;
pub use table::Format;
pub(crate) use text::{INCOMPLETE, Text};
pub(crate) use together::aligned;
pub(crate) use twins::near_twins;
pub(crate) use uvl::Outline;
pub(crate) use write::{Heading, Writer};

use crate::error::{Error, Result};
use crate::formula::{Builder, Formula};
use crate::warning::Warnings;

/// The deepest nesting of a tree, a formula or a term. Real ones stay far below, and it bounds the
/// stack that a parser needs.
const MAX_NESTING: usize = 1000;

fn too_deep(things: &str) -> String {
    format!("{things} are nested deeper than the limit of {MAX_NESTING}")
}

/// A formula with all else that its file said.
#[derive(Clone, Debug)]
pub(crate) struct Document {
    pub formula: Formula,
    pub format: Format,
    /// The variables that the file marks as kept.
    pub kept: Option<Vec<String>>,
    pub numbering: Option<Numbering>,
    pub tree: Option<Tree>,
    pub ontology: Option<Ontology>,
    /// What the user should know about how the file was read.
    pub notes: Vec<String>,
    pub warnings: Warnings,
}

impl Document {
    pub fn new(formula: Formula, format: Format) -> Self {
        let (kept, numbering, tree, ontology, notes, warnings) = Default::default();
        Self { formula, format, kept, numbering, tree, ontology, notes, warnings }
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
    /// ```
    /// let model = hornfork::Formula::open("fixtures/editor.uvl")?;
    /// assert!(model.variables().any(|name| name == "Spell Check"));
    /// # Ok::<(), hornfork::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`Formula::parse`], and [`Error::Io`].
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let origin = path.as_ref().display().to_string();
        let file = std::fs::File::open(path).map_err(Error::io(format!("cannot open {origin}")))?;
        Self::read(file, &origin, None)
    }

    /// The formula of some clauses, each given as its body and its heads. If all of a body holds,
    /// so does one of its heads; with no head, the body must not hold.
    ///
    /// ```
    /// let clauses = [(vec!["rain", "out"], vec!["wet"]), (vec!["wet", "dry"], vec![])];
    /// let formula = hornfork::Formula::from_clauses(clauses)?;
    /// assert_eq!(formula.to_string(), "out, rain -> wet\ndry, wet -> false\n");
    /// # Ok::<(), hornfork::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Request`] if a name is empty, or a name or the formula is beyond the limits on input.
    pub fn from_clauses<Body, Heads>(
        clauses: impl IntoIterator<Item = (Body, Heads)>,
    ) -> Result<Self>
    where
        Body: IntoIterator<Item: AsRef<str>>,
        Heads: IntoIterator<Item: AsRef<str>>,
    {
        let mut builder = Builder::default();
        for ((body, heads), number) in clauses.into_iter().zip(1..) {
            let body = body.into_iter().map(|name| (canonical(name.as_ref()).into_owned(), false));
            let heads = heads.into_iter().map(|name| (canonical(name.as_ref()).into_owned(), true));
            let lits =
                body.chain(heads).map(|(name, value)| Ok(builder.var(&name)?.with_value(value)));
            let added = lits
                .collect::<std::result::Result<Vec<_>, String>>()
                .and_then(|lits| builder.clause(lits, number));
            added.map_err(|message| Error::Request(format!("clause {number}: {message}")))?;
        }
        Ok(builder.finish("clauses"))
    }

    pub(crate) fn read(
        bytes: impl std::io::Read,
        origin: &str,
        format: Option<Format>,
    ) -> Result<Self> {
        let text = Text::read(bytes, origin)?;
        let document = Reading::new(format, Vec::new(), None).read(&text)?;
        let original = together::original(&document, text);
        let Document { mut formula, warnings, .. } = document;
        formula.warnings = warnings.0.iter().map(ToString::to_string).collect();
        formula.original = original;
        Ok(formula)
    }
}

/// Reads the `horn` format.
impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text, Format::Horn)
    }
}
