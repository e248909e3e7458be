//! The programs themselves.
//!
//! Scripts around the originals tell results from commentary by a leading `#` or by a space, so
//! each line of commentary has both.

use std::path::Path;

use crate::cli::Answer;
use crate::cli::input::Source;
use crate::cli::run::{Run, unless_limit};
use crate::cli::selection::Selection;
use crate::error::{Error, Result};
use crate::format::{Document, canonical, compact, paper_clause, paper_test};
use crate::formula::{ClauseSource, Formula, Lit, Names, VarSet, cnf};
use crate::operations::entails::{Entailer, questions};
use crate::operations::equiv::{Directions, Pair};
use crate::operations::forget::plan;
use crate::operations::naming::fresh_names;
use crate::operations::newvar::{Strategy, extend};
use crate::options::{Engine, Method};
use crate::process::explore;

/// A label and its formula.
type Case = (String, Document);

fn read_clauses(words: &[String], run: &Run) -> Result<Document> {
    let source = Source::Text { origin: "arguments".to_owned(), text: words.join("\n") };
    paper_clause::parse(&source.read(run)?)
}

/// The cases that `[-t] FILE` holds, or the one that `from_words` makes of what follows `-f`.
fn read_cases(
    words: &[String],
    run: &Run,
    from_words: impl FnOnce(&[String]) -> Result<Document>,
) -> Result<Vec<Case>> {
    let path = match words {
        [flag, rest @ ..] if flag == "-f" => {
            return Ok(vec![("cmdline formula".to_owned(), from_words(rest)?)]);
        }
        [flag, path, ..] if flag == "-t" => path,
        [path, ..] if path != "-t" => path,
        _ => {
            return Err(Error::Request("expected `-f` and clauses, or `[-t] FILE`".to_owned()));
        }
    };
    let file = paper_test::parse(&Source::of_path(Path::new(path)).read(run)?)?;
    file.notes.iter().for_each(|note| run.note(note));
    if file.cases.is_empty() {
        run.note(format!("{path} has no call of `analyze`"));
    }
    Ok(file.cases)
}

/// Like the originals, answers a call without arguments with the usage and exit 0.
fn usage(program: &str, operands: &str, run: &Run) -> Result<Answer> {
    run.output
        .print(format!("usage: {program} [-t] FILE\n       {program} -f {operands}\n"))
        .map(|()| Answer::Yes)
}

fn compact_clause(clause: &[Lit], names: &Names) -> String {
    let (body, heads) = (
        cnf::body(clause).map(|var| names.name(var)),
        cnf::heads(clause).map(|var| names.name(var)),
    );
    body.chain(["->"]).chain(heads).collect()
}

fn compact_formula(formula: &Formula) -> String {
    formula
        .cnf
        .iter()
        .map(|clause| compact_clause(clause, &formula.names))
        .collect::<Vec<_>>()
        .join(" ")
}

fn joined(vars: &VarSet, names: &Names) -> String {
    vars.members().map(|var| names.name(var)).collect()
}

fn as_in_the_paper(engine: Engine) -> Method {
    Method { engine: Some(engine), paper: true, ..Method::default() }
}

pub(super) fn forget(program: &str, engine: Engine, words: &[String], run: &Run) -> Result<Answer> {
    if words.is_empty() {
        return usage(program, "VARIABLES CLAUSE...    (VARIABLES are the kept ones)", run);
    }
    let from_words = |words: &[String]| {
        // An unquoted empty list of variables is no word at all, as in the author's own script.
        let (kept, clauses) = words
            .split_first()
            .filter(|(first, _)| !first.contains('>'))
            .map_or(("", words), |(first, rest)| (first, rest));
        Ok(Document {
            kept: Some(compact::characters(&canonical(kept)).map(str::to_owned).collect()),
            ..read_clauses(clauses, run)?
        })
    };
    for (label, document) in read_cases(words, run, from_words)? {
        let Selection { kept, .. } = Selection::marked(&document).ok_or_else(|| {
            Error::Request(format!("the case `{label}` has no set of variables to keep"))
        })?;
        let formula = document.formula;
        let names = &formula.names;
        run.output.print(format!(
            "## {}\n# f: {}\n# v: {}\n",
            label.replace('\n', " "),
            compact_formula(&formula),
            joined(&kept, names)
        ))?;
        // The original warns and goes on to lose clauses. This warns and finds them all.
        let is_misfit = engine == Engine::SingleHead
            && formula.horn().is_ok_and(|horn| horn.shared_head().is_some());
        if is_misfit {
            run.output.print("## WARNING: formula is NOT single-head\n")?;
            run.output.print("##          the result is that of forget-set\n")?;
        }
        let method = as_in_the_paper(if is_misfit { Engine::Set } else { engine });
        let mut source = plan(&formula, &kept, &[], method, &run.meter)?.start(&run.meter)?;
        let printed = print_lines(&mut *source, names, run);
        source.close(&run.meter);
        printed?;
    }
    Ok(Answer::Yes)
}

