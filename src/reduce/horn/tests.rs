use super::resolve::Resolver;
use super::shortcuts::Shortcuts;
use super::slice::slice;
use super::tabulate::tabulate;
use super::truth_table::TruthTable;
use super::*;
use crate::formula::Horn;
use crate::meter::Meter;
use crate::propagation::without_facts;
use crate::testing::brute::{self, Clause, for_seeds};
use crate::testing::{from_cnf, kept, to_horn};

const ALL: u32 = 0x1ff;

fn judged(horn: &Horn) -> Vec<Clause> {
    from_cnf(&horn.to_cnf())
}

fn random_rules(rng: &mut fastrand::Rng) -> Horn {
    without_facts(&to_horn(&brute::random_horn(rng, ALL))).1
}

#[test]
fn reduction_keeps_the_consequences_for_every_purpose() {
    for_seeds(1000, |rng| {
        let (formula, on) = (brute::random_horn(rng, ALL), rng.u32(..) & ALL);
        for purpose in [Purpose::Print, Purpose::Check, Purpose::Solve, Purpose::Finish] {
            let reduced =
                judged(&reduce(&to_horn(&formula), &kept(on), purpose, &Meter::default()).unwrap());
            assert!(brute::agree(&formula, &reduced, on));
            assert!(purpose != Purpose::Finish || brute::variables(&reduced) & !on == 0);
        }
    });
}

#[test]
fn a_slice_keeps_the_consequences() {
    for_seeds(1000, |rng| {
        let (rules, on) = (random_rules(rng), rng.u32(..) & ALL);
        assert!(brute::agree(&judged(&rules), &judged(&slice(&rules, &kept(on))), on));
    });
}

#[test]
fn a_table_gives_the_result_of_forgetting() {
    for_seeds(1000, |rng| {
        let (rules, on, meter) = (random_rules(rng), rng.u32(..) & ALL, Meter::default());
        let result = judged(&tabulate(&rules, &kept(on), usize::MAX, meter.unbounded()).unwrap());
        assert_eq!(brute::variables(&result) & !on, 0);
        assert!(brute::agree(&judged(&rules), &result, on));
    });
}

#[test]
fn a_cover_is_equivalent_wherever_its_budget_ends() {
    for_seeds(1000, |rng| {
        let (rules, meter) = (random_rules(rng), Meter::default());
        let partial = judged(&cover(&rules, meter.budget(rng.u64(..200))));
        assert!(brute::agree(&judged(&rules), &partial, ALL));
        assert!(brute::size(&partial) <= brute::size(&judged(&rules)));
        assert!(brute::is_prime_and_irredundant(&judged(&cover(&rules, meter.unbounded()))));
    });
}

#[test]
fn resolution_that_is_given_up_loses_nothing() {
    for_seeds(1000, |rng| {
        let (rules, on, meter) = (random_rules(rng), rng.u32(..) & ALL, Meter::default());
        let kept = kept(on);
        let mut resolver = Resolver::new(&rules, &kept);
        while let Some((_, var)) = resolver.take_cheapest() {
            if !resolver.eliminate(
                var,
                |resolver| resolver.size() > rules.size(),
                meter.budget(rng.u64(..40)),
            ) {
                break;
            }
        }
        assert!(brute::agree(&judged(&rules), &judged(&resolver.to_horn()), on));
    });
}

fn assert_is_the_result(result: &Horn, rules: &Horn, on: u32) {
    assert_eq!(brute::variables(&judged(result)) & !on, 0);
    assert!(brute::agree(&judged(rules), &judged(result), on));
}

#[test]
fn a_truth_table_gives_the_primes_however_it_is_sliced() {
    const WIDE: u32 = 0x1fff;
    for_seeds(150, |rng| {
        let rules = without_facts(&to_horn(&brute::random_horn(rng, WIDE))).1;
        let forgotten = rng.u32(..12);
        let on = WIDE & !brute::random_set(rng, WIDE, forgotten);
        let table = TruthTable::plan(&rules, &kept(on)).unwrap();
        let primes = table.primes(rng.usize(9..14), usize::MAX, &Meter::default()).unwrap();
        assert_is_the_result(&primes, &rules, on);
        if let Some(prime) = rng.choice(judged(&primes)) {
            assert!(prime.shortenings().all(|shorter| !brute::entails(&judged(&rules), shorter)));
        }
    });
}

#[test]
fn models_give_a_horn_result() {
    for_seeds(1000, |rng| {
        let (rules, on, meter) = (random_rules(rng), rng.u32(..) & ALL, Meter::default());
        let kept = kept(on);
        let mut shortcuts = Shortcuts::new(&kept, usize::MAX, meter.unbounded());
        let result = (0..).find_map(|_| shortcuts.by_models(&rules, rng.u64(..2000)).unwrap());
        assert_is_the_result(&result.unwrap(), &rules, on);
    });
}

#[test]
fn reduction_of_many_rules_over_few_variables_keeps_the_consequences() {
    const WIDE: u32 = 0x3fff;
    for_seeds(12, |rng| {
        let mut rule = |_| {
            let heads = brute::random_set(rng, WIDE, 1);
            Clause { body: brute::random_set(rng, WIDE & !heads, 12), heads }
        };
        let formula: Vec<Clause> = (0..1200).map(&mut rule).collect();
        let (rules, on) = (to_horn(&formula), WIDE & !brute::random_set(rng, WIDE, 2));
        for purpose in [Purpose::Print, Purpose::Finish] {
            let result = reduce(&rules, &kept(on), purpose, &Meter::default()).unwrap();
            assert_is_the_result(&result, &rules, on);
        }
    });
}

#[test]
fn shrunk_rules_keep_the_consequences_and_are_no_larger() {
    for_seeds(2000, |rng| {
        let (formula, on) = (brute::random_horn(rng, ALL), rng.u32(..) & ALL);
        let small = judged(&shrink_horn(&to_horn(&formula), &kept(on), &Meter::default()));
        assert!(brute::agree(&formula, &small, on) && brute::size(&small) <= brute::size(&formula));
    });
}
