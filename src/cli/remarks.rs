//! What follows the sizes of a formula that has been made smaller.

use hornfork::{Formula, Outcome, Proof};

use super::console::counted;

const UNSATISFIABLE: &str = " (the formula is unsatisfiable)";

/// Whether it is the empty clause, which is what minimizing leaves of an unsatisfiable formula.
fn is_contradiction(formula: &Formula) -> bool {
    formula.size() == 0 && formula.clauses().len() > 0
}

pub(super) fn on_minimality(outcome: &Outcome) -> &'static str {
    match outcome.proof {
        _ if is_contradiction(&outcome.formula) => UNSATISFIABLE,
        None => "",
        Some(Proof::Acyclic) => " (proved minimal: the formula is acyclic)",
        Some(Proof::SingleHead) => {
            " (proved minimal: the formula is single-head, and this is MIN(F))"
        }
        Some(_) => " (proved minimal by exhaustive search)",
    }
}

pub(super) fn on_new_variables(outcome: &Outcome) -> String {
    format!(" ({})", counted(outcome.new_variables, "new variable"))
}

pub(super) fn on_basis(basis: &Formula) -> String {
    let pairs = basis.clauses().zip(basis.clauses().skip(1));
    let repeated = pairs.filter(|(one, next)| one.body().eq(next.body())).count();
    match is_contradiction(basis) {
        true => UNSATISFIABLE.to_owned(),
        false => format!(" ({})", counted(basis.clauses().len() - repeated, "implication")),
    }
}
