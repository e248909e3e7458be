use super::bva::name_alternatives;
use super::descent::gain;
use super::draft::Draft;
use super::intersections::{Intersections, Scope};
use crate::formula::{Lit, Var};
use crate::meter::Meter;
use crate::testing::brute::{self, Clause, for_seeds};
use crate::testing::{BOUND, from_cnf, to_cnf};

/// The gains of the intersections of all pairs of bodies, as the paper computes them.
fn pairs(draft: &Draft) -> Vec<(i64, Vec<Lit>)> {
    let body =
        |clause: &Vec<Lit>| clause.iter().copied().filter(|lit| !lit.is_positive()).collect();
    let bodies: Vec<Vec<Lit>> = draft.clauses().iter().map(body).collect();
    let mut gains = Vec::new();
    for (index, one) in bodies.iter().enumerate() {
        for other in &bodies[..index] {
            let set: Vec<Lit> = one.iter().copied().filter(|lit| other.contains(lit)).collect();
            let holders =
                bodies.iter().filter(|body| set.iter().all(|lit| body.contains(lit))).count();
            gains.push((gain(set.len(), holders), set));
        }
    }
    gains
}

#[test]
fn every_step_finds_the_best_of_all_pairs() {
    for_seeds(500, |rng| {
        let width = rng.u32(3..14);
        let rule =
            |head: u32| Clause { body: brute::random_set(rng, 0xfff, width), heads: 1 << head };
        let (formula, meter) = (Vec::from_iter((12..32).map(rule)), Meter::default());
        let mut draft = Draft::new(&to_cnf(&formula), BOUND);
        let mut intersections = Intersections::new(&draft, Scope::Bodies);
        while let Some(found) = intersections.best(&mut draft, meter.unbounded()) {
            let (all, size) = (pairs(&draft), draft.size());
            assert!(all.contains(&found) && all.iter().all(|(gain, _)| *gain <= found.0));
            let rewritten = draft.newvar(&found.1, &meter);
            assert_eq!(draft.size() as i64, size as i64 - found.0);
            intersections.update(&draft, &found.1, &rewritten);
        }
        assert!(pairs(&draft).iter().all(|(gain, _)| *gain <= 0));
    });
}

/// Some literals with some rests, less a few of those clauses and with a few twice.
fn ragged_product(rng: &mut fastrand::Rng) -> Vec<Clause> {
    let (is_horn, is_positive) = (rng.bool(), rng.bool());
    let heads = if is_horn { u32::from(!is_positive) } else { 2 };
    let mut formula = Vec::new();
    for _ in 0..rng.u8(1..6) {
        let body = brute::random_set(rng, 0x70, 2);
        let heads = brute::random_set(rng, 0xf0 & !body, heads);
        let join = |var: u32| match is_positive {
            true => Clause { body, heads: heads | 1 << var },
            false => Clause { body: body | 1 << var, heads },
        };
        for var in 0..4 {
            formula.extend(vec![join(var); [0, 1, 1, 1, 1, 2][rng.usize(..6)]]);
        }
    }
    formula
}

#[test]
fn naming_alternatives_keeps_the_meaning_and_gains_with_every_variable() {
    let named = std::cell::Cell::new(0);
    for_seeds(1000, |rng| {
        let (formula, meter) = (ragged_product(rng), Meter::default());
        let mut draft = Draft::new(&to_cnf(&formula), 9);
        name_alternatives(&mut draft, meter.unbounded());
        let (result, new) = (from_cnf(&draft.to_cnf()), draft.new_vars().len() as u32);
        assert!(brute::agree(&formula, &result, 0xff));
        assert!(brute::is_horn(&result) || !brute::is_horn(&formula));
        assert!(brute::size(&result) + new <= brute::size(&formula));
        named.set(named.get() + new);
    });
    assert!(named.get() > 300);
}

#[test]
fn pairwise_exclusion_becomes_linear_in_work_that_follows_the_input() {
    let work = [60, 190].map(|count| {
        let negative = |index| Var::new(index).negative();
        let pairs = (1..=count).flat_map(|b| (1..b).map(move |a| [negative(a), negative(b)]));
        let (mut draft, meter) = (Draft::new(&pairs.collect(), count + 1), Meter::default());
        name_alternatives(&mut draft, meter.unbounded());
        assert!(draft.size() <= 7 * count, "{}", draft.size());
        meter.work()
    });
    assert!(work[1] < 13 * work[0], "{work:?}");
}
