//! What changed between two versions of a formula: common equivalence, one direction at a time.

use std::fmt;

use crate::error::Result;
use crate::format::aligned;
use crate::formula::{Clause, Formula, Names, Role, Var, VarMap, VarSet};
use crate::meter::Meter;
use crate::operations::equiv::{Directions, Pair, Side};
use crate::options::Options;

/// How the new version stands to the old, on the variables compared.
///
/// ```
/// use hornfork::{Absent, Change, Options};
///
/// let (old, new) = ("a, b -> c".parse()?, "a -> c; b -> c".parse()?);
/// let diff = hornfork::diff(&old, &new, Absent::Auto, &Options::default())?;
/// assert_eq!(diff.change(), Change::Stronger);
/// # Ok::<(), hornfork::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Change {
    /// It says the same: a refactoring.
    Equivalent,
    /// It says all that the old one does, and more: a specialization.
    Stronger,
    /// It says less: a generalization.
    Weaker,
    /// It has lost some consequences and gained others.
    Incomparable,
}

impl fmt::Display for Change {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Equivalent => "equivalent",
            Self::Stronger => "stronger",
            Self::Weaker => "weaker",
            Self::Incomparable => "incomparable",
        })
    }
}

/// What becomes of a variable that only one version has.
///
/// ```
/// use hornfork::{Absent, Change, Options};
///
/// let (old, new) = ("a -> b".parse()?, "a -> b; extra -> b".parse()?);
/// let change = |absent| hornfork::diff(&old, &new, absent, &Options::default()).map(|d| d.change());
/// assert_eq!(change(Absent::Ignored)?, Change::Equivalent);
/// assert_eq!(change(Absent::False)?, Change::Weaker);
/// # Ok::<(), hornfork::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Absent {
    /// `False` if both versions were read as feature models, and otherwise `Ignored`.
    #[default]
    Auto,
    /// It is left out, as by [`equiv`](crate::equiv()).
    Ignored,
    /// It is false in the version that lacks it, and abstract features are left out.
    False,
}

/// The answer of [`diff`].
pub struct Diff {
    pair: Pair,
    examples: Examples,
    options: Options,
}

/// Compares two versions of a formula in both directions.
///
/// The variables compared are the shared ones, or as `absent` says. Those that a DIMACS file leaves
/// without a name, while it names others, are not among them.
///
/// ```
/// use hornfork::{Absent, Change, Formula, Options, Side};
///
/// let old: Formula = "a -> x; x -> b; c -> d".parse()?;
/// let new: Formula = "a -> d; c -> d; b -> b".parse()?;
/// let diff = hornfork::diff(&old, &new, Absent::Auto, &Options::default())?;
/// assert_eq!(diff.change(), Change::Incomparable);
/// assert_eq!(diff.allowed_only_by(Side::Second), Some(vec!["a", "d"]));
/// assert_eq!(diff.entailed_only_by(Side::First)?[0].to_string(), "a -> b");
/// # Ok::<(), hornfork::Error>(())
/// ```
///
/// # Errors
///
/// As [`equiv`](crate::equiv()).
pub fn diff(old: &Formula, new: &Formula, absent: Absent, options: &Options) -> Result<Diff> {
    let [old, new] = &aligned([old, new], false)?;
    let is_closed = absent.is_false(old, new);
    let mut pair = if is_closed { closed_pair(old, new) } else { Pair::new(old, new) };
    encoders_variables(&pair).members().for_each(|var| pair.compared[var] = false);
    let examples = Examples::find(&mut Directions::new(&pair, options.method(), &timer(options))?)?;
    Ok(Diff { pair, examples, options: options.clone() })
}

impl Diff {
    /// Whether the new version says more, less, both or neither.
    pub fn change(&self) -> Change {
        self.examples.change()
    }

    /// The compared variables that are true in an example which only `side` allows, if there is one.
    pub fn allowed_only_by(&self, side: Side) -> Option<Vec<&str>> {
        Some(
            self.examples
                .allowed_only_by(side)?
                .iter()
                .map(|&var| self.pair.names().name(var))
                .collect(),
        )
    }

