//! `hornfork convert`.

use std::path::PathBuf;

use clap::{ArgMatches, ValueHint};

use super::args::{InputArgs, RunArgs};
use super::run::{Product, Run};
use super::selection::KeepArgs;
use super::{Answer, console};
use crate::error::Result;
use crate::format::{Format, Heading};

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
    /// Write `c -> c` for each variable c that is declared but in no clause
    #[arg(long)]
    keep_alphabet: bool,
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
        let (formula, kept) =
            (&document.formula, listing.select(&document, run)?.map(|selection| selection.kept));
        let (alphabet, occurring) = (formula.alphabet(), formula.occurring());
        let heading = Heading {
            kept: kept.as_ref(),
            ..run.heading(&document, &formula.names, &alphabet, formula.is_horn())
        };
        let mut unused = alphabet.tautologies_beyond(&occurring);
        run.print_clauses(&heading, |print| {
            formula.cnf.iter().try_for_each(|clause| {
                run.meter.spend(clause.len()).and_then(|()| print(clause))
            })?;
            if args.keep_alphabet { unused.try_for_each(|clause| print(&clause)) } else { Ok(()) }
        })?;
        let lost = unused.count();
        if lost > 0 && !matches!(heading.format, Format::Dimacs | Format::Dot) {
            run.note(format!(
                "left out {} that no clause holds; --keep-alphabet keeps such ones",
                console::counted(lost, "variable")
            ));
        }
        Ok(Answer::Yes)
    })
}
