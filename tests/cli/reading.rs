//! Rules as people and tools write them are read as meant, or warned of, or refused by name.

use crate::formats::read;
use crate::scratch::{Scratch, run, sh};

const BC: &str = "A -> B\nA -> C\nB -> D\n";

#[test]
fn decoration_comes_off_letters_and_names_alike() {
    let cases = [
        ("FD1: A -> BC\nFD2: B -> D", BC),
        ("1. A -> BC\n2. B -> D", BC),
        ("a. A -> BC\nb) B -> D", BC),
        ("(i) A -> BC\nii. B -> D", BC),
        ("{x -> cost, cost -> y}", "x -> cost\ncost -> y\n"),
        ("A <==> B", "A -> B\nB -> A\n"),
        ("(1) A -> BC\n(2) B -> D", BC),
        ("A → BC\nC D → E\nB → D", "A -> B\nA -> C\nC, D -> E\nB -> D\n"),
        ("A-> BC\nB ->D", BC),
        ("{A} -> {BC}\n{B} -> {D}", BC),
        ("F = {A→BC, B→D}", BC),
        ("FDs: {\n  A → BC,\n  B → D\n}.", BC),
        ("A → BC, B → D.", BC),
        (
            "F = {order -> item, shop; item -> price}",
            "order -> item\norder -> shop\nitem -> price\n",
        ),
        ("A,B -> C, C -> D", "A, B -> C\nC -> D\n"),
        ("A -> B,C, C,D -> E", "A -> B\nA -> C\nC, D -> E\n"),
        ("{A,B} -> {C}, {C} -> {D}", "A, B -> C\nC -> D\n"),
        ("{{A,B} -> {C}, {C} -> {D}}", "A, B -> C\nC -> D\n"),
        ("rain -> wet, wet -> cold", "rain -> wet\nwet -> cold\n"),
        ("x1->x2, x2->x3", "x1 -> x2\nx2 -> x3\n"),
        ("Emp ------> Dept", "Emp -> Dept\n"),
        ("Emp====>Dept", "Emp -> Dept\n"),
        ("A –> B\nB —> C", "A -> B\nB -> C\n"),
        ("A \\to B\nB \\rightarrow C\nC \\implies D", "A -> B\nB -> C\nC -> D\n"),
        ("∅ -> A\n\\emptyset \\to B\nA -> ∅", "-> A\n-> B\n"),
        ("id -> dept.\ndept -> boss.", "id -> dept\ndept -> boss\n"),
        ("id -> dept. dept -> boss.", "id -> dept\ndept -> boss\n"),
        ("{id} -> {dept}.\nzip -> town.", "id -> dept\nzip -> town\n"),
        ("wet -> cold.\nwet, dry -> false.", "wet -> cold\ndry, wet -> false\n"),
        ("R(A, B, C, D)\nA -> BC\nB -> D", BC),
        ("R(A, B, C, D), F = {A -> BC, B -> D}", BC),
        ("R(A, B, C, D)\nA,B -> CD", "A, B -> C\nA, B -> D\n"),
        ("R = {A, B, C, D}\nA -> BC\nB -> D", BC),
        ("U = ABCD\nF = {A -> BC, B -> D}", BC),
        ("R = {id, town}\nid -> town", "id -> town\n"),
        ("$A \\to BC$\n$$B \\to D$$", BC),
        ("\\(A \\to BC\\), \\[B \\to D\\] \\\\", BC),
        ("$\\{A\\} \\to \\{B, C\\}$; $B \\to D$", BC),
        ("A, B,\n  # why\n  C -> D\nx,\ny,\nz -> w", "A, B, C -> D\nx, y, z -> w\n"),
        ("T(ID, X)\nID -> X", "\"ID\" -> X\n"),
    ];
    for (text, rules) in cases {
        let outcome = read(text).ok().warns_of_nothing();
        assert_eq!(outcome.stdout, rules, "{text}");
    }
}

