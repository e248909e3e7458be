//! Each method of a direction, forced on small formulae, against enumeration.

use fastrand::Rng;

use super::residue::Residue;
use super::{Directions, Pair, Side};
use crate::formula::{Formula, Names, Role, VarMap};
use crate::job::{Engine, Method};
use crate::meter::Meter;
use crate::testing::brute::{self, Clause, Set, for_seeds};
use crate::testing::{BOUND, from_clause, kept, to_cnf};
use crate::tuning::Allowance;
use crate::tuning::comparing::Thresholds;

const ALL: Set = 0x1ff;

fn pair(formulae: [&[Clause]; 2], on: Set, role: Role) -> Pair {
    let names: Vec<String> = (1..BOUND).map(|index| format!("{index:02}")).collect();
    let [first, second] = formulae.map(|clauses| {
        let mut formula =
            Formula::new(Names::of(names.iter().map(String::as_str)), to_cnf(clauses));
        formula.roles = VarMap::new(BOUND, role);
        formula
    });
    Pair { compared: kept(on), ..Pair::new(&first, &second) }
}

/// `formula` with the variables outside `on` shuffled among themselves.
fn permuted(rng: &mut Rng, formula: &[Clause], on: Set) -> Vec<Clause> {
    let private: Vec<u32> = brute::members(ALL & !on).collect();
    let mut images = private.clone();
    rng.shuffle(&mut images);
    let moved = |set: Set| {
        let pairs = private.iter().zip(&images).filter(|&(var, _)| set >> var & 1 == 1);
        pairs.fold(set & on, |set, (_, image)| set | 1 << image)
    };
    formula
        .iter()
        .map(|clause| Clause { body: moved(clause.body), heads: moved(clause.heads) })
        .collect()
}

fn judge(directions: &mut Directions, side: Side, formulae: [&[Clause]; 2], on: Set) {
    let (strong, weak) = (formulae[side as usize], formulae[side.other() as usize]);
    let (required, mut allowed) = (brute::models(strong, on), brute::models(weak, on));
    let witness = directions.witness(side).unwrap();
    assert_eq!(witness.is_none(), allowed.is_subset(&required));
    if let Some(witness) = witness {
        let clause = from_clause(&witness);
        assert!(clause.variables() & !on == 0 && brute::entails(strong, clause));
        let example = directions
            .example(side, &witness)
            .unwrap()
            .iter()
            .map(|var| 1 << (var.index() - 1))
            .sum();
        assert!(allowed.contains(&example) && !clause.holds(example));
    }
    let mut listed = Vec::new();
    let mut take = |clause: Vec<_>| {
        listed.push(from_clause(&clause));
        Ok(())
    };
    directions.list(side, &mut take).unwrap();
    for clause in listed {
        let is_implicate = |clause: Clause| required.iter().all(|&model| clause.holds(model));
        assert!(
            clause.variables() & !on == 0
                && is_implicate(clause)
                && !clause.shortenings().any(is_implicate)
        );
        let before = allowed.len();
        allowed.retain(|&model| clause.holds(model));
        assert!(allowed.len() < before);
    }
    assert!(allowed.is_subset(&required));
}

#[test]
fn every_method_finds_exactly_the_differences() {
    let patches = std::cell::Cell::new(0);
    for_seeds(4000, |rng| {
        let first = if rng.u8(..3) == 0 {
            brute::random_horn(rng, ALL)
        } else {
            brute::random_cnf(rng, ALL)
        };
        let on = rng.u32(..) & ALL;
        let second = brute::relative(rng, &first, on, 0);
        let second = if rng.bool() { permuted(rng, &second, on) } else { second };
        let thresholds = Thresholds {
            size_worth_sampling: rng.choice([0, usize::MAX]).unwrap(),
            unknown_worth_sampling: 1,
            clauses_worth_cegar: rng.choice([0, 0, usize::MAX]).unwrap(),
            clauses_for_each_unknown: 1,
            work_of_cegar: Allowance {
                per_literal: 0,
                floor: if rng.u8(..4) == 0 { rng.u64(..3000) } else { u64::MAX },
            },
            branches_worth_listing: rng.choice([0, u64::MAX]).unwrap(),
        };
        let method =
            Method { engine: rng.choice([Engine::Auto, Engine::Sat]), ..Method::default() };
        let (formulae, meter) = ([&first[..], &second], Meter::default());
        let pair = pair(formulae, on, rng.choice([Role::Named, Role::Numbered]).unwrap());
        let mut directions = Directions::with(&pair, method, thresholds, &meter).unwrap();
        Side::BOTH.into_iter().for_each(|side| judge(&mut directions, side, formulae, on));
        patches.set(
            patches.get() + meter.counters().iter().filter(|(key, _)| *key == "patches").count(),
        );
    });
    assert!(patches.get() > 100);
}

#[test]
fn a_copy_with_its_private_variables_permuted_leaves_nothing_to_search() {
    let missed = std::cell::Cell::new((0, 0));
    for_seeds(1000, |rng| {
        let (formula, on) = (brute::random_cnf(rng, ALL), rng.u32(..) & ALL);
        let pair = pair([&formula, &permuted(rng, &formula, on)], on, Role::Numbered);
        let is_empty = Residue::of_both(&pair, &Meter::default()).iter().all(Residue::is_empty);
        missed.update(|(missed, all)| (missed + u32::from(!is_empty), all + 1));
    });
    // Colours cannot tell all structures apart.
    let (missed, all) = missed.get();
    assert!(50 * missed < all, "{missed} of {all}");
}
