//! The inputs of a command: paths, standard input and `-e` texts, in the order given.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use clap::ArgMatches;

use super::args::{InputArgs, TextArgs};
use super::run::{Product, Run};
use crate::error::{Error, Result};
use crate::format::{Document, Reading, Text};

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Source {
    Stdin,
    File(PathBuf),
    Text { origin: String, text: String },
}

impl Source {
    pub fn of_path(path: &Path) -> Self {
        let is_stdin = ["-", "/dev/stdin", "/dev/fd/0"].iter().any(|name| path == Path::new(name));
        if is_stdin { Self::Stdin } else { Self::File(path.to_owned()) }
    }

    /// What messages call this input.
    pub fn origin(&self) -> String {
        match self {
            Self::Stdin => "stdin".to_owned(),
            Self::File(path) => path.display().to_string(),
            Self::Text { origin, .. } => origin.clone(),
        }
    }

    pub fn open(&self, run: &Run) -> Result<Box<dyn Read + '_>> {
        Ok(match self {
            Self::Stdin => {
                claim_stdin()?;
                if io::stdin().is_terminal() {
                    run.note("reading from the terminal; Ctrl-D ends the input");
                }
                Box::new(io::stdin().lock())
            }
            Self::File(path) => {
                Box::new(File::open(path).map_err(|error| cannot_open(path, error))?)
            }
            Self::Text { text, .. } => Box::new(text.as_bytes()),
        })
    }

    pub fn read(&self, run: &Run) -> Result<Text> {
        Text::read(self.open(run)?, &self.origin())
    }
}

/// A second reader would find standard input empty, and take that for an empty formula.
fn claim_stdin() -> Result<()> {
    static CLAIM: std::sync::OnceLock<()> = std::sync::OnceLock::new();
    CLAIM
        .set(())
        .map_err(|()| Error::Request("standard input can be only one of the inputs".to_owned()))
}

fn cannot_open(path: &Path, error: io::Error) -> Error {
    let advice = if path.to_string_lossy().contains("->") {
        " (a formula given as text goes after -e)"
    } else {
        ""
    };
    Error::io(format!("cannot open {}{advice}", path.display()))(error)
}

impl TextArgs {
    /// The `N` inputs of a command. The last may be left out if it `defaults_to_stdin`.
    ///
    /// Every command calls its positional argument `inputs`.
    pub fn sources<const N: usize>(
        &self,
        matches: &ArgMatches,
        defaults_to_stdin: bool,
    ) -> Result<[Source; N]> {
        let places = |id| matches.indices_of(id).into_iter().flatten();
        let paths = matches
            .get_many::<PathBuf>("inputs")
            .into_iter()
            .flatten()
            .map(|path| Source::of_path(path));
        let origin = |number: usize| {
            if self.texts.len() == 1 { "-e".to_owned() } else { format!("-e #{number}") }
        };
        let texts = self
            .texts
            .iter()
            .zip(1..)
            .map(|(text, number)| Source::Text { origin: origin(number), text: text.clone() });
        let mut placed: Vec<(usize, Source)> =
            places("inputs").zip(paths).chain(places("texts").zip(texts)).collect();
        placed.sort_by_key(|&(place, _)| place);
        let (given, mut sources) =
            (placed.len(), Vec::from_iter(placed.into_iter().map(|(_, source)| source)));
        if defaults_to_stdin && given + 1 == N {
            sources.push(Source::Stdin);
        }
        let expected = super::console::counted(N, "input");
        sources.try_into().map_err(|_| {
            Error::Request(format!("expected {expected} (a path, `-` or `-e TEXT`), found {given}"))
        })
    }
}

impl InputArgs {
    pub fn reading(&self, listed: &[String]) -> Reading {
        Reading::new(self.from, listed.to_vec(), self.case)
    }

    /// Reads all inputs of a command. The `listed` names help to tell their format.
    pub fn read<const N: usize>(
        &self,
        matches: &ArgMatches,
        listed: &[String],
        run: &Run,
    ) -> Result<[Document; N]> {
        let texts = self
            .given
            .sources::<N>(matches, N == 1)?
            .iter()
            .map(|source| source.read(run))
            .collect::<Result<Vec<Text>>>()?;
        let documents = self.reading(listed).read_all(&texts)?;
        documents.iter().try_for_each(|document| announce(document, run))?;
        run.end_reading();
        Ok(documents.try_into().expect("a document for each text"))
    }
}

/// Passes on what the reader of `document` had to say.
pub(super) fn announce(document: &Document, run: &Run) -> Result<()> {
    document.notes.iter().for_each(|note| run.note(note));
    if document.formula.cnf.is_empty() {
        run.note(format!("{} holds no clause", document.formula.origin));
    }
    run.meter.count("input_clauses", document.formula.cnf.len() as u64);
    run.meter.count("input_size", document.formula.size() as u64);
    let mut warnings = document.warnings.clone();
    let weights = document.numbering.as_ref().and_then(|numbering| numbering.weights.as_ref());
    if let Some(place) = weights.filter(|_| run.product == Product::Formula) {
        warnings.add("weights", || {
            format!(
                "{place}: the `c p weight` lines are not written, so the output is unweighted; \
                 take them out of the input, and add those that still apply to the output"
            )
        });
    }
    run.warn_of(&warnings)
}