#[test]
fn a_schema_puts_its_attributes_in_the_alphabet() {
    for text in ["R(A, B, C, D)\nA -> B", "R(ABCD)\nA -> B"] {
        run(&["info", "-e", text, "--variables"]).ok().prints("A\nB\nC\nD\n");
        run(&["forget", "-e", text, "--keep", "A,B,C", "--to", "horn"]).ok().prints("A -> B\n");
    }
}

#[test]
fn desbordante_keeps_the_spaces_in_its_columns() {
    let scratch = Scratch::new();
    scratch.write("fds", "[Mail] -> Guest No\n[Guest No] -> Mail\n[Room No] -> Guest Name\n[Mail Room No] -> rate(€)\n");
    scratch
        .sh("hornfork convert fds")
        .warns("read `Room No` as one name")
        .prints("Mail -> \"Guest No\"\n\"Guest No\" -> Mail\n\"Room No\" -> \"Guest Name\"\nMail, \"Room No\" -> \"rate(€)\"\n");
    for (question, code) in [
        ("[Room No] -> Mail", 1),
        ("[Guest No Room No] -> rate(€)", 0),
        ("Room No -> Guest Name", 0),
        ("Guest No, Room No -> rate(€)", 0),
    ] {
        scratch.run(&["entails", "fds", "-e", question]).exits(code);
    }
    read("[] -> unit\n[key] -> cost($)\n[first_name last_name cost($)] -> key\n")
        .ok()
        .says_nothing()
        .prints("-> unit\nkey -> \"cost($)\"\n\"cost($)\", first_name, last_name -> key\n");
    read("[x] -> Guest No\n[y] -> Guest\n[z] -> No\n[Guest No] -> x\n")
        .warns("read `Guest No` as one name");
}

#[test]
fn under_fd_only_commas_separate_names() {
    let cases = [
        (
            "Project number, x=1 -> Employee name, S#",
            "\"Project number\", \"x=1\" -> \"Employee name\"\n\"Project number\", \"x=1\" -> \"S#\"\n",
        ),
        ("Rule 1: {needs water} -> {can move} # why", "\"needs water\" -> \"can move\"\n"),
        ("R(a b, f(x, y))\n1. a b -> f(x, y); Time: start <-> a b", ""),
        ("F = {a b -> c; c -> R&D}", "\"a b\" -> c\nc -> \"R&D\"\n"),
    ];
    for (text, rules) in cases {
        let outcome = run(&["convert", "-e", text, "--from", "fd"]).ok();
        match rules {
            "" => _ = outcome.warns("`Time: start` as a variable that the schema lacks"),
            _ => _ = outcome.warns_of_nothing().prints(rules),
        }
    }
    run(&["convert", "-e", "a b ->", "--from", "fd"])
        .refuses("-e:1:5: expected a name after this arrow");
}

#[test]
fn the_reports_of_fdtool_and_fcar_give_their_rules() {
    let fdtool = "Table : trips\nColumns : from, to, km, seat no\n\nFunctional Dependencies: \n{from, to} -> {km}\n\n\
                  Equivalences: \n{from} <-> {to}\n\nKeys: \n{from, seat no}\n\nTime (s): 0.5\nNumber of FDs: 1\n";
    let rules = "from, to -> km\nfrom -> to\nto -> from\n";
    read(fdtool).ok().warns_of_nothing().prints(rules).says("left out 1 variable");
    read(&fdtool[..fdtool.find("Keys").unwrap()]).warns("may be cut");
    run(&["convert", "--from", "fd", "-e", "{from, to} -> {km}\n{from} <-> {to}"])
        .says_nothing()
        .prints(rules);

    let fcar = "Implication set with 2 implications.\nRule 1: {has wings} -> {flies}\nRule 2: {flies, swims} ->\n  {is a\n  duck}\n";
    read(fcar)
        .ok()
        .says_nothing()
        .prints("\"has wings\" -> flies\nflies, swims -> \"is a duck\"\n");
    read(&fcar.replace("with 2", "with 3")).warns("may be cut");
    read(&fcar.replace("flies}", "flies [0.5]}")).refuses("in:2:25: `flies [0.5]` has a degree");
}

