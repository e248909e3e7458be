//! Plans the search of a Horn formula: how far to reduce it, and which engine lists its clauses.
//!
//! `forget` prints the clauses of a plan, and `equiv` checks them.

use std::borrow::Cow;

use indexmap::IndexSet;

use crate::error::Result;
use crate::formula::{ClauseSource, Formula, Horn, Lit, Var, VarSet};
use crate::job::{Engine, Method};
use crate::meter::{Meter, Phase};
use crate::reduce::{Purpose, reduce};
use crate::search::{self, Backtrack, Sets, SingleHead, Tree, WithoutRepeats};
use crate::tuning::forgetting::REMEMBERED_LITERALS;

pub(crate) type Clauses = Box<dyn ClauseSource + Send>;

/// A search that is ready to run. What the caller frees before it starts, no fork has to copy.
pub(crate) enum Plan {
    InProcess(Clauses),
    Fork { tree: Box<Tree>, for_every_rule: bool },
}

impl Plan {
    pub fn in_process(source: impl ClauseSource + Send + 'static) -> Self {
        Self::InProcess(Box::new(source))
    }

    pub fn start(self, meter: &Meter) -> Result<Clauses> {
        match self {
            Self::InProcess(clauses) => Ok(clauses),
            Self::Fork { tree, for_every_rule } => {
                let is_filtered = !for_every_rule && tree.has_choices();
                Ok(filtered(Box::new(search::fork(tree, for_every_rule, meter)?), is_filtered))
            }
        }
    }
}

fn filtered(clauses: Clauses, is_filtered: bool) -> Clauses {
    if is_filtered { Box::new(WithoutRepeats::new(clauses, REMEMBERED_LITERALS)) } else { clauses }
}

/// Forgetting from one Horn formula.
pub(crate) struct Forgetting<'a> {
    pub formula: &'a Formula,
    pub horn: &'a Horn,
    pub kept: &'a VarSet,
    pub method: Method,
    pub meter: &'a Meter,
}

impl Forgetting<'_> {
    pub fn plan(&self, order: &[Var], purpose: Purpose) -> Result<Plan> {
        let Self { formula: Formula { names, origin, .. }, horn, kept, method, meter } = *self;
        let reduced = |purpose| match method.paper {
            true => Ok(Cow::Borrowed(horn)),
            false => reduce(horn, kept, purpose, meter).map(Cow::Owned),
        };
        let tree = |horn: &Horn| {
            let tree = Tree::new(horn, kept, names, method.shape, meter);
            if method.paper { tree } else { tree.with_plain_rules_first() }
        };
        // Only a choice can bring a clause twice, and the paper prints one for every branch.
        let listed = |horn: &Horn, search: &dyn Fn(Tree) -> Clauses| {
            let tree = tree(horn);
            let is_filtered = !method.paper && purpose == Purpose::Print && tree.has_choices();
            Plan::InProcess(filtered(search(tree), is_filtered))
        };
        let backtrack = |horn: &Horn| listed(horn, &|tree| Box::new(Backtrack::new(tree)));
        let plan = match method.engine_for_horn() {
            Engine::Fork | Engine::PreferFork => Plan::Fork {
                tree: Box::new(tree(&*reduced(purpose)?)),
                for_every_rule: method.paper,
            },
            Engine::Set => {
                listed(&*reduced(purpose)?, &|tree| Box::new(Sets::new(tree, method.paper)))
            }
            Engine::SingleHead => {
                let input = SingleHead::check(horn, names, origin)?;
                // Reduction may give a variable a second rule, and the search can do without it.
                let reduced = reduced(purpose)?;
                let single_head = SingleHead::check(&reduced, names, origin).unwrap_or(input);
                let search = single_head.search(kept, names, method.shape, meter);
                Plan::InProcess(filtered(Box::new(search), !method.paper))
            }
            // Nothing is left to replace after these two, so the search only lists a shard's rules.
            Engine::Eliminate if method.paper => backtrack(&self.unfolded(order)?),
            Engine::Eliminate => backtrack(&*reduced(Purpose::Finish)?),
            Engine::Backtrack | Engine::Auto | Engine::Sat => backtrack(&*reduced(purpose)?),
        };
        meter.enter(Phase::Searching);
        Ok(plan)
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
