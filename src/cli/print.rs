//! Printing a formula: its format, what its heading says, and the variables that no clause holds.

use super::console;
use super::run::Run;
use crate::error::{Error, Result};
use crate::format::{Document, Format, Heading, Writer};
use crate::formula::{Formula, Lit, Names, VarSet};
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
        Heading { format, names, alphabet, kept: None, source: Some(source), comments: &[] }
    }

    /// Counts a clause that is about to be printed, and fails if it is one too many.
    pub fn count_clause(&self) -> Result<()> {
        let clauses = self.printed_clauses.get().unwrap_or(0) + 1;
        self.meter.admit_clauses(clauses)?;
        self.meter.show_clauses(clauses);
        self.printed_clauses.set(Some(clauses));
        Ok(())
    }

    /// Prints the clauses that `produce` passes to its argument.
    pub fn print_clauses(
        &self,
        heading: &Heading,
        produce: impl FnOnce(&mut dyn FnMut(&[Lit]) -> Result<()>) -> Result<()>,
    ) -> Result<()> {
        let mut writer = Writer::new(self.output.clone(), heading)?;
        self.printed_clauses.update(|clauses| clauses.or(Some(0)));
        let outcome =
            produce(&mut |clause| self.count_clause().and_then(|()| writer.clause(clause)));
        // What was found before a limit is true, and worth having.
        if matches!(outcome, Ok(()) | Err(Error::Limit(_))) {
            writer.finish()?;
        }
        outcome
    }

    /// Prints `formula`, which is `source` in another form and over its alphabet or a wider one.
    pub fn print_formula(
        &self,
        source: &Document,
        formula: &Formula,
        comments: &[String],
    ) -> Result<()> {
        self.meter.enter(Phase::Writing);
        let (names, alphabet) = (&formula.names, formula.alphabet());
        let kept = source
            .kept
            .as_ref()
            .map(|kept| VarSet::of(names.bound(), kept.iter().filter_map(|name| names.find(name))));
        let heading = Heading {
            comments,
            kept: kept.as_ref(),
            ..self.heading(source, names, &alphabet, formula.is_horn())
        };
        self.print_in_full(&heading, formula)
    }

    /// Prints the clauses of `formula`, even after the deadline, and looks after the variables that
    /// none of them holds. Those would no longer be shared with another formula.
    pub fn print_in_full(&self, heading: &Heading, formula: &Formula) -> Result<()> {
        let occurring = formula.occurring();
        let mut unused = heading.alphabet.tautologies_beyond(&occurring);
        self.print_clauses(heading, |print| {
            formula.cnf.iter().try_for_each(&mut *print)?;
            if self.keeps_alphabet { unused.try_for_each(|clause| print(&clause)) } else { Ok(()) }
        })?;
        let lost = unused.count();
        if lost > 0 && !heading.format.declares_variables() {
            let lost = console::counted(lost, "variable");
            self.note(format!(
                "left out {lost} that no clause holds; --keep-alphabet keeps such ones"
            ));
        }
        Ok(())
    }
}
