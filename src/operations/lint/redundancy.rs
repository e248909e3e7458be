//! Statements that can all be deleted together, after which no other can. The last is tried first.

use crate::error::Result;
use crate::formula::{Cnf, Formula, Horn, VarSet};
use crate::meter::Meter;
use crate::operations::statements::Statements;
use crate::propagation::{Question, RuleTrie};
use crate::reduce::shrunk_cnf;
use crate::sat::Solver;
use crate::tuning::shrinking::OPTIONAL_CLAUSES;

/// Tells for each statement whether it is one of them.
pub(super) fn find(formula: &Formula, statements: &Statements, meter: &Meter) -> Result<Vec<bool>> {
    match formula.horn() {
        Ok(horn) if !statements.is_model() => by_propagation(formula, &horn, meter),
        _ => by_solving(statements, meter),
    }
}

fn by_propagation(formula: &Formula, horn: &Horn, meter: &Meter) -> Result<Vec<bool>> {
    let (always, rules) = horn.without_empty_bodies();
    let (mut trie, mut is_spare) = (RuleTrie::new(&rules), vec![true; formula.cnf.len()]);
    for ((number, rule), clause) in horn.rules().enumerate().zip(formula.rule_clauses()).rev() {
        meter.check()?;
        let body = [rule.body, &[always]].concat();
        is_spare[clause] = trie.entails(Question::new(&body, rule.head).without(number), meter);
        if is_spare[clause] {
            trie.remove(number);
        }
    }
    Ok(is_spare)
}

/// Many selectors slow a solver down, so each solver gets them for one block of statements.
fn by_solving(statements: &Statements, meter: &Meter) -> Result<Vec<bool>> {
    let bound = statements.bound();
    let (deletable, mut is_spare) = (statements.deletable(), vec![false; statements.len()]);
    let clauses = |range: std::ops::Range<usize>| {
        Cnf::from_iter(range.flat_map(|one| statements.clauses(one)))
    };
    // Only what a tree says about the features in constraints matters, which is often a small part.
    let mentioned = VarSet::keeping(bound, clauses(deletable.clone()).occurring(bound).members());
    let tree = shrunk_cnf(&clauses(0..deletable.start).as_set(), &mentioned, meter)?;
    let mut end = deletable.end;
    while end > deletable.start {
        let start = end.saturating_sub(OPTIONAL_CLAUSES).max(deletable.start);
        let others =
            (deletable.start..start).chain(end..deletable.end).filter(|&one| !is_spare[one]);
        let mut solver =
            Solver::of(tree.iter().chain(others.flat_map(|one| statements.clauses(one))), meter);
        let mut selectors =
            Vec::from_iter((start..end).map(|one| statements.add_optional(one, &mut solver)));
        while let Some(selector) = selectors.pop() {
            let one = start + selectors.len();
            let denial = statements.denial(one, &mut solver);
            is_spare[one] = !solver.solve(denial.into_iter().chain(selectors.iter().copied()))?;
            solver.add([if is_spare[one] { !selector } else { selector }]);
        }
        end = start;
    }
    Ok(is_spare)
}
