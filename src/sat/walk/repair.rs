//! Flips some variables of a model, then mends the clauses that this violates.
//!
//! Only a violated clause is ever looked at, so a literal that the old model already satisfies is
//! never propagated, and the cost follows the difference between the two models. No variable is
//! flipped twice on one branch. A conflict is traced back to the choices behind it, and the last of
//! them is reversed (conflict-directed backjumping: Prosser, 1993).

use super::Walk;
use crate::formula::{Lit, Var};
use crate::tuning::shrinking::{CANDIDATES_FOR_A_FLIP, COST_OF_A_BREAK};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Status {
    Free,
    /// The question fixes its value.
    Held,
    /// It is on the trail.
    Settled,
    /// It was held or settled, and the conflict being traced depends on it.
    Blamed,
}

/// A variable that the repair has settled, and why.
pub(super) enum Step {
    Chosen(Var),
    /// Flipped because no other literal could mend that clause.
    Forced(Var, u32),
    /// Left as it is because flipping it conflicts with the values of those others.
    Kept(Var, Vec<Var>),
}

impl Step {
    fn var(&self) -> Var {
        let (Self::Chosen(var) | Self::Forced(var, _) | Self::Kept(var, _)) = *self;
        var
    }
}

/// How a repair ended. Only after `Mended` is the assignment changed.
pub(super) enum Outcome {
    /// The flips are in the journal, to be committed or reverted.
    Mended,
    /// No model agrees with the question on these held variables, of which there are several or
    /// none.
    Refuted(Vec<Var>),
    /// The formula entails this literal.
    Learned(Lit),
    /// That variable would have had to flip, and is too costly for now.
    Postponed(Var),
    GaveUp,
}

/// What the free literals of a violated clause offer.
enum Remedy {
    None,
    Only(Var),
    Best(Var),
}

