//! Variables on the command line, by name or by pattern, and what they stand for in the inputs.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use regex_lite::Regex;

use super::input::Source;
use super::run::Run;
use crate::error::{Error, Result};
use crate::format::{Document, Format, as_number, list};
use crate::formula::{MAX_VARIABLES, Names, Var, VarSet};

/// The variables to forget, or to leave out of a comparison.
#[derive(Args)]
#[command(next_help_heading = "Variables")]
pub(super) struct ForgetArgs {
    /// Leave out these variables
    #[arg(long, value_name = "x,y")]
    forget: Vec<String>,
    /// Leave out the variables in FILE, one a line
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    forget_file: Vec<PathBuf>,
    /// Leave out the variables in whose name a regular expression finds a match
    #[arg(long, value_name = "RE", value_parser = Regex::new)]
    forget_match: Vec<Regex>,
    /// Make a listed name that is in no input a note, not an error
    #[arg(long)]
    pub ignore_unknown: bool,
}

/// The options that [`ForgetArgs`] lists variables with.
pub(super) const FORGETTING: [&str; 3] = ["forget", "forget_file", "forget_match"];

impl ForgetArgs {
    pub fn read(&self, run: &Run) -> Result<Option<List>> {
        List::read(&self.forget, &self.forget_file, &self.forget_match, self.ignore_unknown, run)
    }
}

/// What an option, its `-file` twin and its `-match` twin say together.
#[derive(Default)]
pub(super) struct List {
    pub entries: Vec<String>,
    patterns: Vec<Regex>,
    ignore_unknown: bool,
}

/// What a [`List`] stands for.
#[derive(Default)]
pub(super) struct Found {
    pub vars: Vec<Var>,
    /// DIMACS numbers that are declared, but no part of the alphabet; sorted.
    pub idle: Vec<u32>,
}

impl List {
    /// `None` if none of the three options was given.
    pub fn read(
        arguments: &[String],
        files: &[PathBuf],
        patterns: &[Regex],
        ignore_unknown: bool,
        run: &Run,
    ) -> Result<Option<Self>> {
        let mut entries = Vec::new();
        for argument in arguments {
            entries.extend(list::from_commas(argument)?);
        }
        for path in files {
            let text = Source::of_path(path).read(run)?;
            text.notes.iter().for_each(|note| run.note(note));
            entries.extend(list::from_lines(&text)?);
        }
        let is_given = arguments.len() + files.len() + patterns.len() > 0;
        Ok(is_given.then(|| Self { entries, patterns: patterns.to_vec(), ignore_unknown }))
    }

    /// The variables among `names`, which are those of `documents` together.
    pub fn look_up(&self, names: &Names, documents: &[Document], run: &Run) -> Result<Found> {
        const EXPLAINED: usize = 5;
        let is_alike = documents.iter().all(|document| document.format == documents[0].format);
        let format = if is_alike { documents[0].format } else { Format::Horn };
        let (mut found, mut unknown) = (Found::default(), Vec::new());
        for entry in &self.entries {
            if !found.add_name(entry, names, documents) {
                unknown.extend(
                    as_in_format(entry, format)
                        .filter(|name| !found.add_name(name, names, documents)),
                );
            }
        }
        let describe = |&name: &&str| match is_tseitin(name, documents) {
            true => format!("`{name}` is an auxiliary variable, which cannot be listed"),
            false => names.describe_unknown(name),
        };
        let mut messages: Vec<String> = unknown.iter().take(EXPLAINED).map(describe).collect();
        if unknown.len() > EXPLAINED {
            messages.push(format!("and {} more unknown", unknown.len() - EXPLAINED));
        }
        let barren =
            self.patterns.iter().filter(|pattern| !found.add_matches(pattern, names, documents));
        messages
            .extend(barren.map(|pattern| format!("the pattern `{pattern}` matches no variable")));
        if !messages.is_empty() && !self.ignore_unknown {
            return Err(Error::Request(
                messages.join("\n") + "\n(--ignore-unknown skips names that are in no input)",
            ));
        }
        messages.iter().for_each(|message| run.note(message));
        found.idle.sort_unstable();
        found.idle.dedup();
        Ok(found)
    }
}

impl Found {
    /// Adds each `R/T` of an ontology whose term `T` has been found.
    pub fn with_links(mut self, names: &Names, documents: &[Document]) -> Self {
        let is_found = VarSet::of(names.bound(), self.vars.iter().copied());
        let mut links = VarSet::new(names.bound(), false);
        for Document { formula, ontology, .. } in documents {
            let find = |var| names.find(formula.names.name(var));
            for &(link, term) in ontology.iter().flat_map(|ontology| &ontology.links) {
                if let Some(link) =
                    find(term).filter(|&term| is_found[term]).and_then(|_| find(link))
                {
                    links[link] = !is_found[link];
                }
            }
        }
        self.vars.extend(links.members());
        self
    }

    fn len(&self) -> usize {
        self.vars.len() + self.idle.len()
    }

    /// Adds the variable called `name`, or else those with that DIMACS number. Tells if there is one.
    fn add_name(&mut self, name: &str, names: &Names, documents: &[Document]) -> bool {
        let (before, own) = (self.len(), names.find(name).filter(|_| !is_tseitin(name, documents)));
        self.vars.extend(own);
        for document in documents.iter().filter(|_| own.is_none()) {
            if let (Some(numbering), Some(number)) = (&document.numbering, as_number(name)) {
                let name = numbering.var(number).map(|var| document.formula.names.name(var));
                self.vars.extend(name.and_then(|name| names.find(name)));
                self.idle.extend(numbering.is_idle(number).then_some(number));
            }
        }
        self.len() > before
    }

    /// Adds the variables that `pattern` matches, and tells if there is one.
    fn add_matches(&mut self, pattern: &Regex, names: &Names, documents: &[Document]) -> bool {
        let before = self.len();
        let is_match = |name| pattern.is_match(name) && !is_tseitin(name, documents);
        self.vars.extend(names.vars().filter(|&var| is_match(names.name(var))));
        let numberings = documents.iter().filter_map(|document| document.numbering.as_ref());
        let idle = numberings.flat_map(|numbering| numbering.idle().take(MAX_VARIABLES));
        self.idle.extend(idle.filter(|number| pattern.is_match(&number.to_string())));
        self.len() > before
    }
}

/// Whether `name` is in no input but as a variable that its reader has made up.
fn is_tseitin(name: &str, documents: &[Document]) -> bool {
    let formulae = || documents.iter().map(|document| &document.formula);
    formulae().any(|formula| formula.is_tseitin(name))
        && formulae().all(|formula| formula.is_tseitin(name) || formula.names.find(name).is_none())
}

/// The names in an entry of a list that is no name as it stands: without a comment after it, and
/// taken apart if variables are single characters in `format`.
pub(super) fn as_in_format(entry: &str, format: Format) -> impl Iterator<Item = &str> {
    let (word, is_letters) =
        (list::without_comment(entry), matches!(format, Format::Compact | Format::PaperTest));
    word.split_inclusive(move |_| is_letters)
        .filter(move |name| !is_letters || !name.trim().is_empty())
}

/// Fails unless `--named` has something to select in `document`.
pub(super) fn require_names(document: &Document) -> Result<()> {
    let formula = &document.formula;
    match formula.named().next().is_none() && formula.names.len() > 0 {
        true => Err(Error::Request(format!(
            "{} names no variable, so --named would select none; a name is a comment `c 1 NAME`",
            formula.origin
        ))),
        false => Ok(()),
    }
}
