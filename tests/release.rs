//! The guard for the releases bcf0d7f and 2b76966. A release adds to this file and to `released/`,
//! and nothing that is there may change.
//!
//! `released/NAME.FORMAT` is a file as the first wrote it, and `released/meanings.json` has the
//! clauses that it was given to write. `released/2b76966` has the same for the second.

use std::collections::{BTreeSet, HashSet};
use std::fmt::{Debug, Display};
use std::path::{Path, PathBuf};
use std::time::Duration;

use hornfork::{
    Branch, Clause, Engine, Error, Forgotten, Format, Formula, Options, Results, Side, SyntaxError,
    Verdict,
};

type Clauses = Vec<(Vec<String>, Vec<String>)>;

/// Text that the release itself could tell from other readings only by `.horn` or `--from`, or
/// that people write with another meaning.
const NEED_THEIR_FORMAT: [&str; 3] = ["capitals.horn", "digits.compact", "stop-twins.horn"];

fn released(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released").join(name)
}

/// The name, format and meaning of each file.
fn files() -> Vec<(String, Format, Clauses)> {
    let meanings: serde_json::Map<String, serde_json::Value> =
        serde_json::from_slice(&std::fs::read(released("meanings.json")).unwrap()).unwrap();
    let mut files = Vec::new();
    for (name, meaning) in meanings {
        for format in [Format::Horn, Format::Compact, Format::Dimacs, Format::Json] {
            if meaning["formats"].as_array().unwrap().contains(&format.to_string().into()) {
                let clauses = serde_json::from_value(meaning["clauses"].clone()).unwrap();
                files.push((format!("{name}.{format}"), format, clauses));
            }
        }
    }
    assert_eq!(files.len(), 30);
    files
}

#[track_caller]
fn assert_means(formula: hornfork::Result<Formula>, clauses: &Clauses, file: &str) {
    let formula = formula.unwrap_or_else(|error| panic!("{file}: {error}"));
    let sides = |clause: Clause| {
        (clause.body().map(String::from).collect(), clause.heads().map(String::from).collect())
    };
    assert_eq!(&formula.clauses().map(sides).collect::<Clauses>(), clauses, "{file}");
    let names = clauses.iter().flat_map(|(body, heads)| body.iter().chain(heads));
    assert!(formula.variables().eq(BTreeSet::from_iter(names)), "{file}");
}

fn hornfork(arguments: &[&str]) -> (Option<i32>, String) {
    let output = assert_cmd::Command::new(env!("CARGO_BIN_EXE_hornfork"))
        .current_dir(released(""))
        .env_remove("HORNFORK_ENGINE")
        .args(arguments)
        .timeout(Duration::from_secs(60))
        .output()
        .unwrap();
    (output.status.code(), String::from_utf8(output.stdout).unwrap())
}

#[test]
fn a_stored_file_keeps_its_meaning_in_its_format() {
    for (file, format, clauses) in files() {
        let text = std::fs::read_to_string(released(&file)).unwrap();
        assert_means(Formula::parse(&text, format), &clauses, &file);
        if format != Format::Compact {
            assert_means(Formula::open(released(&file)), &clauses, &file);
        }
    }
}

#[test]
fn a_stored_file_keeps_its_meaning_without_a_telling_name() {
    let copy = tempfile::NamedTempFile::new().unwrap();
    for (file, _, clauses) in files() {
        if !NEED_THEIR_FORMAT.contains(&file.as_str()) {
            std::fs::copy(released(&file), &copy).unwrap();
            assert_means(Formula::open(&copy), &clauses, &file);
        }
    }
}

#[test]
fn a_stored_file_keeps_its_meaning_on_the_command_line() {
    for (file, format, clauses) in files() {
        let (code, text) =
            hornfork(&["convert", &file, "--from", &format.to_string(), "--to", "horn"]);
        assert_eq!(code, Some(0), "{file}");
        assert_means(text.parse(), &clauses, &file);
    }
}

#[test]
fn stored_lists_of_variables_select_the_same() {
    let forget = |arguments: &[&str]| hornfork(&[&["forget", "--to", "horn"], arguments].concat());
    for file in ["awkward.horn", "awkward.dimacs", "awkward.json"] {
        let (code, rest) = forget(&[file, "--forget-file", "awkward.names", "--keep-alphabet"]);
        assert_eq!(code, Some(0));
        assert_eq!(rest.parse::<Formula>().unwrap().variables().len(), 0, "{file}");
    }
    assert_eq!(forget(&["shown.dimacs"]), (Some(0), "a -> \"b c\"\n".to_owned()));
}

