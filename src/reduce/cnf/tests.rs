use super::parts::Split;
use super::projection::{Projected, Projection};
use super::redundancy::remove_redundancy;
use super::unfold::unfold_wide_clauses;
use super::*;
use crate::formula::{Cnf, Lit, Var, VarSet};
use crate::meter::Meter;
use crate::reduce::models::{Extent, ModelSearch};
use crate::testing::brute::{self, Clause, for_seeds};
use crate::testing::{BOUND, from_cnf, kept, to_cnf};

const ALL: u32 = 0x1ff;

#[test]
fn a_clause_set_stays_equivalent_as_it_simplifies() {
    for_seeds(1000, |rng| {
        let (formula, meter) = (brute::random_cnf(rng, ALL), Meter::default());
        let mut set = ClauseSet::new(&to_cnf(&formula), BOUND, &meter);
        assert!(brute::agree(&formula, &from_cnf(&set.to_cnf()), ALL));
        set.sweep(meter.unbounded());
        assert!(brute::agree(&formula, &from_cnf(&set.to_cnf()), ALL));
    });
}

/// Dense enough that resolvents outnumber clauses, which brings in gates and the solver.
fn dense_cnf(rng: &mut fastrand::Rng, over: u32) -> Vec<Clause> {
    let clause = |_| {
        let (vars, signs) = (brute::random_set(rng, over, 6), rng.u32(..));
        Clause { body: vars & signs, heads: vars & !signs }
    };
    (0..90).map(clause).collect()
}

#[test]
fn elimination_from_a_dense_cnf_keeps_the_consequences_wherever_it_stops() {
    const WIDE: u32 = 0x1fff;
    for_seeds(100, |rng| {
        let (formula, on) = (dense_cnf(rng, WIDE), WIDE & !brute::random_set(rng, WIDE, 4));
        let (kept, meter) = (kept(on), Meter::default());
        let steps = if rng.bool() { u64::MAX } else { rng.u64(..200_000) };
        let mut elimination = Elimination::new(&to_cnf(&formula), &kept, &meter);
        elimination.run(usize::MAX, meter.budget(steps)).unwrap();
        assert!(brute::agree(&formula, &from_cnf(&elimination.to_cnf()), on));
        assert!(steps != u64::MAX || elimination.remaining().is_empty());
    });
}

/// Satisfiable as a rule, and with much redundancy that only propagation shows.
fn redundant_cnf(rng: &mut fastrand::Rng, over: u32) -> Vec<Clause> {
    let model = rng.u32(..);
    let clause = |_| {
        let width = rng.u32(2..=6);
        let (vars, signs) = (brute::random_set(rng, over, width), rng.u32(..));
        Clause { body: vars & signs, heads: vars & !signs }
    };
    let is_apt = |clause: &Clause| clause.holds(model) && clause.variables().count_ones() > 1;
    (0..40).map(clause).filter(is_apt).collect()
}

#[test]
fn deep_vivification_alone_keeps_a_formula_equivalent() {
    for_seeds(4000, |rng| {
        let (formula, meter) = (redundant_cnf(rng, ALL), Meter::default());
        let mut set = ClauseSet::new(&to_cnf(&formula), BOUND, &meter);
        set.vivify_by_prefix(super::vivify::Patience::new(&set, meter.unbounded()));
        assert!(brute::agree(&formula, &from_cnf(&set.to_cnf()), ALL));
        set.compact();
        set.sweep(meter.unbounded());
        assert!(brute::agree(&formula, &from_cnf(&set.to_cnf()), ALL));
    });
}

#[test]
fn unfolding_keeps_the_consequences() {
    for_seeds(3000, |rng| {
        let (formula, on, meter) =
            (brute::random_cnf(rng, ALL), rng.u32(..) & ALL, Meter::default());
        let mut set = ClauseSet::new(&to_cnf(&formula), BOUND, &meter);
        unfold_wide_clauses(&mut set, &kept(on), rng.usize(1..=2));
        assert!(brute::agree(&formula, &from_cnf(&set.to_cnf()), on));
    });
}

#[test]
fn redundancy_removal_keeps_what_clauses_say_beside_their_neighbours() {
    for_seeds(500, |rng| {
        let (formula, meter) = (redundant_cnf(rng, ALL), Meter::default());
        let (around, new) = formula.split_at(formula.len() / 2);
        let set = ClauseSet::new(&to_cnf(around), BOUND, &meter);
        let mut new: Vec<Vec<Lit>> = to_cnf(new).iter().map(<[Lit]>::to_vec).collect();
        remove_redundancy(&set, &mut new, meter.budget(rng.u64(..20_000)));
        let reduced = [around, &from_cnf(&new.iter().collect())].concat();
        assert!(brute::agree(&formula, &reduced, ALL));
    });
}

