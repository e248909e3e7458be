//! The rules that the axioms of an ontology state outright.

use std::collections::{BTreeMap, BTreeSet};

use super::graph::{Graph, Result};
use super::stanzas::{Axiom, LeftOut, Stanzas, Tag};
use crate::formula::Var;

/// The `intersection_of` lines of a term.
struct Definition {
    /// `None` once one is left out, since the others alone do not make the term.
    parts: Option<Vec<Var>>,
    line: usize,
}

/// Adds what the axioms say in so many words. `vars` has the variable of each term in use.
pub(super) fn state(
    stanzas: &Stanzas,
    vars: &[Option<Var>],
    graph: &mut Graph,
    left_out: &mut LeftOut,
) -> Result<()> {
    let (mut definitions, mut unions) = (BTreeMap::new(), BTreeMap::new());
    for &Axiom { tag, term: own, relation, target, condition, ref qualifiers, line } in
        &stanzas.axioms
    {
        let Some(term) = vars[own] else { continue };
        let kind = relation.map(|relation| &stanzas.relations[relation]);
        let is_usable = |(relation, filler): (usize, usize)| {
            let relation = &stanzas.relations[relation];
            vars[filler].is_some() && !relation.is_metadata && !relation.is_class_level
        };
        let text = || {
            let (own, target) = (&stanzas.terms.keys()[own], &stanzas.terms.keys()[target]);
            let relation = relation.map(|index| format!("{} ", stanzas.relations.keys()[index]));
            let tag = match tag {
                Tag::Below if relation.is_some() => "relationship",
                Tag::Below => "is_a",
                Tag::Intersection => "intersection_of",
                Tag::Union => "union_of",
                Tag::Equivalent => "equivalent_to",
                Tag::Disjoint => "disjoint_from",
            };
            let condition = condition.map(|(relation, filler)| {
                let (relation, filler) =
                    (&stanzas.relations.keys()[relation], &stanzas.terms.keys()[filler]);
                format!(" {{gci_filler=\"{filler}\", gci_relation=\"{relation}\"}}")
            });
            let [relation, condition] = [relation, condition].map(Option::unwrap_or_default);
            format!("{own} {tag}: {relation}{target}{condition}{qualifiers}")
        };
        let mut leave_out = |reason| {
            left_out.add(reason, line, text());
            None
        };
        let other = match (vars[target], relation) {
            _ if kind.is_some_and(|kind| kind.is_metadata) => None,
            _ if kind.is_some_and(|kind| kind.is_class_level) => {
                leave_out("class-level relationships")
            }
            _ if !qualifiers.is_empty() || !condition.is_none_or(is_usable) => {
                leave_out("qualified lines")
            }
            (None, _) => leave_out("links to obsolete terms"),
            (Some(filler), Some(relation)) => Some(graph.link(relation, filler, line)?),
            (target, None) => target,
        };
        if tag == Tag::Intersection {
            let Definition { parts, .. } =
                definitions.entry(term).or_insert(Definition { parts: Some(Vec::new()), line });
            *parts = parts.take().zip(other).map(|(mut parts, part)| {
                parts.push(part);
                parts
            });
        }
        let Some(other) = other else { continue };
        match tag {
            Tag::Below | Tag::Intersection => {
                let condition = condition
                    .and_then(|(relation, filler)| Some(graph.link(relation, vars[filler]?, line)));
                graph.rule(
                    &Vec::from_iter([term].into_iter().chain(condition.transpose()?)),
                    other,
                    line,
                )?;
            }
            Tag::Union => {
                unions.entry(term).or_insert((line, BTreeSet::new())).1.insert(text());
                graph.rule(&[other], term, line)?;
            }
            Tag::Equivalent => {
                graph.rule(&[term], other, line).and_then(|()| graph.rule(&[other], term, line))?;
            }
            Tag::Disjoint => graph.rule(&[term, other], Var::FALSE, line)?,
        }
    }
    for (id, relation) in &stanzas.relations {
        for (tag, terms) in [("domain", &relation.domains), ("range", &relation.ranges)] {
            for &(term, line) in terms.iter().filter(|&&(term, _)| vars[term].is_none()) {
                left_out.add(
                    "links to obsolete terms",
                    line,
                    format!("{id} {tag}: {}", stanzas.terms.keys()[term]),
                );
            }
        }
    }
    for (line, members) in unions.into_values() {
        left_out.add("unions taken as a whole", line, Vec::from_iter(members).join(", "));
    }
    for (term, Definition { parts, line }) in definitions {
        match parts {
            // The format wants two parts at least, so a lone one has probably lost the others.
            Some(parts) if parts.len() == 1 => {
                let [own, part] = [term, parts[0]].map(|var| graph.name(var));
                left_out.add(
                    "definitions of one part",
                    line,
                    format!("{own} intersection_of: {part}"),
                );
            }
            Some(parts) => graph.rule(&parts, term, line)?,
            None => {}
        }
    }
    Ok(())
}
