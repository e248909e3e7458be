//! The engines against enumeration of models and against each other, with and without reduction.

use crate::brute::{self, Clause, for_seeds};
use crate::scratch::{Outcome, Scratch, run, sh};

const ALL: u32 = 0xff;
const MODES: [&[&str]; 3] = [&[], &["--paper"], &["--paper", "--no-prune"]];

fn forget(formula: &[Clause], on: u32, options: &[&[&str]]) -> Outcome {
    let (text, keep) = (brute::text(formula), brute::names(on).join(","));
    run(&[&["forget", "--from=horn", "-e", &text, "--keep", &keep], &options.concat()[..]].concat())
        .ok()
}

fn equiv(first: &[Clause], second: &[Clause], on: u32, options: &[&[&str]]) -> Outcome {
    let (one, other, listed) =
        (brute::text(first), brute::text(second), brute::names(on).join(","));
    let arguments = ["equiv", "--from=horn", "-e", &one, "-e", &other, "--on", &listed];
    run(&[&arguments, &options.concat()[..]].concat())
}

/// A formula, some of its variables, and the engines that take it.
fn case(rng: &mut fastrand::Rng) -> (Vec<Clause>, u32, Vec<&'static str>) {
    let formula = if rng.u8(..4) == 0 {
        brute::random_single_head(rng, ALL)
    } else {
        brute::random_horn(rng, ALL)
    };
    let mut engines = vec!["--engine=fork", "--engine=set", "--engine=eliminate"];
    engines.extend(brute::is_single_head(&formula).then_some("--engine=single-head"));
    let on = rng.u32(..) & brute::variables(&formula);
    (formula, on, engines)
}

#[test]
fn forgetting_agrees_with_the_models() {
    for_seeds(100, |rng| {
        let (formula, on, engines) = case(rng);
        for (engine, mode) in engines.iter().flat_map(|engine| MODES.map(|mode| (*engine, mode))) {
            let result = brute::parse(&forget(&formula, on, &[&[engine], mode]).stdout);
            assert!(
                brute::variables(&result) & !on == 0 && brute::agree(&formula, &result, on),
                "{engine} {mode:?}"
            );
        }
    });
}

#[test]
fn equivalence_agrees_with_the_models() {
    for_seeds(100, |rng| {
        let (first, on, mut engines) = case(rng);
        let shift = if rng.bool() { 8 } else { 0 };
        let second = brute::relative(rng, &first, on, shift);
        engines.retain(|engine| !engine.ends_with("single-head") || brute::is_single_head(&second));
        for engine in engines.into_iter().chain(["--engine=sat", "--engine=auto"]) {
            for mode in &MODES[..2] {
                let outcome = equiv(&first, &second, on, &[&[engine], mode])
                    .exits((!brute::agree(&first, &second, on)).into());
                for witness in brute::parse(outcome.stdout.split_once('\n').unwrap().1) {
                    assert!(
                        witness.variables() & !on == 0
                            && brute::entails(&first, witness) != brute::entails(&second, witness)
                    );
                }
            }
        }
    });
}

#[test]
fn backtracking_and_pruning_change_no_clause_and_no_order() {
    for_seeds(100, |rng| {
        let (formula, on, _) = case(rng);
        let by_fork = MODES.map(|mode| forget(&formula, on, &[mode]).stdout);
        assert_eq!(
            by_fork,
            MODES.map(|mode| forget(&formula, on, &[mode, &["--engine=backtrack"]]).stdout)
        );
        assert_eq!(by_fork[1], by_fork[2]);
    });
}

#[test]
fn pruning_leaves_no_dead_end_after_the_first_choice() {
    for_seeds(150, |rng| {
        let (formula, on, _) = case(rng);
        let trace = forget(&formula, on, &[&["--paper", "--trace", "--engine=backtrack"]]).stderr;
        let failures = trace.lines().filter_map(|line| line.split_once("fail on v"));
        assert!(
            failures.map(|(_, var)| var.parse::<u32>().unwrap()).all(|var| on >> var & 1 == 1),
            "{trace}"
        );
    });
}

