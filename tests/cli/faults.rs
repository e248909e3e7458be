//! No fault becomes an answer, and none leaves a process or a file behind.

use std::io::Write;
use std::os::unix::process::CommandExt;
use std::time::Duration;

use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::processes::{Running, wait_for};
use crate::scratch::{BINARY, Scratch};

const FORGET: &str = "forget f.horn --keep-file f.keep";
const EQUIV: &str = "equiv f.horn copy.horn --paper";

#[derive(Clone, Copy, Debug, PartialEq)]
enum Role {
    Driver,
    Supervisor,
    /// One near the top, which lasts.
    Branch,
    Checker,
}

fn find(running: &Running, role: Role) -> Pid {
    wait_for("the search to be under way", || {
        let members = running.members();
        let children = |parent: Pid| {
            members.iter().filter(move |member| member.parent == parent).map(|member| member.pid)
        };
        let supervisor =
            children(running.driver()).find(|&child| children(child).next().is_some())?;
        let branch = children(children(supervisor).next()?).next()?;
        match role {
            Role::Driver => Some(running.driver()),
            Role::Supervisor => Some(supervisor),
            Role::Branch => Some(branch),
            Role::Checker => children(running.driver()).find(|&child| child != supervisor),
        }
    })
}

#[test]
fn the_death_of_any_process_is_reported_and_leaves_nothing() {
    let scratch = Scratch::with_family("exponential", 40);
    let files = scratch.write("out", "precious").files();
    let victims = [
        (Role::Driver, "interrupted"),
        (Role::Supervisor, "the supervisor was killed"),
        (Role::Branch, "a branch was killed"),
        (Role::Checker, "the checker was killed"),
    ];
    for (command, victims) in [(FORGET, &victims[..3]), (EQUIV, &victims[..])] {
        for (&(role, message), signal) in
            victims.iter().flat_map(|victim| [(victim, Signal::SIGKILL), (victim, Signal::SIGTERM)])
        {
            let running = Running::start(&scratch, &format!("exec hornfork {command} -o out"));
            kill(find(&running, role), signal).unwrap();
            let outcome = running.finish();
            assert_eq!(outcome.code, (role != Role::Driver).then_some(2), "{role:?} {signal}");
            if (role, signal) != (Role::Driver, Signal::SIGKILL) {
                outcome.says(&format!("{message} by {signal}"));
            }
            assert_eq!((scratch.read("out").as_str(), &scratch.files()), ("precious", &files));
        }
    }
}

#[test]
fn a_formula_cut_short_by_a_death_says_so() {
    let scratch = Scratch::with_family("exponential", 40);
    let signals = [Signal::SIGTERM, Signal::SIGQUIT, Signal::SIGUSR1, Signal::SIGUSR2];
    for (role, signal) in
        signals.into_iter().flat_map(|signal| [(Role::Driver, signal), (Role::Branch, signal)])
    {
        // A background job starts with SIGQUIT ignored, which `env` undoes.
        let line = format!("ulimit -c 0; exec env --default-signal hornfork {FORGET}");
        let running = Running::start(&scratch, &line);
        kill(find(&running, role), signal).unwrap();
        assert!(running.finish().stdout.lines().last().unwrap().starts_with("# incomplete: "));
    }
}

#[test]
fn a_real_time_signal_is_a_death_too() {
    let scratch = Scratch::with_family("exponential", 40);
    let running = Running::start(&scratch, &format!("exec hornfork {EQUIV}"));
    scratch.sh(&format!("kill -s RTMIN+1 {}", find(&running, Role::Branch))).ok();
    running.finish().refuses("a branch was killed by a real-time signal");
}

#[test]
fn two_hundred_kills_at_random_moments_give_no_verdict() {
    // Only the very last branch finds the difference, so a lost branch would make a false yes.
    let scratch = Scratch::with_family("exponential", 24);
    let all_but_the_last: String =
        (1..=24).map(|pair| format!("x{pair} -> w; y{pair} -> y{pair}\n")).collect();
    scratch.write("copy.horn", all_but_the_last);
    let mut rng = fastrand::Rng::with_seed(0);
    for _ in 0..200 {
        let running = Running::start(&scratch, &format!("exec hornfork {EQUIV}"));
        std::thread::sleep(Duration::from_micros(rng.u64(..30_000)));
        let signal = rng.choice([Signal::SIGKILL, Signal::SIGTERM]).unwrap();
        // A branch may end well just before it is hit, and then the run rightly goes on.
        wait_for("a kill to take effect", || match rng.choice(running.members()) {
            Some(victim) => {
                _ = kill(victim.pid, signal);
                None
            }
            None => Some(()),
        });
        let outcome = running.finish();
        assert!(matches!(outcome.code, None | Some(2)) && outcome.stdout.is_empty(), "{outcome:?}");
    }
}

