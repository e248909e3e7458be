//! Cuts a line of rules into words and signs.

use std::borrow::Cow;

use crate::error::SyntaxError;
use crate::format::Text;
use crate::format::quoting::{bare_length, is_name_char, quoted_length, unquote};
use crate::format::text::{Line, found};

/// The spellings of an implication, besides a shaft of any length with a `>`.
const ARROWS: [&str; 13] = [
    "→",
    "⟶",
    "⇒",
    "⟹",
    "➔",
    "➜",
    "↦",
    r"\to",
    r"\rightarrow",
    r"\longrightarrow",
    r"\Rightarrow",
    r"\Longrightarrow",
    r"\implies",
];
const SHAFTS: [char; 6] = ['-', '=', '‐', '–', '—', '−'];
/// The spellings of an equivalence. To be tried after the arrows.
const EQUALS: [&str; 10] =
    ["=", "<->", "<-->", "<=>", "<==>", "↔", "⇔", "≡", r"\leftrightarrow", r"\iff"];
const EMPTY_SETS: [&str; 3] = ["∅", r"\emptyset", r"\varnothing"];

/// Signs that have a meaning which no format here gives them, and what to say about each.
const REFUSED: [(&[&str], &str); 3] = [
    (
        &["->>", "-->>", "→→", "↠", r"\twoheadrightarrow"],
        "a multivalued dependency, which is no implication between its attributes; leave it out",
    ),
    (
        &["!", "¬", "~", r"\neg", r"\lnot"],
        "a negation; move the name to the other side, as in `a, b -> false` for `a -> !b` \
         and `-> a | b` for `!a -> b`",
    ),
    (&["<-", "←", "⇐"], "an arrow to the left; write `b -> a` for `a <- b`"),
];

/// What ends a word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::format) enum Lexicon {
    /// A space, or any character that a bare name cannot hold.
    Words,
    /// Only a comma, an arrow or the end of a side.
    Phrases,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Bare,
    Quoted,
    False,
    EmptySet,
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
pub(super) struct Token<'t> {
    pub kind: Kind,
    /// The slice of the line, with any quotes.
    pub text: &'t str,
}

impl<'t> Token<'t> {
    pub fn is_word(self) -> bool {
        matches!(self.kind, Kind::Bare | Kind::Quoted | Kind::False)
    }

    pub fn is_connective(self) -> bool {
        matches!(self.kind, Kind::Arrow | Kind::Equals)
    }

    pub fn ends_statement(self) -> bool {
        matches!(self.kind, Kind::Semicolon | Kind::End)
    }

    /// Whether `next` follows without a space.
    pub fn touches(self, next: Self) -> bool {
        self.text.as_bytes().as_ptr_range().end == next.text.as_ptr()
    }

    pub fn name(self) -> Cow<'t, str> {
        match self.kind {
            Kind::Quoted => unquote(self.text).unwrap_or_default(),
            _ => Cow::Borrowed(self.text),
        }
    }
}

/// Adds the tokens of `line` to `tokens`. The last one is [`Kind::End`].
pub(super) fn split<'t>(
    line: Line<'t>,
    lexicon: Lexicon,
    tokens: &mut Vec<Token<'t>>,
) -> Result<(), SyntaxError> {
    let (mut rest, first, mut formula_end) = (line.text.trim_start(), tokens.len(), None);
    while !rest.is_empty() && !begins_comment(rest, lexicon, tokens.len() == first) {
        if lexicon == Lexicon::Words
            && let Some(after) = after_math_mark(rest, &mut formula_end)
        {
            rest = after.trim_start();
            continue;
        }
        let token = match lexicon {
            Lexicon::Words => sign_or_word(rest),
            Lexicon::Phrases => {
                sign_or_phrase(rest, tokens.last().is_none_or(|last| last.ends_statement()))
            }
        };
        let (kind, length) = token.map_err(|message| line.error(rest, message))?;
        let (text, after) = rest.split_at(length);
        tokens.push(Token { kind, text });
        rest = after.trim_start();
    }
    let end = Token { kind: Kind::End, text: &rest[..0] };
    // `S#` and `-> #items` are names to their writers, and would silently lose the rest of the
    // line.
    let is_stuck = |last: &Token| match last.kind {
        Kind::Bare => last.touches(end),
        Kind::Arrow => rest[1..].starts_with(char::is_alphanumeric),
        _ => false,
    };
    if !rest.is_empty() && tokens[first..].last().is_some_and(is_stuck) {
        let message =
            "expected spaces around the `#` of a comment; a name with `#` goes in double quotes";
        return Err(line.error(rest, message));
    }
    tokens.push(end);
    Ok(())
}

