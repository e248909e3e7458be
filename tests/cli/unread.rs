//! While two inputs differ in a statement that was not read, there is no yes.

use hornfork::{Absent, Error, Format, Formula, Options, Verdict};
use serde_json::json;

use crate::scratch::Scratch;

const BASE: &str = "[Term]\nid: X:2\n\n[Typedef]\nid: r\n\n[Term]\nid: X:1\nis_a: X:2\n";
const SYMMETRIC: &str = "\n[Typedef]\nid: r\nis_symmetric: true\n";

fn versions(added: &str) -> Scratch {
    let scratch = Scratch::new();
    scratch.write("old.obo", BASE).write("new.obo", format!("{BASE}{added}"));
    scratch
}

#[test]
fn equivalent_becomes_unknown() {
    let cases = [
        (SYMMETRIC, "r is_symmetric: true    (new.obo:13)"),
        (
            "relationship: r X:2 {source=\"a\", all_only=\"true\"} ! why\n",
            "X:1 relationship: r X:2 {all_only=\"true\"}    (new.obo:10)",
        ),
        ("\n[Instance]\nid: i\ninstance_of: X:1\n", "instance i, instance_of: X:1    (new.obo:12)"),
    ];
    for (added, statement) in cases {
        let scratch = versions(added);
        for command in ["equiv", "diff", "entails"] {
            let line = format!("hornfork {command} old.obo new.obo --strict");
            scratch.sh(&line).exits(3).prints(&format!("unknown\n# not read: {statement}\n"));
            scratch.sh(&format!("{line} --ignore-unread")).ok();
            scratch.sh(&format!("hornfork {command} new.obo new.obo --strict")).ok();
        }
        scratch.sh("hornfork equiv new.obo old.obo").exits(3);
        scratch.sh("hornfork entails new.obo old.obo").ok();
        scratch.sh("hornfork equiv new.obo -e 'X:1 -> X:2'").ok().says("left out 1 axiom");
    }
}

#[test]
fn a_no_stays_with_a_warning_and_an_allowed_change_is_unknown() {
    let scratch = versions(&format!("{SYMMETRIC}\n[Term]\nid: X:2\nis_a: X:1\n"));
    scratch.sh("hornfork equiv old.obo new.obo").exits(1).warns("`r is_symmetric: true`");
    scratch.sh("hornfork diff old.obo new.obo").exits(1).warns("--ignore-unread");
    assert!(
        scratch
            .sh("hornfork diff old.obo new.obo --allow stronger")
            .exits(3)
            .stdout
            .starts_with("stronger\n")
    );
}

#[test]
fn json_lists_the_statements() {
    let (scratch, listed) =
        (versions(SYMMETRIC), json!([{"at": "new.obo:13", "text": "r is_symmetric: true"}]));
    let json = |arguments: &str| scratch.sh(&format!("hornfork {arguments} --json")).json();
    for arguments in [
        "equiv old.obo new.obo",
        "diff new.obo old.obo",
        "info new.obo",
        "closure new.obo",
        "entails new.obo old.obo",
    ] {
        assert_eq!(json(arguments)["unread"], listed, "{arguments}");
    }
    let answer = json("equiv old.obo new.obo");
    assert_eq!((&answer["result"], &answer["equivalent"]), (&json!("unknown"), &json!(null)));
    assert_eq!(json("equiv new.obo new.obo")["unread"], json!([]));
}

#[test]
fn the_functions_of_the_library_give_no_yes_either() {
    let [old, new] = ["", SYMMETRIC]
        .map(|added| Formula::parse(&format!("{BASE}{added}"), Format::Obo).unwrap());
    let mut options = Options::default();
    assert!(matches!(hornfork::equiv(&old, &new, &options), Err(Error::Limit(_))));
    assert!(matches!(hornfork::equiv_on(&old, &new, ["X:1"], &options), Err(Error::Limit(_))));
    assert!(matches!(hornfork::diff(&old, &new, Absent::Auto, &options), Err(Error::Limit(_))));
    assert!(matches!(hornfork::entails(&old, &new, &options), Err(Error::Limit(_))));
    options.ignore_unread = true;
    assert_eq!(hornfork::equiv(&old, &new, &options).unwrap(), Verdict::Equivalent);
}
