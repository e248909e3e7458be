//! Lists of variables on the command line, and the variables of a formula that they select.

use std::path::PathBuf;

use clap::{Args, ValueHint};

use super::input::Source;
use super::run::Run;
use crate::error::{Error, Result};
use crate::format::{Document, Format, compact, list};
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

/// `listed` with each word taken apart, if variables are single characters in `format`.
pub(super) fn as_in_format(listed: &[String], format: Format) -> impl Iterator<Item = &str> {
    listed.iter().flat_map(move |word| match format {
        Format::Compact | Format::PaperTest => {
            compact::characters(word).filter(|name| !name.trim().is_empty()).collect()
        }
        _ => vec![word.as_str()],
    })
}

/// The variables that `listed` names.
pub(super) fn look_up<'a>(
    listed: impl Iterator<Item = &'a str>,
    names: &Names,
    ignore_unknown: bool,
    run: &Run,
) -> Result<Vec<Var>> {
    const EXPLAINED: usize = 5;
    let (mut vars, mut unknown) = (Vec::new(), Vec::new());
    for name in listed {
        match names.find(name) {
            Some(var) => vars.push(var),
            None => unknown.push(name),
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
    Ok(vars)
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
        let (Some(listed), names) =
            (self.names.as_ref().or(document.kept.as_ref()), &document.formula.names)
        else {
            return Ok(None);
        };
        let vars = look_up(as_in_format(listed, document.format), names, self.ignore_unknown, run)?;
        if self.are_kept {
            return Ok(Some(Selection {
                kept: VarSet::keeping(names.bound(), vars),
                order: Vec::new(),
            }));
        }
        let mut kept = VarSet::new(names.bound(), true);
        vars.iter().for_each(|&var| kept[var] = false);
        Ok(Some(Selection { kept, order: vars }))
    }
}
