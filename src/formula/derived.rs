//! Formulae that are made from another, and inherit what its file says.

use super::{Cnf, Formula, Marked, Names, Role, Var, VarMap, VarSet};

impl Formula {
    /// Other clauses over the same variables.
    pub(crate) fn restated(&self, cnf: Cnf) -> Self {
        Self {
            names: self.names.clone(),
            cnf,
            origin: self.origin.clone(),
            lines: Vec::new(),
            roles: self.roles.clone(),
            marked: self.marked.clone(),
            source: self.source.clone(),
            is_whole: self.is_whole,
            labels: self.labels.clone(),
            text: self.text.clone(),
            warnings: Vec::new(),
        }
    }

    /// `clauses` over `names`, where each of their variables has an `image`. Roles and marks go
    /// along, and a variable that is the image of none of this formula's has the role `other`.
    fn moved(&self, clauses: &Cnf, names: Names, image: &VarMap<Option<Var>>, other: Role) -> Self {
        let mut roles = VarMap::new(names.bound(), other);
        for var in self.names.vars() {
            image[var].into_iter().for_each(|new| roles[new] = self.role(var));
        }
        let marked = self.marked.as_ref().map(|Marked { kept, idle, .. }| {
            Marked::new(names.bound(), kept.members().filter_map(|var| image[var]), idle.clone())
        });
        let cnf =
            clauses.renamed(|var| image[var].expect("each variable of a clause has an image"));
        Self { names, roles, marked, ..self.restated(cnf) }
    }

    /// The same formula over `names`, which include its own, and which of them are its own.
    pub(crate) fn over(&self, names: &Names) -> (Self, VarSet) {
        let mut wider = names.vars();
        let same = self.names.iter().map(|name| wider.find(|&var| names.name(var) == name));
        let image: VarMap<_> = [None].into_iter().chain(same).collect();
        let own = VarSet::of(names.bound(), image.iter().filter_map(|(_, &var)| var));
        let wider = self.moved(&self.cnf, names.clone(), &image, Role::Foreign);
        (Self { lines: self.lines.clone(), ..wider }, own)
    }

    /// `clauses` over the `old` variables, which keep their names, and the `new` auxiliary ones, which
    /// take the first of `fresh`. No other may be in a clause.
    pub(crate) fn with_variables(
        &self,
        clauses: &Cnf,
        old: impl Iterator<Item = Var>,
        new: impl Iterator<Item = Var>,
        fresh: impl Iterator<Item = String>,
    ) -> Self {
        let new: Vec<(Var, String)> = new.zip(fresh).collect();
        let spelt: Vec<(Var, &str)> = (old.map(|var| (var, self.names.name(var))))
            .chain(new.iter().map(|(var, name)| (*var, name.as_str())))
            .collect();
        let names = Names::of(spelt.iter().map(|&(_, name)| name));
        let mut image = VarMap::new(self.names.bound() + new.len(), None);
        spelt.into_iter().for_each(|(var, name)| image[var] = names.find(name));
        let mut result = self.moved(clauses, names, &image, Role::Named);
        new.iter()
            .filter_map(|&(var, _)| image[var])
            .for_each(|var| result.roles[var] = Role::Auxiliary);
        result
    }

    /// The same formula with Tseitin variables in the place of `vars`, under names that neither it
    /// nor `taken` has.
    pub(crate) fn hiding(&self, vars: &[Var], taken: &Names) -> Self {
        let other_name = |&var: &Var| {
            let mut name = format!("{} (hidden)", self.names.name(var));
            while [&self.names, taken].iter().any(|names| names.find(&name).is_some()) {
                name.push('\'');
            }
            name
        };
        let others: Vec<String> = vars.iter().map(other_name).collect();
        let is_hidden = VarSet::of(self.names.bound(), vars.iter().copied());
        let old = self.names.vars().filter(|&var| !is_hidden[var]);
        let mut result =
            self.with_variables(&self.cnf, old, vars.iter().copied(), others.iter().cloned());
        for var in others.iter().filter_map(|name| result.names.find(name)) {
            result.roles[var] = Role::Tseitin;
        }
        Self { lines: self.lines.clone(), ..result }
    }

    /// The clauses at `indices`, each with its line.
    pub(crate) fn only(&self, indices: &[usize]) -> Self {
        let lines = indices.iter().filter_map(|&index| self.lines.get(index).copied()).collect();
        Self { lines, ..self.restated(indices.iter().map(|&index| &self.cnf[index]).collect()) }
            .into_part()
    }

    /// This formula and the clauses of `other`, over the names of both.
    pub(crate) fn and(&self, other: &Self) -> Self {
        let names = Names::of(self.names.iter().chain(other.names.iter()));
        let ((mut both, _), (other, _)) = (self.over(&names), other.over(&names));
        other.cnf.iter().for_each(|clause| both.cnf.push(clause.iter().copied()));
        both
    }

    /// Declares that this formula no longer says all that its source does.
    pub(crate) fn into_part(self) -> Self {
        Self { is_whole: false, text: None, ..self }
    }

    pub(crate) fn in_reading_order(self) -> Self {
        Self { cnf: self.cnf.in_reading_order(), lines: Vec::new(), ..self }
    }

    /// Only the clauses and their names.
    pub(crate) fn into_plain(self) -> Self {
        Self::new(self.names, self.cnf)
    }
}
