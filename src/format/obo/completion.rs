//! Carries subsumptions over to the variables `R/T`, to a fixed point.
//!
//! - `R/A -> R/B` where A is below B.
//! - `R/A -> S/A` where R is below S.
//! - `R/A -> R/B` where R is transitive and A is below `S/B`, for S at or below R.
//! - `R/A -> false` where A is unsatisfiable.
//!
//! Single steps are enough, since the rules chain. A step is stated in the file, or is one that a
//! definition adds to what follows from A. Each new rule can make a definition apply, hence the
//! rounds.

use std::borrow::Cow;

use foldhash::fast::RandomState;
use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;

use super::stanzas::Relation;
use crate::formula::{Builder, Rows, Var};
use crate::tuning::reading::CLASSIFYING;

/// A line, and what is wrong there.
pub(super) type Fault = (usize, String);
type Result<T> = std::result::Result<T, Fault>;
type Relations<'t> = IndexMap<Cow<'t, str>, Relation<'t>, RandomState>;

/// The rules so far, over the provisional variables of a builder.
pub(super) struct Graph<'a> {
    pub builder: Builder,
    /// The variable of each relation and filler. These come after those of all terms.
    pub links: IndexMap<(usize, Var), Var, RandomState>,
    relations: &'a Relations<'a>,
    /// For each variable, those one step above it, with the line that the step comes from.
    above: Vec<Vec<(Var, usize)>>,
    steps: HashSet<(Var, Var)>,
    conjunctions: Vec<Conjunction>,
}

/// A rule with a longer body: a definition, or a disjointness.
struct Conjunction {
    parts: Vec<Var>,
    head: Var,
    line: usize,
}

impl<'a> Graph<'a> {
    pub fn new(relations: &'a Relations<'a>) -> Self {
        let (builder, links, steps, conjunctions) = Default::default();
        Self { builder, links, relations, above: vec![Vec::new()], steps, conjunctions }
    }

    pub fn term(&mut self, name: &str, line: usize) -> Result<Var> {
        if self.builder.has(name) {
            return Err((line, format!("`{name}` would be the name of two variables")));
        }
        self.above.push(Vec::new());
        self.builder.var(name).map_err(|message| (line, message))
    }

    pub fn link(&mut self, relation: usize, filler: Var, line: usize) -> Result<Var> {
        if let Some(&link) = self.links.get(&(relation, filler)) {
            return Ok(link);
        }
        let name = format!("{}/{}", self.relations.keys()[relation], self.builder.name(filler));
        self.term(&name, line).inspect(|&link| _ = self.links.insert((relation, filler), link))
    }

    pub fn below(&mut self, low: Var, high: Var, line: usize) -> Result<()> {
        match self.add_step(low, high, line) {
            true => self.builder.rules(&[low], &[high], line).map_err(|message| (line, message)),
            false => Ok(()),
        }
    }

    pub fn conjunction(&mut self, parts: Vec<Var>, head: Var, line: usize) -> Result<()> {
        self.builder.rules(&parts, &[head], line).map_err(|message| (line, message))?;
        self.conjunctions.push(Conjunction { parts, head, line });
        Ok(())
    }

    fn add_step(&mut self, low: Var, high: Var, line: usize) -> bool {
        let is_new = low != high && self.steps.insert((low, high));
        self.above[low.index()].extend(is_new.then_some((high, line)));
        is_new
    }

    /// Adds the rules of the module's comment, and tells whether it got to the end.
    pub fn carry_over(&mut self) -> Result<bool> {
        let (mut carried, mut hierarchy) = (Vec::new(), Hierarchy::default());
        let mut spent = 0;
        loop {
            self.carry_steps(&mut carried, &mut hierarchy)?;
            let allowed = CLASSIFYING.of(self.steps.len());
            if spent > allowed {
                return Ok(false);
            }
            let mut search = Search::new(self);
            let mut fillers = Vec::from_iter(self.links.keys().map(|&(_, filler)| filler));
            fillers.sort_unstable();
            fillers.dedup();
            let before = self.steps.len();
            for filler in fillers {
                for index in search.applying(self, filler) {
                    let Conjunction { head, line, .. } = self.conjunctions[index];
                    // The other rules entail this step, so it needs no rule of its own.
                    self.add_step(filler, head, line);
                }
                // The way there may pass through an `S/B`, and such a step does not carry over.
                if search.has_reached(Var::FALSE, filler)
                    && let Some(&(_, line)) = self.above[filler.index()].first()
                {
                    self.add_step(filler, Var::FALSE, line);
                }
                if spent + search.steps > allowed {
                    break;
                }
            }
            spent += search.steps;
            if self.steps.len() == before && spent <= allowed {
                return Ok(true);
            }
        }
    }

