//! Reads the stanzas of an OBO file. Those with the same id are one.

use std::borrow::Cow;
use std::collections::BTreeMap;

use foldhash::fast::RandomState;
use indexmap::IndexMap;

use super::identity::{Aliases, without_iri};
use super::lines::{Value, closes_its_quote, phrase, spelling};
use crate::error::Result;
use crate::format::Text;
use crate::format::text::found;
use crate::formula::{Subject, Unread};

type Table<'t, T> = IndexMap<Cow<'t, str>, T, RandomState>;

/// Terms and relations are found by their ids, and referred to by their places in the two tables.
#[derive(Default)]
pub(super) struct Stanzas<'t> {
    pub terms: Table<'t, Term<'t>>,
    pub relations: Table<'t, Relation<'t>>,
    pub axioms: Vec<Axiom>,
    pub subsets: BTreeMap<Cow<'t, str>, Vec<usize>>,
    pub left_out: LeftOut,
    pub aliases: Aliases<'t>,
    /// Each frame with the line at which it begins.
    pub frames: Vec<(usize, Frame)>,
}

#[derive(Default)]
pub(super) struct Term<'t> {
    /// As its stanza has it, or else its first mention.
    pub spelling: Cow<'t, str>,
    pub label: Option<Cow<'t, str>>,
    /// Where it is first mentioned.
    pub line: usize,
    pub has_stanza: bool,
    pub is_obsolete: bool,
}

#[derive(Default)]
pub(super) struct Relation<'t> {
    /// Its shorthand if it has one, or else as it is first mentioned.
    pub spelling: Cow<'t, str>,
    pub line: usize,
    pub label: Option<Cow<'t, str>>,
    /// The relations right above it, each with the line that says so.
    pub above: Vec<(usize, usize)>,
    /// This relation and then the first of each is within the second. The third is the line.
    pub chains: Vec<(usize, usize, usize)>,
    /// Terms, each with its line.
    pub domains: Vec<(usize, usize)>,
    pub ranges: Vec<(usize, usize)>,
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
    /// The relation and the term of `gci_` qualifiers, which the line's own term needs as well.
    pub condition: Option<(usize, usize)>,
    /// The other qualifiers that give the line another meaning.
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

#[derive(Clone, Copy, PartialEq, Eq)]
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

/// How many lines stand before `format-version`, if some of them are prose.
pub(super) fn preface(text: &Text) -> usize {
    const LONGEST: usize = 10;
    let lines = || text.lines().take(LONGEST).map(|line| line.content());
    let count = lines().position(|line| line.starts_with("format-version:")).unwrap_or(0);
    let is_prose =
        |line: &str| !line.is_empty() && !line.starts_with('!') && tagged(line).is_none();
    let is_preface = lines().take(count).any(is_prose)
        && lines().take(count).all(|line| opened_by(line).is_none());
    if is_preface { count } else { 0 }
}

/// The tag of a line, and the rest.
pub(super) fn tagged(line: &str) -> Option<(&str, &str)> {
    let (tag, rest) = line.split_once(':')?;
    (!tag.trim_end().contains([' ', '\t', '['])).then(|| (tag.trim_end(), rest))
}

pub(super) fn read(text: &Text) -> Result<Stanzas<'_>> {
    let mut stanzas = Stanzas { aliases: Aliases::of(text), ..Stanzas::default() };
    let (mut frame, mut last) = (Frame::Header, None);
    for line in text.lines().skip(preface(text)) {
        if !matches!(line.content().bytes().next(), None | Some(b'!')) {
            let next = stanzas.line(frame, line.content(), line.number);
            let next = next.map_err(|message| line.error(line.content(), message))?;
            stanzas.frames.extend((next != frame).then_some((line.number, next)));
            (frame, last) = (next, Some(line));
        }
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
        match (frame, tagged(content)) {
            (Frame::Term(None), Some(("id", value))) => {
                let term = self.term(word(value)?, line);
                if !std::mem::replace(&mut self.terms[term].has_stanza, true) {
                    self.terms[term].spelling = word(value)?;
                }
                return Ok(Frame::Term(Some(term)));
            }
            (Frame::Typedef(None), Some(("id", value))) => {
                return Ok(Frame::Typedef(Some(self.relation(word(value)?, line))));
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
        let relation = words.pop().map(|name| self.relation(name, line));
        let mut qualifiers = value.logical_qualifiers();
        let condition = match &qualifiers[..] {
            [("gci_filler", filler), ("gci_relation", relation)] if kind == Tag::Below => {
                Some((self.relation(relation.clone(), line), self.term(filler.clone(), line)))
            }
            _ => None,
        };
        qualifiers.retain(|_| condition.is_none());
        let pairs =
            Vec::from_iter(qualifiers.iter().map(|(key, value)| format!("{key}=\"{value}\"")));
        let qualifiers =
            if pairs.is_empty() { String::new() } else { format!(" {{{}}}", pairs.join(", ")) };
        self.axioms.push(Axiom { tag: kind, term, relation, target, condition, qualifiers, line });
        Ok(())
    }

    fn of_relation(&mut self, own: usize, tag: &str, value: &'t str, line: usize) -> Reading<()> {
        const OTHER: &str = "other properties of relations";
        let spelt = spelling(value);
        let ids = Vec::from_iter(
            spelt.split(' ').map(|word| self.aliases.relation(word.to_owned().into())),
        );
        let text = format!("{} {tag}: {}", self.relations.keys()[own], ids.join(" "));
        match tag {
            "name" => _ = self.relations[own].label.get_or_insert_with(|| phrase(value)),
            "is_a" | "equivalent_to" => {
                let other = self.relation(word(value)?, line);
                self.relations[own].above.push((other, line));
                self.relations[other].above.extend((tag != "is_a").then_some((own, line)));
            }
            "is_transitive" if flag(value)? => self.relations[own].chains.push((own, own, line)),
            "is_metadata_tag" => self.relations[own].is_metadata |= flag(value)?,
            "is_class_level" => self.relations[own].is_class_level |= flag(value)?,
            "transitive_over" => {
                let next = self.relation(word(value)?, line);
                self.relations[own].chains.push((next, own, line));
            }
            "holds_over_chain" | "equivalent_to_chain" => {
                match <[_; 2]>::try_from(Vec::from_iter(Value::new(value)?.words())) {
                    Ok(both) => {
                        let [first, next] = both.map(|name| self.relation(name, line));
                        self.relations[first].chains.push((next, own, line));
                    }
                    Err(_) => self.left_out.add("chains that are not of two relations", line, text),
                }
            }
            "domain" | "range" => {
                let term = self.term(word(value)?, line);
                let Relation { domains, ranges, .. } = &mut self.relations[own];
                if tag == "domain" { domains } else { ranges }.push((term, line));
            }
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

    pub fn term(&mut self, spelling: Cow<'t, str>, line: usize) -> usize {
        let entry = self.terms.entry(self.aliases.term(spelling.clone()));
        let place = entry.index();
        entry.or_insert_with(|| Term { spelling, line, ..Term::default() });
        place
    }

    pub fn relation(&mut self, spelling: Cow<'t, str>, line: usize) -> usize {
        let entry = self.relations.entry(self.aliases.relation(spelling.clone()));
        let (place, is_shorthand) = (entry.index(), *entry.key() != without_iri(spelling.clone()));
        let relation = entry.or_insert_with(|| Relation {
            spelling: spelling.clone(),
            line,
            ..Relation::default()
        });
        if is_shorthand && relation.spelling.contains(':') {
            relation.spelling = spelling;
        }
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
