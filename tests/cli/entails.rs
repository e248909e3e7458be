//! `entails`, and its reading of a stream.

use std::io::Write;
use std::process::Stdio;

use crate::brute::{self, for_seeds};
use crate::processes::Running;
use crate::scratch::{Scratch, run, sh};

#[test]
fn answers_agree_with_the_models() {
    for_seeds(150, |rng| {
        let formula =
            if rng.bool() { brute::random_horn(rng, 0x1f) } else { brute::random_cnf(rng, 0x1f) };
        let clause = brute::random_cnf(rng, 0x3f)[0];
        run(&["entails", "-e", &brute::text(&formula), "-e", &brute::text(&[clause])])
            .exits((!brute::entails(&formula, clause)).into());
    });
}

#[test]
fn a_no_shows_the_first_clause_that_fails() {
    let answer = "not entailed\n# from stdin:2, not entailed by -e\nb -> a\n";
    sh("printf 'a -> b\\nb -> a\\n-> a\\n' | hornfork entails -e 'a -> b'").exits(1).prints(answer);
    assert_eq!(
        sh("hornfork entails -e 'a -> b' -e 'b -> a' --json").json()["witness"]["clause"],
        "b -> a"
    );
    sh("hornfork entails -e 'rain, x -> wet' -e 'rian, x -> wet'")
        .exits(1)
        .says("did you mean `rain`?");
}

#[test]
fn why_gives_only_the_rules_that_are_needed() {
    let scratch = Scratch::new();
    scratch.write("f.horn", "a -> z\na -> b\n\nb -> c\n");
    let answer =
        "entailed\n# a -> c follows by:\n#   a -> b    (f.horn:2)\n#   b -> c    (f.horn:4)\n";
    scratch.sh("hornfork entails f.horn -e 'a -> c' --why").ok().prints(answer);
    let json = scratch.sh("hornfork entails f.horn -e 'a -> c' --why --json").json();
    assert_eq!(json["derivations"][0]["steps"][1]["at"], "f.horn:4");
}

#[test]
fn a_stream_is_answered_before_it_ends() {
    let scratch = Scratch::new();
    let mut running =
        Running::start_with(&scratch, "exec hornfork entails -e 'a -> b'", Stdio::piped());
    let mut stdin = running.take_stdin();
    stdin.write_all(b"a -> b\nb -> a\n").unwrap();
    running.finish().exits(1);
}

#[test]
fn a_long_stream_keeps_its_line_numbers() {
    let outcome =
        sh("(yes 'a -> b' | head -n 100000; echo 'a ? b') | hornfork entails -e 'a -> b'");
    outcome.refuses("stdin:100001:3");
}

#[test]
fn a_stream_has_one_reading_and_is_read_once() {
    let scratch = Scratch::new();
    let changing = "(echo 'ab->c'; yes 'a->c' | head -n 100000; echo 'a, b -> c')";
    scratch
        .write("f", "a->c\nb->c")
        .sh(&format!("{changing} | hornfork entails f"))
        .refuses("stdin:100002:1");
    scratch.sh("echo 'a -> b' | hornfork entails /dev/stdin").refuses("only one of the inputs");
}

#[test]
fn an_incomplete_input_is_never_a_yes() {
    let scratch = Scratch::with_family("exponential", 4);
    scratch.sh("hornfork forget f.horn --keep-file f.keep --max-clauses 3 > part").exits(3);
    for command in [
        "entails f.horn part",
        "entails part -e 'w -> w'",
        "equiv part part",
        "minimize part",
        "newvar part",
        "info part",
        "convert part",
        "forget part --keep w",
    ] {
        scratch.sh(&format!("hornfork {command}")).gives_up("part is incomplete");
    }
    scratch.sh("hornfork entails -e 'a -> b' part").exits(1);
    for format in ["dimacs", "json"] {
        let line = format!(
            "hornfork forget f.horn --keep-file f.keep --max-clauses 3 --to {format} | \
             hornfork entails f.horn"
        );
        scratch.sh(&line).gives_up("stdin is incomplete");
    }
}