    /// What the first version has lost, or the second has gained: prime clauses that only `side`
    /// entails, and that with the other version entail all it says about the compared variables.
    ///
    /// They are looked for now, under the limits given to [`diff`]. There may be exponentially many.
    ///
    /// # Errors
    ///
    /// As [`equiv`](crate::equiv()).
    pub fn entailed_only_by(&self, side: Side) -> Result<Vec<Clause>> {
        let (mut clauses, meter) = (Vec::new(), self.options.meter());
        if self.examples.allowed_only_by(side.other()).is_some() {
            Directions::new(&self.pair, self.options.method(), &timer(&self.options))?.list(
                side,
                &mut |clause| {
                    clauses.push(Clause::new(&clause, self.pair.names()));
                    meter.admit_clauses(clauses.len() as u64)
                },
            )?;
        }
        Ok(clauses)
    }
}

/// A meter for the search. A limit on clauses is for the lists, and not for those checked on the way.
fn timer(options: &Options) -> Meter {
    Options { max_clauses: None, ..options.clone() }.meter()
}

/// For each side, the true variables of a model that only it allows.
pub(crate) struct Examples([Option<Vec<Var>>; 2]);

impl Examples {
    pub fn find(directions: &mut Directions) -> Result<Self> {
        let mut examples = [None, None];
        for strong in Side::BOTH {
            if let Some(witness) = directions.witness(strong)? {
                examples[strong.other() as usize] = Some(directions.example(strong, &witness)?);
            }
        }
        Ok(Self(examples))
    }

    pub fn allowed_only_by(&self, side: Side) -> Option<&[Var]> {
        self.0[side as usize].as_deref()
    }

    pub fn change(&self) -> Change {
        match self.0 {
            [None, None] => Change::Equivalent,
            [Some(_), None] => Change::Stronger,
            [None, Some(_)] => Change::Weaker,
            [Some(_), Some(_)] => Change::Incomparable,
        }
    }
}

impl Absent {
    pub(crate) fn is_false(self, old: &Formula, new: &Formula) -> bool {
        self == Self::False || self == Self::Auto && old.is_feature_model && new.is_feature_model
    }
}

/// The variables that a formula has only by number, while it names others.
pub(crate) fn encoders_variables(pair: &Pair) -> VarSet {
    let naming = pair.formulae.iter().filter(|formula| formula.named().next().is_some());
    let numbered = naming.flat_map(|formula| {
        formula.names.vars().filter(|&var| formula.role(var) == Role::Numbered)
    });
    VarSet::of(pair.names().bound(), numbered)
}

/// A comparison on the concrete variables of either version. In a version that lacks one, or has it
/// as an abstract feature, it is false.
pub(crate) fn closed_pair(old: &Formula, new: &Formula) -> Pair {
    let is_concrete =
        |formula: &Formula, var| matches!(formula.role(var), Role::Named | Role::Numbered);
    let [old, new] = [(old, new), (new, old)].map(|(own, other)| {
        let is_concrete_there =
            |name| other.names.find(name).is_some_and(|var| is_concrete(other, var));
        let clashing = own
            .names
            .vars()
            .filter(|&var| !is_concrete(own, var) && is_concrete_there(own.names.name(var)));
        with_other_names(own, clashing.collect(), &other.names)
    });
    let mut pair = Pair::new(&old, &new);
    for var in pair.names().vars() {
        let has =
            [0, 1].map(|side| pair.alphabets[side][var] && is_concrete(&pair.formulae[side], var));
        pair.compared[var] = has.contains(&true);
        for side in (0..2).filter(|&side| has == [side == 1, side == 0]) {
            pair.formulae[side].cnf.push([var.negative()]);
        }
    }
    pair
}

/// `formula` with Tseitin variables, whose names are not among `taken`, in the place of `vars`.
fn with_other_names(formula: &Formula, vars: Vec<Var>, taken: &Names) -> Formula {
    let other_name = |&var: &Var| {
        let mut name = format!("{} (abstract)", formula.names.name(var));
        while [&formula.names, taken].iter().any(|names| names.find(&name).is_some()) {
            name.push('\'');
        }
        name
    };
    let others: Vec<String> = vars.iter().map(other_name).collect();
    let names = Names::of(formula.names.iter().chain(others.iter().map(String::as_str)));
    let (mut wider, _) = formula.over(&names);
    let mut image: VarMap<Var> = wider.alphabet().iter().map(|(var, _)| var).collect();
    for (&var, other) in vars.iter().zip(&others) {
        if let (Some(old), Some(new)) = (names.find(formula.names.name(var)), names.find(other)) {
            (image[old], wider.roles[old], wider.roles[new]) = (new, Role::Foreign, Role::Tseitin);
        }
    }
    wider.cnf = wider.cnf.renamed(|var| image[var]);
    wider
}
