//! The one page of memory that all processes of a search share.
//!
//! Only one of them runs at a time, and the driver only reads counters and raises a flag, so
//! relaxed atomics suffice.

use std::num::NonZeroUsize;
use std::ops::Deref;
use std::ptr::NonNull;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicU8, AtomicU64, AtomicUsize};

use nix::errno::Errno;
use nix::sys::mman::{MapFlags, ProtFlags, mmap_anonymous, munmap};
use nix::sys::signal::Signal;

use crate::error::{Error, Result};
use crate::meter::Meter;

/// What went wrong in a process. The number that goes with it is in the [`Fault`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Cause {
    /// By the signal of that number, or by a real-time signal if it is 0.
    Killed = 1,
    Exited,
    Panicked,
    CannotFork,
    CannotWait,
    CannotSend,
    TooDeep,
}

#[derive(Clone, Copy)]
pub(super) struct Fault(pub Cause, pub i32);

impl Fault {
    /// The error for this fault of `who`, such as "a branch".
    pub fn error(self, who: &str) -> Error {
        let Self(cause, number) = self;
        let reason = Errno::from_raw(number).desc();
        Error::Process(match cause {
            Cause::Killed => match Signal::try_from(number) {
                Ok(Signal::SIGABRT) => {
                    format!("{who} was killed by SIGABRT, as happens when memory runs out")
                }
                Ok(signal) => format!("{who} was killed by {signal}"),
                Err(_) => format!("{who} was killed by a real-time signal"),
            },
            Cause::Exited => format!("{who} exited with status {number}"),
            Cause::Panicked => format!("{who} panicked"),
            Cause::CannotFork if number == Errno::EAGAIN as i32 => {
                format!(
                    "cannot fork {who}: a limit on processes is reached (see ulimit -u); \
                     the backtrack engine needs none"
                )
            }
            Cause::CannotFork => format!("cannot fork {who}: {reason}"),
            Cause::CannotWait if number == Errno::ECHILD as i32 => {
                format!("cannot wait for {who}; is SIGCHLD ignored?")
            }
            Cause::CannotWait => format!("cannot wait for {who}: {reason}"),
            Cause::CannotSend => format!("{who} cannot send its result: {reason}"),
            Cause::TooDeep => {
                return Error::Limit(format!(
                    "limit of {number} processes reached (Options::max_processes); \
                     the backtrack engine needs none"
                ));
            }
        })
    }
}

/// All zeros is the state at the start.
pub(super) struct Ledger {
    pub forks: AtomicU64,
    pub results: AtomicU64,
    pub failures: AtomicU64,
    pub peak_processes: AtomicU64,
    /// The core that the search runs on.
    pub core: AtomicUsize,
    /// Raised by the driver when it wants no more results.
    pub is_stopped: AtomicBool,
    cause: AtomicU8,
    number: AtomicI32,
}

impl Ledger {
    /// Keeps `fault` unless there is an earlier one, of which it is probably a consequence.
    pub fn record(&self, fault: Fault) {
        if self.cause.compare_exchange(0, fault.0 as u8, Relaxed, Relaxed).is_ok() {
            self.number.store(fault.1, Relaxed);
        }
    }

    pub fn fault(&self) -> Option<Fault> {
        use Cause::*;
        let causes = [Killed, Exited, Panicked, CannotFork, CannotWait, CannotSend, TooDeep];
        let cause = causes.into_iter().find(|&cause| cause as u8 == self.cause.load(Relaxed))?;
        Some(Fault(cause, self.number.load(Relaxed)))
    }

    pub fn report(&self, meter: &Meter) {
        meter.count("branches", self.results.load(Relaxed) + self.failures.load(Relaxed));
        meter.count("failed_branches", self.failures.load(Relaxed));
        meter.count("forks", self.forks.load(Relaxed));
        meter.peak("peak_processes", self.peak_processes.load(Relaxed));
    }
}

/// A [`Ledger`] in a mapping that children share instead of copying.
pub(super) struct SharedLedger(NonNull<Ledger>);

// SAFETY: the mapping belongs to this value, and a `Ledger` is all atomics.
unsafe impl Send for SharedLedger {}

impl SharedLedger {
    pub fn new() -> Result<Self> {
        const LENGTH: NonZeroUsize = NonZeroUsize::new(size_of::<Ledger>()).unwrap();
        // SAFETY: a new mapping at an address of the kernel's choosing overlaps nothing.
        let page = unsafe {
            mmap_anonymous(
                None,
                LENGTH,
                ProtFlags::PROT_READ | ProtFlags::PROT_WRITE,
                MapFlags::MAP_SHARED,
            )
        };
        Ok(Self(page.map_err(Error::io("cannot map shared memory"))?.cast()))
    }
}

impl Deref for SharedLedger {
    type Target = Ledger;

    fn deref(&self) -> &Ledger {
        // SAFETY: the page is aligned, lives as long as `self`, and began as zeros, a valid ledger.
        unsafe { self.0.as_ref() }
    }
}

impl Drop for SharedLedger {
    fn drop(&mut self) {
        // SAFETY: this is the mapping made in `new`, and every reference to it borrowed `self`.
        _ = unsafe { munmap(self.0.cast(), size_of::<Ledger>()) };
    }
}
