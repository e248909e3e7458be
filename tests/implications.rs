//! The canonical basis and closures of the library, against enumeration.

#[path = "support/brute.rs"]
mod brute;

use std::collections::BTreeSet;

use brute::{Clause, Set, for_seeds};
use hornfork::{Error, Formula, Options};

const ALL: Set = 0x7f;

fn formula(clauses: &[Clause]) -> Formula {
    brute::text(clauses).parse().unwrap()
}

fn basis(formula: &Formula) -> String {
    hornfork::canonical_basis(formula, &Options::default()).unwrap().grouped().unwrap()
}

/// The variables that have `value` in all `models` with the `given` ones, if there are any such.
fn constant(models: &BTreeSet<Set>, given: Set, value: bool) -> Option<Set> {
    let with_given = models.iter().filter(|&&model| model & given == given);
    with_given.map(|&model| if value { model } else { !model }).reduce(|all, one| all & one)
}

/// A rule for each pseudo-closed set and each of its consequences. By definition, such a set is not
/// closed, but holds the closure of every smaller one that it holds.
fn basis_by_definition(clauses: &[Clause]) -> BTreeSet<Clause> {
    let models = brute::models(clauses, ALL);
    let mut sets: Vec<Set> = brute::subsets(ALL).collect();
    sets.sort_by_key(|set| set.count_ones());
    let mut basis = BTreeSet::<Clause>::new();
    for body in sets {
        if !models.contains(&body) && basis.iter().all(|rule| rule.holds(body)) {
            match constant(&models, body, true) {
                Some(closure) => basis.extend(
                    brute::members(closure & !body).map(|head| Clause { body, heads: 1 << head }),
                ),
                None => _ = basis.insert(Clause { body, heads: 0 }),
            }
        }
    }
    basis
}

#[test]
fn the_premises_of_the_canonical_basis_are_the_pseudo_closed_sets() {
    for_seeds(3000, |rng| {
        let clauses = brute::random_horn(rng, ALL);
        let mut found = brute::parse(&basis(&formula(&clauses)));
        found.sort();
        assert_eq!(found, Vec::from_iter(basis_by_definition(&clauses)));
    });
}

#[test]
fn equivalent_formulae_have_the_same_text_as_their_basis() {
    for_seeds(1000, |rng| {
        let mut clauses = brute::random_horn(rng, ALL);
        let original = formula(&clauses);
        let minimized = hornfork::minimize(&original, &Options::default()).unwrap();
        let mut consequences = brute::random_cnf(rng, ALL);
        consequences.retain(|&clause| brute::entails(&clauses, clause));
        clauses.extend(consequences);
        rng.shuffle(&mut clauses);
        assert_eq!(basis(&minimized), basis(&original));
        assert_eq!(basis(&formula(&clauses)), basis(&original));
    });
}

#[test]
fn a_basis_is_refused_exactly_where_the_models_are_not_closed_under_intersection() {
    for_seeds(1000, |rng| {
        let clauses = brute::random_cnf(rng, 0x1f);
        let models = brute::models(&clauses, 0x1f);
        let is_horn = models.iter().all(|a| models.iter().all(|b| models.contains(&(a & b))));
        match hornfork::canonical_basis(&formula(&clauses), &Options::default()) {
            Ok(basis) => assert_eq!(
                BTreeSet::from_iter(brute::parse(&basis.to_string())),
                basis_by_definition(&clauses)
            ),
            Err(error) => assert!(matches!(error, Error::Request(_)) && !is_horn),
        }
    });
}

#[test]
fn a_basis_that_outgrows_its_limit_is_an_error() {
    let mut options = Options::default();
    options.max_clauses = Some(5);
    let chain: Formula = "a -> b; b -> c; c -> d".parse().unwrap();
    assert!(matches!(hornfork::canonical_basis(&chain, &options), Err(Error::Limit(_))));
    options.max_clauses = Some(6);
    assert_eq!(hornfork::canonical_basis(&chain, &options).unwrap().clauses().len(), 6);
}

#[test]
fn a_closure_is_what_all_models_with_the_given_variables_agree_on() {
    for_seeds(4000, |rng| {
        let clauses =
            if rng.bool() { brute::random_horn(rng, ALL) } else { brute::random_cnf(rng, ALL) };
        let (on, count) = (brute::variables(&clauses), rng.u32(..3));
        let (given, models) = (brute::random_set(rng, on, count), brute::models(&clauses, on));
        let (formula, names, options) =
            (formula(&clauses), brute::names(given), Options::default());
        let found = [
            (true, hornfork::closure(&formula, &names, &options).unwrap()),
            (false, hornfork::ruled_out(&formula, &names, &options).unwrap()),
        ];
        for (value, found) in found {
            let expected = constant(&models, given, value).map(|set| brute::names(set & on));
            assert_eq!(found.map(|names| names.join(" ")), expected.map(|names| names.join(" ")));
        }
    });
}

#[test]
fn a_closure_of_an_unknown_name_is_refused() {
    let formula: Formula = "a -> b".parse().unwrap();
    let outcome = hornfork::closure(&formula, ["c"], &Options::default());
    assert!(matches!(outcome, Err(Error::Request(_))));
}

#[test]
fn grouping_keeps_every_clause_and_gives_each_body_one_line_of_rules() {
    for_seeds(500, |rng| {
        let clauses = [brute::random_horn(rng, 0xf), brute::random_cnf(rng, 0xf)].concat();
        let text = formula(&clauses).grouped().unwrap();
        assert_eq!(BTreeSet::from_iter(brute::parse(&text)), BTreeSet::from_iter(clauses));
        let rules = text.lines().filter(|line| !line.contains('|') && !line.ends_with("false"));
        let bodies: Vec<&str> = rules.map(|line| line.split_once("->").unwrap().0).collect();
        assert_eq!(BTreeSet::from_iter(&bodies).len(), bodies.len());
    });
}
