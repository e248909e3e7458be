//! Printing a formula as a feature model, which takes all of its clauses at once.

use foldhash::HashSet;

use super::outline::fit;
use crate::cli::run::Run;
use crate::cli::selection::Selection;
use crate::error::Result;
use crate::format::{Heading, Writer};
use crate::formula::{Cnf, Names};
use crate::warning::Warnings;

impl Run<'_> {
    pub(super) fn print_model(
        &self,
        heading: &Heading,
        shown: Option<&Selection>,
        clauses: &Cnf,
    ) -> Result<()> {
        self.printed_clauses.update(|clauses| clauses.or(Some(0)));
        clauses.iter().try_for_each(|_| self.count_clause())?;
        let tree = heading.source.and_then(|source| source.tree.as_ref());
        let respelt = tree.map(|_| self.without_dots(heading)).transpose()?;
        let (outline, rest) = fit(heading, shown.map(|shown| &shown.kept), clauses, &self.meter);
        let occurring = rest.occurring(heading.names.bound());
        let tseitin = occurring.members().filter(|&var| heading.is_tseitin(var)).count();
        let names = respelt.as_ref().unwrap_or(heading.names);
        let heading = Heading { names, outline: Some(&outline), ..*heading };
        let mut writer = Writer::new(self.output.clone(), &heading)?;
        rest.iter().try_for_each(|clause| writer.clause(clause))?;
        self.note_private(tseitin);
        if tree.is_some_and(|tree| tree.has_attributes) {
            self.note("the attributes of the features are not written");
        }
        writer.finish()
    }

    /// The names of the heading with `_` for `.`, which imported features have and UVL forbids. A
    /// name that would become another's stays, for the writer to refuse.
    fn without_dots(&self, heading: &Heading) -> Result<Names> {
        let (mut made, mut warnings) = (HashSet::default(), Warnings::default());
        let respell = |(var, name): (_, &str)| {
            let new = name.replace('.', "_");
            let is_free = heading.names.find(&new).is_none();
            if !heading.alphabet[var] || !is_free || !made.insert(new.clone()) {
                return name.to_owned();
            }
            warnings.add("dots", || {
                format!(
                    "a name in UVL cannot hold a `.`, so `{name}` is written as `{new}`; \
                     --to horn and --to dimacs keep it"
                )
            });
            new
        };
        let names = Vec::from_iter(heading.names.vars().zip(heading.names.iter()).map(respell));
        self.warn_of(&warnings).map(|()| Names::unsorted(&names))
    }
}
