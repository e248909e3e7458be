//! What a part of an ontology has to state, so that all follows about its terms that did before.

use foldhash::HashMap;

use super::graph::{Graph, Reach, thing};
use super::reading::Reading;
use super::stanzas::{Axiom, Tag};
use crate::error::Result;
use crate::formula::{Rows, Var};
use crate::meter::Meter;

/// What a term is said to be below or equal to, by the variables of its source.
#[derive(Clone, Default)]
pub(super) struct Place {
    pub equals: Vec<Var>,
    /// Terms and `R/T`.
    pub above: Vec<Var>,
}

pub(super) struct Classifier<'g> {
    graph: &'g Graph,
    is_kept: &'g dyn Fn(Var) -> bool,
    reach: Reach,
    /// For each variable, the last pass in which something chosen implied it.
    covered: Vec<usize>,
    pass: usize,
}

impl<'g> Classifier<'g> {
    pub fn new(graph: &'g Graph, is_kept: &'g dyn Fn(Var) -> bool) -> Self {
        Self { graph, is_kept, reach: Reach::new(graph), covered: vec![0; graph.bound()], pass: 0 }
    }

    /// The kept variables that follow from `term`, nearest first; only `false` if that does.
    pub fn consequences(&mut self, term: Var) -> Vec<Var> {
        if self.reach.start(self.graph, term).has(Var::FALSE) {
            return vec![Var::FALSE];
        }
        let found = self.reach.found.iter().map(|&(var, _)| var);
        found.filter(|&var| var != term && (self.is_kept)(var)).collect()
    }

    /// Its nearest kept superclasses, and the most specific links that it does not have from them.
    pub fn place(&mut self, term: Var) -> Place {
        let all = self.consequences(term).into_iter();
        let (links, mut terms): (Vec<Var>, Vec<Var>) =
            all.partition(|&var| self.graph.as_link(var).is_some());
        let mut equals = Vec::new();
        loop {
            let mut above = self.most_specific(&terms, &[]);
            let known = equals.len();
            equals
                .extend(above.iter().filter(|&&high| self.reach.start(self.graph, high).has(term)));
            if equals.len() == known {
                above.extend(self.most_specific(&links, &above));
                return Place { equals, above };
            }
            terms.retain(|other| !equals[known..].contains(other));
        }
    }

    /// Some of `all` that imply the others with those `given`, none of them implied by another.
    pub fn most_specific(&mut self, all: &[Var], given: &[Var]) -> Vec<Var> {
        let mut chosen = all.to_vec();
        // The first pass drops what an earlier one implies, and the second what a later one does.
        for _ in 0..2 {
            self.pass += 1;
            given.iter().for_each(|&var| self.cover(var));
            chosen.retain(|&var| {
                (self.covered[var.index()] != self.pass).then(|| self.cover(var)).is_some()
            });
            chosen.reverse();
        }
        chosen
    }

    fn cover(&mut self, var: Var) {
        for (implied, _) in &self.reach.start(self.graph, var).found {
            self.covered[implied.index()] = self.pass;
        }
    }
}

/// The `is_a` lines that other `is_a` lines imply. Of two that are alike, it is the later.
pub(super) fn redundant_lines(Reading { stanzas, vars, .. }: &Reading) -> Vec<usize> {
    let steps = Vec::from_iter(
        stanzas.axioms.iter().filter(|one| one.tag == Tag::Below && ends(one, vars).is_some()),
    );
    let from = Rows::grouped(vars.len(), steps.iter().map(|one| one.term).zip(0_usize..));
    let (mut is_dropped, mut seen) = (vec![false; steps.len()], HashMap::default());
    for (index, step) in steps.iter().enumerate().rev() {
        let mut open = vec![step.term];
        is_dropped[index] = true;
        while let Some(term) = open.pop().filter(|_| seen.get(&step.target) != Some(&index)) {
            if seen.insert(term, index) != Some(index) {
                open.extend(
                    from[term]
                        .iter()
                        .filter(|&&next| !is_dropped[next])
                        .map(|&next| steps[next].target),
                );
            }
        }
        is_dropped[index] = seen.get(&step.target) == Some(&index);
    }
    steps.iter().zip(is_dropped).filter(|step| step.1).map(|(step, _)| step.line).collect()
}

/// The `is_a` lines that all other axioms imply, each with its two terms. The last is tried first.
pub(super) fn implied_lines(
    reading: &mut Reading,
    meter: &Meter,
) -> Result<Vec<super::Subsumption>> {
    let Reading { stanzas, graph, vars, .. } = reading;
    // How many lines give each step outright.
    let mut counts = HashMap::<(Var, Var), usize>::default();
    for (tag, (own, other)) in
        stanzas.axioms.iter().filter_map(|one| Some((one.tag, ends(one, vars)?)))
    {
        *counts.entry((own, other)).or_default() +=
            usize::from(!matches!(tag, Tag::Union | Tag::Disjoint));
        *counts.entry((other, own)).or_default() +=
            usize::from(matches!(tag, Tag::Union | Tag::Equivalent));
    }
    let (mut reach, mut lines) = (Reach::new(graph), Vec::new());
    for axiom in stanzas.axioms.iter().rev().filter(|one| one.tag == Tag::Below) {
        meter.check()?;
        let Some(step @ (low, high)) = ends(axiom, vars) else { continue };
        let count = counts.entry(step).or_default();
        let follows = |graph: &Graph| reach.start(graph, low).has(high) || reach.has(Var::FALSE);
        if *count > 1 || graph.retract_if(step, follows) {
            *count -= 1;
            lines.push((axiom.line, [low, high].map(|var| graph.name(var).to_owned())));
        }
    }
    lines.reverse();
    Ok(lines)
}

/// The variables of the two terms that a line relates, if it has no relation and no qualifier.
fn ends(axiom: &Axiom, vars: &[Option<Var>]) -> Option<(Var, Var)> {
    let is_plain =
        axiom.relation.is_none() && axiom.condition.is_none() && axiom.qualifiers.is_empty();
    let var =
        |term: usize| vars[term].filter(|&var| is_plain && var != Var::FALSE && var != thing());
    var(axiom.term).zip(var(axiom.target))
}
