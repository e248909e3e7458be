//! Iterated local search (Lourenço, Martin and Stützle, 2003) among the ways to introduce variables.
//!
//! The greedy method can be trapped by its first move. So its result is perturbed again and again:
//! some new variables are taken back, or one is forced in whatever it gains. Then the moves that
//! gain are made anew. Randomness is seeded and effort is counted, so every run ends the same.

use super::bva::name_alternatives;
use super::draft::Draft;
use super::greedy::greedy;
use super::intersections::Scope;
use crate::formula::{Lit, Var};
use crate::meter::{Budget, Meter};
use crate::tuning::shrinking::{
    IDLE_PERTURBATIONS, MOST_MOVES_OF_A_PERTURBATION, MOVES_FOR_ONE_THAT_ONLY_ADDS,
    STEPS_TO_COPY_A_LITERAL, TRIES_OF_A_PERTURBATION,
};

/// Makes the moves that gain, one kind after the other.
pub(super) fn settle(draft: &mut Draft, budget: Budget) {
    greedy(draft, Scope::Clauses, budget);
    name_alternatives(draft, budget);
    draft.new_vars().for_each(|var| _ = draft.inline(var, 0, budget.meter));
}

/// The smallest draft that the search meets, `best` included.
pub(super) fn iterated_local_search(mut best: Draft, bound: usize, budget: Budget) -> Draft {
    let mut rng = fastrand::Rng::with_seed(0);
    let (mut current, mut idle) = (best.to_cnf(), 0);
    while idle < IDLE_PERTURBATIONS && !budget.is_spent() && !current.is_empty() {
        budget.meter.add_work(STEPS_TO_COPY_A_LITERAL * (current.size() + bound));
        let mut draft = Draft::new(&current, bound);
        for _ in 0..rng.u32(1..=MOST_MOVES_OF_A_PERTURBATION) {
            perturb(&mut draft, &mut rng, budget.meter);
        }
        settle(&mut draft, budget);
        idle += 1;
        // Moving to a draft of the same size lets the search cross a plateau.
        if draft.size() <= current.size() {
            current = draft.to_cnf();
        }
        if draft.size() < best.size() {
            (best, idle) = (draft, 0);
        }
    }
    best
}

/// Names what two random clauses share. Mostly it takes back a random new variable first, and then
/// starts from a clause that has lost it, so that a rival gets its chance.
fn perturb(draft: &mut Draft, rng: &mut fastrand::Rng, meter: &Meter) {
    let before = draft.clauses().len();
    let var = rng
        .choice(draft.new_vars().collect::<Vec<Var>>())
        .filter(|_| rng.u8(..MOVES_FOR_ONE_THAT_ONLY_ADDS) > 0);
    let first =
        if var.is_some_and(|var| draft.inline(var, draft.size(), meter)) { before } else { 0 };
    for _ in 0..TRIES_OF_A_PERTURBATION {
        let clause = rng.choice(&draft.clauses()[first..]).cloned().unwrap_or_default();
        let Some(other) = rng.choice(&clause).and_then(|&lit| rng.choice(draft.with(lit, meter)))
        else {
            continue;
        };
        let is_shared = |lit: &Lit| draft.clause(other).binary_search(lit).is_ok();
        let shared: Vec<Lit> = clause.iter().copied().filter(is_shared).collect();
        if (2..clause.len()).contains(&shared.len()) {
            draft.newvar(&shared, meter);
            return;
        }
    }
}
