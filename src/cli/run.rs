//! What all commands have around their work: output, limits, notes, and an orderly end.

use std::cell::{Cell, RefCell};
use std::fmt::Display;
use std::time::Duration;

use nix::sys::signal::Signal;
use serde_json::{Value, json};

use super::args::{FormArgs, RunArgs};
use super::output::Output;
use super::{Answer, EXIT_ERROR, EXIT_LIMIT, console};
use crate::error::{Error, Result};
use crate::format::{Format, INCOMPLETE, unwritten_extension};
use crate::formula::Formula;
use crate::meter::{Meter, Progress, out_of_time};
use crate::operations::info::is_plainly_unsatisfiable;
use crate::options::{Engine, Method};
use crate::process::obstacle_to_forking;
use crate::process::signals::{self, LastWords};
use crate::tuning::running::GRACE;
use crate::warning::Warnings;

/// What a command prints, which decides how it says that it did not finish.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Product {
    Formula,
    /// A file of names.
    Names,
    Answer,
    Json,
}

impl Product {
    pub fn answer(is_json: bool) -> Self {
        if is_json { Self::Json } else { Self::Answer }
    }

    /// Whether a part of it, even an empty one, would pass for a whole one.
    fn is_a_list(self) -> bool {
        matches!(self, Self::Formula | Self::Names)
    }

    /// A signal handler's line is made before anything is read, and so knows no `warnings`.
    fn unfinished(self, reason: &str, warnings: Option<&[String]>) -> String {
        match self {
            Self::Json => {
                format!(
                    "{}\n",
                    json!({"result": "unknown", "incomplete": reason, "warnings": warnings})
                )
            }
            _ => format!("{INCOMPLETE} {}\n", reason.lines().next().unwrap_or("")),
        }
    }
}

pub(super) struct Run<'a> {
    pub args: &'a RunArgs,
    pub meter: Meter,
    pub output: Output,
    pub form: FormArgs,
    pub product: Product,
    pub printed_clauses: Cell<Option<u64>>,
    warnings: RefCell<Vec<String>>,
}

impl<'a> Run<'a> {
    /// Runs `work`, and then completes the output or marks it as incomplete.
    pub fn with(
        args: &'a RunArgs,
        product: Product,
        work: impl FnOnce(&mut Self) -> Result<Answer>,
    ) -> Result<Answer> {
        signals::install(last_words(args, product));
        // Opening a FIFO may block. Any other output must be open to take the last words.
        signals::set_alarm(args.limits().timeout.map(|timeout| timeout.max(GRACE)));
        let (mut meter, output) =
            (Meter::new(args.limits()), Output::open(args.output.as_deref())?);
        output.take_last_words();
        set_alarm_after_deadline(&meter, Duration::ZERO);
        let (watched, shows_progress) =
            (output.clone(), !args.quiet && console::can_show_progress());
        meter.observer = Some(Box::new(move |progress: &Progress| {
            watched.keep_up()?;
            if shows_progress {
                console::show_progress(progress);
            }
            Ok(())
        }));
        let (printed_clauses, warnings) = Default::default();
        let mut run = Self {
            args,
            meter,
            output,
            form: FormArgs::default(),
            product,
            printed_clauses,
            warnings,
        };
        let outcome = run.check_extension().and_then(|()| work(&mut run));
        if !run.output.is_streamed() {
            // No timeout may be reported once the file is replaced.
            signals::set_alarm(None);
        }
        let outcome = run.conclude(outcome);
        signals::set_alarm(None);
        console::clear_progress();
        if args.stats {
            run.print_statistics();
        }
        outcome
    }

    /// Warns if the name of the `-o` file promises another format than it gets.
    fn check_extension(&self) -> Result<()> {
        let Some(path) = self.args.output.as_ref().filter(|_| self.product == Product::Formula)
        else {
            return Ok(());
        };
        let path = path.to_string_lossy();
        match (self.args.to, Format::of_path(&path), unwritten_extension(&path)) {
            (Some(to), Some(named), _) if to != named => self.warn(format!(
                "{path} gets {to}, but its extension says {named}, and it may be read back so; give it another name"
            )),
            (None, _, Some(extension)) => self.warn(format!(
                "{path}: `.{extension}` is not a format that is written, so the file gets what \
                 standard output would; --to names its format"
            )),
            _ => Ok(()),
        }
    }

    fn conclude(&self, outcome: Result<Answer>) -> Result<Answer> {
        let product = self.product;
        let error = match outcome {
            // A list that does not exist must not replace a file as an empty one.
            Ok(Answer::No) if product.is_a_list() && !self.output.is_streamed() => {
                return Ok(Answer::No);
            }
            Ok(answer) => return self.output.commit().map(|()| answer),
            Err(error) => error,
        };
        let is_cut_short =
            product.is_a_list() && (matches!(error, Error::Process(_)) || self.output.is_used());
        if product == Product::Json && self.output.is_used() && self.output.is_streamed() {
            // The one object has been printed, and says itself what it lacks.
            _ = self.output.commit();
        } else if self.output.is_streamed() && (is_cut_short || matches!(error, Error::Limit(_))) {
            // The error at hand matters more than one in reporting it.
            _ = self
                .output
                .print(product.unfinished(&error.to_string(), Some(&self.warnings.borrow())))
                .and_then(|()| self.output.commit());
        }
        Err(match (error, &self.args.output) {
            (Error::Limit(reason), Some(path)) if !self.output.is_streamed() => {
                Error::Limit(format!("{reason}; {} was not written", path.display()))
            }
            (error, _) => error,
        })
    }

