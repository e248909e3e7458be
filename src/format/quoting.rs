//! Bare and quoted names, which several formats and the lists of names share.

use std::borrow::Cow;

use unicode_normalization::char::is_combining_mark;

pub(super) fn is_name_char(c: char) -> bool {
    match c {
        '_' | '.' | ':' | '/' | '+' | '@' | '\'' => true,
        _ if c.is_ascii() => c.is_ascii_alphanumeric(),
        _ => c.is_alphanumeric() || is_combining_mark(c),
    }
}

/// The length of the bare name that `text` begins with. Hyphens count only inside it.
pub(super) fn bare_length(text: &str) -> usize {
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

/// A name in quotes, unless it is one bare word.
pub(super) fn quote_unless_bare(name: &str) -> Cow<'_, str> {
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
