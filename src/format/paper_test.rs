//! The `paper-test` format: the Python files that hold the paper's examples, parsed and never run.
//!
//! Each `analyze('label', {clauses}, {kept})` is a case. The kept set is absent in the files for
//! `newvar`.

use super::text::found;
use super::{Context, Document, Entry, Format, Text, compact, paper_clause};
use crate::error::{self, Error, SyntaxError};
use crate::formula::Builder;

pub(super) const ENTRY: Entry = Entry {
    name: "paper-test",
    extensions: &[],
    is_native: false,
    recognizes: |text| {
        text.content.contains("analyze")
            && text.statements().any(|line| is_call(line.text))
            && (Format::of_path(&text.origin) != Some(Format::Prolog)
                || text.content.contains("->"))
    },
    reader: Some(pick_case),
    writer: None,
};

/// The deepest nesting of brackets.
const MAX_NESTING: usize = 128;

/// The cases of a file, and notes on the statements that were skipped.
pub(crate) struct Cases {
    pub cases: Vec<(String, Document)>,
    pub notes: Vec<String>,
}

#[derive(Clone, Copy)]
struct Token<'a> {
    text: &'a str,
    line: usize,
}

pub(super) fn is_call(line: &str) -> bool {
    ["analyze", "donotanalyze"]
        .iter()
        .any(|call| line.strip_prefix(call).is_some_and(|rest| rest.trim_start().starts_with('(')))
}

fn pick_case(text: &Text, context: &Context) -> error::Result<Document> {
    let Cases { mut cases, notes } = parse(text)?;
    let index = match context.case {
        Some(number) if (1..=cases.len()).contains(&number) => number - 1,
        None if cases.len() == 1 => 0,
        _ if cases.is_empty() => {
            return Err(Error::Request(format!("{} has no call of `analyze`", text.origin)));
        }
        _ => {
            let labels: String = cases
                .iter()
                .zip(1..)
                .map(|((label, _), number)| format!("\n  {number}: {label}"))
                .collect();
            return Err(Error::Request(format!(
                "pick one of the cases of {} with Reading::case:{labels}",
                text.origin
            )));
        }
    };
    Ok(Document { notes, ..cases.swap_remove(index).1 })
}

pub(crate) fn parse(text: &Text) -> Result<Cases, SyntaxError> {
    let mut file = Cases { cases: Vec::new(), notes: Vec::new() };
    let mut scanner = Scanner { text, rest: &text.content, line: text.first_line };
    while let Some((is_indented, tokens)) = scanner.statement()? {
        match tokens[0].text {
            "donotanalyze" => {}
            // An indented call belongs to a statement that only running the file could follow.
            "analyze" if !is_indented => {
                file.cases.push(Call { text, tokens: &tokens, at: 1 }.read()?)
            }
            word => file.notes.push(format!(
                "{}:{}: skipped a statement that begins with {}",
                text.origin,
                tokens[0].line,
                found(word)
            )),
        }
    }
    Ok(file)
}

struct Scanner<'a> {
    text: &'a Text,
    rest: &'a str,
    line: usize,
}

impl<'a> Scanner<'a> {
    /// The tokens of the next statement, and whether it is indented.
    fn statement(&mut self) -> Result<Option<(bool, Vec<Token<'a>>)>, SyntaxError> {
        let (mut tokens, mut open) = (Vec::new(), Vec::new());
        let before = &self.text.content[..self.text.content.len() - self.rest.len()];
        let (mut is_indented, mut at_line_start) = (false, !before.ends_with(';'));
        while let Some(first) = self.rest.chars().next() {
            let line = self.line;
            let text = self.advance(first)?;
            match first {
                '\n' | ';' if open.is_empty() && !tokens.is_empty() => break,
                '\n' if tokens.is_empty() => (is_indented, at_line_start) = (false, true),
                _ if first.is_whitespace() => is_indented |= at_line_start && tokens.is_empty(),
                '#' | '\\' => {}
                _ => tokens.push(Token { text, line }),
            }
            match first {
                '(' | '[' | '{' if open.len() == MAX_NESTING => {
                    return Err(self.text.error(
                        text,
                        format!("brackets nest deeper than the limit of {MAX_NESTING}"),
                    ));
                }
                '(' | '[' | '{' => open.push(text),
                ')' | ']' | '}' => _ = open.pop(),
                _ => {}
            }
        }
        match open.last() {
            Some(bracket) => {
                Err(self.text.error(bracket, "expected a closing bracket for this one"))
            }
            None => Ok((!tokens.is_empty()).then_some((is_indented, tokens))),
        }
    }

