//! The rules of an ontology while they are made, and forward chaining over them.

use foldhash::HashSet;
use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::identity;
use crate::formula::{Builder, MAX_VARIABLES, Rows, Var};

/// A line, and what is wrong there.
pub(super) type Fault = (usize, String);
pub(super) type Result<T> = std::result::Result<T, Fault>;

/// `owl:Thing`, which is true and so no variable. `owl:Nothing` is [`Var::FALSE`].
pub(super) fn thing() -> Var {
    Var::new(MAX_VARIABLES + 1)
}

/// The rules so far, over the provisional variables of a builder.
#[derive(Default)]
pub(super) struct Graph {
    pub builder: Builder,
    /// The variable of each relation and filler.
    pub links: IndexMap<(usize, Var), Var, RandomState>,
    /// How each relation is spelt.
    relations: Vec<String>,
    nodes: Vec<Node>,
    /// What is one step above `owl:Thing`.
    facts: Vec<(Var, usize)>,
    steps: HashSet<(Var, Var)>,
    conjunctions: Vec<Conjunction>,
}

#[derive(Default)]
struct Node {
    /// The variables one step above it, each with the line that the step comes from.
    above: Vec<(Var, usize)>,
    as_link: Option<(usize, Var)>,
}

/// A rule with a longer body: a definition, a disjointness, or a line with `gci_` qualifiers.
struct Conjunction {
    parts: Vec<Var>,
    head: Var,
    line: usize,
}

impl Graph {
    pub fn new(relations: Vec<String>) -> Self {
        Self { relations, nodes: vec![Node::default()], ..Self::default() }
    }

    pub fn name(&self, var: Var) -> &str {
        match var {
            Var::FALSE => identity::NOTHING,
            _ if var == thing() => identity::THING,
            _ => self.builder.name(var),
        }
    }

    pub fn find(&self, name: &str) -> Option<Var> {
        self.builder.find(name).or((name == identity::NOTHING).then_some(Var::FALSE))
    }

    pub fn bound(&self) -> usize {
        self.nodes.len()
    }

    /// The relation and the filler of an `R/T`.
    pub fn as_link(&self, var: Var) -> Option<(usize, Var)> {
        self.nodes.get(var.index())?.as_link
    }

    pub fn above(&self, var: Var) -> &[(Var, usize)] {
        self.nodes.get(var.index()).map_or(&self.facts, |node| &node.above)
    }

    pub fn step_count(&self) -> usize {
        self.steps.len()
    }

    /// Whether each rule has one variable in its body.
    pub fn has_only_steps(&self) -> bool {
        self.conjunctions.is_empty() && self.facts.is_empty()
    }

    pub fn variable(&mut self, name: &str, line: usize) -> Result<Var> {
        if self.builder.has(name) {
            return Err((line, format!("`{name}` would be the name of two variables")));
        }
        self.nodes.push(Node::default());
        self.builder.var(name).map_err(|message| (line, message))
    }

    pub fn link(&mut self, relation: usize, filler: Var, line: usize) -> Result<Var> {
        if let Some(&link) =
            self.links.get(&(relation, filler)).or((filler == Var::FALSE).then_some(&filler))
        {
            return Ok(link);
        }
        let link =
            self.variable(&format!("{}/{}", self.relations[relation], self.name(filler)), line)?;
        self.nodes[link.index()].as_link = Some((relation, filler));
        self.links.insert((relation, filler), link);
        Ok(link)
    }

    /// Takes a step out of forward chaining if `is_spare` says so of the graph without it.
    pub fn retract_if(
        &mut self,
        (low, high): (Var, Var),
        is_spare: impl FnOnce(&Self) -> bool,
    ) -> bool {
        let above = &mut self.nodes[low.index()].above;
        let step = above.iter().position(|step| step.0 == high).map(|at| above.remove(at));
        let is_spare = is_spare(self);
        self.nodes[low.index()].above.extend(step.filter(|_| !is_spare));
        is_spare
    }

    /// Adds that all of `parts` together are below `head`.
    pub fn rule(&mut self, parts: &[Var], head: Var, line: usize) -> Result<()> {
        if head == thing() || parts.contains(&Var::FALSE) {
            return Ok(());
        }
        let parts = Vec::from_iter(parts.iter().copied().filter(|&part| part != thing()));
        match parts[..] {
            [] => self.facts.push((head, line)),
            [low] if low == head || !self.steps.insert((low, head)) => return Ok(()),
            [low] => self.nodes[low.index()].above.push((head, line)),
            _ => self.conjunctions.push(Conjunction { parts: parts.clone(), head, line }),
        }
        self.builder.rules(&parts, &[head], line).map_err(|message| (line, message))
    }
}

/// Forward chaining from one start after another, each time at the cost of what it reaches. Steps
/// may be added to the graph meanwhile, but no conjunctions.
pub(super) struct Reach {
    /// What has been reached, nearest first, each with the line of the rule that gave it.
    pub found: Vec<(Var, usize)>,
    pub work: u64,
    is_found: Vec<bool>,
    /// Each conjunction under the part that is in the fewest. A genus may be in thousands.
    watched: Rows<usize>,
    waiting: Vec<usize>,
}

impl Reach {
    pub fn new(graph: &Graph) -> Self {
        let mut uses = vec![0_usize; graph.nodes.len()];
        graph
            .conjunctions
            .iter()
            .flat_map(|one| &one.parts)
            .for_each(|part| uses[part.index()] += 1);
        let rarest = |one: &Conjunction| {
            one.parts.iter().map(|part| part.index()).min_by_key(|&part| uses[part]).unwrap_or(0)
        };
        let watched = Rows::grouped(uses.len(), graph.conjunctions.iter().map(rarest).zip(0..));
        Self { found: Vec::new(), work: 0, is_found: Vec::new(), watched, waiting: Vec::new() }
    }

    pub fn has(&self, var: Var) -> bool {
        self.is_found.get(var.index()).map_or(var == thing(), |&is_found| is_found)
    }

    /// Starts anew, with what follows from `var`.
    pub fn start(&mut self, graph: &Graph, var: Var) -> &mut Self {
        self.found.drain(..).for_each(|(old, _)| self.is_found[old.index()] = false);
        self.waiting.clear();
        self.add(graph, &[(var, 0)]).add(graph, &graph.facts)
    }

    /// Goes on with what follows once `more` hold too.
    pub fn add(&mut self, graph: &Graph, more: &[(Var, usize)]) -> &mut Self {
        self.is_found.resize(graph.nodes.len(), false);
        let mut next = self.found.len();
        self.note(more);
        while next < self.found.len() {
            while let Some(&(var, _)) = self.found.get(next) {
                self.note(graph.above(var));
                if var.index() < self.watched.len() {
                    self.waiting.extend_from_slice(&self.watched[var.index()]);
                }
                next += 1;
            }
            self.work += self.waiting.len() as u64;
            let mut waiting = std::mem::take(&mut self.waiting);
            waiting.retain(|&index| {
                let Conjunction { parts, head, line } = &graph.conjunctions[index];
                if parts.iter().all(|&part| self.has(part)) {
                    self.note(&[(*head, *line)]);
                }
                !self.has(*head)
            });
            self.waiting = waiting;
        }
        self
    }

    fn note(&mut self, vars: &[(Var, usize)]) {
        self.work += vars.len() as u64;
        for &(var, line) in vars {
            if !self.has(var) {
                self.is_found[var.index()] = true;
                self.found.push((var, line));
            }
        }
    }
}
