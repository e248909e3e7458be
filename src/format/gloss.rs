//! A rule once more in the labels of its terms, as a comment for people.

use super::Heading;
use super::write::Spelling;
use crate::formula::{Clause, Formula, Var, VarSet};

/// The comments of one output.
pub(super) struct Gloss {
    mark: &'static str,
    /// The label of each variable, or else its name.
    words: Spelling,
    is_labelled: VarSet,
}

impl Gloss {
    /// `None` if the source has no labels. A comment begins with `mark`.
    pub fn new(heading: &Heading, mark: &'static str) -> Option<Self> {
        heading.formula.labels.as_ref()?;
        let labelled = heading.alphabet.members().filter(|&var| heading.label(var).is_some());
        let word = |var| heading.label(var).unwrap_or(heading.names.name(var)).to_owned();
        Some(Self {
            mark,
            words: Spelling::new(heading.alphabet, word),
            is_labelled: VarSet::of(heading.names.bound(), labelled),
        })
    }

    /// Adds the comment on a rule to its line, if some variable of it has a label.
    pub fn add<const N: usize>(
        &self,
        body: impl Iterator<Item = Var> + Clone,
        heads: impl Iterator<Item = Var> + Clone,
        between_heads: &[u8; N],
        text: &mut Vec<u8>,
    ) {
        if body.clone().chain(heads.clone()).any(|var| self.is_labelled[var]) {
            text.extend(["  ", self.mark, " "].into_iter().flat_map(str::bytes));
            self.words.rule(body, heads, between_heads, text);
        }
    }
}

/// `clause` in the labels that `formulae` give its variables, if they give any.
pub(crate) fn gloss(clause: &Clause, formulae: &[&Formula]) -> Option<String> {
    let label = |name: &str| formulae.iter().find_map(|formula| formula.label(name));
    let is_labelled = clause.body().chain(clause.heads()).any(|name| label(name).is_some());
    is_labelled.then(|| clause.spelt(|name| label(name).unwrap_or(name).into()))
}
