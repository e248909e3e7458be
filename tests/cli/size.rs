//! `minimize`, `newvar` and `info`.

use std::collections::BTreeSet;

use crate::brute::{self, Alphabet, Clause, for_seeds};
use crate::scratch::{Scratch, run, sh};

#[test]
fn small_cases_reach_their_known_sizes() {
    let cases = [
        ("a->bcd bcd->efg efg->a", 22, "minimize --exact", 20),
        ("a->bcd bcd->efg efg->a", 22, "minimize --exact --single-head", 22),
        ("a->b b->cde cde->fgh fgh->a", 24, "minimize --exact --single-head", 20),
        ("pq->r q->rs", 7, "minimize", 4),
        ("abc->def", 12, "newvar --method paper", 10),
        ("abcde->n abcdf->m abcef->l abdef->o", 24, "newvar --method paper", 22),
        ("abcdef->gh abc->i def->j", 22, "newvar --method paper", 19),
        ("abcdef->gh abc->i def->j", 22, "newvar", 18),
        ("ab->c cd->e ef->a", 9, "newvar", 9),
    ];
    for (formula, before, command, after) in cases {
        let outcome = sh(&format!("hornfork {command} -e '{formula}'"))
            .ok()
            .says(&format!("size: {before} -> {after}"));
        let mut names = Alphabet::default();
        let (input, result) = (names.compact(formula), names.compact(&outcome.stdout));
        assert!(
            brute::size(&result) == after
                && brute::agree(&input, &result, brute::variables(&input)),
            "{formula}"
        );
        if command.contains("--exact") {
            assert_eq!(brute::is_single_head(&result), command.contains("--single-head"));
        }
    }
}

fn random_formula(rng: &mut fastrand::Rng, over: u32) -> Vec<Clause> {
    match rng.u8(..4) {
        0 => brute::random_cnf(rng, over),
        1 => brute::random_single_head(rng, over),
        _ => brute::random_horn(rng, over),
    }
}

#[test]
fn the_exact_minima_are_those_of_exhaustive_search() {
    for_seeds(250, |rng| {
        let formula = random_formula(rng, 0x3f);
        let Some(smallest) = brute::minima(&formula, |_| true) else { return };
        let minimize = |options: &[&str]| {
            run(&[&["minimize", "--from=horn", "-e", &brute::text(&formula)], options].concat())
        };
        let found = |text: &str| -> BTreeSet<Vec<Clause>> {
            let formulae = text
                .split("# minimum")
                .skip(1)
                .map(|text| brute::parse(text.split_once('\n').unwrap().1));
            formulae.map(|formula| Vec::from_iter(BTreeSet::from_iter(formula))).collect()
        };
        assert_eq!(found(&minimize(&["--exact", "--all"]).ok().stdout), smallest);
        assert!(
            found(&format!("# minimum\n{}", minimize(&["--exact"]).ok().stdout))
                .is_subset(&smallest)
        );
        let single_head = brute::minima(&formula, brute::is_single_head).unwrap();
        assert_eq!(
            found(
                &minimize(&["--exact", "--all", "--single-head"])
                    .exits(single_head.is_empty().into())
                    .stdout
            ),
            single_head
        );
        let plain = minimize(&[]).ok();
        assert!(
            !plain.stderr.contains("proved minimal")
                || found(&format!("# minimum\n{}", plain.stdout)) == smallest
        );
    });
}

#[test]
fn a_variable_that_vanishes_is_pointed_out_or_kept() {
    for command in ["minimize", "newvar"] {
        sh(&format!("hornfork {command} -e 'pq->r q->r'"))
            .ok()
            .prints("q->r\n")
            .says("left out 1 variable");
        sh(&format!("hornfork {command} -e 'pq->r q->r' --keep-alphabet"))
            .ok()
            .prints("q->r\np->p\n");
    }
}

#[test]
fn minimality_is_claimed_with_its_reason() {
    sh("hornfork minimize -e 'a->b b->c a->c'").ok().says("proved minimal: the formula is acyclic");
    sh("hornfork minimize -e 'ab->c cd->e ef->a'").ok().says("MIN(F)");
    assert!(!sh("hornfork minimize -e 'a->bcd bcd->efg efg->a'").ok().stderr.contains("proved"));
}

/// Clauses with much in common, over few enough variables to leave room for new ones.
fn repetitive(rng: &mut fastrand::Rng) -> Vec<Clause> {
    let is_horn = rng.bool();
    let mut clause = |_| Clause {
        body: brute::random_set(rng, 0x3f, 5),
        heads: brute::random_set(rng, 0x3c0, if is_horn { 1 } else { 2 }),
    };
    (0..12).map(&mut clause).collect()
}

