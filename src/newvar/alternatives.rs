//! Names a choice among alternatives: bounded variable addition (Manthey, Heule and Biere, 2012).
//!
//! Where each of some literals occurs with each of some rests of clauses, a new variable stands
//! between the two, and their product becomes a sum. This is what undoes an exponential result of
//! forgetting. The literals all have one sign, which keeps a Horn formula Horn.

use std::collections::{BTreeMap, BinaryHeap};
use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::quality::FixedState;
use smallvec::SmallVec;

use super::draft::Draft;
use crate::formula::Lit;
use crate::meter::{Budget, Meter};

/// Introduces variables for alternatives for as long as one makes the formula smaller.
pub(super) fn name_alternatives(draft: &mut Draft, budget: Budget) {
    let mut index = Rests::default();
    (0..draft.clauses().len() as u32).for_each(|number| index.insert(draft, number));
    budget.meter.add_work(8 * draft.size());
    let mut queue: BinaryHeap<(usize, Lit)> = (0..2 * draft.bound())
        .map(Lit::new)
        .map(|lit| (draft.with(lit, budget.meter).len(), lit))
        .collect();
    while let Some((count, lit)) = queue.pop().filter(|&(count, _)| count > 0 && !budget.is_spent())
    {
        let clauses = draft.with(lit, budget.meter);
        if clauses.len() < count {
            queue.push((clauses.len(), lit));
        } else if let Some(product) = index.best_product(draft, lit, &clauses, budget) {
            let new = product.replace(draft, &mut index, budget.meter);
            queue.extend([lit, new, !new].map(|lit| (draft.with(lit, budget.meter).len(), lit)));
        }
    }
}

/// For the hash of each clause less one literal, that literal and the clause. The hash of a clause
/// is the sum over its literals, so that taking one out is a subtraction.
#[derive(Default)]
struct Rests(HashMap<u64, SmallVec<[(Lit, u32); 1]>>);

fn hash(lits: &[Lit]) -> u64 {
    lits.iter().fold(0, |sum, lit| sum.wrapping_add(FixedState::default().hash_one(lit)))
}

fn rest(clause: &[Lit], lit: Lit) -> impl Iterator<Item = Lit> + Clone {
    clause.iter().copied().filter(move |&other| other != lit)
}

impl Rests {
    fn insert(&mut self, draft: &Draft, number: u32) {
        let whole = hash(draft.clause(number));
        for &lit in draft.clause(number) {
            self.0.entry(whole.wrapping_sub(hash(&[lit]))).or_default().push((lit, number));
        }
    }

    /// The clauses that differ from the one numbered only in having another literal for `lit`.
    fn variants(&self, draft: &Draft, number: u32, lit: Lit) -> BTreeMap<Lit, u32> {
        let clause = draft.clause(number);
        let same_hash =
            self.0.get(&hash(clause).wrapping_sub(hash(&[lit]))).into_iter().flatten().copied();
        let is_variant = |&(other, variant): &(Lit, u32)| {
            let variant = draft.clause(variant);
            other != lit
                && other.is_positive() == lit.is_positive()
                && variant.len() == clause.len()
                && rest(variant, other).eq(rest(clause, lit))
        };
        same_hash.filter(is_variant).collect()
    }

    /// Starts from the `clauses` of `lit`, and keeps adding the literal that occurs with most of
    /// the rests that are left. Returns the product that gained the most on the way.
    fn best_product(
        &self,
        draft: &Draft,
        lit: Lit,
        clauses: &[u32],
        budget: Budget,
    ) -> Option<Product> {
        let rows: Vec<(u32, BTreeMap<Lit, u32>)> =
            clauses.iter().map(|&number| (number, self.variants(draft, number, lit))).collect();
        let weight = |row: usize| draft.clause(rows[row].0).len() as i64;
        // For each other literal, the size of the clauses left whose rest also occurs with it.
        let mut shares: BTreeMap<Lit, i64> = BTreeMap::new();
        (0..rows.len()).for_each(|row| {
            rows[row].1.keys().for_each(|&other| *shares.entry(other).or_default() += weight(row))
        });
        budget.meter.add_work(rows.iter().map(|(_, variants)| 20 * (1 + variants.len())).sum());
        let (mut lits, mut left) = (vec![lit], Vec::from_iter(0..rows.len()));
        let (mut best_gain, mut best) = (0, None);
        // A share of two literals is one binary clause, which no product makes shorter.
        while let Some((&next, &share)) = shares
            .iter()
            .max_by_key(|&(_, &share)| share)
            .filter(|&(_, &share)| share > 2 && !budget.is_spent())
        {
            budget.meter.add_work(shares.len() + 8 * left.len());
            for row in left.extract_if(.., |row| !rows[*row].1.contains_key(&next)) {
                rows[row].1.keys().for_each(|other| {
                    _ = shares.entry(*other).and_modify(|share| *share -= weight(row))
                });
            }
            shares.remove(&next);
            lits.push(next);
            let gain = (lits.len() as i64 - 1) * share - 2 * lits.len() as i64;
            if gain > best_gain {
                (best_gain, best) = (gain, Some((lits.len(), left.clone())));
            }
        }
        let (count, left) = best?;
        lits.truncate(count);
        let row = |row: usize| {
            [rows[row].0]
                .into_iter()
                .chain(lits[1..].iter().map(|other| rows[row].1[other]))
                .collect()
        };
        Some(Product { clauses: left.into_iter().map(row).collect(), lits })
    }
}

/// Literals, and for each of some rests the clauses that join it with each literal in turn.
struct Product {
    lits: Vec<Lit>,
    clauses: Vec<Vec<u32>>,
}

impl Product {
    /// Puts a new variable between the literals and the rests, and returns a literal of it.
    fn replace(self, draft: &mut Draft, index: &mut Rests, meter: &Meter) -> Lit {
        let new = draft.new_lit_beside(&self.lits);
        let rests = self
            .clauses
            .iter()
            .map(|row| rest(draft.clause(row[0]), self.lits[0]).chain([!new]).collect());
        let added: Vec<Vec<Lit>> =
            self.lits.iter().map(|&lit| vec![lit, new]).chain(rests).collect();
        self.clauses
            .iter()
            .flatten()
            .for_each(|&number| meter.add_work(draft.remove(number).len()));
        for clause in added {
            let number = draft.add(clause);
            index.insert(draft, number);
        }
        new
    }
}
