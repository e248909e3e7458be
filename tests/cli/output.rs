//! Where results go: `-o`, pipes, and descriptors that are closed or full.

use crate::scratch::{Scratch, sh};

#[test]
fn a_file_may_replace_its_own_input_and_keeps_its_mode_and_its_link() {
    let scratch = Scratch::new();
    scratch.write("f.horn", "a -> b; b -> c").sh("chmod 640 f.horn && ln -s f.horn link.horn").ok();
    scratch
        .sh("hornfork forget link.horn --forget b -o link.horn && stat -c %a%F f.horn link.horn")
        .prints("640regular file\n777symbolic link\n");
    assert_eq!((scratch.read("f.horn").as_str(), scratch.files().len()), ("a -> c\n", 2));
    scratch.sh("umask 022; hornfork convert f.horn -o new && stat -c %a new").prints("644\n");
}

#[test]
fn only_a_complete_result_replaces_a_file() {
    let scratch = Scratch::with_family("exponential", 12);
    let before = scratch.write("out", "precious").files();
    let forget = "hornfork forget f.horn --keep-file f.keep --engine backtrack -o out";
    scratch
        .sh(&format!("{forget} --max-clauses 4000"))
        .exits(3)
        .says("out was not written")
        .prints("");
    scratch.sh(&format!("{forget} --keep typo")).refuses("typo");
    scratch.sh(&format!("ulimit -f 8; {forget}")).refuses("out: File too large");
    scratch.sh("hornfork minimize -e 'a->c b->c' --exact --single-head -o out").exits(1);
    assert_eq!((scratch.read("out").as_str(), scratch.files()), ("precious", before));
}

#[test]
#[ignore = "needs the right to mount a file system"]
fn a_mounted_disk_that_is_full_leaves_the_old_file_and_no_other() {
    let scratch = Scratch::with_family("exponential", 12);
    let work = "mount -t tmpfs -o size=16k tmpfs disk && echo precious > disk/out && \
                hornfork forget f.horn --keep-file f.keep -o disk/out; echo $?; \
                ls -A disk; cat disk/out";
    scratch
        .sh(&format!("mkdir disk && unshare -rm sh -c '{work}'"))
        .says("No space left")
        .prints("2\nout\nprecious\n");
}

#[test]
fn a_descriptor_is_written_to_and_not_replaced() {
    let convert = "hornfork convert -e 'a -> b' -o";
    let line = format!(
        "echo first > log; {convert} /dev/stdout >> log; {convert} /dev/fd/3 3>> log; cat log"
    );
    sh(&line).prints("first\na -> b\na -> b\n");
    for folder in ["/proc/$$/fd", "/proc/$$/task/$$/fd"] {
        let line =
            format!("exec 4>> log; echo first >&4; {convert} {folder}/4; echo last >&4; cat log");
        sh(&line).prints("first\na -> b\nlast\n");
    }
}

#[test]
fn a_signal_marks_any_stream_and_spoils_a_line_that_it_cuts() {
    let scratch = Scratch::with_family("exponential", 40);
    let fifo = "mkfifo out; hornfork forget f.horn --keep-file f.keep -o out & (head -c 1; \
                kill $!; tail -n 1) < out";
    assert!(scratch.sh(fifo).stdout.ends_with("# incomplete: interrupted by SIGTERM\n"));
    let cut = "hornfork gen exponential 300000 | tail -n 1 > wide.horn; \
               hornfork convert wide.horn > out & \
               (head -c 1; kill $!; cat) < out | hornfork info";
    scratch.sh(cut).gives_up("SIGTERM");
}

#[test]
fn the_extension_of_the_output_names_its_format() {
    sh("hornfork convert -e 'ab->c c->d' -o f.horn && cat f.horn").prints("a, b -> c\nc -> d\n");
}

#[test]
fn one_file_is_not_taken_for_two_outputs() {
    let scratch = Scratch::new();
    scratch.sh("hornfork gen chain 3 -o k --keep-out ./k").refuses("two outputs");
    assert!(scratch.files().is_empty());
}

#[test]
fn an_output_that_cannot_be_written_is_an_error() {
    sh("hornfork equiv -e 'a->b' -e 'a->b' > /dev/full").refuses("No space left");
    sh("hornfork convert -e 'a->b' -o missing/out").refuses("cannot write missing/out");
}

