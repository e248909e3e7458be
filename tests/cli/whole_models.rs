//! A feature model goes in whole and comes back whole.

use crate::scratch::{Scratch, run};

const SHOP: &str = "\
namespace shop

// The shop.
features
\tShop {abstract true}
\t\toptional
\t\t\t// It holds { and \".
\t\t\tCart {cost 3, w .5, tags ['a // b', -1.5e-3], more {n}} // basket
\t\t\tInteger Seats
\t\t\tSlot cardinality [1..3]
\t\t\t\talternative
\t\t\t\t\tDay {cost 4}
\t\t\t\t\tNight
\t\t\tGift

constraints
\t// Groups need it.
\tSeats > 2 => Cart
\tGift => !(sum(cost) + 1 < Cart.w * (2 - Seats)) // why
";

fn shop() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("shop.uvl", SHOP);
    scratch
}

#[test]
fn all_that_a_model_says_is_written_back() {
    let scratch = shop();
    scratch.sh("hornfork convert shop.uvl").says_nothing().prints(SHOP);
    scratch
        .sh("hornfork info shop.uvl --variables")
        .prints("Cart\nDay\nGift\nNight\nSeats\nShop\nSlot\n");
    let untidy = "features /* a\n b */\n r {x\n 1} /* c */\nconstraints\n r.x>=(1)";
    run(&["convert", "-e", untidy])
        .prints("// a\n// b\nfeatures\n\tr {x 1} // c\n\nconstraints\n\tr.x >= (1)\n");
}

#[test]
fn text_from_xml_stays_text() {
    let xml = "<extendedFeatureModel><struct><feature name='r'><description>*/ }&#13;x\n\tconstraints</description>\
               <attribute name='a\"b' type='string' value=\"it's } &#10; 1\"/><attribute name='n' type='long' value='-2'/>\
               </feature></struct></extendedFeatureModel>";
    let uvl = "features\n\t// */ }\n\t// x\n\t// constraints\n\
               \tr {\"a”b\" {type 'string', value 'it’s } \\n 1'}, n {type 'long', value -2}}\n";
    run(&["convert", "-e", xml, "--to", "uvl"]).prints(uvl);
    run(&["convert", "-e", uvl]).prints(uvl);
}

#[test]
fn a_difference_beyond_the_boolean_level_is_never_a_yes() {
    let scratch = shop();
    let edits = [
        ("Seats > 2", "Seats > 3"),
        ("Integer", "Real"),
        ("[1..3]", "[1..4]"),
        ("cost 4", "cost 5"),
        ("Night", "Night {cost 1}"),
        ("w .5", "w .6"),
    ];
    for command in ["equiv", "diff"] {
        for (old, new) in edits {
            scratch.write("new.uvl", SHOP.replace(old, new));
            scratch.sh(&format!("hornfork {command} shop.uvl new.uvl")).exits(3);
            scratch.sh(&format!("hornfork {command} shop.uvl new.uvl --ignore-unread")).ok();
        }
        scratch.write("new.uvl", SHOP.replace("Seats > 2", "(Seats>2)").replace("{n}", "{m}"));
        scratch.sh(&format!("hornfork {command} shop.uvl new.uvl --strict")).ok();
        scratch.write("new.uvl", SHOP.replace("Seats > 2", "!(Seats > 2)"));
        scratch.sh(&format!("hornfork {command} shop.uvl new.uvl")).exits(1);
        // Without its condition, each allows any value of Cart.
        scratch.sh(&format!("hornfork {command} shop.uvl new.uvl --on Cart")).exits(3);
    }
}

#[test]
fn a_slice_keeps_a_condition_or_warns() {
    let scratch = shop();
    let without_gift = SHOP.replace("\t\t\tGift\n", "");
    let kept = &without_gift[..without_gift.find("\tGift =>").unwrap()];
    scratch.sh("hornfork forget shop.uvl --forget Gift").says_nothing().prints(kept);
    let slice = scratch
        .sh("hornfork forget shop.uvl --forget Seats")
        .warns("shop.uvl:18: `Seats > 2` depends on");
    assert!(!slice.stdout.contains("Seats") && slice.stdout.contains("// basket"));
    scratch
        .sh("hornfork forget shop.uvl --forget Night")
        .warns("`Slot cardinality [1..3]` depends on");
}

#[test]
fn a_question_may_be_a_constraint() {
    let scratch = shop();
    let ask = |question: &str| scratch.sh(&format!("hornfork entails shop.uvl -e '{question}'"));
    for question in [
        "Day => !Night",
        "Slot <=> Day | Night",
        "!(Day & Night)",
        "Shop",
        "Seats>2 => Cart",
        "Day -> Slot",
    ] {
        ask(question).ok().warns_of_nothing();
    }
    for question in ["Day => Night", "!Gift", "Cart", "Seats > 1 => Cart", "Gift | !Cart"] {
        ask(question).exits(1);
    }
    ask("Day => !Nihgt").exits(1).says("Night");
    scratch
        .sh("(echo 'Day => Slot'; sleep 0.1; echo 'Day => !Night') | hornfork entails shop.uvl")
        .ok();
}

#[test]
fn a_subtree_is_listed_by_its_top() {
    let scratch = shop();
    let left = |options: &str| {
        scratch
            .sh(&format!("hornfork forget shop.uvl {options} | hornfork info --variables"))
            .ok()
            .stdout
    };
    assert_eq!(left("--keep-below Slot --keep Gift"), left("--keep Slot,Day,Night,Gift"));
    assert_eq!(left("--forget-below Slot"), left("--forget Slot,Day,Night"));
    scratch.sh("hornfork forget shop.uvl --keep-below Slto").exits(2).says("Slot");
    run(&["forget", "-e", "a -> b", "--keep-below", "a"]).exits(2).says("is no feature model");
}

#[test]
fn a_partial_configuration_may_refuse_features() {
    let scratch = shop();
    let closure = |options: &str| scratch.sh(&format!("hornfork closure shop.uvl {options}"));
    closure("--given Slot --given-false Day").ok().prints("Night\nShop\nSlot\n");
    closure("--given-false Slot --false").ok().prints("Day\nNight\nSlot\n");
    closure("--given Day --given-false Slot").exits(1).says("contradict");
    run(&["closure", "-e", "a -> b; c -> d", "--given", "a", "--given-false", "b"]).exits(1);
    run(&["closure", "-e", "a -> b; c -> d", "--given", "a", "--given-false", "c"])
        .ok()
        .prints("a\nb\n");
}

#[test]
fn a_new_mandatory_feature_hides_no_other_change() {
    let old = "features\n r\n  optional\n   a\n   b\n";
    let new = format!("{old}  mandatory\n   m\nconstraints\n a => b\n");
    let answer =
        run(&["diff", "-e", &format!("{old}constraints\n b => a"), "-e", &new]).exits(1).stdout;
    assert!(answer.ends_with("\n- b -> a\n+ a -> b\n- m -> false\n+ -> m\n"), "{answer}");
}
