//! Looks for an assignment of the shared variables that one Horn formula allows and another
//! refutes, without listing the clauses of either.
//!
//! "Allows" is the clauses as they are. "Refutes" needs a derivation, so a private variable
//! holds exactly if one of its bodies does (Clark's completion), and a cycle may not support
//! itself. Cycles are ruled out as they turn up, by loop formulas (Lin and Zhao, 2004).

use super::{Next, Solver};
use crate::error::Result;
use crate::formula::{Horn, Lit, Rows, Rule, Var, VarMap, VarSet, strongly_connected};
use crate::meter::Budget;
use crate::propagation::Chaining;
use crate::tuning::comparing::WORK_OF_PROBING;

/// Looks for a clause over the `shared` variables that `strong` entails and `weak` does not.
pub(crate) fn refute_horn(
    strong: &Horn,
    weak: &Horn,
    shared: &VarSet,
    budget: Budget,
) -> Result<Next> {
    let meter = budget.meter;
    let mut solver = Solver::new(meter);
    weak.rules().for_each(|rule| solver.add(rule.to_clause()));
    let completion = Completion::new(strong, shared, &mut solver);
    // Where the formulae have private variables of the same meaning, those of `weak` are forced.
    // Left to itself, the solver would find that out with a full descent for each.
    let probing = meter.budget(WORK_OF_PROBING.of(weak.size()));
    for (var, _) in weak
        .uses()
        .iter()
        .filter(|&(var, &uses)| uses > 0 && !shared[var])
        .take_while(|_| !probing.is_spent())
    {
        solver.probe(var.positive(), probing);
    }
    let chaining = Chaining::new(strong);
    while let Some(has_model) = solver.solve_or_stop([], budget)? {
        if !has_model {
            return Ok(Next::Exhausted);
        }
        let chosen =
            VarSet::of(shared.bound(), shared.members().filter(|var| solver.holds(var.positive())));
        let closure = chaining.closure(chosen.members());
        let mut goals = [Var::FALSE].into_iter().chain(shared.members());
        if let Some(head) = goals.find(|&var| closure.holds[var] && !chosen[var]) {
            let used = chaining
                .derivation(&closure, head)
                .into_iter()
                .flat_map(|rule| strong.rule(rule).body);
            let body: Vec<Var> =
                VarSet::of(shared.bound(), used.copied().filter(|&var| chosen[var]))
                    .members()
                    .collect();
            return Ok(Next::Clause(Rule { body: &body, head }.to_clause()));
        }
        completion.forbid_unfounded(&closure.holds, &mut solver);
        meter.spend(4 * strong.size())?;
    }
    Ok(Next::OverBudget)
}

/// The claim that a rule with a shared head has a derivable body and a false head.
struct Completion<'a> {
    strong: &'a Horn,
    shared: &'a VarSet,
    by_head: Rows<u32>,
    /// For each variable, the literal that claims it is chosen or derived.
    holds: VarMap<Lit>,
    /// For each rule, the literal that claims its body.
    fires: Vec<Lit>,
}

impl<'a> Completion<'a> {
    fn new(strong: &'a Horn, shared: &'a VarSet, solver: &mut Solver) -> Self {
        let holds: VarMap<Lit> = shared
            .iter()
            .map(|(var, &is_shared)| if is_shared { var.positive() } else { solver.fresh() })
            .collect();
        let mut violations = Vec::new();
        let mut claim = |Rule { body, head }: Rule| {
            let denial = (shared[head] && head != Var::FALSE).then(|| head.negative());
            let fires = solver.implying_all(body.iter().map(|&var| holds[var]).chain(denial));
            violations.extend(shared[head].then_some(fires));
            fires
        };
        let fires: Vec<Lit> = strong.rules().map(&mut claim).collect();
        solver.add(violations);
        let by_head = strong.by_head();
        for (var, _) in strong.uses().iter().filter(|&(var, &uses)| uses > 0 && !shared[var]) {
            solver.add(
                by_head[var.index()].iter().map(|&rule| fires[rule as usize]).chain([!holds[var]]),
            );
        }
        // The converse is not needed for a right answer, but saves many rounds of loop formulas.
        for (Rule { body, head }, &fires) in
            strong.rules().zip(&fires).filter(|(rule, _)| !shared[rule.head])
        {
            solver.add(body.iter().map(|&var| !holds[var]).chain([fires]));
            solver.add([!fires, holds[head]]);
        }
        Self { strong, shared, by_head, holds, fires }
    }

    /// Adds the loop formula of each cycle among the variables that the model claims but that are
    /// not `derived`. The model violates at least that of the first.
    fn forbid_unfounded(&self, derived: &VarSet, solver: &mut Solver) {
        let is_unfounded =
            |var: Var| !self.shared[var] && !derived[var] && solver.holds(self.holds[var]);
        let claimed = self
            .strong
            .rules()
            .zip(&self.fires)
            .filter(|(rule, fires)| is_unfounded(rule.head) && solver.holds(**fires));
        let links = claimed.flat_map(|(Rule { body, head }, _)| {
            body.iter()
                .filter(|&&var| is_unfounded(var))
                .map(move |var| (var.index(), head.index()))
        });
        let cycles = strongly_connected(self.shared.bound(), links, Var::new);
        let mut is_inside = VarSet::new(self.shared.bound(), false);
        for cycle in cycles.iter().filter(|cycle| cycle.len() > 1) {
            cycle.iter().for_each(|&var| is_inside[var] = true);
            let rules =
                cycle.iter().flat_map(|var| &self.by_head[var.index()]).map(|&rule| rule as usize);
            let from_outside = rules
                .filter(|&rule| self.strong.rule(rule).body.iter().all(|&var| !is_inside[var]));
            let is_supported = solver.add_optional(from_outside.map(|rule| self.fires[rule]));
            for &var in cycle {
                solver.add([!self.holds[var], is_supported]);
                is_inside[var] = false;
            }
        }
    }
}
