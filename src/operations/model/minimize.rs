//! Drops the constraints of a feature model that follow from the rest, and the parts of the others
//! that never matter. The tree stays as it is.
//!
//! An operand of `&` or `|` matters only if it can decide its constraint while all else holds. That
//! is the test for a redundant wire in a circuit (a stuck-at fault; Larrabee, 1992), and takes one
//! call of a solver that has a literal for each part.

use super::Made;
use crate::formula::{Constraint, Expr, Formula, Lit, Op, Tree};
use crate::job::as_stated;
use crate::meter::{Budget, Meter, Phase};
use crate::sat::Solver;
use crate::stack::with_stack;
use crate::tuning::shrinking::{SHORTENING_WORK, STEPS_FOR_AN_OPERAND};

/// At a limit, the model so far.
pub(in crate::operations) fn minimized<'f>(
    formula: &'f Formula,
    tree: &Tree,
    meter: &Meter,
) -> Made<'f> {
    meter.enter(Phase::Minimizing);
    let end_of_tree =
        tree.constraints.first().map_or(tree.clauses.len(), |(_, clauses)| clauses.start);
    let solver = Solver::of(tree.clauses.iter().take(end_of_tree), meter);
    let mut circuit = Circuit { solver, assumed: Vec::new(), budget: meter.unbounded() };
    let mut gates =
        Vec::from_iter(tree.constraints.iter().map(|(one, _)| Some(circuit.gate(&one.expr))));
    circuit.drop_redundant(&mut gates);
    circuit.budget = meter.budget(SHORTENING_WORK.of(formula.size()));
    // Most constraints are short, and must not wait for a long one.
    let mut order = Vec::from_iter(0..gates.len());
    order.sort_by_key(|&index| tree.constraints[index].0.expr.size());
    let mut is_changed = false;
    for index in order {
        if let Some(mut gate) = gates[index].take() {
            circuit.assumed = gates.iter().flatten().map(|gate| gate.lit).collect();
            is_changed |= circuit.shorten(&mut gate);
            gates[index] = Some(gate);
        }
    }
    if is_changed {
        circuit.budget = meter.unbounded();
        circuit.drop_redundant(&mut gates);
    }
    let mut outline = as_stated(formula, tree, formula.marked.as_ref().map(|marked| &marked.kept));
    let left = outline.constraints.into_iter().zip(gates);
    outline.constraints = left
        .filter_map(|(old, gate)| Some(Constraint { expr: gate?.into_expr(), ..old }))
        .collect();
    Made { formula, outline, names: formula.names.clone() }
}

/// A part of a constraint, with a literal that has its value.
struct Gate {
    lit: Lit,
    /// `None` for a literal of the model.
    op: Option<Op>,
    inputs: Vec<Gate>,
}

impl Gate {
    fn into_expr(self) -> Expr {
        let Some(op) = self.op else { return Expr::Lit(self.lit) };
        let mut parts =
            Vec::from_iter(self.inputs.into_iter().map(|input| with_stack(|| input.into_expr())));
        match op {
            Op::And | Op::Or => Expr::joined(op, parts),
            Op::Not => parts.remove(0).negated(),
            _ => Expr::Apply(op, parts),
        }
    }

    /// What its input at `index` has to be for the others to decide it.
    fn passive(&self, index: usize) -> Option<Lit> {
        let lit = self.inputs[index].lit;
        match (self.op?, index) {
            (Op::And, _) | (Op::Implies, 0) => Some(lit),
            (Op::Or | Op::Implies, _) => Some(!lit),
            _ => None,
        }
    }
}

struct Circuit<'m> {
    solver: Solver<'m>,
    /// The other constraints, and what lets the gate at hand decide its own.
    assumed: Vec<Lit>,
    budget: Budget<'m>,
}

impl Circuit<'_> {
    fn gate(&mut self, expr: &Expr) -> Gate {
        let (op, parts) = match expr {
            Expr::Lit(lit) => return Gate { lit: *lit, op: None, inputs: Vec::new() },
            Expr::Apply(Op::AtMostOne, parts) => return self.gate(&Expr::at_most_one(parts)),
            Expr::Apply(op, parts) => (*op, parts),
        };
        let inputs = parts.iter().map(|part| with_stack(|| self.gate(part))).collect();
        let mut gate = Gate { lit: self.solver.fresh(), op: Some(op), inputs };
        self.define(&mut gate);
        gate
    }

    /// Gives `gate` a new literal, for its inputs as they are now.
    fn define(&mut self, gate: &mut Gate) {
        let (lit, first) = (self.solver.fresh(), gate.inputs[0].lit);
        gate.lit = match gate.op {
            Some(Op::Not) => !first,
            Some(Op::Iff) => {
                for (one, other) in [(first, gate.inputs[1].lit), (!first, !gate.inputs[1].lit)] {
                    self.solver.add([lit, one, other]);
                    self.solver.add([!lit, !one, other]);
                }
                lit
            }
            op => {
                let passive =
                    Vec::from_iter((0..gate.inputs.len()).filter_map(|index| gate.passive(index)));
                passive.iter().for_each(|&input| self.solver.add([!lit, input]));
                self.solver.add(passive.iter().map(|&input| !input).chain([lit]));
                if op == Some(Op::And) { lit } else { !lit }
            }
        };
    }

    fn is_impossible(&mut self, lit: Lit, steps: u64) -> bool {
        let budget = self.budget.share(steps);
        !budget.is_spent()
            && self.solver.solve_within(self.assumed.iter().copied().chain([lit]), budget)
                == Some(false)
    }

    /// Of two that are alike, the later goes.
    fn drop_redundant(&mut self, gates: &mut [Option<Gate>]) {
        for index in (0..gates.len()).rev() {
            let Some(gate) = gates[index].take() else { continue };
            self.assumed = gates.iter().flatten().map(|gate| gate.lit).collect();
            gates[index] = (!self.is_impossible(!gate.lit, u64::MAX)).then_some(gate);
        }
    }

    /// Drops the inputs that never matter, at any depth, and tells whether there was one.
    fn shorten(&mut self, gate: &mut Gate) -> bool {
        let (outer, mut index, mut is_changed) = (self.assumed.len(), gate.inputs.len(), false);
        while index > 0 && !self.budget.is_spent() {
            index -= 1;
            let others = (0..gate.inputs.len()).filter(|&other| other != index);
            self.assumed.extend(others.filter_map(|other| gate.passive(other)));
            let passive = gate.passive(index).filter(|_| gate.inputs.len() > 1);
            if passive.is_some_and(|passive| self.is_impossible(!passive, STEPS_FOR_AN_OPERAND)) {
                gate.inputs.remove(index);
                // Without its conclusion an implication denies its premise.
                if gate.op == Some(Op::Implies) {
                    gate.op = Some(if index == 1 { Op::Not } else { Op::And });
                }
                is_changed = true;
            } else {
                is_changed |= with_stack(|| self.shorten(&mut gate.inputs[index]));
            }
            self.assumed.truncate(outer);
        }
        if is_changed {
            self.define(gate);
        }
        is_changed
    }
}
