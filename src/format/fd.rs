//! The `fd` format: rules in which only commas separate names, as dependency profilers print them.
//!
//! Desbordante leaves out the commas, and FDTool and fcaR put a report around the rules.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};

use super::guesses::stops_note;
use super::rules::{Lexicon, Sheet, Word, doubts, find_connective};
use super::{Context, Document, Entry, Format, Text};
use crate::error::Result;
use crate::warning::Warnings;

pub(super) const ENTRY: Entry = Entry {
    name: "fd",
    extensions: &[],
    is_native: false,
    recognizes: |text| {
        Report::of(text).is_some()
            || is_desbordante(text) && Format::of_path(&text.origin) != Some(Format::Horn)
    },
    reader: Some(read),
    writer: None,
};

/// The most words in the name of a column that is found among others with no comma between.
const MAX_WORDS: usize = 32;

pub(super) fn read(text: &Text, context: &Context) -> Result<Document> {
    if let Some(report) = Report::of(text) {
        return report.read(text);
    }
    let mut sheet = Sheet::read(text, Lexicon::Phrases)?;
    sheet.require_conclusions()?;
    let is_profile = is_desbordante(text);
    let mut notes = Vec::from_iter(sheet.take_stops(false, true).then(|| stops_note(text)));
    let mut document = match is_profile || !context.columns.is_empty() && context.format.is_none() {
        true => read_columns(&sheet, context, is_profile)?,
        false => Document::new(sheet.as_names()?, Format::Fd),
    };
    document.warnings.0.extend(doubts(&sheet, &document.formula.names).0);
    for word in
        sheet.words().filter(|word| !is_profile && !word.is_quoted() && word.text.contains(" # "))
    {
        document.warnings.add("comment", || {
            format!(
                "{}: read `{}` as a name; if it is one, put it in double quotes; a comment has a line of its own",
                sheet.place(word),
                word.text
            )
        });
    }
    if context.format.is_none() && document.formula.names.iter().any(|name| name.contains(' ')) {
        notes.push(format!(
            "read {} as fd (names may hold spaces); Reading::format = horn makes each word a variable",
            text.origin
        ));
    }
    Ok(Document { notes, ..document })
}

/// Whether every line is like `[zip code street] -> house number`.
fn is_desbordante(text: &Text) -> bool {
    let is_column = |right: &str| {
        let has_sign = |(_, is_equivalence, _): (_, bool, _)| !is_equivalence;
        !right.starts_with(['[', '{', '(', '!', '¬', '~'])
            && !right.contains([',', ';', '|'])
            && !find_connective(right).is_some_and(has_sign)
            && right != "false"
            && (!right.contains(' ') || right.split(' ').any(|word| word.chars().nth(1).is_some()))
    };
    let is_dependency = |line: &str| {
        let sides = line.strip_prefix('[').and_then(|line| line.split_once("] -> "));
        sides.is_some_and(|(left, right)| !left.contains([',', '"']) && is_column(right))
    };
    // A column may be called `Profit & Loss`, but `&` on most lines is a conjunction.
    let mut lines = text.statements().map(|line| line.content());
    let balance = lines.try_fold((0, 0), |(all, with_and), line| {
        is_dependency(line).then(|| (all + 1, with_and + usize::from(line.contains('&'))))
    });
    balance.is_some_and(|(all, with_and)| all > 0 && 2 * with_and <= all)
}

/// Reads sides that hold names with spaces, with only spaces between them.
///
/// The names are those that other inputs have, those that the user listed, and in a profile the
/// right sides. Words left over that always stand together are one name.
fn read_columns(sheet: &Sheet, context: &Context, is_profile: bool) -> Result<Document> {
    let is_whole = |word: Word| word.is_quoted() || is_profile && word.is_on_the_right();
    let own = sheet.words().filter(|&word| is_whole(word)).map(|word| word.text);
    let known: HashSet<&str> =
        own.chain(context.columns.iter().chain(&context.listed).map(String::as_str)).collect();
    let pieces = |word| if is_whole(word) { vec![word.text] } else { pieces(word.text, &known) };

    // For each word left over, the one word that is always before it and the one always after it.
    let mut neighbours: HashMap<&str, [Option<&str>; 2]> = HashMap::default();
    let could_join = |piece: &&str| !known.contains(piece) && !piece.contains('_');
    for side in sheet.words().map(pieces) {
        for (index, piece) in side.iter().enumerate().filter(|(_, piece)| could_join(piece)) {
            let around = [index.wrapping_sub(1), index + 1].map(|at| side.get(at).copied());
            let always = neighbours.entry(piece).or_insert(around);
            *always = [0, 1].map(|end| always[end].filter(|_| always[end] == around[end]));
        }
    }
    let are_joined = |one: &&str, next: &&str| {
        neighbours.get(one).is_some_and(|[_, after]| *after == Some(next))
            && neighbours.get(next).is_some_and(|[before, _]| *before == Some(one))
            && [one, next].iter().any(|piece| piece.chars().nth(1).is_some())
    };

    let alone: HashSet<&str> = sheet.words().map(|word| word.text).collect();
    let (mut warnings, mut doubted) = (Warnings::default(), HashSet::default());
    let formula = sheet.as_groups(|word, names| {
        let side = pieces(word);
        // `Order ID` and `Order Date` share a word, so neither pair always stands together.
        let is_loose = |piece: &&str| {
            neighbours.contains_key(piece)
                && !alone.contains(piece)
                && piece.chars().nth(1).is_some()
        };
        if side.windows(2).any(|pair| pair.iter().all(is_loose) && !are_joined(&pair[0], &pair[1]))
        {
            warnings.add("words", || {
                format!(
                    "{}: read the words of `{}` as several names; with commas between all names, \
                     Reading::format = fd takes them as they stand",
                    sheet.place(word),
                    word.text
                )
            });
        }
        for group in side.chunk_by(are_joined) {
            let name: Cow<str> =
                if let [only] = group { (*only).into() } else { group.join(" ").into() };
            let has_other_reading = group.len() > 1
                || word.is_within_a_rule()
                    && !word.is_quoted()
                    && name.contains(' ')
                    && name.split(' ').all(|part| known.contains(part));
            if has_other_reading && doubted.insert(name.clone()) {
                warnings.add("columns", || {
                    format!(
                        "{}: read `{name}` as one name; with commas between all names, \
                         Reading::format = fd takes them as they stand",
                        sheet.place(word)
                    )
                });
            }
            names.push(name);
        }
    })?;
    Ok(Document { warnings, ..Document::new(formula, Format::Fd) })
}

