//! The buffers and budgets of reading and writing.

use super::Allowance;

/// One read takes all that the usual pipe holds.
pub(crate) const CHUNK_BYTES: usize = 64 << 10;
/// The comments at the start of a stream that are kept, since they may tell its format.
pub(crate) const TELLING_BYTES: usize = 1 << 20;
/// DIMACS clauses wait for their header in memory up to this size, then in a temporary file.
pub(crate) const SPOOL_BYTES: usize = 1 << 20;
/// They leave it in pieces that each make one write.
pub(crate) const PIECE_BYTES: usize = CHUNK_BYTES;

/// The literals that distributing a constraint of a feature model may take. Generous, since people
/// can read clauses over features, and can read none over Tseitin variables.
pub(crate) const DISTRIBUTED: Allowance = Allowance { per_literal: 16, floor: 1_000 };
/// The same for a bound on how many are chosen. An alternative of up to 257 is excluded in pairs.
pub(crate) const ENUMERATED: Allowance = Allowance { per_literal: 256, floor: 0 };

/// The steps that looking for subsumptions may take. Real ontologies are shallow, so a term
/// reaches a tiny part of them. A long chain of definitions would take quadratic time.
pub(crate) const CLASSIFYING: Allowance = Allowance { per_literal: 500, floor: 200_000_000 };
