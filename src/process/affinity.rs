//! Keeps the processes of a search on one core.
//!
//! Only one of them runs at a time, but Linux starts each child on an idle core, so that every fork
//! and every exit has to wake another core with cold caches. Staying put is faster, unless other
//! work wants the same core. So now and then the search checks for that, and lets the scheduler
//! place the next child. All of this is only advice, and errors are ignored.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use nix::sched::{CpuSet, sched_getaffinity, sched_getcpu, sched_setaffinity, sched_yield};
use nix::unistd::Pid;

use crate::tuning::running::{FORKS_BETWEEN_CHECKS, SLOW_YIELDS_OF_A_RIVAL, TIME_OF_AN_IDLE_YIELD};

const THIS_PROCESS: Pid = Pid::from_raw(0);

pub(super) struct Affinity {
    /// The cores that the search was given.
    allowed: CpuSet,
    /// The core that this process is tied to.
    core: Option<usize>,
}

impl Affinity {
    pub fn new() -> Option<Self> {
        sched_getaffinity(THIS_PROCESS).ok().map(|allowed| Self { allowed, core: None })
    }

    /// To be called before fork number `forks`. `home` is the core of the search, which all of its
    /// processes share.
    #[inline]
    pub fn before_fork(&mut self, forks: u64, home: &AtomicUsize) {
        if forks.is_multiple_of(FORKS_BETWEEN_CHECKS) || self.core != Some(home.load(Relaxed)) {
            self.reconsider(forks, home);
        }
    }

    #[inline]
    pub fn in_child(&mut self, home: &AtomicUsize) {
        if self.core.is_none() {
            home.store(sched_getcpu().unwrap_or(0), Relaxed);
        }
    }

    #[cold]
    fn reconsider(&mut self, forks: u64, home: &AtomicUsize) {
        if forks == 0 {
            home.store(sched_getcpu().unwrap_or(0), Relaxed);
        }
        let (core, mut only) = (home.load(Relaxed), CpuSet::new());
        if self.core.replace(core) != Some(core) && only.set(core).is_ok() {
            _ = sched_setaffinity(THIS_PROCESS, &only);
        }
        if forks.is_multiple_of(FORKS_BETWEEN_CHECKS) && is_core_contended() {
            self.core = None;
            _ = sched_setaffinity(THIS_PROCESS, &self.allowed);
        }
    }
}

fn is_core_contended() -> bool {
    (0..SLOW_YIELDS_OF_A_RIVAL).all(|_| {
        let started = Instant::now();
        _ = sched_yield();
        started.elapsed() > TIME_OF_AN_IDLE_YIELD
    })
}
