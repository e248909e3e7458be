//! Puts rules with one body on one line, which takes all of them at once.

use std::io::Write;

use indexmap::IndexMap;

use super::Writer;
use crate::error::Result;
use crate::formula::{Cnf, Lit, Var, cnf};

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
