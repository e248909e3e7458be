//! Each format, as other tools and people write it.

use crate::brute::for_seeds;
use crate::scratch::{Outcome, Scratch, run, sh};

/// What a file without a telling name is read as.
pub fn read(text: &str) -> Outcome {
    Scratch::new().write("in", text).run(&["convert", "in", "--to", "horn"])
}

#[test]
fn the_usual_spellings_of_rules_mean_the_same() {
    let spellings = [
        "A B -> C\nC -> D",
        "A & B => C\nC => D",
        "A ∧ B → C\nC ⟶ D",
        "{A, B} -> {C}\n{C} -> {D}",
        "Rule 1: {A, B} -> {C}\nRule 2: {C} -> {D}",
        "1. A, B --> C\n2) C --> D",
        "[A B] -> C\n[C] -> D",
        "AB->C, C->D",
        "{AB → C, C → D}",
        "{\n AB -> C,\n C -> D\n}",
        "AB -> C\nC -> D",
    ];
    for text in spellings {
        read(text).ok().prints("A, B -> C\nC -> D\n");
    }
}

#[test]
fn horn_has_facts_negative_clauses_equivalences_and_alternatives() {
    read("[] -> X\na ->; ->\na, b = c # both\na -> b | c\n{a} -> {}\nlibc6-dev->GO:1, \"false\"")
        .ok()
        .prints(
            "-> X\na -> false\n-> false\na, b -> c\nc -> a\nc -> b\na -> b | c\n\
                 libc6-dev -> GO:1\nlibc6-dev -> \"false\"\n",
        );
    read("ab-> c->de; f=g").ok().prints("a, b -> false\nc -> d\nc -> e\nf -> g\ng -> f\n");
}

#[test]
fn errors_point_at_the_place_and_say_what_was_expected() {
    let cases = [
        ("A, B -> C\nR(A, B, C, D)", "in:2:2: expected `->`"),
        (
            "A,B,C,D\nA, B -> C",
            "in:1:8: expected `->`, found the end of the line; a line that is not a rule",
        ),
        ("Exercise 3\nAB -> C", "in:1:11: expected `->`"),
        ("a, b -> c\na, -> c", "in:2:4: expected a name, found `->`\n  | a, -> c\n  |    ^"),
        ("a, b -> c -> d", "in:1:11: expected `;` or the end of the line"),
        ("first name, age -> id", "in:1:11: expected one kind of separator"),
        ("a -> b, c | d", "in:1:11: expected one kind of separator"),
        ("a | b -> c", "in:1:3: expected `,`"),
        ("a, false -> b", "a variable called false goes in double quotes"),
        ("a, ?b -> c", "in:1:4: expected a name, `,` or `->`, found `?`"),
        ("\"a -> b", "in:1:1: expected a closing `\"`"),
        ("\"a\\n\" -> b", "after a backslash"),
        ("\"\" -> b", "found an empty one"),
        ("[a b -> c", "expected a closing bracket"),
        ("S -> P#, QTY", "in:1:7: expected spaces around the `#`"),
        ("order -> #items", "in:1:10: expected spaces around the `#`"),
        ("wet -> cold or warm", "in:1:13: expected `,` for and, `|` for or"),
        ("rain -> wet // a comment", "`#` for a comment"),
        ("# TABLES\nt\t1\n# COLUMN\n1.a\t1\n", "expected `# RESULTS`"),
        ("a, b =", "expected names on both sides"),
        ("rain -> wet cold -> ice", "in:1:18: expected `;`"),
        ("ab->c c->d e", "in:1:13: expected `->`, found the end of the line"),
        ("a->b c->d?", "in:1:10: expected a name, `,` or `->`, found `?`"),
        ("a -> b, c, d -> e", "in:1:14: expected `;`"),
        ("{a} -> {b} -> {c}", "in:1:12: expected `;`"),
        ("F = {a -> b", "in:1:5: expected a `}`"),
        ("p cnf 2\n1 0", "in:1:1: expected a header"),
        ("p cnf 2 1\n1 x 0", "in:2:3: expected a literal or `0`, found `x`"),
        ("p cnf 2 3\n1 0\n1 2", "in:3:1: expected a `0` to end this clause"),
        ("p cnf 2 1\n1 0\np cnf 3 1\n", "in:3:1: expected one header"),
        ("p cnf 2 1\n1 0\n%\n2 0", "in:4:1: expected nothing after the `%`"),
        ("c 1 a\nc 2 a\nc 3 a@1\np cnf 3 1\n1 2 0", "variables 1 and 3 are both called `a@1`"),
        ("c 1 a\nc 1 b\np cnf 1 1\n1 0", "in:2:1: variable 1 already has the name `a`"),
        (
            "{\"implications\": [\n{\"premise\": []}]}",
            "in:2:15: not the JSON expected: missing field `conclusion`",
        ),
        (
            "{\"implications\": [{\"premise\": [false], \"conclusion\": []}]}",
            "expected names in the premise",
        ),
        ("{\"rules\": []}", "missing field `implications`"),
        (
            "# TABLES\nt\t1\n# COLUMN\n1.a\t1\n# RESULTS\n1->2",
            "in:6:4: expected a number listed under `# COLUMN`",
        ),
    ];
    for (text, message) in cases {
        read(text).refuses(message);
    }
}

