//! Pairs off the private variables of two formulae that seem to be the same one.
//!
//! A variable with a name is its namesake. An encoder's variables are numbered anew in each version,
//! so those are told by the clauses around them, by colour refinement (Weisfeiler and Leman, 1968).
//! A wrong or missing pair costs time and never an answer: whoever uses the pairs checks each clause.

use std::hash::BuildHasher;

use foldhash::quality::FixedState;
use petgraph::unionfind::UnionFind;

use super::Pair;
use crate::formula::{Cnf, Lit, Role, Var, VarMap, VarSet};
use crate::meter::Budget;

/// The colour of a variable that may have no counterpart. It must not tell its neighbours apart, or
/// one edit would spread over the whole formula.
const BLANK: u64 = 0;

/// For each side, the partner of each of its private variables that has one. `clauses` are those of
/// each side that hold a private variable, without repetitions.
pub(super) fn partners(
    pair: &Pair,
    clauses: [&Cnf; 2],
    budget: Budget,
) -> [VarMap<Option<Var>>; 2] {
    let mut sides = clauses.map(|clauses| Colouring::new(clauses, &pair.compared));
    // With each variable in the colour of its own number, equal surroundings mean equal clauses.
    let [first, second] = sides.each_mut().map(Colouring::surroundings);
    for var in pair.names().vars() {
        let has_name = !pair.has(var, Role::Numbered) && !pair.has(var, Role::Tseitin);
        if sides.iter().all(|side| side.is_open[var]) && (has_name || first[var] == second[var]) {
            join(&mut sides, [var, var]);
        }
    }
    for side in &mut sides {
        side.is_open.members().for_each(|var| side.colours[var] = BLANK);
    }
    let mut classes = 0;
    while sides.iter().all(|side| side.is_open.members().next().is_some()) && !budget.is_spent() {
        let members = refined(&mut sides, budget);
        let (joined, now) = sort_out(&mut sides, &members);
        if joined == 0 && now <= classes && !break_ties(&mut sides, &members) {
            break;
        }
        classes = now;
    }
    sides.map(|side| side.partners)
}

struct Colouring<'a> {
    /// The clauses that still have an open variable.
    clauses: Vec<&'a [Lit]>,
    /// The private variables that have no partner yet.
    is_open: VarSet,
    colours: VarMap<u64>,
    partners: VarMap<Option<Var>>,
}

fn mix(value: impl std::hash::Hash) -> u64 {
    FixedState::default().hash_one(value)
}

impl<'a> Colouring<'a> {
    fn new(clauses: &'a Cnf, compared: &VarSet) -> Self {
        let private = clauses.items().iter().map(|lit| lit.var()).filter(|&var| !compared[var]);
        Self {
            clauses: clauses.iter().collect(),
            is_open: VarSet::of(compared.bound(), private),
            colours: compared.iter().map(|(var, _)| mix(var)).collect(),
            partners: VarMap::new(compared.bound(), None),
        }
    }

    /// For each open variable, a hash of the colours and signs in its clauses, whatever their order.
    fn surroundings(&mut self) -> VarMap<u64> {
        let mut hashes = VarMap::new(self.colours.bound(), 0_u64);
        self.clauses.retain(|clause| clause.iter().any(|lit| self.is_open[lit.var()]));
        for clause in &self.clauses {
            let lits = clause.iter().map(|lit| mix((self.colours[lit.var()], lit.is_positive())));
            let whole = lits.fold(0, u64::wrapping_add);
            for lit in clause.iter().filter(|lit| self.is_open[lit.var()]) {
                hashes[lit.var()] = hashes[lit.var()].wrapping_add(mix((whole, lit.is_positive())));
            }
        }
        hashes
    }

    /// A number for each open variable that it shares with those that clauses link it to.
    fn components(&self) -> Vec<usize> {
        let mut links = UnionFind::new(self.colours.bound());
        for clause in &self.clauses {
            let open = clause.iter().map(|lit| lit.var()).filter(|&var| self.is_open[var]);
            open.clone()
                .zip(open.skip(1))
                .for_each(|(one, other)| _ = links.union(one.index(), other.index()));
        }
        links.into_labeling()
    }
}

/// An open variable by its new colour and its side.
type Member = (u64, usize, Var);

/// The open variables of both sides, sorted by the colours that their surroundings give them.
fn refined(sides: &mut [Colouring; 2], budget: Budget) -> Vec<Member> {
    let mut members = Vec::new();
    for (index, side) in sides.iter_mut().enumerate() {
        let hashes = side.surroundings();
        members.extend(side.is_open.members().map(|var| (hashes[var], index, var)));
        budget.meter.add_work(
            hashes.bound() + side.clauses.iter().map(|clause| clause.len()).sum::<usize>(),
        );
    }
    members.sort_unstable();
    members
}

/// The members of each colour, side by side.
fn classes(members: &[Member]) -> impl Iterator<Item = [&[Member]; 2]> {
    let classes = members.chunk_by(|one, other| one.0 == other.0);
    classes.map(|class| class.split_at(class.partition_point(|member| member.1 == 0)).into())
}

/// Joins the variables that are alone in their colour on each side, and recolours the others.
/// Returns the number of pairs joined, and of the colours that both sides have equally often.
fn sort_out(sides: &mut [Colouring; 2], members: &[Member]) -> (usize, usize) {
    let (mut joined, mut balanced) = (0, 0);
    for class in classes(members) {
        if let [&[(.., one)], &[(.., other)]] = class {
            join(sides, [one, other]);
            joined += 1;
        } else {
            let is_balanced = class[0].len() == class[1].len();
            balanced += usize::from(is_balanced);
            for &(colour, side, var) in class.into_iter().flatten() {
                sides[side].colours[var] = if is_balanced { colour } else { BLANK };
            }
        }
    }
    (joined, balanced)
}

/// Where colours can tell no more, joins one pair of a colour in each component, so that its
/// neighbours can follow. Tells whether there was a pair.
fn break_ties(sides: &mut [Colouring; 2], members: &[Member]) -> bool {
    let components = sides.each_ref().map(Colouring::components);
    let mut is_taken = components.each_ref().map(|labels| vec![false; labels.len()]);
    let mut has_joined = false;
    for class in classes(members) {
        let mut candidates = class.map(|members| members.iter().map(|&(.., var)| var));
        loop {
            let is_free = |side: usize, var: Var| !is_taken[side][components[side][var.index()]];
            let [Some(one), Some(other)] =
                [0, 1].map(|side| candidates[side].find(|&var| is_free(side, var)))
            else {
                break;
            };
            for (side, var) in [one, other].into_iter().enumerate() {
                is_taken[side][components[side][var.index()]] = true;
            }
            join(sides, [one, other]);
            has_joined = true;
        }
    }
    has_joined
}

fn join(sides: &mut [Colouring; 2], vars: [Var; 2]) {
    for (index, side) in sides.iter_mut().enumerate() {
        let var = vars[index];
        (side.is_open[var], side.colours[var], side.partners[var]) =
            (false, mix(vars[0]), Some(vars[1 - index]));
    }
}
