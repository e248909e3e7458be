//! `equiv` on small cases with known answers.

use serde_json::json;

use crate::scratch::{Scratch, run, sh};

#[test]
fn every_engine_gives_the_known_answer_and_the_same_witness() {
    let cases = [
        ("a->b b->c c->d", "a->x a->y xy->d", None),
        ("a->b b->c c->d f->e", "e->f a->x a->y xy->d f->e", Some("e->f")),
        ("ab-> a->p b->q pq->c c->d", "ab-> c->d", None),
        ("ab-> a->c", "a->c b->b", Some("ab->")),
        ("->x ->y", "->x", None),
        ("->x", "->x y->", None),
        ("->x ->y", "->x y->", Some("->y")),
        ("a->b", "c->d", None),
        ("a->b", "->c c->", Some("->")),
    ];
    for (first, second, witness) in cases {
        for options in [
            &["--paper"][..],
            &[],
            &["--engine=backtrack"],
            &["--engine=set"],
            &["--engine=eliminate"],
            &["--engine=sat"],
            &["--engine=auto"],
        ] {
            let outcome = run(&[&["equiv", "-e", first, "-e", second], options].concat())
                .exits(witness.is_some().into());
            let lines: Vec<&str> =
                outcome.stdout.lines().filter(|line| !line.starts_with('#')).collect();
            assert_eq!(
                lines,
                witness.map_or(vec!["equivalent"], |witness| vec!["not equivalent", witness]),
                "{options:?}"
            );
        }
    }
}

#[test]
fn the_witness_is_a_formula_that_says_where_it_comes_from() {
    let scratch = Scratch::new();
    scratch.write("old.horn", "a -> x\nx, b -> c\n").write("new.horn", "a, b, d -> c\n");
    let answer = "not equivalent\n# entailed by old.horn, not by new.horn\na, b -> c\n";
    scratch.sh("hornfork equiv old.horn new.horn").exits(1).prints(answer);
    scratch.sh("hornfork equiv new.horn old.horn").exits(1).prints(answer);
    scratch
        .sh("hornfork equiv old.horn new.horn --why | tail -n +2 | tee witness | \
                hornfork entails old.horn")
        .ok();
    assert!(
        scratch
            .read("witness")
            .contains("#   a -> x    (old.horn:1)\n#   b, x -> c    (old.horn:2)\n")
    );
    scratch.sh("hornfork entails new.horn witness").exits(1);
    let witness = json!({
        "clause": "a, b -> c", "body": ["a", "b"], "heads": ["c"],
        "entailed_by": "old.horn", "not_entailed_by": "new.horn",
    });
    let answer = json!({
        "result": "not equivalent", "equivalent": false,
        "witness": witness, "compared_variables": 3, "not_compared": ["d", "x"], "unread": [], "warnings": [],
    });
    assert_eq!(scratch.sh("hornfork equiv old.horn new.horn --json").exits(1).json(), answer);
}

#[test]
fn a_text_counts_as_an_input_at_its_position() {
    let scratch = Scratch::new();
    scratch.write("f.horn", "b -> a");
    assert!(
        scratch.sh("hornfork equiv -e 'a -> b' f.horn").stdout.ends_with("by f.horn\na -> b\n")
    );
    assert!(scratch.sh("hornfork equiv f.horn -e 'a -> b'").stdout.ends_with("by -e\nb -> a\n"));
    scratch.sh("hornfork equiv f.horn").refuses("expected 2 inputs");
}

#[test]
fn a_witness_from_dimacs_is_dimacs() {
    let scratch = Scratch::new();
    scratch.write("f", "c 7 a\nc 9 b\np cnf 9 1\n-7 9 0\n").write("g", "c 1 a\nc 2 b\np cnf 2 0\n");
    scratch
        .sh("hornfork equiv f g")
        .exits(1)
        .prints("not equivalent\nc entailed by f, not by g\nc 7 a\nc 9 b\np cnf 9 1\n-7 9 0\n");
}

#[test]
fn a_derivation_in_dimacs_comments_names_no_variable() {
    let scratch = Scratch::new();
    scratch.write("f", "p cnf 3 2\n-1 2 0\n-2 3 0\n").write("g", "p cnf 3 2\n-1 1 0\n-3 3 0\n");
    scratch
        .sh("hornfork equiv f g --why | tail -n +2 | hornfork convert --to horn")
        .ok()
        .prints("1 -> 3\n");
}

#[test]
fn listed_variables_replace_the_shared_ones() {
    sh("hornfork equiv -e 'a -> x; x -> b' -e 'a -> b; x -> false' --on a,b").ok();
    sh("hornfork equiv -e 'a -> b; a -> c' -e 'a -> b' --on a,b,c").exits(1);
    sh("hornfork equiv -e 'a -> b' -e 'a -> b' --on a,typo").refuses("unknown variable `typo`");
}

#[test]
fn a_yes_that_compares_less_than_it_seems_gets_a_note() {
    sh("hornfork equiv -e 'a->b' -e 'c->d'").ok().says("no variable is shared");
    let pair = "hornfork equiv -e 'C->B' -e 'AB->C C->B'";
    sh(pair)
        .ok()
        .says("compared on 2 of 3 variables; only in -e #2: A; --on-all")
        .warns_of_nothing();
    sh(&format!("{pair} --on-all")).exits(1).says_nothing();
    sh("hornfork equiv -e 'a->b' -e 'a->b c->defghijklmn'")
        .ok()
        .says("c, d, e, f, g, h, i, j, k, l and 2 more");
    sh("hornfork equiv -e 'a->b' -e 'a->b'").ok().says_nothing();
}

