//! Clauses that come one at a time, since there may be too many to hold.

use std::borrow::Borrow;

use super::{Cnf, Lit};
use crate::error::Result;
use crate::meter::Meter;

/// Something that produces clauses on demand.
pub(crate) trait ClauseSource {
    /// The next clause, or `None` once all have come. Not to be called after that or an error.
    fn next_clause(&mut self, meter: &Meter) -> Result<Option<&[Lit]>>;

    /// All clauses that are still to come.
    fn collect(&mut self, meter: &Meter) -> Result<Cnf> {
        let mut all = Cnf::default();
        while let Some(clause) = self.next_clause(meter)? {
            all.push(clause.iter().copied());
            meter.hold_clauses(all.len(), 0)?;
        }
        Ok(all)
    }

    /// Ends the work early or late, and adds its counters to the statistics.
    fn close(&mut self, _meter: &Meter) {}
}

/// The clauses of a formula at hand. They come even after the deadline.
pub(crate) struct Listed<C> {
    cnf: C,
    next: usize,
}

impl<C: Borrow<Cnf>> Listed<C> {
    pub fn new(cnf: C) -> Self {
        Self { cnf, next: 0 }
    }
}

impl<C: Borrow<Cnf>> ClauseSource for Listed<C> {
    fn next_clause(&mut self, _: &Meter) -> Result<Option<&[Lit]>> {
        self.next += 1;
        let cnf = self.cnf.borrow();
        Ok((self.next <= cnf.len()).then(|| &cnf[self.next - 1]))
    }

    fn collect(&mut self, _: &Meter) -> Result<Cnf> {
        let rest = self.cnf.borrow().iter().skip(self.next).collect();
        self.next = self.cnf.borrow().len();
        Ok(rest)
    }
}
