//! Equivalent-literal substitution: literals on a cycle of binary clauses are one literal.

use crate::formula::{Cnf, Lit, VarSet, cnf, strongly_connected};

/// `clauses` with one literal standing for each class of equivalent ones, a kept one if the class
/// has any. The clauses that tie the other kept variables to it go to `ties`.
pub(super) fn substitute(clauses: &Cnf, kept: &VarSet, ties: &mut Cnf) -> Cnf {
    let binary = clauses.iter().filter_map(|clause| <[Lit; 2]>::try_from(clause).ok());
    let implications =
        binary.flat_map(|[a, b]| [((!a).index(), b.index()), ((!b).index(), a.index())]);
    let mut image: Vec<Lit> = (0..2 * kept.bound()).map(Lit::new).collect();
    for class in strongly_connected(image.len(), implications, Lit::new).iter() {
        let chosen = class
            .iter()
            .copied()
            .min_by_key(|lit| (!kept[lit.var()], lit.var()))
            .expect("no class is empty");
        if class.contains(&!chosen) {
            return [[]].into_iter().collect();
        }
        for &lit in class.iter().filter(|&&lit| lit != chosen) {
            image[lit.index()] = chosen;
            // The class of the negations adds the other direction.
            if kept[lit.var()] {
                ties.push([chosen.min(!lit), chosen.max(!lit)]);
            }
        }
    }
    let substituted = clauses.iter().map(|clause| {
        let mut clause: Vec<Lit> = clause.iter().map(|lit| image[lit.index()]).collect();
        cnf::normalize(&mut clause);
        clause
    });
    substituted.filter(|clause| !cnf::is_tautology(clause)).collect()
}
