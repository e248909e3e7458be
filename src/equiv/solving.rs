//! Horn equivalence without a long listing of clauses: the `sat` and `auto` engines.
//!
//! Some pairs yield to reduction and others to the SAT solver, and nothing tells which beforehand.
//! So the two take turns, each time with several times the effort.

use super::{Difference, Pair, Side};
use crate::entail::Theory;
use crate::error::Result;
use crate::formula::{Formula, Horn, Listed, Lit, Rule};
use crate::meter::{Budget, Meter, Phase};
use crate::options::Method;
use crate::reduce::{Purpose, reduce_within, search_length};
use crate::sat::{Refutation, refute_horn};
use crate::search::{Backtrack, Tree};

pub(super) struct Solving<'a> {
    pub pair: &'a Pair,
    pub horns: [&'a Horn; 2],
    pub may_reduce: bool,
    /// Whether a short search may stand in for the solver.
    pub may_search: bool,
    pub meter: &'a Meter,
}

impl Solving<'_> {
    pub fn difference(&self) -> Result<Difference> {
        let mut open = self.open_sides()?;
        let mut effort = 400 * (self.horns[0].size() + self.horns[1].size()) as u64 + 20_000_000;
        while !open.is_empty() {
            let [(first, is_first_cut), (second, is_second_cut)] =
                [self.reduced(0, effort)?, self.reduced(1, effort)?];
            let reduced = [first, second];
            while let Some(&side) = open.last() {
                // The solver gives way only if there is more that reduction could do.
                let budget = self.meter.budget(if is_first_cut || is_second_cut {
                    effort / 4
                } else {
                    u64::MAX
                });
                match self.refute(&reduced[side as usize], &reduced[1 - side as usize], budget)? {
                    Refutation::Witness(clause) => return Ok(Some((side, clause))),
                    Refutation::None => _ = open.pop(),
                    Refutation::OverBudget => break,
                }
            }
            effort = effort.saturating_mul(4);
        }
        Ok(None)
    }

    /// The sides that may have a witness, the first one last.
    ///
    /// Two versions of one rule set have the same names for what they hide. Then one may well
    /// entail the other outright, which settles that direction without forgetting anything.
    fn open_sides(&self) -> Result<Vec<Side>> {
        let [first, second] = self.pair.formulae.each_ref().map(Formula::occurring);
        let hide_alike = first.members().any(|var| second[var] && !self.pair.compared[var]);
        let mut open = Vec::new();
        for side in [Side::Second, Side::First] {
            let (strong, weak) = (self.horns[side as usize], self.horns[1 - side as usize]);
            if !hide_alike || self.first_unentailed(strong, &mut Theory::new(weak))?.is_some() {
                open.push(side);
            }
        }
        Ok(open)
    }

    fn first_unentailed(&self, rules: &Horn, theory: &mut Theory) -> Result<Option<Vec<Lit>>> {
        self.meter.enter(Phase::Checking);
        theory.first_unentailed(&mut Listed::new(rules.to_cnf()), self.meter)
    }

    /// One formula after reduction, and whether more `effort` would have taken that further.
    fn reduced(&self, index: usize, effort: u64) -> Result<(Horn, bool)> {
        if !self.may_reduce {
            return Ok((self.horns[index].clone(), false));
        }
        let budget = self.meter.budget(effort);
        let reduced =
            reduce_within(self.horns[index], &self.pair.compared, Purpose::Solve, budget)?;
        Ok((reduced, budget.is_spent()))
    }

    /// Checks the rules that are over the compared variables as they are, and solves for the rest.
    fn refute(&self, strong: &Horn, weak: &Horn, budget: Budget) -> Result<Refutation> {
        let (compared, meter) = (&self.pair.compared, self.meter);
        let is_plain = |rule: Rule| rule.is_over(compared);
        let (mut theory, rest) = (Theory::new(weak), strong.filtered(|rule| !is_plain(rule)));
        let mut witness = self.first_unentailed(&strong.filtered(is_plain), &mut theory)?;
        if witness.is_none() && rest.len() > 0 {
            // A search this short is over by the time a SAT solver has been set up.
            let few_branches = 10_000 + 2 * (rest.size() + weak.size());
            if !self.may_search || search_length(&rest, compared) > few_branches as f64 {
                meter.enter(Phase::Solving);
                return refute_horn(&rest, weak, compared, budget);
            }
            let tree =
                Tree::new(&rest, compared, self.pair.names(), Method::default().shape, meter);
            witness = theory.first_unentailed(&mut Backtrack::new(tree), meter)?;
        }
        Ok(witness.map_or(Refutation::None, Refutation::Witness))
    }
}
