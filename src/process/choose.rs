//! `choose` and `fail`: nondeterminism as in section 9 of the paper. Nothing here knows logic.

use std::fmt;
use std::sync::atomic::Ordering::Relaxed;

use nix::unistd::Pid;
use serde::Serialize;

use super::affinity::Affinity;
use super::child::{self, Status, exit};
use super::ledger::{Cause, Fault, Ledger};
use super::wire::Sender;

/// One branch of a nondeterministic computation, which is one process. See [`explore`].
///
/// [`explore`]: super::explore
pub struct Branch<'a> {
    ledger: &'a Ledger,
    sender: Sender,
    affinity: Option<Affinity>,
    /// This process, once it has had to know.
    pid: Option<Pid>,
    /// How many processes of the search are alive: this one and those that wait for it.
    processes: u32,
    max_processes: u32,
}

impl fmt::Debug for Branch<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Branch").field("processes", &self.processes).finish_non_exhaustive()
    }
}

impl<'a> Branch<'a> {
    pub(super) fn root(ledger: &'a Ledger, sender: Sender, max_processes: u32) -> Self {
        ledger.peak_processes.store(1, Relaxed);
        Self { ledger, sender, affinity: Affinity::new(), pid: None, processes: 1, max_processes }
    }

    /// Returns once for each of `options`, each time in a branch of its own and only after the
    /// branch before has ended. The last option goes on in this process. No option is [`fail`].
    ///
    /// [`fail`]: Self::fail
    pub fn choose<T>(&mut self, options: impl IntoIterator<Item = T>) -> T {
        let mut options = options.into_iter().peekable();
        while let Some(option) = options.next() {
            if options.peek().is_none() || self.fork_and_wait().is_child() {
                return option;
            }
        }
        self.fail()
    }

    /// Ends this branch without a result.
    pub fn fail(&mut self) -> ! {
        self.ledger.failures.fetch_add(1, Relaxed);
        exit(Status::Done)
    }

    /// Ends this branch with `result`.
    pub(crate) fn succeed(&mut self, result: &(impl Serialize + ?Sized)) -> ! {
        self.queue(result);
        self.flush();
        exit(Status::Done)
    }

    /// Returns at once in a new process, and in this one when the new one has ended well.
    pub(super) fn fork_and_wait(&mut self) -> Side {
        if self.ledger.is_stopped.load(Relaxed) {
            exit(Status::Aborted);
        }
        if self.processes >= self.max_processes {
            self.abort(Fault(Cause::TooDeep, self.max_processes as i32));
        }
        let forks = self.ledger.forks.fetch_add(1, Relaxed);
        if let Some(affinity) = &mut self.affinity {
            affinity.before_fork(forks, &self.ledger.core);
        }
        self.ledger.peak_processes.fetch_max(u64::from(self.processes) + 1, Relaxed);
        // SAFETY: the supervisor was forked with one thread, and `explore` forbids starting more.
        match unsafe { child::fork(*self.pid.get_or_insert_with(Pid::this)) } {
            Ok(None) => {
                (self.pid, self.processes) = (None, self.processes + 1);
                if let Some(affinity) = &mut self.affinity {
                    affinity.in_child(&self.ledger.core);
                }
                Side::Child
            }
            Ok(Some(child)) => {
                child::wait(child).map_or_else(|fault| self.abort(fault), |()| Side::Parent)
            }
            Err(fault) => self.abort(fault),
        }
    }

    /// Adds a result to those that the next [`Self::flush`] writes, and tells if one is due.
    pub(super) fn queue(&mut self, result: &(impl Serialize + ?Sized)) -> bool {
        self.ledger.results.fetch_add(1, Relaxed);
        self.sender
            .queue(result)
            .unwrap_or_else(|errno| self.abort(Fault(Cause::CannotSend, errno as i32)))
    }

    pub(super) fn flush(&mut self) {
        self.sender
            .flush()
            .unwrap_or_else(|errno| self.abort(Fault(Cause::CannotSend, errno as i32)));
    }

    /// Closes the stream of results. Only for the supervisor, after all branches have ended.
    pub(super) fn end_stream(&mut self) {
        self.sender.queue_end(self.ledger.results.load(Relaxed));
        self.flush();
    }

    /// Ends the whole search: each parent sees its child end badly and aborts in turn.
    fn abort(&self, fault: Fault) -> ! {
        self.ledger.record(fault);
        // The descendants of a branch that was killed die with it and fall to the supervisor.
        while self.processes == 1 && nix::sys::wait::wait() != Err(nix::errno::Errno::ECHILD) {}
        exit(Status::Aborted)
    }
}

/// Which of the two processes a fork has returned in.
#[derive(PartialEq, Eq)]
pub(super) enum Side {
    Parent,
    Child,
}

impl Side {
    pub fn is_child(&self) -> bool {
        *self == Self::Child
    }
}
