//! A direction between formulae of which one is not Horn.
//!
//! Only the [`Residue`] is looked at. Its plain clauses are asked of the weak formula one by one. A
//! large group that is nearly all known goes to [CEGAR](super::cegar). The other groups lose the
//! private variables that are cheap to resolve out, and what remains goes to [`Implicates`].

use super::cegar::refine;
use super::residue::{Group, Residue};
use super::wanted::Wanted;
use super::{Pair, Side};
use crate::error::Result;
use crate::formula::{Cnf, Lit, Var, VarSet, cnf};
use crate::meter::{Meter, Phase};
use crate::reduce::Elimination;
use crate::sat::{Implicates, Next, Solver};
use crate::tuning::comparing::{
    SAMPLED_SHARES, SIZE_WHILE_SIMPLIFYING, Thresholds, WORK_OF_A_WITNESS, WORK_OF_AN_EXAMPLE,
    WORK_OF_SAMPLING, WORK_OF_SIMPLIFYING,
};

pub(crate) struct CnfDirections<'a> {
    pair: &'a Pair,
    thresholds: Thresholds,
    meter: &'a Meter,
    residues: [Residue; 2],
    /// Each whole formula, once there is something to ask.
    solvers: Option<[Solver<'a>; 2]>,
}

/// One direction under way.
pub(super) struct Way<'w, 'm> {
    strong: &'w mut Solver<'m>,
    pub weak: &'w mut Solver<'m>,
    /// Assumed of `weak`, this adds the clauses that have been found.
    pub with_found: Lit,
    found: Cnf,
    pub meter: &'m Meter,
}

impl<'a> CnfDirections<'a> {
    pub(super) fn new(pair: &'a Pair, thresholds: Thresholds, meter: &'a Meter) -> Self {
        Self { pair, thresholds, meter, residues: Residue::of_both(pair, meter), solvers: None }
    }

    fn way(&mut self, strong: Side) -> (Way<'_, 'a>, &Residue) {
        let load = || {
            self.pair.formulae.each_ref().map(|formula| Solver::of(formula.cnf.iter(), self.meter))
        };
        let [first, second] = self.solvers.get_or_insert_with(load);
        let (own, weak) = if strong == Side::First { (first, second) } else { (second, first) };
        self.meter.enter(Phase::Solving);
        let way = Way {
            with_found: weak.fresh(),
            strong: own,
            weak,
            found: Cnf::default(),
            meter: self.meter,
        };
        (way, &self.residues[strong as usize])
    }

    pub(super) fn sample(&mut self, strong: Side) -> Result<Option<Vec<Lit>>> {
        let (compared, size) =
            (&self.pair.compared, self.pair.formulae.iter().map(|formula| formula.size()).sum());
        if size < self.thresholds.size_worth_sampling
            || self.residues[strong as usize].unknown() < self.thresholds.unknown_worth_sampling
        {
            return Ok(None);
        }
        let (mut way, _) = self.way(strong);
        let (mut rng, mut wanted) = (fastrand::Rng::with_seed(0), Wanted::First(None));
        let budget = way.meter.budget(WORK_OF_SAMPLING.of(size));
        for share in SAMPLED_SHARES {
            way.weak.prefer(compared.members().map(|var| var.with_value(rng.u8(..100) < share)));
            if way.weak.solve_or_stop([], budget)? != Some(true) {
                break;
            }
            let values = Vec::from_iter(
                compared.members().map(|var| var.with_value(way.weak.holds(var.positive()))),
            );
            if way.strong.solve_or_stop(values.iter().copied(), budget)? == Some(false) {
                let core =
                    values.iter().filter(|&&lit| way.strong.needed(lit)).map(|&lit| !lit).collect();
                way.accept(core, &mut wanted)?;
                break;
            }
        }
        Ok(wanted.into_first())
    }

    pub(super) fn find(&mut self, strong: Side, wanted: &mut Wanted) -> Result<()> {
        if self.residues[strong as usize].is_empty() {
            return Ok(());
        }
        let (pair, thresholds) = (self.pair, self.thresholds);
        let (compared, weak) = (&pair.compared, &pair.formulae[strong.other() as usize].cnf);
        let (mut way, residue) = self.way(strong);
        way.offer_all(residue.plain.iter(), wanted)?;
        let is_nearly_known = |group: &Group| {
            group.clauses.len()
                >= thresholds
                    .clauses_worth_cegar
                    .max(thresholds.clauses_for_each_unknown * group.unknown.len())
        };
        let mut rest = Cnf::default();
        for group in &residue.groups {
            let budget = way.meter.budget(thresholds.work_of_cegar.of(weak.size()));
            let is_settled = wanted.is_met()
                || is_nearly_known(group)
                    && refine(group, &residue.partners, compared, &mut way, wanted, budget)?;
            group
                .clauses
                .iter()
                .filter(|_| !is_settled)
                .for_each(|clause| rest.push(clause.iter().copied()));
        }
        if !wanted.is_met() && !rest.is_empty() {
            way.project(&rest, weak, compared, wanted)?;
        }
        Ok(())
    }

