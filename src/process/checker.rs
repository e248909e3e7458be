//! The checker process, which tests each clause of a search against a formula as it arrives.

use std::sync::atomic::Ordering::Relaxed;

use serde::{Deserialize, Serialize};

use super::ForkedClauses;
use super::child::{Child, Status};
use super::supervisor::validate;
use super::wire::{self, Next, Receiver, Sender};
use crate::error::{Error, Result};
use crate::formula::{ClauseSource, Horn, Lit, VarSet};
use crate::meter::{Limits, Meter};
use crate::propagation::Theory;

/// What the checker tells the driver.
#[derive(Serialize, Deserialize)]
enum Report {
    AllEntailed,
    NotEntailed(Vec<Lit>),
    Truncated,
    Limit(String),
    Failed(String),
}

/// The first of `clauses` that `horn` does not entail. The search goes no further than that.
pub(crate) fn check(
    mut clauses: ForkedClauses,
    horn: &Horn,
    meter: &Meter,
) -> Result<Option<Vec<Lit>>> {
    let outcome = run_checker(&mut clauses, horn, meter);
    clauses.close(meter);
    outcome
}

fn run_checker(
    clauses: &mut ForkedClauses,
    horn: &Horn,
    meter: &Meter,
) -> Result<Option<Vec<Lit>>> {
    let receiver = clauses.results.receiver.take().ok_or_else(wire::truncated)?;
    let (kept, search) = (&clauses.kept, &mut clauses.results.search);
    let (mut checker, pipe) = Child::spawn("the checker", |pipe| {
        let incoming = Incoming { receiver, kept, clause: Vec::new(), is_truncated: false };
        let report = incoming.check(horn, meter.limits());
        let mut sender = Sender::new(pipe);
        sender
            .queue(&report)
            .and_then(|_| sender.flush())
            .map_or(Status::Aborted, |()| Status::Done)
    })?;
    let report = Receiver::new(pipe).next(|| {
        meter.show_clauses(search.ledger.results.load(Relaxed));
        meter.look()
    })?;
    checker.wait().map_err(|fault| fault.error("the checker"))?;
    match report {
        Next::Item(Report::AllEntailed) => search.finish().map(|()| None),
        Next::Item(Report::NotEntailed(clause)) => validate(&clause, kept).map(|()| Some(clause)),
        Next::Item(Report::Truncated) => search.finish().and(Err(wire::truncated())),
        Next::Item(Report::Limit(reason)) => Err(Error::Limit(reason)),
        Next::Item(Report::Failed(reason)) => Err(Error::Process(reason)),
        Next::End | Next::Missing => {
            Err(Error::Process("the checker ended without a verdict".to_owned()))
        }
    }
}

/// The stream of clauses, as the checker reads it.
struct Incoming<'a> {
    receiver: Receiver,
    kept: &'a VarSet,
    clause: Vec<Lit>,
    is_truncated: bool,
}

impl Incoming<'_> {
    fn check(mut self, horn: &Horn, limits: Limits) -> Report {
        // The driver watches the clock, and only it may report progress.
        let meter = Meter::new(Limits { timeout: None, ..limits });
        match Theory::new(horn).first_unentailed(&mut self, &meter) {
            Ok(None) => Report::AllEntailed,
            Ok(Some(clause)) => Report::NotEntailed(clause),
            Err(_) if self.is_truncated => Report::Truncated,
            Err(Error::Limit(reason)) => Report::Limit(reason),
            Err(error) => Report::Failed(error.to_string()),
        }
    }
}

impl ClauseSource for Incoming<'_> {
    fn next_clause(&mut self, _: &Meter) -> Result<Option<&[Lit]>> {
        match self.receiver.next(|| Ok(()))? {
            Next::Item(clause) => self.clause = clause,
            Next::End => return Ok(None),
            Next::Missing => {
                self.is_truncated = true;
                return Err(wire::truncated());
            }
        }
        validate(&self.clause, self.kept).map(|()| Some(&self.clause[..]))
    }
}
