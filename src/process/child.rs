//! Starting, ending and waiting for one process.

use std::fs::File;
use std::panic::{self, AssertUnwindSafe};
use std::time::{Duration, Instant};

use nix::errno::Errno;
use nix::fcntl::OFlag;
use nix::sys::prctl;
use nix::sys::signal::{Signal, kill};
use nix::sys::wait::{WaitPidFlag, WaitStatus, waitpid};
use nix::unistd::{self, ForkResult, Pid};

use super::ledger::{Cause, Fault};
use crate::error::{Error, Result};
use crate::tuning::running::TIME_BETWEEN_WAITS;

/// How a child ends.
#[derive(Clone, Copy)]
pub(super) enum Status {
    Done = 0,
    /// After a fault, or because the driver wants no more.
    Aborted = 70,
    Panicked = 71,
}

/// Ends this process without unwinding, flushing or running destructors, all of which would act
/// on files that the parent still uses.
pub(super) fn exit(status: Status) -> ! {
    // SAFETY: `_exit` has no preconditions.
    unsafe { nix::libc::_exit(status as i32) }
}

/// Forks the process `parent`, which is this one. Returns the child in the parent and `None` in
/// the child, which from then on dies with its parent.
///
/// # Safety
///
/// The process must have only one thread.
pub(super) unsafe fn fork(parent: Pid) -> std::result::Result<Option<Pid>, Fault> {
    // SAFETY: with one thread, no lock is held and no data is half written in the copy.
    match unsafe { unistd::fork() } {
        Ok(ForkResult::Parent { child }) => Ok(Some(child)),
        Ok(ForkResult::Child) => {
            // Fork clears the request, and the parent may have died before it is made again.
            if prctl::set_pdeathsig(Signal::SIGKILL).is_err() || unistd::getppid() != parent {
                exit(Status::Aborted);
            }
            Ok(None)
        }
        Err(errno) => Err(Fault(Cause::CannotFork, errno as i32)),
    }
}

/// Waits for `child`, and fails unless it ended with [`Status::Done`].
pub(super) fn wait(child: Pid) -> std::result::Result<(), Fault> {
    loop {
        return Err(match waitpid(child, None) {
            Ok(WaitStatus::Exited(_, code)) if code == Status::Done as i32 => return Ok(()),
            Ok(WaitStatus::Exited(_, code)) if code == Status::Panicked as i32 => {
                Fault(Cause::Panicked, 0)
            }
            Ok(WaitStatus::Exited(_, code)) => Fault(Cause::Exited, code),
            Ok(WaitStatus::Signaled(_, signal, _)) => Fault(Cause::Killed, signal as i32),
            Ok(_) | Err(Errno::EINTR) => continue,
            // nix has no name for a real-time signal, and says so this way.
            Err(Errno::EINVAL) => Fault(Cause::Killed, 0),
            Err(errno) => Fault(Cause::CannotWait, errno as i32),
        });
    }
}

/// A child of the driver. Dropping it kills it.
pub(super) struct Child(Option<Pid>);

impl Child {
    /// Runs `work` in a new process called `who`, with the writing end of a pipe. Returns the
    /// process and the reading end.
    pub fn spawn(who: &str, work: impl FnOnce(File) -> Status) -> Result<(Self, File)> {
        if let Some(obstacle) = obstacle_to_forking() {
            return Err(Error::Process(format!("{obstacle}; the backtrack engine needs no fork")));
        }
        let (reading, writing) =
            unistd::pipe2(OFlag::O_CLOEXEC).map_err(Error::io("cannot make a pipe"))?;
        // SAFETY: there is one thread, as just checked, and only it could start another.
        if let Some(child) = unsafe { fork(Pid::this()) }.map_err(|fault| fault.error(who))? {
            return Ok((Self(Some(child)), reading.into()));
        }
        drop(reading);
        let print_message = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            print_message(panic);
            exit(Status::Panicked)
        }));
        // `resume_unwind` skips the hook, and must not get back into the caller either.
        exit(
            panic::catch_unwind(AssertUnwindSafe(|| work(writing.into())))
                .unwrap_or(Status::Panicked),
        )
    }

    pub fn wait(&mut self) -> std::result::Result<(), Fault> {
        self.0.take().map_or(Ok(()), wait)
    }

    /// Gives the process `patience` to end by itself, then kills it.
    pub fn end_within(&mut self, patience: Duration) {
        let Some(child) = self.0.take() else { return };
        let started = Instant::now();
        while waitpid(child, Some(WaitPidFlag::WNOHANG)) == Ok(WaitStatus::StillAlive) {
            if started.elapsed() >= patience {
                _ = kill(child, Signal::SIGKILL);
                _ = wait(child);
                return;
            }
            std::thread::sleep(TIME_BETWEEN_WAITS);
        }
    }
}

impl Drop for Child {
    fn drop(&mut self) {
        self.end_within(Duration::ZERO);
    }
}

/// Why this process must not fork, if it is not known to have only one thread.
pub(crate) fn obstacle_to_forking() -> Option<String> {
    match std::fs::read_dir("/proc/self/task").map(Iterator::count) {
        Ok(1) => None,
        Ok(threads) => Some(format!("cannot fork safely from a process with {threads} threads")),
        Err(error) => Some(format!("cannot count the threads in /proc before forking: {error}")),
    }
}
