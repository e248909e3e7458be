//! Finds the resolvents on one variable that do not follow from the clauses without it.
//!
//! Nothing is changed, so an attempt that turns out too costly can be dropped. Each clause of one
//! side is denied and propagated once, for all of its partners.

use foldhash::HashSet;

use super::ClauseSet;
use crate::formula::{Cnf, Lit, Var};
use crate::meter::Budget;
use crate::sat::defining_clauses;
use crate::tuning::Simplification;

pub(super) enum Attempt {
    /// Shortest first.
    Resolvents(Vec<Vec<Lit>>),
    /// They passed a bound or the budget ran out, with so many found. At that rate, all of them
    /// would have the expected size.
    GivenUp { clauses: usize, size: usize, expected_size: u64 },
}

/// How far an attempt may go.
#[derive(Clone, Copy)]
pub(super) struct Bounds<'m> {
    pub size: usize,
    pub clauses: usize,
    /// For the propagation of one clause.
    pub steps: usize,
    pub budget: Budget<'m>,
}

pub(super) fn resolvents(set: &mut ClauseSet, var: Var, bounds: Bounds) -> Attempt {
    let mut sides = [var.positive(), var.negative()];
    sides.sort_by_key(|&lit| set.count(lit));
    let [outer, inner] = sides.map(|lit| without(set, lit));
    let gate = gate(set, sides);
    let is_needed = |one: usize, other: usize| {
        gate.as_ref().is_none_or(|gate| gate[one] || gate[outer.len() + other])
    };
    let mut found = Found::default();
    set.clauses.hide(var);
    let mut done = 0;
    while done < outer.len() {
        let partners = inner.iter().enumerate().filter(|&(other, _)| is_needed(done, other));
        if !found.add_all(set, &outer[done], partners.map(|(_, clause)| clause), bounds) {
            break;
        }
        done += 1;
    }
    set.clauses.backtrack(0);
    if done < outer.len() {
        let expected_size = (found.size * outer.len() / (done + 1)) as u64;
        return Attempt::GivenUp {
            clauses: found.resolvents.len(),
            size: found.size,
            expected_size,
        };
    }
    let mut resolvents = Vec::from_iter(found.resolvents);
    resolvents.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
    Attempt::Resolvents(resolvents)
}

/// The clauses that hold `lit`, without it.
fn without(set: &ClauseSet, lit: Lit) -> Cnf {
    let mut rests = Cnf::default();
    for number in set.with(lit) {
        rests.push(set.clause(number).iter().copied().filter(|&other| other != lit));
    }
    set.meter.add_work(rests.size());
    rests
}

/// Which clauses of the two sides define their variable. The resolvents of two others then follow
/// from the rest.
fn gate(set: &ClauseSet, sides: [Lit; 2]) -> Option<Vec<bool>> {
    let [fewer, more] = sides.map(|lit| set.count(lit));
    if !set.meter.does(Simplification::DefinitionMining, fewer * more > fewer + more) {
        return None;
    }
    let numbers = sides.into_iter().flat_map(|lit| set.with(lit));
    let clauses: Vec<&[Lit]> = numbers.map(|number| set.clause(number)).collect();
    defining_clauses(sides[0].var(), &clauses, set.meter)
}

#[derive(Default)]
struct Found {
    resolvents: HashSet<Vec<Lit>>,
    size: usize,
}

impl Found {
    /// Joins `clause` with each of `partners`, and tells whether that stayed within the bounds.
    fn add_all<'a>(
        &mut self,
        set: &mut ClauseSet,
        clause: &[Lit],
        mut partners: impl Iterator<Item = &'a [Lit]>,
        bounds: Bounds,
    ) -> bool {
        let (propagator, mut lits) = (&mut set.clauses, Vec::new());
        let bottom = propagator.height();
        let mut is_open = propagator.deny(clause, bounds.steps, &mut lits);
        let (own, mut is_within) = (lits.len(), true);
        while is_open
            && is_within
            && let Some(partner) = partners.next()
        {
            let height = propagator.height();
            let is_missing = propagator.deny(partner, bounds.steps, &mut lits);
            propagator.backtrack(height);
            if is_missing {
                self.add(&lits);
                // The new clause counts for the partners to come, if it propagates.
                match lits[own..] {
                    [] => is_open = false,
                    [unit] => {
                        is_open = propagator.assume(unit, bounds.steps);
                    }
                    _ => {}
                }
            }
            lits.truncate(own);
            set.meter.add_work(std::mem::take(&mut propagator.steps));
            is_within = self.size <= bounds.size
                && self.resolvents.len() <= bounds.clauses
                && !bounds.budget.is_spent();
        }
        propagator.backtrack(bottom);
        is_within
    }

    fn add(&mut self, lits: &[Lit]) {
        let mut resolvent = lits.to_vec();
        resolvent.sort_unstable();
        if self.resolvents.insert(resolvent) {
            self.size += lits.len();
        }
    }
}
