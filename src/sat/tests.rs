use super::*;
use crate::formula::Lit;
use crate::meter::Meter;
use crate::testing::brute::{self, Clause, for_seeds};
use crate::testing::{from_clause, kept, to_cnf, to_horn};

const ALL: u32 = 0x1ff;

fn judge(strong: &[Clause], weak: &[Clause], on: u32, witness: Option<Vec<Lit>>) {
    assert_eq!(witness.is_none(), brute::models(weak, on).is_subset(&brute::models(strong, on)));
    if let Some(witness) = witness.as_deref().map(from_clause) {
        assert_eq!(witness.variables() & !on, 0);
        assert!(brute::entails(strong, witness) && !brute::entails(weak, witness));
    }
}

#[test]
fn completion_with_loop_formulas_finds_exactly_the_differences() {
    for_seeds(3000, |rng| {
        let (strong, on) = (brute::random_horn(rng, ALL), brute::random_set(rng, ALL, 4));
        let weak = brute::relative(rng, &strong, on, 0);
        let meter = Meter::default();
        match refute_horn(&to_horn(&strong), &to_horn(&weak), &kept(on), meter.unbounded()).unwrap()
        {
            Refutation::Witness(witness) => judge(&strong, &weak, on, Some(witness)),
            Refutation::None => judge(&strong, &weak, on, None),
            Refutation::OverBudget => panic!("there is no budget"),
        }
    });
}

#[test]
fn two_solvers_find_exactly_the_differences() {
    for_seeds(3000, |rng| {
        let (strong, on) = (brute::random_cnf(rng, ALL), rng.u32(..) & ALL);
        let weak = brute::relative(rng, &strong, on, 0);
        let witness = refute_cnf(&to_cnf(&strong), &to_cnf(&weak), &kept(on), &Meter::default());
        judge(&strong, &weak, on, witness.unwrap());
    });
}