#[test]
fn shards_in_order_are_the_whole_result() {
    for_seeds(60, |rng| {
        let (formula, on, engines) = case(rng);
        let (count, mode) = (rng.u32(2..6), rng.choice(MODES).unwrap());
        let engine = rng.choice(engines).unwrap();
        let shard = |number| {
            forget(&formula, on, &[&[engine, &format!("--shard={number}/{count}")], mode]).stdout
        };
        assert_eq!(
            (1..=count).map(shard).collect::<String>(),
            forget(&formula, on, &[&[engine], mode]).stdout
        );
    });
}

#[test]
fn some_shard_finds_a_difference_exactly_when_there_is_one() {
    for_seeds(60, |rng| {
        let (first, on, _) = case(rng);
        let second = brute::relative(rng, &first, on, 8);
        let engine = rng.choice(["--engine=fork", "--engine=set", "--engine=auto"]).unwrap();
        let shard =
            |shard| equiv(&first, &second, on, &[&["--paper", engine, "--shard", shard]]).code;
        assert_eq!(
            ["1/3", "2/3", "3/3"].map(shard).into_iter().max().unwrap(),
            Some((!brute::agree(&first, &second, on)).into())
        );
    });
}

#[test]
fn one_big_clause_splits_evenly_and_no_shard_walks_the_others() {
    let scratch = Scratch::with_family("exponential", 12);
    let shard = |number| {
        scratch
            .sh(&format!("hornfork forget f.horn --keep-file f.keep --shard {number}/7 --stats"))
            .ok()
    };
    let shards: Vec<Outcome> = (1..=7).map(shard).collect();
    assert!(shards.iter().all(|shard| shard.counter("clauses").abs_diff(4096 / 7) <= 1
        && shard.counter("forks") <= 4096 / 7 + 3));
    let mut lines: Vec<&str> = shards.iter().flat_map(|shard| shard.stdout.lines()).collect();
    lines.sort_unstable();
    assert!(lines.len() == 4096 && lines.is_sorted_by(|one, next| one < next));
    scratch.sh("hornfork forget f.horn --keep-file f.keep --shard 0/7").refuses("K from 1 to N");
}

#[test]
fn every_engine_gives_each_clause_of_a_product_to_one_shard() {
    let scratch = Scratch::with_family("exponential", 6);
    for engine in ["backtrack", "set", "eliminate"] {
        let forget = format!("hornfork forget f.horn --keep-file f.keep --engine {engine}");
        let whole = scratch.sh(&forget).ok().stdout;
        for count in [2, 3, 5, 7, 100] {
            scratch
                .sh(&format!("for k in {{1..{count}}}; do {forget} --shard $k/{count}; done"))
                .prints(&whole);
        }
    }
}

#[test]
fn a_large_single_head_formula_is_not_refused_for_what_reduction_makes_of_it() {
    let scratch = Scratch::with_family("chain", 700);
    scratch.sh("hornfork equiv f.horn -e 'x1 -> x600; x600 -> x700' --engine single-head").ok();
}

#[test]
fn the_single_head_engine_names_a_variable_with_two_rules_and_allows_negative_clauses() {
    sh("hornfork forget -e 'a->c b->c' --keep a --engine single-head")
        .refuses("`c` is the head of both `a -> c` and `b -> c`");
    sh("hornfork forget -e 'a->x xb-> xc->' --forget x --engine single-head")
        .ok()
        .prints("ab->\nac->\n");
}

#[test]
fn elimination_goes_in_the_order_given() {
    let scratch = Scratch::with_family("compare", 6);
    let peak = |order: &str| {
        let line = format!(
            "hornfork forget f.horn --paper --engine eliminate --stats --forget \"$(printf \
             %s, {order})\""
        );
        scratch.sh(&line).ok().prints("a -> b\n").counter("peak_clauses")
    };
    assert!(peak("e{1..6} d{1..12} c{1..6}") >= 64 && peak("c{1..6} d{1..12} e{1..6}") < 32);
}

