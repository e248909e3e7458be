//! At a real terminal: progress, colour, Ctrl-C, and Ctrl-Z with `fg`.

use std::fs::File;
use std::io::{Read, Write};
use std::process::Child;

use nix::fcntl::{FcntlArg, OFlag, fcntl};
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use crate::processes::{Process, processes, wait_for};
use crate::scratch::Scratch;

/// An interactive shell on a pseudo-terminal.
struct Terminal {
    shell: Child,
    keyboard: File,
    screen: String,
}

impl Terminal {
    fn open(scratch: &Scratch) -> Self {
        let pty = nix::pty::openpty(None, None).unwrap();
        fcntl(&pty.master, FcntlArg::F_SETFL(OFlag::O_NONBLOCK)).unwrap();
        let mut shell = scratch.command("setsid");
        shell
            .args(["--ctty", "bash", "--norc", "--noediting", "-i"])
            .env("TERM", "xterm")
            .env("HISTFILE", "/dev/null");
        shell
            .stdin(pty.slave.try_clone().unwrap())
            .stdout(pty.slave.try_clone().unwrap())
            .stderr(pty.slave);
        Self { shell: shell.spawn().unwrap(), keyboard: pty.master.into(), screen: String::new() }
    }

    fn press(&mut self, keys: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
    }

    /// Waits until `text` appears, and returns all that has appeared up to its end.
    fn expect(&mut self, text: &str) -> String {
        let end = wait_for(text, || {
            let mut bytes = Vec::new();
            _ = self.keyboard.read_to_end(&mut bytes);
            self.screen += &String::from_utf8_lossy(&bytes);
            self.screen.find(text).map(|start| start + text.len())
        });
        self.screen.drain(..end).collect()
    }

    /// The processes that the shell has started.
    fn job(&self) -> Vec<Process> {
        let shell = Pid::from_raw(self.shell.id() as i32);
        processes().filter(|process| process.session == shell && process.pid != shell).collect()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.job().iter().for_each(|process| _ = kill(process.pid, Signal::SIGKILL));
        _ = self.shell.kill();
        _ = self.shell.wait();
    }
}

#[test]
fn a_long_run_shows_progress_names_the_faster_engine_and_obeys_the_keyboard() {
    let scratch = Scratch::with_family("exponential", 40);
    let files = scratch.write("out", "precious").files();
    for command in ["equiv f.horn copy.horn", "forget f.horn --keep-file f.keep"] {
        let mut terminal = Terminal::open(&scratch);
        terminal.press(&format!("hornfork {command} -o out\n"));
        terminal.expect("/s, ");

        terminal.press("\x1a");
        terminal.expect("Stopped");
        let job = wait_for("all the work to stop", || {
            Some(terminal.job()).filter(|job| job.iter().all(|process| process.state == 'T'))
        });
        assert!(job.len() > 20);
        terminal.press("fg\n");
        wait_for("new branches", || {
            terminal.job().into_iter().find(|new| job.iter().all(|old| old.pid != new.pid))
        });
        terminal.expect("--engine auto");

        terminal.press("\x03");
        terminal.expect("by SIGINT");
        wait_for("all processes to end", || terminal.job().is_empty().then_some(()));
        terminal.press("echo status=$?\n");
        terminal.expect("status=130");
        assert_eq!((scratch.read("out").as_str(), &scratch.files()), ("precious", &files));
    }
}

#[test]
fn colour_is_for_terminals_that_want_it() {
    let scratch = Scratch::new();
    let mut terminal = Terminal::open(&scratch);
    terminal.press("hornfork info missing\n");
    assert!(terminal.expect("cannot open").contains("\x1b[31merror:"));
    terminal.press("NO_COLOR=1 hornfork info missing\n");
    assert!(!terminal.expect("cannot open").contains('\x1b'));
    terminal.press("hornfork diff -e a=b -e b=c --on-all\n");
    assert!(terminal.expect("+ b -> c").contains("\x1b[31m- a -> b\x1b[0m"));
}

#[test]
fn only_a_terminal_gets_long_lists_cut() {
    let scratch = Scratch::new();
    scratch.write("long", String::from_iter((10..40).map(|n| format!("a -> x{n}\n"))));
    assert!(scratch.sh("hornfork diff long -e 'a -> b'").stdout.contains("x38, x39\n"));
    let mut terminal = Terminal::open(&scratch);
    terminal.press("hornfork diff long -e 'a -> b'\n");
    terminal.expect("x18, x19 and 20 more");
}

#[test]
fn a_pipe_gets_no_progress() {
    let outcome = Scratch::with_family("exponential", 40)
        .sh("hornfork equiv f.horn copy.horn --on-file f.keep --timeout 1");
    assert_eq!(outcome.stderr, "incomplete: timeout of 1 s reached\n");
}
