//! How an operation is to be done.

use std::fmt;
use std::time::Duration;

use crate::error::{Error, Result};
use crate::formula::Formula;
use crate::meter::{Limits, Meter};
use crate::search::{Shape, Shard};
use crate::tuning::running::DEFAULT_MAX_PROCESSES;

/// A way to forget variables or to check equivalence. All give equivalent results.
///
/// ```
/// let mut options = hornfork::Options::default();
/// options.engine = hornfork::Engine::Eliminate;
/// let mut clauses = hornfork::forget(&"a -> x; x -> b".parse()?, ["a", "b"], &options)?;
/// assert_eq!(clauses.next().unwrap()?.to_string(), "a -> b");
/// # Ok::<(), hornfork::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The fastest that applies. It never forks, and takes any CNF.
    #[default]
    Auto,
    /// The paper's search, with a process for each choice. The caller must have only one thread.
    Fork,
    /// The same search in one process, with the same clauses in the same order.
    Backtrack,
    /// The same search on sets of outcomes, which may take exponential memory.
    Set,
    /// Polynomial, for formulae with at most one rule for each variable.
    SingleHead,
    /// Resolution, one variable at a time.
    Eliminate,
    /// A SAT solver. Only for equivalence, of any CNF.
    Sat,
    /// `Fork` for Horn formulae, or `Backtrack` if the caller has threads, and `Auto` for all
    /// others. It is the default of the command line.
    PreferFork,
}

impl Engine {
    /// Its name, as `Display` writes it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Fork => "fork",
            Self::Backtrack => "backtrack",
            Self::Set => "set",
            Self::SingleHead => "single-head",
            Self::Eliminate => "eliminate",
            Self::Sat => "sat",
            Self::PreferFork => "prefer-fork",
        }
    }
}

impl fmt::Display for Engine {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.name())
    }
}

/// The engine and the limits of a job. Reaching a limit is [`Error::Limit`].
///
/// ```
/// let mut options = hornfork::Options::default();
/// options.timeout = Some(std::time::Duration::from_secs(10));
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The engine that forgets or checks equivalence.
    pub engine: Engine,
    /// How long the job may take, from its start to its last result.
    pub timeout: Option<Duration>,
    /// How many clauses it may produce, or hold beyond those of its input.
    pub max_clauses: Option<u64>,
    /// How many processes of a search may be alive at once. The default is 1,024.
    pub max_processes: Option<u32>,
    /// The paper's algorithm and nothing else: no reduction, and a clause for every branch.
    pub paper: bool,
    /// Do without the paper's test that cuts branches bound to fail.
    pub no_prune: bool,
    /// The part of the search to do.
    pub shard: Shard,
    /// Is given a line for each choice of the search, in the process that makes the choice.
    pub tracer: Option<fn(&str)>,
    /// Give the reasons for an answer, as [`Step`](crate::Step)s.
    pub explain: bool,
    /// Compare the clauses alone, whatever [statements](crate::Formula::unread) were not read.
    pub ignore_unread: bool,
    /// Make any warning an error, before there is an answer.
    pub strict: bool,
    /// Give no notes, and save the work of finding them.
    pub quiet: bool,
}

impl Options {
    pub(super) fn meter(&self) -> Meter {
        let Self { timeout, max_clauses, .. } = *self;
        let max_processes = self.max_processes.unwrap_or(DEFAULT_MAX_PROCESSES);
        let mut meter = Meter::new(Limits { timeout, max_clauses, max_processes });
        meter.tracer = self.tracer;
        meter
    }

    pub(crate) fn method(&self) -> Method {
        let engine = Some(self.engine).filter(|&engine| engine != Engine::PreferFork);
        let shape = Shape { prune: !self.no_prune, shard: self.shard };
        Method { engine, paper: self.paper, shape }
    }
}

/// The options that decide how variables are forgotten.
#[derive(Clone, Copy)]
pub(crate) struct Method {
    /// `None` is the fork engine for Horn input, and the automatic choice for any other.
    pub engine: Option<Engine>,
    /// The paper's algorithm and nothing else: no reduction, and every branch a clause.
    pub paper: bool,
    pub shape: Shape,
}

impl Default for Method {
    fn default() -> Self {
        Self { engine: None, paper: false, shape: Shape { prune: true, shard: Shard::default() } }
    }
}

impl Method {
    pub fn engine_for_horn(&self) -> Engine {
        self.engine.unwrap_or(Engine::Fork)
    }

    /// Fails if this method needs Horn input, given a `clause` of `formula` that is not Horn.
    pub fn admit_other_than_horn(&self, formula: &Formula, clause: usize) -> Result<()> {
        let (what, instead) = match self
            .engine
            .filter(|engine| !matches!(engine, Engine::Auto | Engine::Sat))
        {
            Some(engine) => (format!("the {engine} engine"), "use Options::engine = auto"),
            None if self.paper => ("Options::paper".to_owned(), "leave it out"),
            None if !self.shape.shard.is_whole() => ("Options::shard".to_owned(), "leave it out"),
            None => return Ok(()),
        };
        let (place, clause) = (formula.place(clause), formula.clause(clause));
        Err(Error::Request(format!(
            "{place}: `{clause}` is not Horn, and {what} takes only Horn formulae; {instead}"
        )))
    }
}
