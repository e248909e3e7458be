//! The inputs of a command: paths, standard input and `-e` texts, in the order given.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};

use clap::ArgMatches;
use hornfork::{Error, Formula, Input, Reading, Result};

use super::args::{InputArgs, TextArgs};
use super::run::Run;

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

    pub fn open(&self, run: &Run) -> Result<Input<'_>> {
        Ok(match self {
            Self::Stdin => {
                claim_stdin()?;
                if io::stdin().is_terminal() {
                    run.note("reading from the terminal; Ctrl-D ends the input");
                }
                Input::new("stdin", io::stdin())
            }
            Self::File(path) => {
                if path.to_string_lossy().contains("->") {
                    let advice = "a formula given as text goes after -e";
                    let what = format!("cannot open {} ({advice})", path.display());
                    path.metadata().map_err(Error::io(what))?;
                }
                Input::path(path)
            }
            Self::Text { origin, text } => Input::new(origin, text.as_bytes()),
        })
    }
}

/// The inputs that `sources` stand for.
pub(super) fn open_all<'s, const N: usize>(
    sources: &'s [Source; N],
    run: &Run,
) -> Result<[Input<'s>; N]> {
    let inputs: Vec<Input> =
        sources.iter().map(|source| source.open(run)).collect::<Result<_>>()?;
    Ok(inputs.try_into().expect("an input for each source"))
}

/// A second reader would find standard input empty, and take that for an empty formula.
fn claim_stdin() -> Result<()> {
    static CLAIM: std::sync::OnceLock<()> = std::sync::OnceLock::new();
    CLAIM
        .set(())
        .map_err(|()| Error::Request("standard input can be only one of the inputs".to_owned()))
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
    pub fn reading(&self, expected: Vec<String>) -> Reading {
        let mut reading = Reading::default();
        (reading.format, reading.case, reading.expected) = (self.from, self.case, expected);
        reading
    }

    /// Reads all inputs of a command. The `expected` names help to tell their format.
    pub fn read<const N: usize>(
        &self,
        matches: &ArgMatches,
        expected: Vec<String>,
        run: &Run,
    ) -> Result<[Formula; N]> {
        let sources = self.given.sources::<N>(matches, N == 1)?;
        let formulae = run.job.read(open_all(&sources, run)?, &self.reading(expected))?;
        run.end_reading();
        Ok(formulae)
    }
}
