//! Looks for an assignment of the shared variables that one CNF allows and another refutes, by
//! counterexample-guided search with two solvers (Janota and Marques-Silva, 2011).
//!
//! One solver proposes an assignment that the weak formula allows. The other tries to extend it to
//! the strong formula. If it can, the values it gave the private variables cover many assignments,
//! and the next proposal must be none of them.

use foldhash::{HashMap, HashSet};

use super::{Solver, defining_clauses};
use crate::error::Result;
use crate::formula::{Cnf, Lit, Rows, Var, VarMap, VarSet, strongly_connected};
use crate::meter::Meter;

/// A clause over the `shared` variables that `strong` entails and `weak` does not.
pub(crate) fn refute_cnf(
    strong: &Cnf,
    weak: &Cnf,
    shared: &VarSet,
    meter: &Meter,
) -> Result<Option<Vec<Lit>>> {
    let mut proposer = Solver::of(weak.iter(), meter);
    // The proposer's literal for each variable of `strong` whose value the shared ones fix.
    let mut fixed: VarMap<Option<Lit>> =
        shared.iter().map(|(var, &is_shared)| is_shared.then(|| var.positive())).collect();
    define_gates(strong, &mut fixed, &mut proposer, meter)?;
    let known: HashSet<&[Lit]> = weak.iter().collect();
    let is_in_both =
        |clause: &&[Lit]| known.contains(clause) && clause.iter().all(|lit| shared[lit.var()]);
    for (group, done) in independent_groups(strong, &fixed).iter().zip(0..) {
        meter.show_clauses(done);
        if !group.iter().all(is_in_both) && defeat(group, &fixed, &mut proposer, meter)? {
            let assignment: Vec<Lit> = shared
                .members()
                .map(|var| var.with_value(proposer.holds(var.positive())))
                .collect();
            let mut whole = Solver::of(strong.iter(), meter);
            let extends = whole.solve(assignment.iter().copied())?;
            assert!(
                !extends,
                "the fixed variables have no other values, and a group has no model with these"
            );
            return Ok(Some(
                assignment.into_iter().filter(|&lit| whole.needed(lit)).map(|lit| !lit).collect(),
            ));
        }
    }
    Ok(None)
}

fn image(fixed: &VarMap<Option<Lit>>, lit: Lit) -> Option<Lit> {
    fixed[lit.var()].map(|holds| if lit.is_positive() { holds } else { !holds })
}

/// Has the proposer compute each private variable that is a function of those fixed so far. Without
/// this, comparing two circuits would take a round for each value of their gates.
fn define_gates(
    strong: &Cnf,
    fixed: &mut VarMap<Option<Lit>>,
    proposer: &mut Solver,
    meter: &Meter,
) -> Result<()> {
    let occurrences = strong
        .iter()
        .zip(0..)
        .flat_map(|(clause, index)| clause.iter().map(move |lit| (lit.var().index(), index)));
    let occurrences: Rows<usize> = Rows::grouped(fixed.bound(), occurrences);
    let mut is_queued: VarSet = fixed
        .iter()
        .map(|(var, holds)| holds.is_none() && !occurrences[var.index()].is_empty())
        .collect();
    let mut queue: std::collections::VecDeque<Var> = is_queued.members().collect();
    while let Some(var) = queue.pop_front() {
        meter.spend(occurrences[var.index()].len())?;
        is_queued[var] = false;
        let clauses = occurrences[var.index()].iter().map(|&index| &strong[index]);
        let ready: Vec<&[Lit]> = clauses
            .clone()
            .filter(|clause| {
                clause.iter().all(|lit| lit.var() == var || fixed[lit.var()].is_some())
            })
            .collect();
        let Some(is_defining) =
            (!ready.is_empty()).then(|| defining_clauses(var, &ready, meter)).flatten()
        else {
            continue;
        };
        // The variable holds exactly when one of its defining clauses forces it to.
        let holds = proposer.fresh();
        let mut reasons = vec![!holds];
        for (clause, _) in ready
            .iter()
            .zip(is_defining)
            .filter(|(clause, is_defining)| *is_defining && clause.contains(&var.positive()))
        {
            let others = clause.iter().filter_map(|&lit| image(fixed, lit));
            proposer.add(others.clone().chain([holds]));
            reasons.push(proposer.implying_all(others.map(|lit| !lit)));
        }
        proposer.add(reasons);
        fixed[var] = Some(holds);
        let neighbours = clauses.flatten().map(|lit| lit.var());
        queue.extend(neighbours.filter(|&other| {
            fixed[other].is_none() && !std::mem::replace(&mut is_queued[other], true)
        }));
    }
    Ok(())
}

/// The clauses, grouped so that no two groups share a variable that is not fixed. Small groups
/// come first; a clause of fixed variables is a group by itself.
fn independent_groups<'a>(strong: &'a Cnf, fixed: &VarMap<Option<Lit>>) -> Vec<Vec<&'a [Lit]>> {
    let clauses = strong.len();
    let free = strong.iter().enumerate().flat_map(|(index, clause)| {
        clause
            .iter()
            .filter(|lit| fixed[lit.var()].is_none())
            .map(move |lit| (index, clauses + lit.var().index()))
    });
    let components = strongly_connected(
        clauses + fixed.bound(),
        free.flat_map(|(clause, var)| [(clause, var), (var, clause)]),
        |node| node,
    );
    let group = |nodes: &[usize]| {
        nodes
            .iter()
            .filter(|&&node| node < clauses)
            .map(|&index| &strong[index])
            .collect::<Vec<_>>()
    };
    let mut groups: Vec<_> =
        components.iter().map(group).filter(|group| !group.is_empty()).collect();
    groups.sort_by_key(|group| (group.len(), group[0]));
    groups
}

/// Whether the proposer has a model under which `group` has none. If so, it is its last model.
fn defeat(
    group: &[&[Lit]],
    fixed: &VarMap<Option<Lit>>,
    proposer: &mut Solver,
    meter: &Meter,
) -> Result<bool> {
    let fixed_part =
        |clause: &[Lit]| clause.iter().filter_map(|&lit| image(fixed, lit)).collect::<Vec<_>>();
    if let [clause] = group {
        let part = fixed_part(clause);
        return Ok(part.len() == clause.len() && !proposer.entails(&part)?);
    }
    let mut extender = Solver::of(group.iter().copied(), meter);
    let mut inputs: Vec<Var> = group
        .iter()
        .copied()
        .flatten()
        .map(|lit| lit.var())
        .filter(|&var| fixed[var].is_some())
        .collect();
    inputs.sort_unstable();
    inputs.dedup();
    let mut falsifiers: HashMap<Vec<Lit>, Lit> = HashMap::default();
    let is_active = proposer.fresh();
    while proposer.solve([is_active])? {
        if !extender.solve(
            inputs
                .iter()
                .map(|&var| var.with_value(fixed[var].is_some_and(|holds| proposer.holds(holds)))),
        )? {
            return Ok(true);
        }
        let is_left_open = |clause: &&&[Lit]| {
            clause.iter().all(|&lit| fixed[lit.var()].is_some() || !extender.holds(lit))
        };
        let mut falsifier = |part: Vec<Lit>| {
            *falsifiers
                .entry(part)
                .or_insert_with_key(|part| proposer.implying_all(part.iter().map(|&lit| !lit)))
        };
        let next: Vec<Lit> = group
            .iter()
            .filter(is_left_open)
            .map(|clause| falsifier(fixed_part(clause)))
            .chain([!is_active])
            .collect();
        proposer.add(next);
        meter.count("refinements", 1);
    }
    proposer.add([!is_active]);
    Ok(false)
}
