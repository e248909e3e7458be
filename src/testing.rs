//! Connects the brute-force judge to the crate's own types, for the property tests of steps that
//! small inputs never reach from outside.

#[path = "../tests/support/brute.rs"]
pub mod brute;

use brute::{Clause, Set};

use crate::formula::{Cnf, Horn, Lit, Var, VarSet, cnf};

/// The judge's variable `n` is `Var::new(n + 1)`.
pub const BOUND: usize = 33;

fn vars(set: Set) -> impl Iterator<Item = Var> {
    brute::members(set).map(|var| Var::new(var as usize + 1))
}

pub fn kept(set: Set) -> VarSet {
    VarSet::keeping(BOUND, vars(set))
}

pub fn to_cnf(formula: &[Clause]) -> Cnf {
    let clause = |clause: &Clause| {
        let mut lits = vars(clause.body)
            .map(Var::negative)
            .chain(vars(clause.heads).map(Var::positive))
            .collect();
        cnf::normalize(&mut lits);
        lits
    };
    formula.iter().map(clause).collect()
}

pub fn to_horn(formula: &[Clause]) -> Horn {
    Horn::view(BOUND, &to_cnf(formula)).unwrap()
}

pub fn from_clause(clause: &[Lit]) -> Clause {
    let bit = |var: Var| 1 << (var.index() - 1);
    Clause { body: cnf::body(clause).map(bit).sum(), heads: cnf::heads(clause).map(bit).sum() }
}

pub fn from_cnf(clauses: &Cnf) -> Vec<Clause> {
    clauses.iter().map(from_clause).collect()
}
