//! Literals that binary clauses make equivalent, each class stood for by one of them.
//!
//! A class of `k` variables takes at least `k` binary clauses to tie together, and one cycle does
//! it with that many. If the other clauses mention only the representative, and are prime and
//! irredundant among themselves, so is the whole.

use crate::formula::{Cnf, Lit, Rows, Var, VarMap, VarSet, cnf};

/// For each variable, the literal that stands for it: that of the first variable of its class.
pub(super) struct Synonyms(VarMap<Lit>);

impl Synonyms {
    pub fn none(bound: usize) -> Self {
        Self((0..bound).map(|index| Var::new(index).positive()).collect())
    }

    fn of(&self, lit: Lit) -> Lit {
        if lit.is_positive() { self.0[lit.var()] } else { !self.0[lit.var()] }
    }

    /// Learns the classes of `clauses`, and returns them as a set over the representatives.
    pub fn merge(&mut self, clauses: &Cnf) -> Cnf {
        let binary = clauses.iter().filter_map(|clause| <[Lit; 2]>::try_from(clause).ok());
        let mut new = Self::none(self.0.bound());
        for class in cnf::equivalent_literals(new.0.bound(), binary).iter() {
            let first = *class.iter().min().expect("no class is empty");
            if class.contains(&!first) {
                return Cnf::contradiction();
            }
            class.iter().filter(|lit| lit.is_positive()).for_each(|lit| new.0[lit.var()] = first);
        }
        self.0 = self.0.iter().map(|(_, &lit)| new.of(lit)).collect();
        let (mut merged, mut buffer) = (Cnf::default(), Vec::new());
        for clause in clauses.iter() {
            buffer.extend(clause.iter().map(|&lit| new.of(lit)));
            cnf::normalize(&mut buffer);
            merged.push(buffer.drain(..));
        }
        merged.as_set()
    }

    /// `clauses`, and for each class its cycle, or units if its representative is in one.
    pub fn restore(&self, mut clauses: Cnf) -> Cnf {
        if clauses.has_empty_clause() {
            return clauses;
        }
        let units: Vec<Lit> =
            clauses.iter().filter(|clause| clause.len() == 1).map(|unit| unit[0]).collect();
        let is_unit = VarSet::of(self.0.bound(), units.iter().map(|unit| unit.var()));
        let members = (0..self.0.bound()).map(|index| {
            let (var, image) = (Var::new(index), self.0[Var::new(index)]);
            (image.var().index(), image.on(var))
        });
        // In each row, the literals that are equivalent to the positive one of its variable.
        let classes = Rows::grouped(self.0.bound(), members);
        for unit in units {
            let others = &classes[unit.var().index()][1..];
            others
                .iter()
                .for_each(|&lit| clauses.push([if unit.is_positive() { lit } else { !lit }]));
        }
        for class in classes.iter().filter(|class| class.len() > 1 && !is_unit[class[0].var()]) {
            cnf::cycle(class).for_each(|tie| clauses.push(tie));
        }
        clauses
    }
}
