//! Propagation over a changing set of rules, which touches only what the assumptions reach.
//!
//! Bodies are paths in a trie, rarest variable first. A node is reached when all of its path
//! holds; its heads then hold, and each child is either reached at once or waits for its variable.
//! Rules that share a body are therefore tried once, and most others never. Marks carry the number
//! of the question that set them, so nothing is cleared between questions.

use smallvec::SmallVec;

use crate::formula::{Horn, Rule, Var, VarMap};
use crate::meter::Meter;
use crate::tuning::forgetting::CHILDREN_TRIED;

const NONE: u32 = u32::MAX;

#[derive(Default)]
struct Node {
    /// The variable that leads to each child, and the child.
    children: SmallVec<[(Var, u32); 2]>,
    /// The head and the number of each rule whose body ends here.
    heads: SmallVec<[(Var, u32); 2]>,
}

/// Where a node hangs among the children of another, or a rule among its heads.
#[derive(Clone, Copy)]
struct Slot {
    node: u32,
    index: u32,
}

#[derive(Clone, Copy)]
struct VarState {
    /// The node of the bodies that begin with this variable.
    root: u32,
    holds_in: u32,
    waited_for_in: u32,
    first_waiting: u32,
}

/// Whether `body` implies `goal`, or else a contradiction.
#[derive(Clone, Copy)]
pub(crate) struct Question<'a> {
    pub(super) body: &'a [Var],
    pub(super) goal: Var,
    without: u32,
    pub(super) steps: usize,
}

impl<'a> Question<'a> {
    pub fn new(body: &'a [Var], goal: Var) -> Self {
        Self { body, goal, without: NONE, steps: usize::MAX }
    }

    /// The same question, to be answered without the rule of that number.
    pub fn without(self, rule: usize) -> Self {
        Self { without: rule as u32, ..self }
    }

    pub(super) fn left_out(self) -> Option<usize> {
        (self.without != NONE).then_some(self.without as usize)
    }

    /// The same question, to be answered with no if it takes more than about `steps`.
    pub fn within(self, steps: usize) -> Self {
        Self { steps, ..self }
    }
}

/// Rules with non-empty bodies, numbered from 0 as they are inserted.
pub(crate) struct RuleTrie {
    rarity: VarMap<u32>,
    nodes: Vec<Node>,
    node_slots: Vec<Slot>,
    rule_slots: Vec<Slot>,
    vars: VarMap<VarState>,
    question: u32,
    /// What holds, in the order found; the first `propagated` have had their nodes reached.
    derived: Vec<Var>,
    propagated: usize,
    reached: Vec<u32>,
    /// Linked lists of waiting nodes: each entry is a node and the next entry.
    waiting: Vec<(u32, u32)>,
    /// How many of `derived` are assumptions, if their propagation can be taken up again.
    resumable: Option<usize>,
}

impl RuleTrie {
    /// An empty trie, laid out for rules like those of `sample`.
    pub fn empty_like(sample: &Horn) -> Self {
        let unused = VarState { root: NONE, holds_in: 0, waited_for_in: 0, first_waiting: NONE };
        Self {
            rarity: sample.uses(),
            nodes: Vec::new(),
            node_slots: Vec::new(),
            rule_slots: Vec::new(),
            vars: VarMap::new(sample.bound(), unused),
            question: 0,
            derived: Vec::new(),
            propagated: 0,
            reached: Vec::new(),
            waiting: Vec::new(),
            resumable: None,
        }
    }

    pub fn new(horn: &Horn) -> Self {
        let mut trie = Self::empty_like(horn);
        horn.rules().for_each(|rule| trie.insert(rule));
        trie
    }

    pub fn insert(&mut self, rule: Rule) {
        // A rule that fires at once leaves no node waiting, so the last question can go on.
        self.resumable = self.resumable.filter(|_| rule.body.iter().all(|&var| self.holds(var)));
        if self.resumable.is_some() && !self.holds(rule.head) {
            self.vars[rule.head].holds_in = self.question;
            self.derived.push(rule.head);
        }
        let mut path: SmallVec<[(u32, Var); 32]> =
            rule.body.iter().map(|&var| (self.rarity[var], var)).collect();
        path.sort_unstable();
        let first = path[0].1;
        if self.vars[first].root == NONE {
            self.vars[first].root = self.new_node(Slot { node: NONE, index: 0 });
        }
        let node =
            path[1..].iter().fold(self.vars[first].root, |node, &(_, var)| self.child(node, var));
        let heads = &mut self.nodes[node as usize].heads;
        heads.push((rule.head, self.rule_slots.len() as u32));
        self.rule_slots.push(Slot { node, index: heads.len() as u32 - 1 });
    }

    fn child(&mut self, node: u32, var: Var) -> u32 {
        let children = &self.nodes[node as usize].children;
        if let Some(&(_, child)) =
            children.iter().rev().take(CHILDREN_TRIED).find(|&&(label, _)| label == var)
        {
            return child;
        }
        let child = self.new_node(Slot { node, index: children.len() as u32 });
        self.nodes[node as usize].children.push((var, child));
        child
    }

