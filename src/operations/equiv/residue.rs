//! What is left to prove of each formula once all that the other has too is set aside.
//!
//! A clause is *known* if the other formula has it, with partners for its private variables. A
//! model of the other formula then satisfies it, if those variables get their partners' values. So a
//! group of clauses that shares no private variable with the rest, and is all known, needs no search.

use foldhash::HashSet;

use super::Pair;
use super::matching::partners;
use crate::formula::{Cnf, Lit, Var, VarMap, VarSet, cnf};
use crate::meter::{Meter, Phase};
use crate::sat::connected_clauses;
use crate::tuning::Simplification;
use crate::tuning::comparing::WORK_OF_MATCHING;

/// The part of one formula that may say more than the other does.
pub(super) struct Residue {
    /// The clauses over compared variables that are not known.
    pub plain: Cnf,
    pub groups: Vec<Group>,
    /// The other formula's variable for each private one that has a partner there.
    pub partners: VarMap<Option<Var>>,
}

/// Clauses that private variables link, not all of them known.
pub(super) struct Group {
    pub clauses: Cnf,
    /// The indexes of those that are not known.
    pub unknown: Vec<usize>,
}

impl Residue {
    pub fn of_both(pair: &Pair, meter: &Meter) -> [Self; 2] {
        meter.enter(Phase::Reducing);
        let compared = &pair.compared;
        let is_plain = |clause: &&[Lit]| cnf::is_over(clause, compared);
        // Each side as a set, and in its order the plain clauses and the others.
        let [(first, first_parts), (second, second_parts)] =
            pair.formulae.each_ref().map(|formula| {
                let (mut set, mut parts) = (HashSet::default(), [Cnf::default(), Cnf::default()]);
                set.reserve(formula.cnf.len());
                for clause in formula
                    .cnf
                    .iter()
                    .filter(|&clause| !cnf::is_tautology(clause) && set.insert(clause))
                {
                    parts[usize::from(!is_plain(&clause))].push(clause.iter().copied());
                }
                (set, parts)
            });
        let size = pair.formulae.iter().map(|formula| formula.size()).sum();
        meter.add_work(size);
        let (linked, budget) =
            ([&first_parts[1], &second_parts[1]], meter.budget(WORK_OF_MATCHING.of(size)));
        let [forth, back] = match meter.does(Simplification::Matching, true) {
            true => partners(pair, linked, budget),
            false => [(); 2].map(|()| VarMap::new(compared.bound(), None)),
        };
        debug_assert!(
            forth.iter().all(|(var, partner)| partner.is_none_or(|to| back[to] == Some(var)))
        );
        meter.count(
            "matched_variables",
            forth.iter().filter(|(_, partner)| partner.is_some()).count() as u64,
        );
        [(first_parts, forth, &second), (second_parts, back, &first)].map(
            |([plain, linked], partners, other)| {
                let plain = plain.iter().filter(|clause| !other.contains(clause)).collect();
                let mut residue = Self { plain, groups: Vec::new(), partners };
                for numbers in connected_clauses(&linked, compared) {
                    let clauses = numbers.iter().map(|&number| &linked[number]);
                    let is_known = |clause| {
                        residue
                            .image(clause, compared)
                            .is_some_and(|image| other.contains(&image[..]))
                    };
                    let unknown: Vec<usize> = clauses
                        .clone()
                        .enumerate()
                        .filter(|&(_, clause)| !is_known(clause))
                        .map(|(index, _)| index)
                        .collect();
                    if !unknown.is_empty() {
                        residue.groups.push(Group { clauses: clauses.collect(), unknown });
                    }
                }
                residue
            },
        )
    }

    /// `clause` in the variables of the other formula, if all its private ones have partners.
    pub fn image(&self, clause: &[Lit], compared: &VarSet) -> Option<Vec<Lit>> {
        let image = |&lit: &Lit| {
            if compared[lit.var()] { Some(lit) } else { Some(lit.on(self.partners[lit.var()]?)) }
        };
        let mut image: Vec<Lit> = clause.iter().map(image).collect::<Option<_>>()?;
        image.sort_unstable();
        Some(image)
    }

    /// How many clauses are not known.
    pub fn unknown(&self) -> usize {
        self.plain.len() + self.groups.iter().map(|group| group.unknown.len()).sum::<usize>()
    }

    pub fn is_empty(&self) -> bool {
        self.unknown() == 0
    }
}