#[test]
fn near_twins_on_the_two_sides_get_a_warning() {
    for (one, other) in [("wet_road", "WetRoad"), ("Rain", "rain"), ("X", "x")] {
        let equiv = |other: &str, options: &str| {
            sh(&format!("hornfork equiv --from horn -e 'a -> {one}' -e '{other} -> a' {options}"))
        };
        equiv(other, "").ok().warns(&format!("`{one}` in -e #1 and `{other}` in -e #2"));
        equiv(one, "").exits(1).says_nothing();
        equiv(other, &format!("--forget {one}")).ok().warns_of_nothing();
    }
    sh("hornfork equiv -e 'a -> x1, X2' -e 'a -> x1_, X2_copy'").ok().warns_of_nothing();
}

#[test]
fn variables_can_be_left_out_of_a_comparison() {
    let scratch = Scratch::new();
    scratch
        .write("f", "a -> t_1; t_1 -> t_2; t_2 -> b")
        .write("g", "a -> t_2; t_2 -> t_1; t_1 -> b; c -> a")
        .write("list", "t_1\nt_2\n");
    scratch.sh("hornfork equiv f g").exits(1);
    for options in [
        "--forget t_1,t_2",
        "--forget-file list",
        "--forget-match '^t_'",
        "--forget t_1 --forget-match 2",
    ] {
        scratch.sh(&format!("hornfork equiv f g {options}")).ok();
        scratch.sh(&format!("hornfork equiv f g {options} --on-all")).exits(1);
    }
    scratch.sh("hornfork equiv f g --forget-match '^u'").refuses("`^u` matches no variable");
    scratch.sh("hornfork equiv f g --on a --on-all").refuses("cannot be used with");
}

#[test]
fn unnamed_dimacs_variables_are_compared_by_number_with_a_warning() {
    let scratch = Scratch::new();
    let names = "c 1 a\nc 2 b\n";
    for (first, second) in [
        ("-1 3 0\n-3 2 0\n3 4 0", "-1 4 0\n-4 2 0\n3 4 0"),
        ("-1 2 0\n3 0\n4 0", "-1 2 0\n-3 0\n4 0"),
    ] {
        scratch
            .write("f", format!("{names}p cnf 4 3\n{first}"))
            .write("g", format!("{names}p cnf 4 3\n{second}"));
        scratch.sh("hornfork equiv f g").exits(1).warns("2 of the others are compared by number");
        scratch.sh("hornfork equiv f g --named").ok().warns_of_nothing();
        scratch.sh("hornfork equiv f g --on-all").exits(1).warns_of_nothing();
        scratch.sh("hornfork equiv f g --on 1,2,3,4").exits(1).warns_of_nothing();
    }
    scratch.sh("hornfork equiv f -e 'p cnf 1 1\n1 0' --named").refuses("-e names no variable");
}

#[test]
fn a_projection_that_is_not_used_gets_a_warning() {
    for line in ["c p show 1 2 0", "c ind 1 2 0"] {
        let (first, second) =
            (format!("p cnf 3 2\n{line}\n-1 2 0\n3 0"), "p cnf 3 2\n-1 2 0\n-3 0");
        let equiv = ["equiv", "-e", &first, "-e", second];
        run(&equiv).exits(1).warns("`c p show` line is not used");
        run(&[&equiv[..], &["--on", "1,2"]].concat()).ok().says_nothing();
        run(&["equiv", "-e", &first, "-e", "p cnf 2 1\n-1 2 0"]).ok().warns_of_nothing();
    }
}

#[test]
fn the_first_clause_that_fails_ends_an_endless_search() {
    let scratch = Scratch::with_family("exponential", 60);
    scratch.write("weaker.horn", scratch.read("copy.horn").replace("y9 -> z9_", "y9 -> y9"));
    assert!(
        scratch.sh("hornfork equiv f.horn weaker.horn --paper").exits(1).stdout.contains("y9 -> w")
    );
}

#[test]
fn the_sat_engine_lists_no_clauses() {
    let scratch = Scratch::with_family("exponential", 300);
    scratch
        .sh("hornfork equiv f.horn copy.horn --engine sat && \
                hornfork equiv f.horn copy.horn --engine auto")
        .ok();
    scratch
        .sh("hornfork forget f.horn --keep-file f.keep --engine sat")
        .refuses("only checks equivalence");
}

#[test]
fn a_formula_is_equivalent_to_its_tseitin_encoding_and_to_no_less() {
    // (a and b) or (c xor d), directly and through a gate for each operator.
    let direct = "-> a | c | d; -> b | c | d; c, d -> a; c, d -> b";
    let gates = ["g -> a", "g -> b", "c, d, h -> false", "h -> c | d", "t -> g | h", "-> t"];
    let converses = "a, b -> g; c -> d | h; d -> c | h; g -> t; h -> t";
    run(&["equiv", "-e", direct, "-e", &format!("{}; {converses}", gates.join("; "))]).ok();
    for needed in gates {
        let rest: Vec<&str> = gates.into_iter().filter(|&gate| gate != needed).collect();
        let encoding = format!("{}; {converses}", rest.join("; "));
        run(&["equiv", "-e", direct, "-e", &encoding]).exits(1);
    }
}
