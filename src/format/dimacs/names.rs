//! The names in DIMACS comments (`c 12 NAME`).
//!
//! Prose may begin with a number too, so the two are told apart once the whole file is known, and
//! a doubtful call gets a note or a warning.

use std::borrow::Cow;
use std::collections::BTreeMap;

use foldhash::HashSet;

use crate::error::SyntaxError;
use crate::format::quoting::{quote, unquote};
use crate::format::text::Line;
use crate::warning::Warnings;

/// What Kconfig tools write after a name.
const TYPES: [&str; 6] =
    ["bool", "nonbool", "choice_bool", "hidden_bool", "hidden_nonbool", "tristate"];
/// The same, but also the last words of ordinary names. They count only where most names have one.
const WORDY_TYPES: [&str; 4] = ["boolean", "string", "int", "hex"];
/// A type that earlier releases wrote as the last word of a name without quotes. They quoted all the
/// others, so this counts only beside one of those.
const LATE_TYPE: &str = "numeric";
/// What prose counts, as in `c 20 variables`.
const COUNTED: [&str; 8] =
    ["variables", "vars", "clauses", "literals", "features", "constraints", "solutions", "models"];

/// A comment that may name a variable.
pub(super) struct Naming<'a> {
    pub line: Line<'a>,
    number: u32,
    pub name: Cow<'a, str>,
    doubt: Doubt,
    /// The first word, if the second could be a type.
    untyped: Option<&'a str>,
}

/// How much a naming looks like prose.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Doubt {
    None,
    OneWord,
    SeveralWords,
    Count,
}

pub(super) fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    text.split_once(char::is_whitespace)
        .map_or((text, &text[text.len()..]), |(word, rest)| (word, rest.trim_start()))
}

/// The name in `text`, the doubt about it, and its first word if the second could be a type.
fn read_name(text: &str) -> (Cow<'_, str>, Doubt, Option<&str>) {
    let (first, rest) = first_word(text);
    let second = first_word(rest).0;
    match unquote(text) {
        Some(name) => (name, Doubt::None, None),
        None if TYPES.contains(&second) => (first.into(), Doubt::None, Some(first)),
        None if COUNTED.contains(&first.trim_end_matches([',', '.', ';', ':'])) => {
            (text.into(), Doubt::Count, None)
        }
        None if rest.is_empty() => (text.into(), Doubt::OneWord, None),
        None => (
            text.into(),
            Doubt::SeveralWords,
            (WORDY_TYPES.contains(&second) || second == LATE_TYPE).then_some(first),
        ),
    }
}

/// A name as a comment holds it: as it is, unless it could be read back as something else.
/// Several words could pass for prose unless `all_are_named`.
pub(super) fn spell(name: &str, all_are_named: bool) -> Cow<'_, str> {
    let (read, doubt, untyped) = read_name(name);
    let most_doubt = if all_are_named { Doubt::SeveralWords } else { Doubt::OneWord };
    let is_plain = read == name
        && name.trim() == name
        && doubt <= most_doubt
        && untyped.is_none()
        && !is_clause(name);
    if is_plain { name.into() } else { quote(name).into() }
}

/// Whether a comment may be a clause that was taken out, as in `c 1 -2 0`.
fn is_clause(text: &str) -> bool {
    text.ends_with(" 0") && text.split_whitespace().all(|word| word.parse::<i32>().is_ok())
}

impl<'a> Naming<'a> {
    /// The comment on `line`, which has `text` after its `number`.
    pub fn new(line: Line<'a>, number: u32, text: &'a str) -> Self {
        let (name, doubt, untyped) = read_name(text);
        Self { line, number, name, doubt, untyped }
    }

    /// The comment `c varname NUMBER NAME` of CNFgen, which cannot be prose.
    pub fn declared(line: Line<'a>, number: u32, name: &'a str) -> Self {
        Self { line, number, name: name.into(), doubt: Doubt::None, untyped: None }
    }
}

