//! `hornfork convert`.

use std::path::PathBuf;

use clap::{ArgMatches, ValueHint};
use hornfork::{Options, Result};

use super::Answer;
use super::args::{FormArgs, InputArgs, RunArgs};
use super::lists::KeepArgs;
use super::run::{Product, Run};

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
    Run::with(&args.run, Product::Formula(args.form), Options::default(), |run| {
        let selection = args.variables.read(run)?;
        let [formula] = args.input.read(matches, selection.names(), run)?;
        run.print_formula(&run.job.select(formula, &selection)?).map(|()| Answer::Yes)
    })
}
