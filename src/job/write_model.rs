//! Writing a formula as a feature model, which takes all of its clauses at once.

use std::io::Write;

use foldhash::HashSet;

use super::Printing;
use super::outline::{as_stated, fit};
use crate::error::Result;
use crate::format::{Heading, Outline, Writer};
use crate::formula::{Cnf, Names, VarSet};
use crate::warning::Warnings;

impl Printing<'_> {
    pub(super) fn print_model(&self, clauses: &Cnf, out: impl Write) -> Result<()> {
        let (job, heading) = (self.job, &self.heading);
        let (formula, kept) = (heading.formula, self.marked.map(|marked| &marked.kept));
        job.delivered();
        clauses.iter().try_for_each(|_| job.deliver())?;
        let outline = match formula.as_stated().filter(|tree| tree.clauses == *clauses) {
            Some(tree) => as_stated(formula, tree, kept),
            None => fit(heading, kept, clauses, &job.meter),
        };
        job.note_tseitin(outline.features().filter(|&var| heading.is_tseitin(var)).count());
        self.print_outline(&outline, heading.names, out)
    }

    /// Writes a model whose variables have these `names`.
    pub fn print_outline(&self, outline: &Outline, names: &Names, out: impl Write) -> Result<()> {
        let alphabet = &VarSet::of(names.bound(), outline.features());
        let heading = Heading { names, alphabet, outline: Some(outline), ..self.heading };
        let is_model = heading.formula.is_feature_model();
        let respelt = is_model.then(|| self.without_dots(&heading)).transpose()?;
        Writer::new(out, &Heading { names: respelt.as_ref().unwrap_or(names), ..heading })?.finish()
    }

    /// The names of the heading with `_` for `.`, which imported features have and UVL forbids. A
    /// name that would become another's stays, for the writer to refuse.
    fn without_dots(&self, heading: &Heading) -> Result<Names> {
        let (mut made, mut warnings) = (HashSet::default(), Warnings::default());
        let respell = |(var, name): (_, &str)| {
            let new = name.replace('.', "_");
            let is_free = heading.formula.names.find(&new).is_none();
            if new == name || !heading.alphabet[var] || !is_free || !made.insert(new.clone()) {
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
