//! The first step of a job: from bytes to formulae.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use foldhash::HashSet;

use super::Job;
use crate::error::{Error, Result};
use crate::format::{Context, Document, Format, Stream, Text, list};
use crate::formula::Formula;

/// A text in any encoding and compression that is read, and what messages call it.
pub struct Input<'a> {
    origin: String,
    bytes: Bytes<'a>,
}

enum Bytes<'a> {
    File(PathBuf),
    Reader(Box<dyn Read + 'a>),
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_tuple("Input").field(&self.origin).finish()
    }
}

impl<'a> Input<'a> {
    /// A file, which is opened when its turn comes.
    pub fn path(path: impl AsRef<Path>) -> Self {
        let path = path.as_ref();
        Self { origin: path.display().to_string(), bytes: Bytes::File(path.to_owned()) }
    }

    /// What `reader` yields. An extension of `origin` counts as that of a file does.
    pub fn new(origin: impl Into<String>, reader: impl Read + 'a) -> Self {
        Self { origin: origin.into(), bytes: Bytes::Reader(Box::new(reader)) }
    }

    fn open(self) -> Result<(Box<dyn Read + 'a>, String)> {
        let Self { origin, bytes } = self;
        let reader: Box<dyn Read> = match bytes {
            Bytes::Reader(reader) => reader,
            Bytes::File(path) => {
                Box::new(File::open(path).map_err(Error::io(format!("cannot open {origin}")))?)
            }
        };
        Ok((reader, origin))
    }

    pub(crate) fn into_text(self) -> Result<Text> {
        self.open().and_then(|(reader, origin)| Text::read(reader, &origin))
    }
}

/// What is known about some inputs besides their text.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reading {
    /// The format of all inputs. Without it, that of each is detected.
    pub format: Option<Format>,
    /// Which case of a `paper-test` file to take, from 1.
    pub case: Option<usize>,
    /// Names that will be asked for. They help where a text leaves open how it is cut into names.
    pub expected: Vec<String>,
}

impl Reading {
    fn context(&self) -> Context {
        Context::new(self.format, self.expected.clone(), self.case)
    }
}

impl Job {
    /// Reads the inputs of a job together, so that each can help to tell how the others are meant.
    ///
    /// # Errors
    ///
    /// [`Error::Io`], [`Error::Syntax`], and [`Error::Limit`] for an input that is marked as the
    /// incomplete output of an earlier run.
    pub fn read<const N: usize>(
        &self,
        inputs: [Input; N],
        reading: &Reading,
    ) -> Result<[Formula; N]> {
        let texts = inputs.into_iter().map(Input::into_text).collect::<Result<Vec<Text>>>()?;
        let documents = reading.context().read_all(&texts)?;
        let formulae = documents.into_iter().zip(texts).map(|(one, text)| self.announce(one, text));
        Ok(formulae.collect::<Result<Vec<_>>>()?.try_into().expect("a formula for each input"))
    }

    /// Reads a formula, and then the clauses to ask of it in batches, for [`Job::entails`].
    ///
    /// Rules in `horn` and `compact` come as they arrive, so there may be more than fit in memory.
    /// Any other format is one batch.
    ///
    /// # Errors
    ///
    /// As [`Job::read`], for the formula and for each batch.
    pub fn read_stream<'a>(
        &'a self,
        [formula, clauses]: [Input<'a>; 2],
        reading: &Reading,
    ) -> Result<(Formula, impl Iterator<Item = Result<Formula>> + use<'a>)> {
        let (mut context, text) = (reading.context(), formula.into_text()?);
        context.asks = true;
        let (reader, origin) = clauses.open()?;
        let (mut stream, start) = Stream::open(reader, &origin, &context)?;
        let texts = [text, start];
        let [document, first] = context.read_all(&texts)?.try_into().expect("one for each text");
        let [text, start] = texts;
        let formula = self.announce(document, text)?;
        // Later batches would mostly repeat what the first had to say.
        let (mut has_notes, mut kinds) = (false, HashSet::default());
        let announce = move |batch: Result<(Document, Text)>| {
            let (mut batch, text) = batch?;
            batch.notes.iter().filter(|_| !has_notes).for_each(|note| self.note(note));
            has_notes |= !batch.notes.is_empty();
            batch.warnings.0.retain(|warning| kinds.insert(warning.kind));
            self.warn_of(&batch.warnings).map(|()| batch.into_formula(text))
        };
        let later = std::iter::from_fn(move || stream.next_batch(&mut context).transpose());
        Ok((formula, [Ok((first, start))].into_iter().chain(later).map(announce)))
    }

    /// Reads a file of names, one a line.
    ///
    /// # Errors
    ///
    /// As [`Job::read`].
    pub fn read_names(&self, input: Input) -> Result<Vec<String>> {
        let text = input.into_text()?;
        text.notes.iter().for_each(|note| self.note(note));
        list::from_lines(&text)
    }

    /// Passes on what the reader of `document` had to say.
    fn announce(&self, document: Document, text: Text) -> Result<Formula> {
        let formula = &document.formula;
        document.notes.iter().for_each(|note| self.note(note));
        if formula.cnf.is_empty() {
            self.note(format!("{} holds no clause", formula.origin));
        }
        self.meter.count("input_clauses", formula.cnf.len() as u64);
        self.meter.count("input_size", formula.size() as u64);
        self.warn_of(&document.warnings).map(|()| document.into_formula(text))
    }
}
