//! Removes the clauses that follow from the others.
//!
//! A clause is needed exactly if some assignment violates it alone, and then stays needed whatever
//! else goes. A model shows this for each clause that is the only one to break when some variable
//! flips, as in model rotation (Marques-Silva and Lynce, 2011).

use std::cmp::Reverse;

use super::Walk;
use super::repair::{Outcome, Status};
use crate::formula::{Cnf, Lit, Var};
use crate::sat::make_irredundant;
use crate::tuning::shrinking::STEPS_FOR_A_WAY_BACK;

impl Walk<'_> {
    /// The formula without its redundant clauses, of which the longest go first, as far as the
    /// budget allows. All clauses are prime, so none that is tested here can turn into a unit.
    pub fn into_irredundant(mut self) -> Cnf {
        let mut order: Vec<u32> = self.tally.left().collect();
        order.sort_by_key(|&clause| Reverse(self.tally.len(clause)));
        let (mut is_needed, mut hard) = (vec![false; self.tally.numbers().len()], Vec::new());
        let mut left = order.len() as u64;
        self.ask_each(order, |walk, clause| {
            walk.tally.critical.push(clause);
            walk.note_needed(&mut is_needed);
            if is_needed[clause as usize] {
                return None;
            }
            match walk.violate_alone(clause) {
                Outcome::Mended => is_needed[clause as usize] = true,
                Outcome::Refuted(_) => {
                    walk.tally.remove(clause);
                    left -= 1;
                    walk.tally.meter.show_clauses(left);
                }
                Outcome::Postponed(hub) => return Some(hub),
                Outcome::Learned(_) | Outcome::GaveUp => hard.push(clause),
            }
            None
        });
        hard.retain(|&clause| !is_needed[clause as usize]);
        self.settle_by_solver(&hard)
    }

    fn note_needed(&mut self, is_needed: &mut [bool]) {
        while let Some(clause) = self.tally.critical.pop() {
            let var = self.tally.only_true(clause).map(|slot| self.tally.lit(slot).var());
            is_needed[clause as usize] |= var.is_some_and(|var| self.tally.breaks(var) == 1);
        }
    }

    /// Looks for an assignment that violates just `clause`. From there it goes on to a model close
    /// by, where the next question is likely to start well, or else back to the last one.
    fn violate_alone(&mut self, clause: u32) -> Outcome {
        let lits: Vec<Lit> = self.tally.lits(clause).collect();
        let trues = lits.iter().filter(|&&lit| self.tally.holds(lit));
        let flips: Vec<Var> = trues.map(|lit| lit.var()).collect();
        let start = self.tally.meter.work();
        self.cast(&lits, Status::Held);
        let outcome = self.repair(&flips, Some(clause), u64::MAX);
        self.cast(&lits, Status::Free);
        let mut has_moved = matches!(outcome, Outcome::Mended);
        if has_moved {
            let steps = self.tally.meter.work() - start + STEPS_FOR_A_WAY_BACK;
            self.tally.broken = vec![clause];
            has_moved = matches!(self.repair(&[], None, steps), Outcome::Mended);
        }
        if !has_moved {
            self.revert(0);
            self.tally.critical.clear();
        }
        self.commit();
        outcome
    }

    /// The formula, with only those of the `hard` clauses that the solver finds to be needed.
    fn settle_by_solver(mut self, hard: &[u32]) -> Cnf {
        let mut doubtful: Vec<Vec<Lit>> =
            hard.iter().map(|&clause| self.tally.lits(clause).collect()).collect();
        hard.iter().for_each(|&clause| self.tally.remove(clause));
        let mut all = self.to_cnf();
        self.tally.meter.count("sat_calls", hard.len() as u64);
        make_irredundant(&mut doubtful, &Vec::from_iter(all.iter()), self.budget);
        doubtful.into_iter().for_each(|clause| all.push(clause));
        all
    }
}