#[test]
fn the_commands_keep_their_flags_output_and_exit_codes() {
    let chain = "a, b -> x; x, c -> d";
    let cases: [(&[&str], i32, &str); 12] = [
        (&["forget", "-e", chain, "--forget", "x"], 0, "a, b, c -> d\n"),
        (&["forget", "-e", "ab->x x->c", "--keep", "abc", "--paper", "-q"], 0, "ab->c\n"),
        (&["forget", "-e", chain, "--keep", "a,b,c,d", "--shard", "1/1"], 0, "a, b, c -> d\n"),
        (&["forget", "-e", chain, "--keep", "z"], 2, ""),
        (&["equiv", "-e", chain, "-e", "a, b, c -> d", "--engine", "sat"], 0, "equivalent\n"),
        (
            &["equiv", "-e", "a -> b", "-e", "b -> a", "--on", "a,b"],
            1,
            "not equivalent\n# entailed by -e #1, not by -e #2\na -> b\n",
        ),
        (&["entails", "-e", chain, "-e", "a, b, c -> d"], 0, "entailed\n"),
        (&["minimize", "-e", "p, q -> r; q -> r", "--exact"], 0, "q -> r\n"),
        (&["info", "-e", chain, "--variables"], 0, "a\nb\nc\nd\nx\n"),
        (&["convert", "-e", "a -> b", "--to", "dimacs"], 0, "c 1 a\nc 2 b\np cnf 2 1\n-1 2 0\n"),
        (
            &["gen", "chain", "3", "--max-clauses", "1"],
            3,
            "x1 -> x2\n# incomplete: limit of 1 clauses reached (--max-clauses)\n",
        ),
        (&["paper", "entail", "a->c", "a->b", "b->c"], 1, ""),
    ];
    for (arguments, code, output) in cases {
        assert_eq!(hornfork(arguments), (Some(code), output.to_owned()), "{arguments:?}");
    }
}

#[test]
fn the_functions_keep_their_signatures_and_answers() -> hornfork::Result<()> {
    let _: fn(&Formula, &Formula, &Options) -> Result<Verdict, Error> = hornfork::equiv;
    let _: fn(&Formula, &Options) -> Result<Formula, Error> = hornfork::minimize;
    let _: fn(&Formula, &[&str], &Options) -> Result<Formula, Error> = hornfork::newvar;
    let _: fn(&str, Format) -> Result<Formula, Error> = Formula::parse;

    let mut options = Options::default();
    assert_eq!((options.engine, options.timeout, options.max_clauses), (Engine::Auto, None, None));
    (options.timeout, options.max_clauses) = (Some(Duration::from_secs(60)), Some(100_u64));
    let formula: Formula = "a, b -> x; x -> c".parse()?;
    assert_eq!((formula.size(), formula.is_horn(), formula.clauses().len()), (5, true, 2));
    for engine in
        [Engine::Auto, Engine::Backtrack, Engine::Set, Engine::SingleHead, Engine::Eliminate]
    {
        options.engine = engine;
        let result: Forgotten = hornfork::forget(&formula, ["a", "b", "c"], &options)?;
        let clauses: Vec<Clause> = result.collect::<hornfork::Result<_>>()?;
        assert_eq!((clauses.len(), clauses[0].to_string()), (1, "a, b -> c".to_owned()));
        assert_eq!((clauses[0].body().len(), clauses[0].heads().len()), (2, 1));
    }

    options.engine = Engine::Sat;
    assert_eq!(hornfork::equiv(&formula, &"a, b -> c".parse()?, &options)?, Verdict::Equivalent);
    // Both of these types may be matched without a wildcard.
    match hornfork::equiv(&formula, &"a -> c; b -> b".parse()?, &options)? {
        Verdict::Equivalent => panic!("the second says more"),
        Verdict::NotEquivalent { witness, entailed_by, .. } => match entailed_by {
            Side::First => panic!("the first says less"),
            Side::Second => assert_eq!(witness.to_string(), "a -> c"),
        },
    }
    let redundant = Formula::parse("pq->r q->r", Format::Compact)?;
    assert_eq!(hornfork::minimize(&redundant, &options)?.to_string(), "q -> r\n");
    let smaller = hornfork::newvar(&"a, b, c -> d, e, f".parse()?, &["n1"], &options)?;
    assert_eq!((smaller.size(), smaller.variables().last()), (10, Some("n2")));
    Ok(())
}

