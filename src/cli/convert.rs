//! `hornfork convert`.

use std::path::PathBuf;

use clap::{ArgMatches, ValueHint};

use super::Answer;
use super::args::{FormArgs, InputArgs, RunArgs};
use super::run::{Product, Run};
use super::selection::KeepArgs;
use crate::error::Result;

/// Write a formula in another format, clause for clause
///
/// Nothing is forgotten. If variables are listed, `dot` draws the kept and the forgotten ones
/// differently, and `dimacs` lists the kept ones as `c p show`.
#[derive(clap::Args)]
#[command(after_long_help = "\
Examples:
  hornfork convert model.dimacs --to horn
  hornfork convert rules.horn --to dot --keep-file api.txt | dot -Tsvg > rules.svg")]
pub(super) struct Args {
    /// The formula [default: standard input]
    #[arg(value_name = "INPUT", value_hint = ValueHint::FilePath)]
    inputs: Option<PathBuf>,
    #[command(flatten)]
    form: FormArgs,
    #[command(flatten)]
    variables: KeepArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    run: RunArgs,
}

pub(super) fn run(args: &Args, matches: &ArgMatches) -> Result<Answer> {
    Run::with(&args.run, Product::Formula, |run| {
        let listing = args.variables.read(run)?;
        let [document] = args.input.read(matches, listing.names(), run)?;
        run.form = args.form;
        let shown = listing.select(&document, run)?;
        run.print_showing(&document, &document.formula, shown.as_ref(), &[]).map(|()| Answer::Yes)
    })
}
