//! Writing a formula as a feature model, which takes all of its clauses at once.

use std::io::Write;

use foldhash::HashSet;

use super::Printing;
use super::outline::fit;
use crate::error::Result;
use crate::format::{Heading, Writer};
use crate::formula::{Cnf, Names};
use crate::warning::Warnings;

impl Printing<'_> {
    pub(super) fn print_model(&self, clauses: &Cnf, out: impl Write) -> Result<()> {
        let (job, heading) = (self.job, &self.heading);
        job.delivered();
        clauses.iter().try_for_each(|_| job.deliver())?;
        let tree = heading.formula.source.tree.as_ref();
        let respelt = tree.map(|_| self.without_dots(heading)).transpose()?;
        let kept = self.marked.map(|marked| &marked.kept);
        let (outline, rest) = fit(heading, kept, clauses, &job.meter);
        let occurring = rest.occurring(heading.names.bound());
        let tseitin = occurring.members().filter(|&var| heading.is_tseitin(var)).count();
        let names = respelt.as_ref().unwrap_or(heading.names);
        let heading = Heading { names, outline: Some(&outline), ..*heading };
        let mut writer = Writer::new(out, &heading)?;
        rest.iter().try_for_each(|clause| writer.clause(clause))?;
        job.note_tseitin(tseitin);
        if tree.is_some_and(|tree| tree.has_attributes) {
            job.note("the attributes of the features are not written");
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
                     Writing::format = horn and Writing::format = dimacs keep it"
                )
            });
            new
        };
        let names = Vec::from_iter(heading.names.vars().zip(heading.names.iter()).map(respell));
        self.job.warn_of(&warnings).map(|()| Names::unsorted(&names))
    }
}