    fn new_node(&mut self, slot: Slot) -> u32 {
        self.nodes.push(Node::default());
        self.node_slots.push(slot);
        self.nodes.len() as u32 - 1
    }

    /// Removes a rule, and the nodes that led to it alone.
    pub fn remove(&mut self, rule: usize) {
        fn vacate(entries: &mut SmallVec<[(Var, u32); 2]>, index: u32, slots: &mut [Slot]) {
            entries.swap_remove(index as usize);
            if let Some(&(_, moved)) = entries.get(index as usize) {
                slots[moved as usize].index = index;
            }
        }
        self.resumable = None;
        let Slot { mut node, index } = self.rule_slots[rule];
        vacate(&mut self.nodes[node as usize].heads, index, &mut self.rule_slots);
        loop {
            let (Node { children, heads }, parent) =
                (&self.nodes[node as usize], self.node_slots[node as usize]);
            if !children.is_empty() || !heads.is_empty() || parent.node == NONE {
                return;
            }
            node = parent.node;
            vacate(&mut self.nodes[node as usize].children, parent.index, &mut self.node_slots);
        }
    }

    pub fn entails(&mut self, question: Question, meter: &Meter) -> bool {
        self.answer(question, meter, |trie| trie.holds(question.goal))
    }

    /// Propagates `body` until a contradiction, or until `is_enough` says so after a new variable.
    pub fn propagate_until(
        &mut self,
        body: &[Var],
        meter: &Meter,
        is_enough: impl FnMut(&Self) -> bool,
    ) {
        self.answer(Question::new(body, Var::FALSE), meter, is_enough);
    }

    /// Whether the last question found `var` to hold. After a no without a bound on the steps,
    /// that is so for exactly the consequences of its body.
    pub fn holds(&self, var: Var) -> bool {
        self.vars[var].holds_in == self.question
    }

    /// The variables that the last question assumed, then those it found to hold.
    pub fn derived(&self) -> &[Var] {
        &self.derived
    }

    #[inline]
    fn answer(
        &mut self,
        question: Question,
        meter: &Meter,
        mut is_enough: impl FnMut(&Self) -> bool,
    ) -> bool {
        // Rules with one body and many heads ask about the same body many times in a row.
        let is_plain = question.without == NONE;
        if !(is_plain
            && self.resumable.is_some_and(|assumed| self.derived[..assumed] == *question.body))
        {
            self.assume(question.body);
            self.resumable = is_plain.then_some(question.body.len());
        }
        let mut steps = question.body.len() + 1;
        let mut is_settled = self.holds(Var::FALSE) || is_enough(self);
        while !is_settled && steps < question.steps {
            if let Some(node) = self.reached.pop() {
                let known = self.derived.len();
                steps += self.reach(node, question.without);
                is_settled =
                    self.derived.len() > known && (self.holds(Var::FALSE) || is_enough(self));
            } else if let Some(&var) = self.derived.get(self.propagated) {
                self.propagated += 1;
                self.wake(var);
            } else {
                break;
            }
        }
        meter.add_work(steps);
        is_settled
    }

    fn assume(&mut self, body: &[Var]) {
        if self.question == u32::MAX {
            self.vars = self
                .vars
                .iter()
                .map(|(_, &state)| VarState { holds_in: 0, waited_for_in: 0, ..state })
                .collect();
            self.question = 0;
        }
        self.question += 1;
        self.reached.clear();
        self.waiting.clear();
        self.derived.clear();
        self.derived.extend_from_slice(body);
        self.propagated = 0;
        body.iter().for_each(|&var| self.vars[var].holds_in = self.question);
    }

    /// Queues the nodes that needed only `var`.
    #[inline]
    fn wake(&mut self, var: Var) {
        let state = self.vars[var];
        if state.root != NONE {
            self.reached.push(state.root);
        }
        let mut entry =
            if state.waited_for_in == self.question { state.first_waiting } else { NONE };
        while let Some(&(node, next)) = self.waiting.get(entry as usize) {
            self.reached.push(node);
            entry = next;
        }
    }

    /// Visits a node whose path holds, and returns the steps that took.
    #[inline]
    fn reach(&mut self, node: u32, without: u32) -> usize {
        let Node { children, heads } = &self.nodes[node as usize];
        for &(head, rule) in heads {
            if self.vars[head].holds_in != self.question && rule != without {
                self.vars[head].holds_in = self.question;
                self.derived.push(head);
            }
        }
        for &(var, child) in children {
            let state = &mut self.vars[var];
            if state.holds_in == self.question {
                self.reached.push(child);
            } else {
                let next =
                    if state.waited_for_in == self.question { state.first_waiting } else { NONE };
                (state.waited_for_in, state.first_waiting) =
                    (self.question, self.waiting.len() as u32);
                self.waiting.push((child, next));
            }
        }
        1 + heads.len() + children.len()
    }
}
