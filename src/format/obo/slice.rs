//! A slice of an ontology as OBO. It takes no search.
//!
//! Each kept term gets its nearest kept superclasses, its most specific links to kept terms, its
//! annotations, and its other axioms where all their terms are kept. A line of the source is copied
//! as it stands, so its text stays text.

use std::collections::BTreeSet;

use foldhash::{HashMap, HashSet};

use super::graph::{Reach, thing};
use super::hierarchy::{Classifier, Place};
use super::lines::{Value, escaped};
use super::reading::{Reading, Wanted};
use super::stanzas::{Axiom, Frame, Tag, preface, tagged};
use crate::error::Result;
use crate::format::Text;
use crate::format::text::Line;
use crate::formula::Var;
use crate::meter::Meter;

/// The text of the slice on the variables whose name `is_kept`, and how many axioms lost a term.
pub(super) fn slice(
    text: &Text,
    is_kept: &dyn Fn(&str) -> bool,
    meter: &Meter,
) -> Result<(String, usize)> {
    let source = &Reading::new(text, &Wanted::default())?;
    let graph = &source.graph;
    let kept = Vec::from_iter(
        (0..graph.bound()).map(|var| var == 0 || is_kept(graph.name(Var::new(var)))),
    );
    let is_kept = &|var: Var| var == thing() || kept[var.index()];
    let cut = Cut::new(text, source, is_kept);
    let (mut classifier, mut places) = (Classifier::new(graph, is_kept), Vec::new());
    for &(_, var) in &cut.terms {
        meter.check()?;
        places.push(classifier.place(var));
    }
    // One link may have implied another only through a term that is gone. Reading the slice shows that.
    loop {
        let (content, lost) = cut.text(&places);
        let draft = Text::of(&text.origin, content);
        let own = Reading::new(&draft, &Wanted::default())?.graph;
        let image =
            Vec::from_iter((0..graph.bound()).map(|var| own.find(graph.name(Var::new(var)))));
        let (mut reach, mut is_whole) = (Reach::new(&own), true);
        for (&(_, var), place) in cut.terms.iter().zip(&mut places) {
            meter.check()?;
            reach.start(&own, image[var.index()].unwrap_or(thing()));
            let mut missing = classifier.consequences(var);
            missing.retain(|var| {
                !image[var.index()].is_some_and(|own| reach.has(own)) && !place.above.contains(var)
            });
            is_whole &= missing.is_empty();
            place.above.extend(classifier.most_specific(&missing, &[]));
        }
        if is_whole {
            return Ok((draft.content, lost));
        }
    }
}

/// The lines of a source, by what they belong to.
struct Cut<'c> {
    source: &'c Reading<'c>,
    is_kept: &'c dyn Fn(Var) -> bool,
    /// The kept terms in the order of their stanzas, each with its variable.
    terms: Vec<(usize, Var)>,
    header: Vec<Line<'c>>,
    of_terms: HashMap<usize, Vec<Line<'c>>>,
    of_relations: HashMap<usize, Vec<Line<'c>>>,
    axioms: HashMap<usize, &'c Axiom>,
}

/// A slice while it is written.
#[derive(Default)]
struct Page {
    text: String,
    /// The relations that it mentions.
    relations: BTreeSet<usize>,
    lost: usize,
}

impl Page {
    fn line(&mut self, line: &str) {
        self.text.extend([line, "\n"]);
    }
}

impl<'c> Cut<'c> {
    fn new(text: &'c Text, source: &'c Reading, is_kept: &'c dyn Fn(Var) -> bool) -> Self {
        let (terms, header, of_terms, of_relations, axioms) = Default::default();
        let mut cut = Self { source, is_kept, terms, header, of_terms, of_relations, axioms };
        let (mut frames, mut frame) = (source.stanzas.frames.iter().peekable(), Frame::Header);
        for line in text.lines().skip(preface(text)).filter(|line| !line.content().is_empty()) {
            match (frames.next_if(|next| next.0 == line.number), frame) {
                (Some(&(_, next)), _) => frame = next,
                (None, Frame::Header) => cut.header.push(line),
                (None, Frame::Term(Some(term))) if cut.keeps(term) => {
                    cut.of_terms.entry(term).or_default().push(line)
                }
                (None, Frame::Typedef(Some(own))) => {
                    cut.of_relations.entry(own).or_default().push(line)
                }
                (None, _) => {}
            }
        }
        let terms = source.vars.iter().enumerate().filter_map(|(term, var)| Some((term, (*var)?)));
        cut.terms =
            terms.filter(|&(_, var)| is_kept(var) && var != thing() && var != Var::FALSE).collect();
        cut.terms.sort_by_key(|(term, _)| {
            cut.of_terms.get(term).map_or(usize::MAX, |lines| lines[0].number)
        });
        cut.axioms = source
            .stanzas
            .axioms
            .iter()
            .filter(|one| cut.keeps(one.term))
            .map(|one| (one.line, one))
            .collect();
        cut
    }

    fn keeps(&self, term: usize) -> bool {
        self.source.vars[term].is_some_and(self.is_kept)
    }

