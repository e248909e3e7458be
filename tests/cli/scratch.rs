//! Runs the binary, or a shell line that calls it, in a folder of its own.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

pub const BINARY: &str = env!("CARGO_BIN_EXE_hornfork");
pub const PROJECT: &str = env!("CARGO_MANIFEST_DIR");
pub const TIMEOUT: Duration = Duration::from_secs(120);

pub struct Scratch(tempfile::TempDir);

#[derive(Debug)]
pub struct Outcome {
    /// `None` after death by a signal.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// A folder with `f.horn`, its kept variables in `f.keep`, and a renamed `copy.horn`.
    pub fn with_family(family: &str, n: u32) -> Self {
        let scratch = Self::new();
        let generate = format!("hornfork gen {family} {n}");
        scratch
            .sh(&format!(
                "{generate} -o f.horn --keep-out f.keep && {generate} --rename _ -o copy.horn"
            ))
            .ok();
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn files(&self) -> Vec<String> {
        let entries = std::fs::read_dir(self.0.path()).unwrap();
        let mut names: Vec<_> =
            entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// `program` in this folder, with the binary first on the path.
    pub fn command(&self, program: &str) -> Command {
        let folder = Path::new(BINARY).parent().unwrap().display();
        let mut command = Command::new(program);
        command
            .current_dir(self.0.path())
            .env("PATH", format!("{folder}:{}", std::env::var("PATH").unwrap()));
        for name in [
            "HORNFORK",
            "HORNFORK_ENGINE",
            "NO_COLOR",
            "CLICOLOR",
            "CLICOLOR_FORCE",
            "RUST_BACKTRACE",
        ] {
            command.env_remove(name);
        }
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Outcome {
        finish(self.command(BINARY), arguments)
    }

    pub fn sh(&self, line: &str) -> Outcome {
        finish(self.command("bash"), &["-c", line])
    }
}

fn finish(command: Command, arguments: &[&str]) -> Outcome {
    let output =
        assert_cmd::Command::from_std(command).args(arguments).timeout(TIMEOUT).output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Outcome {
        code: output.status.code(),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    }
}

pub fn run(arguments: &[&str]) -> Outcome {
    Scratch::new().run(arguments)
}

pub fn sh(line: &str) -> Outcome {
    Scratch::new().sh(line)
}

impl Outcome {
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{self:?}");
        self
    }

    #[track_caller]
    pub fn ok(self) -> Self {
        self.exits(0)
    }

    #[track_caller]
    pub fn prints(self, stdout: &str) -> Self {
        assert_eq!(self.stdout, stdout, "{}", self.stderr);
        self
    }

    /// Standard error holds `part`.
    #[track_caller]
    pub fn says(self, part: &str) -> Self {
        assert!(self.stderr.contains(part), "no {part:?} in {self:?}");
        self
    }

    #[track_caller]
    pub fn says_nothing(self) -> Self {
        assert_eq!(self.stderr, "");
        self
    }

    /// Standard error has one warning, which holds `part`.
    #[track_caller]
    pub fn warns(self, part: &str) -> Self {
        assert!(
            matches!(self.warnings()[..], [only] if only.contains(part)),
            "no {part:?} in {self:?}"
        );
        self
    }

    #[track_caller]
    pub fn warns_of_nothing(self) -> Self {
        assert!(self.warnings().is_empty(), "{self:?}");
        self
    }

    pub fn warnings(&self) -> Vec<&str> {
        self.stderr.lines().filter_map(|line| line.strip_prefix("warning: ")).collect()
    }

    #[track_caller]
    pub fn refuses(self, part: &str) -> Self {
        self.exits(2).says(part).prints("")
    }

    /// Exit 3, with the line that marks the output as partial.
    #[track_caller]
    pub fn gives_up(self, reason: &str) -> Self {
        let last = self.stdout.lines().last().unwrap_or("");
        assert!(
            last.starts_with("# incomplete: ") && last.contains(reason),
            "{last:?}: {}",
            self.stderr
        );
        self.exits(3).says(reason)
    }

    pub fn sorted_lines(&self) -> Vec<&str> {
        let mut lines: Vec<_> = self.stdout.lines().collect();
        lines.sort_unstable();
        lines
    }

    #[track_caller]
    pub fn counter(&self, key: &str) -> u64 {
        let value = self
            .stderr
            .lines()
            .find_map(|line| line.strip_prefix(key)?.strip_prefix(": ")?.parse().ok());
        value.unwrap_or_else(|| panic!("no counter {key} in {}", self.stderr))
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}
