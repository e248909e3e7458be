//! `hornfork newvar`.

use std::path::PathBuf;

use clap::{ArgMatches, ValueEnum, ValueHint};
use foldhash::HashSet;

use super::args::{FormArgs, InputArgs, RunArgs};
use super::lists::{List, as_in_format};
use super::run::{Product, Run, unless_limit};
use super::selection::Selection;
use super::{Answer, console};
use crate::error::Result;
use crate::format::Format;
use crate::operations::naming::fresh_names;
use crate::operations::newvar::{Strategy, extend};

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
    Run::with(&args.run, Product::Formula, |run| {
        run.form = args.form;
        let listed =
            List::read(&args.avoid, &args.avoid_file, &[], true, run)?.unwrap_or_default().entries;
        let [document] = args.input.read(matches, &[], run)?;
        let input = &document.formula;
        let strategy = match args.method {
            Method::Best => Strategy::Best,
            Method::Paper => Strategy::Paper,
        };
        let extended = extend(input, strategy, &run.meter)?;
        if extended.gave_up_minimizing {
            run.note(
                "the input was too hard to minimize in full; running `minimize` first may give a \
                 smaller result, but may take very long",
            );
        }
        let in_format = listed.iter().flat_map(|entry| as_in_format(entry, document.format));
        let avoided: HashSet<&str> = in_format.chain(listed.iter().map(String::as_str)).collect();
        let is_compact =
            run.format(document.format, &input.names, &input.alphabet(), input.is_horn())
                == Format::Compact;
        let names = fresh_names(&input.names, is_compact);
        let result =
            extended.named(input, &[], names.filter(|name| !avoided.contains(name.as_str())));
        run.report_size(
            input.size(),
            result.size(),
            &format!(" ({})", console::counted(extended.new_variables(input), "new variable")),
        );
        let shown = Selection::marked(&document).unwrap_or_else(|| Selection::all(&document));
        run.print_showing(&document, &result, Some(&shown), &[])?;
        unless_limit(extended.limit)
    })
}
