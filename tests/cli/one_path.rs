//! The binary and the library give the same results and warnings.

#[path = "../../src/cli/wording.rs"]
mod wording;

use std::time::Duration;

use hornfork::{
    Absent, Equivalence, Error, Format, Formula, Input, Job, Keys, List, Options, Reading, Result,
    Selection, Side, Strategy, Writing,
};

use crate::scratch::Scratch;

const ONTOLOGY: &str = "[Term]\nid: X:1\n\n[Term]\nid: X:2\nis_a: X:1\n\n[Term]\nid: X:3\n";
const PART: &str = "relationship: part_of X:2\n";

/// An extension, a text, a line that its second version lacks, and the names to keep.
fn inputs() -> Vec<(&'static str, String, &'static str, &'static str)> {
    let xml = "<featureModel><struct><and name='R'><feature name='A'/><feature name='B'/></and>\
               </struct><constraints>\n<rule><imp><var>A</var><var>B</var></imp></rule>\n\
               </constraints></featureModel>";
    let uvl = "features\n\tR\n\t\talternative\n\t\t\tA\n\t\t\tB\n\t\t\tC\nconstraints\n\tR\n\t!B\n";
    let json =
        r#"[{"premise": ["a"], "conclusion": ["x"]},{"premise": ["x"], "conclusion": ["b"]}]"#;
    let plain = [
        ("horn", "id -> Email; email -> name\nEmail -> email\n", "Email -> email\n", "id,name"),
        ("txt", "ab->x x->c c->d", " x->c", "abcd"),
        (
            "cnf",
            "c 1 a\nc 2 b\np cnf 5 4\nc p show 1 2 5 0\n-1 3 0\n-3 2 4 0\n-4 0\n",
            "-4 0\n",
            "a,2,5",
        ),
        ("json", json, r#",{"premise": ["x"], "conclusion": ["b"]}"#, "a,b"),
        (
            "fd",
            "[zip code] -> city\n[city] -> state name\n",
            "[city] -> state name\n",
            "zip code,state name",
        ),
        ("pl", "x :- a.\nb ; c :- x.\n:- c.\n", ":- c.\n", "a,b"),
        ("uvl", uvl, "\t!B\n", "A,C"),
        ("xml", xml, "<rule><imp><var>A</var><var>B</var></imp></rule>", "A,B"),
    ];
    let plain =
        plain.map(|(extension, text, line, names)| (extension, text.to_owned(), line, names));
    plain.into_iter().chain([("obo", format!("{ONTOLOGY}{PART}"), PART, "X:2,X:3")]).collect()
}

/// What the library gives for `command`, as the lines that the binary's output has to hold.
fn by_library(command: &str, paths: [&str; 2], names: &str, job: &Job) -> Result<String> {
    let (list, writing, mut out): (List, _, _) = (names.parse()?, Writing::default(), Vec::new());
    let (selection, mut reading) = (Selection::keeping(list.clone()), Reading::default());
    if !["minimize", "newvar", "info", "entails", "keys", "lint"].contains(&command) {
        reading.expected = selection.names();
    }
    let one = || job.read([Input::path(paths[0])], &reading).map(|[formula]| formula);
    let two = || job.read(paths.map(Input::path), &reading);
    match command {
        "forget" => job.forget(job.select(one()?, &selection)?)?.write(&writing, &mut out)?,
        "convert" => job.write(&job.select(one()?, &selection)?, &writing, &mut out)?,
        "minimize" => {
            job.write(&job.minimize(&one()?, &Writing::default())?.formula, &writing, &mut out)?
        }
        "newvar" => {
            let outcome = job.newvar(&one()?, Strategy::Best, &List::default(), &writing)?;
            job.write(&outcome.formula, &writing, &mut out)?;
        }
        "closure" => {
            let closure = job.closure(&one()?, &list, &List::default(), true)?;
            return closure.variables.unwrap_or_default().to_lines();
        }
        "keys" => job.keys(&one()?, &Keys::default(), |key| {
            out.extend(format!("{key}\n").bytes());
            Ok(())
        })?,
        "lint" => {
            let findings = job.lint(&one()?, &[])?.into_iter();
            return Ok(findings
                .map(|one| format!("{}: {}: {}\n", one.subject.at, one.kind, one.subject.rule))
                .collect());
        }
        "info" => {
            let info = job.info(&one()?)?;
            return Ok(format!("variables: {}\nclauses: {}\n", info.variables, info.clauses));
        }
        "entails" => {
            let (formula, batches) =
                job.read_stream([paths[1], paths[0]].map(Input::path), &reading)?;
            job.entails(&formula, batches)?.witness.unwrap().write(&writing, &mut out)?;
        }
        "equiv" => match job.equiv(&job.compare(two()?.each_ref(), &selection)?)? {
            Equivalence::No(witness) => witness.write(&writing, &mut out)?,
            other => panic!("{other:?}"),
        },
        _ => {
            let comparison = job.compare_versions(two()?.each_ref(), &selection, Absent::Auto)?;
            let mut changes = job.diff(&comparison)?;
            let mut text = format!("{}\n", changes.change().unwrap());
            changes.list(&[Side::First, Side::Second], |side, line| {
                text +=
                    &format!("{} {}\n", if side == Side::First { '-' } else { '+' }, line.clause);
                Ok(())
            })?;
            return Ok(text);
        }
    }
    Ok(String::from_utf8(out).unwrap())
}

#[test]
fn each_command_on_each_kind_of_input_answers_as_the_library_does() {
    let (scratch, mut warnings) = (Scratch::new(), 0);
    for (extension, text, line, names) in inputs() {
        let files = ["old", "new"].map(|stem| format!("{stem}.{extension}"));
        scratch.write(&files[0], &text).write(&files[1], text.replace(line, ""));
        let paths = files.map(|file| scratch.path(&file).display().to_string());
        let [old, new] = paths.each_ref().map(String::as_str);
        let commands: [&[&str]; 11] = [
            &["forget", old, "--keep", names],
            &["convert", old, "--keep", names],
            &["minimize", old],
            &["newvar", old],
            &["closure", old, "--given", names],
            &["info", old],
            &["keys", old],
            &["lint", old],
            &["entails", new, old],
            &["equiv", old, new, "--on", names],
            &["diff", old, new, "--on", names],
        ];
        for arguments in commands {
            let (job, outcome) = (Job::new(&Options::default()), scratch.run(arguments));
            let expected = by_library(arguments[0], [old, new], names, &job).unwrap();
            let is_shown = |line: &&str| match arguments[0] {
                "info" => line.starts_with("variables: ") || line.starts_with("clauses: "),
                "diff" => !line.starts_with("# "),
                "entails" | "equiv" => !line.starts_with("not ") && !line.contains(", not "),
                _ => true,
            };
            let printed = Vec::from_iter(outcome.stdout.lines().filter(is_shown));
            let is_remark = |line: &&str| {
                *line == "{\"implications\": [" && printed.len() < expected.lines().count()
            };
            let expected = Vec::from_iter(expected.lines().filter(|line| !is_remark(line)));
            assert_eq!(printed, expected, "{arguments:?}");
            let given = Vec::from_iter(job.warnings().iter().map(|text| wording::with_flags(text)));
            assert_eq!(outcome.warnings(), given, "{arguments:?}");
            assert!(job.warnings().iter().chain(&job.notes()).all(|text| !text.contains(" --")));
            warnings += given.len();
        }
    }
    assert!(warnings > 15);
}

fn read(origin: &str, text: &str, job: &Job) -> Formula {
    let [formula] = job.read([Input::new(origin, text.as_bytes())], &Reading::default()).unwrap();
    formula
}

fn terms() -> Selection {
    Selection::keeping(List::of(["X:2", "X:3"]))
}

#[test]
fn comparing_on_two_terms_compares_their_links() {
    let job = Job::new(&Options::default());
    let [old, new] = [PART, ""].map(|line| read("x.obo", &format!("{ONTOLOGY}{line}"), &job));
    let equivalence = job.equiv(&job.compare([&old, &new], &terms()).unwrap()).unwrap();
    let Equivalence::No(witness) = equivalence else { panic!("{equivalence:?}") };
    assert_eq!(witness.clause.to_string(), "X:3 -> part_of/X:2");
}

#[test]
fn keeping_two_terms_keeps_their_links() {
    let job = Job::new(&Options::default());
    let ontology = job.select(read("x.obo", &format!("{ONTOLOGY}{PART}"), &job), &terms()).unwrap();
    let slice = job.forget(ontology).unwrap().collect(&Writing::default()).unwrap();
    assert_eq!(slice.to_string(), "X:3 -> part_of/X:2\n");
}

#[test]
fn writing_dimacs_keeps_its_numbers_and_what_it_shows() {
    let (text, mut out) = ("c 2 b\nc 4 a\np cnf 4 1\nc p show 4 0\n-4 2 0\n", Vec::new());
    Formula::parse(text, Format::Dimacs).unwrap().write(Format::Dimacs, &mut out).unwrap();
    assert_eq!(String::from_utf8(out).unwrap(), text);
}

#[test]
fn a_timeout_leaves_the_smallest_formula_so_far() {
    let mut options = Options::default();
    options.timeout = Some(Duration::ZERO);
    let formula: Formula = "a -> b; b -> c; a -> c; a -> b".parse().unwrap();
    let (job, list, writing) = (Job::new(&options), List::default(), Writing::default());
    for outcome in [
        job.minimize(&formula, &Writing::default()),
        job.newvar(&formula, Strategy::Best, &list, &writing),
    ] {
        let outcome = outcome.unwrap();
        assert!(outcome.formula.size() <= formula.size());
        assert!(hornfork::entails(&outcome.formula, &formula, &Options::default()).unwrap());
        assert!(matches!(outcome.finished(), Err(Error::Limit(_))));
    }
}

#[test]
fn a_collected_slice_of_a_model_is_written_as_a_model() {
    let job = Job::new(&Options::default());
    let text = "features\n\tR\n\t\toptional\n\t\t\tA\n\t\t\t\tmandatory\n\t\t\t\t\tB\n";
    let model = job.select(read("m.uvl", text, &job), &Selection::forgetting(List::of(["A"])));
    let (slice, mut out) =
        (job.forget(model.unwrap()).unwrap().collect(&Writing::default()).unwrap(), Vec::new());
    slice.write(Format::Uvl, &mut out).unwrap();
    assert_eq!(out, b"features\n\tR\n\t\toptional\n\t\t\tB\n");
}
