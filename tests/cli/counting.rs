//! DIMACS output has the number of models that it should, as other tools count them.

use fastrand::Rng;

use crate::brute::{self, Clause, Set, for_seeds};
use crate::scratch::{PROJECT, Scratch, run};

/// The clauses of DIMACS text, its `c p show` line, and all variables up to the header's number.
fn parse(text: &str) -> (Vec<Clause>, Option<Set>, Set) {
    let (mut clauses, mut shown, mut declared) = (Vec::new(), None, None);
    let bits = |numbers: &str, sign: i32| {
        let numbers = numbers.split(' ').map(|number| sign * number.parse::<i32>().unwrap());
        numbers.filter(|&number| number > 0).fold(0, |set, number| set | 1 << (number - 1))
    };
    for line in text.lines() {
        if let Some(numbers) = line.strip_prefix("c p show ") {
            assert!(declared.is_some() && shown.replace(bits(numbers, 1)).is_none(), "{text}");
        } else if let Some(counts) = line.strip_prefix("p cnf ") {
            declared = Some((1 << counts.split(' ').next().unwrap().parse::<u32>().unwrap()) - 1);
        } else if !line.starts_with('c') {
            clauses.push(Clause { body: bits(line, -1), heads: bits(line, 1) });
        }
    }
    let declared = declared.unwrap();
    assert_eq!((brute::variables(&clauses) | shown.unwrap_or(0)) & !declared, 0, "{text}");
    (clauses, shown, declared)
}

/// As a projected counter counts.
fn models(text: &str) -> usize {
    let (clauses, shown, declared) = parse(text);
    brute::models(&clauses, shown.unwrap_or(declared)).len()
}

/// As a tool counts that ignores `c p show`.
fn all_models(text: &str) -> usize {
    let (clauses, _, declared) = parse(text);
    brute::models(&clauses, declared).len()
}

fn numbers(set: Set, sign: &str, between: &str) -> String {
    brute::members(set).map(|var| format!("{sign}{}{between}", var + 1)).collect()
}

/// A file over the numbers 1 to 7, some of them named and some in no clause.
fn random_file(rng: &mut Rng) -> (String, Vec<Clause>, Option<Set>) {
    let over = brute::random_set(rng, 0x7f, 7);
    let clauses =
        if rng.bool() { brute::random_horn(rng, over) } else { brute::random_cnf(rng, over) };
    let (named, shown) =
        (rng.u32(..) & rng.choice([0, 0x7f]).unwrap(), rng.bool().then(|| rng.u32(..) & 0x7f));
    let mut text: String =
        brute::members(named).map(|var| format!("c {} v{var}\n", var + 1)).collect();
    text += &format!("p cnf 7 {}\n", clauses.len());
    text.extend(shown.map(|shown| format!("c p show {}0\n", numbers(shown, "", " "))));
    text.extend(
        clauses
            .iter()
            .map(|c| format!("{}{}0\n", numbers(c.body, "-", " "), numbers(c.heads, "", " "))),
    );
    (text, clauses, shown)
}

#[test]
fn every_command_keeps_the_count_of_a_dimacs_input() {
    let scratch = Scratch::new();
    for_seeds(40, |rng| {
        let ((text, clauses, shown), on) = (random_file(rng), rng.u32(..) & 0x7f);
        let (keep, forget) = (numbers(on, "", ","), numbers(0x7f & !on, "", ","));
        let own = shown.unwrap_or(0x7f);
        let mut commands = vec![
            (vec!["convert"], own),
            (vec!["convert", "--keep", &keep], on),
            (vec!["minimize"], own),
            (vec!["minimize", "--exact"], own),
            (vec!["newvar", "--method", "paper"], own),
            (vec!["newvar"], own),
            (vec!["forget", "--keep", &keep], on),
            (vec!["forget", "--forget", &forget, "--minimize"], on),
        ];
        commands.extend(shown.map(|shown| (vec!["forget"], shown)));
        scratch.write("in", &text);
        for (command, counted) in commands {
            let renumber = rng.bool();
            let arguments =
                [&command[..], &["in"], &["--renumber"][..usize::from(renumber)]].concat();
            let (output, expected) =
                (scratch.run(&arguments).ok().stdout, brute::models(&clauses, counted).len());
            assert_eq!(models(&output), expected, "{arguments:?}\n{text}\n{output}");
            if renumber && command[0] == "forget" {
                assert_eq!(all_models(&output), expected, "{arguments:?}\n{text}\n{output}");
            }
        }
    });
}