#[test]
fn a_doubtful_name_keeps_its_reading_with_a_warning_whose_advice_works() {
    // The text, a part of the warning, and the text as each piece of advice would have it.
    let cases: [(&str, &str, &[&str]); 20] = [
        (
            "R(A,B,C)\nAB -> D",
            "read `D` as a variable that the schema lacks",
            &["R(A,B,C,D)\nAB -> D"],
        ),
        ("R = A, B\nA -> C", "a schema is", &["R <-> A, B\nA -> C"]),
        (
            "1 A -> B\n2 B -> C",
            "a label is `1.`",
            &["1, A -> B\n2, B -> C", "1. A -> B\n2. B -> C"],
        ),
        ("a -> b v c", "`|` is or", &["a -> b, v, c", "a -> b | c"]),
        ("[a] -> Email\n[email] -> b", "`email` and `Email`", &["[a] -> \"Email\"\n[email] -> b"]),
        ("[id] -> No.", "read `No.`", &["[id] -> \"No.\""]),
        ("A -> B+C\nB -> D", "in:2: read `B` and `B+C` as different", &["A -> \"B+C\"\nB -> D"]),
        ("a -> Email\nemail -> b", "`email` and `Email`", &["a -> \"Email\"\nemail -> b"]),
        (
            "a -> wet_road\nWetRoad -> b",
            "`WetRoad` and `wet_road`",
            &["a -> wet_road\n\"WetRoad\" -> b"],
        ),
        ("FD:A->B\nA->C", "`A` and `FD:A`", &["\"FD:A\"->B\nA->C"]),
        (
            "FD1:A->B\nA->C",
            "in:1: read `FD1:A` as a name",
            &["\"FD1:A\"->B\nA->C", "FD1: A->B\nA->C"],
        ),
        ("1.x -> y\n2.u -> v", "read `1.x` as a name", &["\"1.x\" -> y\n\"2.u\" -> v"]),
        (
            "id -> No.\nzip -> No.",
            "read `No.` as a name",
            &["id -> \"No.\"\nzip -> No.", "id -> No\nzip -> No"],
        ),
        ("id -> town\ntown -> land.", "read `land.`", &["id -> town\ntown -> \"land.\""]),
        ("true -> a", "a fact is `-> a`", &["\"true\" -> a", "-> a"]),
        ("a, b -> FALSE", "read `FALSE`", &["a, b -> \"FALSE\"", "a, b -> false"]),
        ("Project number -> x", "--from fd", &["Project, number -> x"]),
        (
            "a, b -> c\nrain outside -> wet\nrain -> c",
            "`rain outside` as 2",
            &["a, b -> c\nrain, outside -> wet\nrain -> c"],
        ),
        (
            "R = {A, B}\nA -> C",
            "a schema is `R(A, B)`",
            &["R <-> {A, B}\nA -> C", "R(A, B, C)\nA -> C"],
        ),
        ("R(id, town)\nid -> twon", "`twon`", &["R(id, town, twon)\nid -> twon"]),
    ];
    for (text, warning, mended) in cases {
        let doubtful = read(text).ok().warns(warning);
        read(mended[0]).ok().warns_of_nothing().prints(&doubtful.stdout);
        mended[1..].iter().for_each(|text| _ = read(text).ok().warns_of_nothing());
    }
    read("a -> b.\nc -> d.\ne -> f.").warns("(2 more like it)");
    for clean in [
        "A B -> C",
        "rain outside -> wet\nrain -> cloud",
        "order_id item_id -> count",
        "GO:1 -> GO:2",
        "part_of/GO:1 -> GO:1",
        "a -> A",
        "NO_DE -> NODE",
        "NO_DE_m -> NODE_m",
        "x1_11 -> x11_1, x111\nH+ -> H\nx' -> x",
    ] {
        read(clean).ok().warns_of_nothing();
    }
}

