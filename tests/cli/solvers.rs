//! Generated ground programs mean to hornfork what they mean to clingo and to SWI-Prolog.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::brute::for_seeds;
use crate::scratch::Scratch;

struct Peer {
    file: &'static str,
    /// Spellings of atoms, of which some are the same atom.
    atoms: &'static [&'static str],
    blanks: &'static [&'static str],
    /// What may stand between two premises.
    joiners: &'static [&'static str],
    /// Prints the atoms `ok(N)` that follow from `FILE`, and fails if it has no model.
    command: &'static str,
}

const CLINGO: Peer = Peer {
    file: "p.lp",
    atoms: &[
        "p",
        "p()",
        "_p",
        "p'",
        "true",
        "false",
        "table(t1)",
        "include(x)",
        "q(1)",
        "q((1))",
        "q((1,))",
        "q(0x1)",
        "q(-0)",
        "q(0)",
        "q(-a)",
        "q(a)",
        "q(a())",
        "q(#inf)",
        "q(#infimum)",
        "q((a,b))",
        "q((a,b,))",
        "q(a, b)",
        "q(())",
        r#"q("a")"#,
        r#"q("a/b. % c")"#,
        r#"q("\"%*")"#,
        r#"q("a -> b")"#,
    ],
    blanks: &[
        " ",
        "\n",
        " % a.\n",
        " %* a. *% ",
        " %* %* a. *% p. *% ",
        " %* % *% p.\n *% ",
        "\n%**** a ****%\n",
    ],
    joiners: &[",", ";"],
    command: "gringo --text FILE 2>/dev/null > ground && ! grep -q '^:-' ground && cat ground",
};

const PROLOG: Peer = Peer {
    file: "p.pl",
    atoms: &[
        "p",
        "'p'",
        "'P'",
        "'New York'",
        "'it''s'",
        r"'it\'s'",
        "q(1)",
        "q((1))",
        "q(01)",
        "q(0x1)",
        "q(1.0)",
        "q(1.00)",
        "q(0'a)",
        "q(97)",
        "q(-a)",
        "q(a)",
        "q('a')",
        r"q('\x61\')",
        "q([a, b])",
        "q([])",
        "q('[]')",
        "q((a,b,c))",
        "q((a,(b,c)))",
        "q(((a,b),c))",
        r#"q("a")"#,
        "q('/* a. % ')",
        "é",
    ],
    blanks: &[" ", "\n", " % a.\n", " /* p. */ ", " %* a.\n", "\n%**** a ****%\n", " /* % */ "],
    joiners: &[",", ",", ";"],
    // Prolog reads the clauses, and runs each body against the facts so far until none is new.
    command: r#"swipl -q -t halt -g 'read_file_to_terms("FILE", All, [encoding(utf8)]),
        forall((sub_term(T, All), callable(T), functor(T, F, A)), catch(dynamic(F/A), _, true)),
        forall((member(_, All), member(C, All), (C = (H :- B) -> call(B) ; H = C), \+ H), assertz(H)),
        forall(ok(N), format("ok(~w).~n", N))' 2>/dev/null"#,
};

/// Rules, and then a rule `ok(N) :- atom.` for each spelling, to see what follows by.
fn program(rng: &mut Rng, peer: &Peer) -> String {
    let mut text = String::new();
    for _ in 0..rng.usize(4..25) {
        let mut words = vec![*rng.choice(peer.atoms).unwrap()];
        for premise in 0..rng.usize(..4).saturating_sub(1) {
            words.push(if premise == 0 { ":-" } else { rng.choice(peer.joiners).unwrap() });
            words.push(rng.choice(peer.atoms).unwrap());
        }
        let is_constraint = peer.file == CLINGO.file && words.len() > 3 && rng.u8(..4) == 0;
        for word in words.into_iter().skip(usize::from(is_constraint)).chain(["."]) {
            text += &format!("{word}{}", rng.choice(peer.blanks).unwrap());
        }
    }
    text + &String::from_iter(
        peer.atoms.iter().zip(0..).map(|(atom, n)| format!("\nok({n}) :- {atom}.")),
    )
}

fn consequences(scratch: &Scratch, command: &str) -> Option<BTreeSet<String>> {
    let outcome = scratch.sh(command);
    assert!(matches!(outcome.code, Some(0 | 1)) && outcome.warnings().is_empty(), "{outcome:?}");
    let atoms = outcome.stdout.lines().map(|line| line.trim_matches(['"', '.']).to_owned());
    (outcome.code == Some(0)).then(|| atoms.filter(|atom| atom.starts_with("ok(")).collect())
}

fn compare_with(peer: &Peer) {
    let scratch = Scratch::new();
    for_seeds(120, |rng| {
        let text = program(rng, peer);
        scratch.write(peer.file, &text);
        let ours = consequences(&scratch, &format!("hornfork closure {}", peer.file));
        assert_eq!(
            ours,
            consequences(&scratch, &peer.command.replace("FILE", peer.file)),
            "{text}"
        );
        // Each reads what is written of either's program, whose names are odd to the other.
        for reader in [&CLINGO, &PROLOG].into_iter().filter(|_| ours.is_some()) {
            let file = format!("written-{}", reader.file);
            // Prolog cannot be given a constraint, nor a variable called `true` or `false`.
            let rules = scratch.run(&["convert", peer.file, "--to", "horn"]).ok().stdout;
            let rules = rules.replace("\"true\"", "t").replace("\"false\"", "f");
            let definite = Vec::from_iter(rules.lines().filter(|rule| !rule.ends_with("-> false")));
            scratch
                .run(&["convert", "-e", &definite.join("\n"), "--from", "horn", "-o", &file])
                .ok();
            let theirs = consequences(&scratch, &reader.command.replace("FILE", &file));
            assert_eq!(ours, theirs, "{}", scratch.read(&file));
        }
    });
}

#[test]
#[ignore = "needs gringo and swipl"]
fn clingo_draws_the_same_consequences() {
    compare_with(&CLINGO);
}

#[test]
#[ignore = "needs gringo and swipl"]
fn swi_prolog_draws_the_same_consequences() {
    compare_with(&PROLOG);
}
