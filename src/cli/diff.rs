//! `hornfork diff`.

use std::path::PathBuf;

use anstyle::{AnsiColor, Style};
use clap::{ArgMatches, ValueEnum, ValueHint};
use serde_json::{Value, json};

use super::Answer;
use super::args::{InputArgs, RunArgs, engines};
use super::comparison::{CompareArgs, Comparison};
use super::run::{Product, Run, unless_limit};
use super::verdict::{self, Step, clause_json};
use crate::error::{Error, Result};
use crate::format::{Format, gloss, spell};
use crate::formula::{Clause, Var};
use crate::meter::{limit_reached, too_many_clauses};
use crate::operations::diff::{Absent, Change, Examples};
use crate::operations::equiv::{Directions, Side};
use crate::options::{Engine, Method};

/// Show what changed between two versions of a formula
///
/// The first line says whether NEW is equivalent to OLD, stronger, weaker or incomparable. Then come
/// an example of what only each allows, the clauses that were lost (-), and those gained (+). Exits 0
/// for equivalent and 1 for the others.
#[derive(clap::Args)]
#[command(
    override_usage = "hornfork diff [OPTIONS] <OLD> <NEW>",
    after_long_help = "\
Examples:
  hornfork diff old.uvl new.uvl
  hornfork diff old.dimacs new.dimacs --brief --allow weaker
  git difftool -y -x 'hornfork diff' main -- rules.horn"
)]
pub(super) struct Args {
    /// The old version, then the new
    #[arg(value_name = "INPUT", value_hint = ValueHint::FilePath)]
    inputs: Vec<PathBuf>,
    /// Stop after the examples, without looking for the clauses
    #[arg(long)]
    brief: bool,
    /// Show how each clause is derived, where its formula is Horn
    #[arg(long, conflicts_with = "brief")]
    why: bool,
    /// Print the answer as one JSON object
    #[arg(long)]
    json: bool,
    /// What becomes of a variable that only one side has [default: false for two feature models,
    /// else ignored]
    #[arg(long, value_enum)]
    absent: Option<AbsentArg>,
    /// Exit 0 for this result too
    #[arg(long, value_enum, value_name = "RESULT")]
    allow: Vec<Allowed>,
    /// How to do it
    #[arg(long, default_value = "auto", value_parser = engines())]
    engine: Engine,
    #[command(flatten)]
    variables: CompareArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    run: RunArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum AbsentArg {
    /// Leave it out, as equiv does
    Ignored,
    /// Compare on it, false in the side that lacks it, and leave out abstract features
    False,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Allowed {
    Stronger,
    Weaker,
}

pub(super) fn run(args: &Args, matches: &ArgMatches) -> Result<Answer> {
    Run::with(&args.run, Product::answer(args.json), |run| {
        if args.run.to.is_some_and(|format| format != Format::Horn) {
            return Err(Error::Request(
                "diff prints its clauses as horn, so --to does not apply".to_owned(),
            ));
        }
        let absent = match args.absent {
            None => Absent::Auto,
            Some(AbsentArg::Ignored) => Absent::Ignored,
            Some(AbsentArg::False) => Absent::False,
        };
        // The limit is on the lines. The clauses checked on the way to the first must not use it up.
        let max_lines = run.meter.limits.max_clauses.take().unwrap_or(u64::MAX);
        let comparison = args.variables.read(&args.input, matches, Some(absent), run)?;
        comparison.report(run)?;
        let method = Method { engine: Some(args.engine), ..Method::default() };
        let mut directions = Directions::new(&comparison.pair, method, &run.meter)?;
        let examples = Examples::find(&mut directions)?;
        let mut report = Report {
            args,
            comparison: &comparison,
            examples: &examples,
            directions,
            max_lines,
            run,
        };
        unless_limit(if args.json {
            report.print_json()?
        } else {
            report.print_text().map(|()| None)?
        })?;
        let is_allowed = match examples.change() {
            Change::Equivalent => true,
            Change::Stronger => args.allow.contains(&Allowed::Stronger),
            Change::Weaker => args.allow.contains(&Allowed::Weaker),
            Change::Incomparable => false,
        };
        Ok(if is_allowed { Answer::Yes } else { Answer::No })
    })
}

struct Report<'a> {
    args: &'a Args,
    comparison: &'a Comparison,
    examples: &'a Examples,
    directions: Directions<'a>,
    max_lines: u64,
    run: &'a Run<'a>,
}

impl<'a> Report<'a> {
    fn names(&self, vars: impl IntoIterator<Item = Var>) -> Vec<&'a str> {
        vars.into_iter().map(|var| self.comparison.pair.names().name(var)).collect()
    }

