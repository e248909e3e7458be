//! `diff`: its answer against enumeration, and how it is printed.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::brute::{self, Alphabet, Clause, Set, for_seeds};
use crate::scratch::{Scratch, run, sh};

const EXAMPLE: &str =
    "hornfork diff -e 'a -> x; x -> b; c -> d' -e 'a -> y; y -> d; c -> d; b -> b'";

fn set(names: &Value) -> Set {
    Alphabet::default().set(names.as_array().unwrap().iter().map(|name| name.as_str().unwrap()))
}

/// Judges what an answer says of one direction, given the models of the two sides.
fn judge(strong: &BTreeSet<Set>, weak: &BTreeSet<Set>, example: &Value, listed: &Value) {
    assert_eq!(example.is_null(), weak.is_subset(strong));
    assert!(example.is_null() || weak.contains(&set(example)) && !strong.contains(&set(example)));
    let (mut left, is_implicate) =
        (weak.clone(), |clause: Clause| strong.iter().all(|&model| clause.holds(model)));
    for entry in listed.as_array().unwrap() {
        let clause = Clause { body: set(&entry["body"]), heads: set(&entry["heads"]) };
        assert_eq!(brute::parse(entry["clause"].as_str().unwrap()), [clause]);
        assert!(is_implicate(clause) && !clause.shortenings().any(is_implicate));
        let before = left.len();
        left.retain(|&model| clause.holds(model));
        assert!(left.len() < before);
    }
    assert!(left.is_subset(strong));
}

#[test]
fn the_result_the_examples_and_the_lists_agree_with_the_models() {
    const ALL: Set = 0x3f;
    let seen = std::cell::RefCell::new(BTreeSet::new());
    for_seeds(250, |rng| {
        let is_horn = rng.bool();
        let old = if is_horn { brute::random_horn(rng, ALL) } else { brute::random_cnf(rng, ALL) };
        let on = rng.u32(..) | rng.u32(..);
        let mut new = brute::relative(rng, &old, on & ALL, 6);
        new.extend(brute::random_horn(rng, ALL).into_iter().take(rng.usize(..2)));
        let engine = if is_horn {
            rng.choice(["auto", "sat", "fork", "backtrack", "set", "eliminate"]).unwrap()
        } else {
            "auto"
        };
        let [old_text, new_text] = [&old, &new].map(|formula| brute::text(formula));
        let alphabets = [&old, &new].map(|formula| brute::variables(formula));
        for absent in ["ignored", "false"] {
            // Over its own alphabet, a model has all other variables false.
            let on = if absent == "false" {
                alphabets[0] | alphabets[1]
            } else {
                alphabets[0] & alphabets[1]
            };
            let [before, after] = [(&old, 0), (&new, 1)]
                .map(|(formula, side)| brute::models(formula, on & alphabets[side]));
            let result = match (after.is_subset(&before), before.is_subset(&after)) {
                (true, true) => "equivalent",
                (true, false) => "stronger",
                (false, true) => "weaker",
                (false, false) => "incomparable",
            };
            let options = ["--json", "--from", "horn", "--absent", absent, "--engine", engine];
            let answer = run(&[&["diff", "-e", &old_text, "-e", &new_text], &options[..]].concat());
            let answer = answer.exits((result != "equivalent").into()).json();
            assert_eq!(
                (&answer["result"], &answer["compared_variables"]),
                (&result.into(), &on.count_ones().into())
            );
            assert_eq!(set(&answer["only_in_old"]), alphabets[0] & !alphabets[1]);
            assert_eq!(set(&answer["only_in_new"]), alphabets[1] & !alphabets[0]);
            judge(&before, &after, &answer["allowed_only_by_new"], &answer["lost"]);
            judge(&after, &before, &answer["allowed_only_by_old"], &answer["gained"]);
            seen.borrow_mut().insert((is_horn, absent, result));
        }
    });
    assert_eq!(seen.borrow().len(), 16);
}

