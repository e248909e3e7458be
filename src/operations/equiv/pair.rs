//! Two formulae over one alphabet, and the variables to compare them on.

use super::Side;
use crate::formula::{Formula, Lit, Names, Role, Var, VarSet};

#[derive(Clone, Debug)]
pub(crate) struct Pair {
    pub formulae: [Formula; 2],
    /// The variables that each had of its own.
    pub alphabets: [VarSet; 2],
    /// A variable outside this set is private to each formula, even if both have it.
    pub compared: VarSet,
}

impl Pair {
    /// A comparison on the shared variables.
    pub fn new(first: &Formula, second: &Formula) -> Self {
        let names = Names::of(first.names.iter().chain(second.names.iter()));
        let [(first, in_first), (second, in_second)] =
            [first, second].map(|formula| formula.over(&names));
        let mut pair = Self {
            formulae: [first, second],
            alphabets: [in_first, in_second],
            compared: VarSet::default(),
        };
        let is_shared =
            |&var: &Var| pair.alphabets.iter().all(|own| own[var]) && !pair.has(var, Role::Tseitin);
        pair.compared = VarSet::keeping(names.bound(), names.vars().filter(is_shared));
        pair
    }

    /// The comparison on only those compared variables that both formulae have, if that is another.
    pub fn on_shared(&self) -> Option<Self> {
        let is_shared =
            |&var: &Var| self.formulae.iter().all(|formula| formula.role(var) != Role::Foreign);
        let compared = || self.compared.members().filter(|&var| var != Var::FALSE);
        let shared = VarSet::keeping(self.names().bound(), compared().filter(is_shared));
        compared().any(|var| !shared[var]).then(|| Self { compared: shared, ..self.clone() })
    }

    /// The same comparison, with more clauses on one side.
    pub fn with_clauses(&self, side: Side, clauses: &[Vec<Lit>]) -> Self {
        let mut pair = self.clone();
        clauses
            .iter()
            .for_each(|clause| pair.formulae[side as usize].cnf.push(clause.iter().copied()));
        pair
    }

    pub fn names(&self) -> &Names {
        &self.formulae[0].names
    }

    /// Whether `var` has that role in either formula.
    pub fn has(&self, var: Var, role: Role) -> bool {
        self.formulae.iter().any(|formula| formula.role(var) == role)
    }

    /// The variables of one side that the other lacks, apart from those that a reader made up.
    pub fn only_in(&self, side: usize) -> impl Iterator<Item = Var> {
        let own = self.alphabets[side].members();
        own.filter(move |&var| !self.alphabets[1 - side][var] && !self.has(var, Role::Tseitin))
    }
}
