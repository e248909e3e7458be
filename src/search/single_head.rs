//! Not choosing: the paper's `forget-singlehead`, for formulae with at most one rule for each
//! variable. Each rule gives at most one clause, in linear time.

use super::walk::{Lits, Mark, Options, Walk};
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
            walk: Walk::new(&tree),
            roots: Walk::roots(&tree),
            tree,
            marked: Vec::new(),
            clause: Lits::new(),
        }
    }
}

pub(crate) struct SingleHeadSearch {
    tree: Tree,
    walk: Walk,
    roots: Options,
    marked: Vec<Var>,
    clause: Lits,
}

/// Replaces the forgotten variables of `r` with kept ones that entail them; `None` is failure.
fn body_replace(tree: &Tree, walk: &mut Walk, marked: &mut Vec<Var>, r: &[Var]) -> Option<()> {
    for &y in r {
        if walk.marks[y] == Mark::Done {
            continue;
        }
        marked.push(y);
        if tree.kept[y] {
            walk.body.push(y.negative());
        } else {
            walk.marks[y] = Mark::Open;
            let only = walk.options(tree, y).next()?;
            let p = tree.rule(walk.take(tree, only)).body;
            with_stack(|| body_replace(tree, walk, marked, p))?;
        }
        walk.marks[y] = Mark::Done;
    }
    Some(())
}

impl ClauseSource for SingleHeadSearch {
    fn next_clause(&mut self, meter: &Meter) -> Result<Option<&[Lit]>> {
        let Self { tree, walk, marked, .. } = self;
        for root in self.roots.by_ref() {
            meter.spend(marked.len())?;
            marked.drain(..).for_each(|var| walk.marks[var] = Mark::Unseen);
            walk.body.clear();
            let Rule { body, head } = tree.rule(walk.take(tree, root));
            marked.push(head);
            walk.marks[head] = Mark::Open;
            meter.count("branches", 1);
            if body_replace(tree, walk, marked, body).is_some()
                && walk.conclude(tree, head, &mut self.clause)
            {
                return Ok(Some(&self.clause));
            }
        }
        Ok(None)
    }
}
