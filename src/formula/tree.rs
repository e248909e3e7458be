//! A feature model as its file states it: a tree of groups, and constraints.

use std::ops::Range;

use super::{Cnf, Expr, Var};

/// How a feature chooses among some of its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Choice {
    Mandatory,
    Optional,
    Or,
    Alternative,
    /// At least and at most so many. `usize::MAX` is no bound.
    Between(usize, usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub parent: Var,
    pub choice: Choice,
    pub members: Vec<Var>,
}

/// A model as its file states it, so that it can be written in that form again.
#[derive(Clone, Debug)]
pub(crate) struct Tree {
    pub root: Var,
    /// Each after the group of its parent, and with the clauses that say how many are chosen.
    pub groups: Vec<(Group, Range<usize>)>,
    pub constraints: Vec<(Expr, Range<usize>)>,
    /// What the ranges refer to: the clauses of the formula, which a command may have freed.
    pub clauses: Cnf,
    /// The clauses that only define Tseitin variables, and so say nothing about the features.
    pub definitions: Vec<usize>,
    pub has_attributes: bool,
}
