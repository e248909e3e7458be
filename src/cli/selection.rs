//! Lists of variables on the command line, and the variables of a formula that they select.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::input::Source;
use super::run::Run;
use crate::error::{Error, Result};
use crate::format::{Document, Format, as_number, list};
use crate::formula::{Names, Var, VarSet};

/// The names of an option and its `-file` twin; `None` if neither was given.
pub(super) fn read_names(
    lists: &[String],
    files: &[PathBuf],
    run: &Run,
) -> Result<Option<Vec<String>>> {
    let mut names = Vec::new();
    for argument in lists {
        names.extend(list::from_commas(argument)?);
    }
    for path in files {
        let text = Source::of_path(path).read(run)?;
        text.notes.iter().for_each(|note| run.note(note));
        names.extend(list::from_lines(&text)?);
    }
    Ok((!lists.is_empty() || !files.is_empty()).then_some(names))
}

/// The names in an entry of a list that is no name as it stands: without a comment after it, and
/// taken apart if variables are single characters in `format`.
pub(super) fn as_in_format(entry: &str, format: Format) -> impl Iterator<Item = &str> {
    let (word, is_letters) =
        (list::without_comment(entry), matches!(format, Format::Compact | Format::PaperTest));
    word.split_inclusive(move |_| is_letters)
        .filter(move |name| !is_letters || !name.trim().is_empty())
}

/// What some listed names stand for.
#[derive(Default)]
pub(super) struct Found {
    pub vars: Vec<Var>,
    /// DIMACS numbers that are declared, but no part of the alphabet.
    pub idle: Vec<u32>,
}

/// The variables among `names` that `listed` names. Those are the names of `documents` together,
/// whose DIMACS variables also answer to their numbers.
pub(super) fn look_up(
    listed: &[String],
    names: &Names,
    documents: &[Document],
    ignore_unknown: bool,
    run: &Run,
) -> Result<Found> {
    const EXPLAINED: usize = 5;
    let find = |name: &str, found: &mut Found| {
        let before = (found.vars.len(), found.idle.len());
        found.vars.extend(names.find(name));
        let numbered = documents.iter().filter_map(|document| {
            Some((document, document.numbering.as_ref()?, as_number(name)?))
        });
        for (document, numbering, number) in numbered.filter(|_| names.find(name).is_none()) {
            found.vars.extend(
                numbering.var(number).and_then(|var| names.find(document.formula.names.name(var))),
            );
            found.idle.extend(numbering.is_idle(number).then_some(number));
        }
        before != (found.vars.len(), found.idle.len())
    };
    let is_alike = documents.iter().all(|document| document.format == documents[0].format);
    let format = if is_alike { documents[0].format } else { Format::Horn };
    let (mut found, mut unknown) = (Found::default(), Vec::new());
    for entry in listed {
        if !find(entry, &mut found) {
            unknown.extend(as_in_format(entry, format).filter(|name| !find(name, &mut found)));
        }
    }
    let mut messages: Vec<String> =
        unknown.iter().take(EXPLAINED).map(|name| names.describe_unknown(name)).collect();
    if unknown.len() > EXPLAINED {
        messages.push(format!("and {} more unknown", unknown.len() - EXPLAINED));
    }
    if !unknown.is_empty() && !ignore_unknown {
        return Err(Error::Request(
            messages.join("\n") + "\n(--ignore-unknown skips names that are in no input)",
        ));
    }
    messages.iter().for_each(|message| run.note(message));
    found.idle.sort_unstable();
    found.idle.dedup();
    Ok(found)
}

/// Which variables to keep.
#[derive(Args)]
#[command(next_help_heading = "Variables")]
pub(super) struct KeepArgs {
    /// Keep these variables and forget all others
    #[arg(long, value_name = "a,b", conflicts_with_all = ["forget", "forget_file"])]
    keep: Vec<String>,
    /// Keep the variables in FILE, one a line
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["forget", "forget_file"])]
    keep_file: Vec<PathBuf>,
    /// Forget these variables and keep all others
    #[arg(long, value_name = "x,y")]
    forget: Vec<String>,
    /// Forget the variables in FILE, one a line
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    forget_file: Vec<PathBuf>,
    /// Make a listed name that is in no input a note, not an error
    #[arg(long)]
    ignore_unknown: bool,
}

/// The names that [`KeepArgs`] lists.
pub(super) struct Listing {
    names: Option<Vec<String>>,
    are_kept: bool,
    ignore_unknown: bool,
}

pub(super) struct Selection {
    pub kept: VarSet,
    /// The variables listed to be forgotten, in that order.
    pub order: Vec<Var>,
    pub idle: Idle,
}

/// Which idle numbers of a DIMACS input are kept. Both lists are sorted.
pub(super) enum Idle {
    Only(Vec<u32>),
    AllBut(Vec<u32>),
}

impl Selection {
    fn keeping(names: &Names, Found { vars, idle }: Found) -> Self {
        Self {
            kept: VarSet::keeping(names.bound(), vars),
            order: Vec::new(),
            idle: Idle::Only(idle),
        }
    }

    pub fn all(document: &Document) -> Self {
        Self {
            kept: document.formula.alphabet(),
            order: Vec::new(),
            idle: Idle::AllBut(Vec::new()),
        }
    }

    /// What `document` marks as kept, if it does.
    pub fn marked(document: &Document) -> Option<Self> {
        let names = &document.formula.names;
        let vars = document.kept.as_ref()?.iter().filter_map(|name| names.find(name)).collect();
        let idle = document
            .numbering
            .as_ref()
            .map_or(Vec::new(), |numbering| numbering.shown_idle.clone());
        Some(Self::keeping(names, Found { vars, idle }))
    }
}

impl KeepArgs {
    pub fn read(&self, run: &Run) -> Result<Listing> {
        let (kept, forgotten) = (
            read_names(&self.keep, &self.keep_file, run)?,
            read_names(&self.forget, &self.forget_file, run)?,
        );
        Ok(Listing {
            are_kept: forgotten.is_none(),
            names: kept.or(forgotten),
            ignore_unknown: self.ignore_unknown,
        })
    }
}

impl Listing {
    pub fn names(&self) -> &[String] {
        self.names.as_deref().unwrap_or_default()
    }

    /// What is listed, else what `document` marks as kept, else `None`.
    pub fn select(&self, document: &Document, run: &Run) -> Result<Option<Selection>> {
        let Some(listed) = &self.names else {
            return Ok(Selection::marked(document));
        };
        let names = &document.formula.names;
        let found =
            look_up(listed, names, std::slice::from_ref(document), self.ignore_unknown, run)?;
        if self.are_kept {
            return Ok(Some(Selection::keeping(names, found)));
        }
        let mut kept = document.formula.alphabet();
        found.vars.iter().for_each(|&var| kept[var] = false);
        Ok(Some(Selection { kept, order: found.vars, idle: Idle::AllBut(found.idle) }))
    }
}
