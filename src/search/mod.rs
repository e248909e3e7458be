//! The paper's search, `head_implicates` and `body_replace`, with a file for each way of choosing.
//!
//! A branch takes a rule with a kept head and replaces each forgotten variable of its body by the
//! body of a rule for that variable, until only kept variables are left.

mod backtrack;
mod eliminate;
mod fork;
mod repeats;
mod set;
mod shard;
mod single_head;
mod state;
mod tree;

pub(crate) use backtrack::Backtrack;
pub(crate) use eliminate::eliminate;
pub(crate) use fork::fork;
pub(crate) use repeats::WithoutRepeats;
pub(crate) use set::Sets;
pub use shard::Shard;
pub(crate) use single_head::SingleHead;
pub(crate) use tree::{Shape, Tree};
