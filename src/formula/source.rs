//! Clauses that come one at a time, since there may be too many to hold.

use super::{Cnf, Lit};
use crate::error::Result;
use crate::meter::Meter;

/// Something that produces clauses on demand.
pub(crate) trait ClauseSource {
    /// The next clause, or `None` once all have come. Not to be called after that or an error.
    fn next_clause(&mut self, meter: &Meter) -> Result<Option<&[Lit]>>;

    /// Adds all clauses that are still to come to `all`.
    fn collect_into(&mut self, all: &mut Cnf, meter: &Meter) -> Result<()> {
        while let Some(clause) = self.next_clause(meter)? {
            all.push(clause.iter().copied());
            meter.hold_clauses(all.len(), 0)?;
        }
        Ok(())
    }

    /// Ends the work early or late, and adds its counters to the statistics.
    fn close(&mut self, _meter: &Meter) {}
}

/// The clauses of a formula at hand. They come even after the deadline.
pub(crate) struct Listed {
    cnf: Cnf,
    next: usize,
}

impl Listed {
    pub fn new(cnf: Cnf) -> Self {
        Self { cnf, next: 0 }
    }
}

impl ClauseSource for Listed {
    fn next_clause(&mut self, _: &Meter) -> Result<Option<&[Lit]>> {
        self.next += 1;
        Ok((self.next <= self.cnf.len()).then(|| &self.cnf[self.next - 1]))
    }
}