/// Lets each naming be read in the light of the others.
fn compare(namings: &mut [Naming]) {
    let typed = namings.iter().filter(|naming| naming.untyped.is_some());
    let most_have_types = 2 * typed.clone().count() > namings.len().max(2)
        && typed.into_iter().any(|naming| first_word(first_word(&naming.name).1).0 != LATE_TYPE);
    let numbers: Vec<u32> = namings.iter().map(|naming| naming.number).collect();
    for (index, naming) in namings.iter_mut().enumerate() {
        // A list of names counts up, which prose does not.
        let follows = index > 0 && numbers[index - 1] + 1 == naming.number;
        let leads = numbers.get(index + 1) == Some(&(naming.number + 1));
        if follows || leads && naming.doubt != Doubt::Count {
            naming.doubt = Doubt::None;
        }
        if let Some(name) = naming.untyped.filter(|_| most_have_types) {
            (naming.name, naming.doubt) = (name.into(), Doubt::None);
        }
    }
}

/// The namings that are not prose, by number. `used` are the sorted numbers in the clauses.
pub(super) fn sift<'a>(
    mut namings: Vec<Naming<'a>>,
    used: &[u32],
    announced: u32,
    notes: &mut Vec<String>,
    warnings: &mut Warnings,
) -> Result<BTreeMap<u32, Naming<'a>>, SyntaxError> {
    compare(&mut namings);
    namings.sort_by_key(|naming| naming.doubt);
    let highest = announced.max(used.last().copied().unwrap_or(0));
    let named = namings.iter().filter(|naming| used.binary_search(&naming.number).is_ok()).count();
    let most_are_named = 2 * named > used.len();
    // Tools that name only the variables of the user still name a good part of all.
    let beyond_doubt = namings.iter().filter(|naming| naming.doubt <= Doubt::OneWord).count();
    let many_are_named = most_are_named || beyond_doubt > 1 && 4 * beyond_doubt >= used.len();
    let mut names: BTreeMap<u32, Naming> = BTreeMap::new();
    for naming in namings {
        let Naming { line, number, doubt, .. } = naming;
        let is_prose = match doubt {
            Doubt::None => false,
            Doubt::OneWord => number > highest && !most_are_named,
            Doubt::SeveralWords => number > highest || !many_are_named,
            Doubt::Count => true,
        };
        match names.get(&number) {
            Some(other) if doubt <= Doubt::OneWord && other.name != naming.name => {
                let (name, first) = (&other.name, other.line.number);
                return Err(line.error(
                    line.text,
                    format!("variable {number} already has the name `{name}` from line {first}"),
                ));
            }
            Some(_) => {}
            None if !is_prose => _ = names.insert(number, naming),
            None if doubt == Doubt::Count || number > highest => {}
            None => warnings.add("prose", || {
                format!(
                    "{}: read as prose; a name for variable {number} goes in double quotes, \
                     and prose must not begin with a number",
                    line.place()
                )
            }),
        }
    }
    for Naming { line, number, name, .. } in names
        .values()
        .filter(|naming| is_clause(&naming.name) && !naming.line.content().ends_with('"'))
    {
        warnings.add("clause", || {
            format!(
                "{}: read `{name}` as the name of variable {number}; if it is one, put it in double quotes; \
                 a clause that is taken out needs a word before it",
                line.place()
            )
        });
    }
    let has_unnamed = used.iter().any(|number| !names.contains_key(number));
    if let Some(Naming { line, number, name, .. }) = names.values().next().filter(|_| has_unnamed) {
        notes.push(format!(
            "{}: variable {number} is called `{name}`, while some others have no name",
            line.place()
        ));
    }
    Ok(names)
}

/// Adds its number to the name of each variable that shares that with another, as Kconfig tools do.
pub(super) fn tell_apart(names: &mut BTreeMap<u32, Naming>, warnings: &mut Warnings) {
    let mut seen = HashSet::default();
    let all = names.values().map(|naming| &*naming.name);
    let shared: HashSet<String> =
        all.filter(|&name| !seen.insert(name)).map(String::from).collect();
    for Naming { line, number, name, .. } in
        names.values_mut().filter(|one| shared.contains(&*one.name))
    {
        let numbered = format!("{name}@{number}");
        warnings.add("namesakes", || {
            format!(
                "{}: several variables are called `{name}`, so this one is read as `{numbered}`; \
                 give each a name of its own",
                line.place()
            )
        });
        *name = numbered.into();
    }
}
