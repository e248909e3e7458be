use fastrand::Rng;

use super::{Cover, general};
use crate::formula::{Cnf, Lit, Var, cnf};
use crate::meter::Meter;
use crate::testing::brute::{self, Clause, for_seeds};
use crate::testing::{BOUND, from_cnf, to_cnf};

const ALL: u32 = 0xff;

/// Horn or not, with some pairs of variables tied to be the same or opposite.
fn with_synonyms(rng: &mut Rng) -> Vec<Clause> {
    let is_horn = rng.bool();
    let mut formula =
        if is_horn { brute::random_horn(rng, ALL) } else { brute::random_cnf(rng, ALL) };
    formula.truncate(rng.usize(1..16));
    for _ in 0..rng.u8(..5) {
        let (one, other) = (brute::random_set(rng, ALL, 1), brute::random_set(rng, ALL, 1));
        let ties = match is_horn || rng.bool() {
            true => [(one, other), (other, one)],
            false => [(one | other, 0), (0, one | other)],
        };
        formula.extend(ties.map(|(body, heads)| Clause { body, heads }));
    }
    formula
}

#[test]
fn merged_synonyms_come_back_in_a_prime_irredundant_formula() {
    for_seeds(3000, |rng| {
        let (formula, meter) = (with_synonyms(rng), Meter::default());
        let budget = meter.budget(if rng.bool() { u64::MAX } else { rng.u64(..1500) });
        let result = from_cnf(&general::minimize(&to_cnf(&formula), BOUND, budget));
        assert!(brute::agree(&formula, &result, ALL));
        assert!(budget.is_spent() || brute::is_prime_and_irredundant(&result));
        assert!(brute::size(&result) <= brute::size(&formula));
        assert!(brute::is_horn(&result) || !brute::is_horn(&formula));
    });
}

/// Clauses as DIMACS numbers them.
type Numbered = Vec<Vec<i32>>;

fn chain(length: i32) -> Numbered {
    (1..length).map(|at| vec![-at, at + 1]).collect()
}

/// A tree of about that many clauses, in which `group` gives those of a parent and its children.
fn tree(clauses: i32, width: i32, group: fn(i32, &[i32]) -> Numbered) -> Numbered {
    let mut all = Vec::new();
    for parent in 1.. {
        let children = Vec::from_iter((2..width + 2).map(|place| (parent - 1) * width + place));
        all.extend(children.iter().map(|&child| vec![-child, parent]));
        all.extend(group(parent, &children));
        if all.len() >= clauses as usize {
            break;
        }
    }
    all
}

fn mandatory(parent: i32, children: &[i32]) -> Numbered {
    children.iter().map(|&child| vec![-parent, child]).collect()
}

fn some(parent: i32, children: &[i32]) -> Numbered {
    vec![[&[-parent], children].concat()]
}

fn exactly_one(parent: i32, children: &[i32]) -> Numbered {
    let pairs = children.iter().flat_map(|&b| (children[0]..b).map(move |a| vec![-a, -b]));
    pairs.chain(some(parent, children)).collect()
}

/// The work for a cover, with the variables and the clauses in random order.
fn work(mut clauses: Numbered) -> u64 {
    let bound = clauses.iter().flatten().map(|lit| lit.unsigned_abs() as usize + 1).max().unwrap();
    let (mut vars, mut rng) = (Vec::from_iter((0..bound).map(Var::new)), Rng::with_seed(0));
    rng.shuffle(&mut vars[1..]);
    rng.shuffle(&mut clauses);
    let clause = |numbers: &Vec<i32>| {
        let lit = |&number: &i32| vars[number.unsigned_abs() as usize].with_value(number > 0);
        let mut lits: Vec<Lit> = numbers.iter().map(lit).collect();
        cnf::normalize(&mut lits);
        lits
    };
    let meter = Meter::default();
    Cover::of(&clauses.iter().map(clause).collect::<Cnf>(), bound, meter.unbounded());
    meter.work()
}

#[test]
fn work_grows_linearly_on_ordinary_shapes() {
    type Shape = fn(i32) -> Numbered;
    let shapes: [(&str, Shape); 10] = [
        ("chain", |n| [chain(n), vec![vec![-n, n + 1, n + 2]]].concat()),
        ("Horn chain", |n| [chain(n), vec![vec![-n, -n - 1]]].concat()),
        ("dead chain", |n| {
            [chain(n), vec![vec![-n, 1 + n], vec![-n, -n - 1], vec![n + 2, n + 3]]].concat()
        }),
        ("mandatory tree", |n| tree(n, 3, mandatory)),
        ("or-groups", |n| tree(n, 4, some)),
        ("one or-group", |n| tree(n, n, some)),
        ("an or-group of or-groups", |n| {
            let (count, top) = (n / 4, tree(1, n / 4, some));
            let below = (2..count + 2).flat_map(|at| {
                let (one, other) = (at + count, at + 2 * count);
                [vec![-one, at], vec![-other, at], vec![-at, one, other]]
            });
            below.chain(top).collect()
        }),
        ("alternative groups", |n| tree(n, 4, exactly_one)),
        ("one alternative group", |n| tree(n, (2 * n).isqrt() + 1, exactly_one)),
        ("a long clause and units", |n| {
            (1..n / 2).map(|at| vec![-at]).chain([(1..n).collect()]).collect()
        }),
    ];
    for (name, shape) in shapes {
        let (small, large) = (work(shape(3_000)), work(shape(30_000)));
        assert!(large < 13 * small, "{name}: {small}, then {large}");
    }
}