#[test]
fn the_environment_chooses_the_engine_unless_an_option_does() {
    let forks = |line: &str| {
        sh(&format!("{line} -e 'a->b' --keep ab --stats")).ok().stderr.contains("forks: ")
    };
    assert!(!forks("HORNFORK_ENGINE=backtrack hornfork forget"));
    assert!(
        forks("HORNFORK_ENGINE=backtrack hornfork forget --engine fork")
            && forks("HORNFORK_ENGINE= hornfork forget")
    );
}

#[test]
fn the_reduction_from_a_cnf_is_equivalent_exactly_when_it_is_unsatisfiable() {
    for_seeds(60, |rng| {
        let (cnf, scratch) =
            ([brute::random_cnf(rng, 0x7), brute::random_cnf(rng, 0x7)].concat(), Scratch::new());
        scratch
            .write("cnf.horn", brute::text(&cnf))
            .sh("hornfork gen cnf cnf.horn -o a.horn --second-out b.horn")
            .ok();
        for engine in ["fork", "sat"] {
            scratch
                .run(&["equiv", "a.horn", "b.horn", "--engine", engine])
                .exits((!brute::models(&cnf, 0).is_empty()).into());
        }
    });
}

#[test]
fn random_families_follow_their_seed_and_are_what_they_claim() {
    let text = |arguments: &str| sh(&format!("hornfork gen {arguments}")).ok().stdout;
    assert_eq!(text("random 20 50 --seed 1"), text("random 20 50 --seed 1"));
    assert_ne!(text("random 20 50 --seed 1"), text("random 20 50 --seed 2"));
    let info = |family: &str| sh(&format!("hornfork gen {family} | hornfork info --json")).json();
    assert_eq!(
        (&info("random 20 50")["clauses"], &info("random 20 50")["definite"]),
        (&50.into(), &true.into())
    );
    assert_eq!(info("single-head 200")["single_head"], true);
    assert_eq!(info("random-cnf 20 50")["size"], 150);
}

#[test]
fn recursion_survives_a_long_chain() {
    let scratch = Scratch::with_family("chain", 200_000);
    for options in [
        "",
        "--paper",
        "--paper --engine backtrack",
        "--paper --engine set",
        "--paper --engine single-head",
    ] {
        scratch
            .sh(&format!("hornfork forget f.horn --keep-file f.keep {options}"))
            .ok()
            .prints("x1 -> x200000\n");
    }
}

/// Rules that have nothing to replace, and a product that reduction leaves to the search.
fn plain_rules_and_a_product() -> Scratch {
    let scratch = Scratch::with_family("exponential", 5);
    scratch.write("f.horn", scratch.read("f.horn") + "x1, x2, y5 -> q; p -> q, w\n");
    scratch.write("f.keep", scratch.read("f.keep") + "p\nq\n");
    scratch
}

#[test]
fn plain_rules_come_first_and_cost_no_fork_in_every_engine_and_shard() {
    let scratch = plain_rules_and_a_product();
    let forget = "hornfork forget f.horn --keep-file f.keep";
    let whole = scratch.sh(&format!("{forget} --stats")).ok();
    assert!(whole.stdout.starts_with("p -> q\np -> w\nx1, x2, y5 -> q\n"), "{}", whole.stdout);
    assert_eq!((whole.counter("clauses"), whole.counter("forks")), (35, 32));
    scratch.sh(&format!("{forget} --engine backtrack")).ok().prints(&whole.stdout);
    scratch
        .sh(&format!("for k in {{1..20}}; do {forget} --shard $k/20; done"))
        .prints(&whole.stdout);
}

#[test]
fn a_clause_that_many_branches_end_in_is_printed_once_unless_as_in_the_paper() {
    // Bodies this wide are left to the search.
    let body: Vec<String> = (0..300).map(|index| format!("k{index}")).collect();
    let text = format!("{0}, x -> w; {0}, y -> w; a -> x, y", body.join(", "));
    for engine in ["fork", "backtrack", "set"] {
        let forget = |options: &[&str]| {
            run(&[&["forget", "-e", &text, "--forget=x,y", "--stats", "--engine", engine], options]
                .concat())
            .ok()
        };
        let once = forget(&[]);
        assert_eq!((once.counter("clauses"), once.counter("repeated_clauses")), (1, 1));
        assert_eq!(forget(&["--paper"]).counter("clauses"), 2);
    }
}
