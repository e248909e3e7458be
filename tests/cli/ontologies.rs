//! What the lines of an OBO file give as rules and labels, and what is refused.

use crate::scratch::{Outcome, PROJECT, Scratch, run};

fn read(text: &str) -> Outcome {
    Scratch::new().write("in", text).run(&["convert", "in"])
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
    let text = "import: other.obo\n[Term]\nid: A\nis_a: B {gci_relation=\"r\"}\n\
                is_a: Old\nrelationship: r B {all_only=\"true\"}\nrelationship: seen B\n\
                intersection_of: C {source=\"cardinality, }\"}\nintersection_of: r B {cardinality=\"2\"}\n\
                [Term]\nid: B\nunion_of: C\nunion_of: D\n[Term]\nid: C\nequivalent_to: E\\:1 ! e\n\
                [Term]\nid: Old\nis_a: B\nis_obsolete: true\n[Instance]\nid: i\n\
                [Typedef]\nid: r\ndomain: Old\ninverse_of: r\n[Typedef]\nid: seen\nis_metadata_tag: true";
    read(text)
        .prints("A -> C\nC -> B\nD -> B\nC -> E:1\nE:1 -> C\n")
        .says("left out 9 axioms of in (imports: 1, instances: 1, inverses: 1, links to obsolete terms: 2, qualified lines: 3, unions taken as a whole: 1)")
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
