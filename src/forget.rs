//! Forgetting: from a formula to its consequences over some of its variables.

use indexmap::IndexSet;

use crate::error::{Error, Result};
use crate::formula::{Clause, ClauseSource, Formula, Horn, Listed, Lit, Names, Var, VarSet};
use crate::meter::{Meter, Phase};
use crate::options::{Engine, Method, Options};
use crate::reduce::{ClauseSet, Elimination, Purpose, reduce};
use crate::search::{self, Backtrack, Sets, SingleHead, Tree};

/// The largest that a formula which is not Horn may grow on the way, in literals, unless the user
/// sets a limit on clauses instead. It keeps the memory near one gigabyte.
const MAX_CNF_SIZE: usize = 20_000_000;

pub(crate) type Clauses = Box<dyn ClauseSource + Send>;

/// Forgets every variable of `formula` except those in `keep`.
///
/// The result has the same consequences as `formula` over the kept variables. It may be
/// exponentially large, so it comes a clause at a time.
///
/// ```
/// use hornfork::{Formula, Options};
///
/// let formula: Formula = "a, b -> x; x, c -> d".parse()?;
/// let mut clauses = hornfork::forget(&formula, ["a", "b", "c", "d"], &Options::default())?;
/// assert_eq!(clauses.next().unwrap()?.to_string(), "a, b, c -> d");
/// assert!(clauses.next().is_none());
/// # Ok::<(), hornfork::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Request`] if a name is not in the formula, or the engine does not apply to it.
pub fn forget(
    formula: &Formula,
    keep: impl IntoIterator<Item = impl AsRef<str>>,
    options: &Options,
) -> Result<Forgotten> {
    let kept = keep
        .into_iter()
        .map(|name| formula.names.require(&crate::format::canonical(name.as_ref())))
        .collect::<Result<Vec<Var>>>()?;
    let (kept, meter) = (VarSet::keeping(formula.names.bound(), kept), options.meter());
    let source = Some(start(formula, &kept, &[], options.method(), &meter)?);
    Ok(Forgotten { source, names: formula.names.clone(), meter, produced: 0 })
}

/// The clauses that [`forget`] finds, in the same order on every run. An error is the last item.
pub struct Forgotten {
    source: Option<Clauses>,
    names: Names,
    meter: Meter,
    produced: u64,
}

impl Iterator for Forgotten {
    type Item = Result<Clause>;

    fn next(&mut self) -> Option<Result<Clause>> {
        let mut source = self.source.take()?;
        let next =
            source.next_clause(&self.meter).transpose()?.map(|lits| Clause::new(lits, &self.names));
        self.produced += 1;
        let next = self.meter.admit_clauses(self.produced).and(next);
        self.source = next.is_ok().then_some(source);
        Some(next)
    }
}

/// Starts forgetting the variables that are not `kept`. Those in `order` go first, where the
/// method has an order.
pub(crate) fn start(
    formula: &Formula,
    kept: &VarSet,
    order: &[Var],
    method: Method,
    meter: &Meter,
) -> Result<Clauses> {
    let engine = match method.engine {
        Some(Engine::Sat) => {
            return Err(Error::Request(
                "the sat engine only checks equivalence; use --engine auto to forget".to_owned(),
            ));
        }
        Some(Engine::Auto) => Engine::Backtrack,
        engine => engine.unwrap_or(Engine::Fork),
    };
    match formula.horn() {
        Ok(horn) => Forgetting { formula, horn: &horn, kept, method, engine, meter }
            .clauses(order, Purpose::Print),
        Err(clause) => method
            .refusal(formula, clause)
            .map_or_else(|| forget_from_cnf(formula, kept, meter), Err),
    }
}

/// Forgetting from one Horn formula, with one of the engines that list clauses.
pub(crate) struct Forgetting<'a> {
    pub formula: &'a Formula,
    pub horn: &'a Horn,
    pub kept: &'a VarSet,
    pub method: Method,
    pub engine: Engine,
    pub meter: &'a Meter,
}

