//! `hornfork forget`.

use std::path::PathBuf;

use clap::{ArgMatches, ValueHint};
use hornfork::{Error, Result};

use super::args::{FormArgs, InputArgs, RunArgs, SearchArgs};
use super::lists::KeepArgs;
use super::run::{Product, Run};
use super::{Answer, remarks};

/// Print what a formula says about some of its variables
///
/// The result has exactly the consequences of the input over the variables that are kept. It can be
/// exponentially large, so clauses are printed as they are found. With --auxiliary it is always small.
#[derive(clap::Args)]
#[command(after_long_help = "\
Examples:
  hornfork forget -e 'a, b -> x; x, c -> d' --forget x
  hornfork forget rules.horn --keep-file api.txt --minimize -o api.horn
  hornfork forget linux.dimacs --keep-match '^USB' --auxiliary -o usb.dimacs
  hornfork forget -e 'a->c b->c c->d' --keep abd --paper --trace")]
pub(super) struct Args {
    /// The formula [default: standard input]
    #[arg(value_name = "INPUT", value_hint = ValueHint::FilePath)]
    inputs: Option<PathBuf>,
    /// Collect the result and print it as `minimize` would
    #[arg(long, conflicts_with = "receipt")]
    minimize: bool,
    /// Let the result hold new variables, so that it is never larger than the input
    #[arg(long, conflicts_with_all = ["paper", "no_prune", "shard", "trace"])]
    auxiliary: bool,
    #[command(flatten)]
    form: FormArgs,
    #[command(flatten)]
    variables: KeepArgs,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    run: RunArgs,
}

pub(super) fn run(args: &Args, matches: &ArgMatches) -> Result<Answer> {
    const UNSAID: &str = "say which variables to keep, with --keep or --forget, their -file and \
                          -match forms, --named or --keep-subset";
    Run::with(&args.run, Product::Formula(args.form), args.search.options(), |run| {
        let selection = args.variables.read(run)?;
        let [formula] = args.input.read(matches, selection.names(), run)?;
        let formula = run.job.select(formula, &selection)?;
        if formula.kept().is_none() {
            return Err(Error::Request(UNSAID.to_owned()));
        }
        let slice = run.job.forget(formula)?;
        if args.auxiliary {
            let outcome = slice.with_auxiliaries(args.minimize, &run.writing)?;
            return run.print_outcome(&outcome, &remarks::on_new_variables(&outcome));
        }
        if args.minimize {
            let whole = slice.collect(&run.writing)?;
            let outcome = run.job.minimize(&whole, &run.writing)?;
            return run.print_outcome(&outcome, remarks::on_minimality(&outcome));
        }
        if args.search.receipt {
            run.output.print_now(slice.receipt())?;
        }
        slice.write(&run.writing, run.output.clone()).map(|()| Answer::Yes)
    })
}
