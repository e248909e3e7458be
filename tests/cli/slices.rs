//! What is written as UVL has the configurations that it should, and the tree of its source.

use crate::brute::{for_seeds, members, subsets};
use crate::configurations::{Model, models};
use crate::scratch::{PROJECT, Scratch, run};

/// Each feature `fn` of UVL output, with the one that it hangs under.
fn parents(uvl: &str) -> Vec<(u32, Option<u32>)> {
    let (mut path, mut pairs) = (Vec::new(), Vec::new());
    for line in uvl.lines().take_while(|line| !line.is_empty()) {
        let name = line.trim_start_matches('\t').split(' ').next().unwrap();
        if let Some(feature) = name.strip_prefix('f').filter(|&rest| rest != "eatures") {
            path.truncate(line.matches('\t').count() / 2);
            // One that only holds a group, such as `f1_group1`, is passed over.
            let parent = path.iter().rev().find_map(|&above| above);
            pairs.extend(feature.parse().ok().map(|feature| (feature, parent)));
            path.push(feature.parse().ok());
        }
    }
    pairs.sort_unstable();
    pairs
}

#[test]
fn a_slice_has_the_configurations_of_its_source_and_its_nearest_ancestors() {
    let scratch = Scratch::new();
    for_seeds(100, |rng| {
        let is_xml = rng.bool();
        let model = Model::random(rng, is_xml);
        let text = if is_xml { model.xml() } else { model.uvl() };
        let some = (rng.u32(..) | rng.u32(..)) & model.all();
        let keep = Vec::from_iter(members(some).map(|feature| format!("f{feature}"))).join(",");
        let (command, on) = match rng.u8(..6) {
            0 => ("convert".to_owned(), model.all()),
            1 => ("minimize".to_owned(), model.all()),
            2 => (format!("forget --minimize --keep '{keep}'"), some),
            _ => (format!("forget --keep '{keep}'"), some),
        };
        let line =
            format!("hornfork {command} in -o out.uvl && hornfork convert out.uvl --to dimacs");
        let dimacs = scratch.write("in", &text).sh(&line).ok().warns_of_nothing().stdout;
        let slice = scratch.read("out.uvl");
        // The root is written even if it is forgotten.
        let expected = Vec::from_iter(model.configurations(on | 1));
        assert_eq!(models(&dimacs), expected, "{command}\n{text}\n{slice}");
        let is_written = |feature: &u32| (on | 1) >> feature & 1 == 1;
        let nearest = |feature| {
            let mut ancestors =
                std::iter::successors(model.parent(feature), |&up| model.parent(up));
            (feature, ancestors.find(is_written))
        };
        assert_eq!(
            parents(&slice),
            Vec::from_iter(members(on | 1).map(nearest)),
            "{text}\n{slice}"
        );
    });
}

#[test]
fn wide_groups_and_comparisons_keep_their_configurations() {
    let scratch = Scratch::new();
    for_seeds(150, |rng| {
        let model = Model::wide(rng);
        let (text, shrinks) = (model.uvl(), rng.u8(..4) == 0);
        let more = if rng.bool() { rng.u32(..) } else { 0 };
        let on = if shrinks { model.all() } else { (rng.u32(..) | more | 1) & model.all() };
        let keep = Vec::from_iter(members(on).map(|feature| format!("f{feature}"))).join(",");
        let command = if shrinks { "minimize".to_owned() } else { format!("forget --keep {keep}") };
        let line =
            format!("hornfork {command} in -o out.uvl && hornfork convert out.uvl --to dimacs");
        let dimacs = scratch.write("in", &text).sh(&line).ok().stdout;
        let (slice, kept) = (scratch.read("out.uvl"), model.comparisons(on));
        // A comparison that the result has no use for may be true or false.
        let free = members(kept).filter(|number| !slice.contains(&format!("> {number}")));
        let free = free.map(|number| 1 << number).sum();
        let found =
            models(&dimacs).into_iter().flat_map(|one| subsets(free).map(move |some| one | some));
        let mut found = Vec::from_iter(found);
        found.sort_unstable();
        assert_eq!(
            found,
            Vec::from_iter(model.configurations(on | kept)),
            "{command}\n{text}\n{slice}"
        );
        if shrinks {
            assert!(
                !slice.contains("abstract") && slice.lines().count() <= text.lines().count() + 1,
                "{text}\n{slice}"
            );
        }
    });
}

#[test]
fn a_slice_says_in_its_tree_what_a_tree_can() {
    let model = "features\n r\n  mandatory\n   m\n    alternative\n     a\n     b\n     c\n  optional\n   o\n\
                 constraints\n !c\n m => o";
    run(&["forget", "-e", model, "--keep", "a,b,o"]).ok().prints(
        "features\n\tr {abstract true}\n\t\talternative\n\t\t\ta\n\t\t\tb\n\t\tmandatory\n\t\t\to\n",
    );
}

#[test]
fn a_converted_model_keeps_its_constraints_as_they_were() {
    let source = std::fs::read_to_string(format!("{PROJECT}/fixtures/editor.uvl")).unwrap();
    let tidy = source.replace("    ", "\t").replace("{abstract}", "{abstract true}");
    run(&["convert", "-e", &source]).ok().says_nothing().prints(&tidy);
}

#[test]
fn rules_get_a_root_that_is_no_variable_of_theirs() {
    run(&["convert", "-e", "Root, or -> b | c; b, c ->; ->", "--from", "horn", "--to", "uvl"]).ok().prints(
        "features\n\tRoot_ {abstract true}\n\t\toptional\n\t\t\tRoot\n\t\t\tb\n\t\t\tc\n\t\t\t\"or\"\n\n\
         constraints\n\tRoot & \"or\" => b | c\n\t!b | !c\n\t!Root_\n",
    );
}

#[test]
fn a_new_root_is_not_called_like_a_forgotten_variable() {
    let line = "hornfork forget r.horn --forget Root -o r.uvl && hornfork equiv r.horn r.uvl";
    Scratch::new().write("r.horn", "a -> Root\nRoot -> b\n").sh(line).ok();
}

#[test]
fn new_variables_are_abstract_and_a_witness_is_a_rule() {
    let scratch = Scratch::new();
    let model = "features\n r\n  optional\n   a\n   b\n   c\n   d\n   e\n   f\nconstraints\n a & b & c => d & e & f";
    let smaller = scratch.write("m.uvl", model).sh("hornfork newvar m.uvl | tee new.uvl").ok();
    assert!(smaller.stdout.contains("n1 {abstract true}"), "{}", smaller.stdout);
    scratch.sh("hornfork equiv m.uvl new.uvl").ok();
    let answer = scratch.sh("hornfork entails -e '-> r' m.uvl").exits(1);
    assert!(answer.stdout.ends_with("\na, b, c -> d\n"), "{}", answer.stdout);
}
