//! `hornfork forget`.

use std::path::PathBuf;

use clap::{ArgMatches, ValueHint};

use super::args::{FormArgs, InputArgs, RunArgs, SearchArgs};
use super::receipt::receipt;
use super::run::{Product, Run, unless_limit};
use super::selection::{KeepArgs, Selection};
use super::{Answer, console, minimize};
use crate::error::{Error, Result};
use crate::format::{Document, Format, Heading};
use crate::formula::{ClauseSource, Cnf, Listed, Lit, cnf};
use crate::meter::Meter;
use crate::operations::auxiliary::Shrunk;
use crate::operations::forget::plan;
use crate::operations::minimize::{Minimized, irredundant};
use crate::operations::naming::fresh_names;
use crate::tuning::forgetting::{GROWTH_BETWEEN_ADVICE, SIZE_WORTH_ADVICE};

const EMPTY: &str = "the result is empty: the formula puts no constraint on the kept variables";
const ADVICE: &str =
    "--auxiliary gives a result that is never larger than the input, by using new variables";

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
    Run::with(&args.run, Product::Formula, |run| {
        run.meter.tracer = args.search.trace.then_some(console::trace);
        run.form = args.form;
        let (document, selection) = read(args, matches, run)?;
        if args.auxiliary {
            return with_auxiliaries(args, &document, &selection, run);
        }
        let outcome = plain(args, document, &selection, run);
        if matches!(outcome, Err(Error::Limit(_))) && args.search.method().shape.shard.is_whole() {
            run.note(ADVICE);
        }
        outcome
    })
}

fn plain(args: &Args, mut document: Document, selection: &Selection, run: &Run) -> Result<Answer> {
    let Selection { kept, order, .. } = selection;
    let (is_horn, size) = (document.formula.is_horn(), document.formula.size());
    let method = run.feasible(args.search.method(), is_horn);
    if args.search.receipt {
        run.output.print_now(receipt(std::slice::from_ref(&document.formula), kept, method))?;
    }
    let plan = plan(&document.formula, kept, order, method, &run.meter)?;
    document.formula.drop_clauses();
    let mut source = plan.start(&run.meter)?;
    if !run.args.quiet && console::can_show_progress() && method.shape.shard.is_whole() {
        source = Box::new(Advising { source, size: 0, next_advice: SIZE_WORTH_ADVICE.of(size) });
    }
    let mut limit = None;
    if args.minimize {
        let result = minimized(&mut *source, kept.bound(), run)?;
        (source, limit) = (Box::new(Listed::new(result.cnf)), result.limit);
    }
    let heading = run.heading(&document, &document.formula.names, kept, is_horn);
    let heading = Heading { is_part: !method.shape.shard.is_whole(), ..heading };
    let printed = run.print_clauses(&heading, Some(selection), &mut *source);
    source.close(&run.meter);
    printed?;
    if run.printed_clauses.get() == Some(0) && method.shape.shard.is_whole() {
        run.note(EMPTY);
    }
    unless_limit(limit)
}

fn with_auxiliaries(
    args: &Args,
    document: &Document,
    selection: &Selection,
    run: &Run,
) -> Result<Answer> {
    let (input, kept) = (&document.formula, &selection.kept);
    let mut shrunk = Shrunk::new(input, kept, &run.meter)?;
    if args.minimize && shrunk.limit.is_none() {
        let Minimized { cnf, limit, .. } = irredundant(&shrunk.cnf, kept.bound(), &run.meter)?;
        shrunk = Shrunk { cnf, limit };
    }
    let is_horn = shrunk.cnf.iter().all(cnf::is_horn);
    let is_compact = run.format(document.format, &input.names, kept, is_horn) == Format::Compact;
    let result = shrunk.named(&input.names, kept, fresh_names(&input.names, is_compact));
    let auxiliaries = shrunk.auxiliaries(kept).len();
    let forgotten = input.occurring().members().filter(|&var| !kept[var]).count();
    run.meter.count("forgotten_variables", forgotten as u64);
    run.meter.count("auxiliary_variables", auxiliaries as u64);
    let remark = format!(" ({})", console::counted(auxiliaries, "new variable"));
    run.report_size(input.size(), result.size(), &remark);
    let alphabet = result.alphabet();
    let heading = run.heading(document, &result.names, &alphabet, is_horn);
    run.print_clauses(&heading, Some(selection), &mut Listed::new(result.cnf.clone()))?;
    if result.cnf.is_empty() {
        run.note(EMPTY);
    }
    unless_limit(shrunk.limit)
}

/// Passes clauses on, and names `--auxiliary` when they have become far more than the input.
struct Advising {
    source: Box<dyn ClauseSource + Send>,
    size: u64,
    next_advice: u64,
}

impl ClauseSource for Advising {
    fn next_clause(&mut self, meter: &Meter) -> Result<Option<&[Lit]>> {
        let clause = self.source.next_clause(meter)?;
        self.size += clause.map_or(0, <[Lit]>::len) as u64;
        if self.size > self.next_advice {
            console::note(&format!(
                "the result has passed {} literals; {ADVICE}",
                self.next_advice
            ));
            self.next_advice = self.next_advice.saturating_mul(GROWTH_BETWEEN_ADVICE);
        }
        Ok(clause)
    }

    fn close(&mut self, meter: &Meter) {
        self.source.close(meter);
    }
}

fn read(args: &Args, matches: &ArgMatches, run: &Run) -> Result<(Document, Selection)> {
    const UNSAID: &str = "say which variables to keep, with --keep or --forget, their -file and \
                          -match forms, --named or --keep-subset";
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