#[test]
fn a_text_with_two_readings_is_decided_by_option_extension_evidence_then_guess() {
    let (words, letters) = ("ab -> c\n", "a, b -> c\n");
    let scratch = Scratch::new();
    scratch.write("f", "ab->c").write("f.horn", "ab->c");
    let convert =
        |arguments: &str| scratch.sh(&format!("hornfork convert --to horn {arguments}")).ok();
    convert("f.horn --from compact").prints(letters).says_nothing();
    convert("f.horn").prints(words).says_nothing();
    convert("f --keep ab").prints(words).warns("read `ab` as in horn");
    convert("f --keep a").prints(letters).says_nothing();
    convert("-e 'x1 -> x2'").prints("x1 -> x2\n").says_nothing();
    convert("-e 'x1->x2'").prints("x1 -> x2\n").says("--from compact");
    convert("-e 'BC -> DE'").prints("B, C -> D\nB, C -> E\n").says("--from horn");
    convert("-e 'AB ->C'").prints("A, B -> C\n").says("each character is a variable");
    convert("-e 'p -> false'").prints("p -> false\n").says_nothing();
    convert("f").prints(letters).says("read f as compact").says("--from horn");
    convert("-e 'rain -> wet'").prints("rain -> wet\n").says("--from compact");
    scratch.sh("hornfork entails -e 'a->x xb->c' f").ok().says_nothing();
    scratch.sh("hornfork entails f.horn f").ok().warns("read `ab` as in horn");
    read("# TABLES\na -> b").ok().prints("a -> b\n");
}

#[test]
fn dimacs_is_read_as_real_files_have_it() {
    let text = "c 4 variables follow\r\nc 1 Intel Core i7\r\nc 2$ _X1\r\nc 3 KILL bool\r\n\
                c 4 PATH nonbool \"/a b\"\r\n\
                p cnf 9 3\r\n-1\r\n -1 2 0 3 -3 0\r\ncc a comment\r\n4 7 0\r\n%\r\n0";
    read(text)
        .ok()
        .prints("\"Intel Core i7\" -> _X1\nKILL -> KILL\n-> 7 | PATH\n")
        .says("some others have no name");
    read("c 7 pigeons\nc 2024 benchmark\np cnf 9 1\n7 1 2 0")
        .ok()
        .says("variable 7 is called `pigeons`");
    read("c 1 Connection string\nc 2 B\np cnf 2 1\n-1 2 0")
        .ok()
        .prints("\"Connection string\" -> B\n");
    read("c 1 A string\nc 2 B int\np cnf 2 1\n-1 2 0").ok().prints("A -> B\n");
    read("c 2 of these were drawn at random\np cnf 3 1\n1 2 3 0")
        .ok()
        .prints("-> 1 | 2 | 3\n")
        .warns("read as prose");
    read("c 3 variables\nc 91 clauses\np cnf 3 1\n1 2 3 0")
        .ok()
        .prints("-> 1 | 2 | 3\n")
        .says_nothing();
    read("p cnf 2 5\n1 0").ok().says("announces 5 clauses, but there are 1");
    read("p cnf 2 2\n1 0\n-2").ok().prints("-> 1\n2 -> false\n").says("lacks its `0`");
    read("c 2 unused\np cnf 2 1\n1 0").ok().says("left out 1 variable");
    assert_eq!(
        sh("printf 'c 2 b\\np cnf 50 1\\n7 0' | hornfork info --json").json()["variables"],
        2
    );
}

#[test]
fn dimacs_keeps_its_numbers_and_may_say_what_to_keep() {
    for kept in ["c p show 30 0\nc p show 5 0", "c ind 5 30 0"] {
        let text = format!("c 30 a\nc 8 x\nc 5 b\n{kept}\np cnf 30 2\n-30 8 0\n-8 5 0\n");
        run(&["forget", "-e", &text])
            .ok()
            .prints("c 5 b\nc 30 a\np cnf 30 1\nc p show 5 30 0\n-30 5 0\n");
    }
}

