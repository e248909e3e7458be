//! Recursion as deep as the input demands.

use crate::tuning::running::{STACK_IN_RESERVE, STACK_PIECE};

/// Calls `deeper` with enough stack, so that recursion survives a chain of millions of variables.
#[inline]
pub(crate) fn with_stack<T>(deeper: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_IN_RESERVE, STACK_PIECE, deeper)
}
