//! Tells batsat which values to try first.
//!
//! It has no call for that, but it remembers the last value of each variable. So a theory asserts
//! the values under one assumption and refutes that assumption at once, before any of them is
//! propagated. All that the solver learns is that the assumption is false.

use batsat::{Lit, Theory, TheoryArg};

pub(super) struct Phases<'a> {
    preferred: &'a [Lit],
    /// A literal that is in no clause.
    assumed: Lit,
    levels: usize,
}

impl<'a> Phases<'a> {
    pub fn new(preferred: &'a [Lit], assumed: Lit) -> Self {
        Self { preferred, assumed, levels: 0 }
    }
}

impl Theory for Phases<'_> {
    fn partial_check(&mut self, solver: &mut TheoryArg) {
        if self.levels > 0 {
            for &lit in self.preferred {
                if solver.value(lit.var()) == batsat::lbool::UNDEF {
                    solver.propagate(lit);
                }
            }
            solver.raise_conflict(&[!self.assumed], false);
        }
    }

    fn final_check(&mut self, _: &mut TheoryArg) {}

    fn create_level(&mut self) {
        self.levels += 1;
    }

    fn pop_levels(&mut self, levels: usize) {
        self.levels -= levels;
    }

    fn n_levels(&self) -> usize {
        self.levels
    }

    fn explain_propagation(&mut self, _: Lit) -> &[Lit] {
        unreachable!("no preferred value takes part in a conflict")
    }
}
