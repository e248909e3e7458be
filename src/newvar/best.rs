//! The best of several ways to introduce variables, improved by local search.
//!
//! The greedy method can be trapped by its first move. So the result is shaken again and again:
//! some new variables are taken back, or one is forced in whatever it gains, and the moves that
//! gain are made anew. Randomness is seeded and effort is counted, so every run ends the same.

use super::alternatives::name_alternatives;
use super::draft::Draft;
use super::greedy::greedy;
use super::intersections::Scope;
use crate::entail::without_facts;
use crate::formula::{Cnf, Horn, Lit, Var};
use crate::meter::{Budget, Meter};
use crate::reduce::cover;

/// The work for each way of starting, and for the local search.
const STEPS_FOR_A_START: u64 = 1_500_000_000;
const STEPS_OF_SEARCH: u64 = 300_000_000;
/// The local search ends after this many shakes without gain.
const PATIENCE: u32 = 2000;

/// The smallest draft found for `minimized`, a cover of `input`. It is no larger than what the
/// paper's method makes of `input`, unless the run has to end first.
pub(super) fn best(input: &Cnf, minimized: &Cnf, bound: usize, meter: &Meter) -> Draft {
    let start = |alternatives_first: bool| {
        let budget = meter.budget(STEPS_FOR_A_START);
        let mut draft = Draft::new(minimized, bound);
        if alternatives_first {
            name_alternatives(&mut draft, budget);
        }
        polish(draft, bound, budget)
    };
    let mut best = smaller(start(true), start(false));
    // The paper's method keeps every clause, with at least one literal for its body.
    let floor: usize = input.iter().map(|clause| clause.len().min(2)).sum();
    if best.size() > floor {
        let mut paper = Draft::new(input, bound);
        greedy(&mut paper, Scope::Bodies, meter.unbounded());
        best = smaller(best, polish(paper, bound, meter.budget(STEPS_FOR_A_START)));
    }
    shake_repeatedly(best, bound, meter.budget(STEPS_OF_SEARCH))
}

fn smaller(one: Draft, other: Draft) -> Draft {
    if other.size() < one.size() { other } else { one }
}

/// Makes every kind of move that gains, until none does.
fn polish(mut draft: Draft, bound: usize, budget: Budget) -> Draft {
    loop {
        let size = draft.size();
        settle(&mut draft, budget);
        // The new variables may have opened shorter derivations for old rules.
        if let Ok(horn) = Horn::view(draft.bound(), &draft.to_cnf()) {
            let (facts, rules) = without_facts(&horn);
            draft = Draft::new(&cover(&rules, budget).with_facts(facts).to_cnf(), bound);
        }
        if draft.size() == size || budget.is_spent() {
            return draft;
        }
    }
}

fn settle(draft: &mut Draft, budget: Budget) {
    greedy(draft, Scope::Clauses, budget);
    name_alternatives(draft, budget);
    draft.new_vars().for_each(|var| _ = draft.inline(var, 0, budget.meter));
}

fn shake_repeatedly(mut best: Draft, bound: usize, budget: Budget) -> Draft {
    let mut rng = fastrand::Rng::with_seed(0);
    let (mut current, mut idle) = (best.to_cnf(), 0);
    while idle < PATIENCE && !budget.is_spent() && !current.is_empty() {
        budget.meter.add_work(50 * (current.size() + bound));
        let mut draft = Draft::new(&current, bound);
        for _ in 0..rng.u32(1..=3) {
            shake(&mut draft, &mut rng, budget.meter);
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
fn shake(draft: &mut Draft, rng: &mut fastrand::Rng, meter: &Meter) {
    const TRIES: usize = 8;
    let before = draft.clauses().len();
    let var = rng.choice(draft.new_vars().collect::<Vec<Var>>()).filter(|_| rng.u8(..4) > 0);
    let first =
        if var.is_some_and(|var| draft.inline(var, draft.size(), meter)) { before } else { 0 };
    for _ in 0..TRIES {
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
