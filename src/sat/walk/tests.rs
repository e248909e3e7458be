//! Each answer of a walk against enumeration, with repairs that get past no, few or many conflicts,
//! so that the solver is reached too.

use fastrand::Rng;

use super::Walk;
use crate::formula::{Var, VarSet};
use crate::meter::Meter;
use crate::testing::brute::{self, Clause, for_seeds};
use crate::testing::{BOUND, from_cnf, to_cnf};
use crate::tuning::shrinking::DEGREE_OF_A_HUB;

const ALL: u32 = 0x1ff;

/// Now and then it has a hub, or is dense enough for repairs to meet conflicts.
fn random_formula(rng: &mut Rng) -> Vec<Clause> {
    let mut formula = brute::random_cnf(rng, ALL);
    let (hub, count) = [(0, 0), (0, 15), (0, 30), (1, DEGREE_OF_A_HUB + 10)][rng.usize(..4)];
    formula.extend((0..count).map(|_| {
        let (vars, signs) = (brute::random_set(rng, ALL & !hub, 5), rng.u32(..));
        Clause { body: vars & signs | hub, heads: vars & !signs }
    }));
    formula
}

/// A walk that stands at a model, if there is one.
fn start<'m>(formula: &[Clause], rng: &mut Rng, meter: &'m Meter) -> Option<Walk<'m>> {
    let values: VarSet = (0..BOUND).map(|index| index > 0 && rng.bool()).collect();
    let mut walk = Walk::new(to_cnf(formula), values, meter.unbounded());
    walk.patience = [0, 1, 1000][rng.usize(..3)];
    let has_model = walk.find_model().unwrap();
    assert_eq!(has_model, !brute::models(formula, ALL).is_empty());
    has_model.then_some(walk)
}

#[test]
fn what_is_left_is_equivalent_prime_and_irredundant() {
    for_seeds(1500, |rng| {
        let (formula, meter) = (random_formula(rng), Meter::default());
        let Some(mut walk) = start(&formula, rng, &meter) else { return };
        walk.make_prime();
        let result = from_cnf(&walk.into_irredundant());
        assert!(brute::agree(&formula, &result, ALL) && brute::is_prime_and_irredundant(&result));
    });
}

#[test]
fn a_walk_that_is_cut_short_leaves_an_equivalent_formula() {
    for_seeds(1500, |rng| {
        let (formula, meter) = (random_formula(rng), Meter::default());
        let Some(mut walk) = start(&formula, rng, &meter) else { return };
        walk.budget = meter.budget(rng.u64(..3000));
        walk.make_prime();
        assert!(brute::agree(&formula, &from_cnf(&walk.into_irredundant()), ALL));
    });
}

#[test]
fn the_backbone_and_the_entailed_clauses_are_those_of_the_models() {
    for_seeds(1500, |rng| {
        let (formula, meter) = (random_formula(rng), Meter::default());
        let Some(mut walk) = start(&formula, rng, &meter) else { return };
        for question in brute::random_cnf(rng, ALL).into_iter().take(rng.usize(..6)) {
            let answer = walk.entails(&to_cnf(&[question])[0]);
            assert!(answer.is_some() || walk.patience < 1000);
            assert_ne!(answer, Some(!brute::entails(&formula, question)));
        }
        let (models, value) = (brute::models(&formula, ALL), rng.bool());
        let constant = brute::members(ALL)
            .filter(|var| models.iter().all(|model| (model >> var & 1 == 1) == value));
        let expected = constant.map(|var| Var::new(var as usize + 1)).collect();
        assert_eq!(walk.backbone(value), Some(expected));
    });
}
