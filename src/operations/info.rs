//! The counts and properties of a formula.

use super::explain::Step;
use super::minimize::doubtful_rules;
use crate::error::Result;
use crate::formula::{Formula, Horn, Var, cnf};
use crate::job::Job;
use crate::meter::{Meter, Phase};
use crate::propagation::Chaining;
use crate::sat::{Entailer, Solver};
use crate::tuning::comparing::WORK_FOR_A_REMARK;
use crate::warning::counted;

/// The answer of [`Job::info`]. Counts are of the clauses as written, and properties disregard
/// tautologies and repetitions.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Info {
    /// The number of [stated variables](Formula::stated_variables).
    pub variables: usize,
    /// The number of clauses.
    pub clauses: usize,
    /// The number of literal occurrences.
    pub size: usize,
    /// The number of clauses with at most one head.
    pub horn_clauses: usize,
    /// Whether all clauses are Horn.
    pub horn: bool,
    /// Whether each has exactly one head.
    pub definite: bool,
    /// Whether it is Horn, and no variable is the head of two rules.
    pub single_head: bool,
    /// Whether it is Horn, and no variable depends on itself.
    pub acyclic: bool,
    /// Whether it has a model.
    pub satisfiable: bool,
    /// The clauses that the paper's sufficient condition for minimality flags. `None` where the
    /// condition says nothing: outside single-head definite formulae.
    pub possibly_not_minimal: Option<Vec<Step>>,
}

impl Job {
    /// An input without a model entails everything, which is seldom what its author meant.
    pub(super) fn note_if_unsatisfiable(&self, formula: &Formula) {
        if !self.options.quiet && is_plainly_unsatisfiable(formula, &self.meter) {
            self.note(format!("{} is unsatisfiable, so it entails every clause", formula.origin));
        }
    }

    /// Counts the parts of a formula, and finds its properties.
    ///
    /// # Errors
    ///
    /// Only at a limit.
    pub fn info(&self, formula: &Formula) -> Result<Info> {
        let (meter, tseitin) = (&self.meter, formula.tseitin().count());
        if tseitin > 0 {
            let tseitin = counted(tseitin, "auxiliary variable");
            self.note(format!(
                "the clauses also hold {tseitin}, for what is too large to distribute"
            ));
        }
        meter.enter(Phase::Checking);
        let horn = formula.horn().ok();
        let is = |property: fn(&Horn) -> bool| horn.as_ref().is_some_and(property);
        let (definite, single_head) = (
            is(|horn| horn.rules().all(|rule| rule.head != Var::FALSE)),
            is(|horn| horn.shared_head().is_none()),
        );
        let possibly_not_minimal = horn.as_ref().filter(|_| definite && single_head).map(|horn| {
            let clauses = formula.rule_clauses();
            doubtful_rules(horn, meter)
                .into_iter()
                .map(|rule| Step::of(formula, clauses[rule]))
                .collect()
        });
        Ok(Info {
            variables: formula.stated_variables().count(),
            clauses: formula.cnf.len(),
            size: formula.size(),
            horn_clauses: formula.cnf.iter().filter(|clause| cnf::is_horn(clause)).count(),
            horn: horn.is_some(),
            definite,
            single_head,
            acyclic: is(Horn::is_acyclic),
            satisfiable: !Entailer::new(formula, meter).entails(&[])?,
            possibly_not_minimal,
        })
    }
}

/// Whether `formula` has no model, as far as that shows at about the cost of reading it.
fn is_plainly_unsatisfiable(formula: &Formula, meter: &Meter) -> bool {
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
