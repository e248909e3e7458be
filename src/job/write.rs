//! The last step of a job: the format of a result, what its heading says, and the variables that
//! no clause holds.

use std::io::Write;
use std::path::PathBuf;

use super::Job;
use crate::error::{Error, Result};
use crate::format::{Format, Heading, Writer, obo, unwritten_extension};
use crate::formula::{
    ClauseSource, Cnf, Formula, Idle, Listed, MAX_VARIABLES, Marked, Role, VarSet,
};
use crate::meter::Phase;
use crate::warning::counted;

/// How a formula is written.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Writing {
    /// Without it, the format is that of the extension of `path`, else that of the input if it can
    /// hold the result, else `horn`.
    pub format: Option<Format>,
    /// The file that the text is meant for. It is not opened.
    pub path: Option<PathBuf>,
    /// Lines for the start, as comments.
    pub comments: Vec<String>,
    /// Number the variables of DIMACS from 1 without gaps, the kept ones first.
    pub renumber: bool,
    /// Put rules with the same body on one line.
    pub group: bool,
    /// Write `c -> c` for each variable that no clause holds.
    pub keep_alphabet: bool,
}

impl Writing {
    /// Writing in this format.
    pub fn to(format: Format) -> Self {
        Self { format: Some(format), ..Self::default() }
    }

    /// The format for clauses over `alphabet` that were made from `formula`.
    pub(crate) fn format_for(&self, formula: &Formula, alphabet: &VarSet, is_horn: bool) -> Format {
        let by_extension = (self.path.as_ref())
            .and_then(|path| Format::of_path(&path.to_string_lossy()))
            .filter(|format| format.is_written());
        self.format.or(by_extension).unwrap_or_else(|| {
            let input = formula.format();
            // OBO cannot hold all rules that follow from an ontology.
            let fits = input != Format::Obo
                && input.can_hold_clauses(is_horn)
                && alphabet.members().all(|var| {
                    formula.role(var) == Role::Condition || input.can_hold(formula.names.name(var))
                });
            if fits { input } else { Format::Horn }
        })
    }

    /// The heading for such clauses.
    pub(crate) fn heading<'h>(
        &'h self,
        formula: &'h Formula,
        alphabet: &'h VarSet,
        is_horn: bool,
    ) -> Heading<'h> {
        let plain = Heading::new(self.format_for(formula, alphabet, is_horn), formula, alphabet);
        Heading {
            path: self.path.as_deref(),
            comments: &self.comments,
            renumbers: self.renumber,
            ..plain
        }
    }
}

impl Job {
    /// Warns if the name of the file promises another format than it gets. Writing does so too, but
    /// this can be called before the work.
    ///
    /// # Errors
    ///
    /// Only at a warning.
    pub fn check_writing(&self, writing: &Writing) -> Result<()> {
        let Some(path) = writing.path.as_ref().map(|path| path.to_string_lossy()) else {
            return Ok(());
        };
        match (writing.format, Format::of_path(&path), unwritten_extension(&path)) {
            (Some(to), Some(named), _) if to != named => self.warn(format!(
                "{path} gets {to}, but its extension says {named}, and it may be read back so; \
                 give it another name"
            )),
            (None, _, Some(extension)) => self.warn(format!(
                "{path}: `.{extension}` is not a format that is written, so the file gets what \
                 standard output would; Writing::format names its format"
            )),
            _ => Ok(()),
        }
    }

    /// Writes a formula, with all that its source said and the format can hold. It does so even
    /// after the deadline, and `out` gets whole lines.
    ///
    /// # Errors
    ///
    /// [`Error::Request`] if the format is not written or cannot hold a name or a clause, and
    /// [`Error::Io`].
    pub fn write(&self, formula: &Formula, writing: &Writing, out: impl Write) -> Result<()> {
        self.meter.enter(Phase::Writing);
        let (alphabet, occurring) = (formula.alphabet(), formula.occurring());
        let mut printing = Printing::new(self, formula, &alphabet, formula.is_horn(), writing)?;
        let format = printing.heading.format;
        if let Some(text) = (format == Format::Obo).then(|| obo::as_stated(formula)).flatten() {
            return printing.print_ontology(&text, out);
        }
        // DIMACS gets a `c p show` line without the variables that no user has stated.
        let tseitin = formula.tseitin().filter(|&var| occurring[var]).count();
        let auxiliaries = Vec::from_iter(formula.with_role(Role::Auxiliary));
        let mut public = (tseitin + auxiliaries.len() > 0).then(|| formula.all_marked());
        if let Some(marked) = &mut public {
            auxiliaries.iter().for_each(|&var| marked.kept[var] = false);
        }
        printing.marked = printing.marked.or(public.as_ref());
        if !matches!(format, Format::Dimacs | Format::Uvl) {
            self.note_tseitin(tseitin);
        }
        printing.print(&mut Listed::new(&formula.cnf), out)?;
        // Such variables would no longer be shared with another formula.
        let lost = alphabet.tautologies_beyond(&occurring).count();
        if lost > 0 && formula.is_whole && !writing.keep_alphabet && !format.declares_variables() {
            let lost = counted(lost, "variable");
            self.note(format!(
                "left out {lost} that no clause holds; Writing::keep_alphabet keeps such ones"
            ));
        }
        Ok(())
    }