#[test]
fn the_formats_that_a_warning_or_a_note_names_give_the_reading_promised() {
    let convert = |text: &str, from: &str| {
        run(&["convert", "-e", text, "--from", from, "--to", "horn"]).ok().says_nothing()
    };
    for phrases in
        ["Project number -> Employee name", "Rule 1: {Project number} -> {Employee name}"]
    {
        assert!(
            read(phrases).warns("--from fd").stdout.starts_with("Project, number -> Employee\n")
        );
        convert(phrases, "fd").prints("\"Project number\" -> \"Employee name\"\n");
    }
    read("[zip code] -> town").warns("with commas between all names");
    convert("[zip, code] -> town", "fd").prints("code, zip -> town\n");
    convert("zip code -> town", "fd").prints("\"zip code\" -> town\n");

    let names = read("A, B -> CD").warns("--from compact").stdout;
    convert("A, B -> CD", "horn").prints(&names);
    convert("A, B -> CD", "compact").prints("A, B -> C\nA, B -> D\n");
    let letters = read("x1->y y->z").warns("--from horn with `;` between the rules").stdout;
    read("rain->wet").warns("read `rain` as in compact");
    convert("rain->wet", "horn").prints("rain -> wet\n");
    convert("x1->y y->z", "compact").prints(&letters);
    convert("x1->y; y->z", "horn").prints("x1 -> y\ny -> z\n");

    read("a -> b.\nb -> c.").says("--from horn keeps them");
    run(&["convert", "-e", "a -> b.\nb -> c.", "--from", "horn"])
        .prints("a -> \"b.\"\nb -> \"c.\"\n");
}

#[test]
fn what_is_not_read_is_refused_by_its_name() {
    let cases = [
        ("A ->> B", "multivalued"),
        ("A ↠ B", "multivalued"),
        ("name \\twoheadrightarrow phone", "multivalued"),
        ("a -> !b", "`a, b -> false`"),
        ("¬a -> b", "a negation"),
        ("a <- b", "an arrow to the left"),
        ("p cnf 3 1\nx1 2 -3 0", "in:2:1: this is an XOR"),
        ("p cnf 3 2\n1 0\nx 1 2 0", "in:3:1: this is an XOR"),
        ("p cnf 2 1\na 1 0\ne 2 0\n1 2 0", "QDIMACS"),
        ("p cnf 2 1\ne 1 2 0\n1 2 0", "QDIMACS"),
        ("p wcnf 2 1 9\n9 1 2 0", "weighted CNF"),
        ("c new style\n3 -1 0\nh 1 2 0", "weighted CNF"),
        ("asp 1 0 0\n1 0 1 1 0 0\n0", "aspif"),
        ("<?xml version=\"1.0\"?>\n<rdf:RDF xmlns=\"#\">", "OWL"),
        ("Prefix(:=<x#>)\nOntology(SubClassOf(:a :b))", "OWL"),
        ("@prefix : <x#> .", "OWL"),
        ("<?xml version=\"1.0\"?>\n<sbml level=\"3\">", "SBML"),
        ("<html><body/></html>", "XML"),
        ("<!-- SPLOT -->\n<feature_model name=\"m\">", "SXFM"),
        ("B\n\n1\n2\n\nduck\nswims\nflies\nXX\n", ".cxt"),
        ("B\nbirds\n1\n1\n\nduck\nswims\nX\n", ".cxt"),
    ];
    for (text, name) in cases {
        let refusal = read(text).refuses(name).stderr;
        let message = refusal.lines().next().unwrap();
        assert!(!message.contains("quote") && !message.contains('#'), "{message}");
    }
    run(&["convert", "-e", "a b ->> c", "--from", "fd"]).refuses("multivalued");
    run(&[
        "equiv",
        "-e",
        "a, b -> false; -> a | b",
        "-e",
        "p cnf 2 2\nc 1 a\nc 2 b\n-1 -2 0\n1 2 0",
    ])
    .ok();
}

