//! Two formulae, and the variables that they are compared on.

use super::equiv::{Pair, Side};
use super::explain::Step;
use super::fitting::fitted_both;
use super::terms::fillers;
use crate::error::Result;
use crate::format::spell_some;
use crate::formula::{Formula, Role, Var, VarSet};
use crate::job::{Job, List, Selection, require_names};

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
    /// `False` if both versions were read as feature models, and otherwise `Ignored`. An empty
    /// version is compared on all variables of the other.
    #[default]
    Auto,
    /// It is left out, as by [`equiv`](crate::equiv()).
    Ignored,
    /// It is false in the version that lacks it, and abstract features are left out.
    False,
}

/// Two formulae that are ready for [`Job::equiv`] or [`Job::diff`].
#[derive(Debug)]
pub struct Comparison {
    pub(super) pair: Pair,
    /// The variables that are not compared, whether or not they are shared.
    left_out: VarSet,
    /// How many of them were left out unasked, for having no name.
    pub(super) unnamed: usize,
    /// Whether the caller has said what to compare on.
    pub(super) is_chosen: bool,
    pub(super) unread: Vec<Step>,
}

impl Job {
    /// Prepares to compare two formulae on their shared variables, or on the selected ones. It
    /// warns where the comparison may be another than the caller thinks.
    ///
    /// # Errors
    ///
    /// [`Error::Request`](crate::Error::Request) if a part of the selection stands for nothing.
    pub fn compare(&self, formulae: [&Formula; 2], selection: &Selection) -> Result<Comparison> {
        let comparison = Comparison::new(formulae, selection, None, self)?;
        comparison.note_unshared(self);
        comparison.report(self).map(|()| comparison)
    }

    /// As [`Job::compare`], for an old and a new version of one formula. The variables that a
    /// DIMACS file leaves without a name, while it names others, are left out unless selected.
    ///
    /// # Errors
    ///
    /// As [`Job::compare`].
    pub fn compare_versions(
        &self,
        versions: [&Formula; 2],
        selection: &Selection,
        absent: Absent,
    ) -> Result<Comparison> {
        let comparison = Comparison::new(versions, selection, Some(absent), self)?;
        comparison.report(self).map(|()| comparison)
    }
}

impl Comparison {
    /// `absent` is given for two versions of one formula.
    pub(crate) fn new(
        [first, second]: [&Formula; 2],
        selection: &Selection,
        absent: Option<Absent>,
        job: &Job,
    ) -> Result<Self> {
        let fitted = fitted_both([first, second])?;
        let (first, second) = (&*fitted[0], &*fitted[1]);
        let are_models = first.is_feature_model() && second.is_feature_model();
        let is_closed = absent == Some(Absent::False) || absent == Some(Absent::Auto) && are_models;
        let mut pair =
            if is_closed { closed_pair(first, second) } else { Pair::new(first, second) };
        let (names, bound) = (pair.names(), pair.names().bound());
        let look_up = |list: &List| {
            list.look_up(&pair.formulae, job).map(|found| found.with_links(&pair.formulae).vars)
        };
        let forgotten = selection.forget.as_ref().map_or(Ok(Vec::new()), look_up)?;
        let mut left_out = VarSet::of(bound, forgotten);
        names.vars().for_each(|var| {
            left_out[var] |= pair.has(var, Role::Tseitin) || pair.has(var, Role::Condition)
        });
        if selection.named {
            pair.formulae.iter().try_for_each(require_names)?;
            names.vars().for_each(|var| left_out[var] |= pair.has(var, Role::Numbered));
        }
        let (is_chosen, mut unnamed) = (selection.keep.is_some() || selection.all, 0);
        if absent.is_some() && !is_chosen {
            for formula in pair.formulae.iter().filter(|formula| formula.source.has_names()) {
                for var in names.vars().filter(|&var| formula.role(var) == Role::Numbered) {
                    unnamed += usize::from(!std::mem::replace(&mut left_out[var], true));
                }
            }
        }
        let declared = Vec::from_iter(
            names.vars().filter(|&var| !is_chosen && pair.has(var, Role::Auxiliary)),
        );
        if !declared.is_empty() {
            let declared = spell_some(&declared, names);
            job.note(format!("left out as auxiliary: {declared}; Selection::keep or Selection::all compares on such ones"));
        }
        declared.into_iter().for_each(|var| left_out[var] = true);
        // It is what git gives for a file that was added or deleted.
        let is_all = selection.all
            || absent == Some(Absent::Auto) && (first.is_blank() || second.is_blank());
        let chosen = match &selection.keep {
            Some(list) => look_up(list)?,
            None if is_all && !is_closed => names.vars().collect(),
            None => pair.compared.members().collect(),
        };
        pair.compared = VarSet::keeping(bound, chosen.into_iter().filter(|&var| !left_out[var]));
        let is_shared = |var| pair.formulae.iter().all(|formula| formula.role(var).is_stated());
        let may_compare = pair
            .names()
            .vars()
            .filter(|&var| selection.keep.is_none() && !left_out[var] && is_shared(var));
        let may_compare = VarSet::of(bound, may_compare);
        let uncompared = job.compare_conditions(&mut pair, &may_compare);
        let is_compared =
            |name: &str| pair.names().find(name).is_some_and(|var| pair.compared[var]);
        let beyond = [(first, second), (second, first)]
            .map(|(one, other)| job.unread_beyond(one, other, is_compared));
        let unread = [beyond.concat(), uncompared].concat();
        Ok(Self { pair, left_out, unnamed, is_chosen, unread })
    }