    pub(super) fn example(&mut self, strong: Side, witness: &[Lit]) -> Result<Vec<Var>> {
        let (compared, size) =
            (&self.pair.compared, self.pair.formulae[strong.other() as usize].size());
        let (Way { weak, meter, .. }, _) = &mut self.way(strong);
        let denial = witness.iter().map(|&lit| !lit);
        weak.prefer(compared.members().map(Var::negative));
        assert!(weak.solve(denial.clone())?, "the weak formula does not entail a witness");
        let budget = meter.budget(WORK_OF_AN_EXAMPLE.of(size));
        // Each further model keeps all that is false, and makes at least one more variable so.
        loop {
            let (chosen, others): (Vec<Var>, Vec<Var>) =
                compared.members().partition(|var| weak.holds(var.positive()));
            let fewer = weak.add_optional(chosen.iter().map(|var| var.negative()));
            weak.prefer(chosen.iter().map(|var| var.negative()));
            let assumed =
                others.iter().map(|var| var.negative()).chain(denial.clone()).chain([fewer]);
            if budget.is_spent() || weak.solve_within(assumed, budget) != Some(true) {
                weak.add([!fewer]);
                return Ok(chosen);
            }
        }
    }
}

impl Way<'_, '_> {
    /// Takes a clause that the strong formula entails and that is known to be new.
    pub fn accept(&mut self, mut clause: Vec<Lit>, wanted: &mut Wanted) -> Result<()> {
        clause.sort_unstable();
        let budget = self.meter.budget(if wanted.is_all() { u64::MAX } else { WORK_OF_A_WITNESS });
        self.strong.make_prime(&mut clause, budget);
        if wanted.is_all() {
            self.meter.check()?;
            self.weak.add(clause.iter().copied().chain([!self.with_found]));
            self.found.push(clause.iter().copied());
        }
        wanted.take(clause)
    }

    /// Takes those of some clauses that the strong formula entails which are new.
    fn offer_all<'c>(
        &mut self,
        clauses: impl IntoIterator<Item = &'c [Lit]>,
        wanted: &mut Wanted,
    ) -> Result<()> {
        for (clause, done) in clauses.into_iter().zip(0..) {
            if wanted.is_met() {
                break;
            }
            self.meter.show_clauses(done);
            if self
                .weak
                .solve([self.with_found].into_iter().chain(clause.iter().map(|&lit| !lit)))?
            {
                self.accept(clause.to_vec(), wanted)?;
            }
        }
        Ok(())
    }

    /// Finds what `clauses` of the strong formula say about the `compared` variables beyond `weak`.
    fn project(
        &mut self,
        clauses: &Cnf,
        weak: &Cnf,
        compared: &VarSet,
        wanted: &mut Wanted,
    ) -> Result<()> {
        let (meter, size) = (self.meter, clauses.size());
        let mut elimination = Elimination::new(clauses, compared, meter);
        elimination.run(
            SIZE_WHILE_SIMPLIFYING.of(size) as usize,
            meter.budget(WORK_OF_SIMPLIFYING.of(size)),
        )?;
        let simplified = elimination.to_cnf();
        meter.enter(Phase::Solving);
        let (plain, linked): (Vec<&[Lit]>, Vec<&[Lit]>) =
            simplified.iter().partition(|clause| cnf::is_over(clause, compared));
        self.offer_all(plain, wanted)?;
        if linked.is_empty() || wanted.is_met() {
            return Ok(());
        }
        let known = weak.iter().chain(self.found.iter()).collect();
        let mut implicates =
            Implicates::new(&linked.into_iter().collect(), &known, compared, meter);
        // One witness is shortened as far as that is quick. In a list, primes keep the rounds few.
        let next = if wanted.is_all() { Implicates::next_prime } else { Implicates::next_clause };
        while !wanted.is_met()
            && let Next::Clause(clause) = next(&mut implicates, meter.unbounded())?
        {
            self.offer_all([&clause[..]], wanted)?;
        }
        meter.check()
    }
}

impl Drop for Way<'_, '_> {
    fn drop(&mut self) {
        self.weak.add([!self.with_found]);
    }
}