#[test]
fn json_and_metanome_are_detected() {
    let json = r#"{"implications":[{"premise":["b",1],"conclusion":["c","d"]},
        {"premise":["c"],"conclusion":[]}]}"#;
    read(json).ok().prints("1, b -> c\n1, b -> d\n");
    read("# TABLES\nt.csv\t1\n# COLUMN\n1.zip code\t2\n1.city\t1\n# RESULTS\n2->1\n->2\n")
        .ok()
        .prints("\"zip code\" -> city\n-> \"zip code\"\n");
    let column = |table: &str, name: &str| {
        format!(r#"{{"tableIdentifier":"{table}","columnIdentifier":"{name}"}}"#)
    };
    let line = |table: &str| {
        format!(
            "{{\"determinant\":{{\"columnIdentifiers\":[{}]}},\"dependant\":{}}}\n",
            column(table, "a"),
            column(table, "b")
        )
    };
    read(&line("t")).ok().prints("a -> b\n");
    read(&(line("t") + &line("u"))).ok().prints("t.a -> t.b\nu.a -> u.b\n");
}

#[test]
fn any_name_survives_each_format() {
    const PIECES: [&str; 17] = [
        " int",
        "a",
        "é",
        " ",
        "\"",
        "\\",
        "#",
        "1",
        "2",
        "$",
        " bool",
        "variables",
        "false",
        "->",
        ":",
        "\t",
        "&",
    ];
    for_seeds(60, |rng| {
        let mut name =
            || (0..rng.u8(1..4)).map(|_| rng.choice(PIECES).unwrap()).collect::<String>();
        let rules = serde_json::json!([
            {"premise": [name(), name()], "conclusion": [name(), false]},
            {"premise": [], "conclusion": [name()]},
        ]);
        let scratch = Scratch::new();
        let json =
            scratch.write("in", rules.to_string()).sh("hornfork convert in --to json").ok().stdout;
        let line = "hornfork convert in --to dimacs | hornfork convert --to horn | \
                    hornfork convert --from horn --to json";
        scratch.sh(line).ok().prints(&json);
    });
}

#[test]
fn what_a_format_cannot_hold_is_refused() {
    sh("hornfork convert -e 'a, bc -> d' --to compact").refuses("cannot hold the name \"bc\"");
    sh("hornfork convert -e 'a -> b | c' --to compact").refuses("which is not Horn");
    sh("hornfork convert -e 'a -> b | c' --to json").refuses("which is not Horn");
    read(r#"[{"premise": ["a\nb"], "conclusion": ["c"]}]"#).refuses("cannot hold the name");
}

#[test]
fn a_picture_tells_kept_from_forgotten_and_escapes_names() {
    let picture =
        sh(r#"hornfork convert -e 'a, "\"&\\" -> x; x -> false' --forget x --to dot"#).ok().stdout;
    assert!(
        picture.contains(r#"v1 [label="\"&amp;\\"];"#)
            && picture.contains(r#"v3 [label="x", style="rounded,dashed""#)
    );
    assert!(
        picture.contains("r0 -> v3;") && picture.contains("v3 -> v0;") && picture.ends_with("}\n")
    );
}

#[test]
fn rules_with_one_body_can_share_a_line() {
    let convert = |options: &str| {
        sh(&format!("hornfork convert -e 'a -> c; b -> false; a -> b' --group {options}")).ok()
    };
    convert("").prints("a -> b, c\nb -> false\n");
    convert("--to compact").prints("a->bc\nb->\n");
    assert_eq!(
        convert("--to json").json()["implications"][0]["conclusion"],
        serde_json::json!(["b", "c"])
    );
    assert!(convert("--to dimacs").stdout.ends_with("p cnf 3 3\n-1 2 0\n-1 3 0\n-2 0\n"));
    sh("hornfork convert -e 'a -> b | c; a -> d' --group").prints("a -> b | c\na -> d\n");
    sh("hornfork forget -e 'a -> x; x -> b, c' --forget x --group").prints("a -> b, c\n");
    sh("hornfork minimize -e 'a -> b; a, b -> c' --group").prints("a -> b, c\n");
    sh("hornfork newvar -e 'a, b, c -> d, e, f' --group")
        .prints("# auxiliary: n1\na, b, c -> n1\nn1 -> d, e, f\n");
}
