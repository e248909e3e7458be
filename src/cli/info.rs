//! `hornfork info`.

use std::path::PathBuf;

use clap::{ArgMatches, ValueHint};
use serde_json::{Value, json};

use super::args::{InputArgs, RunArgs};
use super::run::{Product, Run};
use super::verdict::Step;
use super::{Answer, console};
use crate::error::Result;
use crate::format::list;
use crate::operations::info::Info;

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
    Run::with(&args.run, Product::answer(args.json), |run| {
        let [document] = args.input.read(matches, &[], run)?;
        let formula = &document.formula;
        if args.variables {
            let public = formula.public();
            let names = public.members().map(|var| formula.names.name(var));
            return run.output.print(list::to_lines(names)?).map(|()| Answer::Yes);
        }
        let tseitin = formula.tseitin().count();
        if tseitin > 0 {
            let tseitin = console::counted(tseitin, "auxiliary variable");
            run.note(format!(
                "the clauses also hold {tseitin}, for what is too large to distribute"
            ));
        }
        let info = Info::of(formula, &run.meter)?;
        let flagged = info.doubtful.map(|clauses| Step::all(formula, clauses));
        let rows: [(&str, &str, Value); 10] = [
            ("format", "format", document.format.name().into()),
            ("variables", "variables", (info.variables - tseitin).into()),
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
            object["possibly_not_minimal"] =
                json!(flagged.map(|steps| Value::from_iter(steps.iter().map(Step::to_json))));
            run.print_json(object)
        } else {
            let rows: String = rows
                .iter()
                .map(|(_, label, value)| format!("{label}: {}\n", plain(value)))
                .collect();
            let listed = |steps: Vec<Step>| {
                format!("possibly not minimal: {}\n", steps.len())
                    + &String::from_iter(steps.iter().map(|step| step.to_text() + "\n"))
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
