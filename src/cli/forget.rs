//! `hornfork forget`.

use std::path::PathBuf;

use clap::{ArgMatches, ValueHint};

use super::args::{FormArgs, InputArgs, RunArgs, SearchArgs};
use super::receipt::receipt;
use super::run::{Product, Run, unless_limit};
use super::selection::{KeepArgs, Selection};
use super::{Answer, console, minimize};
use crate::error::{Error, Result};
use crate::forget::plan;
use crate::format::Document;
use crate::formula::{ClauseSource, Cnf, Listed};
use crate::minimize::{Minimized, irredundant};

/// Print what a formula says about some of its variables
///
/// The result has exactly the consequences of the input over the variables that are kept. It can be
/// exponentially large, so clauses are printed as they are found.
#[derive(clap::Args)]
#[command(after_long_help = "\
Examples:
  hornfork forget -e 'a, b -> x; x, c -> d' --forget x
  hornfork forget rules.horn --keep-file api.txt --minimize -o api.horn
  hornfork forget -e 'a->c b->c c->d' --keep abd --paper --trace")]
pub(super) struct Args {
    /// The formula [default: standard input]
    #[arg(value_name = "INPUT", value_hint = ValueHint::FilePath)]
    inputs: Option<PathBuf>,
    /// Collect the result and print it as `minimize` would
    #[arg(long, conflicts_with = "receipt")]
    minimize: bool,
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
    Run::with(&args.run, Product::Formula, |run| {
        run.meter.tracer = args.search.trace.then_some(console::trace);
        run.form = args.form;
        let (mut document, selection) = read(args, matches, run)?;
        let Selection { kept, order, .. } = &selection;
        let is_horn = document.formula.is_horn();
        let method = run.feasible(args.search.method(), is_horn);
        if args.search.receipt {
            run.output.print_now(receipt(std::slice::from_ref(&document.formula), kept, method))?;
        }
        let plan = plan(&document.formula, kept, order, method, &run.meter)?;
        document.formula.drop_clauses();
        let mut source = plan.start(&run.meter)?;
        let mut limit = None;
        if args.minimize {
            let result = minimized(&mut *source, kept.bound(), run)?;
            (source, limit) = (Box::new(Listed::new(result.cnf)), result.limit);
        }
        let heading = run.heading(&document, &document.formula.names, kept, is_horn);
        let printed = run.print_clauses(&heading, Some(&selection), &mut *source);
        source.close(&run.meter);
        printed?;
        if run.printed_clauses.get() == Some(0) && method.shape.shard.is_whole() {
            run.note("the result is empty: the formula puts no constraint on the kept variables");
        }
        unless_limit(limit)
    })
}

fn read(args: &Args, matches: &ArgMatches, run: &Run) -> Result<(Document, Selection)> {
    const UNSAID: &str = "say which variables to keep, with --keep or --forget, their -file and -match forms, or --named";
    let listing = args.variables.read(run)?;
    let [document] = args.input.read(matches, listing.names(), run)?;
    let selection =
        listing.select(&document, run)?.ok_or_else(|| Error::Request(UNSAID.to_owned()))?;
    run.note_if_unsatisfiable(&document.formula);
    Ok((document, selection))
}

fn minimized(source: &mut dyn ClauseSource, bound: usize, run: &Run) -> Result<Minimized> {
    let mut all = Cnf::default();
    let collected = source.collect_into(&mut all, &run.meter);
    source.close(&run.meter);
    collected?;
    let result = irredundant(&all, bound, &run.meter)?;
    run.report_size(all.size(), result.cnf.size(), minimize::remark(&result.cnf, result.proof));
    Ok(result)
}
