//! Runs a command, and ends its standard error with the seconds it took and the peak memory of its
//! largest process in KiB.
//!
//! Python cannot measure that itself: a child's peak starts at the size of the process it came from.

use std::process::{Command, ExitCode};
use std::time::Instant;

/// `struct rusage` on 64-bit Linux.
#[derive(Default)]
#[repr(C)]
struct Usage {
    times: [i64; 4],
    peak_kib: i64,
    counters: [i64; 13],
}

unsafe extern "C" {
    fn getrusage(who: i32, usage: *mut Usage) -> i32;
}

fn main() -> ExitCode {
    const CHILDREN: i32 = -1;
    let mut words = std::env::args_os().skip(1);
    let mut command = Command::new(words.next().expect("usage: rusage COMMAND..."));
    let started = Instant::now();
    let status = command.args(words).status().expect("the command starts");
    let (seconds, mut usage) = (started.elapsed().as_secs_f64(), Usage::default());
    // SAFETY: `usage` has the layout that the call fills.
    assert_eq!(unsafe { getrusage(CHILDREN, &mut usage) }, 0);
    eprintln!("\n{seconds} {}", usage.peak_kib);
    ExitCode::from(status.code().map_or(255, |code| code as u8))
}
