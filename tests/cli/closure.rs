//! `closure`, and `minimize --canonical`.

use serde_json::json;

use crate::scratch::{Scratch, sh};

#[test]
fn a_closure_holds_the_given_variables_and_reads_back_as_a_list() {
    let scratch = Scratch::new();
    scratch.write("f.horn", "id -> \"zip code\"; \"zip code\" -> city; street -> city");
    scratch.sh("hornfork closure f.horn --given id -o all.txt").ok().says_nothing();
    assert_eq!(scratch.read("all.txt"), "city\nid\n\"zip code\"\n");
    scratch.sh("hornfork closure f.horn --given-file all.txt | cmp - all.txt").ok();
    scratch.sh("hornfork closure f.horn").ok().prints("");
    sh("hornfork closure -e '{AB → C, C → D}' --given AB").ok().prints("A\nB\nC\nD\n");
}

#[test]
fn core_and_dead_variables_may_take_more_than_propagation() {
    let model = "-e '-> a | b; a -> c; b -> c; d -> a | e; d, a -> false; e, c -> false'";
    sh(&format!("hornfork closure {model}")).ok().prints("c\n");
    sh(&format!("hornfork closure {model} --false")).ok().prints("d\ne\n");
    sh("hornfork closure -e 'a -> b; b, c -> false' --given c --false").ok().prints("a\nb\n");
}

#[test]
fn a_contradiction_prints_nothing_and_leaves_the_old_file() {
    let scratch = Scratch::new();
    let line = "hornfork closure -e 'a -> b; b, c -> false' --given a,c";
    scratch.sh(line).exits(1).prints("").says("the given variables contradict -e");
    scratch.write("out", "old").sh(&format!("{line} --false -o out")).exits(1);
    assert_eq!(scratch.read("out"), "old");
    sh("hornfork closure -e '-> a; a -> false'").exits(1).prints("").says("is unsatisfiable");
}

#[test]
fn json_tells_an_empty_closure_from_a_contradiction() {
    let line = "hornfork closure -e 'a -> b; b, c -> false' --json --given";
    let expected = |result, given: &[&str], value, variables: Option<&[&str]>| json!({"result": result, "given": given, "value": value, "variables": variables, "unread": [], "warnings": []});
    let answer = sh(&format!("{line} a --false")).ok().json();
    assert_eq!(answer, expected("consistent", &["a"], false, Some(&["c"])));
    let answer = sh(&format!("{line} ''")).ok().json();
    assert_eq!(answer, expected("consistent", &[], true, Some(&[])));
    let answer = sh(&format!("{line} c,a")).exits(1).json();
    assert_eq!(answer, expected("contradictory", &["a", "c"], true, None));
}

#[test]
fn given_names_are_checked_and_may_be_dimacs_numbers() {
    let line = "hornfork closure -e 'rain -> wet' --given rain,rian";
    sh(line).refuses("did you mean `rain`");
    sh(&format!("{line} --ignore-unknown")).ok().prints("rain\nwet\n");
    let line = "printf 'c 1 a\\nc 2 b\\np cnf 3 1\\n-1 2 0\\n' | hornfork closure --given 1,3";
    sh(line).ok().prints("3\na\nb\n");
}

#[test]
fn names_are_no_formula_and_have_no_format() {
    let weighted = "p cnf 2 1\nc p weight 1 0.5 0\n-1 2 0\n";
    let scratch = Scratch::new();
    scratch
        .write("w.cnf", weighted)
        .sh("hornfork closure w.cnf --given 1 --strict")
        .ok()
        .prints("1\n2\n");
    scratch.sh("hornfork closure w.cnf --to json").refuses("--json");
}

#[test]
fn a_closure_that_runs_out_of_time_names_no_variable() {
    let line = "hornfork gen random-cnf 2000 8600 | hornfork closure --timeout 0.5";
    assert!(sh(line).exits(3).stdout.lines().all(|line| line.starts_with("# incomplete")));
}

#[test]
fn the_canonical_basis_has_a_line_for_each_implication() {
    let basis = "a -> b, c\na, b, c, d -> false\nb -> c\n";
    for rules in
        ["a -> b; b -> c; a, d -> false", "b -> c; a -> c, b; d, a, c -> false; a -> b | e"]
    {
        let line = format!("hornfork minimize --canonical -e '{rules}'");
        sh(&line).ok().prints(basis).says("-> 10 (3 implications)");
    }
    sh("hornfork minimize --canonical -e '->a b->c'").ok().prints("->a\nab->c\n");
    sh("hornfork minimize --canonical -e '-> a; a -> false'").ok().says("unsatisfiable");
}

#[test]
fn there_is_no_canonical_basis_of_other_formulae_or_in_part() {
    sh("hornfork minimize --canonical -e 'c -> d\na -> b | c'").refuses("-e:2: no Horn rules");
    sh("hornfork minimize --canonical --exact -e 'a -> b'").refuses("cannot be used with");
    let cut = sh("hornfork gen chain 30 | hornfork minimize --canonical --max-clauses 100");
    assert!(!cut.exits(3).stdout.contains("->"));
}
