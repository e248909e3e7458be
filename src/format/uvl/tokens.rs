//! Cuts UVL into tokens. A line goes on while a bracket is open, and begins with its indentation.

use crate::error::{Error, Result};
use crate::format::text::found;
use crate::format::{MAX_NESTING, Text, too_deep};
use crate::formula::Comments;

const LONG_SIGNS: [&str; 7] = ["<=>", "=>", "==", "<=", ">=", "!=", ".."];
pub(super) const COMPARISONS: [&str; 6] = ["==", "!=", "<", "<=", ">", ">="];
const TAB_STOP: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// The end of a line, with the indentation of the next.
    Break(usize),
    End,
    Word,
    /// A name in double quotes.
    Quoted,
    /// A string in single quotes.
    String,
    Number,
    Sign,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'t> {
    pub kind: Kind,
    /// The slice of the text, with any quotes.
    pub text: &'t str,
    pub line: usize,
}

/// The tokens of a text that are still to be read.
pub(super) struct Tokens<'t> {
    pub text: &'t Text,
    /// In reverse, down to [`Kind::End`], which is never taken.
    rest: Vec<Token<'t>>,
    /// The comments that no statement has taken, in reverse, each with its first line.
    comments: Vec<(usize, &'t str)>,
    /// The line of the last token that was taken.
    line: usize,
    pub has_comparisons: bool,
}

impl<'t> Tokens<'t> {
    pub fn new(text: &'t Text) -> Result<Self> {
        let (mut all, mut open, mut comments) = (Vec::<Token>::new(), Vec::new(), Vec::new());
        let (mut rest, mut line) = (&*text.content, text.first_line);
        // Of the line at hand, until it has a token.
        let mut indentation = Some(columns(rest));
        let mut after_last = &rest[..0];
        while let Some(first) = rest.chars().next() {
            let length = if first.is_whitespace() {
                if first == '\n' && open.is_empty() {
                    indentation = Some(columns(&rest[1..]));
                }
                first.len_utf8()
            } else if let Some(length) = comment_length(rest) {
                comments.push((line, &rest[..length]));
                length
            } else {
                let (kind, length) = token(rest, first).map_err(|why| text.error(rest, why))?;
                match first {
                    '(' | '[' | '{' if open.len() == MAX_NESTING => {
                        return Err(text.error(rest, too_deep("brackets")).into());
                    }
                    '(' | '[' | '{' => open.push(&rest[..1]),
                    ')' | ']' | '}' => _ = open.pop(),
                    _ => {}
                }
                let end = |columns| Token { kind: Kind::Break(columns), text: after_last, line };
                all.extend(indentation.take().map(end));
                all.push(Token { kind, text: &rest[..length], line });
                after_last = &rest[length..length];
                length
            };
            line += rest[..length].bytes().filter(|&byte| byte == b'\n').count();
            rest = &rest[length..];
        }
        if let Some(bracket) = open.pop() {
            return Err(text.error(bracket, format!("this `{bracket}` is never closed")).into());
        }
        all.push(Token { kind: Kind::End, text: after_last, line });
        all.reverse();
        comments.reverse();
        let has_comparisons = all.iter().any(|token| COMPARISONS.contains(&token.text));
        Ok(Self { text, rest: all, comments, line: 0, has_comparisons })
    }

