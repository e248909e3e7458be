//! The best intersection of two clauses among those that end in one literal.
//!
//! Sets are searched depth first, adding ever earlier literals, over the clauses that still hold
//! the set. A branch is cut when the lengths of its clauses show that it cannot win, or when no two
//! of them meet in just the literals chosen. The second cut leaves no more branches than pairs.

use crate::formula::{Lit, Rows};
use crate::meter::Budget;
use crate::stack::with_stack;

/// The literals saved by naming a set of `size` literals that `count` clauses hold.
pub(super) fn gain(size: usize, count: usize) -> i64 {
    count as i64 * (size as i64 - 1) - (size as i64 + 1)
}

/// Among `clauses`, which all hold `last`: the best intersection that ends in it with its gain,
/// which is 0 if there is none; and a bound on the gain of any set that ends in it.
///
/// `counts` is scratch space by literal, all zeros before and after.
pub(super) fn best_ending_in(
    last: Lit,
    clauses: &Rows<Lit>,
    counts: &mut [u32],
    budget: Budget,
) -> ((i64, Vec<Lit>), i64) {
    let rows: Vec<Row> = clauses
        .iter()
        .map(|clause| Row { clause, open: clause.partition_point(|&lit| lit < last) })
        .collect();
    let mut descent = Descent { set: vec![last], best: (0, Vec::new()), bound: 0, counts, budget };
    descent.visit(&rows);
    let bound = descent.bound.max(descent.best.0);
    (descent.best, bound)
}

/// A clause that holds the current set.
#[derive(Clone, Copy)]
struct Row<'a> {
    clause: &'a [Lit],
    /// How many of its literals come before all of the set, and may still be added.
    open: usize,
}

struct Descent<'a, 'm> {
    set: Vec<Lit>,
    best: (i64, Vec<Lit>),
    /// The most that a set passed over for not being an intersection may gain.
    bound: i64,
    counts: &'a mut [u32],
    budget: Budget<'m>,
}

impl Descent<'_, '_> {
    /// Searches the sets that add earlier literals to the current one, which `rows` hold.
    fn visit(&mut self, rows: &[Row]) {
        let promise = self.promise(rows);
        if promise <= self.best.0 || self.budget.is_spent() {
            return;
        }
        if !self.some_pair_shares(rows, self.set.len(), |row| &row.clause[row.open..]) {
            self.bound = self.bound.max(promise);
            return;
        }
        let (lits, holders) = self.group(rows);
        let is_common = |index: usize| holders[index].len() == rows.len();
        self.consider(
            (0..lits.len()).filter(|&index| is_common(index)).map(|index| lits[index]),
            rows,
        );
        let size = self.set.len();
        for index in (0..lits.len()).rev() {
            // A literal that all rows hold stays in the set for the earlier ones.
            self.set.push(lits[index]);
            if !is_common(index) {
                with_stack(|| self.visit(&holders[index]));
                self.set.pop();
            }
        }
        self.set.truncate(size);
    }

    /// A set with `t` more literals is held at most by the rows that have `t` open ones.
    fn promise(&self, rows: &[Row]) -> i64 {
        self.budget.meter.add_work(rows.len());
        let mut with_open = vec![0; rows.iter().map(|row| row.open + 1).max().unwrap_or(0)];
        rows.iter().for_each(|row| with_open[row.open] += 1);
        let mut holders = 0;
        let gains = with_open.iter().enumerate().rev().map(|(more, count)| {
            holders += count;
            gain(self.set.len() + more, holders)
        });
        gains.max().unwrap_or(0)
    }

    /// The open literals that several rows hold, in order, and for each the rows that hold it.
    fn group<'r>(&mut self, rows: &[Row<'r>]) -> (Vec<Lit>, Rows<Row<'r>>) {
        let open = rows
            .iter()
            .flat_map(|row| (0..row.open).map(|open| (row.clause[open], Row { open, ..*row })));
        let mut seen = Vec::new();
        open.clone().for_each(|(lit, _)| {
            seen.extend((self.counts[lit.index()] == 0).then_some(lit));
            self.counts[lit.index()] += 1;
        });
        seen.retain(|lit| std::mem::take(&mut self.counts[lit.index()]) > 1);
        seen.sort_unstable();
        // The scratch space now holds the place of each such literal, from 1.
        seen.iter().zip(1..).for_each(|(lit, place)| self.counts[lit.index()] = place);
        let placed = open.filter_map(|(lit, row)| {
            Some(((self.counts[lit.index()] as usize).checked_sub(1)?, row))
        });
        let holders = Rows::grouped(seen.len(), placed);
        seen.iter().for_each(|lit| self.counts[lit.index()] = 0);
        self.budget.meter.add_work(4 * holders.items().len());
        (seen, holders)
    }

    /// Considers the current set together with the `common` literals of all `rows`.
    fn consider(&mut self, common: impl Iterator<Item = Lit> + Clone, rows: &[Row]) {
        let size = self.set.len() + common.clone().count();
        let gain = gain(size, rows.len());
        if gain <= self.best.0 {
            return;
        }
        if self.some_pair_shares(rows, size, |row| row.clause) {
            self.best = (gain, common.chain(self.set.iter().rev().copied()).collect());
        } else {
            self.bound = self.bound.max(gain);
        }
    }

    /// Whether the `part`s of two rows share only the `size` literals that those of all rows share.
    fn some_pair_shares<'r>(
        &mut self,
        rows: &[Row<'r>],
        size: usize,
        part: impl Fn(&Row<'r>) -> &'r [Lit],
    ) -> bool {
        let mut steps = 0;
        let found = (0..rows.len()).any(|one| {
            let lits = part(&rows[one]);
            lits.iter().for_each(|lit| self.counts[lit.index()] = 1);
            let shares_no_more = |other: &Row<'r>| {
                steps += part(other).len();
                part(other).iter().map(|lit| self.counts[lit.index()] as usize).sum::<usize>()
                    == size
            };
            let found = rows[one + 1..].iter().rev().any(shares_no_more);
            lits.iter().for_each(|lit| self.counts[lit.index()] = 0);
            found
        });
        self.budget.meter.add_work(steps);
        found
    }
}
