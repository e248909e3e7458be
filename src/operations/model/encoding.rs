//! Constraints as clauses, with new variables for their parts (Plaisted and Greenbaum, 1986).
//!
//! A large part that has only kept variables becomes an *atom*: a kept variable without clauses,
//! which gives way to that part again when the forgetting is done.

use foldhash::HashMap;

use crate::formula::{Cnf, Expr, Lit, Names, Op, Var, VarSet, cnf};
use crate::stack::with_stack;
use crate::tuning::forgetting::{EXCLUDED_IN_PAIRS, SIZE_OF_AN_ATOM};

pub(super) struct Encoding {
    pub clauses: Cnf,
    /// By variable. Those of the source come first.
    is_kept: Vec<bool>,
    source: Names,
    atoms: HashMap<Var, Expr>,
    /// The literal that is equivalent to each part that has one.
    defined: HashMap<Expr, Lit>,
}

impl Encoding {
    pub fn new(source: &Names, kept: &VarSet) -> Self {
        let (clauses, atoms, defined) = Default::default();
        let is_kept = kept.iter().map(|(_, &is_kept)| is_kept).collect();
        Self { clauses, is_kept, source: source.clone(), atoms, defined }
    }

    pub fn fresh(&mut self, is_kept: bool) -> Var {
        self.is_kept.push(is_kept);
        Var::new(self.is_kept.len() - 1)
    }

    pub fn bound(&self) -> usize {
        self.is_kept.len()
    }

    pub fn is_kept(&self, var: Var) -> bool {
        self.is_kept[var.index()]
    }

    pub fn kept(&self) -> VarSet {
        self.is_kept.iter().copied().collect()
    }

    /// For messages.
    pub fn names(&self) -> Names {
        let new = (self.source.bound()..self.bound()).map(|index| format!("_aux{index}"));
        Names::unsorted(&Vec::from_iter(self.source.iter().map(String::from).chain(new)))
    }

    pub fn clause(&mut self, lits: impl IntoIterator<Item = Lit>) {
        let mut clause = Vec::from_iter(lits);
        cnf::normalize(&mut clause);
        if !cnf::is_tautology(&clause) {
            self.clauses.push(clause);
        }
    }

    pub fn implies(&mut self, from: Var, to: Var) {
        self.clause([from.negative(), to.positive()]);
    }

    pub fn at_most_one(&mut self, vars: &[Var]) {
        if vars.len() <= EXCLUDED_IN_PAIRS {
            for (index, one) in vars.iter().enumerate() {
                vars[..index]
                    .iter()
                    .for_each(|other| self.clause([one.negative(), other.negative()]));
            }
            return;
        }
        // The ladder of Sinz (2005): each step holds if a variable up to it does.
        let mut step = vars[0];
        for &var in &vars[1..] {
            let next = self.fresh(false);
            self.clause([step.negative(), var.negative()]);
            [step, var].into_iter().for_each(|from| self.implies(from, next));
            step = next;
        }
    }

    pub fn require(&mut self, expr: &Expr) {
        self.require_unless(expr, true, &[]);
    }

    /// Adds that `expr` has `value`, or one of `unless` holds.
    fn require_unless(&mut self, expr: &Expr, value: bool, unless: &[Lit]) {
        with_stack(|| match (expr, value) {
            (Expr::Apply(Op::Not, parts), _) => self.require_unless(&parts[0], !value, unless),
            (Expr::Apply(Op::AtMostOne, parts), _) => {
                self.require_unless(&Expr::at_most_one(parts), value, unless)
            }
            (Expr::Apply(Op::And, parts), true) | (Expr::Apply(Op::Or, parts), false) => {
                parts.iter().for_each(|part| self.require_unless(part, value, unless));
            }
            (Expr::Apply(Op::Implies, parts), false) => {
                self.require_unless(&parts[0], true, unless);
                self.require_unless(&parts[1], false, unless);
            }
            (Expr::Apply(Op::Iff, parts), _) => {
                let (one, other) = (self.define(&parts[0]), self.define(&parts[1]));
                let other = if value { other } else { !other };
                self.clause(unless.iter().copied().chain([!one, other]));
                self.clause(unless.iter().copied().chain([one, !other]));
            }
            _ => {
                let mut clause = Vec::new();
                self.add_disjuncts(expr, value, &mut clause);
                let (kept, mut clause): (Vec<Lit>, Vec<Lit>) =
                    clause.iter().partition(|lit| self.is_kept(lit.var()));
                match self.atom(&Expr::any(kept.iter().copied())) {
                    Some(atom) => clause.push(atom),
                    None => clause.extend(kept),
                }
                self.clause(clause.into_iter().chain(unless.iter().copied()));
            }
        });
    }

    /// Adds literals to `clause`, each of which can hold only if `expr` has `value`.
    fn add_disjuncts(&mut self, expr: &Expr, value: bool, clause: &mut Vec<Lit>) {
        let signed = |lit: Lit| if value { lit } else { !lit };
        with_stack(|| match (expr, value) {
            (Expr::Lit(lit), _) => clause.push(signed(*lit)),
            (Expr::Apply(Op::Not, parts), _) => self.add_disjuncts(&parts[0], !value, clause),
            (Expr::Apply(Op::Or, parts), true) | (Expr::Apply(Op::And, parts), false) => {
                parts.iter().for_each(|part| self.add_disjuncts(part, value, clause));
            }
            (Expr::Apply(Op::Implies, parts), true) => {
                self.add_disjuncts(&parts[0], false, clause);
                self.add_disjuncts(&parts[1], true, clause);
            }
            _ => clause.push(self.atom(expr).map(signed).unwrap_or_else(|| {
                let part = self.fresh(false);
                self.require_unless(expr, value, &[part.negative()]);
                part.positive()
            })),
        });
    }

    /// A literal that has the value of `expr` in every model.
    fn define(&mut self, expr: &Expr) -> Lit {
        if let Expr::Lit(lit) = expr {
            return *lit;
        }
        self.defined.get(expr).copied().or_else(|| self.atom(expr)).unwrap_or_else(|| {
            let part = self.fresh(false);
            [true, false]
                .into_iter()
                .for_each(|value| self.require_unless(expr, value, &[part.with_value(!value)]));
            self.defined.insert(expr.clone(), part.positive());
            part.positive()
        })
    }

    fn atom(&mut self, expr: &Expr) -> Option<Lit> {
        if !expr.is_over(&|var| self.is_kept(var)) || expr.size() < SIZE_OF_AN_ATOM {
            return None;
        }
        Some(self.defined.get(expr).copied().unwrap_or_else(|| {
            let atom = self.fresh(true);
            self.atoms.insert(atom, self.with_atoms(expr));
            self.defined.insert(expr.clone(), atom.positive());
            atom.positive()
        }))
    }

    /// `expr` with the part that each atom stands for.
    pub fn with_atoms(&self, expr: &Expr) -> Expr {
        expr.substituted(&|var| self.atoms.get(&var))
    }
}
