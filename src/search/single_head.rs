//! Not choosing: the paper's `forget-singlehead`, for formulae with at most one rule for each
//! variable. Each rule gives at most one clause, in linear time.

use super::state::{BranchState, Lits, Mark, Options};
use super::{Shape, Tree};
use crate::error::{Error, Result};
use crate::formula::{ClauseSource, Horn, Lit, Names, Rule, Var, VarSet};
use crate::meter::Meter;
use crate::stack::with_stack;

/// A Horn formula in which no variable is the head of two rules.
pub(crate) struct SingleHead<'a>(&'a Horn);

impl<'a> SingleHead<'a> {
    /// Fails with a variable that has two rules.
    pub fn check(horn: &'a Horn, names: &Names, origin: &str) -> Result<Self> {
        let Some(head) = horn.shared_head() else {
            return Ok(Self(horn));
        };
        let rules = horn.filtered(|rule| rule.head == head).distinct();
        let [one, other] =
            [0, 1].map(|index| crate::formula::Clause::new(&rules.rule(index).to_clause(), names));
        let name = names.name(head);
        Err(Error::Request(format!(
            "{origin} is not single-head: `{name}` is the head of both `{one}` and \
             `{other}`; every other engine takes it"
        )))
    }

    pub fn search(
        &self,
        kept: &VarSet,
        names: &Names,
        shape: Shape,
        meter: &Meter,
    ) -> SingleHeadSearch {
        let tree = Tree::new(self.0, kept, names, shape, meter);
        SingleHeadSearch {
            state: BranchState::new(&tree),
            roots: BranchState::roots(&tree),
            tree,
            marked: Vec::new(),
            clause: Lits::new(),
        }
    }
}

pub(crate) struct SingleHeadSearch {
    tree: Tree,
    state: BranchState,
    roots: Options,
    marked: Vec<Var>,
    clause: Lits,
}

/// Replaces the forgotten variables of `r` with kept ones that entail them; `None` is failure.
fn body_replace(
    tree: &Tree,
    state: &mut BranchState,
    marked: &mut Vec<Var>,
    r: &[Var],
) -> Option<()> {
    for &y in r {
        if state.marks[y] == Mark::Done {
            continue;
        }
        marked.push(y);
        if tree.kept[y] {
            state.body.push(y.negative());
        } else {
            state.marks[y] = Mark::Open;
            let only = state.options(tree, y).next()?;
            let p = tree.rule(state.take(tree, only)).body;
            with_stack(|| body_replace(tree, state, marked, p))?;
        }
        state.marks[y] = Mark::Done;
    }
    Some(())
}

impl ClauseSource for SingleHeadSearch {
    fn next_clause(&mut self, meter: &Meter) -> Result<Option<&[Lit]>> {
        let Self { tree, state, marked, .. } = self;
        for root in self.roots.by_ref() {
            meter.spend(marked.len())?;
            marked.drain(..).for_each(|var| state.marks[var] = Mark::Unseen);
            state.body.clear();
            let Rule { body, head } = tree.rule(state.take(tree, root));
            marked.push(head);
            state.marks[head] = Mark::Open;
            meter.count("branches", 1);
            if body_replace(tree, state, marked, body).is_some()
                && state.conclude(tree, head, &mut self.clause)
            {
                return Ok(Some(&self.clause));
            }
        }
        Ok(None)
    }
}