#[test]
fn the_answer_names_what_differs_in_each_direction() {
    let start = "incomparable\n# only in -e #1: x\n# only in -e #2: y\n\
                 # allowed only by -e #1: a, b\n# allowed only by -e #2: a, d\n";
    sh(EXAMPLE).exits(1).prints(&format!("{start}- a -> b\n+ a -> d\n")).says_nothing();
    sh(&format!("{EXAMPLE} --brief")).exits(1).prints(start);
    let why = sh(&format!("{EXAMPLE} --why")).stdout;
    assert!(
        why.contains("- a -> b\n#   a -> x    (-e #1:1)\n#   x -> b    (-e #1:1)\n+ a -> d\n"),
        "{why}"
    );
    let brief = json!({
        "result": "incomparable", "compared_variables": 4, "only_in_old": ["x"], "only_in_new": ["y"],
        "allowed_only_by_old": ["a", "b"], "allowed_only_by_new": ["a", "d"], "unread": [], "warnings": [],
    });
    assert_eq!(sh(&format!("{EXAMPLE} --brief --json")).json(), brief);
    sh("hornfork diff -e '-> a' -e 'a -> a'")
        .prints("weaker\n# allowed only by -e #2: (all false)\n- -> a\n");
    let why = sh("hornfork diff -e '-> a | b' -e 'a, b -> a' --why").exits(1).stdout;
    assert!(why.ends_with("- -> a | b\n#   -> a | b    (-e #1:1)\n"), "{why}");
}

#[test]
fn an_allowed_result_exits_with_0() {
    let (less, more) = ("a -> b; c -> c", "a -> b, c");
    for (old, new, allowed, code) in [
        (less, more, "stronger", 0),
        (less, more, "weaker", 1),
        (more, less, "weaker", 0),
        (more, less, "stronger", 1),
        (more, more, "stronger", 0),
        (less, "b -> a", "weaker", 1),
    ] {
        run(&["diff", "-e", old, "-e", new, "--allow", allowed]).exits(code);
    }
}

#[test]
fn an_encoders_variables_are_left_out_unless_they_are_listed() {
    let scratch = Scratch::new();
    scratch
        .write("old", "c 1 a\nc 2 b\np cnf 3 2\n-1 3 0\n-3 2 0\n")
        .write("new", "c 1 a\nc 2 b\np cnf 3 2\n-1 -3 0\n3 2 0\n");
    scratch.sh("hornfork diff old new -q").ok().prints("equivalent\n").says_nothing();
    scratch.sh("hornfork diff old new --absent false").ok();
    scratch.sh("hornfork diff old new").ok().says("left out 1 without a name").warns_of_nothing();
    scratch.sh("hornfork diff old new --on a,b,3").exits(1);
    scratch.sh("hornfork diff old new --on-all").exits(1);
    let stray = "hornfork diff <(tail -n 4 old) <(tail -n 4 new)";
    scratch.sh(stray).ok().warns("compared on 1 variable, and left out 2");
    scratch.sh(&format!("{stray} --named")).ok().warns_of_nothing();
    scratch.sh("hornfork diff old <(hornfork convert new)").ok().says("left out 1");
    scratch.sh("hornfork diff <(tail -n 3 old) <(tail -n 3 new)").exits(1);
    scratch.sh("hornfork diff <(tail -n 3 old) <(tail -n 3 new) --forget 3").ok();
}

#[test]
fn a_limit_leaves_the_result_and_marks_the_lists() {
    let scratch = Scratch::with_family("exponential", 40);
    scratch.write("weaker.horn", scratch.read("copy.horn").replace("y9 -> z9_", "y9 -> y9"));
    let line = "hornfork diff f.horn weaker.horn --max-clauses 50";
    let text = scratch.sh(line).gives_up("50 clauses").stdout;
    assert!(
        text.starts_with("weaker\n")
            && text.lines().filter(|line| line.starts_with("- ")).count() == 50
    );
    sh("hornfork diff -e 'a -> b, c, d' -e 'a -> b, c; d -> d' --max-clauses 1").exits(1);
    let answer = scratch.sh(&format!("{line} --json")).exits(3).json();
    assert_eq!(
        (&answer["result"], answer["lost"].as_array().unwrap().len()),
        (&"weaker".into(), 50)
    );
    assert!(answer["incomplete"].as_str().unwrap().contains("50 clauses"));
}

