//! Recursion as deep as the input demands.

/// Calls `deeper` with enough stack, so that recursion survives a chain of millions of variables.
#[inline]
pub(crate) fn with_stack<T>(deeper: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 10, 8 << 20, deeper)
}
