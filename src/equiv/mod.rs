//! Common equivalence: whether two formulae have the same consequences over their shared variables.
//!
//! Each direction looks for a clause over those variables that one formula entails and the other
//! does not.

mod solving;

use solving::Solving;

use crate::entail::Theory;
use crate::entails::Entailer;
use crate::error::{Error, Result};
use crate::formula::{Clause, Cnf, Formula, Horn, Lit, Names, Role, Var, VarSet};
use crate::meter::{Meter, Phase};
use crate::options::{Engine, Method, Options};
use crate::plan::{Forgetting, Plan};
use crate::process;
use crate::reduce::{Elimination, Purpose};
use crate::sat::refute_cnf;
use crate::search::{SingleHead, fork};

/// One of the two formulae of a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The first argument.
    First,
    /// The second argument.
    Second,
}

/// The answer of [`equiv`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Verdict {
    /// The formulae have the same consequences over the variables they share.
    Equivalent,
    /// They differ.
    #[non_exhaustive]
    NotEquivalent {
        /// A clause over the shared variables that only one of the formulae entails.
        witness: Clause,
        /// Which one.
        entailed_by: Side,
    },
}

/// Checks whether two formulae are common-equivalent.
///
/// ```
/// use hornfork::{Formula, Options, Side, Verdict};
///
/// let old: Formula = "a -> b; b -> c; c -> d".parse()?;
/// let new: Formula = "a -> x, y; x, y -> d".parse()?;
/// assert_eq!(hornfork::equiv(&old, &new, &Options::default())?, Verdict::Equivalent);
///
/// let broken: Formula = "a -> x; x, y -> d".parse()?;
/// match hornfork::equiv(&old, &broken, &Options::default())? {
///     Verdict::NotEquivalent { witness, entailed_by, .. } => {
///         assert_eq!((witness.to_string().as_str(), entailed_by), ("a -> d", Side::First));
///     }
///     Verdict::Equivalent => unreachable!(),
/// }
/// # Ok::<(), hornfork::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::Request`] if the engine does not apply to the formulae, and [`Error::Limit`] or
/// [`Error::Process`] if the answer is unknown.
pub fn equiv(first: &Formula, second: &Formula, options: &Options) -> Result<Verdict> {
    let pair = Pair::new(first, second);
    Ok(match pair.difference(options.method(), &options.meter())? {
        None => Verdict::Equivalent,
        Some((entailed_by, clause)) => {
            Verdict::NotEquivalent { witness: Clause::new(&clause, pair.names()), entailed_by }
        }
    })
}

/// A clause that only the given side entails.
type Difference = Option<(Side, Vec<Lit>)>;

/// Two formulae over one alphabet, and the variables to compare them on.
pub(crate) struct Pair {
    pub formulae: [Formula; 2],
    /// The variables that each had of its own.
    pub alphabets: [VarSet; 2],
    pub compared: VarSet,
}

impl Pair {
    /// A comparison on the shared variables.
    pub fn new(first: &Formula, second: &Formula) -> Self {
        let names = Names::of(first.names.iter().chain(second.names.iter()));
        let [(first, in_first), (second, in_second)] =
            [first, second].map(|formula| formula.over(&names));
        let compared =
            VarSet::keeping(names.bound(), in_first.members().filter(|&var| in_second[var]));
        Self { formulae: [first, second], alphabets: [in_first, in_second], compared }
    }

    /// Whether either formula has `var` only by its number.
    pub fn is_numbered(&self, var: Var) -> bool {
        self.formulae.iter().any(|formula| formula.role(var) == Role::Numbered)
    }

    /// The variables of one side that the other lacks.
    pub fn only_in(&self, side: usize) -> impl Iterator<Item = Var> {
        self.alphabets[side].members().filter(move |&var| !self.alphabets[1 - side][var])
    }

    pub fn names(&self) -> &Names {
        &self.formulae[0].names
    }

    pub fn difference(&self, method: Method, meter: &Meter) -> Result<Difference> {
        let views = self.formulae.each_ref().map(Formula::horn);
        for (formula, view) in self.formulae.iter().zip(&views) {
            if let Err(clause) = view {
                method.admit_other_than_horn(formula, *clause)?;
            }
        }
        let mut difference = match &views {
            [Ok(first), Ok(second)] => self.horn_difference([first, second], method, meter)?,
            _ => self.cnf_difference(meter)?,
        };
        if let Some((side, witness)) = difference.as_mut().filter(|_| !method.paper) {
            Entailer::new(&self.formulae[*side as usize], meter).shorten(witness);
        }
        Ok(difference)
    }

    fn horn_difference(
        &self,
        horns: [&Horn; 2],
        method: Method,
        meter: &Meter,
    ) -> Result<Difference> {
        let needs_the_tree =
            method.paper || !method.shape.shard.is_whole() || meter.tracer.is_some();
        let engine = match method.engine.unwrap_or(Engine::Fork) {
            Engine::Auto if needs_the_tree => Engine::Backtrack,
            Engine::Sat if !method.shape.shard.is_whole() => {
                return Err(Error::Request(
                    "the sat engine has no tree of choices for --shard to split; use --engine auto"
                        .to_owned(),
                ));
            }
            engine => engine,
        };
        if engine == Engine::SingleHead {
            horns.iter().zip(&self.formulae).try_for_each(|(horn, formula)| {
                SingleHead::check(horn, &formula.names, &formula.origin).map(drop)
            })?;
        }
        if matches!(engine, Engine::Auto | Engine::Sat) {
            let may_search = engine == Engine::Auto;
            return Solving { pair: self, horns, may_reduce: !method.paper, may_search, meter }
                .difference();
        }
        both_ways(|strong, weak| {
            let (formula, horn) = (&self.formulae[strong], horns[strong]);
            let forgetting = Forgetting { formula, horn, kept: &self.compared, method, meter };
            match forgetting.plan(engine, &[], Purpose::Check)? {
                Plan::Fork { tree, for_every_rule } => {
                    process::check(fork(&tree, for_every_rule, meter)?, horns[weak], meter)
                }
                Plan::InProcess(mut clauses) => {
                    let outcome = Theory::new(horns[weak]).first_unentailed(&mut *clauses, meter);
                    clauses.close(meter);
                    outcome
                }
            }
        })
    }

    /// Resolves out what is cheap, and leaves the rest to two SAT solvers.
    fn cnf_difference(&self, meter: &Meter) -> Result<Difference> {
        let simplify = |formula: &Formula| -> Result<Cnf> {
            let mut elimination = Elimination::new(&formula.cnf, &self.compared, meter);
            elimination.run(
                8 * formula.size() + (1 << 16),
                meter.budget(10_000 * formula.size() as u64 + 100_000_000),
            )?;
            Ok(elimination.to_cnf())
        };
        let simplified = [simplify(&self.formulae[0])?, simplify(&self.formulae[1])?];
        meter.enter(Phase::Solving);
        both_ways(|strong, weak| {
            refute_cnf(&simplified[strong], &simplified[weak], &self.compared, meter)
        })
    }
}

/// Asks for a clause of the first formula that the second lacks, then the other way round.
fn both_ways(
    mut witness: impl FnMut(usize, usize) -> Result<Option<Vec<Lit>>>,
) -> Result<Difference> {
    match witness(0, 1)? {
        Some(clause) => Ok(Some((Side::First, clause))),
        None => Ok(witness(1, 0)?.map(|clause| (Side::Second, clause))),
    }
}
