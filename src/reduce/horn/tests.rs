use super::resolve::Resolver;
use super::slice::slice;
use super::tabulate::tabulate;
use super::*;
use crate::entail::without_facts;
use crate::formula::Horn;
use crate::meter::Meter;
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