#[test]
fn the_errors_keep_their_kinds() {
    let Err(Error::Syntax(error)) = "a -> b\na ? b".parse::<Formula>() else { panic!() };
    assert_eq!((error.line(), error.column()), (2_usize, 3_usize));
    assert!(matches!(Error::from(error), Error::Syntax(_)));
    let Err(Error::Io { what, source, .. }) = Formula::open(released("missing")) else { panic!() };
    assert!(what.contains("missing") && source.kind() == std::io::ErrorKind::NotFound);
    assert!(matches!(Formula::parse("a -> b", Format::Dot), Err(Error::Request(_))));
    assert!(matches!("# incomplete: cut".parse::<Formula>(), Err(Error::Limit(_))));

    // The harness has threads, so the entry points that fork must refuse.
    let search = |branch: &mut Branch<'_>| match branch.choose([0_u8, 1]) {
        0 => branch.fail(),
        chosen => chosen,
    };
    let refusal = std::thread::spawn(move || {
        hornfork::explore(search).map(|results: Results<u8>| results.count())
    });
    assert!(matches!(refusal.join().unwrap(), Err(Error::Process(_))));
}

#[test]
fn the_types_keep_their_traits_and_names() {
    fn plain<T: Copy + Debug + Eq + Send + Sync + 'static>(_: T) {}
    fn owned<T: Clone + Debug + Send + Sync + 'static>() {}
    fn error<T: std::error::Error + Send + Sync + 'static>() {}
    fn stream<T: Iterator<Item = hornfork::Result<I>> + Send, I>() {}
    fn names<T: Display>(items: &[T]) -> String {
        items.iter().map(T::to_string).collect::<Vec<_>>().join(" ")
    }
    plain((Side::First, Engine::default(), Format::Horn));
    owned::<(Formula, Clause, Options, Verdict)>();
    error::<Error>();
    error::<SyntaxError>();
    stream::<Forgotten, Clause>();
    stream::<Results<u8>, u8>();
    let formula: Formula = "b -> c; a -> c; b -> c".parse().unwrap();
    assert_eq!(HashSet::<Clause>::from_iter(formula.clauses()).len(), 2);
    assert_eq!(formula.clauses().min().unwrap().to_string(), "a -> c");

    use {Engine::*, Format::*};
    assert_eq!(
        names(&[Auto, Fork, Backtrack, Set, SingleHead, Eliminate, Sat]),
        "auto fork backtrack set single-head eliminate sat"
    );
    assert_eq!(
        names(&[Horn, Compact, Dimacs, Json, Metanome, PaperTest, Dot]),
        "horn compact dimacs json metanome paper-test dot"
    );
}

mod release_2b76966 {
    use hornfork::{Absent, Change, Diff};

    use super::*;

    #[test]
    fn a_stored_file_keeps_its_variables_and_clauses() {
        let meanings = std::fs::read(released("2b76966/meanings.json")).unwrap();
        let meanings: serde_json::Map<_, _> = serde_json::from_slice(&meanings).unwrap();
        assert_eq!(meanings.len(), 15);
        for (name, meaning) in meanings {
            let file = format!("2b76966/{name}");
            let formula = Formula::open(released(&file)).unwrap();
            let clauses = Vec::from_iter(formula.clauses().map(|clause| clause.to_string()));
            assert_eq!(serde_json::json!(clauses), meaning["clauses"], "{name}");
            let (code, variables) = hornfork(&["info", &file, "--variables", "--strict"]);
            assert_eq!(code, Some(0), "{name}");
            assert_eq!(Vec::from_iter(variables.lines()).join(" "), meaning["variables"], "{name}");
        }
    }

    #[test]
    fn a_renumbered_file_keeps_what_it_marks_as_kept() {
        let forget = |file| hornfork(&["forget", file, "--to", "horn"]);
        assert_eq!(forget("2b76966/renumbered-slice.dimacs"), (Some(0), "a -> 4 | d\n".to_owned()));
        assert_eq!(forget("2b76966/renumbered-shown.dimacs"), (Some(0), String::new()));
    }

