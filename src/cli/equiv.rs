//! `hornfork equiv`.

use std::path::PathBuf;

use clap::{ArgMatches, ValueHint};
use hornfork::{Equivalence, Result};

use super::Answer;
use super::args::{InputArgs, RunArgs, SearchArgs, UnreadArgs};
use super::lists::CompareArgs;
use super::run::{Product, Run};
use super::verdict::{self, Denial};

/// Check whether two formulae say the same about the variables they share
///
/// Prints `equivalent` and exits 0, or prints `not equivalent` with a clause that only one of the
/// two entails and exits 1.
#[derive(clap::Args)]
#[command(
    override_usage = "hornfork equiv [OPTIONS] <FIRST> <SECOND>",
    after_long_help = "\
Examples:
  hornfork equiv old.horn new.horn
  hornfork equiv old.horn new.horn --on-file api.txt --engine auto --why
  hornfork equiv -e 'a->b b->c c->d' -e 'a->x a->y xy->d'"
)]
pub(super) struct Args {
    /// The two formulae
    #[arg(value_name = "INPUT", value_hint = ValueHint::FilePath)]
    inputs: Vec<PathBuf>,
    /// Show the statements that the witness follows from
    #[arg(long)]
    why: bool,
    /// Print the answer as one JSON object
    #[arg(long, conflicts_with = "receipt")]
    json: bool,
    #[command(flatten)]
    variables: CompareArgs,
    #[command(flatten)]
    search: SearchArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    unread: UnreadArgs,
    #[command(flatten)]
    run: RunArgs,
}

pub(super) fn run(args: &Args, matches: &ArgMatches) -> Result<Answer> {
    let options = args.unread.added_to(args.search.options(), args.why);
    let shard = options.shard;
    Run::with(&args.run, Product::answer(args.json), options, |run| {
        let selection = args.variables.read(run)?;
        let formulae = args.input.read(matches, selection.names(), run)?;
        let comparison = run.job.compare(formulae.each_ref(), &selection)?;
        drop(formulae);
        if args.search.receipt {
            run.output.print_now(run.job.receipt(&comparison))?;
        }
        let (equivalence, unread) = (run.job.equiv(&comparison)?, comparison.unread());
        let denial = match &equivalence {
            Equivalence::Yes | Equivalence::Unknown => None,
            Equivalence::No(witness) => {
                let (strong, weak) = (&*witness.at, comparison.origin(witness.entailed_by.other()));
                Some(Denial {
                    witness,
                    remark: format!("entailed by {strong}, not by {weak}"),
                    details: [("entailed_by", strong), ("not_entailed_by", weak)],
                    caption: "derivation:",
                })
            }
        };
        if args.json {
            let mut object = verdict::object("equivalent", denial.as_ref(), unread);
            object["compared_variables"] = comparison.compared().count().into();
            object["not_compared"] = comparison.not_compared().collect();
            if !shard.is_whole() {
                object["shard"] = shard.to_string().into();
            }
            run.print_json(object, unread)?;
        } else {
            verdict::print("equivalent", denial.as_ref(), unread, run)?;
        }
        Ok(verdict::answer(denial.as_ref(), unread))
    })
}
