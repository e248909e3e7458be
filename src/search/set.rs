//! Choosing by collecting: the paper's `forget-set`, which takes all options at once and carries
//! the set of their outcomes. That set, and with it the memory, may be exponential.

use std::collections::BTreeSet;

use super::Tree;
use super::state::{BranchState, Mark, Options};
use crate::error::Result;
use crate::formula::{ClauseSource, Lit, Rule, Var};
use crate::meter::Meter;
use crate::stack::with_stack;

/// One outcome of `body_replace`: the paper's pair `(S, E)`.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Pair {
    body: BTreeSet<Var>,
    replaced: BTreeSet<Var>,
}

pub(crate) struct Sets {
    tree: Tree,
    state: BranchState,
    roots: Options,
    /// Whether two pairs with the same `S` give two clauses, as in the paper.
    repeats: bool,
    head: Var,
    pairs: std::vec::IntoIter<Pair>,
    clause: Vec<Lit>,
}

impl Sets {
    pub fn new(tree: Tree, repeats: bool) -> Self {
        let (state, roots) = (BranchState::new(&tree), BranchState::roots(&tree));
        Self {
            tree,
            state,
            roots,
            repeats,
            head: Var::FALSE,
            pairs: Default::default(),
            clause: Vec::new(),
        }
    }

    /// All the pairs that one rule with a kept head leads to.
    fn head_implicates(&mut self, rule: u32, meter: &Meter) -> Result<Vec<Pair>> {
        let Rule { body, head } = self.tree.rule(rule);
        self.head = head;
        self.state.marks[head] = Mark::Open;
        let start = self.state.may_start(&self.tree, rule).then(Pair::default);
        let mut pairs =
            body_replace(&self.tree, &mut self.state, body, start.into_iter().collect(), meter)?;
        self.state.marks[head] = Mark::Unseen;
        pairs.sort_unstable();
        pairs.dedup_by(|one, other| {
            one.body == other.body && (!self.repeats || one.replaced == other.replaced)
        });
        Ok(pairs)
    }
}

/// Every pair that one of `pairs` becomes when the forgotten variables of `r` are replaced.
fn body_replace(
    tree: &Tree,
    state: &mut BranchState,
    r: &[Var],
    mut pairs: Vec<Pair>,
    meter: &Meter,
) -> Result<Vec<Pair>> {
    for &y in r {
        meter.spend(1 + pairs.len() + std::mem::take(&mut state.steps))?;
        if tree.kept[y] {
            pairs.iter_mut().for_each(|pair| _ = pair.body.insert(y));
            continue;
        }
        let mut waiting: Vec<Pair> =
            pairs.extract_if(.., |pair| !pair.replaced.contains(&y)).collect();
        if waiting.is_empty() {
            continue;
        }
        state.marks[y] = Mark::Open;
        let mut options = state.options(tree, y);
        while let Some(option) = options.next() {
            let p = tree.rule(state.take(tree, option)).body;
            let before =
                if options.len() == 0 { std::mem::take(&mut waiting) } else { waiting.clone() };
            let mut after = with_stack(|| body_replace(tree, state, p, before, meter))?;
            after.iter_mut().for_each(|pair| _ = pair.replaced.insert(y));
            pairs.append(&mut after);
            meter.hold_clauses(pairs.len(), 1)?;
        }
        state.marks[y] = Mark::Unseen;
        pairs.sort_unstable();
        pairs.dedup();
        meter.peak("peak_pairs", pairs.len() as u64);
    }
    Ok(pairs)
}

impl ClauseSource for Sets {
    fn next_clause(&mut self, meter: &Meter) -> Result<Option<&[Lit]>> {
        loop {
            if let Some(pair) = self.pairs.next() {
                let body: Vec<Var> = pair.body.into_iter().collect();
                Rule { body: &body, head: self.head }.write_clause(&mut self.clause);
                return meter.spend(body.len()).map(|()| Some(&self.clause[..]));
            }
            // A set mixes the branches of a rule, so each rule goes to one shard whole.
            let shard = self.tree.shape.shard;
            let Some((rule, span)) = self.roots.find(|&(_, span)| shard.owns(span)) else {
                return Ok(None);
            };
            let rule = self.state.take(&self.tree, (rule, span.undivided()));
            self.pairs = self.head_implicates(rule, meter)?.into_iter();
        }
    }
}
