//! Keeps the Tseitin variables of a feature model out of the answers.
//!
//! They are an accident of how the model was encoded. Lists cannot name them, a comparison leaves
//! them out, and here is what the operations do beyond that.

use std::borrow::Cow;
use std::iter::empty;

use super::equiv::{Directions, Pair, Side};
use crate::error::Result;
use crate::formula::{Cnf, Formula, Lit, Role, VarSet};
use crate::job::Options;
use crate::meter::Meter;
use crate::reduce::project;

/// `formula` over its features alone, for a basis or a minimum.
pub(super) fn eliminated<'f>(formula: &'f Formula, meter: &Meter) -> Result<Cow<'f, Formula>> {
    if formula.tseitin().next().is_none() {
        return Ok(Cow::Borrowed(formula));
    }
    let features = formula.public();
    let clauses = project(formula, &features, meter)?;
    let plain = formula.with_variables(&clauses, features.members(), empty(), empty());
    Ok(Cow::Owned(plain.in_reading_order()))
}

/// Clauses to ask of some premises, with the definitions of their Tseitin variables.
///
/// No formula entails the definitions of another's, and none need do so. The premises are given
/// them, under names that they lack, which adds nothing about any other variable.
pub(super) struct Defined {
    pub asked: Formula,
    /// Over the same alphabet.
    pub definitions: Formula,
}

impl Defined {
    /// `None` if `asked` has no Tseitin variable.
    pub fn new(asked: &Formula, premises: &Formula) -> Option<Self> {
        let (tseitin, source) = (Vec::from_iter(asked.tseitin()), &asked.source);
        let tree = source.tree.as_ref().filter(|_| !tseitin.is_empty())?;
        let own = |lit: &Lit| Some(lit.on(asked.names.find(source.names.name(lit.var()))?));
        let translated =
            |&index: &usize| tree.clauses[index].iter().map(own).collect::<Option<Vec<_>>>();
        let definitions = asked.restated(tree.definitions.iter().filter_map(translated).collect());
        let [asked, definitions] =
            [asked, &definitions].map(|one| one.hiding(&tseitin, &premises.names));
        Some(Self { asked, definitions })
    }

    /// What to show for the clause at `index`, which `premises` do not entail. One with a Tseitin
    /// variable gives way to a consequence of it that has none, and is not entailed either.
    pub fn failure(&self, premises: &Formula, index: usize, meter: &Meter) -> Result<Vec<Lit>> {
        let (asked, clause) = (&self.asked, &self.asked.cnf[index]);
        if clause.iter().all(|lit| asked.role(lit.var()) != Role::Tseitin) {
            return Ok(clause.to_vec());
        }
        let strong: Cnf = self.definitions.cnf.iter().chain([clause]).collect();
        let pair = Pair::new(&asked.restated(strong), premises);
        let features =
            pair.alphabets[0].members().filter(|&var| pair.formulae[0].role(var) != Role::Tseitin);
        let pair = Pair { compared: VarSet::keeping(pair.names().bound(), features), ..pair };
        let witness =
            Directions::new(&pair, Options::default().method(), meter)?.witness(Side::First)?;
        let own = |lit: Lit| Some(lit.on(asked.names.find(pair.names().name(lit.var()))?));
        let shown = witness.and_then(|witness| witness.into_iter().map(own).collect());
        Ok(shown.unwrap_or_else(|| clause.to_vec()))
    }
}