/// Whether a line has no arrow and ends in a comma, so that its rule goes on in the next.
pub(super) fn goes_on(tokens: &[Token]) -> bool {
    matches!(tokens, [.., last, _] if last.text == ",")
        && !tokens.iter().any(|token| token.is_connective())
}

/// Whether the last rule of `text` goes on after it.
pub(in crate::format) fn is_unfinished(text: &Text) -> bool {
    let mut tokens = Vec::new();
    let last = text.content.contains(',').then(|| text.statements().last()).flatten();
    last.is_some_and(|line| split(line, Lexicon::Words, &mut tokens).is_ok() && goes_on(&tokens))
}

/// What follows the sign at the start of `text`, if that opens or closes a formula of TeX, or ends
/// its line. `end` is the sign that is due to close the formula at hand.
fn after_math_mark<'t>(text: &'t str, end: &mut Option<&'static str>) -> Option<&'t str> {
    const MARKS: [(&str, &str); 4] = [("$$", "$$"), ("$", "$"), (r"\(", r"\)"), (r"\[", r"\]")];
    if !text.starts_with(['$', '\\']) {
        return None;
    } else if let Some(after) = end.and_then(|close| text.strip_prefix(close)) {
        *end = None;
        return Some(after);
    }
    // In `$a -> $b`, the signs belong to the names.
    let opened = MARKS.iter().filter(|_| end.is_none()).find_map(|&(open, close)| {
        let inside = text.strip_prefix(open)?;
        let (formula, after) = inside.split_once(close)?;
        (find_connective(formula).is_some() && !after.starts_with(is_name_char))
            .then_some((inside, close))
    });
    if let Some((inside, close)) = opened {
        *end = Some(close);
        return Some(inside);
    }
    (text.trim_end() == r"\\").then(|| &text[text.len()..])
}

fn begins_comment(text: &str, lexicon: Lexicon, is_line_start: bool) -> bool {
    text.starts_with('#') && (lexicon == Lexicon::Words || is_line_start || text.starts_with("# "))
}

fn sign_or_word(text: &str) -> Result<(Kind, usize), String> {
    let first = text.chars().next().unwrap_or_default();
    match first {
        _ if is_name_char(first) => Ok(word(&text[..bare_length(text)])),
        '\\' if text.starts_with(r"\{") => Ok((Kind::Open, 2)),
        '\\' if text.starts_with(r"\}") => Ok((Kind::Close, 2)),
        '&' if text.starts_with("&&") => Ok((Kind::And, 2)),
        '&' | '∧' => Ok((Kind::And, first.len_utf8())),
        '|' | '∨' => Ok((Kind::Or, first.len_utf8())),
        _ => sign(text)?.ok_or_else(|| {
            refusal(text, &REFUSED).unwrap_or_else(|| {
                let unexpected = found(&text[..first.len_utf8()]);
                format!(
                    "expected a name, `,` or `->`, found {unexpected}; \
                     a name that holds it goes in double quotes"
                )
            })
        }),
    }
}

fn word(text: &str) -> (Kind, usize) {
    (if text == "false" { Kind::False } else { Kind::Bare }, text.len())
}

/// The token that `text` begins with, if it is one in every lexicon.
fn sign(text: &str) -> Result<Option<(Kind, usize)>, String> {
    let first = text.chars().next().unwrap_or_default();
    let kind = match first {
        ',' => Kind::And,
        '{' | '[' | '(' => Kind::Open,
        '}' | ']' | ')' => Kind::Close,
        ';' => Kind::Semicolon,
        '⊥' => Kind::False,
        '"' => return quoted_length(text).map(|length| Some((Kind::Quoted, length))),
        _ => {
            let empty_set =
                || prefix_among(text, &EMPTY_SETS).map(|length| (Kind::EmptySet, length));
            return refusal(text, &REFUSED[..1])
                .map_or_else(|| Ok(connective(text).or_else(empty_set)), Err);
        }
    };
    Ok(Some((kind, first.len_utf8())))
}