    fn text(&self, places: &[Place]) -> (String, usize) {
        let mut page = Page::default();
        if !self.header.iter().any(|line| line.content().starts_with("format-version")) {
            page.line("format-version: 1.2");
        }
        for line in &self.header {
            let tag = tagged(line.content()).map_or("", |(tag, _)| tag);
            match matches!(tag, "import" | "owl-axioms") || tag.starts_with("treat-xrefs-as-") {
                true => page.lost += 1,
                false => page.line(line.content()),
            }
        }
        let term_of = HashMap::from_iter(self.source.vars.iter().copied().zip(0..));
        for (&(term, _), place) in self.terms.iter().zip(places) {
            self.term(term, place, &term_of, &mut page);
        }
        let mut written = HashSet::default();
        while let Some(relation) = page.relations.pop_first() {
            if written.insert(relation) {
                self.relation(relation, &mut page);
            }
        }
        (page.text, page.lost)
    }

    fn term(
        &self,
        term: usize,
        place: &Place,
        term_of: &HashMap<Option<Var>, usize>,
        page: &mut Page,
    ) {
        let Reading { stanzas, graph, vars, .. } = self.source;
        page.line(&format!("\n[Term]\nid: {}", escaped(&stanzas.terms[term].spelling)));
        let lines = self.of_terms.get(&term).map_or(&[][..], Vec::as_slice);
        let axioms = || lines.iter().filter_map(|line| self.axioms.get(&line.number));
        let is_whole = |one: &Axiom| {
            self.keeps(one.target) && one.condition.is_none_or(|(_, filler)| self.keeps(filler))
        };
        let broken = [Tag::Intersection, Tag::Union]
            .map(|tag| axioms().any(|one| one.tag == tag && !is_whole(one)).then_some(tag));
        page.lost += broken.iter().flatten().count();
        let mut unsaid = [place.equals.clone(), place.above.clone()];
        for line in lines {
            let Some(&axiom) = self.axioms.get(&line.number) else {
                if let Some(("property_value", value)) = tagged(line.content()) {
                    page.relations.extend(self.relations_in(value).take(1));
                }
                page.line(line.content());
                continue;
            };
            let kind = axiom.relation.map(|relation| &stanzas.relations[relation]);
            let is_plain = axiom.condition.is_none()
                && axiom.qualifiers.is_empty()
                && !kind.is_some_and(|kind| kind.is_metadata || kind.is_class_level);
            let stays = if is_plain && matches!(axiom.tag, Tag::Below | Tag::Equivalent) {
                let link = |filler| {
                    axiom.relation.map_or(Some(filler), |relation| {
                        graph.links.get(&(relation, filler)).copied()
                    })
                };
                let (high, unsaid) = (
                    vars[axiom.target].and_then(link),
                    &mut unsaid[usize::from(axiom.tag == Tag::Below)],
                );
                let spellings = kind
                    .map(|kind| &kind.spelling)
                    .into_iter()
                    .chain([&stanzas.terms[axiom.target].spelling]);
                let has_own_spellings =
                    spellings.into_iter().all(|own| line.text.contains(&format!(" {own}")));
                let at = unsaid.iter().position(|&var| has_own_spellings && Some(var) == high);
                at.map(|at| unsaid.remove(at)).is_some()
            } else {
                let is_annotation = kind.is_some_and(|kind| kind.is_metadata);
                let is_broken = broken.contains(&Some(axiom.tag));
                page.lost += usize::from(!is_whole(axiom) && !is_broken && !is_annotation);
                is_whole(axiom) && !is_broken
            };
            if stays {
                page.relations.extend(
                    axiom.relation.into_iter().chain(axiom.condition.map(|(relation, _)| relation)),
                );
                page.line(line.content());
            }
        }
        let [equals, above] = unsaid;
        for (var, tag) in equals
            .into_iter()
            .map(|var| (var, "equivalent_to"))
            .chain(above.into_iter().map(|var| (var, "is_a")))
        {
            let (start, filler) =
                graph.as_link(var).map_or((format!("{tag}:"), var), |(relation, filler)| {
                    page.relations.insert(relation);
                    (
                        format!("relationship: {}", escaped(&stanzas.relations[relation].spelling)),
                        filler,
                    )
                });
            let label =
                term_of.get(&Some(filler)).and_then(|&term| stanzas.terms[term].label.as_ref());
            let comment = label.map(|label| format!(" ! {}", label.replace(char::is_control, " ")));
            page.line(&format!(
                "{start} {}{}",
                escaped(graph.name(filler)),
                comment.unwrap_or_default()
            ));
        }
    }

    fn relation(&self, relation: usize, page: &mut Page) {
        let stanzas = &self.source.stanzas;
        let own = &stanzas.relations[relation];
        page.line(&format!("\n[Typedef]\nid: {}", escaped(&own.spelling)));
        page.relations.extend(own.chains.iter().map(|&(_, whole, _)| whole));
        for line in self.of_relations.get(&relation).into_iter().flatten() {
            if own
                .domains
                .iter()
                .chain(&own.ranges)
                .any(|&(term, at)| at == line.number && !self.keeps(term))
            {
                page.lost += 1;
                continue;
            }
            match tagged(line.content()) {
                Some(("name" | "def" | "comment" | "synonym" | "xref", _)) | None => {}
                Some((_, value)) => page.relations.extend(self.relations_in(value)),
            }
            page.line(line.content());
        }
    }

    fn relations_in(&self, value: &'c str) -> impl Iterator<Item = usize> {
        let stanzas = &self.source.stanzas;
        let words = Value::new(value).into_iter().flat_map(|value| value.words());
        words.filter_map(|word| stanzas.relations.get_index_of(&stanzas.aliases.relation(word)))
    }
}
