//! Reading or writing one formula in one call.

use std::io::Write;
use std::path::Path;
use std::str::FromStr;

use super::{Input, Job, Options, Reading, Writing};
use crate::error::{Error, Result};
use crate::format::{Format, canonical};
use crate::formula::{Builder, Formula};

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
        Self::read(Input::new("text", text.as_bytes()), Some(format))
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
        Self::read(Input::path(path), None)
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

    fn read(input: Input, format: Option<Format>) -> Result<Self> {
        let reading = Reading { format, ..Reading::default() };
        Job::silent(&Options::default()).read([input], &reading).map(|[formula]| formula)
    }

    /// Writes the formula in any format that is written.
    ///
    /// It keeps the numbers and the `c p show` line of a DIMACS file, and the tree of a feature
    /// model. [`Job::write`] has more options, and tells what an output has lost.
    ///
    /// ```
    /// use hornfork::{Format, Formula};
    ///
    /// let mut text = Vec::new();
    /// "rain -> wet".parse::<Formula>()?.write(Format::Dimacs, &mut text)?;
    /// assert_eq!(text, b"c 1 rain\nc 2 wet\np cnf 2 1\n-1 2 0\n");
    /// # Ok::<(), hornfork::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Request`] if the format is not written or cannot hold a name
    /// or a clause, and [`Error::Io`].
    pub fn write(&self, format: Format, out: impl Write) -> Result<()> {
        Job::silent(&Options::default()).write(self, &Writing::to(format), out)
    }

    /// The formula in the `horn` format, with the rules of each body on one line, where the first
    /// of them stands.
    ///
    /// ```
    /// let formula: hornfork::Formula = "a -> b; b, c -> false; a -> c".parse()?;
    /// assert_eq!(formula.grouped()?, "a -> b, c\nb, c -> false\n");
    /// # Ok::<(), hornfork::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Request`] if the format cannot hold one of the names.
    pub fn grouped(&self) -> Result<String> {
        let (mut text, writing) =
            (Vec::new(), Writing { group: true, ..Writing::to(Format::Horn) });
        let plain = Self::new(self.names.clone(), self.cnf.clone());
        Job::silent(&Options::default()).write(&plain, &writing, &mut text)?;
        Ok(String::from_utf8_lossy(&text).into_owned())
    }
}

/// Reads the `horn` format.
impl FromStr for Formula {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::parse(text, Format::Horn)
    }
}
