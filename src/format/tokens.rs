//! The tokens of the `horn` format, and the spelling of a name in it.

use std::borrow::Cow;

use unicode_normalization::char::is_combining_mark;

use super::text::{Line, found};
use crate::error::SyntaxError;

/// Every spelling of an implication, each before its prefixes.
pub(super) const ARROWS: [&str; 8] = ["->", "-->", "=>", "==>", "→", "⟶", "⇒", "⟹"];
/// Every spelling of an equivalence. To be tried after [`ARROWS`].
pub(super) const EQUALS: [&str; 6] = ["=", "<->", "<=>", "↔", "⇔", "≡"];

pub(super) const STUCK_HASH: &str =
    "expected spaces around the `#` of a comment; a name with `#` goes in double quotes";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Bare,
    Quoted,
    False,
    And,
    Or,
    Arrow,
    Equals,
    Open,
    Close,
    Semicolon,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    /// The slice of the line, with any quotes.
    pub text: &'a str,
}

impl<'a> Token<'a> {
    pub fn is_name(self) -> bool {
        matches!(self.kind, Kind::Bare | Kind::Quoted)
    }

    pub fn name(self) -> Cow<'a, str> {
        match self.kind {
            Kind::Quoted => unquote(self.text).unwrap_or_default(),
            _ => Cow::Borrowed(self.text),
        }
    }
}

/// Replaces the contents of `tokens` with those of `line`. The last one is [`Kind::End`].
pub(super) fn split<'a>(line: Line<'a>, tokens: &mut Vec<Token<'a>>) -> Result<(), SyntaxError> {
    tokens.clear();
    let mut rest = line.text.trim_start();
    while !rest.is_empty() && !rest.starts_with('#') {
        let (kind, length) = first_token(rest).map_err(|message| line.error(rest, message))?;
        let (text, after) = rest.split_at(length);
        tokens.push(Token { kind, text });
        rest = after.trim_start();
    }
    // `S#` and `-> #items` are names to their writers, and would silently lose the rest of the
    // line.
    let is_stuck = |last: &Token| match last.kind {
        Kind::Bare => last.text.as_bytes().as_ptr_range().end == rest.as_ptr(),
        Kind::Arrow => rest[1..].starts_with(char::is_alphanumeric),
        _ => false,
    };
    if !rest.is_empty() && tokens.last().is_some_and(is_stuck) {
        return Err(line.error(rest, STUCK_HASH));
    }
    tokens.push(Token { kind: Kind::End, text: &rest[..0] });
    Ok(())
}

fn first_token(text: &str) -> Result<(Kind, usize), String> {
    let first = text.chars().next().unwrap_or_default();
    let kind = match first {
        '&' if text.starts_with("&&") => return Ok((Kind::And, 2)),
        ',' | '&' | '∧' => Kind::And,
        '|' | '∨' => Kind::Or,
        '{' | '[' | '(' => Kind::Open,
        '}' | ']' | ')' => Kind::Close,
        ';' => Kind::Semicolon,
        '⊥' => Kind::False,
        '"' => return quoted_length(text).map(|length| (Kind::Quoted, length)),
        _ if is_name_char(first) => {
            let length = bare_length(text);
            return Ok((if &text[..length] == "false" { Kind::False } else { Kind::Bare }, length));
        }
        _ => {
            let arrow = prefix_among(text, &ARROWS).map(|length| (Kind::Arrow, length));
            let equals = || prefix_among(text, &EQUALS).map(|length| (Kind::Equals, length));
            return arrow.or_else(equals).ok_or_else(|| {
                let advice = "a name that holds it goes in double quotes";
                let unexpected = found(&text[..first.len_utf8()]);
                format!("expected a name, `,` or `->`, found {unexpected}; {advice}")
            });
        }
    };
    Ok((kind, first.len_utf8()))
}

/// The length of the first of `spellings` that `text` begins with.
pub(super) fn prefix_among(text: &str, spellings: &[&str]) -> Option<usize> {
    spellings.iter().find(|&spelling| text.starts_with(spelling)).map(|spelling| spelling.len())
}

fn is_name_char(c: char) -> bool {
    match c {
        '_' | '.' | ':' | '/' | '+' | '@' | '\'' => true,
        _ if c.is_ascii() => c.is_ascii_alphanumeric(),
        _ => c.is_alphanumeric() || is_combining_mark(c),
    }
}

/// The length of the bare name that `text` begins with. Hyphens count only inside it.
fn bare_length(text: &str) -> usize {
    let mut length = 0;
    for (at, c) in text.char_indices() {
        if is_name_char(c) {
            length = at + c.len_utf8();
        } else if c != '-' || length == 0 {
            break;
        }
    }
    length
}

/// The length of the quoted name that `text` begins with, quotes included.
pub(super) fn quoted_length(text: &str) -> Result<usize, String> {
    let mut bytes = text.bytes().enumerate().skip(1);
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'"' => return Ok(at + 1),
            b'\\' if !matches!(bytes.next(), Some((_, b'"' | b'\\'))) => {
                return Err(r#"expected `\"` or `\\` after a backslash in this name"#.to_owned());
            }
            _ => {}
        }
    }
    Err("expected a closing `\"` for this name".to_owned())
}

/// The name that `text` spells, if all of `text` is one quoted name.
pub(super) fn unquote(text: &str) -> Option<Cow<'_, str>> {
    if !text.starts_with('"') || quoted_length(text) != Ok(text.len()) {
        return None;
    }
    let inside = &text[1..text.len() - 1];
    if !inside.contains('\\') {
        return Some(Cow::Borrowed(inside));
    }
    let mut chars = inside.chars();
    Some(
        std::iter::from_fn(|| {
            chars.next().and_then(|c| if c == '\\' { chars.next() } else { Some(c) })
        })
        .collect(),
    )
}

pub(super) fn quote(name: &str) -> String {
    format!("\"{}\"", name.replace('\\', r"\\").replace('"', "\\\""))
}

/// A name as the `horn` format writes it: bare where it can be.
pub(crate) fn spell(name: &str) -> Cow<'_, str> {
    if name != "false" && bare_length(name) == name.len() {
        Cow::Borrowed(name)
    } else {
        Cow::Owned(quote(name))
    }
}

/// Whether a name can be written on one line of text.
pub(super) fn fits_a_line(name: &str) -> bool {
    !name.contains(['\n', '\r', '\0'])
}
