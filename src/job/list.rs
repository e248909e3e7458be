//! Variables as a user lists them, and what they stand for in some formulae.

use std::fmt;
use std::str::FromStr;

use regex_lite::Regex;

use super::Job;
use crate::error::{Error, Result};
use crate::format::{Format, canonical, compact, list, obo, spell};
use crate::formula::{Formula, MAX_VARIABLES, Var, VarSet, as_number, subtree};

/// Some variables, by name or by description. The fields add up.
///
/// It is parsed from names with commas between them, and `Display` writes its names so.
///
/// ```
/// let list: hornfork::List = r#"Sync,"Spell Check""#.parse()?;
/// assert_eq!(list.names, ["Sync", "Spell Check"]);
/// assert_eq!(list.to_string(), r#"Sync, "Spell Check""#);
/// # Ok::<(), hornfork::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct List {
    /// Names. One that no variable has may be the number of a DIMACS variable, or the letters of
    /// several variables in `compact`.
    pub names: Vec<String>,
    /// Regular expressions of the `regex-lite` crate, each for the names in which it finds a match.
    pub patterns: Vec<String>,
    /// Subsets of an ontology, each for its terms.
    pub subsets: Vec<String>,
    /// Features of a model or terms of an ontology, each for itself and all that is below it.
    pub below: Vec<String>,
    /// Make a name or a pattern that stands for nothing a note, not an error.
    pub ignore_unknown: bool,
}

impl List {
    /// The list of these names.
    pub fn of(names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let names = names.into_iter().map(|name| canonical(name.as_ref()).into_owned()).collect();
        Self { names, ..Self::default() }
    }

    /// The names as a file that [`Job::read_names`] takes.
    ///
    /// # Errors
    ///
    /// [`Error::Request`] if a name does not fit on a line.
    pub fn to_lines(&self) -> Result<String> {
        list::to_lines(self.names.iter().map(String::as_str))
    }

    /// What the list stands for in `formulae`, which have one alphabet.
    pub(crate) fn look_up(&self, formulae: &[Formula], job: &Job) -> Result<Found> {
        const EXPLAINED: usize = 5;
        let format = formulae[0].format();
        let has_letters = format.has_letters() && formulae.iter().all(|one| one.format() == format);
        // `A -> B` is read as names, since it means the same either way.
        let could_be_letters = || {
            matches!(format, Format::Horn | Format::Compact)
                && formulae[0].names.iter().all(compact::is_variable)
        };
        let (mut found, mut unknown) = (Found::default(), Vec::new());
        for entry in &self.names {
            // A term of a logic program is spelt without spaces.
            if !found.add_name(entry, formulae)
                && !found.add_name(&entry.replace(", ", ","), formulae)
            {
                let is_known = |letter| formulae[0].names.find(letter).is_some();
                let is_run = could_be_letters() && as_in_format(entry, true).all(is_known);
                let names = as_in_format(entry, has_letters || is_run);
                unknown.extend(names.filter(|name| !found.add_name(name, formulae)));
            }
        }
        for top in &self.below {
            let mut own = Found::default();
            unknown.extend((!own.add_name(top, formulae)).then_some(top.as_str()));
            for &top in &own.vars {
                found.vars.extend(below(top, formulae)?);
            }
        }
        let describe = |&name: &&str| match formulae[0].names.find(name) {
            Some(_) => format!("`{name}` is an auxiliary variable, which cannot be listed"),
            None => formulae[0].names.describe_unknown(name),
        };
        let mut messages: Vec<String> = unknown.iter().take(EXPLAINED).map(describe).collect();
        if unknown.len() > EXPLAINED {
            messages.push(format!("and {} more unknown", unknown.len() - EXPLAINED));
        }
        for pattern in &self.patterns {
            let pattern = Regex::new(pattern)
                .map_err(|error| Error::Request(format!("in the pattern `{pattern}`: {error}")))?;
            if !found.add_matches(&pattern, formulae) {
                messages.push(format!("the pattern `{pattern}` matches no variable"));
            }
        }
        if !messages.is_empty() && !self.ignore_unknown {
            return Err(Error::Request(
                messages.join("\n") + "\n(List::ignore_unknown skips names that are in no input)",
            ));
        }
        messages.iter().for_each(|message| job.note(message));
        for name in &self.subsets {
            let mut each: Vec<_> = formulae.iter().map(|formula| subset(formula, name)).collect();
            if each.iter().all(Result::is_err) {
                each.remove(0)?;
            }
            found.vars.extend(each.into_iter().flatten().flatten());
        }
        found.idle.sort_unstable();
        found.idle.dedup();
        Ok(found)
    }
}

impl FromStr for List {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Ok(Self { names: list::from_commas(text)?, ..Self::default() })
    }
}

impl fmt::Display for List {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&Vec::from_iter(self.names.iter().map(|name| spell(name))).join(", "))
    }
}

