//! The rules of an OBO file are sound, carry relations over, and come with their labels.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use crate::brute::{Set, for_seeds, members};
use crate::scratch::{Outcome, PROJECT, Scratch, run};

const TERMS: usize = 6;
const RELATIONS: usize = 2;
const THINGS: usize = 4;

fn read(text: &str) -> Outcome {
    Scratch::new().write("in", text).run(&["convert", "in"])
}

/// A term, or a relation and a term.
type Class = (Option<usize>, usize);

fn classes() -> impl Iterator<Item = Class> + Clone {
    let relations = [None].into_iter().chain((0..RELATIONS).map(Some));
    relations.flat_map(|relation| (0..TERMS).map(move |term| (relation, term)))
}

fn name((relation, term): Class, between: &str) -> String {
    relation.map_or(format!("T:{term}"), |relation| format!("r{relation}{between}T:{term}"))
}

/// Some things, and an ontology of axioms that are true of them.
struct World {
    /// The things in each class.
    extents: BTreeMap<Class, Set>,
    is_transitive: [bool; RELATIONS],
    is_r0_below_r1: bool,
    /// What the axioms say outright. No head is false.
    rules: Vec<(Vec<Class>, Option<Class>)>,
    text: String,
}

impl World {
    fn random(rng: &mut Rng) -> Self {
        let (is_transitive, is_r0_below_r1) = ([rng.bool(), rng.bool()], rng.bool());
        let mut text = String::new();
        let mut reach =
            [[0; THINGS]; RELATIONS].map(|all| all.map(|_| rng.u32(..16) & rng.u32(..)));
        for r in 0..RELATIONS {
            for (via, from) in (0..THINGS).flat_map(|via| (0..THINGS).map(move |from| (via, from)))
            {
                if is_transitive[r] && reach[r][from] >> via & 1 == 1 {
                    reach[r][from] |= reach[r][via];
                }
            }
            text += &format!("[Typedef]\nid: r{r}\nis_transitive: {}\n", is_transitive[r]);
            if r == 0 && is_r0_below_r1 {
                reach[1] = std::array::from_fn(|from| reach[0][from] | reach[1][from]);
                text += "is_a: r1\n";
            }
        }
        // Only an empty term can be unsatisfiable, so some worlds have many.
        let empty_terms = if rng.bool() { rng.u32(..) | rng.u32(..) } else { 0 };
        let (mut extents, mut rules) = (BTreeMap::<Class, Set>::new(), Vec::new());
        for term in 0..TERMS {
            text += &format!("[Term]\nid: T:{term}\n");
            let (own, mut extent) = ((None, term), rng.u32(..16) * (!empty_terms >> term & 1));
            if term > 1 && rng.bool() {
                let parts =
                    [(None, rng.usize(..term)), (Some(rng.usize(..RELATIONS)), rng.usize(..term))];
                extent = extents[&parts[0]] & extents[&parts[1]];
                text.extend(parts.map(|part| format!("intersection_of: {}\n", name(part, " "))));
                rules.extend(parts.map(|part| (vec![own], Some(part))));
                rules.push((parts.to_vec(), Some(own)));
            }
            extents.insert(own, extent);
            for (r, reach) in reach.iter().enumerate() {
                let having = (0..THINGS).filter(|&from| reach[from] & extent != 0);
                extents.insert((Some(r), term), having.fold(0, |set, from| set | 1 << from));
            }
        }
        for (term, other) in
            (0..TERMS).flat_map(|term| classes().map(move |other| ((None, term), other)))
        {
            let (tag, rule) = match other.0 {
                _ if rng.u8(..4) > 0 => continue,
                None if extents[&term] & extents[&other] == 0 => {
                    ("disjoint_from", (vec![term, other], None))
                }
                _ if extents[&term] & !extents[&other] != 0 => continue,
                None => ("is_a", (vec![term], Some(other))),
                Some(_) => ("relationship", (vec![term], Some(other))),
            };
            text += &format!("[Term]\nid: {}\n{tag}: {}\n", name(term, ""), name(other, " "));
            rules.push(rule);
        }
        Self { extents, is_transitive, is_r0_below_r1, rules, text }
    }

