use super::descent::gain;
use super::draft::Draft;
use super::intersections::{Intersections, Scope};
use crate::formula::Lit;
use crate::meter::Meter;
use crate::testing::brute::{self, Clause, for_seeds};
use crate::testing::{BOUND, to_cnf};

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
