//! The minimal sets of variables that imply some others: candidate keys, nutrients that make a
//! metabolite, observations that decide a class.
//!
//! A new variable, the *goal*, follows from all that is wanted. A set that contradicts the formula
//! implies the goal too, which makes implying it monotone. Such sets are found and not shown.

mod exchange;
mod marco;

use std::slice;

use crate::error::Result;
use crate::formula::{Formula, MAX_VARIABLES, Var, VarSet, cnf};
use crate::job::{Job, List};
use crate::meter::Phase;
use crate::sat::Entailer;
use crate::tuning::shrinking::DROPPED_ONE_BY_ONE;

/// What [`Job::keys`] looks for. The default is the candidate keys of a schema.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Keys {
    /// What must follow. Without it, all variables.
    pub of: Option<List>,
    /// What a set may hold. Without it, all variables that `of` does not list.
    pub among: Option<List>,
    /// What is true in any case.
    pub given: Option<List>,
}

impl Job {
    /// Gives `take` each minimal set that implies what `keys` wants and does not contradict
    /// `formula`, as it is found and in the same order on every run.
    ///
    /// ```
    /// use hornfork::{Job, Keys, Options};
    ///
    /// let (schema, mut found) = ("id = email; id -> city".parse()?, Vec::new());
    /// Job::new(&Options::default()).keys(&schema, &Keys::default(), |key| Ok(found.push(key.names)))?;
    /// assert_eq!(found, [["email"], ["id"]]);
    /// # Ok::<(), hornfork::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::Request`](crate::Error::Request) if a part of a list stands for nothing,
    /// [`Error::Limit`](crate::Error::Limit) at a limit, where each set counts as a clause, and the
    /// first error of `take`.
    pub fn keys(
        &self,
        formula: &Formula,
        keys: &Keys,
        mut take: impl FnMut(List) -> Result<()>,
    ) -> Result<()> {
        let (names, bound) = (&formula.names, formula.names.bound());
        let look_up = |list: &Option<List>| {
            list.as_ref().map(|list| list.look_up(slice::from_ref(formula), self)).transpose()
        };
        let (of, among, given) =
            (look_up(&keys.of)?, look_up(&keys.among)?, look_up(&keys.given)?.unwrap_or_default());
        let stated = || names.vars().filter(|&var| formula.role(var).is_stated());
        let listed = of.as_ref().map(|of| VarSet::of(bound, of.vars.iter().copied()));
        let others =
            || stated().filter(|&var| !listed.as_ref().is_some_and(|listed| listed[var])).collect();
        let mut candidates: Vec<Var> =
            among.as_ref().map_or_else(others, |among| among.vars.clone());
        candidates.sort_unstable();
        candidates.dedup();
        // A DIMACS variable in no clause follows only from itself.
        let mut idle = of.map_or_else(
            || {
                formula
                    .source
                    .numbering
                    .iter()
                    .flat_map(|all| all.idle().take(MAX_VARIABLES))
                    .collect()
            },
            |of| of.idle,
        );
        idle.retain(|number| given.idle.binary_search(number).is_err());
        let is_among = |number| {
            among
                .as_ref()
                .map_or(listed.is_none(), |among| among.idle.binary_search(number).is_ok())
        };
        if !idle.iter().all(is_among) {
            return Ok(());
        }

        let (goal, mut clauses) = (Var::new(bound), formula.cnf.clone());
        given.vars.iter().for_each(|var| clauses.push([var.positive()]));
        let wanted =
            listed.map_or_else(|| stated().collect(), |listed| Vec::from_iter(listed.members()));
        clauses.push(wanted.iter().map(|var| var.negative()).chain([goal.positive()]));
        let extended = Formula::nameless(bound + 1, clauses);
        self.meter.enter(Phase::Checking);
        let mut oracle = Oracle { entailer: Entailer::new(&extended, &self.meter), goal };
        let can_contradict = formula.cnf.iter().any(|clause| cnf::heads(clause).next().is_none());
        let mut report = |oracle: &mut Oracle, key: &[Var]| {
            if can_contradict
                && oracle.entailer.entails(&Vec::from_iter(key.iter().map(|var| var.negative())))?
            {
                return Ok(());
            }
            self.deliver()?;
            let own = key.iter().map(|&var| names.name(var).to_owned());
            take(List {
                names: own.chain(idle.iter().map(u32::to_string)).collect(),
                ..List::default()
            })
        };
        match exchange::rules(&extended, &candidates, &wanted, goal) {
            Some(rules) => exchange::enumerate(&rules, &mut oracle, &mut report, &self.meter),
            None => marco::enumerate(&candidates, &mut oracle, &mut report, &self.meter),
        }
    }
}

type Report<'r> = dyn FnMut(&mut Oracle, &[Var]) -> Result<()> + 'r;

/// Answers about sorted sets of variables.
struct Oracle<'a> {
    entailer: Entailer<'a>,
    goal: Var,
}

impl Oracle<'_> {
    fn suffices(&mut self, set: &[Var]) -> Result<bool> {
        self.entailer.entails(&Vec::from_iter(
            set.iter().map(|var| var.negative()).chain([self.goal.positive()]),
        ))
    }
}

/// A minimal part of `set` for which a monotone condition `holds`. The last members go first, and
/// those of a large set in ever smaller runs.
fn reduced(mut set: Vec<Var>, mut holds: impl FnMut(&[Var]) -> Result<bool>) -> Result<Vec<Var>> {
    let mut run = set.len();
    while run > 0 {
        run = if run > DROPPED_ONE_BY_ONE { run / 2 } else { 1 };
        let mut end = set.len();
        while end > 0 {
            let start = end.saturating_sub(run);
            let rest = [&set[..start], &set[end..]].concat();
            if holds(&rest)? {
                set = rest;
            }
            end = start;
        }
        run -= usize::from(run == 1);
    }
    Ok(set)
}