    pub fn peek(&self) -> Token<'t> {
        self.ahead(0)
    }

    pub fn ahead(&self, skipped: usize) -> Token<'t> {
        self.rest[self.rest.len().saturating_sub(skipped + 1)]
    }

    pub fn advance(&mut self) -> Token<'t> {
        let token = self.peek();
        self.line = token.line;
        self.rest.truncate((self.rest.len() - 1).max(1));
        token
    }

    /// The lines of the comments that begin before line `end` and have not been taken.
    pub fn comments_before(&mut self, end: usize) -> Vec<String> {
        let mut lines = Vec::new();
        while let Some((_, comment)) = self.comments.pop_if(|&mut (line, _)| line < end) {
            let inside =
                comment.strip_prefix("//").unwrap_or_else(|| &comment[2..comment.len() - 2]);
            lines.extend(inside.trim().lines().map(|line| line.trim().to_owned()));
        }
        lines
    }

    /// The comments of the statement that began at `first` and has just been read.
    pub fn comments_of(&mut self, first: Token) -> Comments {
        let (mut above, mut within) =
            (self.comments_before(first.line), self.comments_before(self.line + 1));
        let beside = within.pop();
        above.append(&mut within);
        Comments { above, beside }
    }

    /// Takes the next token if it is this sign or keyword.
    pub fn take(&mut self, text: &str) -> bool {
        let is_next = self.peek().text == text;
        if is_next {
            self.advance();
        }
        is_next
    }

    pub fn expect(&mut self, text: &str) -> Result<()> {
        if self.take(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    pub fn is_at_line_end(&self) -> bool {
        matches!(self.peek().kind, Kind::Break(_) | Kind::End)
    }

    pub fn expect_line_end(&self) -> Result<()> {
        if self.is_at_line_end() { Ok(()) } else { Err(self.unexpected("the end of the line")) }
    }

    /// A name with its qualifiers, such as `cpu."Level 2"`, without quotes.
    pub fn reference(&mut self, expected: &str) -> Result<String> {
        let mut reference = String::new();
        loop {
            let Token { kind, text, .. } = self.peek();
            reference += match kind {
                Kind::Word => text,
                Kind::Quoted if text.len() == 2 || text.contains('.') => {
                    return Err(self.error("a name in UVL cannot be empty or hold a `.`"));
                }
                Kind::Quoted => &text[1..text.len() - 1],
                _ => return Err(self.unexpected(expected)),
            };
            self.advance();
            if !self.take(".") {
                return Ok(reference);
            }
            reference.push('.');
        }
    }

    /// The error at the next token.
    pub fn error(&self, message: impl Into<String>) -> Error {
        self.error_at(self.peek(), message)
    }

    pub fn error_at(&self, token: Token, message: impl Into<String>) -> Error {
        self.text.error(token.text, message).into()
    }

    pub fn unexpected(&self, expected: &str) -> Error {
        self.error(format!("expected {expected}, found {}", found(self.peek().text)))
    }
}

fn columns(line: &str) -> usize {
    let blanks = line.bytes().take_while(|byte| matches!(byte, b' ' | b'\t'));
    blanks.fold(0, |at, byte| if byte == b'\t' { (at / TAB_STOP + 1) * TAB_STOP } else { at + 1 })
}

/// The length of the whole comment that `text` begins with.
pub(super) fn comment_length(text: &str) -> Option<usize> {
    match text.strip_prefix("/*") {
        Some(inside) => inside.find("*/").map(|length| length + "/**/".len()),
        None => text.starts_with("//").then(|| text.find('\n').unwrap_or(text.len())),
    }
}

/// The length of a number such as `12`, `.5` or `1.5e-3`, with any letters that stick to it.
fn number_length(text: &str) -> usize {
    let word = |from: usize| {
        from + text[from..]
            .find(|c: char| !c.is_alphanumeric() && c != '_')
            .unwrap_or(text.len() - from)
    };
    let has_digit = |at: usize| text.as_bytes().get(at).is_some_and(u8::is_ascii_digit);
    let mut length = word(0);
    if text[length..].starts_with('.') && has_digit(length + 1) {
        length = word(length + 1);
    }
    if text[..length].ends_with(['e', 'E'])
        && text[length..].starts_with(['-', '+'])
        && has_digit(length + 1)
    {
        length = word(length + 1);
    }
    length
}

fn token(text: &str, first: char) -> std::result::Result<(Kind, usize), String> {
    let is_within_word = |c: char| c.is_alphanumeric() || r"_#§%?\';".contains(c);
    let word = || text.find(|c| !is_within_word(c)).unwrap_or(text.len());
    Ok(match first {
        '"' | '\'' => {
            let end = text[1..].find([first, '\n']).filter(|&at| text[1 + at..].starts_with(first));
            let end = end.ok_or_else(|| format!("expected a closing `{first}` on this line"))?;
            (if first == '"' { Kind::Quoted } else { Kind::String }, end + 2)
        }
        '/' if text.starts_with("/*") => return Err("this comment is never closed".to_owned()),
        '0'..='9' | '.' if number_length(text) > 0 => (Kind::Number, number_length(text)),
        _ if first.is_alphabetic() || first == '_' => (Kind::Word, word()),
        _ => {
            let long = LONG_SIGNS.iter().find(|&&sign| text.starts_with(sign));
            (Kind::Sign, long.map_or(first.len_utf8(), |sign| sign.len()))
        }
    })
}
