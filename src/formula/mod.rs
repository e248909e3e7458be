//! Variables, names, clauses and formulae.
//!
//! A [`Formula`] is any CNF, kept as it was read. The Horn engines work on a [`Horn`] view of it.

mod builder;
mod clause;
pub(crate) mod cnf;
mod horn;
mod labels;
mod literal;
mod names;
mod rows;
mod source;

use std::sync::Arc;

pub(crate) use builder::{Builder, MAX_LITERALS, MAX_VARIABLES, check_length};
pub use clause::Clause;
pub(crate) use cnf::Cnf;
pub(crate) use horn::{Horn, Rule, strongly_connected};
pub(crate) use labels::Labels;
pub(crate) use literal::{Lit, Var, VarMap, VarSet};
pub(crate) use names::Names;
pub(crate) use rows::Rows;
pub(crate) use source::{ClauseSource, Listed};

/// A conjunction of clauses over named variables.
///
/// [`Formula::parse`] and `str::parse` read one, and `Display` writes it in the `horn` format.
///
/// ```
/// let formula: hornfork::Formula = "rain, out -> wet, cold".parse()?;
/// assert!(formula.variables().eq(["cold", "out", "rain", "wet"]));
/// assert_eq!((formula.clauses().len(), formula.size(), formula.is_horn()), (2, 6, true));
/// # Ok::<(), hornfork::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Formula {
    pub(crate) names: Names,
    pub(crate) cnf: Cnf,
    /// What messages call the formula, such as the path of its file.
    pub(crate) origin: String,
    /// The line of each clause; empty if the formula was computed.
    lines: Vec<u32>,
    /// Empty if all variables are [`Role::Named`].
    pub(crate) roles: VarMap<Role>,
    /// Whether the variables are the features of a tree, so that one it lacks is in no product.
    pub(crate) is_feature_model: bool,
    pub(crate) labels: Option<Arc<Labels>>,
    /// Filled in only for the library. The command line has them from the document.
    pub(crate) warnings: Vec<String>,
    /// Also only for the library, and only if the reader makes up variables.
    pub(crate) original: Option<Arc<Original>>,
}

/// The text of a formula, kept so that it can be read again beside another.
#[derive(Debug)]
pub(crate) struct Original {
    pub origin: String,
    /// The name of its format.
    pub format: &'static str,
    pub content: String,
}

/// What a variable is to the author of a formula.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Role {
    #[default]
    Named,
    /// A DIMACS variable that is called by its number. Beside named ones, it is an encoder's own.
    Numbered,
    /// A feature that structures a model and is no part of a product.
    Abstract,
    /// Made up by a reader, and a function of the others. It is never shared, listed or kept.
    Tseitin,
    /// Another formula's, and in this alphabet only so that the two can be compared.
    Foreign,
}

impl Formula {
    pub(crate) fn new(names: Names, cnf: Cnf) -> Self {
        Self {
            names,
            cnf,
            origin: "the formula".to_owned(),
            lines: Vec::new(),
            roles: VarMap::default(),
            is_feature_model: false,
            labels: None,
            warnings: Vec::new(),
            original: None,
        }
    }

