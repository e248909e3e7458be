//! Decoded text that knows where it came from, so that errors can point into it.

use std::io::Read;

use super::Decoder;
use crate::error::{Error, Result, SyntaxError};

/// Begins the last line of an output that was cut short.
pub const INCOMPLETE: &str = "# incomplete:";

/// An input, or some consecutive lines of one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Text {
    pub origin: String,
    pub content: String,
    pub first_line: usize,
    /// What the user should know about how the bytes were read.
    pub notes: Vec<String>,
}

/// One line of a [`Text`].
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    origin: &'a str,
    pub number: usize,
    pub text: &'a str,
}

impl Text {
    /// Text that is already decoded, and begins on the first line of `origin`.
    pub(super) fn of(origin: &str, content: String) -> Self {
        Self { origin: origin.to_owned(), content, first_line: 1, ..Self::default() }
    }

    /// Reads a whole input, and refuses one that says it is incomplete.
    pub fn read(reader: impl Read, origin: &str) -> Result<Self> {
        let mut text = Decoder::new(reader, origin)?.rest()?;
        text.cut_at_incomplete().map_or(Ok(text), Err)
    }

    /// Drops the line that marks the text as incomplete and all after it, and returns the error
    /// that must keep the rest from counting as a whole formula.
    pub fn cut_at_incomplete(&mut self) -> Option<Error> {
        let mut marks = memchr::memmem::find_iter(self.content.as_bytes(), INCOMPLETE);
        let start = marks.find(|&at| {
            self.content[..at]
                .trim_end_matches([' ', '\t'])
                .chars()
                .next_back()
                .is_none_or(|c| c == '\n')
        })?;
        let reason = self.content[start + INCOMPLETE.len()..].lines().next().unwrap_or("").trim();
        let error = Error::Limit(format!("{} is incomplete: {reason}", self.origin));
        self.content.truncate(start);
        Some(error)
    }

    pub(super) fn lines(&self) -> impl Iterator<Item = Line<'_>> + Clone {
        let numbered = self.content.split_terminator('\n').zip(self.first_line..);
        numbered.map(|(text, number)| Line { origin: &self.origin, number, text })
    }

    /// The lines that are neither blank nor a `#` comment.
    pub(super) fn statements(&self) -> impl Iterator<Item = Line<'_>> + Clone {
        self.lines()
            .filter(|line| !matches!(line.text.trim_start().chars().next(), None | Some('#')))
    }

    /// Whether there is nothing but comments and white space.
    pub fn is_blank(&self) -> bool {
        self.statements().next().is_none()
    }

    pub(super) fn error_at(&self, offset: usize, message: impl Into<String>) -> SyntaxError {
        let before = &self.content.as_bytes()[..offset.min(self.content.len())];
        let start = memchr::memrchr(b'\n', before).map_or(0, |end| end + 1);
        let number = self.first_line + memchr::memchr_iter(b'\n', before).count();
        let line = self.content[start..].split('\n').next().unwrap_or("");
        SyntaxError::new(&self.origin, number, line, offset - start, message.into())
    }

    /// The error at the start of the line with that number.
    pub(super) fn error_on_line(&self, number: usize, message: impl Into<String>) -> SyntaxError {
        let line = self.lines().find(|line| line.number == number);
        self.error(line.map_or(&self.content, Line::content), message)
    }

    /// Where `part`, which is a slice of this text, begins.
    pub(super) fn offset(&self, part: &str) -> usize {
        offset_in(&self.content, part)
    }

    /// The slice from the start of `first` to the end of `last`.
    pub(super) fn span(&self, first: &str, last: &str) -> &str {
        &self.content[self.offset(first)..self.offset(last) + last.len()]
    }

    /// The line of an offset, as `file:line`.
    pub(super) fn place_at(&self, offset: usize) -> String {
        let breaks = memchr::memchr_iter(b'\n', &self.content.as_bytes()[..offset]).count();
        format!("{}:{}", self.origin, self.first_line + breaks)
    }

    /// The error at `part`, which is a slice of this text.
    pub(super) fn error(&self, part: &str, message: impl Into<String>) -> SyntaxError {
        self.error_at(self.offset(part), message)
    }
}

impl<'a> Line<'a> {
    /// The line without the white space around it.
    pub fn content(self) -> &'a str {
        self.text.trim()
    }

    pub fn place(self) -> String {
        format!("{}:{}", self.origin, self.number)
    }

    /// The error at `part`, which is a slice of this line.
    pub fn error(&self, part: &str, message: impl Into<String>) -> SyntaxError {
        SyntaxError::new(
            self.origin,
            self.number,
            self.text,
            offset_in(self.text, part),
            message.into(),
        )
    }

    /// An adapter for `map_err` that puts a message at the start of this line.
    pub fn blame(&self) -> impl FnOnce(String) -> SyntaxError {
        |message| self.error(self.text, message)
    }
}

fn offset_in(whole: &str, part: &str) -> usize {
    part.as_ptr().addr() - whole.as_ptr().addr()
}

/// Quotes a piece of input in a message, without letting a long one drown it.
pub(super) fn found(part: &str) -> String {
    const SHOWN: usize = 30;
    let shown: String = part
        .chars()
        .take(SHOWN)
        .flat_map(|c| if c.is_control() { c.escape_default().collect() } else { vec![c] })
        .collect();
    match part.chars().count() {
        0 => "the end of the line".to_owned(),
        1..=SHOWN => format!("`{shown}`"),
        _ => format!("`{shown}...`"),
    }
}