impl Forgetting<'_> {
    pub fn clauses(&self, order: &[Var], purpose: Purpose) -> Result<Clauses> {
        let Self { formula: Formula { names, origin, .. }, horn, kept, method, meter, .. } = *self;
        Ok(match self.engine {
            Engine::Fork => Box::new(self.forked(purpose)?),
            Engine::Set => Box::new(Sets::new(self.tree(purpose)?, method.paper)),
            Engine::SingleHead => {
                SingleHead::check(horn, names, origin)?;
                // Resolving and covering never give a variable a second rule.
                let reduced = self.reduced(purpose)?;
                Box::new(SingleHead::check(&reduced, names, origin)?.search(
                    kept,
                    names,
                    method.shape,
                    meter,
                ))
            }
            Engine::Eliminate => {
                let result = if method.paper {
                    self.unfolded(order)?
                } else {
                    self.reduced(Purpose::Finish)?
                };
                // Nothing is left to replace, so the search only lists this shard's rules.
                Box::new(Backtrack::new(Tree::new(&result, kept, names, method.shape, meter)))
            }
            Engine::Backtrack | Engine::Auto | Engine::Sat => {
                Box::new(Backtrack::new(self.tree(purpose)?))
            }
        })
    }

    pub fn forked(&self, purpose: Purpose) -> Result<crate::process::ForkedClauses> {
        let tree = self.tree(purpose)?;
        self.meter.enter(Phase::Forking);
        search::fork(tree, self.method.paper, self.meter)
    }

    fn tree(&self, purpose: Purpose) -> Result<Tree> {
        Ok(Tree::new(
            &self.reduced(purpose)?,
            self.kept,
            &self.formula.names,
            self.method.shape,
            self.meter,
        ))
    }

    fn reduced(&self, purpose: Purpose) -> Result<Horn> {
        let reduced = if self.method.paper {
            self.horn.clone()
        } else {
            reduce(self.horn, self.kept, purpose, self.meter)?
        };
        self.meter.enter(Phase::Searching);
        Ok(reduced)
    }

    /// Unfolds the variables of `order`, then the other forgotten ones as they first occur.
    fn unfolded(&self, order: &[Var]) -> Result<Horn> {
        let occurring = self.formula.cnf.items().iter().map(|lit: &Lit| lit.var());
        let order: IndexSet<Var> =
            order.iter().copied().chain(occurring).filter(|&var| !self.kept[var]).collect();
        self.meter.enter(Phase::Reducing);
        search::eliminate(self.horn, &Vec::from_iter(order), self.meter)
    }
}

fn forget_from_cnf(formula: &Formula, kept: &VarSet, meter: &Meter) -> Result<Clauses> {
    const NAMES_SHOWN: usize = 10;
    let max_size = if meter.limits.max_clauses.is_some() {
        u32::MAX as usize / 8
    } else {
        MAX_CNF_SIZE.max(2 * formula.size())
    };
    let mut elimination = Elimination::new(&formula.cnf, kept, meter);
    let limit = crate::meter::limit_reached(elimination.run(max_size, meter.unbounded()))?;
    let remaining = elimination.remaining();
    if !remaining.is_empty() {
        let reason = limit.unwrap_or_else(|| format!("limit of {max_size} literals reached"));
        let names: Vec<_> = remaining
            .iter()
            .take(NAMES_SHOWN)
            .map(|&var| crate::format::spell(formula.names.name(var)))
            .collect();
        let more = remaining
            .len()
            .checked_sub(NAMES_SHOWN + 1)
            .map_or(String::new(), |more| format!(" and {} more", more + 1));
        return Err(Error::Limit(format!(
            "{reason}; too costly to forget: {}{more}",
            names.join(", ")
        )));
    }
    let mut result = ClauseSet::new(&elimination.to_cnf(), kept.bound(), meter);
    result.vivify_all(meter.budget(200 * result.size() as u64 + 10_000_000));
    meter.enter(Phase::Writing);
    Ok(Box::new(Listed::new(result.to_cnf().in_reading_order())))
}
