//! The variables that two formulae are compared on.

use std::path::PathBuf;

use clap::{ArgMatches, Args, ValueHint};

use super::args::InputArgs;
use super::lists::{ForgetArgs, List, require_names};
use super::run::Run;
use crate::error::Result;
use crate::format::Document;
use crate::formula::{Role, Var, VarSet};
use crate::operations::diff::{Absent, closed_pair, encoders_variables};
use crate::operations::equiv::Pair;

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

/// Two inputs, ready to be compared.
pub(super) struct Comparison {
    pub documents: [Document; 2],
    pub pair: Pair,
    /// The variables that the user has left out.
    left_out: VarSet,
    /// How many more were left out unasked, for having no name.
    pub unnamed: usize,
    /// Whether the user has said what to compare on.
    pub is_chosen: bool,
}

impl CompareArgs {
    /// `absent` is given for two versions of one formula, whose encoders' variables are left out
    /// unless the user says what to compare on.
    pub fn read(
        &self,
        input: &InputArgs,
        matches: &ArgMatches,
        absent: Option<Absent>,
        run: &Run,
    ) -> Result<Comparison> {
        let on = List::read(&self.on, &self.on_file, &[], self.forgotten.ignore_unknown, run)?;
        let forgotten = self.forgotten.read(run)?;
        let listed: Vec<String> =
            on.iter().chain(&forgotten).flat_map(|list| list.entries.clone()).collect();
        let documents: [Document; 2] = input.read(matches, &listed, run)?;
        let [first, second] = documents.each_ref().map(|document| &document.formula);
        let is_closed = absent.is_some_and(|absent| absent.is_false(first, second));
        let mut pair =
            if is_closed { closed_pair(first, second) } else { Pair::new(first, second) };
        let (names, bound) = (pair.names(), pair.names().bound());
        let look_up = |list: &List| {
            list.look_up(names, &documents, run)
                .map(|found| found.with_links(names, &documents).vars)
        };
        let mut left_out = VarSet::of(bound, forgotten.as_ref().map_or(Ok(Vec::new()), look_up)?);
        names.vars().for_each(|var| left_out[var] |= pair.has(var, Role::Tseitin));
        if self.named {
            documents.iter().try_for_each(require_names)?;
            names.vars().for_each(|var| left_out[var] |= pair.has(var, Role::Numbered));
        }
        let mut unnamed = 0;
        if absent.is_some() && on.is_none() && !self.on_all {
            for var in encoders_variables(&pair).members() {
                unnamed += usize::from(!std::mem::replace(&mut left_out[var], true));
            }
        }
        let chosen = match &on {
            Some(list) => look_up(list)?,
            None if self.on_all && !is_closed => names.vars().collect(),
            None => pair.compared.members().collect(),
        };
        pair.compared = VarSet::keeping(bound, chosen.into_iter().filter(|&var| !left_out[var]));
        Ok(Comparison {
            documents,
            pair,
            left_out,
            unnamed,
            is_chosen: on.is_some() || self.on_all,
        })
    }
}

impl Comparison {
    /// The variables of one side that the other lacks, apart from those left out.
    pub fn only_in(&self, side: usize) -> impl Iterator<Item = Var> {
        self.pair.only_in(side).filter(|&var| !self.left_out[var])
    }
}