    /// From here on there may be something to print at the deadline.
    pub fn end_reading(&self) {
        set_alarm_after_deadline(&self.meter, GRACE);
    }

    pub fn note(&self, text: impl Display) {
        if !self.args.quiet {
            console::note(&text.to_string());
        }
    }

    /// `method`, or the same search in one process if it would fork unasked where that is not safe.
    pub fn feasible(&self, method: Method, is_horn: bool) -> Method {
        let Some(obstacle) =
            (is_horn && method.engine.is_none()).then(obstacle_to_forking).flatten()
        else {
            return method;
        };
        self.note(format!("{obstacle}; the same search runs in one process"));
        Method { engine: Some(Engine::Backtrack), ..method }
    }

    /// An input without a model entails everything, which is seldom what its author meant.
    pub fn note_if_unsatisfiable(&self, formula: &Formula) {
        if !self.args.quiet && is_plainly_unsatisfiable(formula, &self.meter) {
            self.note(format!("{} is unsatisfiable, so it entails every clause", formula.origin));
        }
    }

    /// Gives `warnings`, and fails if there is one under `--strict`.
    pub fn warn_of(&self, warnings: &Warnings) -> Result<()> {
        for text in warnings.0.iter().map(ToString::to_string) {
            console::warning(&text);
            self.warnings.borrow_mut().push(text);
        }
        match self.args.strict && !warnings.0.is_empty() {
            true => {
                Err(Error::Request("there is a warning, which --strict does not allow".to_owned()))
            }
            false => Ok(()),
        }
    }

    pub fn warn(&self, text: String) -> Result<()> {
        let mut warnings = Warnings::default();
        warnings.add("", || text);
        self.warn_of(&warnings)
    }

    /// Prints an answer as one line of JSON, with the warnings so far.
    pub fn print_json(&self, mut object: Value) -> Result<()> {
        object["warnings"] = json!(*self.warnings.borrow());
        self.output.print(format!("{object}\n"))
    }

    pub fn report_size(&self, before: usize, after: usize, remark: &str) {
        self.meter.count("size_before", before as u64);
        self.meter.count("size_after", after as u64);
        if !self.args.quiet {
            console::line(&format!("size: {before} -> {after}{remark}"));
        }
    }

    fn print_statistics(&self) {
        let printed = self.printed_clauses.get().map(|clauses| ("clauses", clauses));
        for (key, value) in self.meter.counters().into_iter().chain(printed) {
            console::line(&format!("{key}: {value}"));
        }
        console::line(&format!("seconds: {:.3}", self.meter.elapsed().as_secs_f64()));
    }
}

fn set_alarm_after_deadline(meter: &Meter, delay: Duration) {
    let left = |timeout: Duration| timeout.saturating_add(delay).saturating_sub(meter.elapsed());
    signals::set_alarm(meter.limits.timeout.map(left));
}

/// The outcome of work that printed a valid result, whether or not a limit stopped it.
pub(super) fn unless_limit(limit: Option<String>) -> Result<Answer> {
    limit.map_or(Ok(Answer::Yes), |reason| Err(Error::Limit(reason)))
}

fn last_words(args: &RunArgs, product: Product) -> Vec<LastWords> {
    let words = |signal, reason: &str, exit_code| {
        let is_limit = exit_code == Some(EXIT_LIMIT);
        let output = if is_limit || product.is_a_list() {
            product.unfinished(reason, None)
        } else {
            String::new()
        };
        LastWords {
            signal,
            output,
            stderr: console::last_line(if is_limit { "incomplete" } else { "error" }, reason),
            exit_code,
        }
    };
    let interruptions = [
        Signal::SIGINT,
        Signal::SIGTERM,
        Signal::SIGHUP,
        Signal::SIGQUIT,
        Signal::SIGUSR1,
        Signal::SIGUSR2,
        Signal::SIGXCPU,
        Signal::SIGVTALRM,
    ];
    let mut all = Vec::from(
        interruptions.map(|signal| words(signal, &format!("interrupted by {signal}"), None)),
    );
    // Rust aborts when an allocation fails and, as built here, on a panic. It says which first.
    all.push(words(
        Signal::SIGABRT,
        "aborted: out of memory, or an internal error",
        Some(EXIT_ERROR),
    ));
    all.extend(args.limits().timeout.map(|timeout| {
        words(Signal::SIGALRM, &out_of_time(timeout).to_string(), Some(EXIT_LIMIT))
    }));
    all
}
