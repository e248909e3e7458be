//! Counterexample-guided abstraction refinement (CEGAR) for a large group of clauses of which the
//! weak formula has all but a few.
//!
//! The question is a 2QBF: for every model of the weak formula, are there values of the private
//! variables that satisfy the group? It is solved as by Janota and Marques-Silva (2011), with one
//! departure. Their counter-move gives a constant to every private variable. Ours gives most of them
//! the value of their partner in the weak formula, which satisfies the clauses that both sides have,
//! and constants only to a few: the *correction*. A correction can falsify only the clauses that the
//! weak formula lacks or that hold a corrected variable. So each round adds a small constraint that
//! rules out many models, and the cost follows the edit and not the group.

use foldhash::HashMap;

use super::residue::Group;
use super::wanted::Wanted;
use super::way::Way;
use crate::error::Result;
use crate::formula::{Lit, Rows, Var, VarMap, VarSet};
use crate::meter::Budget;
use crate::sat::Solver;

/// Finds what `group` says about the `compared` variables beyond the weak formula, and tells whether
/// the budget sufficed.
pub(super) fn refine<'m>(
    group: &Group,
    partners: &VarMap<Option<Var>>,
    compared: &VarSet,
    way: &mut Way<'_, 'm>,
    wanted: &mut Wanted,
    budget: Budget<'m>,
) -> Result<bool> {
    let mut corrector = Corrector::new(group, partners, compared);
    let (inputs, private): (Vec<Var>, Vec<Var>) = corrector.vars().partition(|&var| compared[var]);
    let (mut extender, is_unserved) =
        (Solver::of(group.clauses.iter(), way.meter), way.weak.fresh());
    let (mut model, mut values) =
        (VarSet::new(compared.bound(), false), VarSet::new(compared.bound(), false));
    if private.iter().all(|&var| partners[var].is_some()) {
        corrector.rule_out(&[], &values, is_unserved, way.weak);
    }
    let is_settled = loop {
        match way.weak.solve_or_stop([way.with_found, is_unserved], budget)? {
            Some(true) => way.weak.read_model(&mut model),
            answer => break answer.is_some(),
        }
        let proposed = |var: Var| corrector.image(var).map(|image| model[image]);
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
                let correction = corrector.smallest(changed.collect(), &mut values);
                corrector.rule_out(&correction, &values, is_unserved, way.weak);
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

struct Corrector<'a> {
    group: &'a Group,
    partners: &'a VarMap<Option<Var>>,
    compared: &'a VarSet,
    /// By literal, the clauses that hold it.
    occurrences: Rows<u32>,
    /// For what corrections have left of a clause, the weak solver's literal that falsifies it.
    falsifiers: HashMap<Vec<Lit>, Lit>,
}

impl<'a> Corrector<'a> {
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

    /// Tells `weak` that `is_unserved` means a clause is false under `correction`, which is sorted and
    /// holds every variable without a partner.
    fn rule_out(
        &mut self,
        correction: &[Var],
        values: &VarSet,
        is_unserved: Lit,
        weak: &mut Solver,
    ) {
        let touched = correction.iter().flat_map(|&var| self.with(var.with_value(!values[var])));
        let mut numbers: Vec<usize> = touched.chain(self.group.unknown.iter().copied()).collect();
        numbers.sort_unstable();
        numbers.dedup();
        let mut some_is_false = vec![!is_unserved];
        for number in numbers {
            let (corrected, others): (Vec<Lit>, Vec<Lit>) = self.group.clauses[number]
                .iter()
                .partition(|lit| correction.binary_search(&lit.var()).is_ok());
            if corrected.iter().all(|lit| values[lit.var()] != lit.is_positive()) {
                let image = |lit: &Lit| {
                    !lit.on(self.image(lit.var()).expect("it is outside the correction"))
                };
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