#[test]
fn an_extension_that_is_not_written_gets_a_warning() {
    for name in ["slice.owl", "slice.CSV"] {
        let line = format!("hornfork convert -e 'a -> b' -o {name}");
        sh(&format!("{line} && cat {name}"))
            .warns("not a format that is written")
            .prints("a -> b\n");
        sh(&format!("{line} --strict; ls")).prints("");
        sh(&format!("{line} --to horn")).ok().says_nothing();
    }
    sh("hornfork convert -e 'a -> b' --to compact -o x.horn").warns("its extension says horn");
    sh("hornfork convert -e 'a -> b' --to compact -o x.compact").says_nothing();
    sh("hornfork convert -e 'a -> b' -o slice.txt").ok().says_nothing();
}

#[test]
fn the_analysis_of_a_context_gives_its_implications_over_its_attributes() {
    let analysis = r#"{"context": {"attributes": ["a", "b", "c", 4]}, "implication_sets": [
        {"implications": [{"premise": ["a"], "conclusion": ["b"], "confidence": 1}]},
        {"is_base": false, "implications": [{"premise": ["b"], "conclusion": ["c"]}]}]}"#;
    read(analysis).ok().prints("a -> b\nb -> c\n").says("left out 1 variable");
    read(r#"{"implication_sets": [{"implications": []}]}"#).ok().prints("");
    read(&analysis.replace(": 1}", ": 0.9}")).refuses("in:2:27: this is an association rule");
}

#[test]
fn a_dependency_that_holds_only_in_part_is_refused() {
    let line = |kind: &str| {
        let column = r#"{"tableIdentifier": "t", "columnIdentifier": "a"}"#;
        format!(
            r#"{{"type": "{kind}", "determinant": {{"columnIdentifiers": []}}, "dependant": {column}}}"#
        ) + "\n"
    };
    let exact = line("FunctionalDependency");
    read(&exact).ok().prints("-> a\n");
    for kind in
        ["RelaxedFunctionalDependency", "ConditionalFunctionalDependency", "MultivaluedDependency"]
    {
        read(&(exact.clone() + &line(kind))).refuses(&format!("in:2:1: this is a {kind}"));
    }
}

#[test]
fn json_output_has_only_the_keys_of_its_schema() {
    let answer = sh("hornfork equiv -e 'a -> b' -e 'b -> a' --to json | tail -n +2").json();
    let keys: Vec<&String> = answer.as_object().unwrap().keys().collect();
    assert_eq!(keys, ["additional information", "implications"]);
}