#[test]
fn a_corrupt_or_truncated_frame_is_an_error() {
    let scratch = Scratch::with_family("exponential", 40);
    let garbage: [&[u8]; 3] = [&[0xff; 8], &[1, 0, 0, 0, 0, 0, 0, 0, 7], &[200, 0, 0]];
    for (command, bytes) in
        [FORGET, EQUIV].into_iter().flat_map(|command| garbage.map(|bytes| (command, bytes)))
    {
        let running = Running::start(&scratch, &format!("exec hornfork {command} -o out"));
        // The stream is the one pipe that the supervisor does not have from this test.
        let descriptors =
            std::fs::read_dir(format!("/proc/{}/fd", find(&running, Role::Supervisor)))
                .unwrap()
                .map(|entry| entry.unwrap().path());
        let inherited: Vec<_> = std::fs::read_dir("/proc/self/fd")
            .unwrap()
            .flat_map(|entry| entry.unwrap().path().read_link())
            .collect();
        let is_stream = |path: &std::path::PathBuf| {
            path.read_link().is_ok_and(|target| {
                target.to_string_lossy().starts_with("pipe:") && !inherited.contains(&target)
            })
        };
        let stream = descriptors.into_iter().find(is_stream).unwrap();
        std::fs::File::options().write(true).open(stream).unwrap().write_all(bytes).unwrap();
        running.finish().refuses("a frame from the search is corrupt");
    }
}

#[test]
fn a_limit_on_processes_is_named() {
    let scratch = Scratch::with_family("exponential", 40);
    std::fs::copy(BINARY, scratch.path("copy")).unwrap();
    scratch.sh("chmod -R a+rX .").ok();
    // Root is exempt from the limit. A user with no other process can also be let fork a few times.
    let is_root = scratch.sh("id -u").stdout == "0\n";
    for (command, limit) in [(FORGET, 1), (EQUIV, 1), (FORGET, 8), (EQUIV, 8)]
        .into_iter()
        .take(if is_root { 4 } else { 2 })
    {
        let mut shell = scratch.command("bash");
        if is_root {
            shell.uid(54_321).gid(54_321);
        }
        let output = shell
            .args(["-c", &format!("ulimit -u {limit}; exec ./copy {command} --timeout 60")])
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(2), "{output:?}");
        assert!(
            String::from_utf8_lossy(&output.stderr).contains("a limit on processes is reached")
        );
    }
}

#[test]
fn running_out_of_memory_is_named() {
    let scratch = Scratch::with_family("exponential", 40);
    let files = scratch.write("out", "precious").files();
    Running::start(
        &scratch,
        &format!("ulimit -v 200000; exec hornfork {FORGET} --engine set -o out"),
    )
    .finish()
    .refuses("out of memory");
    assert_eq!((scratch.read("out").as_str(), scratch.files()), ("precious", files));
    // A failed allocation aborts the process that it happens in.
    let running = Running::start(&scratch, &format!("ulimit -c 0; exec hornfork {EQUIV}"));
    kill(find(&running, Role::Branch), Signal::SIGABRT).unwrap();
    running.finish().refuses("when memory runs out");
}

#[test]
fn an_ignored_sigchld_hides_no_death() {
    let ignoring = format!("trap '' CHLD; exec hornfork {EQUIV}");
    Scratch::with_family("exponential", 3).sh(&ignoring).ok().prints("equivalent\n");
    let scratch = Scratch::with_family("exponential", 40);
    let running = Running::start(&scratch, &ignoring);
    kill(find(&running, Role::Branch), Signal::SIGKILL).unwrap();
    running.finish().refuses("a branch was killed by SIGKILL");
}

#[test]
#[ignore = "needs the right to mount a file system"]
fn a_mounted_folder_in_place_of_proc_moves_the_search_into_one_process() {
    let scratch = Scratch::with_family("exponential", 3);
    let hidden = |command: &str| {
        scratch.sh(&format!("unshare -rm sh -c 'mount -t tmpfs tmpfs /proc && {command}'"))
    };
    for command in [FORGET, EQUIV] {
        let forked = scratch.sh(&format!("hornfork {command}")).ok().stdout;
        hidden(&format!("hornfork {command} -o out && cat out"))
            .ok()
            .says("in one process")
            .prints(&forked);
        hidden(&format!("hornfork {command} --engine fork")).exits(2).says("backtrack engine");
    }
}
