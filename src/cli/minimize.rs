//! `hornfork minimize`.

use std::path::PathBuf;

use clap::{ArgMatches, ValueHint};

use super::args::{FormArgs, InputArgs, RunArgs};
use super::run::{Product, Run, unless_limit};
use super::{Answer, console};
use crate::error::Result;
use crate::format::Document;
use crate::formula::{Cnf, Formula, cnf};
use crate::operations::minimize::{Demand, Proof, canonical, exact, irredundant, without_tseitin};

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
    Run::with(&args.run, Product::Formula, |run| {
        run.form = args.form;
        let [document] = args.input.read(matches, &[], run)?;
        if args.canonical {
            return print_basis(&document, run);
        }
        if args.exact {
            return print_minima(
                &document,
                Demand { single_head: args.single_head, all: args.all },
                run,
            );
        }
        let formula = &document.formula;
        let result = irredundant(&formula.cnf, formula.names.bound(), &run.meter)?;
        // Without its Tseitin variables, the formula might be smaller still.
        let proof = result.proof.filter(|_| formula.tseitin().next().is_none());
        run.report_size(formula.size(), result.cnf.size(), remark(&result.cnf, proof));
        run.print_formula(&document, &Formula::new(formula.names.clone(), result.cnf), &[])?;
        unless_limit(result.limit)
    })
}

pub(super) fn remark(result: &Cnf, proof: Option<Proof>) -> &'static str {
    match proof {
        _ if result.has_empty_clause() => " (the formula is unsatisfiable)",
        None => "",
        Some(Proof::Acyclic) => " (proved minimal: the formula is acyclic)",
        Some(Proof::SingleHead) => {
            " (proved minimal: the formula is single-head, and this is MIN(F))"
        }
        Some(Proof::Search) => " (proved minimal by exhaustive search)",
    }
}

fn print_basis(document: &Document, run: &mut Run) -> Result<Answer> {
    let formula = &*without_tseitin(&document.formula, &run.meter)?;
    let basis = canonical(formula, &run.meter)?;
    let clauses: Vec<_> = basis.iter().collect();
    let implications = clauses.chunk_by(|one, other| cnf::body(one).eq(cnf::body(other))).count();
    let remark = match remark(&basis, None) {
        "" => format!(" ({})", console::counted(implications, "implication")),
        unsatisfiable => unsatisfiable.to_owned(),
    };
    run.report_size(document.formula.size(), basis.size(), &remark);
    run.form.group = true;
    run.print_formula(document, &Formula::new(formula.names.clone(), basis), &[])?;
    Ok(Answer::Yes)
}

fn print_minima(document: &Document, demand: Demand, run: &Run) -> Result<Answer> {
    let formula = &*without_tseitin(&document.formula, &run.meter)?;
    let minima = exact(&formula.cnf, formula.names.bound(), demand, &run.meter)?;
    let Some(first) = minima.iter().next() else {
        unless_limit(minima.limit)?;
        run.note("no single-head formula is equivalent to this one");
        return Ok(Answer::No);
    };
    let proved = match minima.proof {
        _ if minima.limit.is_some() => "",
        Proof::Search if demand.single_head && first.size() > 0 => {
            " (proved minimal among single-head formulae)"
        }
        proof => remark(&first, Some(proof)),
    };
    let lists_all = demand.all && minima.limit.is_none();
    run.report_size(document.formula.size(), first.size(), proved);
    for (minimum, number) in minima.iter().take(if lists_all { usize::MAX } else { 1 }).zip(1..) {
        let comments =
            Vec::from_iter(lists_all.then(|| format!("minimum {number} of {}", minima.count())));
        run.print_formula(document, &Formula::new(formula.names.clone(), minimum), &comments)?;
        if lists_all {
            run.meter.spend(formula.size())?;
        }
    }
    unless_limit(minima.limit)
}
