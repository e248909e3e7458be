//! The paper's programs, with their own command lines.

use crate::scratch::{Outcome, Scratch, sh};

const TEST_FILE: &str = r##"import os  # analyze('commented', {'x->y'}, {'x'})
analyze(
    'two ways, one result',   # a label
    {'k->ab', "a->c", 'b->c',
     'c->j'},
    {'k', 'j'}
)
donotanalyze('left out', {'p->q'}, {'p', 'q'})
os.system("touch ran # )")
analyze('second', {'p=q'}, {'p', 'q', 'unused'})
"##;

fn results(outcome: &Outcome) -> Vec<&str> {
    outcome.stdout.lines().filter(|line| !line.starts_with('#')).collect()
}

#[test]
fn a_test_file_is_parsed_and_never_run() {
    let scratch = Scratch::new();
    scratch.write("t.py", TEST_FILE);
    for arguments in ["forget-fork t.py", "forget-fork -t t.py", "forget-set t.py"] {
        let outcome = scratch
            .sh(&format!("hornfork paper {arguments}"))
            .ok()
            .says("t.py:9: skipped a statement");
        assert_eq!(results(&outcome), ["k->j", "k->j", "p->q", "q->p"]);
        assert!(outcome.stdout.starts_with("## two ways, one result\n"));
    }
    assert_eq!(scratch.files(), ["t.py"]);
}

#[test]
fn other_commands_take_one_case_of_a_test_file() {
    let scratch = Scratch::new();
    scratch.write("t.py", TEST_FILE).write("bad.py", "analyze('x',\n  {'a->b'} | other, {'a'})");
    scratch.sh("hornfork forget t.py").refuses("--case N:\n  1: two ways, one result\n  2: second");
    scratch.sh("hornfork forget t.py --case 1").ok().prints("k -> j\n");
    scratch.sh("hornfork forget bad.py").refuses("bad.py:2:12: expected `)`, found `|`");
}

#[test]
fn the_wrong_results_of_the_originals_are_not_shared() {
    assert_eq!(
        results(&sh("hornfork paper forget-set -f wx 'w->z' 'z->y' 'yz->x'").ok()),
        ["w->x"]
    );
    assert_eq!(
        results(&sh("hornfork paper forget-singlehead -f d '->b' 'b->c' 'bc->d'").ok()),
        ["->d"]
    );
    assert_eq!(
        results(&sh("hornfork paper commonequivalent 'ab-> a->c' 'a->c b->b'").ok()),
        ["no"]
    );
    let misfit = sh("hornfork paper forget-singlehead -f abd 'a->c' 'b->c' 'c->d'").ok();
    assert!(misfit.stdout.contains("## WARNING") && results(&misfit) == ["a->d", "b->d"]);
}

#[test]
fn exit_codes_are_those_of_the_originals() {
    sh("hornfork paper entail 'a->c' 'a->b' 'b->c'").exits(1).prints("");
    sh("hornfork paper entail '->c' 'a->b' 'b->c'").exits(0).prints("");
    assert!(sh("hornfork paper entail --help").ok().stdout.contains("Inverted"));
    assert_eq!(
        results(&sh("hornfork paper commonequivalent 'a->b b->c c->d' 'a->x a->y xy->d'").ok()),
        ["yes"]
    );
    sh("hornfork paper commonequivalent 'a->b'").exits(1);
    sh("hornfork paper forget-fork").ok();
}

#[test]
fn clauses_and_arguments_are_taken_as_the_originals_take_them() {
    assert_eq!(results(&sh("hornfork paper forget-fork -f '+c' '+>b' 'b>c'").ok()), ["+->c"]);
    assert_eq!(results(&sh("hornfork paper forget-set -f '.!' '.=x' 'x->!'").ok()), [".->!"]);
    sh("hornfork paper entail 'a>+' 'a->*' '*>+'").exits(1);
    let scratch = Scratch::new();
    scratch.write("t.py", "analyze('x', {'+>b', 'b->c'}, {'+', 'c'})");
    for arguments in ["t.py more", "-t t.py more words"] {
        let outcome = scratch.sh(&format!("hornfork paper forget-fork {arguments}")).ok();
        assert_eq!(results(&outcome), ["+->c"]);
    }
}

#[test]
fn newvar_prints_the_formula_and_its_size() {
    assert_eq!(
        results(&sh("hornfork paper newvar -f 'abc->d' 'abc->e' 'abc->f'").ok()),
        ["abc->g g->d g->e g->f 10"]
    );
}

#[test]
fn two_choices_give_every_phrase() {
    let outcome = sh("hornfork paper nondeterministic").ok();
    let phrases = results(&outcome);
    assert_eq!(
        (phrases.len(), phrases[0], phrases[6], phrases[7]),
        (12, "I go", "you jump", "you sleep *")
    );
}

#[test]
fn links_run_the_programs_and_replace_no_other_file() {
    let scratch = Scratch::new();
    scratch.sh("hornfork paper link bin && hornfork paper link bin").ok();
    assert_eq!(results(&scratch.sh("bin/forget-fork.py -f ac 'a->b' 'b->c'").ok()), ["a->c"]);
    scratch.sh("PATH=bin entail.py '->a' '->a'").exits(1);
    scratch.write("entail.py", "mine").sh("hornfork paper link .").refuses("no link was made");
    assert_eq!(
        (scratch.files(), scratch.read("entail.py")),
        (vec!["bin".to_owned(), "entail.py".to_owned()], "mine".to_owned())
    );
}
