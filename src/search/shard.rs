//! Splits the tree of choices among machines that do not talk to each other.
//!
//! The root owns the span from 0 to the number of shards. A choice divides its span among its
//! options in proportion to the branches expected below each, and a branch belongs to the shard in
//! which its span begins. A shard skips every option whose span lies outside its own, so it shares
//! with its neighbours only the path to each of its two ends.
//!
//! Every machine computes the same spans, since IEEE 754 fixes the four operations used.

use std::fmt;
use std::str::FromStr;

/// One of several parts of a search, which together are the whole. It is parsed from `K/N`, and the
/// default is `1/1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    number: u32,
    count: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Span {
    start: f64,
    end: f64,
}

impl Span {
    /// The span that gives all branches within this one to the shard in which it begins.
    pub fn undivided(self) -> Self {
        Self { end: self.start, ..self }
    }
}

impl Default for Shard {
    fn default() -> Self {
        Self { number: 1, count: 1 }
    }
}

impl Shard {
    /// Whether it is the only part.
    pub fn is_whole(self) -> bool {
        self.count == 1
    }

    pub(super) fn root(self) -> Span {
        Span { start: 0.0, end: self.count.into() }
    }

    fn is_before(self, position: f64) -> bool {
        position < f64::from(self.number - 1)
    }

    fn is_after(self, position: f64) -> bool {
        self.number < self.count && position >= f64::from(self.number)
    }

    /// Whether a branch with this span is this shard's.
    pub(super) fn owns(self, span: Span) -> bool {
        !self.is_before(span.start) && !self.is_after(span.start)
    }

    /// Whether all branches within this span are.
    pub(super) fn owns_all(self, span: Span) -> bool {
        !self.is_before(span.start) && !self.is_after(span.end)
    }

    /// The options that may lead to a branch of this shard, each with its part of `span`.
    pub(super) fn divide<T: Copy>(
        self,
        span: Span,
        options: &[T],
        weight: impl Fn(T) -> f64,
    ) -> Vec<(T, Span)> {
        let weight = |option| weight(option).max(1.0);
        let total: f64 = options.iter().map(|&option| weight(option)).sum();
        let (mut start, mut before) = (span.start, 0.0);
        let parts = options.iter().map(|&option| {
            before += weight(option);
            let end =
                (span.start + (span.end - span.start) * (before / total)).clamp(start, span.end);
            (option, Span { start: std::mem::replace(&mut start, end), end })
        });
        parts.filter(|(_, part)| !self.is_before(part.end) && !self.is_after(part.start)).collect()
    }
}

impl FromStr for Shard {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let numbers = text
            .split_once('/')
            .and_then(|(number, count)| Some((number.parse().ok()?, count.parse().ok()?)));
        match numbers {
            Some((number, count)) if (1..=count).contains(&number) => Ok(Self { number, count }),
            _ => Err("expected K/N with K from 1 to N, such as 2/8".to_owned()),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}/{}", self.number, self.count)
    }
}
