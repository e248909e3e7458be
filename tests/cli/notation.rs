//! The question never changes what a text means in silence.

use std::cell::Cell;

use fastrand::Rng;
use hornfork::{
    Absent, Format, Formula, Input, Job, List, Options, Reading, Result, Selection, Side, Writing,
};

use crate::brute::for_seeds;
use crate::scratch::{Scratch, run};

const TEXTBOOK: &str = "A -> BC\nCD -> E\nB -> D\nE -> A";

#[test]
fn a_listed_run_does_not_turn_a_textbook_into_words() {
    let ask = |arguments: &[&str]| run(&[arguments, &["-e", TEXTBOOK, "--strict"]].concat()).ok();
    for given in ["BC", "CD"] {
        ask(&["closure", "--given", given]).says_nothing().prints("A\nB\nC\nD\nE\n");
    }
    ask(&["forget", "--keep", "BC"]).prints("");
    ask(&["forget", "--keep", "BCE"]).prints("BC->E\nE->B\nE->C\n");
}

#[test]
fn a_listed_word_is_a_word() {
    run(&["closure", "-e", "rain->wet", "--given", "rain"]).says_nothing().prints("rain\nwet\n");
    run(&["closure", "-e", "ID -> X", "--given", "ID"]).warns("`ID` as in horn").prints("ID\nX\n");
    run(&["closure", "-e", "AB -> C", "--given", "AB"]).warns("as in compact").prints("A\nB\nC\n");
}

#[test]
fn the_format_of_one_input_says_nothing_about_the_other() {
    let scratch = Scratch::new();
    scratch.write("b.horn", "a -> c\nb -> b\n");
    scratch.sh("hornfork forget -e 'ab->x x->c' --keep abc -o a").ok();
    scratch.sh("hornfork equiv a b.horn --strict").exits(1);
    scratch.sh("hornfork equiv b.horn -e 'ab->c' --strict").exits(1);
}

const LETTERS: [[&str; 6]; 2] = [["A", "B", "C", "D", "E", "F"], ["a", "b", "c", "d", "e", "f"]];
/// No word here has its letters in their order, since nothing tells `no->a` from the paper's `ab->c`.
const WORDS: [[&str; 6]; 3] = [
    ["rain", "wet", "cold", "id", "zip", "x"],
    ["ID", "NAME", "ZIP", "CITY", "SKU", "X"],
    ["Order", "item", "to", "x1", "a", "b"],
];

/// A text as a person might type it, its true format, and its names.
fn typed(rng: &mut Rng) -> (String, Format, Vec<&'static str>) {
    let format = if rng.bool() { Format::Horn } else { Format::Compact };
    let all = if format == Format::Horn { rng.choice(WORDS) } else { rng.choice(LETTERS) }.unwrap();
    let (arrow, end) =
        (rng.choice([" -> ", "->", " → "]).unwrap(), rng.choice(["\n", "; "]).unwrap());
    let (joiner, mut used) = (if format == Format::Horn { ", " } else { "" }, Vec::new());
    let (widest, is_in_order) = (rng.usize(1..4), rng.u8(..4) > 0 || all[0] == "a");
    let mut rule = |_| {
        let mut names = all;
        rng.shuffle(&mut names);
        let (body, heads) = names[..rng.usize(2..=widest + 1)].split_at_mut(1);
        let mut sides = if rng.bool() { [body, heads] } else { [heads, body] };
        sides.iter_mut().filter(|_| is_in_order).for_each(|side| side.sort_unstable());
        used.extend(sides.concat());
        sides.map(|side| side.join(joiner)).join(arrow)
    };
    let count = 1 + widest;
    (Vec::from_iter((0..count).map(&mut rule)).join(end), format, used)
}

/// All that the commands answer for two inputs and a list.
fn answers(job: &Job, [first, second]: [Formula; 2], list: &List) -> Result<String> {
    let (selection, mut out) = (Selection::keeping(list.clone()), Vec::new());
    job.forget(job.select(first.clone(), &selection)?)?
        .write(&Writing::to(Format::Horn), &mut out)?;
    let closure = job.closure(&first, list, &List::default(), true)?.variables;
    let is_entailed = job.entails(&first, [Ok(&second)])?.witness.is_none();
    let comparison =
        job.compare_versions([&first, &second], &Selection::default(), Absent::Auto)?;
    let example = job.diff(&comparison)?.allowed_only_by(Side::First).map(|names| names.join(","));
    let smallest = job.minimize(&second, &Writing::default())?.formula;
    Ok(format!("{out:?} {closure:?} {is_entailed} {example:?} {smallest} {first}"))
}

#[test]
fn any_question_gets_the_answer_of_the_true_format_or_a_warning() {
    let (silent, all) = (Cell::new(0), Cell::new(0));
    for_seeds(6000, |rng| {
        let [(first, format, names), (second, other_format, _)] = [(); 2].map(|()| typed(rng));
        // A list is some names, or in `compact` a side of a rule.
        let chosen =
            Vec::from_iter(names.iter().skip(rng.usize(..3)).take(rng.usize(1..3)).copied());
        let joiner = if format == Format::Compact && rng.bool() { "" } else { "," };
        let list: List = chosen.join(joiner).parse().unwrap();
        let mut reading = Reading::default();
        reading.expected = if rng.bool() { list.names.clone() } else { Vec::new() };
        let job = Job::new(&Options::default());
        let read =
            job.read([&first, &second].map(|text| Input::new("in", text.as_bytes())), &reading);
        all.update(|all| all + 1);
        if job.warnings().is_empty() {
            silent.update(|silent| silent + 1);
            let meant = [(&first, format), (&second, other_format)];
            let meant = meant.map(|(text, format)| Formula::parse(text, format).unwrap());
            let [given, right] = [read.unwrap(), meant].map(|two| answers(&job, two, &list).ok());
            assert!(given == right && right.is_some(), "{first:?} beside {second:?} with {list}");
        }
    });
    assert!(2 * silent.get() > all.get(), "only {} without a warning", silent.get());
}

#[test]
fn what_is_written_reads_back_the_same_beside_anything_else_that_is() {
    const ALPHABETS: [&[&str]; 5] = [
        &["a", "b", "c", "d"],
        &["A", "B", "C", "D"],
        &["ab", "c", "bc", "a", "ba"],
        &["AB", "C", "ID", "A", "BA"],
        &["a", "b", "1", "a1", "ab", "_"],
    ];
    for_seeds(20_000, |rng| {
        let mut written = || loop {
            let (names, width) = (rng.choice(ALPHABETS).unwrap(), rng.usize(1..4));
            let mut side =
                |most| Vec::from_iter((0..rng.usize(..=most)).map(|_| *rng.choice(names).unwrap()));
            let formula = Formula::from_clauses([(); 2].map(|()| (side(width), side(1)))).unwrap();
            // The other formats are told by their own grammar, so one of them stands for all.
            let format = rng.choice([Format::Horn, Format::Compact, Format::Json]).unwrap();
            let mut text = Vec::new();
            if formula.size() > 0 && formula.write(format, &mut text).is_ok() {
                return (String::from_utf8(text).unwrap(), formula);
            }
        };
        let [(first, one), (second, other)] = [written(), written()];
        let inputs = [&first, &second].map(|text| Input::new("in", text.as_bytes()));
        let read = Job::new(&Options::default()).read(inputs, &Reading::default()).unwrap();
        for (read, meant) in read.iter().zip([one, other]) {
            assert!(read.clauses().eq(meant.clauses()), "{first:?} beside {second:?}");
        }
    });
}
