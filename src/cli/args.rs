//! The options that several commands share.

use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueHint};
use hornfork::{Engine, Format, Options, Shard, Writing};

use super::console;

/// The inputs of a command that are no paths.
#[derive(Args)]
#[command(next_help_heading = "Input")]
pub(super) struct TextArgs {
    /// An input given as text; it counts as one input at its position
    #[arg(short = 'e', long = "expression", value_name = "TEXT", allow_hyphen_values = true)]
    pub texts: Vec<String>,
}

/// How the inputs of a command are read.
#[derive(Args)]
#[command(next_help_heading = "Input")]
pub(super) struct InputArgs {
    #[command(flatten)]
    pub given: TextArgs,
    /// The format of the inputs [default: detected]
    #[arg(long, value_name = "FORMAT", value_parser = formats(Format::is_read))]
    pub from: Option<Format>,
    /// Which case of a paper-test file to read, from 1
    #[arg(long, value_name = "N", hide_short_help = true)]
    pub case: Option<usize>,
}

/// What every command that does work takes.
#[derive(Args, Default)]
pub(super) struct RunArgs {
    /// Write the result to FILE, which only a complete result replaces
    #[arg(short, long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    #[arg(help_heading = "Output")]
    pub output: Option<PathBuf>,
    /// The format of the output [default: that of FILE's extension, else the input's]
    #[arg(long, value_name = "FORMAT", value_parser = formats(Format::is_written), help_heading = "Output")]
    pub to: Option<Format>,
    /// Number the variables of DIMACS output from 1 without gaps, the kept ones first
    #[arg(long, help_heading = "Output", hide_short_help = true)]
    pub renumber: bool,
    /// Print counters to standard error, as `key: value`
    #[arg(long, help_heading = "Output")]
    pub stats: bool,
    /// Print no notes and no progress; warnings still show
    #[arg(short, long, help_heading = "Output")]
    pub quiet: bool,
    /// Make any warning an error, before there is an answer
    #[arg(long, help_heading = "Output")]
    pub strict: bool,
    /// Give up after this many seconds
    #[arg(long, value_name = "SECS", value_parser = seconds, help_heading = "Limits")]
    pub timeout: Option<Duration>,
    /// Give up beyond N clauses printed, checked, or held in addition to the input
    #[arg(long, value_name = "N", help_heading = "Limits")]
    max_clauses: Option<u64>,
    /// Give up beyond N processes of the search alive at once [default: 1024]
    #[arg(long, value_name = "N", help_heading = "Limits")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=i32::MAX.into()))]
    max_processes: Option<u32>,
}

impl RunArgs {
    /// The options of a command, with these added.
    pub fn added_to(&self, mut options: Options) -> Options {
        (options.timeout, options.max_clauses) = (self.timeout, self.max_clauses);
        options.max_processes = self.max_processes;
        (options.strict, options.quiet) = (self.strict, self.quiet);
        options
    }

    pub fn writing(&self, form: FormArgs) -> Writing {
        let mut writing = Writing::default();
        (writing.format, writing.path) = (self.to, self.output.clone());
        writing.renumber = self.renumber;
        (writing.group, writing.keep_alphabet) = (form.group, form.keep_alphabet);
        writing
    }
}

/// The form of a formula that is printed.
#[derive(Args, Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct FormArgs {
    /// Write `c -> c` for each variable c of the result that no clause holds
    #[arg(long)]
    pub keep_alphabet: bool,
    /// Write rules with the same body on one line
    #[arg(long)]
    pub group: bool,
}

/// How `forget` and `equiv` search.
#[derive(Args)]
#[command(next_help_heading = "Search")]
pub(super) struct SearchArgs {
    /// How to do it [default: fork for Horn input, auto for any other]
    #[arg(long, env = "HORNFORK_ENGINE", hide_env_values = true, value_parser = engines())]
    engine: Option<Engine>,
    /// The paper's algorithm and nothing else: no reduction, and a clause for every branch
    #[arg(long)]
    paper: bool,
    /// Do without the paper's test that cuts branches bound to fail
    #[arg(long)]
    no_prune: bool,
    /// Do only part K of N, from 1; all N parts together are the whole
    #[arg(long, value_name = "K/N")]
    shard: Option<Shard>,
    /// Begin the output with a comment that says which job the shard is part of
    #[arg(long, requires = "shard", conflicts_with = "output", hide_short_help = true)]
    pub receipt: bool,
    /// Print each choice to standard error as it is made, with its process id
    #[arg(long)]
    trace: bool,
}

impl SearchArgs {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.engine = self.engine.unwrap_or(Engine::PreferFork);
        (options.paper, options.no_prune) = (self.paper, self.no_prune);
        options.shard = self.shard.unwrap_or_default();
        options.tracer = self.trace.then_some(console::trace);
        options
    }
}

/// What the commands take that ask a question about two inputs.
#[derive(Args)]
#[command(next_help_heading = "Input")]
pub(super) struct UnreadArgs {
    /// Go by the clauses alone, whatever statements of the inputs were not read
    #[arg(long)]
    ignore_unread: bool,
}

impl UnreadArgs {
    /// `options` with this, and asking for the reasons of an answer if `why`.
    pub fn added_to(&self, mut options: Options, why: bool) -> Options {
        (options.ignore_unread, options.explain) = (self.ignore_unread, why);
        options
    }
}

const ENGINES: [(Engine, &str); 7] = [
    (Engine::Fork, "A process for each choice, one running at a time"),
    (Engine::Backtrack, "The same search in one process"),
    (Engine::Set, "The same search on sets of outcomes"),
    (Engine::SingleHead, "Polynomial, where no variable has two rules"),
    (Engine::Eliminate, "Resolution, one variable at a time"),
    (Engine::Sat, "A SAT solver (not for forget)"),
    (Engine::Auto, "The fastest that applies"),
];

fn formats(is_offered: fn(Format) -> bool) -> impl TypedValueParser<Value = Format> {
    let offered = move || Format::ALL.iter().copied().filter(move |&format| is_offered(format));
    PossibleValuesParser::new(offered().map(Format::name))
        .try_map(move |name| offered().find(|format| format.name() == name).ok_or("unknown format"))
}

pub(super) fn engines() -> impl TypedValueParser<Value = Engine> {
    let names = PossibleValuesParser::new(
        ENGINES.map(|(engine, help)| PossibleValue::new(engine.name()).help(help)),
    );
    names.try_map(|name| {
        ENGINES
            .into_iter()
            .map(|(engine, _)| engine)
            .find(|engine| engine.name() == name)
            .ok_or("unknown engine")
    })
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.ok_or("expected a number of seconds, such as 30 or 0.5")
}