#[test]
fn new_variables_keep_the_meaning_and_the_best_method_is_never_beaten() {
    for_seeds(80, |rng| {
        let formula = if rng.u8(..4) == 0 { random_formula(rng, 0x7f) } else { repetitive(rng) };
        let sizes =
            [&["newvar"][..], &["newvar", "--method=paper"], &["minimize"]].map(|command| {
                let result = brute::parse(
                    &run(&[command, &["--from=horn", "-e", &brute::text(&formula)]].concat())
                        .ok()
                        .stdout,
                );
                assert!(brute::agree(&formula, &result, brute::variables(&formula)), "{command:?}");
                assert!(brute::is_horn(&result) || !brute::is_horn(&formula), "{command:?}");
                brute::size(&result)
            });
        assert!(
            sizes[0] <= sizes[1].min(sizes[2]) && sizes[1].max(sizes[2]) <= brute::size(&formula),
            "{sizes:?}"
        );
    });
}

#[test]
fn an_exponential_result_is_folded_back() {
    let scratch = Scratch::with_family("exponential", 9);
    let line = "hornfork forget f.horn --keep-file f.keep | hornfork newvar -o small.horn";
    scratch.sh(line).ok().says("size: 5120 -> 46");
    scratch.sh("hornfork equiv f.horn small.horn").ok();
}

#[test]
fn a_limit_finds_the_large_gains_made_though_minimizing_is_hopeless() {
    // Thirty-one pigeons in thirty holes.
    let sits = |pigeon: u32, hole: u32| format!("p{pigeon}h{hole}");
    let mut text = String::new();
    for pigeon in 0..31 {
        text += &format!("-> {}\n", Vec::from_iter((0..30).map(|h| sits(pigeon, h))).join(" | "));
        for (other, hole) in (0..pigeon).flat_map(|other| (0..30).map(move |hole| (other, hole))) {
            text += &format!("{}, {} -> false\n", sits(pigeon, hole), sits(other, hole));
        }
    }
    let scratch = Scratch::new();
    let outcome = scratch.write("f.horn", text).sh("hornfork newvar f.horn --timeout 3 --stats");
    assert!(3 * outcome.counter("size_after") < outcome.counter("size_before"));
}

#[test]
fn the_formula_of_a_five_cycle_reaches_its_optimum() {
    let line = "printf '1 2\\n2 3\\n3 4\\n4 5\\n5 1\\n' | hornfork gen vertex-cover | \
                hornfork newvar --stats";
    assert_eq!(sh(line).ok().counter("size_after"), 6 * 5 + 8 * 5 + 3);
}

#[test]
fn new_names_are_neither_in_the_input_nor_avoided() {
    // `n1` and `g` occur only in tautologies, which do not survive.
    assert!(
        sh("hornfork newvar -e 'a, b, c -> d, e, f; n1 -> n1' --avoid n2")
            .ok()
            .stdout
            .starts_with("# auxiliary: n3\na, b, c -> n3\n")
    );
    assert!(
        sh("hornfork newvar -e 'abc->def g->g' --avoid hi").ok().stdout.starts_with("abc->j\n")
    );
    let dimacs =
        "printf 'p cnf 9 3\\n-1 -2 -3 4 0\\n-1 -2 -3 5 0\\n-1 -2 -3 9 0\\n' | hornfork newvar";
    assert!(sh(dimacs).ok().stdout.contains("c 10 n1\n"));
}

#[test]
fn info_gives_counts_properties_and_the_flagged_clauses() {
    let expected = "format: compact\nvariables: 3\nclauses: 2\nsize: 5\nhorn clauses: 2\n\
                    horn: yes\ndefinite: yes\nsingle-head: yes\n\
                    acyclic: yes\nsatisfiable: yes\npossibly not minimal: 1\n  a, \
                    b -> c    (-e:1)\n";
    sh("hornfork info -e 'a->b ab->c'").ok().prints(expected);
    let info = sh("hornfork info --json -e '-> a | b; a -> false; b -> false'").ok().json();
    assert_eq!(
        (&info["horn"], &info["satisfiable"], &info["horn_clauses"]),
        (&false.into(), &false.into(), &2.into())
    );
    let info = sh("hornfork info --json -e 'a->b b->a c->a a->'").ok().json();
    assert!(
        ["definite", "single_head", "acyclic"].iter().all(|key| info[key] == false)
            && info["possibly_not_minimal"].is_null()
    );
}
