//! The variables of a formula that a command keeps.

use std::path::PathBuf;

use clap::{Args, ValueHint};
use regex_lite::Regex;

use super::lists::{FORGETTING, ForgetArgs, Found, List, require_names};
use super::run::Run;
use crate::error::{Error, Result};
use crate::format::Document;
use crate::formula::{Names, Var, VarSet};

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
    /// Keep the terms of an OBO subset
    #[arg(long, value_name = "NAME")]
    keep_subset: Vec<String>,
    /// Keep the DIMACS variables that have a name; the others are an encoder's own
    #[arg(long)]
    named: bool,
    #[command(flatten)]
    forgotten: ForgetArgs,
}

/// What [`KeepArgs`] says, with its files read.
pub(super) struct Listing {
    kept: Option<List>,
    forgotten: Option<List>,
    subsets: Vec<String>,
    keeps_named: bool,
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

    /// All that can be kept, which Tseitin variables cannot.
    pub fn all(document: &Document) -> Self {
        Self { kept: document.formula.public(), order: Vec::new(), idle: Idle::AllBut(Vec::new()) }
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
        let ignore_unknown = self.forgotten.ignore_unknown;
        Ok(Listing {
            kept: List::read(&self.keep, &self.keep_file, &self.keep_match, ignore_unknown, run)?,
            forgotten: self.forgotten.read(run)?,
            subsets: self.keep_subset.clone(),
            keeps_named: self.named,
        })
    }
}

impl Listing {
    pub fn names(&self) -> &[String] {
        self.kept.as_ref().or(self.forgotten.as_ref()).map_or(&[], |list| &list.entries)
    }

    /// What the options select, else what `document` marks as kept, else `None`.
    pub fn select(&self, document: &Document, run: &Run) -> Result<Option<Selection>> {
        let formula = &document.formula;
        let look_up = |list: &Option<List>| {
            let found = list
                .as_ref()
                .map(|list| list.look_up(&formula.names, std::slice::from_ref(document), run));
            found.transpose()
        };
        let (mut kept, forgotten) = (look_up(&self.kept)?, look_up(&self.forgotten)?);
        if self.keeps_named {
            require_names(document)?;
            kept.get_or_insert_default().vars.extend(formula.named());
        }
        for name in &self.subsets {
            kept.get_or_insert_default().vars.extend(subset(document, name)?);
        }
        let [kept, forgotten] = [kept, forgotten]
            .map(|found| Some(found?.with_links(&formula.names, std::slice::from_ref(document))));
        let kept = kept.map(|kept| Selection::keeping(&formula.names, kept));
        let Some(Found { vars, idle }) = forgotten else {
            return Ok(kept.or_else(|| Selection::marked(document)));
        };
        let mut rest = kept
            .unwrap_or_else(|| Selection { idle: Idle::AllBut(idle), ..Selection::all(document) });
        vars.iter().for_each(|&var| rest.kept[var] = false);
        Ok(Some(Selection { order: vars, ..rest }))
    }
}

/// The terms of the subset of an ontology that is called `name`.
fn subset<'d>(document: &'d Document, name: &str) -> Result<&'d [Var]> {
    let origin = &document.formula.origin;
    let subsets = document.ontology.as_ref().map(|ontology| &ontology.subsets);
    Err(Error::Request(match subsets.map(|subsets| (subsets.get(name), subsets)) {
        Some((Some(terms), _)) if !terms.is_empty() => return Ok(terms),
        Some((Some(_), _)) => format!("no term of {origin} is in the subset `{name}`"),
        Some((None, subsets)) if !subsets.is_empty() => {
            let known = Vec::from_iter(subsets.keys().map(String::as_str)).join(", ");
            format!("{origin} has no subset `{name}`; its subsets are {known}")
        }
        _ => format!("{origin} has no subsets; --keep-subset needs an OBO file that has"),
    }))
}
