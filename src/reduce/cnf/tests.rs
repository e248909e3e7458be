use super::*;
use crate::meter::Meter;
use crate::testing::brute::{self, Clause, for_seeds};
use crate::testing::{BOUND, from_cnf, kept, to_cnf};

const ALL: u32 = 0x1ff;

#[test]
fn a_clause_set_stays_equivalent_as_it_simplifies() {
    for_seeds(1000, |rng| {
        let (formula, meter) = (brute::random_cnf(rng, ALL), Meter::default());
        let mut set = ClauseSet::new(&to_cnf(&formula), BOUND, &meter);
        assert!(brute::agree(&formula, &from_cnf(&set.to_cnf()), ALL));
        set.vivify_all(meter.unbounded());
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
