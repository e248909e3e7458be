//! The variables that some true ones force to be true, or to be false.
//!
//! What a Horn formula makes true is found by propagation. All else is the backbone of the formula
//! with the given variables as units.

use std::slice;

use super::naming;
use crate::error::Result;
use crate::formula::{Formula, Var, VarSet};
use crate::job::{Found, Job, List, Options};
use crate::meter::{Meter, Phase};
use crate::propagation::Chaining;
use crate::sat::{Layout, Walk};

/// The variables that must be true when the `given` ones are, those included, in byte order.
/// `None` if the given ones contradict the formula.
///
/// ```
/// use hornfork::{Formula, Options};
///
/// let formula: Formula = "id -> zip; zip -> city; city, street -> false".parse()?;
/// let closure = |given: &[&str]| hornfork::closure(&formula, given, &Options::default());
/// assert_eq!(closure(&["id"])?, Some(vec!["city", "id", "zip"]));
/// assert_eq!(closure(&["id", "street"])?, None);
/// # Ok::<(), hornfork::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Request`](crate::Error::Request) if a name, taken literally, is not in the formula, and
/// [`Error::Limit`](crate::Error::Limit) if time runs out.
pub fn closure<'f>(
    formula: &'f Formula,
    given: impl IntoIterator<Item = impl AsRef<str>>,
    options: &Options,
) -> Result<Option<Vec<&'f str>>> {
    forced_names(formula, given, true, options)
}

/// The variables that cannot be true when the `given` ones are, in byte order. `None` if the given
/// ones contradict the formula.
///
/// ```
/// use hornfork::{Formula, Options};
///
/// let formula: Formula = "sync -> online; online, offline -> false".parse()?;
/// let ruled_out = hornfork::ruled_out(&formula, ["offline"], &Options::default())?;
/// assert_eq!(ruled_out, Some(vec!["online", "sync"]));
/// # Ok::<(), hornfork::Error>(())
/// ```
///
/// # Errors
///
/// As for [`closure()`].
pub fn ruled_out<'f>(
    formula: &'f Formula,
    given: impl IntoIterator<Item = impl AsRef<str>>,
    options: &Options,
) -> Result<Option<Vec<&'f str>>> {
    forced_names(formula, given, false, options)
}

fn forced_names<'f>(
    formula: &'f Formula,
    given: impl IntoIterator<Item = impl AsRef<str>>,
    value: bool,
    options: &Options,
) -> Result<Option<Vec<&'f str>>> {
    let names = &formula.names;
    let given = Vec::from_iter(naming::listed(formula, given)?.members());
    let forced = forced(formula, &given, value, &Job::silent(options).meter)?;
    Ok(forced.map(|vars| vars.into_iter().map(|var| names.name(var)).collect()))
}

/// The answer of [`Job::closure`]. Both lists are in byte order.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Closure {
    /// The variables that were taken to be true.
    pub given: List,
    /// Those that then have the value asked for. `None` if the given ones contradict the formula.
    pub variables: Option<List>,
}

impl Job {
    /// Finds the variables that have `value` in all models in which the `given` ones are true.
    ///
    /// # Errors
    ///
    /// [`Error::Request`](crate::Error::Request) if a part of the list stands for nothing.
    pub fn closure(&self, formula: &Formula, given: &List, value: bool) -> Result<Closure> {
        let Found { vars: given, idle } = given.look_up(slice::from_ref(formula), self)?;
        let sorted = |vars: &[Var], numbers: &[u32]| {
            let named = vars.iter().map(|&var| formula.names.name(var).to_owned());
            let mut names: Vec<String> = named.chain(numbers.iter().map(u32::to_string)).collect();
            names.sort_unstable();
            names.dedup();
            List { names, ..List::default() }
        };
        // A given number that no clause holds is true too, and implies nothing.
        let variables = forced(formula, &given, value, &self.meter)?
            .map(|vars| sorted(&vars, if value { &idle } else { &[] }));
        Ok(Closure { given: sorted(&given, &idle), variables })
    }
}

/// The variables that have `value` in all models in which the `given` ones are true, in order and
/// without an encoder's own; `None` if there is no such model.
fn forced(
    formula: &Formula,
    given: &[Var],
    value: bool,
    meter: &Meter,
) -> Result<Option<Vec<Var>>> {
    let is_public = |&var: &Var| formula.role(var).is_stated();
    Ok(constant(formula, given, value, meter)?.map(|all| all.members().filter(is_public).collect()))
}

fn constant(
    formula: &Formula,
    given: &[Var],
    value: bool,
    meter: &Meter,
) -> Result<Option<VarSet>> {
    meter.enter(Phase::Solving);
    if value && let Ok(horn) = formula.horn() {
        let holds = Chaining::new(&horn).closure(given.iter().copied()).holds;
        return Ok((!holds[Var::FALSE]).then_some(holds));
    }
    let (bound, mut clauses) = (formula.names.bound(), formula.cnf.clone());
    given.iter().for_each(|var| clauses.push([var.positive()]));
    let (layout, clauses) = Layout::of(&clauses, bound);
    let mut walk = Walk::new(clauses, VarSet::new(bound, false), meter.unbounded());
    let backbone = (walk.find_model() == Some(true)).then(|| walk.backbone(value)).flatten();
    meter.check()?;
    Ok(backbone.map(|vars| VarSet::of(bound, vars.into_iter().map(|var| layout.original(var)))))
}
