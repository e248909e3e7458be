//! An ontology has one meaning in all its spellings, and comes back as OBO.

use crate::scratch::{Scratch, run};

const BODY: &str = "\
format-version: 1.2

[Term]
id: B:1
name: body

[Term]
id: B:2
name: limb
def: \"A \\\"part\\\" ! {that} moves.\\n[Term]\" [B:book]
alt_id: B:20
relationship: part_of B:1 {source=\"B:book\"} ! body

[Term]
id: B:3
name: arm
is_a: B:2

[Term]
id: B:4
name: left arm
synonym: \"sinister\" EXACT []
is_a: B:3
is_a: B:2

[Term]
id: B:5
name: hand
relationship: part_of B:3

[Typedef]
id: part_of
xref: BFO:0000050
is_transitive: true

[Typedef]
id: near
";

fn versions(new: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("old.obo", BODY).write("new.obo", new);
    scratch
}

#[test]
fn each_spelling_of_a_name_stands_for_it() {
    const IRI: &str = "http://purl.obolibrary.org/obo";
    let other = BODY.replace("relationship: part_of", "relationship: BFO:0000050");
    let other = other
        .replace("id: part_of\nxref:", "id:")
        .replace("is_a: B:3", &format!("is_a: {IRI}/B_3"));
    let scratch = versions(&other.replace("is_a: B:2", "is_a: B:20"));
    for files in ["old.obo new.obo", "new.obo old.obo"] {
        scratch.sh(&format!("hornfork diff {files} --strict")).ok().prints("equivalent\n");
    }
    for question in [
        "B:5 -> BFO:0000050/B:20",
        "B:20 -> B:2",
        &format!("\"{IRI}/B_5\" -> \"{IRI}/BFO_0000050/B:1\""),
    ] {
        scratch.run(&["entails", "old.obo", "-e", question]).ok();
    }
    scratch.sh("hornfork entails old.obo -e 'B:20 -> B:3'").exits(1);
    scratch.sh("hornfork closure old.obo --given B:20").prints("B:2\npart_of/B:1\n");
    scratch.write("new.obo", other.replace("relationship: BFO:0000050 B:3\n", ""));
    scratch.sh("hornfork equiv old.obo new.obo").exits(1);
}

#[test]
fn an_annotation_is_none_of_the_rules_under_any_name() {
    let text = "[Term]\nid: A\nrelationship: RO:1 B\n[Term]\nid: B\n[Typedef]\nid: never\nxref: RO:1\nis_metadata_tag: true";
    run(&["entails", "-e", text, "-e", "A -> RO:1/B"]).exits(1);
}

#[test]
fn thing_and_nothing_are_the_constants() {
    let text = "[Term]\nid: A\nis_a: owl:Thing\nis_a: G\nrelationship: r G\n[Term]\nid: G\n[Term]\nid: U\nis_a: owl:Nothing\n\
                [Term]\nid: D\nintersection_of: G\nintersection_of: r owl:Thing";
    run(&["entails", "-e", text, "-e", "A -> D; U -> false; U -> owl:Nothing; G -> owl:Thing"])
        .ok();
    run(&["info", "-e", text, "--variables"]).prints("A\nD\nG\nU\nr/G\nr/owl:Thing\n");
}

#[test]
fn an_axiom_on_a_relation_that_no_term_uses_is_a_difference() {
    for axiom in ["domain: B:1", "range: B:1", "is_a: part_of", "transitive_over: part_of"] {
        let answer =
            versions(&format!("{BODY}{axiom}\n")).sh("hornfork diff old.obo new.obo").exits(1);
        assert!(answer.stdout.starts_with("stronger\n"), "{axiom}: {}", answer.stdout);
    }
}

#[test]
fn a_diff_has_labels_and_no_echoes() {
    let new = BODY
        .replace("arm\nis_a: B:2", "arm")
        .replace("name: left arm", "name: left arm\nis_obsolete: true");
    let answer = versions(&format!("{new}[Term]\nid: B:6\nname: leg\n"))
        .sh("hornfork diff old.obo new.obo")
        .exits(1);
    assert!(
        answer.stdout.contains("# added: B:6  leg\n# obsolete: B:4  left arm\n"),
        "{}",
        answer.stdout
    );
    let lines = Vec::from_iter(answer.stdout.lines().filter(|line| line.starts_with('-')));
    assert_eq!(lines, ["- B:3 -> B:2  # arm -> limb"]);
}

#[test]
fn a_slice_has_the_annotations_and_the_nearest_kept_terms() {
    let slice =
        versions("").sh("hornfork forget old.obo --forget B:3 --to obo --strict").ok().stdout;
    let expected = BODY
        .replace("[Term]\nid: B:3\nname: arm\nis_a: B:2\n\n", "")
        .replace("is_a: B:3\n", "")
        .replace("part_of B:3", "part_of B:2 ! limb")
        .replace("\n[Typedef]\nid: near\n", "");
    assert_eq!(slice, expected);
}

#[test]
fn a_slice_warns_of_a_definition_that_it_drops() {
    let scratch = versions(&format!(
        "{BODY}[Term]\nid: B:6\nintersection_of: B:2\nintersection_of: part_of B:3\n"
    ));
    let slice =
        scratch.sh("hornfork forget new.obo --forget B:3 --to obo").warns("lacks 1 axiom").stdout;
    assert!(!slice.contains("intersection_of"), "{slice}");
}

#[test]
fn an_ontology_is_converted_and_minimized_as_it_stands() {
    let scratch = versions(&format!("Release notes follow.\n{BODY}"));
    scratch.sh("hornfork convert new.obo --to obo").warns("before `format-version`").prints(BODY);
    scratch
        .sh("hornfork minimize old.obo --to obo")
        .ok()
        .prints(&BODY.replace("B:3\nis_a: B:2", "B:3"));
    scratch.sh("hornfork minimize old.obo --canonical --to obo").refuses("only from an ontology");
}

#[test]
fn plain_rules_are_written_where_obo_has_a_line_for_them() {
    let scratch = Scratch::new();
    scratch.write("r", "\"a b!\" -> c\nc, d -> false\ne -> false\n");
    scratch.sh("hornfork convert r -o r.obo && hornfork equiv r r.obo --on-all --strict").ok();
    run(&["convert", "-e", "a, b -> c", "--to", "obo"]).refuses("no line for `a, b -> c`");
}

#[test]
fn a_term_lists_all_that_is_below_it() {
    let left = |option| {
        versions("")
            .sh(&format!("hornfork forget old.obo {option} --to obo | grep '^id: B'"))
            .stdout
    };
    assert_eq!(left("--keep-below B:20"), "id: B:2\nid: B:3\nid: B:4\n");
    assert_eq!(left("--forget-below B:3"), "id: B:1\nid: B:2\nid: B:5\n");
}

#[test]
fn chains_domains_ranges_and_conditions_are_rules() {
    let text = "[Term]\nid: toe\nis_a: digit\nrelationship: in foot\n[Term]\nid: foot\nrelationship: on leg\n\
                [Term]\nid: digit\nis_a: small {gci_relation=\"in\", gci_filler=\"foot\"}\n\
                [Typedef]\nid: in\ndomain: part\nrange: whole\n[Typedef]\nid: within\nequivalent_to_chain: in on\n";
    run(&["entails", "-e", text, "-e", "toe -> within/leg, part, in/whole, small"]).ok();
    for question in ["foot -> whole", "digit -> small", "toe -> in/leg"] {
        run(&["entails", "-e", text, "-e", question]).exits(1);
    }
}
