//! The rules of an ontology, and its slices as OBO, give just what a naive EL++ completion does.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use hornfork::{Format, Formula, Options};

use crate::brute::for_seeds;
use crate::scratch::Scratch;

const TERMS: usize = 6;
const RELATIONS: usize = 3;
/// Stands among the terms of something that cannot exist.
const NOTHING: usize = TERMS;

/// A term, or a relation and a term.
type Class = (Option<usize>, usize);

fn spelt((relation, term): Class, between: &str) -> String {
    relation.map_or(format!("T:{term}"), |relation| format!("r{relation}{between}T:{term}"))
}

#[derive(Default)]
struct Ontology {
    inclusions: Vec<(Vec<Class>, Class)>,
    /// One relation, or two in a row, and the relation that this is within.
    roles: Vec<(Vec<usize>, usize)>,
    domains: Vec<(usize, usize)>,
    ranges: Vec<(usize, usize)>,
    text: String,
}

impl Ontology {
    fn random(rng: &mut Rng) -> Self {
        let mut own = Self::default();
        for r in 0..RELATIONS {
            own.text += &format!("[Typedef]\nid: r{r}\n");
            let ([first, second], term) =
                ([(); 2].map(|()| rng.usize(..RELATIONS)), rng.usize(..TERMS));
            // EL++ wants no range on the end of a chain that its last step lacks.
            let is_last = r + 1 == RELATIONS;
            for kind in (0..5).filter(|_| rng.u8(..3) == 0) {
                let (line, role) = match (kind, is_last) {
                    (0, _) => ("is_transitive: true".to_owned(), Some((vec![r, r], r))),
                    (1, false) => (format!("is_a: r{}", r + 1), Some((vec![r], r + 1))),
                    (1, true) => {
                        (format!("transitive_over: r{second}"), Some((vec![r, second], r)))
                    }
                    (2, _) => (format!("domain: T:{first}"), None),
                    (3, false) => (format!("range: T:{term}"), None),
                    (_, true) => (
                        format!("holds_over_chain: r{first} r{second}"),
                        Some((vec![first, second], r)),
                    ),
                    _ => continue,
                };
                own.domains.extend(line.starts_with("domain").then_some((r, first)));
                own.ranges.extend(line.starts_with("range").then_some((r, term)));
                own.roles.extend(role);
                own.text += &format!("{line}\n");
            }
        }
        for term in 0..TERMS {
            own.text += &format!("[Term]\nid: T:{term}\n");
            let (this, mut is_defined) = ((None, term), false);
            for _ in 0..rng.u8(..3) {
                let plain = (None, rng.usize(..TERMS));
                let [link, other] =
                    [(); 2].map(|()| (Some(rng.usize(..RELATIONS)), rng.usize(..TERMS)));
                let (line, inclusions) = match rng.u8(..12) {
                    0 => (
                        format!("disjoint_from: T:{}", plain.1),
                        vec![(vec![this, plain], (None, NOTHING))],
                    ),
                    1..4 if !std::mem::replace(&mut is_defined, true) => (
                        format!(
                            "intersection_of: T:{}\nintersection_of: {}",
                            plain.1,
                            spelt(link, " ")
                        ),
                        vec![(vec![this], plain), (vec![this], link), (vec![plain, link], this)],
                    ),
                    4 => (
                        format!(
                            "relationship: {} {{gci_relation=\"r{}\", gci_filler=\"T:{}\"}}",
                            spelt(link, " "),
                            other.0.unwrap(),
                            other.1
                        ),
                        vec![(vec![this, other], link)],
                    ),
                    5..8 => (format!("is_a: T:{}", plain.1), vec![(vec![this], plain)]),
                    _ => (format!("relationship: {}", spelt(link, " ")), vec![(vec![this], link)]),
                };
                own.inclusions.extend(inclusions);
                own.text += &format!("{line}\n");
            }
        }
        own
    }