    /// What is above each class, by applying every rule to every class until nothing changes.
    fn subsumptions(&self) -> BTreeSet<(Class, Option<Class>)> {
        let mut known = BTreeSet::from_iter(classes().map(|class| (class, Some(class))));
        loop {
            let mut rules = self.rules.clone();
            for (r, &((relation, low), high)) in
                (0..RELATIONS).flat_map(|r| known.iter().map(move |pair| (r, pair)))
            {
                let head = match high {
                    _ if relation.is_some() => continue,
                    Some((Some(s), _)) if s != r || !self.is_transitive[r] => continue,
                    _ => high.map(|(_, high)| (Some(r), high)),
                };
                rules.push((vec![(Some(r), low)], head));
            }
            let widened = (0..TERMS).map(|term| (vec![(Some(0), term)], Some((Some(1), term))));
            rules.extend(widened.filter(|_| self.is_r0_below_r1));
            let before = known.len();
            for (class, (body, head)) in
                classes().flat_map(|class| rules.iter().map(move |rule| (class, rule)))
            {
                if body.iter().all(|&part| known.contains(&(class, Some(part)))) {
                    known.insert((class, *head));
                }
            }
            if known.len() == before {
                return known;
            }
        }
    }
}

#[test]
fn the_rules_hold_in_a_world_where_the_axioms_do_and_give_all_that_carries_over() {
    let scratch = Scratch::new();
    for_seeds(150, |rng| {
        let world = World::random(rng);
        let text = &world.text;
        let extent = |called: &str| {
            classes()
                .find(|&class| name(class, "/") == called)
                .map_or(0, |class| world.extents[&class])
        };
        for rule in scratch.write("in", text).run(&["convert", "in"]).ok().stdout.lines() {
            let (body, head) = rule.split_once(" -> ").unwrap();
            let outside =
                body.split(", ").fold(!extent(head), |things, part| things & extent(part));
            assert_eq!(members(outside).next(), None, "{rule}\n{text}");
        }
        let rule = |(low, high): (Class, Option<Class>)| {
            format!(
                "{} -> {}\n",
                name(low, "/"),
                high.map_or("false".into(), |high| name(high, "/"))
            )
        };
        let of_terms = world.subsumptions().into_iter().filter(|(low, _)| low.0.is_none());
        let outcome = scratch
            .write("rules", String::from_iter(of_terms.map(rule)))
            .sh("hornfork entails in rules");
        assert_eq!(outcome.stdout, "entailed\n", "{text}");
    });
}

#[test]
fn a_contradiction_is_carried_through_any_number_of_relations() {
    let text = "[Term]\nid: X\nrelationship: r A\n[Term]\nid: A\nrelationship: s B\n\
                [Term]\nid: B\nis_a: C\nis_a: D\n[Term]\nid: C\ndisjoint_from: D\n";
    let unsatisfiable = Scratch::new().write("in", text).sh("hornfork closure in --false");
    unsatisfiable.ok().prints("A\nB\nX\nr/A\ns/B\n");
}

#[test]
fn a_subset_keeps_its_terms_and_the_relations_to_them() {
    let scratch = Scratch::new();
    scratch.sh(&format!("cp '{PROJECT}/fixtures/cell.obo' .")).ok();
    let slice = scratch.sh("hornfork forget cell.obo --keep-subset overview --minimize").ok();
    assert!(slice.stdout.contains("C:5 -> part_of/C:2  # nucleolus -> part of some organelle\n"));
    scratch.sh("hornfork forget cell.obo --keep C:1,C:2,C:5 --minimize").prints(&slice.stdout);
    scratch.sh("hornfork forget cell.obo --forget C:3,C:4,C:6 --minimize").prints(&slice.stdout);
    scratch
        .sh("hornfork forget cell.obo --keep-subset overview --keep C:3 --forget-match /")
        .refuses("cannot be used");
    scratch.sh("hornfork forget cell.obo --keep-subset overview --forget-match /").ok().prints("");
    scratch.sh("hornfork forget cell.obo --keep-subset slim").refuses("its subsets are overview");
    scratch.sh("hornfork forget -e 'a -> b' --keep-subset slim").refuses("has no subsets");
}

#[test]
fn losing_the_last_mention_of_a_relationship_is_a_difference() {
    let old = "[Term]\nid: A\nname: a\nrelationship: r B\n[Term]\nid: B\nis_a: C\n[Term]\nid: C\n";
    let scratch = Scratch::new();
    scratch.write("old", old).write("new", old.replace("relationship: r B\n", ""));
    let lost = "weaker\n# allowed only by new: A\n- A -> r/B  # a -> r/B\n";
    scratch.sh("hornfork diff old new").exits(1).prints(lost);
    scratch.sh("hornfork equiv new old").exits(1);
    scratch.sh("hornfork equiv new old --on A,B").exits(1);
    scratch.sh("hornfork equiv new old --on A,B --forget-match /").ok();
    scratch.sh("hornfork diff old new --forget B,C").ok();
    scratch.write("new", old.replace("r B", "r C"));
    scratch.sh("hornfork entails old new").ok();
    let witness = scratch.sh("hornfork entails new old").exits(1).stdout;
    assert!(witness.contains("\nA -> r/B"), "{witness}");
}

