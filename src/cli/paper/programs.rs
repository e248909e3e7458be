//! The programs themselves.
//!
//! Scripts around the originals tell results from commentary by a leading `#` or by a space, so
//! each line of commentary has both.

use std::path::Path;

use hornfork::{
    Clause, Engine, Equivalence, Error, Format, Formula, Input, List, Result, Strategy, Writing,
    explore, internal,
};

use crate::cli::Answer;
use crate::cli::input::Source;
use crate::cli::run::{Run, unless_limit};

/// A label and its formula.
type Case = (String, Formula);

fn read_clauses(words: &[String], kept: Option<&str>) -> Result<Formula> {
    internal::read_clauses(Input::new("arguments", words.join("\n").as_bytes()), kept)
}

/// The cases that `[-t] FILE` holds, or the one that `from_words` makes of what follows `-f`.
fn read_cases(
    words: &[String],
    run: &Run,
    from_words: impl FnOnce(&[String]) -> Result<Formula>,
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
    let source = Source::of_path(Path::new(path));
    let cases = internal::read_cases(source.open(run)?, |note| run.note(note))?;
    if cases.is_empty() {
        run.note(format!("{path} has no call of `analyze`"));
    }
    Ok(cases)
}

/// Like the originals, answers a call without arguments with the usage and exit 0.
fn usage(program: &str, operands: &str, run: &Run) -> Result<Answer> {
    run.output
        .print(format!("usage: {program} [-t] FILE\n       {program} -f {operands}\n"))
        .map(|()| Answer::Yes)
}

/// The variables of these programs may be any characters, which `compact` cannot hold.
fn compact_clause(clause: &Clause) -> String {
    clause.body().chain(["->"]).chain(clause.heads()).collect()
}

fn compact_formula(formula: &Formula) -> String {
    Vec::from_iter(formula.clauses().map(|clause| compact_clause(&clause))).join(" ")
}

pub(super) fn forget(
    program: &str,
    engine: Engine,
    words: &[String],
    run: &mut Run,
) -> Result<Answer> {
    if words.is_empty() {
        return usage(program, "VARIABLES CLAUSE...    (VARIABLES are the kept ones)", run);
    }
    let from_words = |words: &[String]| {
        // An unquoted empty list of variables is no word at all, as in the author's own script.
        let (kept, clauses) = words
            .split_first()
            .filter(|(first, _)| !first.contains('>'))
            .map_or(("", words), |(first, rest)| (first, rest));
        read_clauses(clauses, Some(kept))
    };
    for (label, formula) in read_cases(words, run, from_words)? {
        let kept = formula.kept().map(String::from_iter).ok_or_else(|| {
            Error::Request(format!("the case `{label}` has no set of variables to keep"))
        })?;
        let (label, clauses) = (label.replace('\n', " "), compact_formula(&formula));
        run.output.print(format!("## {label}\n# f: {clauses}\n# v: {kept}\n"))?;
        // The original warns and goes on to lose clauses. This warns and finds them all.
        let is_misfit = engine == Engine::SingleHead && internal::has_shared_head(&formula);
        if is_misfit {
            run.output.print("## WARNING: formula is NOT single-head\n")?;
            run.output.print("##          the result is that of forget-set\n")?;
        }
        internal::follow_the_paper(&mut run.job, if is_misfit { Engine::Set } else { engine });
        for clause in run.job.forget(formula)?.clauses()? {
            run.output.print(compact_clause(&clause?) + "\n")?;
        }
    }
    Ok(Answer::Yes)
}

/// The answer is inverted: no for entailed.
pub(super) fn entail(words: &[String], run: &Run) -> Result<Answer> {
    let (asked, given) = words.split_at_checked(1).ok_or_else(|| {
        Error::Request("expected a clause, then the clauses of a formula".to_owned())
    })?;
    let (asked, given) = (read_clauses(asked, None)?, read_clauses(given, None)?);
    let is_entailed = run.job.entails(&given, [Ok(asked)])?.witness.is_none();
    Ok(if is_entailed { Answer::No } else { Answer::Yes })
}

pub(super) fn commonequivalent(words: &[String], run: &Run) -> Result<Answer> {
    if words.len() < 2 {
        return run.output.print("arguments: two formulae\n").map(|()| Answer::No);
    }
    let formulae = [&read_clauses(&words[..1], None)?, &read_clauses(&words[1..2], None)?];
    let comparison = internal::compare_silently(formulae, &run.job)?;
    let verdict = match run.job.equiv(&comparison)? {
        Equivalence::No(witness) => {
            let (number, clause) =
                (witness.entailed_by as usize + 1, compact_clause(&witness.clause));
            format!("# only formula {number} entails {clause}\nno")
        }
        _ => "yes".to_owned(),
    };
    let common = String::from_iter(comparison.compared());
    run.output.print(format!("# common variables: {common}\n{verdict}\n")).map(|()| Answer::Yes)
}

pub(super) fn newvar(words: &[String], run: &Run) -> Result<Answer> {
    if words.is_empty() {
        return usage("newvar", "CLAUSE...", run);
    }
    let writing = Writing::to(Format::Compact);
    for (label, formula) in read_cases(words, run, |clauses| read_clauses(clauses, None))? {
        let outcome = run.job.newvar(&formula, Strategy::Paper, &List::default(), &writing)?;
        let result = outcome.formula;
        let [before, after] = [&formula, &result]
            .map(|formula| format!("{} {}", compact_formula(formula), formula.size()));
        run.output
            .print(format!("## {}\n# start: {before}\n{after}\n", label.replace('\n', " ")))?;
        run.report_size(formula.size(), result.size(), "");
        unless_limit(outcome.limit)?;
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
