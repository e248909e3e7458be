//! Forgets variables from Horn formulae, checks whether two formulae say the same about the
//! variables they share, and makes formulae smaller. Any other CNF works too.
//!
//! The algorithms are those of Paolo Liberatore, *Common equivalence and size after forgetting*
//! (arXiv 2006.11152).
//!
//! | To | Use |
//! |---|---|
//! | read a formula | `str::parse`, [`Formula::parse`], [`Formula::open`], then [`Formula::warnings`] |
//! | build or write one | [`Formula::from_clauses`], [`Formula::write`] |
//! | forget variables | [`forget()`], an iterator over the clauses of the result; [`forget_with_auxiliaries`] |
//! | compare two formulae | [`equiv()`] and [`equiv_on`], which give a witness when they differ; [`entails()`] |
//! | see what changed between two versions | [`diff()`] |
//! | shrink a formula | [`minimize()`], [`newvar()`], [`canonical_basis`] |
//! | see what some variables imply | [`closure()`], [`ruled_out`] |
//! | backtrack by forking, on any problem | [`explore`], [`Branch::choose`], [`Branch::fail`] |
//!
//! ```
//! use hornfork::{Formula, Options};
//!
//! let rules: Formula = "rain, outside -> wet; wet, wind -> cold".parse()?;
//! let keep = ["rain", "outside", "wind", "cold"];
//! for clause in hornfork::forget(&rules, keep, &Options::default())? {
//!     assert_eq!(clause?.to_string(), "outside, rain, wind -> cold");
//! }
//! # Ok::<(), hornfork::Error>(())
//! ```
//!
//! None of these prints or exits, and only [`explore`] and [`Engine::Fork`] fork.

// No module imports from a group above its own.
mod cli;

mod operations;

mod options;

mod search;

mod process;

mod reduce;
mod sat;

mod propagation;

mod format;

mod formula;

mod error;
mod meter;
mod stack;
mod tuning;
mod warning;

#[cfg(test)]
mod testing;

pub use error::{Error, Result, SyntaxError};
pub use format::Format;
pub use formula::{Clause, Formula};
pub use operations::auxiliary::forget_with_auxiliaries;
pub use operations::closure::{closure, ruled_out};
pub use operations::diff::{Absent, Change, Diff, diff};
pub use operations::entails::entails;
pub use operations::equiv::{Side, Verdict, equiv, equiv_on};
pub use operations::forget::{Forgotten, forget};
pub use operations::minimize::{canonical_basis, minimize};
pub use operations::newvar::newvar;
pub use options::{Engine, Options};
pub use process::{Branch, Results, explore};

/// The whole `hornfork` program, for its binary only. It is no part of the library's interface.
#[doc(hidden)]
pub use cli::main as __main;
#[cfg(fuzzing)]
#[doc(hidden)]
pub use process::wire::decode_anything as __decode_frames;
#[cfg(fuzzing)]
#[doc(hidden)]
pub fn __read_bytes(bytes: &[u8]) -> Result<Formula> {
    Formula::read(bytes, "bytes", None)
}
