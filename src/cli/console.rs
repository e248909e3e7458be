//! Standard error: notes, warnings, errors and progress.
//!
//! Failing to write here is ignored, since there would be nowhere to say so and the answer stands.

use std::io::{IsTerminal, Write};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use anstyle::{AnsiColor, Style};
use hornfork::{Phase, Progress};

use super::tuning::{TIME_BEFORE_ADVICE, TIME_BEFORE_PROGRESS};
use super::wording::with_flags;

const ERASE_LINE: &str = "\r\x1b[K";

static SHOWS_PROGRESS: AtomicBool = AtomicBool::new(false);
static HAS_ADVISED: AtomicBool = AtomicBool::new(false);

/// Writes a line in one piece, so that those of several processes do not mix.
pub(super) fn line(text: &str) {
    clear_progress();
    _ = std::io::stderr().write_all(format!("{text}\n").as_bytes());
}

fn labelled(label: &str, colour: AnsiColor, text: &str) {
    // anstream knows the conventions: NO_COLOR, CLICOLOR, a dumb terminal, a pipe.
    let is_plain = anstream::AutoStream::choice(&std::io::stderr()) == anstream::ColorChoice::Never;
    let style = if is_plain { Style::new() } else { colour.on_default().bold() };
    line(&format!("{style}{label}:{style:#} {}", with_flags(text)));
}

pub(super) fn error(text: &str) {
    labelled("error", AnsiColor::Red, text);
}

pub(super) fn incomplete(text: &str) {
    labelled("incomplete", AnsiColor::Yellow, text);
}

pub(super) fn warning(text: &str) {
    labelled("warning", AnsiColor::Yellow, text);
}

pub(super) fn note(text: &str) {
    labelled("note", AnsiColor::Cyan, text);
}

pub(super) fn trace(event: &str) {
    line(&format!("[{}] {event}", std::process::id()));
}

pub(super) fn can_show_progress() -> bool {
    std::io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

pub(super) fn show_progress(progress: &Progress) {
    if progress.phase == Phase::Forking
        && progress.in_phase >= TIME_BEFORE_ADVICE
        && !HAS_ADVISED.swap(true, Relaxed)
    {
        note("this is the fork engine; --engine auto gives the same answer faster");
    }
    if progress.in_all < TIME_BEFORE_PROGRESS {
        return;
    }
    let phase = match progress.phase {
        Phase::Reading => "reading",
        Phase::Reducing => "reducing",
        Phase::Forking | Phase::Searching => "searching",
        Phase::Checking => "checking",
        Phase::Solving => "solving",
        Phase::Minimizing => "minimizing",
        Phase::Factoring => "adding variables",
        Phase::Writing => "writing",
        _ => "working",
    };
    let (clauses, seconds) = (progress.clauses, progress.in_all.as_secs());
    let amount = match progress.phase {
        _ if clauses == 0 => String::new(),
        Phase::Reducing | Phase::Minimizing | Phase::Factoring => format!("{clauses} clauses, "),
        _ => format!(
            "{clauses} clauses, {:.0}/s, ",
            clauses as f64 / progress.in_phase.as_secs_f64()
        ),
    };
    SHOWS_PROGRESS.store(true, Relaxed);
    _ = std::io::stderr().write_all(format!("{ERASE_LINE}{phase}: {amount}{seconds} s").as_bytes());
}

pub(super) fn clear_progress() {
    if SHOWS_PROGRESS.swap(false, Relaxed) {
        _ = std::io::stderr().write_all(ERASE_LINE.as_bytes());
    }
}

/// A whole line for a signal handler to write, whatever is on the screen by then.
pub(super) fn last_line(label: &str, text: &str) -> String {
    format!("{}{label}: {text}\n", if can_show_progress() { ERASE_LINE } else { "" })
}

/// `count` with `noun` in the right number.
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
