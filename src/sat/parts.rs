//! Splits a formula into parts that can be dealt with one by one, each over few variables.

use petgraph::unionfind::UnionFind;

use crate::formula::{Cnf, Rows, Var, VarMap, VarSet};

/// The numbers of the clauses, grouped so that two groups have only `shared` variables in common.
/// Small groups come first, and a clause of shared variables is a group by itself.
pub(crate) fn connected_clauses(clauses: &Cnf, shared: &VarSet) -> Vec<Vec<usize>> {
    let mut links = UnionFind::<usize>::new(clauses.len());
    let mut first_clause = VarMap::new(shared.bound(), None);
    for (number, clause) in clauses.iter().enumerate() {
        for lit in clause.iter().filter(|lit| !shared[lit.var()]) {
            links.union(*first_clause[lit.var()].get_or_insert(number), number);
        }
    }
    let labels = links.into_labeling();
    let groups = Rows::grouped(clauses.len(), labels.iter().copied().zip(0..));
    let mut groups: Vec<Vec<usize>> =
        groups.iter().filter(|group| !group.is_empty()).map(<[usize]>::to_vec).collect();
    groups.sort_by_key(|group| (group.len(), group[0]));
    groups
}

/// Numbers the variables of some clauses from 1 without gaps, in their order, so that tables for a
/// small part of a large formula are small.
pub(crate) struct Renumbering(Vec<Var>);

impl Renumbering {
    pub fn of(clauses: &Cnf) -> Self {
        let mut vars: Vec<Var> =
            clauses.items().iter().map(|lit| lit.var()).chain([Var::FALSE]).collect();
        vars.sort_unstable();
        vars.dedup();
        Self(vars)
    }

    /// For each new number, the `value` of the variable that has it.
    pub fn table<T>(&self, value: impl FnMut(Var) -> T) -> VarMap<T> {
        self.0.iter().copied().map(value).collect()
    }

    pub fn apply(&self, clauses: &Cnf) -> Cnf {
        clauses.renamed(|var| Var::new(self.0.partition_point(|&other| other < var)))
    }

    pub fn original(&self, var: Var) -> Var {
        self.0[var.index()]
    }
}