    pub(super) fn note_tseitin(&self, count: usize) {
        if count > 0 {
            self.note(format!(
                "the output holds {}, `_aux` and a number, each a function of the features; \
                 `Job::forget with Selection::named` on the model gives its clauses without them",
                counted(count, "auxiliary variable")
            ));
        }
    }
}

/// One output that is about to be written.
pub(crate) struct Printing<'a> {
    pub(super) job: &'a Job,
    pub(super) heading: Heading<'a>,
    pub(super) marked: Option<&'a Marked>,
    writing: &'a Writing,
}

impl<'a> Printing<'a> {
    /// For clauses over `alphabet`, which is a part of that of `formula`.
    pub fn new(
        job: &'a Job,
        formula: &'a Formula,
        alphabet: &'a VarSet,
        is_horn: bool,
        writing: &'a Writing,
    ) -> Result<Self> {
        job.check_writing(writing)?;
        let numbering = formula.source.numbering.as_ref();
        if let Some(place) = numbering.and_then(|numbering| numbering.weights.as_ref()) {
            job.warn(format!(
                "{place}: the `c p weight` lines are not written, so the output is unweighted; \
                 take them out of the input, and add those that still apply to the output"
            ))?;
        }
        let is_part = !job.options.shard.is_whole();
        let heading = Heading { is_part, ..writing.heading(formula, alphabet, is_horn) };
        Ok(Self { job, heading, marked: formula.marked.as_ref(), writing })
    }

    /// Writes `clauses` as they come, unless they have to be grouped or put in a tree.
    pub fn print(&self, clauses: &mut dyn ClauseSource, out: impl Write) -> Result<()> {
        let Self { job, heading, marked, writing } = *self;
        if heading.format == Format::Uvl {
            return self.print_model(&clauses.collect(&job.meter)?, out);
        }
        let (kept, idle) = (marked.map(|marked| &marked.kept), self.idle_numbers()?);
        let mut writer = Writer::new(out, &Heading { kept, idle: &idle, ..heading })?;
        job.delivered();
        let mut seen = VarSet::new(heading.names.bound(), false);
        let mut write_all = || {
            if writing.group {
                let all: Cnf = clauses.collect(&job.meter)?;
                seen = all.occurring(seen.bound());
                writer.grouped(&all, || job.deliver())?;
            }
            while !writing.group
                && let Some(clause) = clauses.next_clause(&job.meter)?
            {
                if writing.keep_alphabet {
                    clause.iter().for_each(|lit| seen[lit.var()] = true);
                }
                job.deliver().and_then(|()| writer.clause(clause))?;
            }
            let mut unused =
                heading.alphabet.tautologies_beyond(&seen).filter(|_| writing.keep_alphabet);
            unused.try_for_each(|clause| job.deliver().and_then(|()| writer.clause(&clause)))
        };
        let outcome = write_all();
        // What was found before a limit is true, and worth having.
        if matches!(outcome, Ok(()) | Err(Error::Limit(_))) {
            writer.finish()?;
        }
        outcome
    }

    pub fn print_ontology(&self, text: &str, mut out: impl Write) -> Result<()> {
        let whole = self.heading.commented("!") + text;
        out.write_all(whole.as_bytes()).map_err(Error::io("cannot write the output"))
    }

    /// The idle numbers of a DIMACS source that a DIMACS output has to list.
    fn idle_numbers(&self) -> Result<Vec<u32>> {
        let Heading { format, formula, renumbers, .. } = self.heading;
        let Some(numbering) =
            formula.source.numbering.as_ref().filter(|_| format == Format::Dimacs)
        else {
            return Ok(Vec::new());
        };
        let dropped: &[u32] = match self.marked.map(|marked| &marked.idle) {
            Some(Idle::Only(kept)) => return Ok(kept.clone()),
            Some(Idle::AllBut(dropped)) => dropped,
            None if renumbers => &[],
            None => return Ok(Vec::new()),
        };
        if numbering.idle_count() > MAX_VARIABLES {
            self.job.warn(format!(
                "{}: its header declares more unused variables than the limit of {MAX_VARIABLES}, \
                 so the output does not count them; lower the number in the header",
                formula.origin
            ))?;
            return Ok(Vec::new());
        }
        Ok(numbering.idle().filter(|number| dropped.binary_search(number).is_err()).collect())
    }
}
