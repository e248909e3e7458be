//! Has the proposer compute each private variable that is a function of the shared ones. Without
//! this, a circuit would take a round for each value of its gates.
//!
//! A variable is *fixed* if it is shared or computed. In every model of the strong formula, a
//! fixed variable has the value that the proposer computes from the shared ones.

use std::collections::VecDeque;

use crate::error::Result;
use crate::formula::{Cnf, Lit, Rows, Var, VarMap, VarSet};
use crate::meter::Budget;
use crate::sat::{Solver, connected_clauses, defining_clauses};

pub(super) struct Gates {
    /// The proposer's literal for each fixed variable.
    fixed: VarMap<Option<Lit>>,
    occurrences: Rows<u32>,
    /// By clause: how many of its variables are not fixed.
    unfixed: Vec<usize>,
    /// The variables that have become the last unfixed one of a clause since they were tried.
    queue: VecDeque<Var>,
    is_queued: VarSet,
}

impl Gates {
    pub fn new(strong: &Cnf, shared: &VarSet) -> Self {
        let private = |clause: &[Lit]| clause.iter().filter(|lit| !shared[lit.var()]).count();
        let mut gates = Self {
            fixed: shared
                .iter()
                .map(|(var, &is_shared)| is_shared.then(|| var.positive()))
                .collect(),
            occurrences: strong.by_var(shared.bound()),
            unfixed: strong.iter().map(private).collect(),
            queue: VecDeque::new(),
            is_queued: VarSet::new(shared.bound(), false),
        };
        (0..strong.len()).for_each(|number| gates.queue_last_of(strong, number));
        gates
    }

    /// The proposer's literal for `lit`, if its variable is fixed.
    pub fn image(&self, lit: Lit) -> Option<Lit> {
        self.fixed[lit.var()].map(|holds| if lit.is_positive() { holds } else { !holds })
    }

    /// Fixes variables until no more can be, and tells whether the budget sufficed.
    pub fn define(&mut self, strong: &Cnf, proposer: &mut Solver, budget: Budget) -> bool {
        while let Some(&var) = self.queue.front() {
            if budget.is_spent() {
                return false;
            }
            self.queue.pop_front();
            self.is_queued[var] = false;
            let numbers: Vec<usize> =
                self.occurrences[var.index()].iter().map(|&number| number as usize).collect();
            budget.meter.add_work(numbers.len());
            let ready: Vec<&[Lit]> = numbers
                .iter()
                .filter(|&&number| self.unfixed[number] == 1)
                .map(|&number| &strong[number])
                .collect();
            if let Some(is_defining) = defining_clauses(var, &ready, budget.meter) {
                let gate = ready.iter().zip(is_defining).filter(|&(_, is_defining)| is_defining);
                self.compute(var, gate.map(|(clause, _)| *clause), proposer);
                for number in numbers {
                    self.unfixed[number] -= 1;
                    self.queue_last_of(strong, number);
                }
            }
        }
        true
    }

    /// Makes `var` hold exactly when a clause of its `gate` forces it to.
    fn compute<'a>(
        &mut self,
        var: Var,
        gate: impl Iterator<Item = &'a [Lit]>,
        proposer: &mut Solver,
    ) {
        let holds = proposer.fresh();
        let mut reasons = vec![!holds];
        for clause in gate.filter(|clause| clause.contains(&var.positive())) {
            let others = clause.iter().filter_map(|&lit| self.image(lit));
            proposer.add(others.clone().chain([holds]));
            reasons.push(proposer.implying_all(others.map(|lit| !lit)));
        }
        proposer.add(reasons);
        self.fixed[var] = Some(holds);
    }

    fn queue_last_of(&mut self, strong: &Cnf, number: usize) {
        if self.unfixed[number] == 1 {
            let vars = strong[number].iter().map(|lit| lit.var());
            self.queue.extend(vars.filter(|&var| {
                self.fixed[var].is_none() && !std::mem::replace(&mut self.is_queued[var], true)
            }));
        }
    }

    /// The numbers of the clauses, grouped so that no two groups share a variable that is not
    /// fixed. The smallest group is the last.
    pub fn groups(&self, strong: &Cnf) -> Vec<Vec<usize>> {
        let is_fixed = self.fixed.iter().map(|(_, holds)| holds.is_some()).collect();
        let mut groups = connected_clauses(strong, &is_fixed);
        groups.reverse();
        groups
    }

    /// Whether the proposer has a model that falsifies `clause`, which is a group by itself. If
    /// so, it is its last model. `None` if the budget runs out.
    pub fn can_falsify<'m>(
        &self,
        clause: &[Lit],
        proposer: &mut Solver<'m>,
        budget: Budget<'m>,
    ) -> Result<Option<bool>> {
        match clause.iter().map(|&lit| self.image(!lit)).collect::<Option<Vec<Lit>>>() {
            Some(denial) => proposer.solve_or_stop(denial, budget),
            // A variable that is in no other clause can always satisfy this one.
            None => Ok(Some(false)),
        }
    }
}
