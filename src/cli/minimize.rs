//! `hornfork minimize`.

use std::path::PathBuf;

use clap::{ArgMatches, ValueHint};
use hornfork::{Demand, Formula, Options, Proof, Result};

use super::args::{FormArgs, InputArgs, RunArgs};
use super::run::{Product, Run};
use super::{Answer, remarks};

/// Print an equivalent formula with no redundant clause or literal
///
/// The result has no new variable and is never larger than the input. The sizes before and after,
/// in literal occurrences, go to standard error, with a remark if the result is proved minimal.
#[derive(clap::Args)]
#[command(after_long_help = "\
Examples:
  hornfork minimize rules.horn -o rules.horn
  hornfork minimize dependencies.horn --canonical
  hornfork minimize -e 'a->bcd bcd->efg efg->a' --exact --all")]
pub(super) struct Args {
    /// The formula [default: standard input]
    #[arg(value_name = "INPUT", value_hint = ValueHint::FilePath)]
    inputs: Option<PathBuf>,
    /// Print the Duquenne-Guigues basis of a Horn formula, one implication a line
    ///
    /// It has the fewest implications, and is the same for all equivalent inputs. Each lists all
    /// that follows from its premise, so the basis may be larger than the input.
    #[arg(long, conflicts_with = "exact")]
    canonical: bool,
    /// Find the true minimum; for small formulae
    ///
    /// At a limit, the smallest formula found so far is printed.
    #[arg(long)]
    exact: bool,
    /// With --exact: find the minimum among single-head formulae; exit 1 if none is equivalent
    #[arg(long, requires = "exact")]
    single_head: bool,
    /// With --exact: print every minimum, each after a comment that numbers it
    #[arg(long, requires = "exact")]
    all: bool,
    #[command(flatten)]
    form: FormArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    run: RunArgs,
}

pub(super) fn run(args: &Args, matches: &ArgMatches) -> Result<Answer> {
    let form = FormArgs { group: args.form.group || args.canonical, ..args.form };
    Run::with(&args.run, Product::Formula(form), Options::default(), |run| {
        let [formula] = args.input.read(matches, Vec::new(), run)?;
        if args.canonical {
            let basis = run.job.canonical_basis(&formula)?;
            run.report_size(formula.size(), basis.size(), &remarks::on_basis(&basis));
            return run.print_formula(&basis).map(|()| Answer::Yes);
        }
        if args.exact {
            let mut demand = Demand::default();
            (demand.single_head, demand.all) = (args.single_head, args.all);
            return print_minima(&formula, demand, run);
        }
        let outcome = run.job.minimize(&formula, &run.writing)?;
        run.print_outcome(&outcome, remarks::on_minimality(&outcome))
    })
}

fn print_minima(formula: &Formula, demand: Demand, run: &Run) -> Result<Answer> {
    let Some(minima) = run.job.minima(formula, demand)? else {
        run.note("no single-head formula is equivalent to this one");
        return Ok(Answer::No);
    };
    let first = &minima.first;
    let remark = match first.proof {
        Some(Proof::Search) if demand.single_head && first.formula.size() > 0 => {
            " (proved minimal among single-head formulae)"
        }
        _ => remarks::on_minimality(first),
    };
    if !demand.all || first.limit.is_some() {
        return run.print_outcome(first, remark);
    }
    run.report_size(formula.size(), first.formula.size(), remark);
    let mut writing = run.writing.clone();
    for (minimum, number) in minima.all().zip(1_u64..) {
        writing.comments = vec![format!("minimum {number} of {}", minima.count())];
        run.job.write(&minimum?, &writing, run.output.clone())?;
    }
    Ok(Answer::Yes)
}
