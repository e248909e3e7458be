//! Variables by name: those that a caller lists, and those that an operation adds.

use crate::error::Result;
use crate::format::{canonical, compact};
use crate::formula::{Formula, Names, Var, VarSet};

/// The variables of `formula` that a caller of the library has listed.
pub(crate) fn listed(
    formula: &Formula,
    names: impl IntoIterator<Item = impl AsRef<str>>,
) -> Result<VarSet> {
    let vars = names.into_iter().map(|name| formula.names.require(&canonical(name.as_ref())));
    Ok(VarSet::keeping(formula.names.bound(), vars.collect::<Result<Vec<Var>>>()?))
}

/// Names without end that are not among `taken`. For the `compact` format, letters come first.
pub(crate) fn fresh_names(taken: &Names, is_compact: bool) -> impl Iterator<Item = String> {
    let letters = is_compact.then(|| letter_names(taken)).into_iter().flatten();
    letters.chain(numbered_names()).filter(|name| taken.find(name).is_none())
}

/// `n1`, `n2`, and so on without end.
fn numbered_names() -> impl Iterator<Item = String> {
    (1_u64..).map(|number| format!("n{number}"))
}

/// Letters for the `compact` format: those after the last of `names`, then all from the start.
fn letter_names(names: &Names) -> impl Iterator<Item = String> + use<> {
    let last = names.iter().last().and_then(|name| name.chars().next()).unwrap_or_default();
    let ascii = ('a'..='z').chain('A'..='Z');
    let later = ascii.clone().skip_while(move |&letter| letter != last).skip(1);
    let is_usable = |name: &String| compact::is_variable(name) && canonical(name) == name.as_str();
    let letters = later
        .chain(ascii)
        .chain('α'..='ω')
        .chain('Ā'..=char::MAX)
        .filter(|letter| letter.is_alphabetic());
    let mut seen = foldhash::HashSet::default();
    letters.filter(move |&letter| seen.insert(letter)).map(String::from).filter(is_usable)
}
