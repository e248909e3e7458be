//! `forget` on small cases with known answers.

use crate::brute::{self, Alphabet};
use crate::scratch::{Scratch, run, sh};

const ENGINES: [&str; 5] = ["fork", "backtrack", "set", "eliminate", "auto"];

#[test]
fn compact_cases_give_their_result_and_the_papers_number_of_lines() {
    let eight = "adg->j adh->j aeg->j aeh->j bdg->j bdh->j beg->j beh->j";
    let cases = [
        ("abc->x x->l x->m x->n", "abclmn", "abc->l abc->m abc->n", 3),
        ("a->c b->c d->f e->f g->i h->i cfi->j", "abdeghj", eight, 8),
        ("k->ab l->de m->gh a->c b->c d->f e->f g->i h->i cfi->j", "klmj", "klm->j", 8),
        ("a->cd c->ef d->gh e->i f->i g->j h->j ij->b", "ab", "a->b", 4),
        ("a->b c->d", "abc", "a->b", 1),
        ("y->z z->y y->x", "x", "", 0),
        ("w->z z->y yz->x", "wx", "w->x", 1),
        ("->b b->c bc->d", "d", "->d", 1),
        ("à->å å->𐌍", "à𐌍", "à->𐌍", 1),
    ];
    for (formula, keep, result, branches) in cases {
        let result: Vec<&str> = result.split_whitespace().collect();
        for engine in ENGINES {
            assert_eq!(
                run(&["forget", "-e", formula, "--keep", keep, "--engine", engine])
                    .ok()
                    .sorted_lines(),
                result
            );
        }
        let paper = run(&["forget", "-e", formula, "--keep", keep, "--paper"]).ok();
        let mut lines = paper.sorted_lines();
        assert_eq!(lines.len(), branches, "{formula}");
        lines.dedup();
        assert_eq!(lines, result);
    }
}

#[test]
fn mistakes_of_other_tools_are_not_made() {
    let cases = [
        ("-> r; x -> r; y -> r; x, y -> false", "r,y", "-> r\n"),
        ("-> r; m -> r; r -> m; u -> m", "r,u", "-> r\n"),
        ("l -> m; m -> n; n -> t", "l,t", "l -> t\n"),
        ("p -> q; q -> r; r -> p", "p,r", "p -> r\nr -> p\n"),
        ("p -> q; p -> false", "q", ""),
        ("-> p; p -> q; q -> false; r -> r", "r", "-> false\n"),
    ];
    for (formula, keep, result) in cases {
        run(&["forget", "-e", formula, "--keep", keep]).ok().prints(result);
        run(&["forget", "-e", formula, "--keep", keep, "--paper", "--minimize"])
            .ok()
            .prints(result);
        let mut names = Alphabet::default();
        let paper =
            names.horn(&run(&["forget", "-e", formula, "--keep", keep, "--paper"]).ok().stdout);
        assert!(brute::agree(&paper, &names.horn(result), names.set(keep.split(','))));
    }
}

#[test]
fn an_empty_result_gets_a_note_unless_quiet() {
    sh("hornfork forget -e 'p -> q; p -> false' --keep q").ok().says("no constraint");
    sh("hornfork forget -e 'p -> q; p -> false' --keep q --quiet").ok().says_nothing();
}

#[test]
fn a_vanished_variable_can_be_kept_as_a_tautology() {
    sh("hornfork forget -e 'a->b c->d' --keep a,b,c --keep-alphabet").ok().prints("a->b\nc->c\n");
}

#[test]
fn variables_can_be_listed_in_four_ways() {
    let scratch = Scratch::new();
    scratch
        .write("f", "a, \"b, c\" -> x; x -> d")
        .write("keep", "# kept\na\n\"b, c\"\n\n d \n")
        .write("forget", "x");
    for list in [
        ["--keep", "a,\"b, c\", d"],
        ["--keep-file", "keep"],
        ["--forget", "x"],
        ["--forget-file", "forget"],
    ] {
        scratch.run(&["forget", "f", list[0], list[1]]).ok().prints("a, \"b, c\" -> d\n");
    }
    scratch.run(&["forget", "f"]).refuses("--keep");
    scratch.run(&["forget", "f", "--keep", "a", "--forget", "x"]).refuses("cannot be used with");
}

#[test]
fn a_misspelt_variable_is_an_error_that_suggests_the_nearest() {
    let forget = |rest: &str| sh(&format!("hornfork forget -e 'rain, outside -> wet' {rest}"));
    forget("--keep rian").refuses("did you mean `rain`?");
    forget("--keep Rain").refuses("`rain` differs from it only by letter case");
    forget("--forget snow --ignore-unknown")
        .ok()
        .says("unknown variable `snow`")
        .prints("outside, rain -> wet\n");
}

#[test]
fn input_comes_from_stdin_a_fifo_or_text_that_begins_with_an_arrow() {
    for line in [
        "echo '-> a' | hornfork forget",
        "echo '-> a' | hornfork forget -",
        "hornfork forget <(echo '-> a')",
        "hornfork forget -e '-> a'",
    ] {
        sh(&format!("{line} --keep a")).ok().prints("-> a\n");
    }
    sh("echo a | hornfork forget --keep-file -").refuses("only one of the inputs");
    sh("hornfork forget 'a->b' --keep a").refuses("goes after -e");
}

