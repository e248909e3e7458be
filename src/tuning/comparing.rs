//! The budgets of `equiv`, `diff` and the remarks about their inputs.

use super::Allowance;

/// The search for a model before an input is called unsatisfiable. Only a note depends on it, so
/// it must not make an easy job wait for a hard proof.
pub(crate) const WORK_FOR_A_REMARK: Allowance = Allowance { per_literal: 10, floor: 2_000_000 };
