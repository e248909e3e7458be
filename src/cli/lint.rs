//! `hornfork lint`.

use std::path::PathBuf;

use clap::{ArgMatches, ValueEnum, ValueHint};
use hornfork::{Error, Finding, Flaw, List, Options, Result};
use serde_json::{Value, json};

use super::Answer;
use super::args::{InputArgs, RunArgs};
use super::run::{Product, Run};
use super::verdict::{steps_json, steps_text};

/// Find dead and falsely optional features, and redundant constraints or rules
///
/// Each finding is a line with its place. The redundant statements can all be deleted together, and
/// then no other can. Exits 0 without findings and 1 with.
#[derive(clap::Args)]
#[command(after_long_help = "\
Examples:
  hornfork lint shop.uvl --why
  hornfork lint go.obo --skip redundant")]
pub(super) struct Args {
    /// The formula [default: standard input]
    #[arg(value_name = "INPUT", value_hint = ValueHint::FilePath)]
    inputs: Option<PathBuf>,
    /// Show the statements that cause each finding
    #[arg(long)]
    why: bool,
    /// Do not look for these kinds
    #[arg(long, value_enum, value_name = "KIND", value_delimiter = ',')]
    skip: Vec<Kind>,
    /// Print the answer as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    run: RunArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    Unsatisfiable,
    Dead,
    FalseOptional,
    Redundant,
}

const FLAWS: [Flaw; 4] = [Flaw::Unsatisfiable, Flaw::Dead, Flaw::FalseOptional, Flaw::Redundant];

pub(super) fn run(args: &Args, matches: &ArgMatches) -> Result<Answer> {
    let mut options = Options::default();
    options.explain = args.why;
    Run::with(&args.run, Product::answer(args.json), options, |run| {
        if args.run.to.is_some() {
            return Err(Error::Request("lint prints findings, so --to does not apply".to_owned()));
        }
        let [formula] = args.input.read(matches, Vec::new(), run)?;
        let skipped = Vec::from_iter(args.skip.iter().map(|&kind| FLAWS[kind as usize]));
        let findings = run.job.lint(&formula, &skipped)?;
        if args.json {
            let result = if findings.is_empty() { "clean" } else { "flawed" };
            let findings = Value::from_iter(findings.iter().map(as_json));
            run.print_json(json!({"result": result, "findings": findings}), &formula.unread())?;
        } else {
            run.output.print(String::from_iter(findings.iter().map(as_text)))?;
        }
        Ok(if findings.is_empty() { Answer::Yes } else { Answer::No })
    })
}

fn as_text(Finding { kind, subject, steps, .. }: &Finding) -> String {
    let what = match kind {
        Flaw::Unsatisfiable => String::new(),
        Flaw::Redundant => format!(": {}", subject.rule),
        _ => format!(": {}", List::of([&subject.rule])),
    };
    let gloss = subject.gloss.as_ref().map(|gloss| format!("  # {gloss}")).unwrap_or_default();
    format!(
        "{}: {kind}{what}{gloss}\n{}",
        subject.at,
        steps_text(steps.as_deref().unwrap_or_default())
    )
}

fn as_json(Finding { kind, subject, steps, .. }: &Finding) -> Value {
    let mut object = json!({"kind": kind.to_string(), "at": subject.at});
    match kind {
        Flaw::Unsatisfiable => {}
        Flaw::Redundant => object["rule"] = json!(subject.rule),
        _ => object["name"] = json!(subject.rule),
    }
    if let Some(steps) = steps {
        object["steps"] = steps_json(steps);
    }
    object
}
