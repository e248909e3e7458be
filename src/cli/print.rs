//! Printing a formula: its format, what its heading says, and the variables that no clause holds.

mod model;
mod outline;

use super::console;
use super::output::Output;
use super::run::Run;
use super::selection::{Idle, Selection};
use crate::error::{Error, Result};
use crate::format::{Document, Format, Heading, Writer};
use crate::formula::{ClauseSource, Cnf, Formula, MAX_VARIABLES, Names, VarSet};
use crate::meter::Phase;

impl Run<'_> {
    /// The format to write: the one asked for, else that of the input if it can hold the result.
    pub fn format(&self, input: Format, names: &Names, alphabet: &VarSet, is_horn: bool) -> Format {
        let by_extension = (self.args.output.as_ref())
            .and_then(|path| Format::of_path(&path.to_string_lossy()))
            .filter(|format| format.is_written());
        let fits = input.can_hold_clauses(is_horn)
            && alphabet.members().all(|var| input.can_hold(names.name(var)));
        self.args.to.or(by_extension).unwrap_or(if fits { input } else { Format::Horn })
    }

    /// The heading for clauses over `alphabet` that were made from `source`.
    pub fn heading<'h>(
        &self,
        source: &'h Document,
        names: &'h Names,
        alphabet: &'h VarSet,
        is_horn: bool,
    ) -> Heading<'h> {
        let format = self.format(source.format, names, alphabet, is_horn);
        Heading {
            source: Some(source),
            renumbers: self.args.renumber,
            ..Heading::new(format, names, alphabet)
        }
    }

    /// Counts a clause that is about to be printed, and fails if it is one too many.
    pub fn count_clause(&self) -> Result<()> {
        let clauses = self.printed_clauses.get().unwrap_or(0) + 1;
        self.meter.admit_clauses(clauses)?;
        self.meter.show_clauses(clauses);
        self.printed_clauses.set(Some(clauses));
        Ok(())
    }

    /// Prints `clauses` as they come, unless they have to be grouped or put in a tree. The
    /// variables of `shown` are marked as kept.
    pub fn print_clauses(
        &self,
        heading: &Heading,
        shown: Option<&Selection>,
        clauses: &mut dyn ClauseSource,
    ) -> Result<()> {
        if heading.format == Format::Uvl {
            let mut all = Cnf::default();
            clauses.collect_into(&mut all, &self.meter)?;
            return self.print_model(heading, shown, &all);
        }
        self.write(heading, shown, |writer, seen| {
            if self.form.group {
                let mut all = Cnf::default();
                clauses.collect_into(&mut all, &self.meter)?;
                all.items().iter().for_each(|lit| seen[lit.var()] = true);
                return writer.grouped(&all, || self.count_clause());
            }
            while let Some(clause) = clauses.next_clause(&self.meter)? {
                if self.form.keep_alphabet {
                    clause.iter().for_each(|lit| seen[lit.var()] = true);
                }
                self.count_clause().and_then(|()| writer.clause(clause))?;
            }
            Ok(())
        })
    }

    /// Prints `formula`, which is `source` in another form, with what that marks as kept.
    pub fn print_formula(
        &self,
        source: &Document,
        formula: &Formula,
        comments: &[String],
    ) -> Result<()> {
        self.print_showing(source, formula, Selection::marked(source).as_ref(), comments)
    }

    /// Prints `formula`, even after the deadline. The variables of `source` that are `shown` are
    /// marked as kept.
    pub fn print_showing(
        &self,
        source: &Document,
        formula: &Formula,
        shown: Option<&Selection>,
        comments: &[String],
    ) -> Result<()> {
        self.meter.enter(Phase::Writing);
        let (names, alphabet, occurring) =
            (&formula.names, formula.alphabet(), formula.occurring());
        let heading =
            Heading { comments, ..self.heading(source, names, &alphabet, formula.is_horn()) };
        if heading.format == Format::Uvl {
            return self.print_model(&heading, shown, &formula.cnf);
        }
        // Tseitin variables are never kept, so DIMACS gets a `c p show` line without them.
        let tseitin = occurring.members().filter(|&var| heading.is_tseitin(var)).count();
        let public = (tseitin > 0).then(|| Selection::all(source));
        if heading.format != Format::Dimacs {
            self.note_private(tseitin);
        }
        self.write(&heading, shown.or(public.as_ref()), |writer, seen| {
            seen.clone_from(&occurring);
            if self.form.group {
                return writer.grouped(&formula.cnf, || self.count_clause());
            }
            formula
                .cnf
                .iter()
                .try_for_each(|clause| self.count_clause().and_then(|()| writer.clause(clause)))
        })?;
        // Such variables would no longer be shared with another formula.
        let lost = alphabet.tautologies_beyond(&occurring).count();
        if lost > 0 && !self.form.keep_alphabet && !heading.format.declares_variables() {
            let lost = console::counted(lost, "variable");
            self.note(format!(
                "left out {lost} that no clause holds; --keep-alphabet keeps such ones"
            ));
        }
        Ok(())
    }

    fn note_private(&self, count: usize) {
        if count > 0 {
            self.note(format!(
                "the output holds {}, `_aux` and a number, each a function of the features; \
                 `forget --named` on the model gives its clauses without them",
                console::counted(count, "auxiliary variable")
            ));
        }
    }

    /// Has `clauses` write to the output and note the variables that it has seen.
    fn write(
        &self,
        heading: &Heading,
        shown: Option<&Selection>,
        clauses: impl FnOnce(&mut Writer<Output>, &mut VarSet) -> Result<()>,
    ) -> Result<()> {
        let names = heading.names;
        let kept = shown.zip(heading.source).map(|(shown, source)| {
            let kept = shown.kept.members().map(|var| source.formula.names.name(var));
            VarSet::of(names.bound(), kept.filter_map(|name| names.find(name)))
        });
        let idle = self.idle_numbers(heading, shown)?;
        let mut writer = Writer::new(
            self.output.clone(),
            &Heading { kept: kept.as_ref(), idle: &idle, ..*heading },
        )?;
        self.printed_clauses.update(|clauses| clauses.or(Some(0)));
        let mut seen = VarSet::new(names.bound(), false);
        let outcome = clauses(&mut writer, &mut seen).and_then(|()| {
            let mut unused =
                heading.alphabet.tautologies_beyond(&seen).filter(|_| self.form.keep_alphabet);
            unused.try_for_each(|clause| self.count_clause().and_then(|()| writer.clause(&clause)))
        });
        // What was found before a limit is true, and worth having.
        if matches!(outcome, Ok(()) | Err(Error::Limit(_))) {
            writer.finish()?;
        }
        outcome
    }

    /// The idle numbers of a DIMACS source that a DIMACS output has to list.
    fn idle_numbers(&self, heading: &Heading, shown: Option<&Selection>) -> Result<Vec<u32>> {
        let source = heading.source.filter(|_| heading.format == Format::Dimacs);
        let (Some(numbering), Some(Document { formula, .. })) =
            (source.and_then(|source| source.numbering.as_ref()), source)
        else {
            return Ok(Vec::new());
        };
        let dropped: &[u32] = match shown.map(|shown| &shown.idle) {
            Some(Idle::Only(kept)) => return Ok(kept.clone()),
            Some(Idle::AllBut(dropped)) => dropped,
            None if heading.renumbers => &[],
            None => return Ok(Vec::new()),
        };
        if numbering.idle_count() > MAX_VARIABLES {
            self.warn(format!(
                "{}: its header declares more unused variables than the limit of {MAX_VARIABLES}, \
                 so the output does not count them; lower the number in the header",
                formula.origin
            ))?;
            return Ok(Vec::new());
        }
        Ok(numbering.idle().filter(|number| dropped.binary_search(number).is_err()).collect())
    }
}