    #[test]
    fn the_commands_keep_their_flags_output_and_exit_codes() {
        let (old, new) = ("a -> x; x -> b", "a -> a; b -> b");
        let cases: [(&[&str], i32, &str); 6] = [
            (
                &["diff", "-e", old, "-e", new],
                1,
                "weaker\n# only in -e #1: x\n# allowed only by -e #2: a\n- a -> b\n",
            ),
            (&["diff", "-e", old, "-e", old, "--brief", "--absent", "false"], 0, "equivalent\n"),
            (&["closure", "-e", old, "--given", "x"], 0, "b\nx\n"),
            (&["closure", "-e", "a, b -> false", "--given", "a", "--false"], 0, "b\n"),
            (&["minimize", "-e", old, "--canonical"], 0, "a -> b, x\nx -> b\n"),
            (&["forget", "-e", old, "--keep-match", "[ab]", "--group"], 0, "a -> b\n"),
        ];
        for (arguments, code, output) in cases {
            assert_eq!(hornfork(arguments), (Some(code), output.to_owned()), "{arguments:?}");
        }
    }

    #[test]
    fn the_functions_keep_their_signatures_and_answers() -> hornfork::Result<()> {
        let _: fn(&Formula, &Formula, Absent, &Options) -> Result<Diff, Error> = hornfork::diff;
        let _: fn(&Formula, &Formula, &Options) -> Result<bool, Error> = hornfork::entails;
        let _: fn(&Formula, &Options) -> Result<Formula, Error> = hornfork::canonical_basis;
        let _: fn(&Formula) -> &[String] = Formula::warnings;

        let options = Options::default();
        let old = Formula::from_clauses([(["a"], vec!["x"]), (["x"], vec!["b"]), (["c"], vec![])])?;
        let new: Formula = "a -> a; b -> b".parse()?;
        assert!(hornfork::entails(&old, &"a -> b".parse()?, &options)?);
        assert_eq!(hornfork::closure(&old, ["x"], &options)?, Some(vec!["b", "x"]));
        assert_eq!(hornfork::closure(&old, ["c"], &options)?, None);
        assert_eq!(hornfork::ruled_out(&old, ["a"], &options)?, Some(vec!["c"]));
        assert_eq!(hornfork::equiv_on(&old, &new, ["a"], &options)?, Verdict::Equivalent);
        let basis = hornfork::canonical_basis(&old, &options)?;
        assert_eq!(basis.grouped()?, "a -> b, x\nc -> false\nx -> b\n");
        let small = hornfork::forget_with_auxiliaries(&old, ["a", "b"], &options)?;
        let mut text = Vec::new();
        small.write(Format::Prolog, &mut text)?;
        assert_eq!(text, b"b :- a.\n");

        let diff = hornfork::diff(&old, &new, Absent::Ignored, &options)?;
        // This type may be matched without a wildcard.
        match diff.change() {
            Change::Weaker => {}
            Change::Equivalent | Change::Stronger | Change::Incomparable => panic!(),
        }
        assert_eq!(diff.allowed_only_by(Side::First), None);
        assert_eq!(diff.allowed_only_by(Side::Second), Some(vec!["a"]));
        assert_eq!(diff.entailed_only_by(Side::First)?[0].to_string(), "a -> b");
        assert_eq!(
            hornfork::diff(&old, &new, Absent::False, &options)?.change().to_string(),
            "incomparable"
        );
        assert_eq!("a -> Email; email -> b".parse::<Formula>()?.warnings().len(), 1);
        Ok(())
    }

    #[test]
    fn the_types_keep_their_traits_and_names() {
        fn plain<T: Copy + Debug + Eq + Send + Sync + 'static>(_: T) {}
        fn shared<T: Send + Sync + std::panic::UnwindSafe + std::panic::RefUnwindSafe + 'static>() {
        }
        plain((Change::Weaker, Absent::default()));
        shared::<(Diff, Formula, Options)>();
        assert_eq!(Absent::default(), Absent::Auto);
        assert_eq!(
            Vec::from_iter(Format::ALL[..12].iter().map(Format::to_string)).join(" "),
            "horn compact dimacs json metanome paper-test dot fd uvl featureide obo prolog"
        );
        let added = [Format::Fd, Format::Uvl, Format::FeatureIde, Format::Obo, Format::Prolog];
        assert_eq!(Format::ALL[7..12], added);
    }
}
