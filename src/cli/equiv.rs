//! `hornfork equiv`.

use std::path::PathBuf;

use clap::{ArgMatches, ValueHint};

use super::args::{InputArgs, RunArgs, SearchArgs};
use super::comparison::{CompareArgs, Comparison};
use super::receipt::receipt;
use super::run::{Product, Run};
use super::verdict::{self, Step, Witness};
use super::{Answer, console};
use crate::error::Result;
use crate::format::Document;
use crate::formula::{Formula, Lit, Role};
use crate::operations::equiv::{Directions, Pair, Side};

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
    /// Show how the witness is derived, rule by rule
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
    run: RunArgs,
}

pub(super) fn run(args: &Args, matches: &ArgMatches) -> Result<Answer> {
    Run::with(&args.run, Product::answer(args.json), |run| {
        run.meter.tracer = args.search.trace.then_some(console::trace);
        let comparison = args.variables.read(&args.input, matches, None, run)?;
        comparison.note_unshared(run);
        comparison.report(run)?;
        let Comparison { documents, pair, .. } = &comparison;
        let method = run.feasible(args.search.method(), pair.formulae.iter().all(Formula::is_horn));
        if args.search.receipt {
            run.output.print_now(receipt(&pair.formulae, &pair.compared, method))?;
        }
        let difference = Directions::new(pair, method, &run.meter)?.difference()?;
        let witness = difference
            .as_ref()
            .map(|(side, clause)| witness(pair, documents, *side, clause, args.why, run));
        let shard = method.shape.shard;
        if witness.is_none() && !shard.is_whole() {
            run.note(format!(
                "this covers shard {shard} only; the formulae are equivalent if every shard says so"
            ));
        }
        if witness.is_none() && args.why {
            run.note(
                "no rule-by-rule derivation to give: --why explains a witness, and there is none",
            );
        }
        if args.json {
            let mut object = verdict::object("equivalent", witness.as_ref());
            object.insert("compared_variables".to_owned(), pair.compared.members().count().into());
            let others = pair
                .names()
                .vars()
                .filter(|&var| !pair.compared[var] && !pair.has(var, Role::Tseitin));
            object.insert(
                "not_compared".to_owned(),
                others.map(|var| pair.names().name(var)).collect(),
            );
            object.extend(
                (!shard.is_whole()).then(|| ("shard".to_owned(), shard.to_string().into())),
            );
            run.print_json(object.into())?;
        } else {
            verdict::print("equivalent", witness.as_ref(), run)?;
        }
        Ok(verdict::answer(witness.as_ref()))
    })
}

fn witness<'a>(
    pair: &'a Pair,
    documents: &'a [Document; 2],
    side: Side,
    clause: &'a [Lit],
    why: bool,
    run: &Run,
) -> Witness<'a> {
    let (strong, weak) = (&pair.formulae[side as usize], &pair.formulae[1 - side as usize]);
    Witness {
        clause,
        names: pair.names(),
        source: &documents[side as usize],
        remark: format!("entailed by {}, not by {}", strong.origin, weak.origin),
        details: [("entailed_by", strong.origin.clone()), ("not_entailed_by", weak.origin.clone())],
        steps: verdict::explainer(strong, why, run).map(|explainer| {
            ("derivation:".to_owned(), Step::all(strong, explainer.explain(clause)))
        }),
    }
}