#[test]
fn labels_are_comments_and_stay_text() {
    let text = "[Term]\nid: A:1\nname: x\\n-> \"y\" {by=\"z\"} ! why\nis_a: B:1\n[Term]\nid: B:1\n";
    let scratch = Scratch::new();
    scratch.write("in", text);
    scratch.sh("hornfork convert in").says_nothing().prints("A:1 -> B:1  # x -> \"y\" -> B:1\n");
    for format in ["horn", "prolog"] {
        let again =
            format!("hornfork convert in --to {format} | tee out | hornfork convert --to horn");
        scratch.sh(&again).says_nothing().prints("A:1 -> B:1\n");
        assert!(scratch.read("out").contains("x -> \"y\""));
    }
    assert!(scratch.sh("hornfork convert in --to dot").stdout.contains(r#""A:1\nx -> \"y\"""#));
    let witness = scratch.sh("hornfork entails in -e 'B:1 -> A:1'").exits(1).stdout;
    assert!(witness.ends_with("\nB:1 -> A:1  # B:1 -> x -> \"y\"\n"), "{witness}");
    let why = scratch.sh("hornfork entails in -e 'A:1 -> B:1' --why").ok().stdout;
    assert!(why.contains("(in:4)  # x -> \"y\" -> B:1\n"), "{why}");
}

#[test]
fn what_rules_cannot_say_is_left_out_and_counted() {
    let text = "import: other.obo\n[Term]\nid: A\nis_a: B {gci_relation=\"r\", gci_filler=\"C\"}\n\
                is_a: Old\nrelationship: r B {all_only=\"true\"}\nrelationship: seen B\n\
                intersection_of: C {source=\"cardinality, }\"}\nintersection_of: r B {cardinality=\"2\"}\n\
                [Term]\nid: B\nunion_of: C\nunion_of: D\n[Term]\nid: C\nequivalent_to: E\\:1 ! e\n\
                [Term]\nid: Old\nis_a: B\nis_obsolete: true\n[Instance]\nid: i\n\
                [Typedef]\nid: r\ndomain: A\nholds_over_chain: r r\n[Typedef]\nid: seen\nis_metadata_tag: true";
    read(text)
        .prints("A -> C\nC -> B\nD -> B\nC -> E:1\nE:1 -> C\n")
        .says("left out 9 axioms of in (chains: 1, domains: 1, imports: 1, instances: 1, links to obsolete terms: 1, qualified lines: 3, unions taken as a whole: 1)")
        .says("in:13: there is no stanza for the term `D`, nor for 1 more");
    run(&["info", "-e", text, "--variables"]).prints("A\nB\nC\nD\nE:1\n");
}

#[test]
fn bad_or_cut_obo_is_refused_at_its_place() {
    let cases = [
        ("[Term]\nname: a", "in:2:1: expected the `id`"),
        ("[Term]\nid: A\n\n[Term]\n", "in:4:7: expected the `id` of this stanza, found the end"),
        ("[Term]\nid: A\nid: B", "in:3:1: expected `[Term]` before"),
        ("[Term]\nid: A\n[Ter", "in:3:1: expected `tag: value`"),
        ("[Term]\nid: A\nis_a B:1", "in:3:1: expected `tag: value`"),
        ("[Term]\nid: A\nis_a: B C", "in:3:1: expected one term"),
        ("[Term]\nid: A\nrelationship: part_of", "in:3:1: expected a relation and a term"),
        ("[Term]\nid: A\nis_a: B {gci_", "in:3:1: expected a closing `}`"),
        ("[Term]\nid: A\ndef: \"A thing th", "in:3:17: expected a closing `\"`"),
        ("[Term]\nid: A\nis_obsolete: tr", "in:3:1: expected `true` or `false`"),
        ("[Term]\nid: r/A\nrelationship: r A", "in:3:1: `r/A` would be the name of two"),
    ];
    cases.iter().for_each(|(text, message)| _ = read(text).refuses(message));
}
