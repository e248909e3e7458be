//! The value of one `tag: value {qualifiers} ! comment` line.

use std::borrow::Cow;

use crate::format::canonical;

/// A value that is a few identifiers.
pub(super) struct Value<'t> {
    words: &'t str,
    qualifiers: &'t str,
}

impl<'t> Value<'t> {
    pub fn new(text: &'t str) -> Result<Self, &'static str> {
        let end = find_plain(text, b"!{").unwrap_or(text.len());
        let qualifiers = match text[end..].strip_prefix('{') {
            Some(rest) => &rest[..find_plain(rest, b"}").ok_or("expected a closing `}`")?],
            None => "",
        };
        Ok(Self { words: &text[..end], qualifiers })
    }

    pub fn words(&self) -> impl Iterator<Item = Cow<'t, str>> + use<'t> {
        split_plain(self.words, b" \t").filter(|word| !word.is_empty()).map(unescape)
    }

    /// The qualifiers that change what the line means, sorted, each with its value.
    pub fn logical_qualifiers(&self) -> Vec<(&'t str, Cow<'t, str>)> {
        let pairs = split_plain(self.qualifiers, b", \t").filter_map(|pair| pair.split_once('='));
        let is_logical = |(key, value): &(&str, &str)| {
            key.starts_with("gci_")
                || key.ends_with("ardinality")
                || *key == "all_only" && !value.contains("false")
        };
        let pairs =
            pairs.filter(is_logical).map(|(key, value)| (key, unescape(value.trim_matches('"'))));
        let mut pairs = Vec::from_iter(pairs);
        pairs.sort_unstable();
        pairs
    }
}

/// A value without its comment and qualifiers, with one space between its words.
pub(super) fn spelling(text: &str) -> String {
    Vec::from_iter(text[..find_plain(text, b"!{").unwrap_or(text.len())].split_whitespace())
        .join(" ")
}

/// A value that is free text, on one line.
pub(super) fn phrase(text: &str) -> Cow<'_, str> {
    let text = text.split(" !").next().unwrap_or(text).trim();
    let is_qualified = |(_, rest): &(&str, &str)| rest.contains('=') && rest.ends_with('}');
    unescape(text.rsplit_once(" {").filter(is_qualified).map_or(text, |(before, _)| before))
}

/// Whether a value that begins with a quoted text also ends it.
pub(super) fn closes_its_quote(text: &str) -> bool {
    !text.trim_start().starts_with('"') || find_plain(&format!("{} ", text.trim()), b" ").is_some()
}

/// The first of `signs` that is neither escaped nor in quotes.
fn find_plain(text: &str, signs: &[u8]) -> Option<usize> {
    let (mut bytes, mut is_quoted) = (text.bytes().enumerate(), false);
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => _ = bytes.next(),
            b'"' => is_quoted = !is_quoted,
            _ if !is_quoted && signs.contains(&byte) => return Some(at),
            _ => {}
        }
    }
    None
}

fn split_plain<'t>(text: &'t str, signs: &'static [u8]) -> impl Iterator<Item = &'t str> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest?;
        let end = find_plain(text, signs);
        rest = end.map(|end| &text[end + 1..]);
        Some(&text[..end.unwrap_or(text.len())])
    })
}

/// An id as one word of a value.
pub(super) fn escaped(id: &str) -> String {
    let escape = |c: char| match c {
        ' ' => "\\W".to_owned(),
        '\\' | '"' | '!' | '{' | '}' => format!("\\{c}"),
        _ => c.to_string(),
    };
    id.chars().map(escape).collect()
}

/// All escaped white space becomes a space, so that a name or a label stays on its line.
fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let mut chars = text.chars();
    let next = || match chars.next()? {
        '\\' => chars.next().map(|c| if matches!(c, 'n' | 't' | 'W') { ' ' } else { c }),
        plain => Some(plain),
    };
    canonical(&String::from_iter(std::iter::from_fn(next))).into_owned().into()
}
