//! Clauses that are linked by variables that are not fixed, and the rounds that it takes to learn
//! for which proposals they have a model.
//!
//! Values for those *free* variables satisfy some clauses, and leave the others *open*. They serve
//! every proposal that satisfies the open clauses, so the next one has to falsify one of them.

use foldhash::HashMap;

use super::Gates;
use crate::error::Result;
use crate::formula::{Cnf, Lit, Rows, Var, VarSet};
use crate::meter::{Budget, Meter};

/// The precision of a share of all proposals. Sums over any number of clauses then fit 64 bits.
const FRACTION_BITS: usize = 24;
use crate::sat::{Renumbering, Solver};

pub(super) enum Answer {
    /// The proposer's last model does not extend. With it, a shared clause that it falsifies, if
    /// one is at hand.
    Refuted(Option<Vec<Lit>>),
    /// Every proposal that is left extends.
    Exhausted,
}

/// Its variables have numbers of their own.
pub(super) struct Group<'m> {
    clauses: Cnf,
    extender: Solver<'m>,
    /// The fixed variables, each with the proposer's literal.
    inputs: Vec<(Var, Lit)>,
    free: Vec<Var>,
    /// By literal of a free variable, the clauses that hold it.
    occurrences: Rows<u32>,
    /// By clause, its fixed literals as the proposer has them.
    fixed_parts: Cnf,
    /// For each fixed part that has been open, the proposer's literal that falsifies it.
    falsifiers: HashMap<Vec<Lit>, Lit>,
    /// The proposer's literal under which the proposals that were served are ruled out.
    is_active: Lit,
}

impl<'m> Group<'m> {
    pub fn new(clauses: &Cnf, gates: &Gates, is_active: Lit, meter: &'m Meter) -> Self {
        let fixed_part =
            |clause: &[Lit]| clause.iter().filter_map(|&lit| gates.image(lit)).collect::<Vec<_>>();
        let (fixed_parts, numbers) =
            (clauses.iter().map(fixed_part).collect(), Renumbering::of(clauses));
        let (clauses, images) =
            (numbers.apply(clauses), numbers.table(|var| gates.image(var.positive())));
        let occurrences = clauses.iter().zip(0..).flat_map(|(clause, number)| {
            let free = clause.iter().filter(|lit| images[lit.var()].is_none());
            free.map(move |lit| (lit.index(), number))
        });
        Self {
            extender: Solver::of(clauses.iter(), meter),
            inputs: images.iter().skip(1).filter_map(|(var, &lit)| Some((var, lit?))).collect(),
            free: images
                .iter()
                .skip(1)
                .filter(|(_, lit)| lit.is_none())
                .map(|(var, _)| var)
                .collect(),
            occurrences: Rows::grouped(2 * images.bound(), occurrences),
            fixed_parts,
            falsifiers: HashMap::default(),
            is_active,
            clauses,
        }
    }

    /// Takes proposals until one does not extend or none is left; `None` if the budget runs out.
    pub fn examine(
        &mut self,
        proposer: &mut Solver<'m>,
        budget: Budget<'m>,
    ) -> Result<Option<Answer>> {
        while let Some(has_proposal) = proposer.solve_or_stop([self.is_active], budget)? {
            if !has_proposal {
                proposer.add([!self.is_active]);
                return Ok(Some(Answer::Exhausted));
            }
            let proposal =
                self.inputs.iter().map(|&(var, lit)| var.with_value(proposer.holds(lit)));
            match self.extender.solve_or_stop(proposal, budget)? {
                Some(true) => self.rule_out_served(proposer, budget.meter),
                Some(false) => return Ok(Some(Answer::Refuted(None))),
                None => break,
            }
        }
        Ok(None)
    }

    fn rule_out_served(&mut self, proposer: &mut Solver, meter: &Meter) {
        let mut next = vec![!self.is_active];
        for number in self.open_clauses(meter) {
            let part = &self.fixed_parts[number];
            next.push(self.falsifiers.get(part).copied().unwrap_or_else(|| {
                let falsifier = proposer.implying_all(part.iter().map(|&lit| !lit));
                self.falsifiers.insert(part.to_vec(), falsifier);
                falsifier
            }));
        }
        proposer.add(next);
        meter.count("refinements", 1);
    }

    /// The clauses that the extender's model leaves open, after flipping each free variable whose
    /// other value serves this proposal too and is likely to serve more others.
    fn open_clauses(&self, meter: &Meter) -> Vec<usize> {
        let mut values = VarSet::new(self.occurrences.len() / 2, false);
        self.extender.read_model(&mut values);
        let with = |lit: Lit| self.occurrences[lit.index()].iter().map(|&number| number as usize);
        let mut true_lits: Vec<usize> = self
            .clauses
            .iter()
            .map(|clause| {
                clause.iter().filter(|lit| values[lit.var()] == lit.is_positive()).count()
            })
            .collect();
        let mut true_free = vec![0_u32; self.clauses.len()];
        for &var in &self.free {
            with(var.with_value(values[var])).for_each(|number| true_free[number] += 1);
        }
        // The share of all proposals that an open clause shuts out, in fixed point.
        let weight =
            |number: usize| 1_u64 << FRACTION_BITS.saturating_sub(self.fixed_parts[number].len());
        let mut has_flipped = true;
        while std::mem::take(&mut has_flipped) {
            meter.add_work(self.clauses.size());
            for &var in &self.free {
                let lit = var.with_value(values[var]);
                if with(lit).any(|number| true_lits[number] == 1) {
                    continue;
                }
                let opened = with(lit).filter(|&number| true_free[number] == 1);
                let closed = with(!lit).filter(|&number| true_free[number] == 0);
                if closed.map(weight).sum::<u64>() > opened.map(weight).sum() {
                    for number in with(lit) {
                        true_lits[number] -= 1;
                        true_free[number] -= 1;
                    }
                    for number in with(!lit) {
                        true_lits[number] += 1;
                        true_free[number] += 1;
                    }
                    (values[var], has_flipped) = (!values[var], true);
                }
            }
        }
        (0..self.clauses.len()).filter(|&number| true_free[number] == 0).collect()
    }
}
