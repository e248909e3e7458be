//! `hornfork newvar`.

use std::path::PathBuf;

use clap::{ArgMatches, ValueEnum, ValueHint};
use hornfork::{Options, Result, Strategy};

use super::args::{FormArgs, InputArgs, RunArgs};
use super::lists::read_list;
use super::run::{Product, Run};
use super::{Answer, remarks};

/// Print a smaller formula that names shared parts with new variables
///
/// The result says the same as the input about the input's variables, and is Horn if the input is.
/// The sizes before and after go to standard error. At a limit, the formula so far is printed.
#[derive(clap::Args)]
#[command(after_long_help = "\
Examples:
  hornfork newvar -e 'a, b, c -> d, e, f'
  hornfork forget rules.horn --forget-file old.txt | hornfork newvar --avoid-file old.txt")]
pub(super) struct Args {
    /// The formula [default: standard input]
    #[arg(value_name = "INPUT", value_hint = ValueHint::FilePath)]
    inputs: Option<PathBuf>,
    /// How to find the variables
    #[arg(long, value_enum, default_value = "best")]
    method: Method,
    /// Give no new variable one of these names, such as those just forgotten
    #[arg(long, value_name = "x,y")]
    avoid: Vec<String>,
    /// Avoid the names in FILE, one a line
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    avoid_file: Vec<PathBuf>,
    #[command(flatten)]
    form: FormArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    run: RunArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    /// Minimize, name shared parts and alternatives, and search locally
    Best,
    /// The paper's greedy algorithm
    Paper,
}

pub(super) fn run(args: &Args, matches: &ArgMatches) -> Result<Answer> {
    Run::with(&args.run, Product::Formula(args.form), Options::default(), |run| {
        let avoided = read_list(&args.avoid, &args.avoid_file, &[], true, run)?.unwrap_or_default();
        let [formula] = args.input.read(matches, Vec::new(), run)?;
        let strategy = match args.method {
            Method::Best => Strategy::Best,
            Method::Paper => Strategy::Paper,
        };
        let outcome = run.job.newvar(&formula, strategy, &avoided, &run.writing)?;
        run.print_outcome(&outcome, &remarks::on_new_variables(&outcome))
    })
}
