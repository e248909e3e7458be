//! The counts and properties of a formula.

use crate::error::Result;
use crate::formula::{Formula, Horn, Var, cnf};
use crate::meter::{Meter, Phase};
use crate::operations::entails::Entailer;
use crate::operations::minimize::doubtful_rules;
use crate::propagation::Chaining;
use crate::sat::Solver;
use crate::tuning::comparing::WORK_FOR_A_REMARK;

/// Counts are of the clauses as written; properties disregard tautologies and repetitions.
pub(crate) struct Info {
    pub variables: usize,
    pub clauses: usize,
    pub size: usize,
    pub horn_clauses: usize,
    pub horn: bool,
    pub definite: bool,
    pub single_head: bool,
    pub acyclic: bool,
    pub satisfiable: bool,
    /// The clauses that the paper's sufficient condition for minimality flags. `None` where the
    /// condition says nothing: outside single-head definite formulae.
    pub doubtful: Option<Vec<usize>>,
}

impl Info {
    pub fn of(formula: &Formula, meter: &Meter) -> Result<Self> {
        meter.enter(Phase::Checking);
        let horn = formula.horn().ok();
        let is = |property: fn(&Horn) -> bool| horn.as_ref().is_some_and(property);
        let (definite, single_head) = (
            is(|horn| horn.rules().all(|rule| rule.head != Var::FALSE)),
            is(|horn| horn.shared_head().is_none()),
        );
        let doubtful = horn.as_ref().filter(|_| definite && single_head).map(|horn| {
            let clauses = formula.rule_clauses();
            doubtful_rules(horn, meter).into_iter().map(|rule| clauses[rule]).collect()
        });
        Ok(Self {
            variables: formula.names.len(),
            clauses: formula.cnf.len(),
            size: formula.size(),
            horn_clauses: formula.cnf.iter().filter(|clause| cnf::is_horn(clause)).count(),
            horn: horn.is_some(),
            definite,
            single_head,
            acyclic: is(Horn::is_acyclic),
            satisfiable: !Entailer::new(formula, meter).entails(&[])?,
            doubtful,
        })
    }
}

/// Whether `formula` has no model, as far as that shows at about the cost of reading it.
pub(crate) fn is_plainly_unsatisfiable(formula: &Formula, meter: &Meter) -> bool {
    let is_model = |value| {
        formula.cnf.iter().all(|clause| clause.iter().any(|lit| lit.is_positive() == value))
    };
    if is_model(false) || is_model(true) {
        return false;
    }
    let budget = meter.budget(WORK_FOR_A_REMARK.of(formula.size()));
    match formula.horn() {
        Ok(horn) => Chaining::new(&horn).closure([]).holds[Var::FALSE],
        Err(_) => Solver::of(formula.cnf.iter(), meter).solve_within([], budget) == Some(false),
    }
}