#[test]
fn dimacs_names_are_found_in_the_ways_that_tools_write_them() {
    let cases = [
        ("c varname 1 rain\nc varname 2 x_{1, 2}\np cnf 2 1\n-1 2 0", "rain -> \"x_{1, 2}\"\n"),
        ("c 1 386\nc 2 b\np cnf 386 1\n-1 2 386 0", "386 -> _386 | b\n"),
        ("c 1 3\nc 2 _3\np cnf 3 1\n-1 2 3 0", "3 -> _3 | __3\n"),
        ("c 1 a bool\nc 2 b numeric\np cnf 2 1\n-1 2 0", "a -> b\n"),
        ("c 1 a numeric\nc 2 b string\nc 3 c tristate\np cnf 3 1\n-1 -2 3 0", "a, b -> c\n"),
        (
            "c 1 a\nc 3 b\nc 5 c\nc 7 FLAGS=-a -b\np cnf 9 2\n-7 1 0\n2 3 4 5 6 8 9 0",
            "\"FLAGS=-a -b\" -> a\n-> 2 | 4 | 6 | 8 | 9 | b | c\n",
        ),
        (
            "c 1 a\nc 3 b\nc 6 two words\np cnf 6 2\n-6 1 0\n2 3 4 5 0",
            "\"two words\" -> a\n-> 2 | 4 | 5 | b\n",
        ),
    ];
    for (text, rules) in cases {
        read(text).ok().warns_of_nothing().prints(rules);
    }
    let named = |first: u8| {
        format!("c varname {first} rain\nc varname {} wet\np cnf 2 1\n-1 2 0", 3 - first)
    };
    run(&["equiv", "-e", &named(1), "-e", &named(2)]).exits(1);
    let comment = |text: &str| read(&format!("c {text}\np cnf 3 1\n-2 1 3 0")).ok();
    comment("2 or so").warns("read as prose");
    comment("2 \"or so\"").warns_of_nothing().prints("\"or so\" -> 1 | 3\n");
    read("c 1 2 0\np cnf 2 1\n-1 2 0\nc 2 -1 0").warns("read `2 0` as the name of variable 1");
    read("c 1 \"2 0\"\nc out: 2 -1 0\np cnf 2 1\n-1 2 0")
        .warns_of_nothing()
        .prints("\"2 0\" -> 2\n");
    read("p cnf 2 1 10\n10 1 2 0").warns("passed over the `10` in the header");
    comment("about 2 or so").says_nothing().prints("2 -> 1 | 3\n");
}

#[test]
fn a_column_is_not_cut_or_split_in_silence() {
    read("[Order ID] -> Total\n[Order Date] -> Week\n")
        .warns("the words of `Order ID` as several names");
    read("[id] -> Total # of items\n[id] -> Profit & Loss\n")
        .says("--from horn makes each word a variable")
        .warns_of_nothing()
        .prints("id -> \"Total # of items\"\nid -> \"Profit & Loss\"\n");
    read("[a] -> b & c").ok().prints("a -> b\na -> c\n");
    read("[a] -> !b").refuses("a negation");
    let fd = |text: &str| run(&["convert", "--from", "fd", "-e", text]).ok();
    fd("Q1: score -> x").warns("read `Q1: score` as a name").prints("\"Q1: score\" -> x\n");
    fd("FD1: a b -> x").says_nothing().prints("\"a b\" -> x\n");
    fd("a -> b # why").warns("a comment has a line of its own");
    fd("# why\na -> \"b # c\"").says_nothing();
}

#[test]
fn textbook_words_that_are_read_as_names_get_a_warning() {
    let scratch = Scratch::new();
    scratch.write("f.horn", "A -> BC\nB -> D").write("f", "A -> BC\nB -> D");
    scratch.sh("hornfork convert f.horn").warns("read `BC` as in horn");
    scratch.sh("hornfork convert f.horn --from horn").says_nothing();
    scratch.sh("hornfork equiv f -e 'A -> B, C; B -> D'").ok().says_nothing();
    read("wet(road)\nroad -> b").refuses("in:1:4: expected `->`");
}

#[test]
fn a_rule_may_go_on_in_a_later_batch_of_a_stream() {
    sh("(printf 'a, b -> c\\na,\\n'; sleep 0.2; echo 'b -> c') | hornfork entails -e 'a, b -> c'")
        .ok();
    read("$a -> $b").refuses("in:1:1: expected a name");
    read("a,\nb ? c").refuses("in:2:3: ");
}

#[test]
fn what_kconfig_tools_and_featureide_leave_in_a_file_is_read() {
    read("c 1 a\nc 2 a\nc 3 b\np cnf 3 1\n-1 2 3 0")
        .ok()
        .warns("read as `a@1`")
        .prints("a@1 -> a@2 | b\n");
    let xml = "<featureModel><struct><feature name='R'/></struct><constraints><rule/><rule> \
               <description>gone</description></rule></constraints><colorSchemes/></featureModel>";
    read(xml).ok().says_nothing().prints("-> R\n");
}
