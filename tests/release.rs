//! The guard for the release bcf0d7f. Neither this file nor `released/` may change.
//!
//! `released/NAME.FORMAT` is a file as that release wrote it, and `released/meanings.json` has the
//! clauses that it was given to write.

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
