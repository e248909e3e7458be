//! Choosing by forking: the paper's `forget-fork`, in the direct style of its pseudocode.
//!
//! The sets that the paper passes and returns are marks here. A branch is a process, so it changes
//! them in place and nothing has to be undone.

use super::Tree;
use super::walk::{Mark, Walk, with_stack};
use crate::error::Result;
use crate::formula::{Lit, Var};
use crate::meter::Meter;
use crate::process::{Branch, ForkedClauses, Supervisor};

/// Starts the search in a supervisor process. With `fork_for_every_rule`, the first choice forks
/// even for a rule that has nothing to replace, as in the paper.
pub(crate) fn fork(tree: Tree, fork_for_every_rule: bool, meter: &Meter) -> Result<ForkedClauses> {
    ForkedClauses::start(tree.kept.clone(), meter, |supervisor| {
        let mut search = Search {
            tree: &tree,
            walk: Walk::new(&tree),
            clause: Vec::with_capacity(tree.kept.bound()),
        };
        // The first call finds the bounds of the stack, which no branch should have to repeat.
        with_stack(|| search.drive(supervisor, fork_for_every_rule));
    })
}

struct Search<'a> {
    tree: &'a Tree,
    walk: Walk,
    clause: Vec<Lit>,
}

impl Search<'_> {
    fn drive(&mut self, supervisor: &mut Supervisor, fork_for_every_rule: bool) {
        if fork_for_every_rule {
            return supervisor.run(|branch| self.head_implicates(branch, Walk::roots(self.tree)));
        }
        for root @ (rule, span) in Walk::roots(self.tree) {
            if !self.tree.has_nothing_to_replace(rule) {
                supervisor.run(|branch| self.head_implicates(branch, [root]));
            } else if self.tree.shape.shard.owns(span) {
                self.tree.trace_choice(rule);
                self.tree.rule(rule).write_clause(&mut self.clause);
                supervisor.send(&self.clause);
            }
        }
    }

    /// Ends each branch with one clause `S -> x`, or with failure.
    fn head_implicates(
        &mut self,
        branch: &mut Branch,
        rules: impl IntoIterator<Item = super::walk::Choice>,
    ) {
        let (tree, walk) = (self.tree, &mut self.walk);
        // Choose a kept x and a rule P -> x, and go on with F^x.
        let rule = walk.take(tree, branch.choose(rules));
        let (p, x) = (tree.rule(rule).body, tree.rule(rule).head);
        walk.marks[x] = Mark::Open;
        if !walk.may_start(tree, rule) {
            branch.fail();
        }
        body_replace(branch, tree, walk, p);
        if walk.conclude(tree, x, &mut self.clause) {
            branch.succeed(&self.clause);
        }
    }
}

/// Replaces the forgotten variables of `r` with kept ones that entail them, in `walk.body`.
fn body_replace(branch: &mut Branch, tree: &Tree, walk: &mut Walk, r: &[Var]) {
    for &y in r {
        if walk.marks[y] == Mark::Done {
            continue;
        }
        if tree.kept[y] {
            walk.body.push(y.negative());
        } else {
            // Choose P -> y, or fail, and replace P within F^y.
            walk.marks[y] = Mark::Open;
            let option = branch.choose(walk.options(tree, y));
            let p = tree.rule(walk.take(tree, option)).body;
            with_stack(|| body_replace(branch, tree, walk, p));
        }
        walk.marks[y] = Mark::Done;
    }
}