    /// The alphabet, in byte order. It includes variables that occur only in tautologies, and
    /// those that stand for parts of a large constraint of a feature model.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = &str> {
        self.names.iter()
    }

    /// The clauses, in the order in which they were read.
    pub fn clauses(&self) -> impl ExactSizeIterator<Item = Clause> {
        self.cnf.iter().map(|lits| Clause::new(lits, &self.names))
    }

    /// The doubts that reading had about what the text means: each names the place, the reading
    /// taken and a remedy. A clean text has none, and nor has a formula that was computed.
    ///
    /// ```
    /// let formula: hornfork::Formula = "id -> Email; email -> name".parse()?;
    /// assert!(formula.warnings()[0].contains("`email` and `Email`"));
    /// # Ok::<(), hornfork::Error>(())
    /// ```
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The number of literal occurrences.
    pub fn size(&self) -> usize {
        self.cnf.size()
    }

    /// Whether every clause, tautologies aside, has at most one head.
    pub fn is_horn(&self) -> bool {
        self.cnf.iter().all(cnf::is_horn)
    }

    pub(crate) fn role(&self, var: Var) -> Role {
        if self.roles.bound() == 0 { Role::Named } else { self.roles[var] }
    }

    /// The variables that have a name of their own.
    pub(crate) fn named(&self) -> impl Iterator<Item = Var> {
        self.names.vars().filter(|&var| matches!(self.role(var), Role::Named | Role::Abstract))
    }

    pub(crate) fn tseitin(&self) -> impl Iterator<Item = Var> {
        self.roles.iter().filter(|&(_, &role)| role == Role::Tseitin).map(|(var, _)| var)
    }

    /// The variables that are no Tseitin variables.
    pub(crate) fn public(&self) -> VarSet {
        let mut public = self.alphabet();
        self.tseitin().for_each(|var| public[var] = false);
        public
    }

    pub(crate) fn is_tseitin(&self, name: &str) -> bool {
        self.is_feature_model
            && self.names.find(name).is_some_and(|var| self.role(var) == Role::Tseitin)
    }

    /// What people call the variable of this name, if its file says.
    pub(crate) fn label(&self, name: &str) -> Option<&str> {
        self.labels.as_ref()?.of(name)
    }

    /// Frees all but the alphabet.
    pub(crate) fn drop_clauses(&mut self) {
        (self.cnf, self.lines) = Default::default();
    }

    /// The Horn view, or the index of the first clause that is not Horn.
    pub(crate) fn horn(&self) -> Result<Horn, usize> {
        Horn::view(self.names.bound(), &self.cnf)
    }

    /// For each rule of the Horn view, the index of its clause.
    pub(crate) fn rule_clauses(&self) -> Vec<usize> {
        (0..self.cnf.len()).filter(|&index| !cnf::is_tautology(&self.cnf[index])).collect()
    }

    /// Where the clause at `index` stands, as `file:line`.
    pub(crate) fn place(&self, index: usize) -> String {
        match self.lines.get(index) {
            Some(line) => format!("{}:{line}", self.origin),
            None => self.origin.clone(),
        }
    }

    pub(crate) fn clause(&self, index: usize) -> Clause {
        Clause::new(&self.cnf[index], &self.names)
    }

    /// The same formula over `names`, which include its own, and which of them are its own.
    pub(crate) fn over(&self, names: &Names) -> (Self, VarSet) {
        let mut wider = names.vars();
        let mut image = VarMap::new(self.names.bound(), Var::FALSE);
        let (mut own, mut roles) =
            (VarSet::new(names.bound(), false), VarMap::new(names.bound(), Role::Foreign));
        for var in self.names.vars() {
            let same = wider.find(|&other| names.name(other) == self.names.name(var));
            image[var] = same.expect("the wider alphabet has every name");
            (own[image[var]], roles[image[var]]) = (true, self.role(var));
        }
        let wider = Self {
            origin: self.origin.clone(),
            lines: self.lines.clone(),
            roles,
            is_feature_model: self.is_feature_model,
            labels: self.labels.clone(),
            ..Self::new(names.clone(), self.cnf.renamed(|var| image[var]))
        };
        (wider, own)
    }

    /// This formula as other clauses that have the same models. Its variables stay what they were.
    pub(crate) fn restated(&self, cnf: Cnf) -> Self {
        Self {
            roles: self.roles.clone(),
            is_feature_model: self.is_feature_model,
            labels: self.labels.clone(),
            original: self.original.clone(),
            ..Self::new(self.names.clone(), cnf)
        }
    }

    /// This formula and the clauses of `other` at `indices`, over the names of both.
    pub(crate) fn with_clauses(&self, other: &Self, indices: &[usize]) -> Self {
        let names = Names::of(self.names.iter().chain(other.names.iter()));
        let ((mut both, _), (other, _)) = (self.over(&names), other.over(&names));
        indices.iter().for_each(|&index| both.cnf.push(other.cnf[index].iter().copied()));
        both
    }

    /// All variables, as a set.
    pub(crate) fn alphabet(&self) -> VarSet {
        VarSet::new(self.names.bound(), true)
    }

    /// The variables that occur in a clause.
    pub(crate) fn occurring(&self) -> VarSet {
        self.cnf.occurring(self.names.bound())
    }
}
