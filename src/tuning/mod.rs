//! Every budget and threshold, by name and with its reason.
//!
//! None of them decides whether an answer is right: only how fast it comes, in which of its
//! equivalent forms, or whether it comes with a warning that it is partial. Work is in the steps of
//! [`crate::meter`], each about one literal visited, and a loop that costs several says so itself.
//! The limits on input are no tuning, and stand in the readers that enforce them.

pub(crate) mod comparing;
pub(crate) mod forgetting;
pub(crate) mod reading;
pub(crate) mod running;
pub(crate) mod shrinking;
mod switches;

pub(crate) use switches::Simplification;
#[cfg(test)]
pub(crate) use switches::Switches;

/// A bound that grows with a formula: so much for each of its literals, above a floor that lets
/// a small formula have a hard answer.
#[derive(Clone, Copy)]
pub(crate) struct Allowance {
    pub per_literal: u64,
    pub floor: u64,
}

impl Allowance {
    /// The bound for a formula of this size.
    pub fn of(self, size: usize) -> u64 {
        self.per_literal.saturating_mul(size as u64).saturating_add(self.floor)
    }
}
