//! The `obo` format: the part of an ontology that Horn rules can say.
//!
//! A term is a variable, and so is "R some T", called `R/T`. Every rule follows from the ontology
//! as OWL reads it, and all that follows from its EL part follows from the rules. The other axioms
//! are unread statements.

mod completion;
mod graph;
mod hierarchy;
mod identity;
mod lines;
mod reading;
mod rules;
mod slice;
mod stanzas;
mod write;

pub(crate) use identity::own_name;
use reading::{Reading, Wanted};

use super::rules::find_connective;
use super::write::Writable;
use super::{Entry, Text};
use crate::error::Result;
use crate::formula::{Formula, Names, VarSet};
use crate::meter::Meter;

pub(super) const ENTRY: Entry = Entry {
    name: "obo",
    extensions: &["obo"],
    is_native: true,
    recognizes: is_obo,
    reader: Some(|text, context| {
        let links = context.listed.iter().map(String::as_str).collect();
        Ok(Reading::new(text, &Wanted { links, ..Wanted::default() })?.into_document(text))
    }),
    writer: Some(Writable {
        can_hold: |name| !name.contains(char::is_control) && identity::is_plain_id(name),
        is_only_horn: true,
        declares_variables: true,
        start: write::start,
    }),
};

/// Whether `formula` is an ontology that gives a meaning to one of `names`, and lacks that variable.
pub(crate) fn lacks_some(formula: &Formula, names: &Names) -> bool {
    let is_lacking =
        |name| formula.names.find(name).is_none() && own_name(&formula.source, name).is_some();
    formula.text.is_some() && names.iter().any(is_lacking)
}

/// The ontology `formula` with each variable of `other` that it gives a meaning to; `None` if it has
/// them all. It `respells` its own as `other` does, or else gets an equivalent variable.
///
/// If `other` is an ontology too, both get an `R/T` that shows each axiom on relations that only one has.
pub(crate) fn fitted(
    formula: &Formula,
    other: &Formula,
    respells: bool,
) -> Result<Option<Formula>> {
    let mut links = Vec::new();
    if let (Some(own), Some(theirs)) = (&formula.source.ontology, &other.source.ontology)
        && formula.text.is_some()
        && other.text.is_some()
    {
        for (having, lacking) in [(own, theirs), (theirs, own)] {
            let probes =
                having.probes.iter().filter(|(axiom, _)| !lacking.probes.contains_key(*axiom));
            links.extend(probes.map(|(_, link)| link.as_str()));
        }
    }
    if links.is_empty() && !lacks_some(formula, &other.names) {
        return Ok(None);
    }
    let (text, like) = (text_of(formula), Some(&*other.source).filter(|_| respells));
    let mut names = Vec::from_iter(other.names.iter());
    if respells { &mut links } else { &mut names }.extend(formula.names.iter());
    let document = Reading::new(&text, &Wanted { links, names, like })?.into_document(&text);
    Ok(Some(document.into_formula(text)))
}

/// The terms of the ontology `formula` that are at or below `top`.
pub(crate) fn below(formula: &Formula, top: &str) -> Result<Vec<String>> {
    let text = text_of(formula);
    let wanted = Wanted { names: vec![top], ..Wanted::default() };
    let Reading { graph, vars, .. } = Reading::new(&text, &wanted)?;
    let Some(top) = graph.find(top) else { return Ok(Vec::new()) };
    let mut reach = graph::Reach::new(&graph);
    let terms = vars.into_iter().flatten().filter(|&term| reach.start(&graph, term).has(top));
    Ok(terms.map(|term| graph.name(term).to_owned()).collect())
}

/// The text of `formula`, if it is an ontology as it was read.
pub(crate) fn as_stated(formula: &Formula) -> Option<String> {
    (formula.text.is_some() && formula.is_as_read()).then(|| without_lines(&text_of(formula), &[]))
}

/// The text of the ontology `formula` without the `is_a` lines that follow from other such lines.
pub(crate) fn minimized(formula: &Formula) -> Result<String> {
    let text = text_of(formula);
    Ok(without_lines(&text, &hierarchy::redundant_lines(&Reading::new(&text, &Wanted::default())?)))
}

/// An `is_a` line by its number, with the terms below and above.
pub(crate) type Subsumption = (usize, [String; 2]);

/// The `is_a` lines of the ontology `formula` that follow from its other axioms, and its text with
/// those lines left empty.
pub(crate) fn implied_lines(
    formula: &Formula,
    meter: &Meter,
) -> Result<(Vec<Subsumption>, String)> {
    let text = text_of(formula);
    let implied = hierarchy::implied_lines(&mut Reading::new(&text, &Wanted::default())?, meter)?;
    let stays = |number| implied.binary_search_by_key(&number, |line| line.0).is_err();
    let rest = text
        .lines()
        .flat_map(|line| [if stays(line.number) { line.text } else { "" }, "\n"])
        .collect();
    Ok((implied, rest))
}

/// The text of what the ontology `formula` says about its `kept` variables, and how many of its
/// axioms that had to drop.
pub(crate) fn sliced(formula: &Formula, kept: &VarSet, meter: &Meter) -> Result<(String, usize)> {
    slice::slice(
        &text_of(formula),
        &|name| formula.names.find(name).is_some_and(|var| kept[var]),
        meter,
    )
}

/// `dropped` is sorted.
fn without_lines(text: &Text, dropped: &[usize]) -> String {
    let lines = text.lines().skip(stanzas::preface(text));
    lines
        .filter(|line| dropped.binary_search(&line.number).is_err())
        .flat_map(|line| [line.text, "\n"])
        .collect()
}

fn text_of(formula: &Formula) -> Text {
    let content = formula.text.as_deref().cloned().unwrap_or_default();
    Text::of(&formula.origin, content)
}

/// Whether the first line opens a stanza or is one of a header. `ontology: a -> b` is a rule.
fn is_obo(text: &Text) -> bool {
    const TAGS: &str = "format-version data-version date saved-by auto-generated-by import \
                        subsetdef synonymtypedef default-namespace idspace remark ontology";
    let mut lines = text.lines().skip(stanzas::preface(text)).map(|line| line.content());
    lines.find(|line| !line.is_empty() && !line.starts_with('!')).is_some_and(|first| {
        let is_header = |(tag, _)| TAGS.split(' ').any(|known| known == tag);
        let mut has_stanza = || lines.any(|line| stanzas::opened_by(line).is_some());
        stanzas::opened_by(first).is_some()
            || first.split_once(':').is_some_and(is_header)
                && (find_connective(first).is_none() && stanzas::preface(text) == 0 || has_stanza())
    })
}
