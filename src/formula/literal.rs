//! Variables and literals.

use std::ops::{Index, IndexMut, Not};

use serde::{Deserialize, Serialize};

/// A variable. Variables are numbered from 1 in the byte order of their names, so a clause sorted
/// by variable is in printing order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Var(u32);

impl Var {
    /// The head of every negative clause: the paper's `z`, which is always kept and always false.
    pub const FALSE: Self = Self(0);

    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn positive(self) -> Lit {
        Lit(self.0 << 1 | 1)
    }

    pub fn negative(self) -> Lit {
        Lit(self.0 << 1)
    }

    /// The literal that holds when this variable has `value`.
    pub fn with_value(self, value: bool) -> Lit {
        Lit(self.0 << 1 | u32::from(value))
    }
}

/// A variable or its negation. The two literals of a variable are neighbours in the order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Lit(u32);

impl Lit {
    pub fn new(index: usize) -> Self {
        Self(index as u32)
    }

    /// A number below twice the number of variables, for tables by literal.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn var(self) -> Var {
        Var(self.0 >> 1)
    }

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 1
    }

    /// The literal of the same sign on another variable.
    pub fn on(self, var: Var) -> Self {
        var.with_value(self.is_positive())
    }
}

impl Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A value for each variable, [`Var::FALSE`] included.
#[derive(Clone, Debug, Default)]
pub(crate) struct VarMap<T>(Vec<T>);

impl<T> VarMap<T> {
    /// `value` for each variable with an index below `bound`.
    pub fn new(bound: usize, value: T) -> Self
    where
        T: Clone,
    {
        Self(vec![value; bound])
    }

    pub fn bound(&self) -> usize {
        self.0.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = (Var, &T)> {
        self.0.iter().enumerate().map(|(index, value)| (Var::new(index), value))
    }
}

impl<T> FromIterator<T> for VarMap<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Self(values.into_iter().collect())
    }
}

impl<T> Index<Var> for VarMap<T> {
    type Output = T;

    fn index(&self, var: Var) -> &T {
        &self.0[var.index()]
    }
}

impl<T> IndexMut<Var> for VarMap<T> {
    fn index_mut(&mut self, var: Var) -> &mut T {
        &mut self.0[var.index()]
    }
}

/// A set of variables.
pub(crate) type VarSet = VarMap<bool>;

impl VarSet {
    pub fn of(bound: usize, members: impl IntoIterator<Item = Var>) -> Self {
        let mut set = Self::new(bound, false);
        members.into_iter().for_each(|var| set[var] = true);
        set
    }

    /// A set of variables to keep: `members` and [`Var::FALSE`].
    pub fn keeping(bound: usize, members: impl IntoIterator<Item = Var>) -> Self {
        Self::of(bound, members.into_iter().chain([Var::FALSE]))
    }

    /// A tautology `c -> c` for each member that is not among the `seen`, as the paper's
    /// `forget_ce` adds them to keep an alphabet whole.
    pub fn tautologies_beyond(&self, seen: &Self) -> impl Iterator<Item = [Lit; 2]> {
        self.members().filter(|&var| !seen[var]).map(|var| [var.negative(), var.positive()])
    }

    /// The members other than [`Var::FALSE`], in order.
    pub fn members(&self) -> impl Iterator<Item = Var> {
        self.iter().skip(1).filter(|&(_, &member)| member).map(|(var, _)| var)
    }
}
