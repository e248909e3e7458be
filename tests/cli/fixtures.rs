//! Every worked example of the paper gives the result stated there.

use std::path::{Path, PathBuf};

use crate::brute::{self, Alphabet};
use crate::scratch::{Outcome, PROJECT, sh};

/// The examples for a command, as paths without an extension.
fn examples(command: &str) -> Vec<PathBuf> {
    let files = std::fs::read_dir(format!("{PROJECT}/fixtures/paper/{command}"))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let found: Vec<_> = files
        .filter(|path| path.extension().unwrap() == "expected")
        .map(|path| path.with_extension(""))
        .collect();
    assert!(!found.is_empty());
    found
}

fn read(example: &Path, extension: &str) -> String {
    std::fs::read_to_string(example.with_extension(extension)).unwrap()
}

/// Runs `hornfork ARGUMENTS`, in which `$x` is the example.
fn run_on(example: &Path, arguments: &str) -> Outcome {
    sh(&format!("x='{}'; hornfork {arguments}", example.display()))
}

#[test]
fn forgetting_gives_the_expected_clauses() {
    for example in examples("forget") {
        let expected = read(&example, "expected");
        let mut expected: Vec<&str> = expected.lines().collect();
        expected.sort_unstable();
        let is_horn = !read(&example, "horn").contains('|');
        let modes = ["", "--paper", "--paper --engine set", "--paper --engine eliminate"];
        for mode in modes.into_iter().take(if is_horn { modes.len() } else { 1 }) {
            let outcome =
                run_on(&example, &format!(r#"forget "$x.horn" --keep-file "$x.keep" {mode}"#)).ok();
            let mut lines = outcome.sorted_lines();
            lines.dedup();
            assert_eq!(lines, expected, "{example:?} {mode}");
        }
    }
}

#[test]
fn pairs_get_the_expected_verdict() {
    for example in examples("equiv") {
        let outcome = run_on(&example, r#"equiv "$x.horn" "$x.other.horn""#);
        assert!(outcome.stdout.starts_with(&read(&example, "expected")), "{example:?}");
    }
}

#[test]
fn formulae_shrink_to_the_expected_size() {
    for (command, example) in ["minimize", "newvar"]
        .into_iter()
        .flat_map(|command| examples(command).into_iter().map(move |example| (command, example)))
    {
        let (text, mut names) = (read(&example, "horn"), Alphabet::default());
        let options = text.lines().find_map(|line| line.strip_prefix("# options:")).unwrap();
        let outcome = run_on(&example, &format!(r#"{command} "$x.horn" {options}"#)).ok();
        let [input, result, expected] =
            [&text, &outcome.stdout, &read(&example, "expected")].map(|text| names.horn(text));
        assert_eq!(brute::size(&result), brute::size(&expected), "{example:?}");
        assert!(
            [result, expected].iter().all(|formula| brute::agree(
                &input,
                formula,
                brute::variables(&input)
            )),
            "{example:?}"
        );
    }
}
