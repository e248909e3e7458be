//! Horn equivalence without a long listing of clauses: the `sat` and `auto` engines.
//!
//! Some pairs yield to reduction and others to the SAT solver, and nothing tells which beforehand.
//! So the two take turns, each time with several times the effort.

use super::wanted::{Wanted, check_each};
use super::{Pair, Side};
use crate::error::Result;
use crate::formula::{Horn, Listed, Rule};
use crate::job::Method;
use crate::meter::{Budget, Meter, Phase};
use crate::propagation::Theory;
use crate::reduce::{Purpose, reduce, reduce_within, search_length};
use crate::sat::{Implicates, Next, refute_horn};
use crate::search::{Backtrack, Tree};
use crate::tuning::comparing::{
    BRANCHES_BEFORE_A_SOLVER, EFFORT_GROWTH, FIRST_EFFORT, SMALL_PART, Thresholds,
};

pub(super) struct Solving<'a> {
    pair: &'a Pair,
    /// For each side, the rules that the other is not known to entail; `None` for all.
    parts: [Option<Horn>; 2],
    may_reduce: bool,
    /// Whether a short search may stand in for the solver.
    may_search: bool,
    thresholds: Thresholds,
    meter: &'a Meter,
    /// Each whole formula after its last reduction, which the other direction may need too.
    reduced: [Option<Reduced>; 2],
}

struct Reduced {
    horn: Horn,
    effort: u64,
    /// Whether more effort would have taken it further.
    is_cut: bool,
}

impl<'a> Solving<'a> {
    pub fn new(
        pair: &'a Pair,
        parts: [Option<Horn>; 2],
        may_reduce: bool,
        may_search: bool,
        thresholds: Thresholds,
        meter: &'a Meter,
    ) -> Self {
        Self { pair, parts, may_reduce, may_search, thresholds, meter, reduced: [None, None] }
    }

    /// Whether `strong` may say anything that the other side does not.
    pub fn is_open(&self, strong: Side) -> bool {
        self.parts[strong as usize].as_ref().is_none_or(|part| part.len() > 0)
    }

    pub fn search(&mut self, horns: &[Horn; 2], strong: Side, wanted: &mut Wanted) -> Result<()> {
        let (own, weak) = (strong as usize, strong.other() as usize);
        if !self.is_open(strong) {
            return Ok(());
        } else if wanted.is_all() {
            return self.list(
                self.parts[own].as_ref().unwrap_or(&horns[own]),
                &horns[weak],
                wanted,
            );
        }
        let size = horns[0].size() + horns[1].size();
        let mut effort = FIRST_EFFORT.of(size);
        // A small edit is first tried against the weak formula as it stands.
        if let Some(part) = self.parts[own].as_ref().filter(|part| SMALL_PART * part.size() < size)
        {
            let part = self.reduce(part, effort)?.horn;
            if self.refute(
                &part,
                &horns[weak],
                wanted,
                self.meter.budget(effort / EFFORT_GROWTH),
            )? {
                return Ok(());
            }
        }
        loop {
            for side in [0, 1] {
                if self.reduced[side]
                    .as_ref()
                    .is_none_or(|last| last.is_cut && last.effort < effort)
                {
                    self.reduced[side] = Some(self.reduce(&horns[side], effort)?);
                }
            }
            let [own, weak] =
                [own, weak].map(|side| self.reduced[side].as_ref().expect("it was just made"));
            // The solver gives way only if there is more that reduction could do.
            let steps = if own.is_cut || weak.is_cut { effort / EFFORT_GROWTH } else { u64::MAX };
            if self.refute(&own.horn, &weak.horn, wanted, self.meter.budget(steps))? {
                return Ok(());
            }
            effort = effort.saturating_mul(EFFORT_GROWTH);
        }
    }

    fn reduce(&self, horn: &Horn, effort: u64) -> Result<Reduced> {
        if !self.may_reduce {
            return Ok(Reduced { horn: horn.clone(), effort, is_cut: false });
        }
        let budget = self.meter.budget(effort);
        let horn = reduce_within(horn, &self.pair.compared, Purpose::Solve, budget)?;
        Ok(Reduced { horn, effort, is_cut: budget.is_spent() })
    }

    /// Looks for one witness, and tells whether the budget sufficed.
    fn refute(
        &self,
        strong: &Horn,
        weak: &Horn,
        wanted: &mut Wanted,
        budget: Budget,
    ) -> Result<bool> {
        let few_branches = BRANCHES_BEFORE_A_SOLVER.of(strong.size() + weak.size());
        let Some(rest) = self.check_if_short(strong, weak, few_branches, wanted)? else {
            return Ok(true);
        };
        self.meter.enter(Phase::Solving);
        match refute_horn(&rest, weak, &self.pair.compared, budget)? {
            Next::Clause(clause) => wanted.take(clause).map(|()| true),
            Next::Exhausted => Ok(true),
            Next::OverBudget => Ok(false),
        }
    }

    /// Finds all witnesses. Each costs the solvers several calls, so the search gets more room.
    fn list(&self, strong: &Horn, weak: &Horn, wanted: &mut Wanted) -> Result<()> {
        let (compared, meter) = (&self.pair.compared, self.meter);
        let reduced = reduce(strong, compared, Purpose::Check, meter)?;
        if let Some(rest) =
            self.check_if_short(&reduced, weak, self.thresholds.branches_worth_listing, wanted)?
        {
            meter.enter(Phase::Solving);
            let mut implicates = Implicates::new(&rest.to_cnf(), &weak.to_cnf(), compared, meter);
            while let Next::Clause(clause) = implicates.next_prime(meter.unbounded())? {
                wanted.take(clause)?;
            }
        }
        meter.check()
    }

    /// Checks the rules that are over the compared variables as they are, and searches the others
    /// if that takes at most so many `branches`. Returns the rules that are left for a solver.
    fn check_if_short(
        &self,
        strong: &Horn,
        weak: &Horn,
        branches: u64,
        wanted: &mut Wanted,
    ) -> Result<Option<Horn>> {
        let (compared, meter) = (&self.pair.compared, self.meter);
        let is_plain = |rule: Rule| rule.is_over(compared);
        let (mut theory, rest) = (Theory::new(weak), strong.filtered(|rule| !is_plain(rule)));
        meter.enter(Phase::Checking);
        check_each(
            &mut Listed::new(strong.filtered(is_plain).to_cnf()),
            &mut theory,
            wanted,
            meter,
        )?;
        if wanted.is_met() || rest.len() == 0 {
            return Ok(None);
        }
        if !self.may_search || search_length(&rest, compared) > branches as f64 {
            return Ok(Some(rest));
        }
        let tree = Tree::new(&rest, compared, self.pair.names(), Method::default().shape, meter);
        check_each(&mut Backtrack::new(tree), &mut theory, wanted, meter).map(|()| None)
    }
}
