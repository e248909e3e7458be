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
        (
            "% format: prolog\na :- true.\nfalse :- b.\n#false :- c.\nd :- false.",
            "-> a\nb -> false\nc -> false\n",
        ),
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
        ("a :- b.\n#const n = 1.", "in:2:1: found a directive"),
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
    sh("hornfork convert -e 'Rain -> not; ->' -o out.pl && cat out.pl")
        .prints("% format: prolog\n'not' :- 'Rain'.\n:- .\n");
    sh("printf 'c :-\\n a.\\n' | hornfork entails -e 'c :- b. b :- a.'").ok().prints("entailed\n");
}

fn closure(file: &str, text: &str) -> Outcome {
    Scratch::new().write(file, text).run(&["closure", file, "--strict"])
}

const BANNER: &str = "%**** rules ****\na :- b.\n%**** more ****%\nc :- a.\nb.";

#[test]
fn a_pl_file_is_read_as_prolog_reads_it() {
    closure("p.pl", BANNER).ok().prints("a\nb\nc\n");
    closure("p.pl", "a :- 'true'.\nb :- c ; a.\nend_of_file.\nc.").ok().prints("a\nb\n");
    closure("p.pl", "p(01, 1.50, (a,(b,c)), '\\x41\\').\nq :- p(0x1, 15.0e-1, ((a,b,c)), 'A').")
        .prints("\"p(1,1.5,(a,b,c),'A')\"\nq\n");
    closure("p.pl", "a :- fail.").refuses("p.pl:1: read `fail` as a variable");
}

#[test]
fn an_lp_file_is_read_as_clingo_reads_it() {
    closure("p.lp", "table(t1).\npath(\"a/b\").\n:- table(t1), path(\"a/b\").").exits(1);
    closure("p.lp", "a :- true.").ok().prints("");
    closure("p.lp", "p().\nq :- p.\nr((1)).\ns :- r(1).").prints("p\nq\n\"r(1)\"\ns\n");
    closure("p.lp", "_p. p(-a). q(#infimum). %* a %* b *% c *% r :- _p; p(-a).")
        .prints("_p\n\"p(-a)\"\n\"q(#inf)\"\nr\n");
    closure("p.lp", "p(\"a -> b\", c).").prints("\"p(\\\"a -> b\\\",c)\"\n");
    let scratch = Scratch::new();
    scratch.write("p.lp", "#external e.\na.").sh("hornfork info p.lp --variables").prints("a\ne\n");
}

#[test]
fn without_an_extension_a_difference_between_the_dialects_is_a_warning() {
    for text in [BANNER, "a :- true.", "p(). q :- p."] {
        read(text).ok().warns("the extension `.pl` or `.lp` says which is meant");
    }
    read("_p :- q(#inf).").ok().says_nothing().prints("\"q(#inf)\" -> _p\n");
    read("p(\"a/b\").\n:- table(1), p(\"a/b\").")
        .prints("-> \"p(\\\"a/b\\\")\"\n\"p(\\\"a/b\\\")\", \"table(1)\" -> false\n");
}

#[test]
fn each_dialect_is_given_any_name_in_a_way_that_it_reads() {
    let rules = r#"x' -> y; "New York" -> "true"; "p(01)", "_name(\"a\")" -> "q((1))""#;
    run(&["convert", "-e", "x' -> y", "--to", "prolog"]).prints("% format: prolog\ny :- 'x\\''.\n");
    let scratch = Scratch::new();
    let meant = scratch.run(&["convert", "-e", rules]).stdout;
    for file in ["p.pl", "p.lp"] {
        scratch.run(&["convert", "-e", rules, "-o", file]).ok();
        scratch.sh(&format!("hornfork convert {file} --to horn --strict")).prints(&meant);
        scratch.sh(&format!("hornfork convert --to horn --strict < {file}")).prints(&meant);
    }
    assert!(scratch.read("p.lp").contains("true :- _name(\"New York\")."));
    scratch.sh("hornfork convert p.lp").prints(&scratch.read("p.lp"));
}

#[test]
fn a_comma_in_brackets_does_not_split_a_list() {
    let program = "edge(a,b) :- p. q(\"),\",[1,2]) :- edge(a,b). r :- q(\"),\",[1,2]).";
    for list in ["edge(a,b),q(\"),\",[1,2])", "q(\"),\", [1, 2]), edge(a, b)"] {
        run(&["forget", "-e", program, "--forget", list]).ok().prints("r :- p.\n");
    }
    run(&["forget", "-e", "\"a(\" -> b; b -> c", "--keep", "a(,c"]).prints("\"a(\" -> c\n");
}
