//! Everything that can go wrong, sorted by who has to act on it.

use std::{fmt, io};

/// The result of any operation of this crate.
pub type Result<T> = std::result::Result<T, Error>;

/// Why an operation gave no answer.
///
/// ```
/// use hornfork::{Error, Options};
///
/// let mut options = Options::default();
/// options.max_clauses = Some(1);
/// let last = hornfork::forget(&"a -> b, c".parse()?, ["a", "b", "c"], &options)?.last();
/// assert!(matches!(last, Some(Err(Error::Limit(_)))));
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A text is not a formula.
    #[error(transparent)]
    Syntax(SyntaxError),
    /// The request does not fit the formula: an unknown variable, an engine that does not apply.
    #[error("{0}")]
    Request(String),
    /// Reading or writing failed.
    #[error("{what}: {source}")]
    #[non_exhaustive]
    Io {
        /// What was being read or written.
        what: String,
        /// The operating system's reason.
        source: io::Error,
    },
    /// A process could not start, died, or sent something it should not have.
    #[error("{0}")]
    Process(String),
    /// A limit was reached, so the answer is unknown or the output partial.
    #[error("{0}")]
    Limit(String),
}

impl Error {
    /// An adapter for `map_err` that says what an I/O error happened to.
    pub fn io<E: Into<io::Error>>(what: impl fmt::Display) -> impl FnOnce(E) -> Self {
        move |source| Self::Io { what: what.to_string(), source: source.into() }
    }
}

impl From<SyntaxError> for Error {
    fn from(error: SyntaxError) -> Self {
        Self::Syntax(error)
    }
}

/// A place in an input, and what was expected there.
///
/// ```
/// let Err(hornfork::Error::Syntax(error)) = "a -> b\na ? b".parse::<hornfork::Formula>() else {
///     unreachable!()
/// };
/// assert_eq!((error.line(), error.column()), (2, 3));
/// ```
#[derive(Debug, thiserror::Error)]
#[error("{origin}:{line}:{column}: {message}\n{excerpt}")]
pub struct SyntaxError {
    origin: String,
    line: usize,
    column: usize,
    message: String,
    excerpt: String,
}

impl SyntaxError {
    /// The error at byte `offset` of `text`, which is line `line` of `origin`.
    pub(crate) fn new(
        origin: &str,
        line: usize,
        text: &str,
        offset: usize,
        message: String,
    ) -> Self {
        const CONTEXT: usize = 50;
        let before = text.char_indices().take_while(|&(at, _)| at < offset).count();
        let skipped = before.saturating_sub(CONTEXT);
        let printable = |c: char| if c.is_control() { ' ' } else { c };
        let shown: String = text.chars().skip(skipped).take(2 * CONTEXT).map(printable).collect();
        let excerpt = format!("  | {shown}\n  | {}^", " ".repeat(before - skipped));
        Self { origin: origin.to_owned(), line, column: before + 1, message, excerpt }
    }

    /// The line of the fault, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column of the fault in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.column
    }
}
