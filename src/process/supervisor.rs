//! The supervisor process, which outlives all branches, and the driver's hold on it.

use std::marker::PhantomData;
use std::sync::atomic::Ordering::Relaxed;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::child::{Child, Status, exit};
use super::ledger::SharedLedger;
use super::wire::{self, Next, Receiver, Sender};
use super::{Branch, signals};
use crate::error::{Error, Result};
use crate::formula::{ClauseSource, Lit, VarSet};
use crate::meter::Meter;
use crate::tuning::running::{DEFAULT_MAX_PROCESSES, TIME_TO_UNWIND};

/// The supervisor, as the code that runs in it sees it.
pub(crate) struct Supervisor<'a>(Branch<'a>);

impl Supervisor<'_> {
    /// Sends a result that took no choice.
    pub fn send(&mut self, result: &(impl Serialize + ?Sized)) {
        if self.0.queue(result) {
            self.0.flush();
        }
    }

    /// Gives what has been freed back to the system, so that no fork has to copy it.
    pub fn return_free_memory(&self) {
        return_free_memory();
    }

    /// Runs `search` in a new process, and returns when all its branches have ended: the paper's
    /// `choose(['run', 'wait'])`.
    pub fn run(&mut self, search: impl FnOnce(&mut Branch)) {
        self.0.flush();
        if self.0.fork_and_wait().is_child() {
            search(&mut self.0);
            exit(Status::Done);
        }
    }
}

/// A running search, as the driver sees it. Dropping it ends all its processes.
pub(super) struct Search {
    supervisor: Child,
    pub ledger: SharedLedger,
}

impl Search {
    pub fn start(
        max_processes: u32,
        drive: impl FnOnce(&mut Supervisor),
    ) -> Result<(Self, Receiver)> {
        let ledger = SharedLedger::new()?;
        return_free_memory();
        let (supervisor, pipe) = Child::spawn("the supervisor", |pipe| {
            signals::allow_waiting();
            _ = nix::sys::prctl::set_child_subreaper(true);
            let mut supervisor =
                Supervisor(Branch::root(&ledger, Sender::new(pipe), max_processes));
            drive(&mut supervisor);
            supervisor.0.end_stream();
            Status::Done
        })?;
        Ok((Self { supervisor, ledger }, Receiver::new(pipe)))
    }

    /// Waits for the supervisor after its stream has ended, with or without an end frame, and
    /// fails if any process did.
    pub fn finish(&mut self) -> Result<()> {
        let ended = self.supervisor.wait();
        match self.ledger.fault() {
            Some(fault) => Err(fault.error("a branch")),
            None => ended.map_err(|fault| fault.error("the supervisor")),
        }
    }

    /// Ends the search. A branch that is writing notices only if the pipe has no reader left.
    pub fn stop(&mut self) {
        self.ledger.is_stopped.store(true, Relaxed);
        self.supervisor.end_within(TIME_TO_UNWIND);
    }
}

/// Every fork copies an entry for each page of the process. After reading and reducing, most of
/// those are free memory that the allocator has held on to.
fn return_free_memory() {
    #[cfg(target_env = "gnu")]
    // SAFETY: `malloc_trim` has no preconditions.
    unsafe {
        nix::libc::malloc_trim(0);
    }
}

impl Drop for Search {
    fn drop(&mut self) {
        self.stop();
    }
}

/// The results of [`explore`], in the order of the branches. Dropping it ends the search.
///
/// An error is the last item: a branch was killed or panicked, or could not fork.
pub struct Results<T> {
    /// `None` once the stream has ended. Declared first, to be closed before the search is stopped.
    pub(super) receiver: Option<Receiver>,
    pub(super) search: Search,
    results: PhantomData<fn() -> T>,
}

impl<T> std::fmt::Debug for Results<T> {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Results")
            .field("has_ended", &self.receiver.is_none())
            .finish_non_exhaustive()
    }
}

impl<T: DeserializeOwned> Results<T> {
    fn start(max_processes: u32, drive: impl FnOnce(&mut Supervisor)) -> Result<Self> {
        let (search, receiver) = Search::start(max_processes, drive)?;
        Ok(Self { receiver: Some(receiver), search, results: PhantomData })
    }

