//! A run of the binary in a process group of its own, to be watched and interfered with.

use std::fs::{self, File};
use std::os::unix::process::CommandExt;
use std::process::{Child, ChildStdin, Stdio};
use std::time::{Duration, Instant};

use nix::sys::signal::{Signal, killpg};
use nix::unistd::Pid;

use crate::scratch::{Outcome, Scratch, TIMEOUT};

#[derive(Clone, Copy, Debug)]
pub struct Process {
    pub pid: Pid,
    pub parent: Pid,
    pub group: Pid,
    pub session: Pid,
    pub state: char,
}

/// All processes that have not ended.
pub fn processes() -> impl Iterator<Item = Process> {
    let process = |entry: fs::DirEntry| {
        let pid = Pid::from_raw(entry.file_name().to_str()?.parse().ok()?);
        let stat = fs::read_to_string(entry.path().join("stat")).ok()?;
        let fields: Vec<&str> = stat.rsplit_once(") ")?.1.split(' ').collect();
        let id = |index: usize| fields[index].parse().ok().map(Pid::from_raw);
        Some(Process {
            pid,
            parent: id(1)?,
            group: id(2)?,
            session: id(3)?,
            state: fields[0].chars().next()?,
        })
    };
    fs::read_dir("/proc")
        .unwrap()
        .flatten()
        .filter_map(process)
        .filter(|process| !"ZX".contains(process.state))
}

#[track_caller]
pub fn wait_for<T>(what: &str, mut probe: impl FnMut() -> Option<T>) -> T {
    let started = Instant::now();
    while started.elapsed() < TIMEOUT {
        if let Some(found) = probe() {
            return found;
        }
        std::thread::sleep(Duration::from_millis(2));
    }
    panic!("gave up waiting for {what}");
}

pub struct Running {
    child: Child,
    logs: Scratch,
}

impl Running {
    /// Starts a shell line, which should `exec` the binary.
    pub fn start(scratch: &Scratch, line: &str) -> Self {
        Self::start_with(scratch, line, Stdio::null())
    }

    pub fn start_with(scratch: &Scratch, line: &str, stdin: Stdio) -> Self {
        let logs = Scratch::new();
        let log = |name| File::create(logs.path(name)).unwrap();
        let mut command = scratch.command("bash");
        command
            .args(["-c", line])
            .process_group(0)
            .stdin(stdin)
            .stdout(log("stdout"))
            .stderr(log("stderr"));
        Self { child: command.spawn().unwrap(), logs }
    }

    pub fn take_stdin(&mut self) -> ChildStdin {
        self.child.stdin.take().unwrap()
    }

    pub fn driver(&self) -> Pid {
        Pid::from_raw(self.child.id() as i32)
    }

    pub fn members(&self) -> Vec<Process> {
        processes().filter(|process| process.group == self.driver()).collect()
    }

    /// Waits for the driver and then for the rest of its group, which must end too.
    pub fn finish(mut self) -> Outcome {
        let status = wait_for("the driver to end", || self.child.try_wait().unwrap());
        wait_for("its other processes to end", || self.members().is_empty().then_some(()));
        Outcome {
            code: status.code(),
            stdout: self.logs.read("stdout"),
            stderr: self.logs.read("stderr"),
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        if !self.members().is_empty() {
            _ = killpg(self.driver(), Signal::SIGKILL);
        }
        _ = self.child.wait();
    }
}
