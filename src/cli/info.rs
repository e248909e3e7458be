//! `hornfork info`.

use std::path::PathBuf;

use clap::{ArgMatches, ValueHint};
use hornfork::{List, Options, Result, Step};
use serde_json::{Value, json};

use super::Answer;
use super::args::{InputArgs, RunArgs};
use super::run::{Product, Run};
use super::verdict::steps_json;

/// Print the counts and properties of a formula
///
/// For a single-head definite formula, `possibly not minimal` lists the clauses that the paper's
/// sufficient condition flags. If there is none, no equivalent formula is smaller.
#[derive(clap::Args)]
#[command(after_long_help = "\
Examples:
  hornfork info model.dimacs
  hornfork info rules.horn --json")]
pub(super) struct Args {
    /// The formula [default: standard input]
    #[arg(value_name = "INPUT", value_hint = ValueHint::FilePath)]
    inputs: Option<PathBuf>,
    /// Print the answer as one JSON object
    #[arg(long)]
    json: bool,
    /// Print only the variables, one a line, as a file for --keep-file
    #[arg(long, conflicts_with = "json")]
    variables: bool,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    run: RunArgs,
}

pub(super) fn run(args: &Args, matches: &ArgMatches) -> Result<Answer> {
    Run::with(&args.run, Product::answer(args.json), Options::default(), |run| {
        let [formula] = args.input.read(matches, Vec::new(), run)?;
        if args.variables {
            let names = List::of(formula.stated_variables());
            return run.output.print(names.to_lines()?).map(|()| Answer::Yes);
        }
        let info = run.job.info(&formula)?;
        let flagged = info.possibly_not_minimal;
        let rows: [(&str, &str, Value); 10] = [
            ("format", "format", formula.format().name().into()),
            ("variables", "variables", info.variables.into()),
            ("clauses", "clauses", info.clauses.into()),
            ("size", "size", info.size.into()),
            ("horn_clauses", "horn clauses", info.horn_clauses.into()),
            ("horn", "horn", info.horn.into()),
            ("definite", "definite", info.definite.into()),
            ("single_head", "single-head", info.single_head.into()),
            ("acyclic", "acyclic", info.acyclic.into()),
            ("satisfiable", "satisfiable", info.satisfiable.into()),
        ];
        let printed = if args.json {
            let mut object = Value::from_iter(rows.map(|(key, _, value)| (key, value)));
            object["possibly_not_minimal"] = json!(flagged.as_deref().map(steps_json));
            run.print_json(object, &formula.unread())
        } else {
            let rows: String = rows
                .iter()
                .map(|(_, label, value)| format!("{label}: {}\n", plain(value)))
                .collect();
            let listed = |steps: Vec<Step>| {
                format!("possibly not minimal: {}\n", steps.len())
                    + &String::from_iter(steps.iter().map(|step| format!("  {step}\n")))
            };
            run.output.print(rows + &flagged.map(listed).unwrap_or_default())
        };
        printed.map(|()| Answer::Yes)
    })
}

fn plain(value: &Value) -> String {
    match value {
        Value::Bool(holds) => if *holds { "yes" } else { "no" }.to_owned(),
        Value::String(text) => text.clone(),
        _ => value.to_string(),
    }
}
