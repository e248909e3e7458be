//! The receipt of a shard: one line that says which job it was part of.
//!
//! Shards add up to the whole only if all split the same tree. The scripts that merge them compare
//! these lines, so each must depend on all that shapes the tree and on nothing else, such as a path.

use std::hash::Hasher;

use siphasher::sip128::{Hasher128, SipHasher};

use super::Comparison;
use crate::formula::{Formula, VarSet};
use crate::job::{Engine, Job, Method};

impl Job {
    /// A comment line that is the same for all shards of this comparison but for their number.
    pub fn receipt(&self, comparison: &Comparison) -> String {
        receipt(&comparison.pair.formulae, &comparison.pair.compared, self.options.method())
    }
}

/// The line for a search by `method` in `formulae`, which have the same names, for the `kept` ones.
pub(super) fn receipt(formulae: &[Formula], kept: &VarSet, method: Method) -> String {
    let mut hasher = SipHasher::new();
    let mut add = |bytes: &[u8]| {
        hasher.write(&(bytes.len() as u64).to_le_bytes());
        hasher.write(bytes);
    };
    add(&Vec::from_iter(kept.iter().map(|(_, &is_kept)| u8::from(is_kept))));
    formulae[0].names.iter().for_each(|name| add(name.as_bytes()));
    for formula in formulae {
        add(&(formula.cnf.len() as u64).to_le_bytes());
        for clause in formula.cnf.iter() {
            add(&Vec::from_iter(clause.iter().flat_map(|lit| (lit.index() as u32).to_le_bytes())));
        }
    }
    // These two walk the same tree, and a host that cannot fork turns one into the other.
    let engine = match method.engine_for_horn() {
        Engine::Backtrack => Engine::Fork,
        engine => engine,
    };
    format!(
        "# shard {} of inputs {:032x} by hornfork {} --engine {engine}{}{}\n",
        method.shape.shard,
        hasher.finish128().as_u128(),
        env!("CARGO_PKG_VERSION"),
        if method.paper { " --paper" } else { "" },
        if method.shape.prune { "" } else { " --no-prune" },
    )
}
