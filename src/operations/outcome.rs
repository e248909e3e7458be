//! The result of work that can stop anywhere.

use super::minimize::Proof;
use crate::error::{Error, Result};
use crate::formula::Formula;
use crate::job::Job;

/// A formula that has been made smaller. It is valid even if a limit stopped the work.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// The smallest that was found.
    pub formula: Formula,
    /// The literal occurrences before and after, in the clauses or in the constraints of a model.
    pub sizes: [usize; 2],
    /// The limit that stopped the work, if one did.
    pub limit: Option<String>,
    /// Why none is smaller, if that is known.
    pub proof: Option<Proof>,
    /// How many of its variables are new.
    pub new_variables: usize,
}

impl Outcome {
    /// The outcome of shrinking a formula of `size` literals.
    pub(super) fn new(job: &Job, size: usize, formula: Formula, limit: Option<String>) -> Self {
        Self::with_sizes(job, [size, formula.size()], formula, limit)
    }

    pub(super) fn with_sizes(
        job: &Job,
        sizes: [usize; 2],
        formula: Formula,
        limit: Option<String>,
    ) -> Self {
        job.meter.count("size_before", sizes[0] as u64);
        job.meter.count("size_after", sizes[1] as u64);
        Self { formula, sizes, limit, proof: None, new_variables: 0 }
    }

    /// The formula, if the work ran to its end.
    ///
    /// # Errors
    ///
    /// [`Error::Limit`] if it did not.
    pub fn finished(self) -> Result<Formula> {
        self.limit.map_or(Ok(self.formula), |reason| Err(Error::Limit(reason)))
    }
}
