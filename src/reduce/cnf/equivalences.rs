//! Equivalent-literal substitution: the literals of a strongly connected component of the binary
//! implication graph (Aspvall, Plass and Tarjan, 1979) are equivalent, so one replaces the others.

use super::ClauseSet;
use crate::formula::{Cnf, Lit, VarSet, cnf};
use crate::tuning::Simplification;

/// Has one literal stand for each class of equivalent ones, a kept one if the class has any. The
/// clauses that tie the other kept variables to it go to `ties`.
pub(super) fn substitute(set: &mut ClauseSet, kept: &VarSet, ties: &mut Cnf) {
    if !set.meter.does(Simplification::EquivalentLiterals, true) {
        return;
    }
    let mut image: Vec<Lit> = (0..2 * set.bound()).map(Lit::new).collect();
    let mut touched = Vec::new();
    for class in classes(set).iter().filter(|class| class.len() > 1) {
        let chosen = class
            .iter()
            .copied()
            .min_by_key(|lit| (!kept[lit.var()], lit.var()))
            .expect("no class is empty");
        if class.contains(&!chosen) {
            return set.add(Vec::new());
        }
        for &lit in class.iter().filter(|&&lit| lit != chosen) {
            image[lit.index()] = chosen;
            touched.extend(set.with(lit));
        }
        // One cycle is the fewest clauses, and serves the class of the negations too.
        let mut tied: Vec<Lit> = class.iter().copied().filter(|lit| kept[lit.var()]).collect();
        if tied.len() > 1 && chosen.is_positive() {
            tied.sort_unstable();
            cnf::cycle(&tied).for_each(|tie| ties.push(tie));
        }
    }
    touched.sort_unstable();
    touched.dedup();
    let substituted = |&number: &u32| {
        let mut clause: Vec<Lit> =
            set.clause(number).iter().map(|lit| image[lit.index()]).collect();
        cnf::normalize(&mut clause);
        (!cnf::is_tautology(&clause)).then_some(clause)
    };
    let mut clauses: Vec<Vec<Lit>> = touched.iter().filter_map(substituted).collect();
    clauses.sort_by_key(|clause| std::cmp::Reverse(clause.len()));
    touched.into_iter().for_each(|number| set.remove(number));
    set.add_all(clauses);
}

fn classes(set: &ClauseSet) -> Cnf {
    let binary =
        || set.clauses.live().filter_map(|number| <[Lit; 2]>::try_from(set.clause(number)).ok());
    let mut occurs = vec![false; 2 * set.bound()];
    binary().flatten().for_each(|lit| occurs[lit.index()] = true);
    set.meter.add_work(set.len() + occurs.len());
    // A clause is on a cycle only if something implies each of its negated literals.
    let linked = binary().filter(|clause| clause.iter().all(|&lit| occurs[(!lit).index()]));
    cnf::equivalent_literals(set.bound(), linked)
}