/// The variables of these programs may be any characters, which `compact` cannot hold.
fn print_lines(source: &mut dyn ClauseSource, names: &Names, run: &Run) -> Result<()> {
    while let Some(clause) = source.next_clause(&run.meter)? {
        run.count_clause()?;
        run.output.print(compact_clause(clause, names) + "\n")?;
    }
    Ok(())
}

/// The answer is inverted: no for entailed.
pub(super) fn entail(words: &[String], run: &Run) -> Result<Answer> {
    let (asked, given) = words.split_at_checked(1).ok_or_else(|| {
        Error::Request("expected a clause, then the clauses of a formula".to_owned())
    })?;
    let (asked, given) = (read_clauses(asked, run)?.formula, read_clauses(given, run)?.formula);
    let mut entailer = Entailer::new(&given, &run.meter);
    for question in questions(&given, &asked).flatten() {
        if !entailer.entails(&question)? {
            return Ok(Answer::Yes);
        }
    }
    Ok(Answer::No)
}

pub(super) fn commonequivalent(words: &[String], run: &Run) -> Result<Answer> {
    if words.len() < 2 {
        return run.output.print("arguments: two formulae\n").map(|()| Answer::No);
    }
    let pair = Pair::new(
        &read_clauses(&words[..1], run)?.formula,
        &read_clauses(&words[1..2], run)?.formula,
    );
    let verdict =
        match Directions::new(&pair, as_in_the_paper(Engine::Fork), &run.meter)?.difference()? {
            None => "yes".to_owned(),
            Some((side, clause)) => format!(
                "# only formula {} entails {}\nno",
                side as usize + 1,
                compact_clause(&clause, pair.names())
            ),
        };
    run.output
        .print(format!("# common variables: {}\n{verdict}\n", joined(&pair.compared, pair.names())))
        .map(|()| Answer::Yes)
}

pub(super) fn newvar(words: &[String], run: &Run) -> Result<Answer> {
    if words.is_empty() {
        return usage("newvar", "CLAUSE...", run);
    }
    for (label, Document { formula, .. }) in
        read_cases(words, run, |clauses| read_clauses(clauses, run))?
    {
        let extended = extend(&formula, Strategy::Paper, &run.meter)?;
        let result = extended.named(&formula, &[], fresh_names(&formula.names, true));
        let [before, after] = [&formula, &result]
            .map(|formula| format!("{} {}", compact_formula(formula), formula.size()));
        run.output
            .print(format!("## {}\n# start: {before}\n{after}\n", label.replace('\n', " ")))?;
        run.report_size(formula.size(), result.size(), "");
        unless_limit(extended.limit)?;
    }
    Ok(Answer::Yes)
}

pub(super) fn nondeterministic(run: &Run) -> Result<Answer> {
    let phrases = explore(|branch| {
        let subject = branch.choose(["I", "you", "they"]);
        let verb = branch.choose(["go", "wait", "jump", "sleep"]);
        format!("{subject} {verb}")
    })?;
    for phrase in phrases {
        let phrase = phrase?;
        run.output.print(format!("{phrase}{}\n", if phrase.len() > 8 { " *" } else { "" }))?;
    }
    Ok(Answer::Yes)
}
