//! Drops clauses that have come not long before, in bounded memory.
//!
//! Branches that end in the same clause are mostly near each other. The filter remembers two
//! generations of clauses, and forgets the older when the newer is full. It compares whole clauses,
//! so it may let a repetition through but never drops a new clause.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::quality::FixedState;

use crate::error::Result;
use crate::formula::{ClauseSource, Cnf, Lit};
use crate::meter::Meter;

#[derive(Default)]
struct Generation {
    clauses: Cnf,
    by_hash: HashMap<u64, u32>,
}

impl Generation {
    fn holds(&self, clause: &[Lit], hash: u64) -> bool {
        self.by_hash.get(&hash).is_some_and(|&number| self.clauses[number as usize] == *clause)
    }
}

pub(crate) struct WithoutRepeats {
    source: Box<dyn ClauseSource + Send>,
    newer: Generation,
    older: Generation,
    capacity: usize,
    dropped: u64,
}

impl WithoutRepeats {
    /// The clauses of `source`, with a memory of `capacity` literals for each generation.
    pub fn new(source: Box<dyn ClauseSource + Send>, capacity: usize) -> Self {
        let (newer, older) = Default::default();
        Self { source, newer, older, capacity, dropped: 0 }
    }
}

impl ClauseSource for WithoutRepeats {
    fn next_clause(&mut self, meter: &Meter) -> Result<Option<&[Lit]>> {
        while let Some(clause) = self.source.next_clause(meter)? {
            let hash = FixedState::default().hash_one(clause);
            if self.newer.holds(clause, hash) {
                self.dropped += 1;
                continue;
            }
            let is_new = !self.older.holds(clause, hash);
            if self.newer.clauses.size() >= self.capacity {
                std::mem::swap(&mut self.newer, &mut self.older);
                self.newer.clauses = Cnf::default();
                self.newer.by_hash.clear();
            }
            let number = self.newer.clauses.len();
            self.newer.by_hash.insert(hash, number as u32);
            self.newer.clauses.push(clause.iter().copied());
            if is_new {
                return Ok(Some(&self.newer.clauses[number]));
            }
            self.dropped += 1;
        }
        Ok(None)
    }

    fn close(&mut self, meter: &Meter) {
        self.source.close(meter);
        if self.dropped > 0 {
            meter.count("repeated_clauses", self.dropped);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formula::Listed;
    use crate::testing::brute::{self, for_seeds};
    use crate::testing::{from_cnf, to_cnf};

    #[test]
    fn only_repetitions_are_dropped_and_all_of_them_while_they_fit() {
        for_seeds(500, |rng| {
            let few = brute::random_cnf(rng, 0x3f);
            let stream: Vec<_> = (0..200).filter_map(|_| rng.choice(&few).copied()).collect();
            let firsts = |clauses: &[brute::Clause]| {
                let mut seen = std::collections::BTreeSet::new();
                clauses.iter().copied().filter(|&clause| seen.insert(clause)).collect::<Vec<_>>()
            };
            let capacity = rng.usize(1..80);
            let mut filter = WithoutRepeats::new(Box::new(Listed::new(to_cnf(&stream))), capacity);
            let passed = filter.collect(&Meter::default()).unwrap();
            let passed = from_cnf(&passed);
            assert_eq!(firsts(&passed), firsts(&stream));
            assert!(capacity <= brute::size(&few) as usize || passed == firsts(&stream));
            assert!(filter.newer.clauses.size().max(filter.older.clauses.size()) < capacity + 4);
        });
    }
}
