//! The rules from the variables `R/T`, which give all that the completion of EL++ does (Baader,
//! Brandt and Lutz, 2005 and 2008).
//!
//! `R/A` says that R leads to something that is an A and in the ranges of R. So it implies:
//!
//! - `S/A` where R is below S, and the domains of R.
//! - `R/B` for each B that follows from A and the ranges.
//! - `T/B` for each `S/B` that follows from them, where R and then S is within T.
//! - `false` if that follows from them.
//!
//! Rules chain, so most of this comes from carrying each stated step of A over to `R/A`. Rounds of
//! forward chaining then add what is still missing, until nothing is.

use std::rc::Rc;

use foldhash::{HashMap, HashSet};

use super::graph::{Graph, Reach, Result, thing};
use super::stanzas::{Relation, Stanzas};
use crate::formula::Var;
use crate::tuning::reading::CLASSIFYING;

/// Adds the rules, and tells whether it got to the end. `vars` has the variable of each term in use.
pub(super) fn complete(graph: &mut Graph, stanzas: &Stanzas, vars: &[Option<Var>]) -> Result<bool> {
    let is_plain = |(own, relation): (usize, &Relation)| {
        let is_transitivity =
            relation.chains.iter().all(|&(next, whole, _)| [next, whole] == [own; 2]);
        is_transitivity && relation.domains.is_empty() && relation.ranges.is_empty()
    };
    let has_thing = graph.links.keys().any(|&(_, filler)| filler == thing());
    let needs_rounds = has_thing
        || !graph.has_only_steps()
        || !stanzas.relations.values().enumerate().all(is_plain);
    let mut completion =
        Completion { graph, stanzas, vars, has_thing, carried: 0, inherited: HashMap::default() };
    completion.carry()?;
    if needs_rounds { completion.rounds() } else { Ok(true) }
}

struct Completion<'a> {
    graph: &'a mut Graph,
    stanzas: &'a Stanzas<'a>,
    vars: &'a [Option<Var>],
    /// Whether some `R/owl:Thing` is a variable. Otherwise none is made.
    has_thing: bool,
    /// How many links have got the steps of their fillers.
    carried: usize,
    inherited: HashMap<usize, Rc<Inherited>>,
}

/// What holds of a relation, with all that it has from those above it.
#[derive(Default)]
struct Inherited {
    at_or_above: HashSet<usize>,
    ranges: Vec<(Var, usize)>,
    /// For each relation that may follow it, those that the two together are within.
    chains: HashMap<usize, Vec<usize>>,
}

impl Completion<'_> {
    fn inherited(&mut self, relation: usize) -> Rc<Inherited> {
        let gather = || {
            let (mut all, mut open) = (Inherited::default(), vec![relation]);
            while let Some(next) = open.pop() {
                if all.at_or_above.insert(next) {
                    let Relation { above, ranges, chains, .. } = &self.stanzas.relations[next];
                    open.extend(above.iter().map(|&(wider, _)| wider));
                    all.ranges.extend(
                        ranges.iter().filter_map(|&(term, line)| Some((self.vars[term]?, line))),
                    );
                    chains.iter().for_each(|&(next, whole, _)| {
                        all.chains.entry(next).or_default().push(whole)
                    });
                }
            }
            Rc::new(all)
        };
        self.inherited.entry(relation).or_insert_with(gather).clone()
    }

    fn lead(&mut self, link: Var, (relation, filler): (usize, Var), line: usize) -> Result<Var> {
        let head = self.graph.link(relation, filler, line)?;
        self.graph.rule(&[link], head, line).map(|()| head)
    }

    /// Gives each new link the rules that take no search.
    fn carry(&mut self) -> Result<()> {
        while let Some((&(relation, filler), &link)) = self.graph.links.get_index(self.carried) {
            self.carried += 1;
            let Relation { above, domains, chains, .. } = &self.stanzas.relations[relation];
            for &(wider, line) in above {
                self.lead(link, (wider, filler), line)?;
            }
            for &(term, line) in domains {
                self.vars[term].map_or(Ok(()), |domain| self.graph.rule(&[link], domain, line))?;
            }
            for (high, line) in self.graph.above(filler).to_vec() {
                let Some((narrower, further)) = self.graph.as_link(high) else {
                    self.lead(link, (relation, high), line)?;
                    continue;
                };
                for &(next, whole, _) in chains {
                    if self.inherited(narrower).at_or_above.contains(&next) {
                        self.lead(link, (whole, further), line)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn rounds(&mut self) -> Result<bool> {
        let (mut of_filler, mut of_link) = (Reach::new(self.graph), Reach::new(self.graph));
        loop {
            let before = self.graph.step_count();
            // The links of a term's parents are made after its own, and hold most of what it needs.
            for index in (0..self.graph.links.len()).rev() {
                if of_filler.work + of_link.work > CLASSIFYING.of(self.graph.step_count()) {
                    return Ok(false);
                }
                self.add_missing(index, &mut of_filler, &mut of_link)?;
            }
            if self.graph.step_count() == before {
                return Ok(true);
            }
        }
    }

    fn add_missing(
        &mut self,
        index: usize,
        of_filler: &mut Reach,
        of_link: &mut Reach,
    ) -> Result<()> {
        let ((relation, filler), link) = (self.graph.links.keys()[index], self.graph.links[index]);
        let inherited = self.inherited(relation);
        of_filler.start(self.graph, filler).add(self.graph, &inherited.ranges);
        of_link.start(self.graph, link);
        let top = self.has_thing.then(|| (thing(), self.stanzas.relations[relation].line));
        for &(var, line) in of_filler.found.iter().chain(&top) {
            let (wholes, further) = match self.graph.as_link(var) {
                Some((next, further)) => {
                    (inherited.chains.get(&next).map_or(&[][..], Vec::as_slice), further)
                }
                None => (&[relation][..], var),
            };
            for &whole in wholes {
                let known = self.graph.links.get(&(whole, further));
                if !of_link.has(Var::FALSE) && !known.is_some_and(|&head| of_link.has(head)) {
                    let head = self.lead(link, (whole, further), line)?;
                    self.carry()?;
                    of_link.add(self.graph, &[(head, line)]);
                }
            }
        }
        Ok(())
    }
}
