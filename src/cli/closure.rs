//! `hornfork closure`.

use std::path::PathBuf;

use clap::{ArgMatches, ValueHint};
use serde_json::json;

use super::Answer;
use super::args::{InputArgs, RunArgs};
use super::lists::{Found, List};
use super::run::{Product, Run};
use crate::error::{Error, Result};
use crate::format::list;
use crate::formula::{Names, Var};
use crate::operations::closure::forced;

/// Print the variables that must be true when the given ones are
///
/// This is the closure of a set of attributes or, with none given, the core features of a model.
/// The names come one a line, as --keep-file takes them. If the given ones contradict the formula,
/// nothing is printed and the exit code is 1.
#[derive(clap::Args)]
#[command(after_long_help = "\
Examples:
  hornfork closure rules.horn --given order_id,product_id
  hornfork closure model.dimacs --false")]
pub(super) struct Args {
    /// The formula [default: standard input]
    #[arg(value_name = "INPUT", value_hint = ValueHint::FilePath)]
    inputs: Option<PathBuf>,
    /// Take these variables to be true
    #[arg(long, value_name = "a,b")]
    given: Vec<String>,
    /// Take the variables in FILE, one a line, to be true
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    given_file: Vec<PathBuf>,
    /// Make a given name that is not in the input a note, not an error
    #[arg(long)]
    ignore_unknown: bool,
    /// Print the variables that cannot be true instead, such as dead features
    #[arg(long = "false")]
    wants_false: bool,
    /// Print the answer as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    run: RunArgs,
}

pub(super) fn run(args: &Args, matches: &ArgMatches) -> Result<Answer> {
    Run::with(&args.run, if args.json { Product::Json } else { Product::Names }, |run| {
        if args.run.to.is_some() {
            let message = "closure prints names, so --to does not apply; --json prints an object";
            return Err(Error::Request(message.to_owned()));
        }
        let listed = List::read(&args.given, &args.given_file, &[], args.ignore_unknown, run)?;
        let listed = listed.unwrap_or_default();
        let documents: [_; 1] = args.input.read(matches, &listed.entries, run)?;
        let (formula, value) = (&documents[0].formula, !args.wants_false);
        let Found { vars: given, idle } = listed.look_up(&formula.names, &documents, run)?;
        // A given number that no clause holds is true too, and implies nothing.
        let names = forced(formula, &given, value, &run.meter)?
            .map(|vars| sorted_names(&formula.names, &vars, if value { &idle } else { &[] }));
        if args.json {
            run.print_json(json!({
                "result": if names.is_some() { "consistent" } else { "contradictory" },
                "given": sorted_names(&formula.names, &given, &idle),
                "value": value,
                "variables": names,
            }))?;
        } else if let Some(names) = &names {
            run.output.print(list::to_lines(names.iter().map(String::as_str))?)?;
        } else if given.is_empty() {
            run.note(format!("{} is unsatisfiable", formula.origin));
        } else {
            run.note(format!("the given variables contradict {}", formula.origin));
        }
        Ok(if names.is_some() { Answer::Yes } else { Answer::No })
    })
}

fn sorted_names(names: &Names, vars: &[Var], numbers: &[u32]) -> Vec<String> {
    let named = vars.iter().map(|&var| names.name(var).to_owned());
    let mut all: Vec<String> = named.chain(numbers.iter().map(u32::to_string)).collect();
    all.sort_unstable();
    all.dedup();
    all
}
