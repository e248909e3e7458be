//! A feature model as its file states it: a tree of groups, and constraints.

use std::ops::Range;

use foldhash::HashMap;

use super::{Cnf, Expr, Rows, Var, VarMap};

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

impl Choice {
    /// How many of `all` members a chosen parent has at least and at most.
    pub fn bounds(self, all: usize) -> (usize, usize) {
        match self {
            Self::Mandatory => (all, all),
            Self::Optional => (0, all),
            Self::Or => (1, all),
            Self::Alternative => (1, 1),
            Self::Between(least, most) => (least, most.min(all)),
        }
    }

    /// The plainest choice with these bounds among `all` members.
    pub fn with_bounds(least: usize, most: usize, all: usize) -> Self {
        match least {
            _ if least == all => Self::Mandatory,
            0 if most >= all => Self::Optional,
            1 if most >= all => Self::Or,
            1 if most == 1 => Self::Alternative,
            _ => Self::Between(least, most.min(all)),
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub parent: Var,
    pub choice: Choice,
    pub members: Vec<Var>,
}

#[derive(Clone, Debug)]
pub(crate) struct Constraint {
    pub expr: Expr,
    pub comments: Comments,
}

impl From<Expr> for Constraint {
    fn from(expr: Expr) -> Self {
        Self { expr, comments: Comments::default() }
    }
}

/// The comments of a statement, without their marks. Each is one line.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Comments {
    pub above: Vec<String>,
    pub beside: Option<String>,
}

/// What the line of a feature holds besides its name, as UVL writes it.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Details {
    /// A type other than `Boolean`.
    pub kind: Option<&'static str>,
    /// The bounds of a feature cardinality.
    pub instances: Option<(usize, usize)>,
    /// Each key with its value, which may be empty.
    pub attributes: Vec<(String, String)>,
    pub comments: Comments,
}

/// A comparison such as `Seats > 2`. The clauses have a variable for it, and know nothing else.
#[derive(Clone, Debug)]
pub(crate) struct Condition {
    pub parts: Vec<Part>,
    /// The features that its value depends on.
    pub mentions: Vec<Var>,
}

#[derive(Clone, Debug)]
pub(crate) enum Part {
    Text(String),
    Feature(Var),
}

/// What stands before the tree.
#[derive(Clone, Debug, Default)]
pub(crate) struct Preamble {
    pub comments: Vec<String>,
    pub namespace: Option<String>,
    /// The language levels under `include`.
    pub levels: Vec<String>,
}

/// A model as its file states it, so that it can be written in that form again.
#[derive(Clone, Debug)]
pub(crate) struct Tree {
    /// [`Var::FALSE`] for constraints without a tree.
    pub root: Var,
    /// Each after the group of its parent, and with the clauses that say how many are chosen.
    pub groups: Vec<(Group, Range<usize>)>,
    pub constraints: Vec<(Constraint, Range<usize>)>,
    /// What the ranges refer to: the clauses of the formula, which a command may have freed.
    pub clauses: Cnf,
    /// The clauses that only define Tseitin variables, and so say nothing about the features.
    pub definitions: Vec<usize>,
    /// For the features that have any.
    pub details: HashMap<Var, Details>,
    pub conditions: HashMap<Var, Condition>,
    pub preamble: Preamble,
    pub lines: Lines,
}

/// Where the statements of a model stand.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lines {
    pub of_features: VarMap<usize>,
    pub of_groups: Vec<usize>,
    pub of_constraints: Vec<usize>,
}

impl Tree {
    /// The groups of each variable below `bound`.
    pub fn by_parent(&self, bound: usize) -> Rows<&Group> {
        Rows::grouped(bound, self.groups.iter().map(|(group, _)| (group.parent.index(), group)))
    }
}

/// `top` and all features below it, each before its children.
pub(crate) fn subtree(top: Var, by_parent: &Rows<&Group>) -> Vec<Var> {
    let (mut all, mut next) = (vec![top], 0);
    while let Some(&feature) = all.get(next) {
        all.extend(by_parent[feature.index()].iter().flat_map(|group| &group.members));
        next += 1;
    }
    all
}
