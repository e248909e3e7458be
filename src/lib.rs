//! Forgets variables from Horn formulae, checks whether two formulae say the same about the
//! variables they share, and makes formulae smaller. Any other CNF works too.
//!
//! The algorithms are those of Paolo Liberatore, *Common equivalence and size after forgetting*
//! (arXiv 2006.11152).
//!
//! A [`Job`] reads, selects, runs and writes. The `hornfork` program is these steps and a command
//! line, so the two give the same answers.
//!
//! # Slicing a feature model
//!
//! ```
//! use hornfork::{Input, Job, List, Options, Reading, Selection, Writing};
//!
//! let job = Job::new(&Options::default());
//! let [model] = job.read([Input::path("fixtures/editor.uvl")], &Reading::default())?;
//! let model = job.select(model, &Selection::forgetting(List::of(["Network"])))?;
//! let mut uvl = Vec::new();
//! job.forget(model)?.write(&Writing::default(), &mut uvl)?;
//! assert!(String::from_utf8_lossy(&uvl).contains(r#"!"Cloud Sync" | !"Offline Build""#));
//! # Ok::<(), hornfork::Error>(())
//! ```
//!
//! # Diffing two ontologies
//!
//! ```
//! use hornfork::{Absent, Change, Input, Job, Options, Reading, Selection, Side};
//!
//! let text = std::fs::read_to_string("fixtures/cell.obo")?;
//! let edited = text.replace("is_a: C:2 ! organelle", "");
//! let inputs = [Input::path("fixtures/cell.obo"), Input::new("new.obo", edited.as_bytes())];
//!
//! let job = Job::new(&Options::default());
//! let [old, new] = job.read(inputs, &Reading::default())?;
//! let comparison = job.compare_versions([&old, &new], &Selection::default(), Absent::Auto)?;
//! let mut changes = job.diff(&comparison)?;
//! assert_eq!(changes.change(), Some(Change::Weaker));
//! let mut lost = Vec::new();
//! changes.list(&[Side::First], |_, rule| Ok(lost.extend(rule.gloss)))?;
//! assert_eq!(lost[0], "nucleus -> organelle");
//! assert!(job.warnings().is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # In one call
//!
//! These take names literally, and give no notes or warnings.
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
//! Nothing here prints or exits, and only [`explore`], [`Engine::Fork`] and [`Engine::PreferFork`]
//! fork. Without the default feature `cli`, the crate is the library alone.

// No module imports from a group above its own.
#[doc(hidden)]
pub mod internal;

mod operations;

mod job;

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
pub use job::{Engine, Input, Job, List, Options, Reading, Selection, Writing};
pub use meter::{Event, Phase, Progress};
pub use operations::*;
pub use process::{Branch, Results, explore};
pub use search::Shard;