    /// `carried` says for each link how many steps from its filler have been carried over.
    fn carry_steps(&mut self, carried: &mut Vec<usize>, hierarchy: &mut Hierarchy) -> Result<()> {
        let (relations, first_link) = (self.relations, self.above.len() - self.links.len());
        let mut next = 0;
        while let Some((&(relation, filler), &link)) = self.links.get_index(next) {
            if next == carried.len() {
                carried.push(0);
                for &(wider, line) in &relations[relation].above {
                    self.link(wider, filler, line).and_then(|high| self.below(link, high, line))?;
                }
            }
            while let Some(&(high, line)) = self.above[filler.index()].get(carried[next]) {
                carried[next] += 1;
                let as_link = high.index().checked_sub(first_link).map(|at| self.links.keys()[at]);
                let is_within = |narrower| {
                    relations[relation].is_transitive
                        && hierarchy.is_within(narrower, relation, relations)
                };
                let head = match as_link {
                    None if high == Var::FALSE => high,
                    None => self.link(relation, high, line)?,
                    Some((narrower, further)) if Some(narrower).is_some_and(is_within) => {
                        self.link(relation, further, line)?
                    }
                    Some(_) => continue,
                };
                self.below(link, head, line)?;
            }
            next += 1;
        }
        Ok(())
    }
}

/// For each relation that has been asked about, those at or above it.
#[derive(Default)]
struct Hierarchy(HashMap<usize, HashSet<usize>>);

impl Hierarchy {
    fn is_within(&mut self, narrower: usize, wider: usize, relations: &Relations) -> bool {
        let all_above = || {
            let (mut seen, mut open) = (HashSet::from_iter([narrower]), vec![narrower]);
            while let Some(relation) = open.pop() {
                let above = relations[relation].above.iter().map(|&(wider, _)| wider);
                open.extend(above.filter(|&wider| seen.insert(wider)));
            }
            seen
        };
        self.0.entry(narrower).or_insert_with(all_above).contains(&wider)
    }
}

/// Forward chaining from one term after another, each time at the cost of what it reaches.
struct Search {
    /// Each conjunction under the part that is in the fewest. A genus may be in thousands.
    watched: Rows<usize>,
    /// For each variable, the last term that it was reached from.
    reached_from: Vec<Option<Var>>,
    steps: u64,
}

impl Search {
    fn new(graph: &Graph) -> Self {
        let bound = graph.above.len();
        let mut uses = vec![0_usize; bound];
        graph
            .conjunctions
            .iter()
            .flat_map(|one| &one.parts)
            .for_each(|part| uses[part.index()] += 1);
        let rarest = |one: &Conjunction| {
            one.parts.iter().map(|part| part.index()).min_by_key(|&part| uses[part]).unwrap_or(0)
        };
        let watched = Rows::grouped(bound, graph.conjunctions.iter().map(rarest).zip(0..));
        Self { watched, reached_from: vec![None; bound], steps: bound as u64 }
    }

    fn has_reached(&self, var: Var, term: Var) -> bool {
        self.reached_from[var.index()] == Some(term)
    }

    /// The conjunctions that derive something from `term` that single steps do not.
    fn applying(&mut self, graph: &Graph, term: Var) -> Vec<usize> {
        let (mut open, mut waiting, mut applied) = (vec![term], Vec::new(), Vec::new());
        while !open.is_empty() && !graph.conjunctions.is_empty() {
            while let Some(var) = open.pop() {
                self.steps += 1;
                if self.reached_from[var.index()].replace(term) != Some(term) {
                    open.extend(graph.above[var.index()].iter().map(|&(high, _)| high));
                    waiting.extend_from_slice(&self.watched[var.index()]);
                }
            }
            self.steps += waiting.len() as u64;
            let is_reached = |var: &Var| self.has_reached(*var, term);
            waiting.retain(|&index: &usize| {
                let Conjunction { parts, head, .. } = &graph.conjunctions[index];
                let applies = !is_reached(head) && parts.iter().all(is_reached);
                open.extend(applies.then_some(*head));
                applied.extend(applies.then_some(index));
                !applies && !is_reached(head)
            });
        }
        applied
    }
}