#[test]
fn a_plain_product_is_streamed_by_forking_and_duplicates_are_merged_first() {
    let counters = |family: &str, options: &str| {
        let outcome = Scratch::with_family(family, 7)
            .sh(&format!("hornfork forget f.horn --keep-file f.keep --stats {options}"))
            .ok();
        ["clauses", "forks", "failed_branches"].map(|key| outcome.counter(key))
    };
    assert_eq!(counters("exponential", ""), [128, 128, 0]);
    assert_eq!(counters("exponential", "--paper"), [128, 128, 0]);
    assert_eq!(counters("branches", ""), [1, 0, 0]);
    assert_eq!(counters("branches", "--paper"), [128, 128, 0]);
    assert_eq!(counters("allfail", "--paper"), [0, 1, 1]);
    assert_eq!(counters("allfail", "--paper --no-prune"), [0, 128, 128]);
}

#[test]
fn the_trace_shows_each_choice_in_its_own_process() {
    let trace = sh("hornfork forget -e 'a->c b->c c->d' --keep abd --paper --trace").ok().stderr;
    let (pids, events): (Vec<_>, Vec<_>) =
        trace.lines().map(|line| line.split_once(' ').unwrap()).unzip();
    assert_eq!(
        events,
        ["choose c -> d", "choose a -> c", "result a -> d", "choose b -> c", "result b -> d"]
    );
    assert!(pids[0] != pids[1] && pids[0] == pids[3]);
}

#[test]
fn a_formula_that_is_not_horn_needs_no_option_but_refuses_a_horn_engine() {
    let scratch = Scratch::new();
    scratch.write("f.horn", "a -> x\nx -> b | c\n");
    scratch.sh("hornfork forget f.horn --forget x").ok().prints("a -> b | c\n");
    for option in ["--engine fork", "--engine backtrack", "--paper", "--shard 1/2"] {
        scratch
            .sh(&format!("hornfork forget f.horn --forget x {option}"))
            .refuses("f.horn:2: `x -> b | c` is not Horn");
    }
    scratch.sh("hornfork equiv -e 'a -> b' f.horn --engine set").refuses("use --engine auto");
}

#[test]
fn a_line_that_is_no_name_may_end_in_a_comment() {
    let scratch = Scratch::new();
    scratch.write("f.horn", "P:1 -> x; x -> P:2; \"a # b\" -> P:1; a -> \"c d\"");
    let kept =
        |lines: &str| scratch.write("keep", lines).sh("hornfork forget f.horn --keep-file keep");
    kept("P:1 # branched\nP:2\t! a shape ! or so\n").ok().prints("P:1 -> P:2\n");
    kept("a # b\nP:1\n").ok().prints("\"a # b\" -> P:1\n");
    kept("a # c\n\"c d\" # quoted\n").ok().prints("a -> \"c d\"\n");
    kept("P:1#x\n").refuses("unknown variable");
}

#[test]
fn a_dimacs_variable_can_be_listed_by_its_number() {
    let named = "c varname 1 rain\nc varname 2 x\nc varname 3 1\np cnf 3 2\n-1 2 0\n-2 3 0";
    run(&["forget", "-e", named, "--forget", "2", "--to", "horn"]).ok().prints("rain -> 1\n");
    run(&["forget", "-e", named, "--keep", "1,2", "--to", "horn"]).ok().prints("x -> 1\n");
    run(&["forget", "-e", named, "--keep", "4"]).refuses("unknown variable `4`");
}

#[test]
fn variables_can_be_selected_by_pattern_or_for_having_a_name() {
    let forget = |options: &str| {
        sh(&format!("hornfork forget -e 'in_a -> t1; t1 -> t2; t2 -> out, log' {options}"))
    };
    forget("--keep-match '^(in|out)'").ok().prints("in_a -> out\n");
    forget("--keep-match _ --keep log").ok().prints("in_a -> log\n");
    forget("--forget-match '^t[0-9]$' --forget-match g").ok().prints("in_a -> out\n");
    forget("--keep-match '('").refuses("--keep-match");
    forget("--keep-match z").refuses("the pattern `z` matches no variable");
    forget("--keep-match _ --forget-match t").refuses("cannot be used with");

    let encoded = "c 1 a\nc 3 b\nc 4 c\np cnf 5 3\n-1 2 0\n-2 3 0\n-3 4 0";
    let forget = |options: &[&str]| {
        run(&[&["forget", "-e", encoded, "--to", "horn", "--named"], options].concat())
    };
    forget(&[]).ok().prints("a -> b\nb -> c\n");
    forget(&["--forget", "b"]).ok().prints("a -> c\n");
    assert_eq!(forget(&["--keep", "2"]).ok().sorted_lines(), ["2 -> b", "a -> 2", "b -> c"]);
    run(&["forget", "-e", "p cnf 2 1\n1 2 0", "--named"]).refuses("names no variable");
}