    /// Takes the word, string, comment or single character that begins with `first`.
    fn advance(&mut self, first: char) -> Result<&'a str, SyntaxError> {
        let is_word = |c: char| c.is_alphanumeric() || c == '_';
        let length = match first {
            '#' => self.rest.find('\n').unwrap_or(self.rest.len()),
            '\\' if self.rest.starts_with("\\\n") => 2,
            '\'' | '"' => string_length(self.rest).ok_or_else(|| {
                self.text.error(self.rest, "expected a closing quote for this string")
            })?,
            _ if is_word(first) => self.rest.find(|c| !is_word(c)).unwrap_or(self.rest.len()),
            _ => first.len_utf8(),
        };
        let (taken, rest) = self.rest.split_at(length);
        self.line += taken.matches('\n').count();
        self.rest = rest;
        Ok(taken)
    }
}

/// The quotes that open the string at the start of `text`.
fn quotes(text: &str) -> Option<&'static str> {
    ["'''", "\"\"\"", "'", "\""].into_iter().find(|&quotes| text.starts_with(quotes))
}

fn string_length(text: &str) -> Option<usize> {
    let quotes = quotes(text)?;
    let mut chars = text.char_indices().skip(quotes.len());
    while let Some((at, c)) = chars.next() {
        match c {
            _ if text[at..].starts_with(quotes) => return Some(at + quotes.len()),
            '\\' => _ = chars.next(),
            '\n' if quotes.len() == 1 => break,
            _ => {}
        }
    }
    None
}

/// The tokens of one call of `analyze`.
struct Call<'a> {
    text: &'a Text,
    tokens: &'a [Token<'a>],
    at: usize,
}

impl<'a> Call<'a> {
    fn read(mut self) -> Result<(String, Document), SyntaxError> {
        self.expect("(")?;
        let label = self.string()?.text.replace("\\'", "'").replace("\\\"", "\"");
        self.expect(",")?;
        let mut builder = Builder::default();
        for clause in self.strings()? {
            paper_clause::add(clause.text, clause.line, &mut builder)
                .map_err(|message| self.text.error(clause.text, message))?;
        }
        let mut document = Document::new(builder.finish(&self.text.origin), Format::PaperTest);
        if self.accept(",") && self.tokens.get(self.at).is_some_and(|token| token.text != ")") {
            let kept = match self.string() {
                Ok(word) => compact::characters(word.text).collect(),
                Err(_) => self.strings()?.iter().map(|name| name.text).collect::<Vec<_>>(),
            };
            let known = kept.into_iter().filter(|name| document.formula.names.find(name).is_some());
            document.kept = Some(known.map(str::to_owned).collect());
            self.accept(",");
        }
        self.expect(")")?;
        if self.at < self.tokens.len() {
            return Err(self.unexpected("the end of the statement"));
        }
        Ok((label, document))
    }

    /// A set, list or tuple of strings, or `set()`.
    fn strings(&mut self) -> Result<Vec<Token<'a>>, SyntaxError> {
        if self.accept("set") {
            return self.expect("(").and_then(|()| self.expect(")")).map(|()| Vec::new());
        }
        let brackets =
            [("{", "}"), ("[", "]"), ("(", ")")].into_iter().find(|(open, _)| self.accept(open));
        let (_, close) =
            brackets.ok_or_else(|| self.unexpected("a set of strings such as `{'ab->c'}`"))?;
        let mut strings = Vec::new();
        while !self.accept(close) {
            strings.push(self.string()?);
            if !self.accept(",") {
                self.expect(close)?;
                break;
            }
        }
        Ok(strings)
    }

    /// A string, without its quotes.
    fn string(&mut self) -> Result<Token<'a>, SyntaxError> {
        let quoted =
            self.tokens.get(self.at).and_then(|token| Some((token, quotes(token.text)?.len())));
        let (token, quotes) = quoted.ok_or_else(|| self.unexpected("a string"))?;
        self.at += 1;
        Ok(Token { text: &token.text[quotes..token.text.len() - quotes], line: token.line })
    }

    fn accept(&mut self, text: &str) -> bool {
        let is_next = self.tokens.get(self.at).is_some_and(|token| token.text == text);
        self.at += usize::from(is_next);
        is_next
    }

    fn expect(&mut self, text: &str) -> Result<(), SyntaxError> {
        if self.accept(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    fn unexpected(&self, expected: &str) -> SyntaxError {
        let last = self.tokens[self.tokens.len() - 1].text;
        let part = self.tokens.get(self.at).map_or(&last[last.len()..], |token| token.text);
        self.text.error(part, format!("expected {expected}, found {}", found(part)))
    }
}
