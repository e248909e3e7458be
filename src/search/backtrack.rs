//! Choosing by backtracking: the search of [`super::fork`] in one process, with the same clauses
//! in the same order.
//!
//! What a fork would copy is kept as three stacks that only grow along a branch: the calls of
//! `body_replace`, the changes of marks, and the body. A choice remembers their heights.

use super::Tree;
use super::state::{BranchState, Choice, Lits, Mark, Options};
use crate::error::Result;
use crate::formula::{ClauseSource, Lit, Var};
use crate::meter::Meter;

/// A place in `body_replace`: in which call, and before which variable of its body.
#[derive(Clone, Copy)]
struct Place {
    call: u32,
    next: u32,
}

/// A call of `body_replace` on the body of `rule`. It stays after it returns, since a choice made
/// inside it may come back to it.
struct Call {
    rule: u32,
    /// `None` for the call from `head_implicates`.
    caller: Option<Place>,
}

/// A choice with options left.
struct OpenChoice {
    options: Options,
    caller: Option<Place>,
    calls: usize,
    trail: usize,
    body: usize,
}

pub(crate) struct Backtrack {
    tree: Tree,
    state: BranchState,
    calls: Vec<Call>,
    /// Each variable whose mark has changed, with the mark before.
    trail: Vec<(Var, Mark)>,
    choices: Vec<OpenChoice>,
    clause: Lits,
    results: u64,
    failures: u64,
}

/// How a branch ended.
enum End {
    Replaced,
    Failed,
}

impl Backtrack {
    pub fn new(tree: Tree) -> Self {
        let first = OpenChoice {
            options: BranchState::roots(&tree),
            caller: None,
            calls: 0,
            trail: 0,
            body: 0,
        };
        let (state, choices) = (BranchState::new(&tree), vec![first]);
        Self {
            tree,
            state,
            calls: Vec::new(),
            trail: Vec::new(),
            choices,
            clause: Lits::new(),
            results: 0,
            failures: 0,
        }
    }

    /// Goes back to the latest choice with an option left, and takes it.
    fn backtrack(&mut self) -> Option<Place> {
        let choice = self.choices.last_mut()?;
        let (option, caller) = (choice.options.next(), choice.caller);
        self.calls.truncate(choice.calls);
        self.state.body.truncate(choice.body);
        self.trail.drain(choice.trail..).rev().for_each(|(var, mark)| self.state.marks[var] = mark);
        if choice.options.len() == 0 {
            self.choices.pop();
        }
        option.map(|option| self.call(option, caller))
    }

    fn call(&mut self, option: Choice, caller: Option<Place>) -> Place {
        self.calls.push(Call { rule: self.state.take(&self.tree, option), caller });
        Place { call: self.calls.len() as u32 - 1, next: 0 }
    }

    fn mark(&mut self, var: Var, mark: Mark) {
        self.trail.push((var, std::mem::replace(&mut self.state.marks[var], mark)));
    }

    /// Follows a branch from `place` to its end, taking the first option of each choice.
    fn run(&mut self, mut place: Place, meter: &Meter) -> Result<End> {
        if place.call == 0 {
            let rule = self.calls[0].rule;
            self.mark(self.tree.rule(rule).head, Mark::Open);
            if !self.state.may_start(&self.tree, rule) {
                return Ok(End::Failed);
            }
        }
        loop {
            let Call { rule, caller } = self.calls[place.call as usize];
            let rule = self.tree.rule(rule);
            let Some(&y) = rule.body.get(place.next as usize) else {
                let Some(caller) = caller else {
                    return Ok(End::Replaced);
                };
                self.mark(rule.head, Mark::Done);
                place = caller;
                continue;
            };
            place.next += 1;
            if self.state.marks[y] == Mark::Done {
                continue;
            }
            if self.tree.kept[y] {
                self.mark(y, Mark::Done);
                self.state.body.push(y.negative());
                continue;
            }
            self.mark(y, Mark::Open);
            let mut options = self.state.options(&self.tree, y);
            meter.spend(1 + std::mem::take(&mut self.state.steps))?;
            let Some(option) = options.next() else {
                return Ok(End::Failed);
            };
            if options.len() > 0 {
                let (calls, trail, body) =
                    (self.calls.len(), self.trail.len(), self.state.body.len());
                self.choices.push(OpenChoice { options, caller: Some(place), calls, trail, body });
            }
            place = self.call(option, Some(place));
        }
    }
}

impl ClauseSource for Backtrack {
    fn next_clause(&mut self, meter: &Meter) -> Result<Option<&[Lit]>> {
        while let Some(place) = self.backtrack() {
            let end = self.run(place, meter)?;
            meter.spend(1 + self.state.body.len() + std::mem::take(&mut self.state.steps))?;
            let head = self.tree.rule(self.calls[0].rule).head;
            match end {
                End::Replaced if self.state.conclude(&self.tree, head, &mut self.clause) => {
                    self.results += 1;
                    return Ok(Some(&self.clause));
                }
                End::Replaced => {}
                End::Failed => self.failures += 1,
            }
        }
        Ok(None)
    }

    fn close(&mut self, meter: &Meter) {
        meter.count("branches", self.results + self.failures);
        meter.count("failed_branches", self.failures);
    }
}