fn refusal(text: &str, signs: &[(&[&str], &str)]) -> Option<String> {
    signs.iter().find_map(|(spellings, meaning)| {
        Some(format!("found {}, {meaning}", found(&text[..prefix_among(text, spellings)?])))
    })
}

/// The arrow or the sign of equivalence that `text` begins with.
fn connective(text: &str) -> Option<(Kind, usize)> {
    // No arrow is this long, and a bound keeps a line of dashes from being scanned again and again.
    const LONGEST_SHAFT: usize = 100;
    let shaft: usize = text
        .chars()
        .take(LONGEST_SHAFT)
        .take_while(|c| SHAFTS.contains(c))
        .map(char::len_utf8)
        .sum();
    let drawn = (shaft > 0 && text[shaft..].starts_with('>')).then_some(shaft + 1);
    let arrow = drawn.or_else(|| prefix_among(text, &ARROWS)).map(|length| (Kind::Arrow, length));
    arrow.or_else(|| prefix_among(text, &EQUALS).map(|length| (Kind::Equals, length)))
}

/// The parts of `text` before its first arrow or sign of equivalence, that sign, and after it.
pub(in crate::format) fn find_connective(text: &str) -> Option<(&str, bool, &str)> {
    text.char_indices().find_map(|(at, _)| {
        let (kind, length) = connective(&text[at..])?;
        Some((&text[..at], kind == Kind::Equals, &text[at + length..]))
    })
}

/// The length of the first of `spellings` that `text` begins with. A command of TeX must be whole.
fn prefix_among(text: &str, spellings: &[&str]) -> Option<usize> {
    let is_there = |spelling: &&&str| {
        text.strip_prefix(**spelling).is_some_and(|rest| {
            !spelling.starts_with('\\') || !rest.starts_with(|c: char| c.is_ascii_lowercase())
        })
    };
    spellings.iter().find(is_there).map(|spelling| spelling.len())
}

/// A phrase may hold `=`, `;`, `#` and brackets that it closes. One that `is_first` in its rule
/// ends early if it is a label, or the name of a set of rules or of a schema.
fn sign_or_phrase(text: &str, is_first: bool) -> Result<(Kind, usize), String> {
    if let Some(token) = sign(text)? {
        return Ok(token);
    }
    let has_arrow = |text: &str| text.char_indices().any(|(at, _)| is_arrow(&text[at..]));
    let mut depth = 0_usize;
    let end = text.char_indices().find(|&(at, c)| {
        let (before, rest) = text.split_at(at);
        match c {
            '(' if is_first && before.chars().all(is_name_char) && !has_arrow(rest) => return true,
            '(' | '[' | '{' => depth += 1,
            ')' | ']' | '}' if depth > 0 => depth -= 1,
            ')' | ']' | '}' => return true,
            ',' if depth == 0 => return true,
            ';' if depth == 0 => return rest.trim_end() == ";" || has_arrow(rest),
            '=' if is_first && rest[1..].trim_start().starts_with('{') => return true,
            ' ' if is_first && is_label(before, rest) => return true,
            _ => {}
        }
        is_arrow(rest)
    });
    Ok(word(text[..end.map_or(text.len(), |(at, _)| at)].trim_end()))
}

/// Whether `text` begins with a connective that no phrase can hold.
fn is_arrow(text: &str) -> bool {
    !text.starts_with(char::is_alphanumeric)
        && (text.starts_with('↠') || connective(text).is_some_and(|(_, length)| length > 1))
}

/// `Time: start` and `Q1: score` are names, so a label among phrases stands before a bracket or is a
/// number, perhaps after a word for a rule.
fn is_label(label: &str, rest: &str) -> bool {
    let is_numbered = |label: &str| {
        let word = label.trim_end_matches(|c: char| c.is_ascii_digit());
        word.len() < label.len()
            && ["", "f", "fd", "r", "rule"].contains(&word.trim_end().to_lowercase().as_str())
    };
    label.strip_suffix('.').is_some_and(|number| number.parse::<u32>().is_ok())
        || label
            .strip_suffix(':')
            .is_some_and(|label| is_numbered(label) || rest.trim_start().starts_with(['{', '[']))
}
