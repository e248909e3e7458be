//! Two formulae over one alphabet, and the variables to compare them on.

use crate::formula::{Formula, Names, Role, Var, VarSet};

#[derive(Debug)]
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
