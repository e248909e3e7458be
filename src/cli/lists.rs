//! The options that choose variables.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use hornfork::{List, Result, Selection};
use regex_lite::Regex;

use super::input::Source;
use super::run::Run;

/// What an option and its `-file` and `-match` twins say together; `None` if none was given.
pub(super) fn read_list(
    arguments: &[String],
    files: &[PathBuf],
    patterns: &[Regex],
    ignore_unknown: bool,
    run: &Run,
) -> Result<Option<List>> {
    let mut list = List::default();
    for argument in arguments {
        list.names.extend(argument.parse::<List>()?.names);
    }
    for path in files {
        list.names.extend(run.job.read_names(Source::of_path(path).open(run)?)?);
    }
    list.patterns = patterns.iter().map(Regex::to_string).collect();
    list.ignore_unknown = ignore_unknown;
    Ok((arguments.len() + files.len() + patterns.len() > 0).then_some(list))
}

fn add_below(list: &mut Option<List>, tops: &[String], ignore_unknown: bool) {
    if !tops.is_empty() {
        let list = list.get_or_insert_default();
        (list.below, list.ignore_unknown) = (List::of(tops).names, ignore_unknown);
    }
}

/// The variables to forget, or to leave out of a comparison.
#[derive(Args)]
#[command(next_help_heading = "Variables")]
struct ForgetArgs {
    /// Leave out these variables
    #[arg(long, value_name = "x,y")]
    forget: Vec<String>,
    /// Leave out the variables in FILE, one a line
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    forget_file: Vec<PathBuf>,
    /// Leave out the variables in whose name a regular expression finds a match
    #[arg(long, value_name = "RE", value_parser = Regex::new)]
    forget_match: Vec<Regex>,
    /// Leave out this feature or term with all that is below it
    #[arg(long, value_name = "NAME")]
    forget_below: Vec<String>,
    /// Make a listed name that is in no input a note, not an error
    #[arg(long)]
    ignore_unknown: bool,
}

/// The options that [`ForgetArgs`] lists variables with.
const FORGETTING: [&str; 4] = ["forget", "forget_file", "forget_match", "forget_below"];

impl ForgetArgs {
    /// The selection of `keep` less these.
    fn taken_from(&self, keep: Option<List>, named: bool, run: &Run) -> Result<Selection> {
        let Self { forget, forget_file, forget_match, forget_below, ignore_unknown } = self;
        let mut selection = Selection::default();
        selection.forget = read_list(forget, forget_file, forget_match, *ignore_unknown, run)?;
        add_below(&mut selection.forget, forget_below, *ignore_unknown);
        (selection.keep, selection.named) = (keep, named);
        Ok(selection)
    }
}

/// Which variables to keep.
#[derive(Args)]
#[command(next_help_heading = "Variables")]
pub(super) struct KeepArgs {
    /// Keep these variables and forget all others
    #[arg(long, value_name = "a,b", conflicts_with_all = FORGETTING)]
    keep: Vec<String>,
    /// Keep the variables in FILE, one a line
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, conflicts_with_all = FORGETTING)]
    keep_file: Vec<PathBuf>,
    /// Keep the variables in whose name a regular expression finds a match
    #[arg(long, value_name = "RE", value_parser = Regex::new, conflicts_with_all = FORGETTING)]
    keep_match: Vec<Regex>,
    /// Keep this feature or term with all that is below it
    #[arg(long, value_name = "NAME", conflicts_with_all = FORGETTING)]
    keep_below: Vec<String>,
    /// Keep the terms of an OBO subset
    #[arg(long, value_name = "NAME")]
    keep_subset: Vec<String>,
    /// Keep the DIMACS variables that have a name; the others are an encoder's own
    #[arg(long)]
    named: bool,
    #[command(flatten)]
    forgotten: ForgetArgs,
}

impl KeepArgs {
    pub fn read(&self, run: &Run) -> Result<Selection> {
        let ignore_unknown = self.forgotten.ignore_unknown;
        let mut keep =
            read_list(&self.keep, &self.keep_file, &self.keep_match, ignore_unknown, run)?;
        add_below(&mut keep, &self.keep_below, ignore_unknown);
        for subset in &self.keep_subset {
            keep.get_or_insert_default().subsets.push(subset.clone());
        }
        self.forgotten.taken_from(keep, self.named, run)
    }
}

/// Which variables to compare on.
#[derive(Args)]
#[command(next_help_heading = "Variables")]
pub(super) struct CompareArgs {
    /// Compare on these variables, not on the shared ones
    ///
    /// A variable that one formula lacks is unconstrained there.
    #[arg(long, value_name = "a,b")]
    on: Vec<String>,
    /// Compare on the variables in FILE, one a line
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    on_file: Vec<PathBuf>,
    /// Compare on every variable of either input: plain logical equivalence
    #[arg(long, conflicts_with_all = ["on", "on_file"])]
    on_all: bool,
    /// Leave out the DIMACS variables that have no name
    #[arg(long)]
    named: bool,
    #[command(flatten)]
    forgotten: ForgetArgs,
}

impl CompareArgs {
    pub fn read(&self, run: &Run) -> Result<Selection> {
        let on = read_list(&self.on, &self.on_file, &[], self.forgotten.ignore_unknown, run)?;
        let mut selection = self.forgotten.taken_from(on, self.named, run)?;
        selection.all = self.on_all;
        Ok(selection)
    }
}
