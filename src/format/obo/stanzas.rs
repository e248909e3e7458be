//! Reads the stanzas of an OBO file. Those with the same id are one.

use std::borrow::Cow;
use std::collections::BTreeMap;

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::lines::{Value, closes_its_quote, phrase, spelling};
use crate::error::Result;
use crate::format::Text;
use crate::format::text::found;
use crate::formula::{Subject, Unread};

type Table<'t, T> = IndexMap<Cow<'t, str>, T, RandomState>;

/// Terms and relations are referred to by their places in the two tables.
#[derive(Default)]
pub(super) struct Stanzas<'t> {
    pub terms: Table<'t, Term<'t>>,
    pub relations: Table<'t, Relation<'t>>,
    pub axioms: Vec<Axiom>,
    pub subsets: BTreeMap<Cow<'t, str>, Vec<usize>>,
    pub left_out: LeftOut,
}

#[derive(Default)]
pub(super) struct Term<'t> {
    pub label: Option<Cow<'t, str>>,
    /// Where it is first mentioned.
    pub line: usize,
    pub has_stanza: bool,
    pub is_obsolete: bool,
}

#[derive(Default)]
pub(super) struct Relation<'t> {
    pub label: Option<Cow<'t, str>>,
    /// The relations right above it, each with the line that says so.
    pub above: Vec<(usize, usize)>,
    pub is_transitive: bool,
    /// Whether it annotates a term, and says nothing of the things that the term stands for.
    pub is_metadata: bool,
    /// Whether it leads to a term itself, and not to some thing of that kind.
    pub is_class_level: bool,
}

/// A line that relates its term to `target`, or to "`relation` some `target`".
pub(super) struct Axiom {
    pub tag: Tag,
    pub term: usize,
    pub relation: Option<usize>,
    pub target: usize,
    /// The qualifiers that give the line another meaning.
    pub qualifiers: String,
    pub line: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tag {
    Below,
    Intersection,
    Union,
    Equivalent,
    Disjoint,
}

/// The axioms that are left out, and how many there are of each kind.
#[derive(Default)]
pub(super) struct LeftOut {
    pub counts: BTreeMap<&'static str, usize>,
    pub statements: Vec<Unread>,
}

impl LeftOut {
    pub fn add(&mut self, kind: &'static str, line: usize, text: String) {
        *self.counts.entry(kind).or_default() += 1;
        self.statements.push(Unread { line, text, subject: Subject::Other });
    }
}

#[derive(Clone, Copy)]
pub(super) enum Frame {
    Header,
    /// With its place, once it has its id.
    Term(Option<usize>),
    Typedef(Option<usize>),
    Instance(Option<usize>),
}

/// The stanza that a line opens.
pub(super) fn opened_by(line: &str) -> Option<Frame> {
    match line.strip_prefix('[')?.split('!').next()?.trim_end() {
        "Term]" => Some(Frame::Term(None)),
        "Typedef]" => Some(Frame::Typedef(None)),
        "Instance]" => Some(Frame::Instance(None)),
        _ => None,
    }
}

pub(super) fn read(text: &Text) -> Result<Stanzas<'_>> {
    let (mut stanzas, mut frame, mut last) = (Stanzas::default(), Frame::Header, None);
    for line in
        text.lines().filter(|line| !matches!(line.content().bytes().next(), None | Some(b'!')))
    {
        let read = stanzas.line(frame, line.content(), line.number);
        (frame, last) = (read.map_err(|message| line.error(line.content(), message))?, Some(line));
    }
    // Nothing marks the end of a file, so only a cut within a line or before an id can show.
    let Some(last) = last else { return Ok(stanzas) };
    let missing = match (frame, last.text.split_once(':')) {
        (Frame::Term(None) | Frame::Typedef(None), _) => "the `id` of this stanza",
        (_, Some(("def" | "synonym", value))) if !closes_its_quote(value) => "a closing `\"`",
        _ => return Ok(stanzas),
    };
    let message = format!("expected {missing}, found the end of the file; it may be cut");
    Err(last.error(&last.text[last.text.len()..], message).into())
}

type Reading<T> = std::result::Result<T, String>;

