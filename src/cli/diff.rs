//! `hornfork diff`.

use std::path::PathBuf;

use anstyle::{AnsiColor, Style};
use clap::{ArgMatches, ValueEnum, ValueHint};
use hornfork::{
    Absent, Change, Changes, Comparison, Consequence, Engine, Error, Format, List, Options, Result,
    Side, Terms,
};
use serde_json::{Value, json};

use super::Answer;
use super::args::{InputArgs, RunArgs, UnreadArgs, engines};
use super::lists::CompareArgs;
use super::run::{Product, Run, limit_of, unless_limit};
use super::verdict::{clause_json, steps_text, unread_text};
use super::wording::with_flags;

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
    /// Show the statements that each clause follows from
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
    unread: UnreadArgs,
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
    let mut options = args.unread.added_to(Options::default(), args.why);
    options.engine = args.engine;
    Run::with(&args.run, Product::answer(args.json), options, |run| {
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
        let selection = args.variables.read(run)?;
        let versions = args.input.read(matches, selection.names(), run)?;
        let comparison = run.job.compare_versions(versions.each_ref(), &selection, absent)?;
        drop(versions);
        let mut changes = run.job.diff(&comparison)?;
        let print = if args.json { print_json } else { print_text };
        print(&comparison, &mut changes, args.brief, run)?;
        let is_allowed = match changes.change() {
            None | Some(Change::Equivalent) => true,
            Some(Change::Stronger) => args.allow.contains(&Allowed::Stronger),
            Some(Change::Weaker) => args.allow.contains(&Allowed::Weaker),
            Some(Change::Incomparable) => false,
        };
        let yes = if comparison.unread().is_empty() { Answer::Yes } else { Answer::Unknown };
        Ok(if is_allowed { yes } else { Answer::No })
    })
}

const SIDES: [Side; 2] = [Side::First, Side::Second];

/// How many names of a long list are shown at a terminal.
const FEW: usize = 10;

fn headline(changes: &Changes) -> String {
    changes.change().map_or_else(|| "unknown".to_owned(), |change| change.to_string())
}

type Labelled<'c> = Vec<(&'c str, Option<&'c str>)>;

fn by_kind(terms: Terms<'_>) -> [(&'static str, Labelled<'_>); 3] {
    [("added", terms.added), ("removed", terms.removed), ("obsolete", terms.obsolete)]
}

fn print_text(
    comparison: &Comparison,
    changes: &mut Changes,
    is_brief: bool,
    run: &Run,
) -> Result<()> {
    let shown = |all: usize| if run.output.is_terminal() && all > 2 * FEW { FEW } else { all };
    let line = |label: &str, side: Side, names: Vec<&str>| {
        let shown = shown(names.len());
        let names = match (List::of(&names[..shown]), names.len() - shown) {
            _ if shown == 0 => "(all false)".to_owned(),
            (all, 0) => all.to_string(),
            (few, more) => format!("{few} and {more} more"),
        };
        format!("# {label} {}: {names}\n", comparison.origin(side))
    };
    let mut text = format!("{}\n", headline(changes));
    for (side, names) in SIDES.map(|side| (side, Vec::from_iter(comparison.only_in(side)))) {
        text.extend((!names.is_empty()).then(|| line("only in", side, names)));
    }
    for (kind, terms) in comparison.terms().into_iter().flat_map(by_kind) {
        let (shown, all) = (shown(terms.len()), terms.len());
        for (name, label) in &terms[..shown] {
            text += &format!(
                "# {kind}: {name}{}\n",
                label.map(|label| format!("  {label}")).unwrap_or_default()
            );
        }
        text.extend((shown < all).then(|| format!("# {kind}: {} more\n", all - shown)));
    }
    for side in SIDES {
        text.extend(
            changes.allowed_only_by(side).map(|names| line("allowed only by", side, names)),
        );
    }
    run.output.print_now(text + &unread_text(comparison.unread()))?;
    changes.list(
        if is_brief { &[] } else { &SIDES },
        |side, Consequence { clause, gloss, steps, .. }| {
            let (sign, colour) = [('-', AnsiColor::Red), ('+', AnsiColor::Green)][side as usize];
            let style = if run.output.is_coloured() { colour.on_default() } else { Style::new() };
            let gloss = gloss.map(|gloss| format!("  # {gloss}")).unwrap_or_default();
            let steps = steps_text(&steps.unwrap_or_default());
            run.output.print(format!("{style}{sign} {clause}{style:#}{gloss}\n{steps}"))
        },
    )
}

fn print_json(
    comparison: &Comparison,
    changes: &mut Changes,
    is_brief: bool,
    run: &Run,
) -> Result<()> {
    let mut object = json!({
        "result": headline(changes),
        "compared_variables": comparison.compared().count(),
        "only_in_old": Vec::from_iter(comparison.only_in(Side::First)),
        "only_in_new": Vec::from_iter(comparison.only_in(Side::Second)),
        "allowed_only_by_old": changes.allowed_only_by(Side::First),
        "allowed_only_by_new": changes.allowed_only_by(Side::Second),
    });
    for (kind, terms) in comparison.terms().into_iter().flat_map(by_kind) {
        object[kind] =
            terms.iter().map(|(name, label)| json!({"name": name, "label": label})).collect();
    }
    let mut limit = None;
    if !is_brief {
        let mut clauses = [Vec::new(), Vec::new()];
        let listed = changes.list(&SIDES, |side, Consequence { clause, steps, .. }| {
            clauses[side as usize].push(clause_json(&clause, &[], steps.as_deref()));
            Ok(())
        });
        limit = limit_of(listed)?;
        [object["lost"], object["gained"]] = clauses.map(Value::Array);
    }
    if let Some(reason) = &limit {
        object["incomplete"] = with_flags(reason).into();
    }
    run.print_json(object, comparison.unread()).and_then(|()| unless_limit(limit)).map(drop)
}
