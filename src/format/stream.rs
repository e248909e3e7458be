//! Reads an input of any length in batches of the lines that have arrived.

use std::io::Read;

use super::rules::is_unfinished;
use super::{Context, Decoder, Document, Text};
use crate::error::{Error, Result};
use crate::tuning::reading::TELLING_BYTES;

/// An input that is read as it comes if it is `horn` or `compact`, and whole otherwise.
pub(crate) struct Stream<'a> {
    decoder: Decoder<'a>,
    /// The error that a mark of incompleteness ends the stream with, after the clauses before it.
    incomplete: Option<Error>,
}

impl<'a> Stream<'a> {
    /// Opens a stream and waits for its first rule, so that it counts as evidence of the format.
    pub fn open(reader: impl Read + 'a, origin: &str, context: &Context) -> Result<(Self, Text)> {
        let mut stream = Self { decoder: Decoder::new(reader, origin)?, incomplete: None };
        let mut start = Text::of(origin, String::new());
        while start.is_blank() && stream.incomplete.is_none() {
            let Some(lines) = stream.next_lines()? else {
                break;
            };
            // The first comments may tell the format, but endless ones must not fill the memory.
            if start.content.len() < TELLING_BYTES { start.append(lines) } else { start = lines }
        }
        if !context.is_line_by_line(&start) && stream.incomplete.is_none() {
            start.append(stream.decoder.rest()?);
            start.cut_at_incomplete().map_or(Ok(()), Err)?;
        }
        Ok((stream, start))
    }

    /// The clauses that have arrived since the last call, or `None` at the end.
    pub fn next_batch(&mut self, context: &mut Context) -> Result<Option<(Document, Text)>> {
        if let Some(incomplete) = self.incomplete.take() {
            return Err(incomplete);
        }
        self.next_lines()?.map(|lines| Ok((context.read(&lines)?, lines))).transpose()
    }

    fn next_lines(&mut self) -> Result<Option<Text>> {
        let mut lines = self.decoder.next_lines()?;
        while let Some(start) = lines
            .as_mut()
            .filter(|lines| lines.content.len() < TELLING_BYTES && is_unfinished(lines))
            && let Some(rest) = self.decoder.next_lines()?
        {
            start.append(rest);
        }
        self.incomplete = lines.as_mut().and_then(Text::cut_at_incomplete);
        Ok(lines)
    }
}

impl Text {
    fn append(&mut self, next: Self) {
        self.content += &next.content;
        self.notes.extend(next.notes);
    }
}
