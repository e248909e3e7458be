//! Warnings: when they come, what the options make of them, and that their advice works.

use crate::scratch::{Scratch, run};

const CUT: &str = "p cnf 2 2\n-1 2 0\n";

#[test]
fn quiet_hides_notes_but_not_warnings() {
    run(&["info", "-e", CUT, "-q"]).ok().warns("announces 2 clauses, but there are 1");
    run(&["info", "-e", "p cnf 2 0\n-1 2 0\n", "-q"]).ok().says_nothing();
}

#[test]
fn strict_ends_every_command_before_it_has_an_answer() {
    let scratch = Scratch::new();
    scratch.write("cut", CUT).write("whole", "p cnf 2 1\n-1 2 0\n").write("out", "precious");
    for command in [
        "forget @ --keep 1",
        "equiv whole @",
        "entails @ whole",
        "entails whole @",
        "minimize @",
        "newvar @",
        "info @",
        "convert @",
        "gen cnf @ --second-out second",
    ] {
        let line = format!("hornfork {command} --strict");
        scratch.sh(&line.replace('@', "whole")).ok();
        scratch.sh(&line.replace('@', "cut")).warns("may be cut").refuses("--strict");
        scratch.sh(&(line.replace('@', "cut") + " -o out")).exits(2);
        assert_eq!(scratch.read("out"), "precious");
    }
}

#[test]
fn json_answers_list_the_warnings() {
    let scratch = Scratch::new();
    scratch.write("cut", CUT).write("whole", "p cnf 2 1\n-1 2 0\n");
    for command in ["equiv whole", "entails whole", "info", "entails whole --max-clauses 0"] {
        let answer = |input: &str| scratch.sh(&format!("hornfork {command} {input} --json"));
        let doubtful = answer("cut").warns("may be cut");
        assert_eq!(doubtful.json()["warnings"], serde_json::json!(doubtful.warnings()));
        assert_eq!(answer("whole").json()["warnings"], serde_json::json!([]));
    }
}

#[test]
fn a_dimacs_file_that_may_be_cut_is_mended_by_the_header_advised() {
    for (text, clauses) in [("p cnf 4 9\n-1 2 0\n", "-1 2 0\n"), ("1 3 0\n-2 0\n", "1 3 0\n-2 0\n")]
    {
        let doubtful = run(&["convert", "-e", text]).ok().warns("may be cut");
        let header = doubtful.warnings()[0].rsplit('`').nth(1).unwrap();
        run(&["convert", "-e", &format!("{header}\n{clauses}")])
            .warns_of_nothing()
            .prints(&doubtful.stdout);
    }
}

#[test]
fn gen_takes_the_option_that_a_warning_about_its_input_names() {
    let line = "hornfork gen cnf -e 'rain->wet' --second-out second";
    Scratch::new().sh(line).ok().warns("--from horn");
    Scratch::new().sh(&format!("{line} --from horn")).ok().says_nothing();
}

#[test]
fn false_is_five_letters_in_compact() {
    let read = |text| run(&["convert", "--from", "compact", "-e", text]).ok();
    read("AB -> false").warns("five variables");
    read("AB ->").says_nothing().prints("AB->\n");
    read("AB -> aefls").says_nothing();
}

#[test]
fn an_unsatisfiable_input_is_called_so() {
    for text in ["-> a; a -> b; b -> false", "-> a | b; a -> b; b -> a; a, b -> false"] {
        run(&["forget", "-e", text, "--keep", "a,b"]).ok().says("-e is unsatisfiable");
        run(&["equiv", "-e", "a -> b", "-e", text]).exits(1).says("-e #2 is unsatisfiable");
        for command in [&["minimize"][..], &["minimize", "--exact"]] {
            let outcome = run(&[command, &["-e", text]].concat()).ok().says("unsatisfiable");
            assert!(!outcome.stderr.contains("acyclic"));
        }
    }
    run(&["forget", "-e", "-> a | b; a, b -> false", "--keep", "a,b"]).ok().says_nothing();
}

#[test]
fn entails_names_every_variable_that_it_does_not_know() {
    for question in ["rian, snow -> wte", "rian -> snow | wte"] {
        let outcome = run(&["entails", "-e", "rain, x -> wet", "-e", question]).exits(1);
        outcome.says("`rian`; did you mean `rain`?").says("`snow`").says("`wte`");
    }
}

#[test]
fn no_fixture_gives_a_warning() {
    let line = "find \"$0\" -type f ! -name '*.keep' ! -path '*/equiv/*.expected' \
                -exec hornfork info --strict --json {} ';' | grep -c '\"warnings\":\\[\\]'";
    let outcome =
        Scratch::new().sh(&line.replace("$0", &format!("{}/fixtures", crate::scratch::PROJECT)));
    assert!(outcome.warns_of_nothing().stdout.trim().parse::<u32>().unwrap() > 70);
}

#[test]
fn a_comparison_that_misses_its_variables_does_not_pass_in_silence() {
    run(&["equiv", "-e", "a -> b", "-e", "x -> y"]).ok().warns("no variable is shared");
    let model =
        "features\n\tR\n\t\toptional\n\t\t\t\"Rye \"\n\t\t\tHam\nconstraints\n\t\"Rye \" => Ham\n";
    let cnf = "c 1 R\nc 2 Rye \nc 3 Ham\np cnf 3 1\n1 0\n";
    run(&["equiv", "-e", model, "-e", cnf]).warns("`Rye ` in -e #1 and `Rye` in -e #2");
    for text in [model, "a -> b"] {
        assert!(run(&["diff", "/dev/null", "-e", text]).exits(1).stdout.starts_with("stronger\n"));
        assert!(run(&["diff", "-e", text, "/dev/null"]).exits(1).stdout.starts_with("weaker\n"));
    }
}
