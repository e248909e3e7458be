//! `hornfork equiv`.

use std::path::PathBuf;

use clap::{ArgMatches, ValueHint};
use foldhash::HashMap;

use super::args::{InputArgs, RunArgs, SearchArgs};
use super::run::{Product, Run};
use super::selection::{look_up, read_names};
use super::verdict::{self, Step, Witness};
use super::{Answer, console};
use crate::entails::Explainer;
use crate::equiv::{Pair, Side};
use crate::error::Result;
use crate::format::Document;
use crate::formula::{Formula, Lit, VarSet};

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
    /// Compare on these variables, not on the shared ones
    ///
    /// A variable that one formula lacks is unconstrained there.
    #[arg(long, value_name = "a,b")]
    on: Vec<String>,
    /// Compare on the variables in FILE, one a line
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    on_file: Vec<PathBuf>,
    /// Make a listed name that is in no input a note, not an error
    #[arg(long)]
    ignore_unknown: bool,
    /// Show how the witness is derived, rule by rule
    #[arg(long)]
    why: bool,
    /// Print the answer as one JSON object
    #[arg(long)]
    json: bool,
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
        let listed = read_names(&args.on, &args.on_file, run)?;
        let documents: [Document; 2] =
            args.input.read(matches, listed.as_deref().unwrap_or_default(), run)?;
        let (pair, method) =
            (pair(&documents, listed.as_deref(), args.ignore_unknown, run)?, args.search.method());
        let difference = pair.difference(method, &run.meter)?;
        let witness = difference
            .as_ref()
            .map(|(side, clause)| witness(&pair, &documents, *side, clause, args.why, run));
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

fn pair(
    documents @ [first, second]: &[Document; 2],
    listed: Option<&[String]>,
    ignore_unknown: bool,
    run: &Run,
) -> Result<Pair> {
    note_near_misses(&first.formula, &second.formula, run);
    let mut pair = Pair::new(&first.formula, &second.formula);
    if let Some(listed) = listed {
        let vars = look_up(listed, pair.names(), documents, ignore_unknown, run)?.vars;
        pair.compared = VarSet::keeping(pair.names().bound(), vars);
    }
    let compared = pair.compared.members().count();
    run.meter.count("compared_variables", compared as u64);
    if compared == 0 {
        let cause = if listed.is_some() { "listed" } else { "shared" };
        run.note(format!(
            "no variable is {cause}, so only whether the formulae are satisfiable is compared"
        ));
    }
    Ok(pair)
}

/// Points out names that would be shared but for their case, since they go uncompared.
fn note_near_misses(first: &Formula, second: &Formula, run: &Run) {
    const NOTES: usize = 5;
    let (fewer, more) =
        if first.names.len() <= second.names.len() { (first, second) } else { (second, first) };
    let is_unshared =
        |name: &&str| fewer.names.find(name).is_none() || more.names.find(name).is_none();
    let folded: HashMap<String, &str> =
        fewer.names.iter().filter(is_unshared).map(|name| (name.to_lowercase(), name)).collect();
    let candidates = more.names.iter().take_while(|_| !folded.is_empty());
    let near_misses = candidates
        .filter_map(|name| Some((*folded.get(&name.to_lowercase())?, name)))
        .filter(|(_, name)| is_unshared(name));
    for (one, other) in near_misses.take(NOTES) {
        let pair = format!("`{one}` in {} and `{other}` in {}", fewer.origin, more.origin);
        run.note(format!("{pair} differ only by letter case, so they are different variables"));
    }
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
    let explainer = why.then(|| Explainer::new(strong));
    if matches!(explainer, Some(None)) {
        run.note(verdict::no_derivation(strong));
    }
    Witness {
        clause,
        names: pair.names(),
        source: &documents[side as usize],
        remark: format!("entailed by {}, not by {}", strong.origin, weak.origin),
        details: [("entailed_by", strong.origin.clone()), ("not_entailed_by", weak.origin.clone())],
        steps: explainer.flatten().map(|explainer| {
            ("derivation:".to_owned(), Step::all(strong, explainer.explain(clause)))
        }),
    }
}
