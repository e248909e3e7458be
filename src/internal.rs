//! What the `hornfork` program needs beyond the public interface: signals, the families of `gen`,
//! and the notation of the paper's programs. It may change in any release.

use crate::format::{Document, Text, compact, graph, paper_clause, paper_test};
use crate::{Comparison, Engine, Formula, Input, Job, Result, Selection};

pub use crate::format::INCOMPLETE;
pub use crate::formula::{MAX_LITERALS, MAX_VARIABLES};
pub use crate::meter::out_of_time;
pub use crate::operations::families::{Generator, Instance};
pub use crate::process::pipe::{whole_write_limit, widen};
pub use crate::process::signals::{
    LastWords, die_by, install, set_alarm, set_within_a_line, speak_to, stdout_was_closed,
};
#[cfg(fuzzing)]
pub use crate::process::wire::decode_anything;

/// An undirected graph, as a list of edges.
pub fn read_graph(input: Input) -> Result<graph::Graph> {
    Ok(graph::parse(&input.into_text()?)?)
}

/// Clauses as the paper's programs take them for arguments, with the characters of `kept` marked.
pub fn read_clauses(input: Input, kept: Option<&str>) -> Result<Formula> {
    let letters =
        |kept| compact::characters(&crate::format::canonical(kept)).map(String::from).collect();
    let document = paper_clause::parse(&input.into_text()?)?;
    Ok(Document { kept: kept.map(letters), ..document }.into_formula(Text::default()))
}

/// The labelled cases of a `paper-test` file. Notes on what was skipped go to `note`.
pub fn read_cases(input: Input, note: impl Fn(&str)) -> Result<Vec<(String, Formula)>> {
    let file = paper_test::parse(&input.into_text()?)?;
    file.notes.iter().for_each(|text| note(text));
    let cases = file.cases.into_iter();
    Ok(cases.map(|(label, case)| (label, case.into_formula(Text::default()))).collect())
}

/// Makes `job` run the paper's algorithm with `engine` from now on, and add no remarks.
pub fn follow_the_paper(job: &mut Job, engine: Engine) {
    (job.options.engine, job.options.paper, job.options.quiet) = (engine, true, true);
}

/// A comparison on the shared variables, without the warnings that the paper's programs lack.
pub fn compare_silently(formulae: [&Formula; 2], job: &Job) -> Result<Comparison> {
    Comparison::new(formulae, &Selection::default(), None, job)
}

/// Whether `formula` is Horn and has two rules for one variable.
pub fn has_shared_head(formula: &Formula) -> bool {
    formula.horn().is_ok_and(|horn| horn.shared_head().is_some())
}
