//! Rules with the same body on one line, as dependencies and implications are usually written.

use indexmap::IndexMap;

use crate::error::Result;
use crate::format::{Format, Heading, Writer};
use crate::formula::{Formula, Lit, Var, cnf};

/// What a line of output is known by.
#[derive(PartialEq, Eq, Hash)]
enum Line<'a> {
    /// All the definite rules with this body.
    Rules(Vec<Var>),
    Other(&'a [Lit]),
}

impl Formula {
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
        let mut lines: IndexMap<Line, Vec<Var>> = IndexMap::new();
        for clause in self.cnf.iter() {
            let line = match cnf::heads(clause).count() {
                1 => Line::Rules(cnf::body(clause).collect()),
                _ => Line::Other(clause),
            };
            lines.entry(line).or_default().extend(cnf::heads(clause));
        }
        let (mut text, alphabet) = (Vec::new(), self.alphabet());
        let mut writer =
            Writer::new(&mut text, &Heading::new(Format::Horn, &self.names, &alphabet))?;
        for (line, mut heads) in lines {
            heads.sort_unstable();
            heads.dedup();
            match line {
                Line::Rules(body) => writer.group(&body, &heads)?,
                Line::Other(clause) => writer.clause(clause)?,
            }
        }
        writer.finish()?;
        Ok(String::from_utf8_lossy(&text).into_owned())
    }
}