    fn only_in(&self, side: Side) -> Vec<&'a str> {
        self.names(self.comparison.only_in(side as usize))
    }

    fn example(&self, side: Side) -> Option<Vec<&'a str>> {
        self.examples.allowed_only_by(side).map(|vars| self.names(vars.iter().copied()))
    }

    /// Gives `take` each clause that only `side` entails, with its derivation under `--why`.
    fn list(
        &mut self,
        side: Side,
        mut take: impl FnMut(Clause, Option<Vec<Step>>) -> Result<()>,
    ) -> Result<()> {
        if self.examples.allowed_only_by(side.other()).is_none() {
            return Ok(());
        }
        let (formula, run) = (&self.comparison.pair.formulae[side as usize], self.run);
        let explainer = verdict::explainer(formula, self.args.why, run);
        self.directions.list(side, &mut |clause| {
            if run.printed_clauses.get().unwrap_or(0) == self.max_lines {
                return Err(too_many_clauses(self.max_lines));
            }
            run.count_clause()?;
            let steps =
                explainer.as_ref().map(|explainer| Step::all(formula, explainer.explain(&clause)));
            take(Clause::new(&clause, &formula.names), steps)
        })
    }

    fn print_text(&mut self) -> Result<()> {
        let (documents, output) = (&self.comparison.documents, &self.run.output);
        let line = |label: &str, side: Side, names: Vec<&str>| {
            let names: Vec<_> = names.into_iter().map(spell).collect();
            let names = if names.is_empty() { "(all false)".to_owned() } else { names.join(", ") };
            format!("# {label} {}: {names}\n", documents[side as usize].formula.origin)
        };
        let mut text = format!("{}\n", self.examples.change());
        for (side, names) in Side::BOTH.map(|side| (side, self.only_in(side))) {
            text.extend((!names.is_empty()).then(|| line("only in", side, names)));
        }
        text.extend(
            Side::BOTH
                .iter()
                .filter_map(|&side| Some(line("allowed only by", side, self.example(side)?))),
        );
        output.print_now(text)?;
        let formula = |side: Side| &documents[side as usize].formula;
        let signs = [(Side::First, '-', AnsiColor::Red), (Side::Second, '+', AnsiColor::Green)];
        for (side, sign, colour) in signs.into_iter().filter(|_| !self.args.brief) {
            let style = if output.is_coloured() { colour.on_default() } else { Style::new() };
            self.list(side, |clause, steps| {
                let steps: String =
                    steps.iter().flatten().map(|step| format!("# {}\n", step.to_text())).collect();
                let gloss = gloss(&clause, &[side, side.other()].map(formula));
                output.print(format!("{style}{sign} {clause}{style:#}{gloss}\n{steps}"))
            })?;
        }
        Ok(())
    }

    /// Returns the limit that cut the lists short, if one did.
    fn print_json(&mut self) -> Result<Option<String>> {
        let mut object = json!({
            "result": self.examples.change().to_string(),
            "compared_variables": self.comparison.pair.compared.members().count(),
            "only_in_old": self.only_in(Side::First),
            "only_in_new": self.only_in(Side::Second),
            "allowed_only_by_old": self.example(Side::First),
            "allowed_only_by_new": self.example(Side::Second),
        });
        let mut limit = None;
        for (side, key) in [(Side::First, "lost"), (Side::Second, "gained")]
            .into_iter()
            .filter(|_| !self.args.brief)
        {
            let mut clauses = Vec::new();
            if limit.is_none() {
                limit = limit_reached(self.list(side, |clause, steps| {
                    clauses.push(clause_json(&clause, &[], steps.as_deref()));
                    Ok(())
                }))?;
            }
            object[key] = Value::Array(clauses);
        }
        if let Some(reason) = &limit {
            object["incomplete"] = reason.as_str().into();
        }
        self.run.print_json(object).map(|()| limit)
    }
}