/// What a [`List`] stands for.
#[derive(Default)]
pub(crate) struct Found {
    pub vars: Vec<Var>,
    /// DIMACS numbers that are declared, but no part of the alphabet; sorted.
    pub idle: Vec<u32>,
}

impl Found {
    /// Adds each `R/T` of an ontology whose term `T` has been found.
    pub fn with_links(mut self, formulae: &[Formula]) -> Self {
        let names = &formulae[0].names;
        let is_found = VarSet::of(names.bound(), self.vars.iter().copied());
        let mut links = VarSet::new(names.bound(), false);
        for (link, term) in formulae.iter().flat_map(Formula::links) {
            if term.is_some_and(|term| term != Var::FALSE && is_found[term]) {
                links[link] = !is_found[link];
            }
        }
        self.vars.extend(links.members());
        self
    }

    fn len(&self) -> usize {
        self.vars.len() + self.idle.len()
    }

    /// Adds the variable called `name`, or else those with that DIMACS number. Tells if there is one.
    fn add_name(&mut self, name: &str, formulae: &[Formula]) -> bool {
        let (before, names) = (self.len(), &formulae[0].names);
        let respelt =
            || formulae.iter().find_map(|one| names.find(&obo::own_name(&one.source, name)?));
        let own = names.find(name).or_else(respelt).filter(|&var| can_be_listed(var, formulae));
        self.vars.extend(own);
        for Formula { source, .. } in formulae.iter().filter(|_| own.is_none()) {
            if let (Some(numbering), Some(number)) = (&source.numbering, as_number(name)) {
                let name = numbering.var(number).map(|var| source.names.name(var));
                self.vars.extend(name.and_then(|name| names.find(name)));
                self.idle.extend(numbering.is_idle(number).then_some(number));
            }
        }
        self.len() > before
    }

    /// Adds the variables that `pattern` matches, and tells if there is one.
    fn add_matches(&mut self, pattern: &Regex, formulae: &[Formula]) -> bool {
        let (before, names) = (self.len(), &formulae[0].names);
        let is_match =
            |&var: &Var| pattern.is_match(names.name(var)) && can_be_listed(var, formulae);
        self.vars.extend(names.vars().filter(is_match));
        let numberings = formulae.iter().filter_map(|formula| formula.source.numbering.as_ref());
        let idle = numberings.flat_map(|numbering| numbering.idle().take(MAX_VARIABLES));
        self.idle.extend(idle.filter(|number| pattern.is_match(&number.to_string())));
        self.len() > before
    }
}

fn can_be_listed(var: Var, formulae: &[Formula]) -> bool {
    formulae.iter().any(|formula| formula.role(var).is_stated())
}

/// The names in an entry of a list that is no name as it stands: without a comment after it, and
/// taken apart if the format `has_letters`.
pub(crate) fn as_in_format(entry: &str, has_letters: bool) -> impl Iterator<Item = &str> {
    list::without_comment(entry)
        .split_inclusive(move |_| has_letters)
        .filter(move |name| !has_letters || !name.trim().is_empty())
}

/// `top` and what is below it in any of `formulae`.
fn below(top: Var, formulae: &[Formula]) -> Result<Vec<Var>> {
    let (names, mut all) = (&formulae[0].names, None::<Vec<Var>>);
    for formula @ Formula { source, .. } in formulae {
        if formula.text.is_some() {
            let terms = obo::below(formula, names.name(top))?;
            all.get_or_insert_default().extend(terms.iter().filter_map(|term| names.find(term)));
        } else if let Some(tree) = &source.tree {
            let own = source.names.find(names.name(top));
            let features = own.map(|top| subtree(top, &tree.by_parent(source.names.bound())));
            let found =
                features.into_iter().flatten().filter_map(|var| names.find(source.names.name(var)));
            all.get_or_insert_default().extend(found);
        }
    }
    all.ok_or_else(|| {
        let origin = &formulae[0].origin;
        Error::Request(format!(
            "nothing is below `{}`, since {origin} is no feature model or ontology",
            names.name(top)
        ))
    })
}

/// The terms of the subset of an ontology that is called `name`.
fn subset(formula: &Formula, name: &str) -> Result<Vec<Var>> {
    let Formula { origin, source, .. } = formula;
    let subsets = source.ontology.as_ref().map(|ontology| &ontology.subsets);
    Err(Error::Request(match subsets.map(|subsets| (subsets.get(name), subsets)) {
        Some((Some(terms), _)) if !terms.is_empty() => {
            return Ok(terms
                .iter()
                .filter_map(|&term| formula.own(source.names.name(term)))
                .collect());
        }
        Some((Some(_), _)) => format!("no term of {origin} is in the subset `{name}`"),
        Some((None, subsets)) if !subsets.is_empty() => {
            let known = Vec::from_iter(subsets.keys().map(String::as_str)).join(", ");
            format!("{origin} has no subset `{name}`; its subsets are {known}")
        }
        _ => format!("{origin} has no subsets; List::subsets needs an OBO file that has"),
    }))
}