/// A side cut into `known` names, longest first, and single words.
fn pieces<'a>(mut side: &'a str, known: &HashSet<&str>) -> Vec<&'a str> {
    let mut pieces = Vec::new();
    while !side.is_empty() {
        let ends = side.match_indices(' ').map(|(at, _)| at).chain([side.len()]).take(MAX_WORDS);
        let word = side.find(' ').unwrap_or(side.len());
        let end = ends.filter(|&end| known.contains(&side[..end])).last().unwrap_or(word);
        pieces.push(&side[..end]);
        side = side[end..].trim_start();
    }
    pieces
}

/// Rules within a report that says how many there are.
#[derive(Clone, Copy)]
enum Report {
    FdTool,
    FcaR,
}

impl Report {
    fn of(text: &Text) -> Option<Self> {
        let mut lines = text.statements().map(|line| line.content());
        let first = lines.next()?;
        if first.starts_with("Implication set with ") && first.ends_with(" implications.") {
            Some(Self::FcaR)
        } else {
            (first.starts_with("Table : ") && lines.next()?.starts_with("Columns : "))
                .then_some(Self::FdTool)
        }
    }

    fn read(self, text: &Text) -> Result<Document> {
        let (mut rules, mut announced, mut found) = (Vec::<String>::new(), None, 0);
        let (mut is_in_rules, mut last_rule) = (matches!(self, Self::FcaR), None);
        let number = |text: &str| text.split_whitespace().next()?.parse::<usize>().ok();
        for line in text.lines() {
            let (content, mut rule) = (line.content(), String::new());
            match (self, content.split_once(':').map(|(key, value)| (key.trim(), value))) {
                _ if content.is_empty() || content.starts_with('#') => {}
                (Self::FcaR, None) if announced.is_none() => {
                    announced = content.strip_prefix("Implication set with ").and_then(number);
                }
                // fcaR breaks long rules.
                (Self::FcaR, _) if !content.starts_with("Rule ") && last_rule.is_some() => {
                    rules[last_rule.unwrap_or(0)] += &format!(" {content}");
                }
                (Self::FdTool, Some(("Columns", columns))) => rule = format!("R({columns})"),
                (Self::FdTool, Some(("Functional Dependencies" | "Equivalences", _))) => {
                    is_in_rules = true
                }
                (Self::FdTool, Some(("Keys", _))) => is_in_rules = false,
                (Self::FdTool, Some(("Number of FDs", count))) => announced = number(count),
                _ if is_in_rules => {
                    found += usize::from(!content.contains("<->"));
                    (rule, last_rule) = (line.text.to_owned(), Some(rules.len()));
                }
                _ => {}
            }
            rules.push(rule);
        }
        // Each rule is still on its line, so errors point at the right one.
        let plain = Text {
            content: rules.join("\n"),
            notes: Vec::new(),
            origin: text.origin.clone(),
            ..*text
        };
        let sheet = Sheet::read(&plain, Lexicon::Phrases)?;
        sheet.require_conclusions()?;
        let has_degree = |word: &Word| {
            let degree = word.text.strip_suffix(']').and_then(|text| text.rsplit_once(" [0."));
            matches!(self, Self::FcaR) && degree.is_some_and(|(_, digits)| number(digits).is_some())
        };
        if let Some(word) = sheet.words().find(has_degree) {
            let message =
                format!("`{}` has a degree, and fuzzy implications are not read", word.text);
            return Err(sheet.error(word, message).into());
        }
        let mut document = Document::new(sheet.as_names()?, Format::Fd);
        if announced != Some(found) {
            document.warnings.add("cut", || {
                format!(
                    "{}: the report does not count the {found} rules that were read, so it may be cut; \
                     if it is whole, keep only its rules and give Reading::format = fd",
                    text.origin
                )
            });
        }
        Ok(document)
    }
}
