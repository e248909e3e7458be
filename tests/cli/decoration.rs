//! Random rules under random decoration, and hornfork's own output, against what was meant.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::brute::for_seeds;
use crate::scratch::{Outcome, Scratch};

/// A body and one head, by name. An empty head is false.
type Rules = BTreeSet<(BTreeSet<String>, String)>;

const LETTERS: [&str; 6] = ["A", "B", "C", "D", "E", "G"];
const NAMES: [&str; 6] = ["id", "town", "Emp", "order_no", "GO:1", "x2"];
const PHRASES: [&str; 4] = ["Order ID", "zip code", "can move", "town"];
const ARROWS: [&str; 9] = ["->", "-->", "------>", "=>", "→", "⟹", "–>", "\\to ", "\\rightarrow "];

fn pick<'a>(rng: &mut Rng, among: &[&'a str]) -> &'a str {
    rng.choice(among).unwrap()
}

/// The rules of an answer of `convert --to json`.
fn rules_of(outcome: &Outcome) -> Rules {
    let name = |value: &serde_json::Value| value.as_str().unwrap_or("").to_owned();
    let rule = |rule: &serde_json::Value| {
        (
            rule["premise"].as_array().unwrap().iter().map(name).collect(),
            name(&rule["conclusion"][0]),
        )
    };
    outcome.json()["implications"].as_array().unwrap().iter().map(rule).collect()
}

/// A text in one style, with small slips, and what it means.
fn decorated(rng: &mut Rng) -> (String, Rules) {
    let (words, separators): (&[&str], &[&str]) = match rng.u8(..5) {
        0 | 1 => (&LETTERS, &["", "", " ", ",", ", "]),
        2 | 3 => (&NAMES, &[" ", ",", ", ", " & ", " ∧ "]),
        _ => (&PHRASES, &[",", ", "]),
    };
    let (separator, arrow) = (pick(rng, separators), pick(rng, &ARROWS));
    let brackets = pick(rng, &["", "", "", "{}", "[]", "()"]);
    let label = pick(rng, &["", "", "", "#. ", "#.", "#) ", "(#) ", "FD#: ", "FD#:", "Rule #: "]);
    let stop = pick(rng, &["", "", "", ".", " ."]);
    let between = pick(rng, &["\n", "\n", "\n\n", "; ", ", ", ",\n", " # why\n"]);
    let (mut lines, mut meant) = (Vec::new(), Rules::new());
    for number in 1..=rng.u8(1..5) {
        let mut chosen: Vec<&str> = words.to_vec();
        rng.shuffle(&mut chosen);
        let (body, rest) = chosen.split_at_mut(rng.usize(1..3));
        let heads = &mut rest[..rng.usize(1..3)];
        body.sort_unstable();
        heads.sort_unstable();
        meant.extend(
            heads.iter().map(|&head| (body.iter().map(|&name| name.into()).collect(), head.into())),
        );
        let (open, close) = brackets.split_at(brackets.len() / 2);
        let [left, right] =
            [body, heads].map(|side| format!("{open}{}{close}", side.join(separator)));
        let [before, after] = [(); 2].map(|()| pick(rng, &[" ", " ", " ", "", "  "]));
        let (label, stop) =
            (label.replace('#', &number.to_string()), if rng.u8(..9) == 0 { "" } else { stop });
        lines.push(format!("{label}{left}{before}{arrow}{after}{right}{stop}"));
    }
    let frame = pick(rng, &["@", "@", "@", "{@}", "F = {@}", "F = {\n@\n}", "# title\n@\n"]);
    (frame.replace('@', &lines.join(between)), meant)
}

#[test]
fn decorated_rules_are_read_as_meant_or_warned_of_or_refused() {
    let (scratch, counts) = (Scratch::new(), std::cell::Cell::new([0, 0]));
    for_seeds(1500, |rng| {
        let (text, meant) = decorated(rng);
        let outcome =
            scratch.write("in", &text).run(&["convert", "in", "--to", "json", "--strict"]);
        let mut seen = counts.get();
        seen[usize::from(outcome.code == Some(0))] += 1;
        match outcome.code {
            Some(0) => assert_eq!(rules_of(&outcome), meant, "{text}\n{}", outcome.stderr),
            _ => _ = outcome.exits(2).says("in:").prints(""),
        }
        counts.set(seen);
    });
    let [doubted, read] = counts.get();
    assert!(read > doubted, "only {read} were read, and {doubted} were not");
}

#[test]
fn whatever_is_written_reads_back_the_same_with_no_warning() {
    const ALPHABETS: [&[&str]; 7] = [
        &["A", "B", "AB", "BC", "CA", "ID"],
        &["a", "b", "1", "2", "_", "É"],
        &[
            "a", "A", "b", "ab", "Ab", "a_b", "a+b", "a/b", "b:a", "a.", "a:", "FD1:a", "1.",
            "1.a", ".",
        ],
        &[
            "true", "false", "False", "R", "p", "c", "cnf", "0", "1", "7", "and", "∅", "BZh9",
            "features",
        ],
        &[
            "a b",
            "a",
            "b bool",
            "a numeric",
            "varname",
            "9 variables",
            "x=1",
            "a->b",
            "[a]",
            "#",
            "\"",
        ],
        &[
            "p(a)",
            "p(a, b)",
            "P(x)",
            "not",
            "dynamic",
            "analyze(a)",
            "it's",
            "a :- b",
            "%",
            "a\\",
            "p(\"->\")",
        ],
        &[
            "Root",
            "or",
            "constraints",
            "Integer",
            "a // b",
            "/*",
            "a=>b",
            "{abstract}",
            " a",
            "include",
        ],
    ];
    let scratch = Scratch::new();
    for_seeds(420, |rng| {
        let names = *rng.choice(&ALPHABETS).unwrap();
        let rule = |_| {
            let body: Vec<&str> = (0..rng.u8(..3)).map(|_| pick(rng, names)).collect();
            let head =
                if rng.u8(..9) == 0 { false.into() } else { serde_json::json!(pick(rng, names)) };
            serde_json::json!({"premise": body, "conclusion": [head]})
        };
        let count = names.len() % 3 + 2;
        scratch.write("source", serde_json::Value::from_iter((0..count).map(rule)).to_string());
        let meant = rules_of(&scratch.run(&["convert", "source"]).ok());
        for format in ["horn", "compact", "dimacs", "json", "prolog"] {
            let written = scratch.run(&["convert", "source", "--to", format]);
            // DIMACS has the empty clause as two unit clauses.
            let is_restated = format == "dimacs" && written.stdout.contains("\n1 0\n-1 0\n");
            if !is_restated && (format != "compact" || written.code == Some(0)) {
                let again = scratch
                    .write("in", &written.ok().stdout)
                    .run(&["convert", "in", "--to", "json"]);
                assert_eq!(
                    rules_of(&again.ok().warns_of_nothing()),
                    meant,
                    "{}",
                    scratch.read("in")
                );
            }
        }
        // A feature model gains a root, under which all names hang.
        let written = scratch.run(&["convert", "source", "--to", "uvl", "-o", "in"]);
        if written.code == Some(0) {
            let line = "hornfork info source --variables > names && hornfork entails in source && \
                        hornfork equiv source in --on-file names";
            scratch.sh(line).ok().warns_of_nothing();
        } else {
            written.refuses("cannot hold the name");
            assert!(names.iter().any(|name| name.contains(['.', '"'])));
        }
    });
}