    fn receive(&mut self, while_waiting: impl FnMut() -> Result<()>) -> Result<Option<T>> {
        let Some(mut receiver) = self.receiver.take() else {
            return Ok(None);
        };
        match receiver.next(while_waiting)? {
            Next::Item(item) => {
                self.receiver = Some(receiver);
                Ok(Some(item))
            }
            Next::End => self.search.finish().map(|()| None),
            Next::Missing => self.search.finish().and(Err(wire::truncated())),
        }
    }
}

impl<T: DeserializeOwned> Iterator for Results<T> {
    type Item = Result<T>;

    fn next(&mut self) -> Option<Result<T>> {
        self.receive(|| Ok(())).transpose()
    }
}

/// Runs a backtracking search that is written in direct style, with [`Branch::choose`] and
/// [`Branch::fail`], and streams what each branch returns.
///
/// Every choice forks, and the parent waits, so one branch runs at a time and sees no change that
/// another has made. Each branch that returns from `search` drops the locals of `search`; nothing
/// else is dropped or flushed in a branch, not even on a panic. `search` must not start threads,
/// and about a thousand choices may be open at once.
///
/// Results travel in bincode, which cannot decode a self-describing type such as
/// `serde_json::Value`. The first result of such a type is an [`Error::Request`] that says so.
///
/// ```standalone_crate
/// // Four queens: a column for each row, none attacking another.
/// let solutions = hornfork::explore(|branch| {
///     let mut columns: Vec<i32> = Vec::new();
///     for _row in 0..4 {
///         let column = branch.choose(0..4);
///         let mut above = columns.iter().rev().zip(1..);
///         if above.any(|(other, rows)| [0, rows].contains(&(other - column).abs())) {
///             branch.fail();
///         }
///         columns.push(column);
///     }
///     columns
/// })?;
/// assert_eq!(solutions.collect::<Result<Vec<_>, _>>()?, [[1, 3, 0, 2], [2, 0, 3, 1]]);
/// # Ok::<(), hornfork::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Process`] if the calling process has more than one thread, as it has under the default
/// test harness, or cannot fork.
pub fn explore<T: Serialize + DeserializeOwned>(
    mut search: impl FnMut(&mut Branch) -> T,
) -> Result<Results<T>> {
    Results::start(DEFAULT_MAX_PROCESSES, |supervisor| {
        supervisor.run(|branch| {
            let result = search(branch);
            branch.succeed(&result)
        });
    })
}

/// The clauses that the branches of a search send.
pub(crate) struct ForkedClauses {
    pub(super) results: Results<Vec<Lit>>,
    pub(super) kept: VarSet,
    clause: Vec<Lit>,
}

impl ForkedClauses {
    /// Runs `drive` in a supervisor process. Its clauses hold only `kept` variables.
    pub fn start(kept: VarSet, meter: &Meter, drive: impl FnOnce(&mut Supervisor)) -> Result<Self> {
        Ok(Self {
            results: Results::start(meter.limits().max_processes, drive)?,
            kept,
            clause: Vec::new(),
        })
    }
}

/// Fails unless `clause` is one that a search for the `kept` variables could have sent.
pub(super) fn validate(clause: &[Lit], kept: &VarSet) -> std::result::Result<(), Error> {
    let is_kept = |lit: &Lit| (1..kept.bound()).contains(&lit.var().index()) && kept[lit.var()];
    let is_sound = clause.iter().all(is_kept) && clause.is_sorted_by(|a, b| a.var() < b.var());
    if is_sound { Ok(()) } else { Err(wire::corrupt("it holds no clause over the kept variables")) }
}

impl ClauseSource for ForkedClauses {
    fn next_clause(&mut self, meter: &Meter) -> Result<Option<&[Lit]>> {
        let Some(clause) = self.results.receive(|| meter.look())? else {
            return Ok(None);
        };
        validate(&clause, &self.kept)?;
        self.clause = clause;
        Ok(Some(&self.clause))
    }

    fn close(&mut self, meter: &Meter) {
        self.results.receiver = None;
        self.results.search.stop();
        self.results.search.ledger.report(meter);
    }
}