    /// The classes that something in `start` is in, by building its canonical model. There is one
    /// thing for that, `None`, and one for the end of each link.
    fn above(&self, start: Class) -> Option<BTreeSet<Class>> {
        type Thing = Option<Class>;
        let mut facts = BTreeSet::<(Thing, Class)>::from([(None, start)]);
        let mut edges = BTreeSet::<(Thing, usize, Thing)>::new();
        // What is said to hold gets a witness. What is seen to hold needs none.
        let mut seen = BTreeSet::new();
        loop {
            let before = (facts.len(), edges.len(), seen.len());
            for (thing, class) in facts.clone() {
                seen.insert((thing, class));
                if let (Some(relation), term) = class {
                    edges.insert((thing, relation, Some(class)));
                    facts.insert((Some(class), (None, term)));
                }
                let applying = self
                    .inclusions
                    .iter()
                    .filter(|(body, _)| body.iter().all(|&part| seen.contains(&(thing, part))));
                facts.extend(applying.map(|&(_, head)| (thing, head)));
            }
            for (from, relation, to) in edges.clone() {
                for (end, pairs) in [(from, &self.domains), (to, &self.ranges)] {
                    facts.extend(
                        pairs
                            .iter()
                            .filter(|pair| pair.0 == relation)
                            .map(|pair| (end, (None, pair.1))),
                    );
                }
                let terms = facts.iter().filter(|fact| fact.0 == to && fact.1.0.is_none());
                seen.extend(terms.map(|fact| (from, (Some(relation), fact.1.1))));
                for (path, whole) in self.roles.iter().filter(|role| role.0[0] == relation) {
                    let next =
                        edges.iter().filter(|edge| edge.0 == to && Some(&edge.1) == path.get(1));
                    let ends = Vec::from_iter(
                        next.map(|edge| edge.2).chain((path.len() == 1).then_some(to)),
                    );
                    edges.extend(ends.into_iter().map(|end| (from, *whole, end)));
                }
            }
            if before == (facts.len(), edges.len(), seen.len()) {
                let is_possible = facts.iter().all(|fact| fact.1.1 != NOTHING);
                return is_possible
                    .then(|| seen.iter().filter(|one| one.0.is_none()).map(|one| one.1).collect());
            }
        }
    }
}

fn names(classes: Option<BTreeSet<Class>>, kept: &[usize]) -> Option<BTreeSet<String>> {
    Some(
        classes?
            .into_iter()
            .filter(|class| kept.contains(&class.1))
            .map(|class| spelt(class, "/"))
            .collect(),
    )
}

fn closures(text: &str, terms: &[usize]) -> BTreeMap<usize, Option<BTreeSet<String>>> {
    let formula = Formula::parse(text, Format::Obo).unwrap();
    let closure =
        |term| hornfork::closure(&formula, [format!("T:{term}")], &Options::default()).unwrap();
    terms
        .iter()
        .map(|&term| (term, closure(term).map(|all| all.into_iter().map(String::from).collect())))
        .collect()
}

#[test]
fn every_subsumption_and_link_is_that_of_the_completion() {
    let (scratch, all) = (Scratch::new(), Vec::from_iter(0..TERMS));
    for_seeds(200, |rng| {
        let ontology = Ontology::random(rng);
        let text = &ontology.text;
        let expected = |kept: &[usize]| {
            BTreeMap::from_iter(
                kept.iter().map(|&term| (term, names(ontology.above((None, term)), kept))),
            )
        };
        assert_eq!(closures(text, &all), expected(&all), "{text}");

        let link = (Some(rng.usize(..RELATIONS)), rng.usize(..TERMS));
        let answer =
            scratch.write("in", text).run(&["closure", "in", "--given", &spelt(link, "/")]);
        let found =
            (answer.code == Some(0)).then(|| answer.stdout.lines().map(String::from).collect());
        assert_eq!(found, names(ontology.above(link), &all), "{link:?}\n{text}");

        let kept = Vec::from_iter((0..TERMS).filter(|&term| term == 0 || rng.u8(..3) > 0));
        let keep = Vec::from_iter(kept.iter().map(|term| format!("T:{term}"))).join(",");
        let slice = scratch.run(&["forget", "in", "--keep", &keep, "--to", "obo"]).ok().stdout;
        assert_eq!(closures(&slice, &kept), expected(&kept), "{keep}\n{text}\n{slice}");
        let smaller = scratch.run(&["minimize", "in", "--to", "obo"]).ok().stdout;
        assert_eq!(closures(&smaller, &all), expected(&all), "{text}\n{smaller}");
    });
}