impl<'t> Stanzas<'t> {
    /// Reads a line within `frame`, and returns the frame of the next.
    fn line(&mut self, frame: Frame, content: &'t str, line: usize) -> Reading<Frame> {
        let is_tag = |(tag, _): &(&str, &str)| !tag.trim_end().contains([' ', '\t', '[']);
        let pair = content.split_once(':').filter(is_tag).map(|(tag, rest)| (tag.trim_end(), rest));
        match (frame, pair) {
            (Frame::Term(None), Some(("id", value))) => {
                let term = self.term(word(value)?, line);
                self.terms[term].has_stanza = true;
                return Ok(Frame::Term(Some(term)));
            }
            (Frame::Typedef(None), Some(("id", value))) => {
                return Ok(Frame::Typedef(Some(self.relation(word(value)?))));
            }
            (Frame::Term(None) | Frame::Typedef(None), _) => {
                return Err(format!("expected the `id` of this stanza, found {}", found(content)));
            }
            (_, None) => {
                let expected = "`tag: value`, `[Term]`, `[Typedef]` or `[Instance]`";
                return opened_by(content)
                    .ok_or_else(|| format!("expected {expected}, found {}", found(content)));
            }
            (Frame::Instance(None), Some(("id", value))) => {
                self.left_out.add("instances", line, format!("instance {}", spelling(value)));
                return Ok(Frame::Instance(Some(self.left_out.statements.len() - 1)));
            }
            (
                Frame::Instance(Some(index)),
                Some((tag @ ("instance_of" | "relationship" | "property_value"), value)),
            ) => {
                self.left_out.statements[index].text += &format!(", {tag}: {}", spelling(value));
            }
            (Frame::Instance(_), _) => {}
            (_, Some(("id", _))) => return Err("expected `[Term]` before this `id`".to_owned()),
            // Files that are joined end to end have headers between their stanzas.
            (_, Some(("subsetdef", value))) => {
                let name = Value::new(value)?.words().next().ok_or("expected a subset's name")?;
                self.subsets.entry(name).or_default();
            }
            (_, Some(("import", _))) => self.left_out.add("imports", line, spelling(content)),
            (_, Some(("owl-axioms", _))) => {
                self.left_out.add("`owl-axioms` lines", line, content.to_owned())
            }
            (Frame::Header, Some((tag, _))) if tag.starts_with("treat-xrefs-as-") => {
                self.left_out.add("`treat-xrefs-as` lines", line, spelling(content));
            }
            (Frame::Header, _) => {}
            (Frame::Term(Some(term)), Some((tag, value))) => {
                self.of_term(term, tag, value, line)?
            }
            (Frame::Typedef(Some(relation)), Some((tag, value))) => {
                self.of_relation(relation, tag, value, line)?;
            }
        }
        Ok(frame)
    }

    fn of_term(&mut self, term: usize, tag: &str, value: &'t str, line: usize) -> Reading<()> {
        const ONE: &str = "one term";
        match tag {
            "name" => _ = self.terms[term].label.get_or_insert_with(|| phrase(value)),
            "is_obsolete" => self.terms[term].is_obsolete |= flag(value)?,
            "subset" => self.subsets.entry(word(value)?).or_default().push(term),
            _ => {}
        }
        let (kind, lengths, expected) = match tag {
            "is_a" => (Tag::Below, 1..=1, ONE),
            "relationship" => (Tag::Below, 2..=2, "a relation and a term"),
            "intersection_of" => (Tag::Intersection, 1..=2, "a term, or a relation and a term"),
            "union_of" => (Tag::Union, 1..=1, ONE),
            "equivalent_to" => (Tag::Equivalent, 1..=1, ONE),
            "disjoint_from" => (Tag::Disjoint, 1..=1, ONE),
            _ => return Ok(()),
        };
        let value = Value::new(value)?;
        let mut words = Vec::from_iter(value.words());
        let target = lengths.contains(&words.len()).then(|| words.pop()).flatten();
        let target =
            self.term(target.ok_or_else(|| format!("expected {expected} after `{tag}`"))?, line);
        let relation = words.pop().map(|name| self.relation(name));
        let qualifiers = value.logical_qualifiers();
        self.axioms.push(Axiom { tag: kind, term, relation, target, qualifiers, line });
        Ok(())
    }

    fn of_relation(&mut self, own: usize, tag: &str, value: &'t str, line: usize) -> Reading<()> {
        const OTHER: &str = "other properties of relations";
        let text = format!("{} {tag}: {}", self.relations.keys()[own], spelling(value));
        match tag {
            "name" => _ = self.relations[own].label.get_or_insert_with(|| phrase(value)),
            "is_a" | "equivalent_to" => {
                let other = self.relation(word(value)?);
                self.relations[own].above.push((other, line));
                self.relations[other].above.extend((tag != "is_a").then_some((own, line)));
            }
            "is_transitive" => self.relations[own].is_transitive |= flag(value)?,
            "is_metadata_tag" => self.relations[own].is_metadata |= flag(value)?,
            "is_class_level" => self.relations[own].is_class_level |= flag(value)?,
            "holds_over_chain" | "equivalent_to_chain" | "transitive_over" => {
                self.left_out.add("chains", line, text);
            }
            "domain" => self.left_out.add("domains", line, text),
            "range" => self.left_out.add("ranges", line, text),
            "inverse_of" => self.left_out.add("inverses", line, text),
            "disjoint_from" | "disjoint_over" | "intersection_of" | "union_of" => {
                self.left_out.add(OTHER, line, text);
            }
            "is_symmetric"
            | "is_asymmetric"
            | "is_anti_symmetric"
            | "is_reflexive"
            | "is_functional"
            | "is_inverse_functional"
                if flag(value)? =>
            {
                self.left_out.add(OTHER, line, text);
            }
            _ => {}
        }
        Ok(())
    }

    fn term(&mut self, id: Cow<'t, str>, line: usize) -> usize {
        let entry = self.terms.entry(id);
        let place = entry.index();
        entry.or_insert_with(|| Term { line, ..Term::default() });
        place
    }

    pub fn relation(&mut self, id: Cow<'t, str>) -> usize {
        let entry = self.relations.entry(id);
        let place = entry.index();
        entry.or_default();
        place
    }
}

fn word(value: &str) -> Reading<Cow<'_, str>> {
    let mut words = Value::new(value)?.words();
    let only = words.next().filter(|_| words.next().is_none());
    only.ok_or_else(|| format!("expected one word, found {}", found(value.trim())))
}

fn flag(value: &str) -> Reading<bool> {
    word(value)?
        .parse()
        .map_err(|_| format!("expected `true` or `false`, found {}", found(value.trim())))
}