#[test]
fn rules_written_as_dimacs_are_counted_over_their_own_variables() {
    for_seeds(40, |rng| {
        let clauses = brute::random_horn(rng, 0x1da);
        let (all, on) = (brute::variables(&clauses), rng.u32(..) & brute::variables(&clauses));
        // Names that are numbers stay the numbers, gaps and all.
        let prefix = rng.choice(["v", ""]).unwrap();
        let [text, keep] = [brute::text(&clauses), brute::names(on).join(",")]
            .map(|text| text.replace('v', prefix));
        let commands: [(&[&str], Set); 4] = [
            (&["convert"], all),
            (&["minimize"], all),
            (&["newvar"], all),
            (&["forget", "--keep", &keep], on),
        ];
        for (command, counted) in commands {
            let output =
                run(&[command, &["-e", &text, "--from", "horn", "--to", "dimacs"]].concat())
                    .ok()
                    .stdout;
            assert_eq!(
                models(&output),
                brute::models(&clauses, counted).len(),
                "{command:?}\n{text}\n{output}"
            );
        }
    });
    assert_eq!(models(&run(&["gen", "chain", "5", "--to", "dimacs"]).ok().stdout), 6);
}

#[test]
fn known_counts() {
    let cases = [
        ("forget", "p cnf 3 3\nc p show 2 3 0\n-1 -2 3 0\n1 -3 0\n2 -3 0", 3),
        ("forget", "p cnf 4 0\nc ind 1 2 3 4 0", 16),
        ("convert", "p cnf 4 1\n-1 2 0", 12),
        ("minimize", "p cnf 4 1\n-1 2 0", 12),
        ("convert", "p cnf 4 1\nc p show 1 2 4 0\n-1 2 0", 6),
        ("newvar", "p cnf 7 3\n-1 -2 -3 4 0\n-1 -2 -3 5 0\n-1 -2 -3 6 0", 114),
    ];
    for (command, text, count) in cases {
        assert_eq!(models(&run(&[command, "-e", text]).ok().stdout), count, "{command} {text}");
    }
    let editor = format!("{PROJECT}/fixtures/editor.dimacs");
    let slice =
        ["forget", &editor, "--keep", "Spell Check,Cloud Sync,Offline Build,Local Dictionary"];
    assert_eq!(models(&run(&slice).ok().stdout), 11);
    assert_eq!(all_models(&run(&[&slice[..], &["--renumber"]].concat()).ok().stdout), 11);
}

#[test]
fn renumbering_puts_the_kept_variables_first_and_names_all() {
    run(&["convert", "-e", "c 9 x\np cnf 9 1\n-4 9 6 0", "--keep", "x,7", "--renumber"])
        .ok()
        .prints("c 1 7\nc 2 x\nc 3 4\nc 4 6\np cnf 4 1\nc p show 1 2 0\n-3 4 2 0\n");
}

#[test]
fn what_a_count_would_lose_gets_a_warning() {
    let weighted = "p cnf 2 1\nc p weight 1 0.3 0\nc p weight -1 0.7 0\n1 2 0";
    for command in ["convert", "minimize", "newvar"] {
        run(&[command, "-e", weighted]).ok().warns("-e:2: the `c p weight` lines are not written");
    }
    run(&["forget", "-e", weighted, "--keep", "1", "--strict"]).refuses("weight");
    run(&["info", "-e", weighted]).ok().says_nothing();
    run(&["convert", "-e", "p cnf 2 1\n1 2 0"]).ok().says_nothing();
    run(&["forget", "-e", "p cnf 2147483647 1\n1 2 0", "--forget", "1"])
        .ok()
        .warns("lower the number");
    run(&["forget", "-e", "p cnf 2 1\n1 2 0", "--forget", "1"]).ok().warns_of_nothing();
}