/// A random circuit whose gates say only half of what they mean, so that no solver can compute
/// them, under the names `1` to `inputs` and the gates' numbers times `step`.
fn encoded(step: usize, skipped: Option<usize>) -> String {
    let (inputs, gates, mut rng) = (60, 1009, fastrand::Rng::with_seed(1));
    let number = |node: usize| {
        if node < inputs { node + 1 } else { inputs + 1 + (node - inputs) * step % gates }
    };
    let mut clauses = Vec::new();
    for node in inputs..inputs + gates {
        let [one, two, three] = [(); 3].map(|()| number(rng.usize(..node)));
        clauses.push(format!("-{} {one} {two} 0\n", number(node)));
        clauses.push(format!("-{} -{} {three} 0\n", number(node), rng.usize(1..=inputs)));
        clauses.push(format!(
            "{} -{} -{} 0\n",
            number(node),
            rng.usize(1..=inputs),
            rng.usize(1..=inputs)
        ));
    }
    clauses.push("-1 -2 -3 0\n".to_owned());
    let kept: Vec<String> = (0..clauses.len())
        .filter(|&index| Some(index) != skipped)
        .map(|index| clauses[index].clone())
        .collect();
    let names: String = (1..=inputs).map(|number| format!("c {number} f{number}\n")).collect();
    format!("{names}p cnf {} {}\n{}", inputs + gates, kept.len(), kept.concat())
}

#[test]
fn what_two_versions_share_is_not_searched() {
    let scratch = Scratch::new();
    scratch
        .write("old", encoded(1, None))
        .write("same", encoded(7, None))
        .write("less", encoded(7, Some(3027)));
    let same = scratch.sh("hornfork equiv old same --named --stats").ok();
    assert!(same.counter("matched_variables") == 1009 && !same.stderr.contains("sat_calls"));
    let less = scratch.sh("hornfork diff old less --stats").exits(1);
    assert!(
        less.stdout.starts_with("weaker\n") && less.stdout.ends_with("\n- f1, f2, f3 -> false\n"),
        "{less:?}"
    );
    assert!(!less.stderr.contains("resolved_variables"));
}

#[test]
fn dimacs_without_names_is_compared_by_number_whichever_command_wrote_it() {
    let scratch = Scratch::new();
    for_seeds(40, |rng| {
        let old = brute::random_cnf(rng, 0x3e);
        let on = rng.u32(..) | rng.u32(..);
        let new = brute::relative(rng, &old, on & 0x3e, 5);
        let shared = brute::variables(&old) & brute::variables(&new);
        for (name, formula) in [("old", &old), ("new", &new)] {
            let numbers = |set: Set, sign: &str| {
                String::from_iter(brute::members(set).map(|var| format!("{sign}{var} ")))
            };
            let clauses: String = formula
                .iter()
                .map(|c| numbers(c.body, "-") + &numbers(c.heads, "") + "0\n")
                .collect();
            scratch.write(name, format!("p cnf 10 {}\n{clauses}", formula.len()));
        }
        let on = format!("--keep '{}'", brute::names(shared).join(",").replace('v', ""));
        let code = i32::from(!brute::agree(&old, &new, shared));
        for (first, second) in [
            ("old".to_owned(), "new".to_owned()),
            ("<(hornfork newvar old --method paper --keep-alphabet)".to_owned(), "new".to_owned()),
            (
                format!("<(hornfork forget old {on} --renumber --keep-alphabet)"),
                format!("<(hornfork forget new {on} --renumber --keep-alphabet)"),
            ),
        ] {
            scratch.sh(&format!("hornfork diff {first} {second}")).exits(code);
        }
    });
    let loosened = ["diff", "-e", "p cnf 3 2\n-1 2 0\n3 0", "-e", "p cnf 3 1\n-1 2 0"];
    run(&loosened).ok().warns("-e #2 declares variable 3");
    run(&[&loosened[..], &["--on-all"]].concat()).exits(1).warns_of_nothing();
    run(&[&loosened[..], &["--forget", "3"]].concat()).ok().warns_of_nothing();
}
