//! Names a choice among alternatives: bounded variable addition (Manthey, Heule and Biere, 2012).
//!
//! Where each of some literals occurs with each of some rests of clauses, a new variable stands
//! between the two, and their product becomes a sum. This is what undoes an exponential result of
//! forgetting. The literals all have one sign, which keeps a Horn formula Horn.

use std::collections::BinaryHeap;

use super::draft::Draft;
use super::rests::{Rest, Rests};
use crate::formula::Lit;
use crate::meter::{Budget, Meter};

/// Introduces variables for alternatives for as long as one makes the formula smaller. The most
/// frequent literals come first, since they promise the most.
pub(super) fn name_alternatives(draft: &mut Draft, budget: Budget) {
    if budget.is_spent() {
        return;
    }
    let mut search = Search { rests: Rests::new(draft, budget.meter), shares: Vec::new(), budget };
    let count = |draft: &mut Draft, lit: Lit| (draft.count(lit, budget.meter), lit);
    let mut queue: BinaryHeap<(usize, Lit)> =
        (0..2 * draft.bound()).map(|index| count(draft, Lit::new(index))).collect();
    while let Some(entry) = queue.pop().filter(|&(count, _)| count > 0 && !budget.is_spent()) {
        let (current, lit) = count(draft, entry.1);
        if current < entry.0 {
            queue.push((current, lit));
        } else if let Some(product) = search.best_product(draft, lit)
            && let Some(new) = product.replace(draft, &mut search.rests, budget.meter)
        {
            queue.extend([lit, new, !new].map(|lit| count(draft, lit)));
        }
    }
}

struct Search<'m> {
    rests: Rests,
    /// By literal, the size of the clauses in play whose rest also occurs with it. All zeros
    /// between searches.
    shares: Vec<usize>,
    budget: Budget<'m>,
}

impl Search<'_> {
    /// Starts from the rests of `first`, and keeps adding the literal that occurs with most of
    /// those that are left. Returns the product that gained the most on the way.
    fn best_product(&mut self, draft: &mut Draft, first: Lit) -> Option<Product> {
        let meter = self.budget.meter;
        self.shares.resize(2 * draft.bound(), 0);
        let mut left = self.rests.beside(first, draft, meter);
        // A share of two literals is one binary clause, which no product makes shorter.
        if left.iter().map(|rest| rest.weight).sum::<usize>() <= 2 {
            return None;
        }
        let mut others = Vec::new();
        for rest in &left {
            for lit in self.rests.completing(*rest, meter) {
                others.extend((self.shares[lit.index()] == 0 && lit != first).then_some(lit));
                self.shares[lit.index()] += rest.weight;
            }
        }
        let (mut lits, mut dropped, mut candidates) = (vec![first], Vec::new(), others.clone());
        let (mut best_gain, mut best) = (0, None);
        while !self.budget.is_spent() {
            meter.add_work(2 * candidates.len());
            candidates.retain(|lit| self.shares[lit.index()] > 2);
            let shares = candidates.iter().map(|&lit| (self.shares[lit.index()], lit));
            let Some((share, next)) = shares.max() else { break };
            if gain(lits.len() + candidates.len(), share) <= best_gain {
                break;
            }
            for rest in self.rests.retain_beside(next, &mut left, draft, meter) {
                for lit in self.rests.completing(rest, meter) {
                    self.shares[lit.index()] = self.shares[lit.index()].saturating_sub(rest.weight);
                }
                dropped.push(rest);
            }
            self.shares[next.index()] = 0;
            lits.push(next);
            // A clause that is in the draft twice has counted twice so far.
            let share = left.iter().map(|rest| rest.weight).sum();
            if gain(lits.len(), share) > best_gain {
                (best_gain, best) = (gain(lits.len(), share), Some((lits.len(), dropped.len())));
            }
        }
        others.iter().chain([&first]).for_each(|lit| self.shares[lit.index()] = 0);
        let (count, dropped_before) = best?;
        lits.truncate(count);
        left.extend(&dropped[dropped_before..]);
        left.sort_unstable_by_key(|rest| rest.clause);
        Some(Product { lits, rests: left })
    }
}

/// The literals saved by a product of `count` literals, each of which is in clauses of total size
/// `share`.
fn gain(count: usize, share: usize) -> usize {
    ((count - 1) * share).saturating_sub(2 * count)
}

/// Literals, each of which occurs with each of some rests.
struct Product {
    lits: Vec<Lit>,
    rests: Vec<Rest>,
}

impl Product {
    /// Puts a new variable between the literals and the rests, and returns a literal of it. It
    /// changes nothing if the product was only a collision of hashes.
    fn replace(self, draft: &mut Draft, index: &mut Rests, meter: &Meter) -> Option<Lit> {
        let replaced = index.clauses_of(&self.lits, &self.rests, draft, meter)?;
        let new = draft.new_lit_beside(&self.lits);
        let rests = self.rests.iter().map(|rest| {
            let lits = draft.clause(rest.clause).iter().copied();
            lits.filter(|&lit| lit != self.lits[0]).chain([!new]).collect()
        });
        let added: Vec<Vec<Lit>> =
            self.lits.iter().map(|&lit| vec![lit, new]).chain(rests).collect();
        replaced.into_iter().for_each(|number| meter.add_work(draft.remove(number).len()));
        for clause in added {
            let number = draft.add(clause);
            index.insert(draft, number, meter);
        }
        Some(new)
    }
}
