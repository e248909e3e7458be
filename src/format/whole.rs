//! Writes a formula that is all at hand, which allows putting rules with one body on one line.

use std::io::Write;

use indexmap::IndexMap;

use super::{Document, Format, Heading, Writer};
use crate::error::Result;
use crate::formula::{Cnf, Formula, Lit, Var, cnf};

/// What a line of output is known by.
#[derive(PartialEq, Eq, Hash)]
enum Line<'a> {
    /// All the definite rules with this body.
    Rules(Vec<Var>),
    Other(&'a [Lit]),
}

impl<W: Write> Writer<'_, W> {
    /// Writes the definite rules of each body where the first of them stands. Each clause has to
    /// pass `admit` first.
    pub fn grouped(&mut self, clauses: &Cnf, mut admit: impl FnMut() -> Result<()>) -> Result<()> {
        let mut lines: IndexMap<Line, Vec<Var>> = IndexMap::new();
        for clause in clauses.iter() {
            let line = match cnf::heads(clause).count() {
                1 => Line::Rules(cnf::body(clause).collect()),
                _ => Line::Other(clause),
            };
            lines.entry(line).or_default().extend(cnf::heads(clause));
        }
        for (line, mut heads) in lines {
            heads.sort_unstable();
            heads.dedup();
            match line {
                Line::Rules(body) => heads
                    .iter()
                    .try_for_each(|_| admit())
                    .and_then(|()| self.group(&body, &heads))?,
                Line::Other(clause) => admit().and_then(|()| self.clause(clause))?,
            }
        }
        Ok(())
    }
}

impl Formula {
    /// Writes the formula in any format that is written.
    ///
    /// A formula holds neither the numbers of a DIMACS file nor the tree of a feature model. So
    /// variables with names are numbered anew, and UVL has them all under one root.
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
    /// [`Error::Request`](crate::Error::Request) if the format is not written or cannot hold a name
    /// or a clause, and [`Error::Io`](crate::Error::Io).
    pub fn write(&self, format: Format, out: impl Write) -> Result<()> {
        let (source, alphabet) = (Document::new(self.clone(), format), self.alphabet());
        let public = self.tseitin().next().map(|_| self.public());
        let heading = Heading {
            source: Some(&source),
            kept: public.as_ref(),
            ..Heading::new(format, &self.names, &alphabet)
        };
        let mut writer = Writer::new(out, &heading)?;
        self.cnf.iter().try_for_each(|clause| writer.clause(clause)).and_then(|()| writer.finish())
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
    /// [`Error::Request`](crate::Error::Request) if the format cannot hold one of the names.
    pub fn grouped(&self) -> Result<String> {
        let (mut text, alphabet) = (Vec::new(), self.alphabet());
        let mut writer =
            Writer::new(&mut text, &Heading::new(Format::Horn, &self.names, &alphabet))?;
        writer.grouped(&self.cnf, || Ok(())).and_then(|()| writer.finish())?;
        Ok(String::from_utf8_lossy(&text).into_owned())
    }
}