fn assert_is_the_result(result: &Cnf, formula: &[Clause], on: u32) {
    let result = from_cnf(result);
    assert_eq!(brute::variables(&result) & !on, 0);
    assert!(brute::agree(formula, &result, on));
}

fn some_cnf(rng: &mut fastrand::Rng) -> (Vec<Clause>, u32) {
    let formula = if rng.bool() { brute::random_cnf(rng, ALL) } else { redundant_cnf(rng, ALL) };
    (formula, (rng.u32(..) | rng.u32(..) & rng.u32(..)) & ALL)
}

#[test]
fn models_alone_forget_from_each_part_however_often_they_begin_anew() {
    for_seeds(1000, |rng| {
        let ((formula, on), meter) = (some_cnf(rng), Meter::default());
        let split = Split::new(&to_cnf(&formula), &kept(on));
        let mut result = split.plain.clone();
        for clauses in &split.parts {
            let part = split.isolate(clauses, &kept(on), &meter);
            let mut models = ModelSearch::new(&part.context, &part.kept, &meter);
            let mut sizes = std::iter::successors(Some(1000), |size| Some(size / 2));
            let found = sizes.find_map(|size| {
                models.offer(Extent { size, forgotten: 0 }, || part.all.clone());
                models.take_turn(usize::MAX, meter.budget(rng.u64(..2000))).unwrap()
            });
            part.restore(&found.unwrap()).iter().for_each(|clause| result.push(clause.to_vec()));
        }
        assert_is_the_result(&result, &formula, on);
    });
}

#[test]
fn forgetting_gives_the_result_with_or_without_a_cheap_phase() {
    for_seeds(1000, |rng| {
        let ((formula, on), meter) = (some_cnf(rng), Meter::default());
        let (clauses, kept) = (to_cnf(&formula), kept(on));
        let projection =
            Projection { kept: &kept, max_size: usize::MAX, budget: meter.unbounded() };
        let at_once = projection.by_parts(Elimination::new(&clauses, &kept, &meter));
        for projected in [projection.of(&clauses), at_once] {
            let Ok(Projected::Whole(result)) = projected else { panic!("there is no bound") };
            assert_is_the_result(&result, &formula, on);
        }
    });
}

#[test]
fn a_shrunk_formula_keeps_the_consequences_and_is_no_larger() {
    for_seeds(1000, |rng| {
        let (formula, on) = some_cnf(rng);
        let (small, plain) = shrink_cnf(&to_cnf(&formula), &kept(on), &Meter::default()).unwrap();
        let small = from_cnf(&small);
        assert!(brute::agree(&formula, &small, on) && brute::size(&small) <= brute::size(&formula));
        assert_is_the_result(&plain.unwrap(), &formula, on);
    });
}

/// The work of forgetting from one clause of `n` forgotten variables and the last variable. There
/// is a clause `against` each of the `n`, made of it, a kept variable of its own, and the last.
fn work_on_a_wide_clause(n: usize, against: fn([Var; 3]) -> Vec<Lit>, length: usize) -> u64 {
    let (own, other, last) =
        ((1..=n).map(Var::new), (n + 1..=2 * n).map(Var::new), Var::new(2 * n + 1));
    let wide: Vec<Lit> = own.clone().chain([last]).map(Var::positive).collect();
    let clauses =
        own.zip(other.clone()).map(|(own, other)| against([own, other, last])).chain([wide]);
    let (kept, meter) = (VarSet::keeping(2 * n + 2, other.chain([last])), Meter::default());
    let projection = Projection { kept: &kept, max_size: usize::MAX, budget: meter.unbounded() };
    let Ok(Projected::Whole(result)) = projection.of(&clauses.collect()) else { panic!() };
    assert_eq!((result.len(), result.size()), (1, length));
    meter.work()
}

#[test]
fn the_work_on_a_wide_clause_is_linear() {
    let works = |n| {
        [
            work_on_a_wide_clause(n, |[own, ..]| vec![own.negative()], 1),
            work_on_a_wide_clause(n, |[own, _, last]| vec![own.negative(), last.positive()], 1),
            work_on_a_wide_clause(n, |[own, to, _]| vec![own.negative(), to.positive()], n + 1),
            work_on_a_wide_clause(
                n,
                |[own, to, last]| vec![own.negative(), to.positive(), last.positive()],
                n + 1,
            ),
        ]
    };
    let (small, large) = (works(3000), works(30_000));
    assert!(
        small.iter().zip(large).all(|(small, large)| large < 12 * small),
        "{small:?} {large:?}"
    );
}
