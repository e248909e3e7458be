//! Settles a large group of clauses of which the weak formula knows all but a few.
//!
//! A model of the weak formula gives each private variable its partner's value, and so satisfies
//! the known clauses. Where it fails the others, a few variables may be changed to mend that: a
//! *patch*. The same patch serves every model in which it leaves no clause false, and only the
//! clauses that are unknown or hold a patched variable can be. So each round rules out many models
//! with a small constraint, and the cost follows the edit and not the group.

use foldhash::HashMap;

use super::cnf::Way;
use super::residue::Group;
use super::wanted::Wanted;
use crate::error::Result;
use crate::formula::{Lit, Rows, Var, VarMap, VarSet};
use crate::meter::Budget;
use crate::sat::Solver;

/// Finds what `group` says about the `compared` variables beyond the weak formula, and tells whether
/// the budget sufficed.
pub(super) fn patch<'m>(
    group: &Group,
    partners: &VarMap<Option<Var>>,
    compared: &VarSet,
    way: &mut Way<'_, 'm>,
    wanted: &mut Wanted,
    budget: Budget<'m>,
) -> Result<bool> {
    let mut patcher = Patcher::new(group, partners, compared);
    let (inputs, private): (Vec<Var>, Vec<Var>) = patcher.vars().partition(|&var| compared[var]);
    let (mut extender, is_unserved) =
        (Solver::of(group.clauses.iter(), way.meter), way.weak.fresh());
    let (mut model, mut values) =
        (VarSet::new(compared.bound(), false), VarSet::new(compared.bound(), false));
    if private.iter().all(|&var| partners[var].is_some()) {
        patcher.rule_out(&[], &values, is_unserved, way.weak);
    }
    let is_settled = loop {
        match way.weak.solve_or_stop([way.with_found, is_unserved], budget)? {
            Some(true) => way.weak.read_model(&mut model),
            answer => break answer.is_some(),
        }
        let proposed = |var: Var| patcher.image(var).map(|image| model[image]);
        extender.prefer(private.iter().filter_map(|&var| Some(var.with_value(proposed(var)?))));
        let assumed = inputs.iter().map(|&var| var.with_value(model[var]));
        match extender.solve_or_stop(assumed.clone(), budget)? {
            None => break false,
            Some(false) => way.accept(
                assumed.filter(|&lit| extender.needed(lit)).map(|lit| !lit).collect(),
                wanted,
            )?,
            Some(true) => {
                extender.read_model(&mut values);
                let changed =
                    private.iter().copied().filter(|&var| proposed(var) != Some(values[var]));
                let patch = patcher.smallest(changed.collect(), &mut values);
                patcher.rule_out(&patch, &values, is_unserved, way.weak);
                way.meter.count("patches", 1);
            }
        }
        if wanted.is_met() {
            break true;
        }
    };
    way.weak.add([!is_unserved]);
    Ok(is_settled)
}

struct Patcher<'a> {
    group: &'a Group,
    partners: &'a VarMap<Option<Var>>,
    compared: &'a VarSet,
    /// By literal, the clauses that hold it.
    occurrences: Rows<u32>,
    /// For what patches have left of a clause, the weak solver's literal that falsifies it.
    falsifiers: HashMap<Vec<Lit>, Lit>,
}

impl<'a> Patcher<'a> {
    fn new(group: &'a Group, partners: &'a VarMap<Option<Var>>, compared: &'a VarSet) -> Self {
        let occurrences = group.clauses.by_lit(compared.bound());
        Self { group, partners, compared, occurrences, falsifiers: HashMap::default() }
    }

    fn vars(&self) -> impl Iterator<Item = Var> {
        let occurs = |&var: &Var| {
            [var.positive(), var.negative()]
                .iter()
                .any(|lit| !self.occurrences[lit.index()].is_empty())
        };
        (1..self.compared.bound()).map(Var::new).filter(occurs)
    }

    /// The weak formula's variable for `var`.
    fn image(&self, var: Var) -> Option<Var> {
        if self.compared[var] { Some(var) } else { self.partners[var] }
    }

    fn with(&self, lit: Lit) -> impl Iterator<Item = usize> {
        self.occurrences[lit.index()].iter().map(|&number| number as usize)
    }

    /// The `changed` variables less those that can have their partners' values after all. The
    /// `values` are a model of the group, and stay one.
    fn smallest(&self, mut changed: Vec<Var>, values: &mut VarSet) -> Vec<Var> {
        loop {
            let before = changed.len();
            changed.retain(|&var| {
                let has_other_reason = |number: usize| {
                    self.group.clauses[number]
                        .iter()
                        .any(|lit| lit.var() != var && values[lit.var()] == lit.is_positive())
                };
                let can_go_back = self.partners[var].is_some()
                    && self.with(var.with_value(values[var])).all(has_other_reason);
                values[var] ^= can_go_back;
                !can_go_back
            });
            if changed.len() == before {
                return changed;
            }
        }
    }

    /// Tells `weak` that `is_unserved` means a clause is false under `patch`, which is sorted and
    /// holds every variable without a partner.
    fn rule_out(&mut self, patch: &[Var], values: &VarSet, is_unserved: Lit, weak: &mut Solver) {
        let touched = patch.iter().flat_map(|&var| self.with(var.with_value(!values[var])));
        let mut numbers: Vec<usize> = touched.chain(self.group.unknown.iter().copied()).collect();
        numbers.sort_unstable();
        numbers.dedup();
        let mut some_is_false = vec![!is_unserved];
        for number in numbers {
            let (patched, others): (Vec<Lit>, Vec<Lit>) = self.group.clauses[number]
                .iter()
                .partition(|lit| patch.binary_search(&lit.var()).is_ok());
            if patched.iter().all(|lit| values[lit.var()] != lit.is_positive()) {
                let image =
                    |lit: &Lit| !lit.on(self.image(lit.var()).expect("it is outside the patch"));
                let denial: Vec<Lit> = others.iter().map(image).collect();
                let falsifier = self
                    .falsifiers
                    .entry(denial)
                    .or_insert_with_key(|denial| weak.implying_all(denial.iter().copied()));
                some_is_false.push(*falsifier);
            }
        }
        weak.add(some_is_false);
    }
}
