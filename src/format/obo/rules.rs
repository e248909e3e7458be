//! The rules that the axioms of an ontology state outright, and the document that holds them all.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use super::as_links;
use super::relations::{Fault, Graph};
use super::stanzas::{self, Axiom, LeftOut, Stanzas, Tag};
use crate::error::Result;
use crate::format::{Document, Format, Text};
use crate::formula::{Labels, Names, Ontology, Var, VarMap};

/// It has each `R/T` among the names `beside` whose term is its own, even if no axiom mentions it.
pub(super) fn document<'t>(text: &'t Text, beside: &[&'t Names]) -> Result<Document> {
    let mut stanzas = stanzas::read(text)?;
    let mut wanted = Vec::new();
    for name in beside.iter().flat_map(|names| names.iter()) {
        let own = |(relation, term)| Some((relation, stanzas.terms.get_index_of(term)?));
        let link = as_links(name).find_map(own).filter(|_| !stanzas.terms.contains_key(name));
        wanted.extend(link.map(|(relation, term)| (stanzas.relation(relation.into()), term)));
    }
    let blame = |(line, message): Fault| text.error_on_line(line, message);
    let mut left_out = std::mem::take(&mut stanzas.left_out);
    let mut graph = Graph::new(&stanzas.relations);
    let mut vars = Vec::new();
    for (id, term) in &stanzas.terms {
        let var = (!term.is_obsolete).then(|| graph.term(id, term.line));
        vars.push(var.transpose().map_err(blame)?);
    }
    state(&stanzas, &vars, &mut graph, &mut left_out).map_err(blame)?;
    for (relation, term) in wanted {
        let link = |filler| graph.link(relation, filler, stanzas.terms[term].line);
        vars[term].map(link).transpose().map_err(blame)?;
    }
    let is_complete = graph.carry_over().map_err(blame)?;
    let Graph { builder, links, .. } = graph;
    let (mut formula, image) = builder.finish_with_image(&text.origin);
    let mut labels = VarMap::new(formula.names.bound(), String::new());
    for (term, var) in stanzas.terms.values().zip(&vars) {
        if let (Some(label), Some(var)) = (&term.label, var) {
            labels[image[*var]] = label.replace(char::is_control, " ");
        }
    }
    for (&(relation, filler), &link) in &links {
        if let Some((id, relation)) = stanzas.relations.get_index(relation)
            && !labels[image[filler]].is_empty()
        {
            let relation = relation.label.as_ref().unwrap_or(id).replace(char::is_control, " ");
            labels[image[link]] = format!("{relation} some {}", labels[image[filler]]);
        }
    }
    formula.labels = Labels::new(&formula.names, &labels).map(Arc::new);
    let members =
        |terms: &[usize]| terms.iter().filter_map(|&term| Some(image[vars[term]?])).collect();
    let ontology = Ontology {
        subsets: stanzas
            .subsets
            .iter()
            .map(|(name, terms)| (name.to_string(), members(terms)))
            .collect(),
        links: links.iter().map(|(&(_, filler), &link)| (image[link], image[filler])).collect(),
    };
    let mut document = Document { ontology: Some(ontology), ..Document::new(formula, Format::Obo) };
    document.notes = notes(&text.origin, &stanzas, &left_out);
    document.unread = left_out.statements;
    if !is_complete {
        document.warnings.add("relations", || {
            format!(
                "{}: its definitions take too long to follow to the end, so some rules between \
                 `R/T` variables may be missing; split the ontology, or classify it first",
                text.origin
            )
        });
    }
    Ok(document)
}

/// The `intersection_of` lines of a term.
struct Definition {
    /// `None` once one is left out, since the others alone do not make the term.
    parts: Option<Vec<Var>>,
    line: usize,
}

/// Adds what the axioms say in so many words. `vars` has the variable of each term in use.
fn state(
    stanzas: &Stanzas,
    vars: &[Option<Var>],
    graph: &mut Graph,
    left_out: &mut LeftOut,
) -> std::result::Result<(), Fault> {
    let (mut definitions, mut unions) = (BTreeMap::new(), BTreeMap::new());
    for &Axiom { tag, term: own, relation, target, ref qualifiers, line } in &stanzas.axioms {
        let Some(term) = vars[own] else { continue };
        let kind = relation.map(|relation| &stanzas.relations[relation]);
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
            format!("{own} {tag}: {}{target}{qualifiers}", relation.unwrap_or_default())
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
            _ if !qualifiers.is_empty() => leave_out("qualified lines"),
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
            Tag::Below | Tag::Intersection => graph.below(term, other, line)?,
            Tag::Union => {
                unions.entry(term).or_insert((line, BTreeSet::new())).1.insert(text());
                graph.below(other, term, line)?;
            }
            Tag::Equivalent => {
                graph.below(term, other, line).and_then(|()| graph.below(other, term, line))?;
            }
            Tag::Disjoint => graph.conjunction(vec![term, other], Var::FALSE, line)?,
        }
    }
    for (line, members) in unions.into_values() {
        left_out.add("unions taken as a whole", line, Vec::from_iter(members).join(", "));
    }
    for (term, Definition { parts, line }) in definitions {
        match parts {
            // The format wants two parts at least, so a lone one has probably lost the others.
            Some(parts) if parts.len() == 1 => {
                let [own, part] = [term, parts[0]].map(|var| graph.builder.name(var));
                left_out.add(
                    "definitions of one part",
                    line,
                    format!("{own} intersection_of: {part}"),
                );
            }
            Some(parts) => graph.conjunction(parts, term, line)?,
            None => {}
        }
    }
    Ok(())
}

fn notes(origin: &str, stanzas: &Stanzas, left_out: &LeftOut) -> Vec<String> {
    let kinds =
        Vec::from_iter(left_out.counts.iter().map(|(kind, count)| format!("{kind}: {count}")));
    let total: usize = left_out.counts.values().sum();
    let plural = if total == 1 { "" } else { "s" };
    let axioms = (total > 0)
        .then(|| format!("left out {total} axiom{plural} of {origin} ({})", kinds.join(", ")));
    let mut bare = stanzas.terms.iter().filter(|(_, term)| !term.has_stanza);
    let terms = bare.next().map(|(id, term)| {
        let more = Some(bare.count()).filter(|&more| more > 0);
        let more = more.map(|more| format!(", nor for {more} more")).unwrap_or_default();
        format!("{origin}:{}: there is no stanza for the term `{id}`{more}", term.line)
    });
    axioms.into_iter().chain(terms).collect()
}
