//! The shell scripts that users copy.

use crate::scratch::{Outcome, PROJECT, Scratch};

fn script(scratch: &Scratch, line: &str) -> Outcome {
    scratch.sh(&format!("'{PROJECT}'/scripts/{line}"))
}

/// `f.horn`, an equivalent `copy.horn`, and a `weaker.horn` that lacks some late clauses of both.
fn formulae(n: u32) -> Scratch {
    let scratch = Scratch::with_family("exponential", n);
    scratch.write("weaker.horn", scratch.read("copy.horn").replace("y1 -> z1_", "y1 -> y1"));
    scratch
}

#[test]
fn the_pipeline_answers_as_equiv_does() {
    let scratch = formulae(4);
    script(&scratch, "common-equivalent.sh f.horn copy.horn").ok().prints("equivalent\n");
    for pair in ["f.horn weaker.horn", "weaker.horn f.horn"] {
        assert!(
            script(&scratch, &format!("common-equivalent.sh {pair}"))
                .exits(1)
                .stdout
                .starts_with("not equivalent\n")
        );
    }
    script(&scratch, "common-equivalent.sh f.horn missing.horn").refuses("missing.horn");
    script(&scratch, "common-equivalent.sh <(echo 'a -> a; b -> b') <(echo 'a -> b')").exits(1);
    script(scratch.write("book", "AB -> C\nC -> D"), "common-equivalent.sh book book").ok();
}

/// A stand-in for the binary that does `fault` in place of shard 2 of 3.
fn with_faulty_shard(scratch: &Scratch, fault: &str, line: &str) -> Outcome {
    scratch.write(
        "faulty",
        format!("#!/bin/sh\ncase \"$*\" in *2/3*) {fault};; esac\nexec hornfork \"$@\"\n"),
    );
    scratch.sh(&format!("chmod +x faulty; HORNFORK=$PWD/faulty '{PROJECT}'/scripts/{line}"))
}

fn shards_are_merged_and_never_trusted_blindly(runner: &str) {
    let scratch = formulae(6);
    let whole = scratch.sh("hornfork forget f.horn --keep-file f.keep").ok().stdout;
    script(&scratch, &format!("{runner} 3 forget f.horn --keep-file f.keep")).ok().prints(&whole);
    script(&scratch, &format!("{runner} 3 equiv f.horn copy.horn")).ok().prints("equivalent\n");
    assert!(
        script(&scratch, &format!("{runner} 3 equiv f.horn weaker.horn"))
            .exits(1)
            .stdout
            .starts_with("not equivalent\n")
    );
    for fault in ["kill -KILL $$", "exit 0", "exit 1", "exit 2"] {
        with_faulty_shard(&scratch, fault, &format!("{runner} 3 equiv f.horn copy.horn"))
            .refuses("shard");
    }
    with_faulty_shard(
        &scratch,
        "kill -KILL $$",
        &format!("{runner} 3 forget f.horn --keep-file f.keep"),
    )
    .refuses("shard");
    script(&scratch, &format!("{runner} 3 equiv f.horn copy.horn --max-clauses 2"))
        .gives_up("shard");
    script(&scratch, &format!("{runner} 3 equiv f.horn <(cat weaker.horn)"))
        .refuses("regular file");
    script(&scratch, &format!("{runner} 3 forget f.horn --keep typo")).refuses("unknown variable");
    // The second half has a counterexample at once, and the first would never end.
    script(&formulae(40), &format!("{runner} 2 equiv f.horn weaker.horn")).exits(1);
}

#[test]
#[ignore = "needs GNU parallel"]
fn shards_run_through_gnu_parallel() {
    shards_are_merged_and_never_trusted_blindly("shards-parallel.sh --jobs 2");
}

#[test]
#[ignore = "needs a Slurm cluster"]
fn shards_run_through_slurm() {
    shards_are_merged_and_never_trusted_blindly("shards-slurm.sh");
}
