//! Ground logic programs are read as implications, and all else in them is refused by name.

use crate::scratch::{Outcome, Scratch, run, sh};

fn read(text: &str) -> Outcome {
    Scratch::new().write("in", text).run(&["convert", "in", "--to", "horn"])
}

#[test]
fn ground_rules_are_read_without_a_telling_name() {
    let cases = [
        ("a :- b, c.", "b, c -> a\n"),
        ("a:-b,c.d:-a.", "b, c -> a\na -> d\n"),
        ("a.", "-> a\n"),
        ("edge(a, b).\nedge(b,c). % a -> b", "-> \"edge(a,b)\"\n-> \"edge(b,c)\"\n"),
        (":- a, b.", "a, b -> false\n"),
        ("g ; h :- a.\ng | a.", "a -> g | h\n-> a | g\n"),
        ("wet\n  :- rain, % why\n     /* and */ out %* side *%\n.", "out, rain -> wet\n"),
        (
            "p(f( -1 , 2.5), 'x', 'Y', [a], (b,c)) :- 'New York'.",
            "\"New York\" -> \"p(f(-1,2.5),x,'Y',[a],(b,c))\"\n",
        ),
        ("'it''s' :- p(\"a. b\").", "\"p(\\\"a. b\\\")\" -> it's\n"),
        ("a :- true.\nfalse :- b.\n#false :- c.\nd :- false.", "-> a\nb -> false\nc -> false\n"),
        (
            ":- dynamic a/0, b/0.\n:- module(m, [a/0]).\n#show a/0.\n:- table(1), a.",
            "a, \"table(1)\" -> false\n",
        ),
        ("nothing :- notable.", "notable -> nothing\n"),
    ];
    for (text, rules) in cases {
        read(text).ok().warns_of_nothing().prints(rules);
    }
}

#[test]
fn what_has_no_classical_ground_reading_is_refused_by_name() {
    let cases = [
        ("a.\nb :- not a.", "in:2:6: found negation as failure"),
        ("b :- \\+ a.", "in:1:6: found negation as failure"),
        ("b :- not(a).", "negation as failure"),
        ("p(X) :- q(X).", "in:1:3: found the variable `X`"),
        ("p :- q(_).", "the variable `_`"),
        ("{a; b} :- c.", "in:1:1: found a choice rule"),
        ("1 {a; b} 1 :- c.", "a choice rule"),
        ("a :- #count {1 : b} > 1.", "in:1:6: found an aggregate"),
        ("a :- b : c.", "a conditional literal"),
        ("a :- b; c.", "`or` in Prolog and `and` in clingo"),
        ("a :- -b.", "strong negation"),
        ("a :- b, !.", "a cut"),
        ("a :- b = c.", "a comparison"),
        ("p(1..3).", "an interval"),
        ("p(a;b).", "a pool"),
        ("a :- b.\n:~ a. [1]", "in:2:1: found a weak constraint"),
        ("a :- b.\n#minimize {1 : a}.", "in:2:1: found an aggregate"),
        ("a :- b.\n#external b.", "in:2:1: found a directive"),
        (":- initialization(main).", "the directive `initialization`"),
        ("% rules\na -> b", "in:2:3: found an arrow"),
    ];
    cases.iter().for_each(|(text, message)| _ = read(text).refuses(message));
}

#[test]
fn a_bad_or_cut_program_is_refused_at_its_place() {
    let deep = format!("a :- {}b{}.", "p(".repeat(100_000), ")".repeat(100_000));
    let cases = [
        ("a :- b, c\n", "in:1:10: expected `,` or `.`, found the end of the file"),
        ("a :- b\nc :- d.", "in:2:1: expected `,` or `.`, found `c`"),
        ("a :- b,", "in:1:8: expected an atom"),
        ("a, b :- c.", "in:1:2: expected `:-`, `;` or `.`"),
        ("a :- p(b.", "in:1:9: expected `,` or a closing bracket"),
        ("a :- 'b.", "in:1:6: expected a closing quote"),
        ("a :- b. /* c", "in:1:9: this comment is never closed"),
        ("#show a/0\nb :- a.", "in:2:3: expected `.`"),
        ("p(a) :- 'p(a)'.", "both a term and a quoted atom"),
        (&deep, "deeper than the limit of 1000"),
    ];
    cases.iter().for_each(|(text, message)| _ = read(text).refuses(message));
}

#[test]
fn a_program_comes_back_as_a_program() {
    let program = "p(a,1) :- b, c.\nb.\n:- c, d.\nd ; e :- b.\n";
    run(&["convert", "-e", program]).ok().says_nothing().prints(program);
    run(&["forget", "-e", "c :- b. b :- a.", "--forget", "b"]).ok().prints("c :- a.\n");
    sh("hornfork convert -e 'Rain -> not; ->' -o out.lp && cat out.lp")
        .prints("% format: prolog\n'not' :- 'Rain'.\n:- .\n");
    sh("printf 'c :-\\n a.\\n' | hornfork entails -e 'c :- b. b :- a.'").ok().prints("entailed\n");
}
