//! Nondeterminism by forking, and the processes around it. This is the only `unsafe` code.
//!
//! ```text
//! driver ─┬─ supervisor ─ branch ─ branch ─┐    each process waits for the one to its right
//!         └─ checker ◄──────── pipe ◄──────┘
//! ```
//!
//! Three invariants keep a fault from becoming an answer. Every child dies with its parent. Every
//! parent checks how its child ended and passes failure up. A stream counts as whole only with an
//! end frame, which the supervisor writes after the last branch has ended well.

#![allow(unsafe_code)]

mod affinity;
mod checker;
mod child;
mod choose;
mod ledger;
pub(crate) mod pipe;
pub(crate) mod signals;
mod supervisor;
pub(crate) mod wire;

pub(crate) use checker::check;
pub(crate) use child::obstacle_to_forking;
pub use choose::Branch;
pub(crate) use supervisor::{ForkedClauses, Supervisor};
pub use supervisor::{Results, explore};
