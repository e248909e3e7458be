//! `hornfork entails`.

use std::path::PathBuf;

use clap::{ArgMatches, ValueHint};
use foldhash::HashSet;
use serde_json::{Value, json};

use super::Answer;
use super::args::{InputArgs, RunArgs};
use super::input::announce;
use super::run::{Product, Run};
use super::verdict::{self, Step, Witness};
use crate::error::Result;
use crate::format::{Document, Stream};
use crate::formula::{Clause, Formula, Lit};
use crate::meter::Phase;
use crate::operations::entails::{Entailer, Explainer, failure_to_show, questions};

/// Check whether a formula entails some clauses
///
/// Prints `entailed` and exits 0, or prints `not entailed` with the first clause that is not and
/// exits 1. Clauses are checked as they arrive, so there may be more than fit in memory.
#[derive(clap::Args)]
#[command(
    override_usage = "hornfork entails [OPTIONS] <FORMULA> [CLAUSES]",
    after_long_help = "\
Examples:
  hornfork entails rules.horn -e 'rain, outside -> cold' --why
  hornfork forget big.horn --keep-file api.txt | hornfork entails spec.horn"
)]
pub(super) struct Args {
    /// The formula, then the clauses [default for these: standard input]
    #[arg(value_name = "INPUT", value_hint = ValueHint::FilePath)]
    inputs: Vec<PathBuf>,
    /// Show how each clause is derived, rule by rule; or what does follow, if one is not
    #[arg(long)]
    why: bool,
    /// Print the answer as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    run: RunArgs,
}

/// How many unknown names of a clause get a suggestion.
const EXPLAINED: usize = 20;

pub(super) fn run(args: &Args, matches: &ArgMatches) -> Result<Answer> {
    Run::with(&args.run, Product::answer(args.json), |run| {
        let [formula, clauses] = args.input.given.sources(matches, true)?;
        let (mut reading, formula) = (args.input.reading(&[]), formula.read(run)?);
        let (mut stream, start) = Stream::open(clauses.open(run)?, &clauses.origin(), &reading)?;
        let [document, mut batch] =
            reading.read_all(&[formula, start])?.try_into().expect("a document for each text");
        announce(&document, run)?;
        let mut check = Check::new(&document.formula, args, run);
        // Later batches would mostly repeat what the first had to say.
        let (mut has_notes, mut kinds) = (false, HashSet::default());
        loop {
            batch.notes.iter().filter(|_| !has_notes).for_each(|note| run.note(note));
            has_notes |= !batch.notes.is_empty();
            batch.warnings.0.retain(|warning| kinds.insert(warning.kind));
            run.warn_of(&batch.warnings)?;
            if let Some(index) = check.first_failure(&batch)? {
                let definitions = batch.tree.as_ref().map_or(&[][..], |tree| &tree.definitions);
                let clause =
                    failure_to_show(check.formula, &batch.formula, definitions, index, &run.meter)?;
                return check.print(Some(&check.witness(&batch, index, &clause)));
            }
            let Some(next) = stream.next_batch(&mut reading)? else {
                break;
            };
            batch = next;
        }
        if check.checked == 0 {
            run.note(format!(
                "{} holds no clause, so there was nothing to check",
                clauses.origin()
            ));
        }
        check.print(None)
    })
}

struct Check<'a> {
    formula: &'a Formula,
    entailer: Entailer<'a>,
    explainer: Option<Explainer<'a>>,
    /// Only under `--why`. They have to wait for the verdict, which comes first.
    derivations: Vec<(Clause, Vec<Step>)>,
    checked: u64,
    args: &'a Args,
    run: &'a Run<'a>,
}

impl<'a> Check<'a> {
    fn new(formula: &'a Formula, args: &'a Args, run: &'a Run) -> Self {
        run.meter.enter(Phase::Checking);
        let explainer = verdict::explainer(formula, args.why, run);
        Self {
            formula,
            entailer: Entailer::new(formula, &run.meter),
            explainer,
            derivations: Vec::new(),
            checked: 0,
            args,
            run,
        }
    }

    fn steps(&self, question: &[Lit]) -> Option<Vec<Step>> {
        self.explainer
            .as_ref()
            .map(|explainer| Step::all(self.formula, explainer.explain(question)))
    }

    /// The index of the first clause of `batch` that is not entailed.
    fn first_failure(&mut self, batch: &Document) -> Result<Option<usize>> {
        for (index, question) in questions(self.formula, &batch.formula).enumerate() {
            self.checked += 1;
            self.run.meter.admit_clauses(self.checked)?;
            self.run.meter.show_clauses(self.checked);
            let Some(question) = question else { continue };
            if !self.entailer.entails(&question)? {
                return Ok(Some(index));
            }
            self.derivations
                .extend(self.steps(&question).map(|steps| (batch.formula.clause(index), steps)));
        }
        Ok(None)
    }

    /// `clause` is what to show for the one of `batch` at `index`.
    fn witness<'w>(&self, batch: &'w Document, index: usize, clause: &'w [Lit]) -> Witness<'w> {
        let (names, place) = (&batch.formula.names, batch.formula.place(index));
        let alone = batch.formula.restated([clause].into_iter().collect());
        let question = Vec::from_iter(questions(self.formula, &alone).flatten().flatten());
        let origin = &self.formula.origin;
        let known = &self.formula.names;
        let unknown = clause
            .iter()
            .map(|lit| names.name(lit.var()))
            .filter(|name| known.find(name).is_none());
        // Looking for the name that was meant takes a pass over the alphabet.
        let described = |(name, index)| {
            if index < EXPLAINED {
                known.describe_unknown(name)
            } else {
                format!("unknown variable `{name}`")
            }
        };
        for unknown in unknown.zip(0..).map(described) {
            self.run.note(format!("to {origin}, this clause has an {unknown}"));
        }
        let caption = |steps: &[Step]| {
            if steps.is_empty() {
                "no rule applies to its body"
            } else {
                "only these rules derive anything from its body:"
            }
        };
        Witness {
            clause,
            names,
            source: batch,
            remark: format!("from {place}, not entailed by {origin}"),
            details: [("at", place), ("not_entailed_by", origin.clone())],
            steps: self.steps(&question).map(|steps| (caption(&steps).to_owned(), steps)),
        }
    }

    fn print(&self, witness: Option<&Witness>) -> Result<Answer> {
        self.run.meter.count("checked_clauses", self.checked);
        let derivations = self.derivations.iter().filter(|_| witness.is_none());
        if self.args.json {
            let mut object = verdict::object("entailed", witness);
            object.insert("checked_clauses".to_owned(), self.checked.into());
            let derivation = |(clause, steps): &(Clause, Vec<Step>)| {
                let steps = Value::from_iter(steps.iter().map(Step::to_json));
                json!({"clause": clause.to_string(), "steps": steps})
            };
            object.extend(
                (self.explainer.is_some() && witness.is_none())
                    .then(|| ("derivations".to_owned(), derivations.map(derivation).collect())),
            );
            self.run.print_json(object.into())?;
        } else {
            verdict::print("entailed", witness, self.run)?;
            for (clause, steps) in derivations {
                let lines = [format!("{clause} follows by:")]
                    .into_iter()
                    .chain(steps.iter().map(Step::to_text));
                self.run
                    .output
                    .print(lines.map(|line| format!("# {line}\n")).collect::<String>())?;
            }
        }
        Ok(verdict::answer(witness))
    }
}
