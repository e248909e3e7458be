//! How much a pipe takes without blocking.

use std::ffi::c_int;
use std::fs::File;
use std::os::fd::AsRawFd;

use nix::fcntl::{FcntlArg, fcntl};
use nix::libc;

use crate::tuning::running::PIPE_BYTES;

/// How many bytes one write to `pipe` passes on whole, even if a signal ends the writer meanwhile.
pub fn whole_write_limit(pipe: &File) -> usize {
    let mut unread: c_int = 0;
    // SAFETY: FIONREAD stores one `c_int` at the address given.
    let is_known = unsafe { libc::ioctl(pipe.as_raw_fd(), libc::FIONREAD, &raw mut unread) } == 0;
    let capacity = fcntl(pipe, FcntlArg::F_GETPIPE_SZ).ok().filter(|_| is_known).unwrap_or(0);
    // Unread bytes may take twice their size, and two pages more, in pages that are not full.
    let taken = if unread == 0 { 0 } else { 2 * (unread as usize + libc::PIPE_BUF) };
    (capacity as usize).saturating_sub(taken).max(libc::PIPE_BUF)
}

/// Asks for a larger pipe than the usual 64 KiB, so that writer and reader wait less for each
/// other.
pub fn widen(pipe: &File) {
    _ = fcntl(pipe, FcntlArg::F_SETPIPE_SZ(PIPE_BYTES));
}
