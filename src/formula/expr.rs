//! Propositional formulas, and the clauses that come of distributing them.
//!
//! One function, [`combine`], says what each operator means. It is used both to count the clauses
//! and to make them, so the count is known before any is made.

use super::{Lit, Var};
use crate::stack::with_stack;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    Not,
    And,
    Or,
    Implies,
    Iff,
    /// Is replaced before a formula is distributed.
    AtMostOne,
}

/// `Not` has one operand, `Implies` and `Iff` have two, and the others at least one.
#[derive(Clone, Debug)]
pub(crate) enum Expr {
    Lit(Lit),
    Apply(Op, Vec<Expr>),
}

impl Expr {
    /// The same over other variables, if each has an image.
    pub fn renamed(&self, image: &impl Fn(Var) -> Option<Var>) -> Option<Self> {
        Some(match self {
            Self::Lit(lit) => Self::Lit(lit.on(image(lit.var())?)),
            Self::Apply(op, parts) => {
                let parts = parts.iter().map(|part| with_stack(|| part.renamed(image)));
                Self::Apply(*op, parts.collect::<Option<_>>()?)
            }
        })
    }

    pub fn uses(&self, wanted: Op) -> bool {
        matches!(self, Self::Apply(op, parts)
            if *op == wanted || parts.iter().any(|part| with_stack(|| part.uses(wanted))))
    }

    /// The number of literals as it stands.
    pub fn size(&self) -> usize {
        match self {
            Self::Lit(_) => 1,
            Self::Apply(_, parts) => parts.iter().map(|part| with_stack(|| part.size())).sum(),
        }
    }

    /// What [`Self::distributed`] would come to for `false` and for `true`.
    pub fn counts(&self) -> [Count; 2] {
        let Self::Apply(op, parts) = self else {
            return [Count { clauses: 1, literals: 1 }; 2];
        };
        let counts: Vec<_> = parts.iter().map(|part| with_stack(|| part.counts())).collect();
        let part = |index: usize, value: bool| counts[index][usize::from(value)];
        [false, true].map(|value| combine(*op, value, parts.len(), part))
    }

    /// Clauses that hold just when the formula has `value`. They are not normalized.
    pub fn distributed(&self, value: bool) -> Vec<Vec<Lit>> {
        match self {
            Self::Lit(lit) => vec![vec![if value { *lit } else { !*lit }]],
            Self::Apply(op, parts) => combine(*op, value, parts.len(), |index, value| {
                with_stack(|| parts[index].distributed(value))
            }),
        }
    }
}

/// Some clauses, or what is known of them.
trait Clauses {
    fn and(self, other: Self) -> Self;
    fn or(self, other: Self) -> Self;
}

/// The clauses that give `op` the `value`, from those that give each of its operands a value.
fn combine<C: Clauses>(op: Op, value: bool, arity: usize, part: impl Fn(usize, bool) -> C) -> C {
    match (op, value) {
        (Op::Not, _) => part(0, !value),
        (Op::And, true) | (Op::Or, false) => {
            (1..arity).fold(part(0, value), |all, index| all.and(part(index, value)))
        }
        (Op::And, false) | (Op::Or, true) => {
            (1..arity).fold(part(0, value), |any, index| any.or(part(index, value)))
        }
        (Op::Implies, true) => part(0, false).or(part(1, true)),
        (Op::Implies, false) => part(0, true).and(part(1, false)),
        (Op::Iff, _) => part(0, false).or(part(1, value)).and(part(0, true).or(part(1, !value))),
        (Op::AtMostOne, _) => unreachable!("the encoder has replaced it"),
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Count {
    clauses: u64,
    pub literals: u64,
}

impl Clauses for Count {
    fn and(self, other: Self) -> Self {
        Self {
            clauses: self.clauses.saturating_add(other.clauses),
            literals: self.literals.saturating_add(other.literals),
        }
    }

    fn or(self, other: Self) -> Self {
        let copies = |of: Self, with: Self| of.literals.saturating_mul(with.clauses);
        Self {
            clauses: self.clauses.saturating_mul(other.clauses),
            literals: copies(self, other).saturating_add(copies(other, self)),
        }
    }
}

impl Clauses for Vec<Vec<Lit>> {
    fn and(mut self, other: Self) -> Self {
        self.extend(other);
        self
    }

    fn or(mut self, other: Self) -> Self {
        // Extending in place keeps a long disjunction linear.
        if let [only] = &other[..] {
            self.iter_mut().for_each(|clause| clause.extend(only));
            return self;
        }
        self.iter().flat_map(|one| other.iter().map(move |two| [&one[..], two].concat())).collect()
    }
}
