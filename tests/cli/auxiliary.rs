//! `forget --auxiliary`, and the notes that lead to it.

use crate::brute::{self, Alphabet, for_seeds};
use crate::scratch::{Scratch, run, sh};

const FAN: &str = "a -> x; b -> x; c -> x; x -> y; y -> d, e, f";

#[test]
fn the_result_agrees_with_the_models_and_is_no_larger_than_the_input_or_the_plain_one() {
    for_seeds(150, |rng| {
        let random = if rng.bool() { brute::random_horn } else { brute::random_cnf };
        let formula = random(rng, 0x1ff);
        let on = (rng.u32(..) | rng.u32(..)) & brute::variables(&formula);
        let (text, keep) = (brute::text(&formula), brute::names(on).join(","));
        let forget = |options: &[&str]| {
            let arguments = [&["forget", "--from=horn", "-e", &text, "--keep", &keep], options];
            Alphabet::default().horn(&run(&arguments.concat()).ok().stdout)
        };
        let (small, plain) = (forget(&["--auxiliary"]), forget(&[]));
        assert!(brute::agree(&formula, &small, on));
        assert_eq!(brute::variables(&small) & 0x1ff & !on, 0);
        assert!(brute::size(&small) <= brute::size(&formula).min(brute::size(&plain)));
        assert!(brute::is_horn(&small) || !brute::is_horn(&formula));
    });
}

#[test]
fn a_new_variable_takes_no_name_of_the_input() {
    sh(&format!("hornfork forget -e '{FAN}; n1 -> n2' --forget x,y,n1 --auxiliary"))
        .ok()
        .prints("# auxiliary: n3\na -> n3\nb -> n3\nc -> n3\nn3 -> d\nn3 -> e\nn3 -> f\n")
        .says("size: 16 -> 12 (1 new variable)");
    sh("hornfork forget -e 'a->x b->x c->x x->def' --forget x --auxiliary")
        .ok()
        .prints("a->y\nb->y\nc->y\ny->d\ny->e\ny->f\n");
}

#[test]
fn in_dimacs_a_new_variable_takes_no_number_of_the_input_and_is_not_shown() {
    let scratch = Scratch::new();
    scratch.write("f.cnf", "p cnf 7 6\n1 4 0\n2 4 0\n3 4 0\n-4 5 0\n-4 6 0\n-4 7 0\n");
    let text = scratch.sh("hornfork forget f.cnf --forget 4 --auxiliary").ok().stdout;
    assert!(text.contains("p cnf 8 6\nc p show 1 2 3 5 6 7 0\n") && !text.contains('4'), "{text}");
    scratch.write("g.cnf", text).sh("hornfork equiv f.cnf g.cnf --on 1,2,3,5,6,7").ok();
}

#[test]
fn the_plain_result_is_given_where_it_is_smaller() {
    let scratch = Scratch::with_family("compare", 8);
    scratch
        .sh("hornfork forget f.horn --keep-file f.keep --auxiliary")
        .ok()
        .prints("a -> b\n")
        .says("0 new variables");
}

#[test]
fn an_exponential_result_becomes_linear() {
    let scratch = Scratch::with_family("exponential", 1000);
    let outcome = scratch
        .sh("hornfork forget f.horn --keep-file f.keep --auxiliary --stats -o small.horn")
        .ok();
    assert!(outcome.counter("size_after") <= outcome.counter("size_before"));
    scratch
        .sh("! grep -w 'z[0-9]*' small.horn && hornfork equiv f.horn small.horn --engine auto")
        .ok();
}

#[test]
fn the_result_can_be_minimized_but_has_no_search_to_shape() {
    let forget =
        |rest: &str| sh(&format!("hornfork forget -e '{FAN}' --forget x,y --auxiliary {rest}"));
    assert_eq!(forget("--minimize").ok().stdout.lines().count(), 7);
    for option in ["--paper", "--shard 1/2", "--trace", "--no-prune"] {
        forget(option).refuses("cannot be used with");
    }
}

#[test]
fn at_a_timeout_the_formula_so_far_is_printed() {
    let scratch = Scratch::new();
    scratch.sh("hornfork gen random-cnf 600 2700 -o f.horn --keep-out f.keep").ok();
    let outcome = scratch
        .sh("hornfork forget f.horn --keep-file f.keep --auxiliary --timeout 0.3")
        .gives_up("timeout");
    assert!(outcome.stdout.lines().count() > 2000);
}

#[test]
fn a_plain_run_that_reaches_a_limit_names_the_option() {
    let scratch = Scratch::with_family("exponential", 60);
    scratch.write("g.horn", scratch.read("f.horn") + "x1 -> y1 | y2\n");
    for rest in ["f.horn --max-clauses 9", "f.horn --timeout 0.2", "g.horn --max-clauses 9"] {
        scratch
            .sh(&format!("hornfork forget --keep-file f.keep {rest}"))
            .exits(3)
            .says("--auxiliary");
    }
}

#[test]
fn a_large_result_names_the_option_only_at_a_terminal() {
    let scratch = Scratch::with_family("exponential", 14);
    let line = "hornfork forget f.horn --keep-file f.keep --engine auto -o result.horn";
    scratch.sh(line).ok().says_nothing();
    let terminal = nix::pty::openpty(None, None).unwrap();
    let mut shell = scratch.command("bash");
    assert!(
        shell
            .args(["-c", line])
            .env("TERM", "xterm")
            .stderr(terminal.slave)
            .status()
            .unwrap()
            .success()
    );
    drop(shell);
    let mut screen = Vec::new();
    // A terminal whose other end has gone ends in an error.
    _ = std::io::Read::read_to_end(&mut std::fs::File::from(terminal.master), &mut screen);
    assert_eq!(String::from_utf8_lossy(&screen).matches("--auxiliary").count(), 1);
}

#[test]
fn two_results_are_compared_without_their_auxiliary_variables() {
    let scratch = Scratch::new();
    let star = |from: &str, to: &str| format!("{} -> x; x -> {to}", from.replace(',', " -> x; "));
    let (one, other) = (star("a,b,c", "d, e, f"), star("p,q,r", "s, t, u").replace('x', "y"));
    scratch.write("old", format!("{one}; {other}"));
    scratch.write("new", format!("{}; {other}", one.replace('x', "z")));
    let forget = "hornfork forget --keep-match [a-u] --auxiliary";
    scratch.sh(&format!("{forget} old -o 1 && {forget} new -o 2")).ok();
    scratch.sh("hornfork equiv 1 2 --strict").ok().says("left out as auxiliary: n1, n2");
    scratch.sh("hornfork minimize 1 | hornfork diff - 2 --strict").ok();
    scratch.sh("hornfork equiv 1 2 --on-all").exits(1);
    assert!(scratch.sh("hornfork convert 1 --to horn").stdout.starts_with("# auxiliary: n1, n2\n"));
}