#[test]
fn a_closed_stdout_ends_the_run_quietly_and_is_no_yes() {
    let scratch = Scratch::with_family("exponential", 60);
    for engine in ["fork", "backtrack"] {
        let line = format!(
            "hornfork forget f.horn --keep-file f.keep --engine {engine} | head -n 1 | \
             wc -l; exit ${{PIPESTATUS[0]}}"
        );
        scratch.sh(&line).exits(141).prints("1\n").says_nothing();
    }
    // This search never prints anything.
    let silent = "hornfork forget f.horn --keep-file f.keep --paper --no-prune | true; \
                  exit ${PIPESTATUS[0]}";
    Scratch::with_family("allfail", 60).sh(silent).exits(141).says_nothing();
    sh("hornfork equiv -e 'a->b' -e 'a->b' >&-; exit $?").exits(141).says_nothing();
}

#[test]
fn a_closed_stderr_changes_no_answer() {
    for redirection in ["2>&-", "2>/dev/full"] {
        sh(&format!("hornfork equiv -e 'a->b' -e 'c->d' --stats --trace {redirection}"))
            .ok()
            .prints("equivalent\n");
        sh(&format!("hornfork equiv -e 'a->b' missing {redirection}")).exits(2);
    }
}

/// Runs `setup` on two folders, writes `out` in one with `-o` and in the other with `>`, each
/// through `runner`, and compares the outcomes.
fn assert_written_as_by_the_shell(setup: &str, runner: &str) {
    let scratch = Scratch::new();
    std::fs::copy(crate::scratch::BINARY, scratch.path("hornfork")).unwrap();
    let write = |folder: &str, how: &str| {
        let line = format!(
            "chmod 755 . && mkdir {folder} && cd {folder} && {setup} && \
             {runner} sh -c '../hornfork convert -e a=b {how} out' && ls -A && cat out && getfacl -n out"
        );
        scratch.sh(&line).ok().stdout
    };
    let expected = write("shell", ">");
    assert!(expected.starts_with("out\na->b\nb->a\n"), "{expected}");
    assert_eq!(write("ours", "-o"), expected, "{setup}");
}

#[test]
#[ignore = "needs root, setfacl and a file system with access lists"]
fn access_to_a_file_is_as_the_shell_would_leave_it() {
    let (old, other_user) =
        ("echo a longer old content > out", "setpriv --reuid 54321 --regid 54321 --clear-groups");
    for (setup, runner) in [
        (format!("{old} && chmod 600 out && setfacl -m u:54322:rw out"), ""),
        (format!("{old} && chmod 600 out && chown 54322:54323 out"), ""),
        (format!("{old} && chmod 640 out && setfacl -d -m u:54322:rw ."), ""),
        ("setfacl -d -m u:54322:rw,o::- .".to_owned(), ""),
        (format!("{old} && chmod 666 out && chmod 777 ."), other_user),
        (format!("{old} && chmod 666 out && chmod 1777 ."), other_user),
        (format!("{old} && chown 54321 out && chmod 755 ."), other_user),
        (format!("{old} && chown 54321:54323 out && chmod 660 out && chmod 777 ."), other_user),
    ] {
        assert_written_as_by_the_shell(&setup, runner);
    }
}

#[test]
#[ignore = "needs the right to mount a file system"]
fn a_mounted_file_is_written() {
    let work = "mount --bind real out && hornfork convert -e a=b -o out";
    sh(&format!("echo a longer old content > real; touch out; unshare -rm sh -c '{work}' && ls -A && cat real"))
        .prints("out\nreal\na->b\nb->a\n");
}

#[test]
fn what_other_tools_fail_on_is_not_written() {
    let scratch = Scratch::new();
    let forget = |text: &str, options: &str| {
        scratch.sh(&format!("hornfork forget -e '{text}' --to dimacs {options}")).ok()
    };
    forget("a -> b; b -> c", "--keep a,c --renumber").prints("c 1 a\nc 2 c\np cnf 2 1\n-1 2 0\n");
    forget("-> x; x -> a; x ->", "--keep a").prints("c 1 a\np cnf 1 2\nc p show 1 0\n1 0\n-1 0\n");
    for name in ["x.bz2", "x.horn.zst", "x.GZ"] {
        scratch.run(&["convert", "-e", "a -> b", "-o", name]).refuses("not compressed");
    }
    assert!(scratch.files().is_empty());
    let answer =
        scratch.run(&["entails", "-e", "a -> b", "-e", "a -> a", "--why", "--json"]).json();
    assert_eq!(answer["derivations"], serde_json::json!([{"clause": "a -> a", "steps": []}]));
}
