//! Near twins: two names of an alphabet that are probably one variable, spelt in two ways.

use foldhash::HashMap;

use crate::formula::{Names, Var};

/// What people put between the words of a name.
const JOINERS: [char; 6] = ['_', '-', '.', ':', '/', ' '];

/// Pairs of a name and another that is the same with other case or punctuation, or holds it after a
/// label or in a sum.
///
/// One author may well mean `a` and `A`, or `UCLIBC` and `UC_LIBC`, as two variables. Names of one
/// letter, and names that differ only in how capitals are joined, are a pair only if they
/// `are_of_two_authors`.
///
/// Of two names that are twins in any part of `names`, one is the second of some pair here.
pub(crate) fn near_twins(names: &Names, are_of_two_authors: bool) -> Vec<[Var; 2]> {
    let is_folded =
        |name: &str| name.bytes().all(|byte| byte.is_ascii_lowercase() || byte.is_ascii_digit());
    let mut first_of: HashMap<String, Var> = HashMap::default();
    let mut pairs = Vec::new();
    for (var, name) in names.vars().zip(names.iter()).filter(|(_, name)| !is_folded(name)) {
        // One tool trims the spaces of a name and another keeps them.
        let spaced = are_of_two_authors.then(|| Vec::from_iter(name.split_whitespace()).join(" "));
        let key = folded(spaced.as_deref().unwrap_or(name));
        if are_of_two_authors || name.chars().nth(1).is_some() {
            let plain = is_folded(&key).then(|| names.find(&key)).flatten();
            let first = *first_of.entry(key).or_insert(plain.unwrap_or(var));
            let may_be_meant = || capitals_joined(names.name(first)).eq(capitals_joined(name));
            pairs.extend(
                (first != var && (are_of_two_authors || !may_be_meant())).then_some([first, var]),
            );
        }
        pairs.extend(part(name, names).map(|part| [part, var]));
    }
    pairs
}

/// A name without the joiners that touch no small letter.
fn capitals_joined(name: &str) -> impl Iterator<Item = char> {
    let stays = |&(at, c): &(usize, char)| {
        !JOINERS.contains(&c)
            || name[..at].ends_with(char::is_lowercase)
            || name[at + 1..].starts_with(char::is_lowercase)
    };
    name.char_indices().filter(stays).map(|(_, c)| c)
}

/// A name in lower case and without its joiners. Those between digits, and marks at the ends such
/// as in `x'` and `H+`, do tell names apart.
fn folded(name: &str) -> String {
    let name = name.strip_suffix(['.', ':']).unwrap_or(name);
    let (mut key, mut chars, mut last) =
        (String::with_capacity(name.len()), name.chars().peekable(), ' ');
    while let Some(c) = chars.next() {
        let joins = |&next: &char| {
            last.is_alphanumeric()
                && next.is_alphanumeric()
                && !(last.is_numeric() && next.is_numeric())
        };
        if !(JOINERS.contains(&c) && chars.peek().is_some_and(joins)) {
            key.extend(c.to_lowercase());
        }
        last = c;
    }
    key
}

/// Another name that `name` holds as in `FD:A`, `A+B` or `A/B`.
fn part(name: &str, names: &Names) -> Option<Var> {
    let after_label = || {
        let (_, rest) = name.split_once(':')?;
        rest.starts_with(char::is_alphabetic).then(|| names.find(rest))?
    };
    let term = || {
        let is_sum = name.contains('+') && !name.split('+').any(str::is_empty);
        is_sum.then(|| name.split('+').find_map(|term| names.find(term)))?
    };
    let alternative = || {
        let (one, other) = name.split_once('/')?;
        names.find(one).and(names.find(other))
    };
    after_label().or_else(term).or_else(alternative)
}