impl Walk<'_> {
    /// Flips the held variables `flips`, and looks for an assignment of the free ones that
    /// satisfies every clause but `spared`. It gives up after about `steps`.
    pub(super) fn repair(&mut self, flips: &[Var], spared: Option<u32>, steps: u64) -> Outcome {
        let (start, journal) = (self.tally.meter.work(), self.journal.len());
        if let Some(&hub) = flips.iter().find(|&&var| !self.may_flip(var, start)) {
            return Outcome::Postponed(hub);
        }
        flips.iter().for_each(|&var| self.tally.flip(var));
        self.journal.extend(flips);
        let outcome = self.search(spared, start, steps);
        if matches!(outcome, Outcome::Mended) {
            for step in self.trail.drain(..) {
                self.statuses[step.var()] = Status::Free;
                self.journal.extend((!matches!(step, Step::Kept(..))).then_some(step.var()));
            }
        } else {
            self.backtrack(0);
            self.revert(journal);
        }
        outcome
    }

    fn search(&mut self, spared: Option<u32>, start: u64, steps: u64) -> Outcome {
        let budget = self.budget.share(steps);
        // Clauses with several remedies wait until nothing is forced.
        let (mut seen, mut waiting, mut conflicts) = (0, Vec::new(), 0);
        loop {
            let fresh = self.tally.broken.get(seen).copied().inspect(|_| seen += 1);
            let Some(clause) = fresh.or_else(|| waiting.pop()) else {
                return Outcome::Mended;
            };
            if !self.tally.is_violated(clause) || Some(clause) == spared {
                continue;
            }
            let step = match self.remedy(clause) {
                Remedy::Only(var) => Step::Forced(var, clause),
                Remedy::Best(var) if fresh.is_none() => Step::Chosen(var),
                Remedy::Best(_) => {
                    waiting.push(clause);
                    continue;
                }
                Remedy::None => {
                    conflicts += 1;
                    if let Some(outcome) = self.backjump(clause) {
                        return outcome;
                    }
                    if conflicts > self.patience {
                        return Outcome::GaveUp;
                    }
                    self.list_violated();
                    (seen, waiting) = (0, Vec::new());
                    continue;
                }
            };
            if budget.is_spent() {
                return Outcome::GaveUp;
            }
            if !self.may_flip(step.var(), start) {
                return Outcome::Postponed(step.var());
            }
            self.tally.flip(step.var());
            self.settle(step);
        }
    }

    /// Leaves in the tally's list of broken clauses those that still are, once each.
    pub(super) fn list_violated(&mut self) {
        let mut broken = std::mem::take(&mut self.tally.broken);
        self.tally.meter.add_work(broken.len());
        broken.retain(|&clause| self.tally.is_violated(clause));
        broken.sort_unstable();
        broken.dedup();
        self.tally.broken = broken;
    }

    /// Weighs a few free literals of a violated clause. A long clause is entered at a random
    /// place, so that its first literals are not all that is ever seen.
    fn remedy(&mut self, clause: u32) -> Remedy {
        let span = self.tally.span(clause);
        let entry = if span.len() > CANDIDATES_FOR_A_FLIP {
            self.rng.u32(span.clone())
        } else {
            span.start
        };
        let tally = &self.tally;
        let mut free = (entry..span.end)
            .chain(span.start..entry)
            .inspect(|_| tally.meter.add_work(1))
            .filter(|&slot| tally.is_filled(slot))
            .map(|slot| tally.lit(slot).var())
            .filter(|&var| self.statuses[var] == Status::Free)
            .take(CANDIDATES_FOR_A_FLIP);
        let cost = |&var: &Var| COST_OF_A_BREAK * tally.breaks(var) + tally.degree(var);
        match (free.next(), free.min_by_key(cost)) {
            (None, _) => Remedy::None,
            (Some(first), None) => Remedy::Only(first),
            (Some(first), Some(other)) => Remedy::Best(std::cmp::min_by_key(first, other, cost)),
        }
    }

    fn settle(&mut self, step: Step) {
        self.statuses[step.var()] = Status::Settled;
        self.trail.push(step);
    }

    fn backtrack(&mut self, length: usize) {
        for step in self.trail.drain(length..).rev() {
            self.statuses[step.var()] = Status::Free;
            if !matches!(step, Step::Kept(..)) {
                self.tally.flip(step.var());
            }
        }
    }

    /// Reverses the last choice to blame for `conflict`, or ends the repair if there is none.
    fn backjump(&mut self, conflict: u32) -> Option<Outcome> {
        let (mut causes, last_choice) = self.trace(conflict);
        if let [only] = causes[..] {
            return Some(Outcome::Learned(!self.tally.current(only)));
        }
        let Some(place) = last_choice else {
            return Some(Outcome::Refuted(causes));
        };
        let var = self.trail[place].var();
        causes.retain(|&cause| cause != var);
        self.backtrack(place);
        self.settle(Step::Kept(var, causes));
        None
    }

    /// Variables whose values together lead to `conflict`, and the place of the last choice among
    /// them. They are held or chosen, unless all paths to the conflict meet in one variable.
    fn trace(&mut self, conflict: u32) -> (Vec<Var>, Option<usize>) {
        let (tally, statuses) = (&self.tally, &mut self.statuses);
        let mut reasons: Vec<Var> = tally.lits(conflict).map(Lit::var).collect();
        let (mut causes, mut last_choice, mut blamed) = (Vec::new(), None, Vec::new());
        let (mut open, mut steps) = (0, self.trail.iter().enumerate().rev());
        loop {
            tally.meter.add_work(reasons.len());
            for var in reasons.drain(..) {
                let status = std::mem::replace(&mut statuses[var], Status::Blamed);
                open += usize::from(status == Status::Settled);
                causes.extend((status == Status::Held).then_some(var));
                blamed.extend((status != Status::Blamed).then_some((var, status)));
            }
            let is_blamed = |(_, step): &(usize, &Step)| statuses[step.var()] == Status::Blamed;
            let Some((place, step)) = (open > 0).then(|| steps.find(is_blamed)).flatten() else {
                break;
            };
            open -= 1;
            match step {
                _ if open == 0 && causes.is_empty() => causes.push(step.var()),
                Step::Chosen(var) => {
                    causes.push(*var);
                    last_choice.get_or_insert(place);
                }
                Step::Forced(_, clause) => reasons.extend(tally.lits(*clause).map(Lit::var)),
                Step::Kept(_, others) => reasons.extend(others),
            }
        }
        blamed.into_iter().for_each(|(var, status)| statuses[var] = status);
        (causes, last_choice)
    }
}
