//! The patience and the buffer of the program.

use std::time::Duration;

/// How long after the deadline the work has to notice it and print what it has. Then a timer ends
/// the process, which covers a blocked write and any step that does not look at the clock.
pub(super) const GRACE: Duration = Duration::from_secs(1);
/// Work that is over sooner than this shows no progress.
pub(super) const TIME_BEFORE_PROGRESS: Duration = Duration::from_millis(500);
/// After this long in one phase a user starts to wonder, and is told what else to try.
pub(super) const TIME_BEFORE_ADVICE: Duration = Duration::from_secs(3);
/// One write fills the usual pipe. A slow run does not wait for it, since it flushes as it goes.
pub(super) const BUFFER_BYTES: usize = 64 << 10;