    /// What messages call the formula on one side.
    pub fn origin(&self, side: Side) -> &str {
        &self.pair.formulae[side as usize].origin
    }

    /// The [unread statements](Formula::unread) that only one of the two has. If there are any, it is
    /// not known that the formulae say the same, nor that one says all that the other does.
    pub fn unread(&self) -> &[Step] {
        &self.unread
    }

    /// The variables that are compared.
    pub fn compared(&self) -> impl Iterator<Item = &str> {
        self.spelt(self.pair.compared.members())
    }

    /// The other variables of either formula.
    pub fn not_compared(&self) -> impl Iterator<Item = &str> {
        let is_other = |&var: &Var| !self.pair.compared[var] && !self.pair.has(var, Role::Tseitin);
        self.spelt(self.pair.names().vars().filter(is_other))
    }

    /// The variables of one side that the other lacks, apart from those that were left out and the
    /// `R/T` of an ontology.
    pub fn only_in(&self, side: Side) -> impl Iterator<Item = &str> {
        let fillers = fillers(&self.pair);
        self.spelt(self.own_vars(side).filter(move |&var| fillers[var].is_none()))
    }

    pub(super) fn own_vars(&self, side: Side) -> impl Iterator<Item = Var> {
        self.pair.only_in(side as usize).filter(|&var| !self.left_out[var])
    }

    pub(super) fn spelt(&self, vars: impl Iterator<Item = Var>) -> impl Iterator<Item = &str> {
        vars.map(|var| self.pair.names().name(var))
    }
}

/// A comparison on the concrete variables of either version. In a version that lacks one, or has it
/// as an abstract feature, it is false.
fn closed_pair(old: &Formula, new: &Formula) -> Pair {
    let is_concrete =
        |formula: &Formula, var| matches!(formula.role(var), Role::Named | Role::Numbered);
    let [hidden_old, hidden_new] = [(old, new), (new, old)].map(|(own, other)| {
        let is_concrete_there =
            |name| other.names.find(name).is_some_and(|var| is_concrete(other, var));
        let clashes = |&var: &Var| !is_concrete(own, var) && is_concrete_there(own.names.name(var));
        own.hiding(&Vec::from_iter(own.names.vars().filter(clashes)), &other.names)
    });
    let mut pair = Pair::new(&hidden_old, &hidden_new);
    for var in pair.names().vars() {
        let has = [0, 1].map(|side| is_concrete(&pair.formulae[side], var));
        pair.compared[var] = has.contains(&true);
        for side in (0..2).filter(|&side| has == [side == 1, side == 0]) {
            pair.formulae[side].cnf.push([var.negative()]);
            // An abstract feature is false here, but is not reported as missing.
            pair.alphabets[side][var] =
                [old, new][side].names.find(pair.names().name(var)).is_some();
        }
    }
    pair
}
