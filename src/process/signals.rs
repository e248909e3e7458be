//! The signals of the driver: a last word before it dies, and a timer behind its own deadline.
//!
//! The library installs none of these. Only the command line does, since it owns its process.

use std::ffi::c_int;
use std::fs::File;
use std::os::fd::{BorrowedFd, IntoRawFd};
use std::sync::OnceLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicI32};
use std::time::Duration;

use nix::libc;
use nix::poll::{PollFd, PollFlags, poll};
use nix::sys::signal::{self, SaFlags, SigAction, SigHandler, SigSet, Signal};
use nix::unistd::{self, Pid};

use crate::tuning::running::MILLISECONDS_OF_PATIENCE;

/// What the driver writes and how it ends on a signal. All is prepared beforehand, since a
/// handler may not allocate.
#[derive(Debug)]
pub struct LastWords {
    /// The signal that they are for.
    pub signal: Signal,
    /// The line that marks the output as incomplete.
    pub output: String,
    /// The line for standard error.
    pub stderr: String,
    /// `None` to die by the signal, which tells a calling shell to stop too.
    pub exit_code: Option<u8>,
}

static DRIVER: OnceLock<(Pid, Vec<LastWords>)> = OnceLock::new();

static OUTPUT: AtomicI32 = AtomicI32::new(-1);
static IS_WITHIN_A_LINE: AtomicBool = AtomicBool::new(false);

/// Makes `output` the place for the last words that belong in the output.
pub fn speak_to(output: File) {
    OUTPUT.store(output.into_raw_fd(), Relaxed);
}

/// Says whether a signal could now find a line of the output half written.
pub fn set_within_a_line(is_within: bool) {
    IS_WITHIN_A_LINE.store(is_within, Relaxed);
}

fn set_handler(signal: Signal, handler: SigHandler) -> Option<SigAction> {
    // SAFETY: the only handler of ours is `speak_and_end`, which is async-signal-safe.
    unsafe {
        signal::sigaction(signal, &SigAction::new(handler, SaFlags::SA_RESTART, SigSet::all()))
    }
    .ok()
}

/// With SIGCHLD ignored, which survives `exec`, Linux discards the status of every child.
pub(crate) fn allow_waiting() {
    set_handler(Signal::SIGCHLD, SigHandler::SigDfl);
}

/// Makes this process say its last words on the signals they name.
pub fn install(last_words: Vec<LastWords>) {
    allow_waiting();
    // A write beyond the limit on file size is to fail like one to a full disk.
    set_handler(Signal::SIGXFSZ, SigHandler::SigIgn);
    for words in &DRIVER.get_or_init(|| (Pid::this(), last_words)).1 {
        let before = set_handler(words.signal, SigHandler::Handler(speak_and_end));
        if words.exit_code.is_some() {
            _ = SigSet::from(words.signal).thread_unblock();
        } else if before.is_some_and(|action| matches!(action.handler(), SigHandler::SigIgn)) {
            // `nohup` and background jobs ignore signals on purpose.
            set_handler(words.signal, SigHandler::SigIgn);
        }
    }
}

extern "C" fn speak_and_end(number: c_int) {
    let Ok(signal) = Signal::try_from(number) else {
        return;
    };
    // Children inherit the handler, but their death is for their parents to report.
    let driver = DRIVER.get().filter(|(pid, _)| *pid == Pid::this());
    if let Some(words) = driver.and_then(|(_, all)| all.iter().find(|words| words.signal == signal))
    {
        write_unless_stuck(libc::STDERR_FILENO, &words.stderr);
        if IS_WITHIN_A_LINE.load(Relaxed) {
            // Half a clause must not pass for a whole one, and no format allows this.
            write_unless_stuck(OUTPUT.load(Relaxed), " ?\n");
        }
        write_unless_stuck(OUTPUT.load(Relaxed), &words.output);
        if let Some(code) = words.exit_code {
            // SAFETY: `_exit` has no preconditions.
            unsafe { libc::_exit(code.into()) }
        }
    }
    die_by(signal)
}

fn write_unless_stuck(descriptor: c_int, text: &str) {
    if descriptor < 0 || text.is_empty() {
        return;
    }
    // SAFETY: standard error, and what `speak_to` was given, stay open for good.
    let descriptor = unsafe { BorrowedFd::borrow_raw(descriptor) };
    if poll(&mut [PollFd::new(descriptor, PollFlags::POLLOUT)], MILLISECONDS_OF_PATIENCE) == Ok(1) {
        _ = unistd::write(descriptor, text.as_bytes());
    }
}

/// Ends this process as `signal` does by default.
pub fn die_by(signal: Signal) -> ! {
    set_handler(signal, SigHandler::SigDfl);
    _ = SigSet::from(signal).thread_unblock();
    _ = signal::raise(signal);
    // SAFETY: `_exit` has no preconditions. Only the first process of a container gets here.
    unsafe { libc::_exit(128 + signal as c_int) }
}

/// Raises SIGALRM after `delay`, in place of any earlier request. `None` only cancels.
pub fn set_alarm(delay: Option<Duration>) {
    const LONGEST: Duration = Duration::from_secs(i32::MAX as u64);
    let delay =
        delay.map_or(Duration::ZERO, |delay| delay.clamp(Duration::from_micros(1), LONGEST));
    let time = |span: Duration| libc::timeval {
        tv_sec: span.as_secs() as _,
        tv_usec: span.subsec_micros() as _,
    };
    let timer = libc::itimerval { it_interval: time(Duration::ZERO), it_value: time(delay) };
    // SAFETY: the timer is a valid value, and the old one may be left out.
    unsafe { libc::setitimer(libc::ITIMER_REAL, &timer, std::ptr::null_mut()) };
}

static STDOUT_WAS_CLOSED: AtomicBool = AtomicBool::new(false);

/// Whether the program was started without a standard output. Rust's runtime hides that by
/// opening `/dev/null` in its place, so it is noted before the runtime starts.
pub fn stdout_was_closed() -> bool {
    STDOUT_WAS_CLOSED.load(Relaxed)
}

#[used]
// SAFETY: the section holds functions to call before `main`, and this one needs no runtime.
#[unsafe(link_section = ".init_array")]
static LOOK_AT_STDOUT: extern "C" fn() = {
    extern "C" fn look() {
        // SAFETY: asking for the flags of a descriptor changes nothing.
        STDOUT_WAS_CLOSED
            .store(unsafe { libc::fcntl(libc::STDOUT_FILENO, libc::F_GETFD) } < 0, Relaxed);
    }
    look
};
