//! Which spellings stand for one term or relation.
//!
//! Each has one *id*. An OBO IRI is its id, an `alt_id` is the id of its term, and a relation that
//! is called by a shorthand has the id of its `xref`.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};

use super::lines::Value;
use crate::format::Text;
use crate::formula::Source;

pub(super) const THING: &str = "owl:Thing";
pub(super) const NOTHING: &str = "owl:Nothing";

/// The id that an IRI stands for. Anything else stays.
pub(super) fn without_iri(spelling: Cow<str>) -> Cow<str> {
    if let Some(constant) = spelling.strip_prefix("http://www.w3.org/2002/07/owl#") {
        return format!("owl:{constant}").into();
    }
    let end = spelling.strip_prefix("http://purl.obolibrary.org/obo/");
    match end.filter(|end| !end.contains(['/', '#'])).and_then(|end| end.rsplit_once('_')) {
        Some((prefix, local)) => format!("{prefix}:{local}").into(),
        None => spelling,
    }
}

/// Whether `name` reads as a term of that name.
pub(super) fn is_plain_id(name: &str) -> bool {
    without_iri(name.into()) == name && name != THING && name != NOTHING
}

/// The ways to take a name for `R/T`. An id may hold a `/` of its own.
pub(super) fn as_links(name: &str) -> impl Iterator<Item = (&str, &str)> {
    name.match_indices('/').map(|(at, _)| (&name[..at], &name[at + 1..]))
}

/// What the ontology of `source` calls the term or the `R/T` that is spelt `name`. An `R/T` need
/// not be among its variables.
pub(crate) fn own_name(source: &Source, name: &str) -> Option<String> {
    let ontology = source.ontology.as_ref()?;
    let term = |spelling: &str| {
        let id = without_iri(spelling.into());
        let own = ontology.term_spellings.get(&*id).map_or(&*id, String::as_str);
        (source.names.find(own).is_some() || own == THING || own == NOTHING).then(|| own.to_owned())
    };
    let link = |(relation, filler): (&str, &str)| {
        let own = ontology.relation_spellings.get(&*without_iri(relation.into()));
        Some(format!("{}/{}", own.map_or(relation, String::as_str), term(filler)?))
    };
    term(name).or_else(|| as_links(name).find_map(link))
}

/// The id of each `alt_id` and shorthand of a file.
#[derive(Default)]
pub(super) struct Aliases<'t> {
    pub of_terms: HashMap<Cow<'t, str>, Cow<'t, str>>,
    pub of_relations: HashMap<Cow<'t, str>, Cow<'t, str>>,
}

impl<'t> Aliases<'t> {
    /// An `alt_id` that has a stanza of its own, or that two terms claim, stands only for itself.
    pub fn of(text: &'t Text) -> Self {
        let (mut aliases, mut taken) = (Self::default(), HashSet::default());
        let (mut is_typedef, mut id) = (false, None::<Cow<str>>);
        let word = |value| Some(without_iri(Value::new(value).ok()?.words().next()?));
        let is_standard = |id: &str| id.starts_with("BFO:") || id.starts_with("RO:");
        for line in text.content.lines().map(str::trim_start) {
            if line.starts_with('[') {
                (is_typedef, id) = (line.starts_with("[Typedef]"), None);
            } else if let Some(value) = line.strip_prefix("id:") {
                id = word(value);
                taken.extend(id.clone().filter(|_| !is_typedef));
            } else if let Some(id) = id.as_ref().filter(|_| !is_typedef) {
                if let Some(other) = line.strip_prefix("alt_id:").and_then(word)
                    && aliases
                        .of_terms
                        .insert(other.clone(), id.clone())
                        .is_some_and(|old| old != *id)
                {
                    taken.insert(other);
                }
            } else if let Some(shorthand) = id.as_ref().filter(|id| !id.contains(':'))
                && let Some(xref) = line.strip_prefix("xref:").and_then(word)
                && xref.contains(':')
            {
                // Of several, the first from BFO or RO counts, as in the OBO specification.
                let chosen = aliases.of_relations.entry(shorthand.clone()).or_insert(xref.clone());
                if is_standard(&xref) && !is_standard(chosen) {
                    *chosen = xref;
                }
            }
        }
        aliases.of_terms.retain(|other, _| !taken.contains(other));
        aliases
    }

    pub fn term(&self, spelling: Cow<'t, str>) -> Cow<'t, str> {
        let id = without_iri(spelling);
        self.of_terms.get(&id).cloned().unwrap_or(id)
    }

    pub fn relation(&self, spelling: Cow<'t, str>) -> Cow<'t, str> {
        let id = without_iri(spelling);
        self.of_relations.get(&id).cloned().unwrap_or(id)
    }
}
