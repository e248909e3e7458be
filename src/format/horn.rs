//! The `horn` format: `rain, outside -> wet, cold`, and the other ways people write a rule.

use std::fmt;

use super::text::{Line, found};
use super::tokens::{self, Kind, Token, spell};
use super::write::{Printer, Spelling, Writing};
use super::{Document, Entry, Format, Heading, Text};
use crate::error::{self, SyntaxError};
use crate::formula::{Builder, Clause, Formula, Lit, Var, cnf};

pub(super) const ENTRY: Entry = Entry {
    name: "horn",
    extensions: &["horn"],
    recognizes: |_| false,
    reader: Some(|text, _| Ok(parse(text)?)),
    writer: Some(Writing {
        can_hold: tokens::fits_a_line,
        is_only_horn: false,
        declares_variables: false,
        start,
    }),
};

pub(super) fn parse(text: &Text) -> Result<Document, SyntaxError> {
    let mut reader = Reader::default();
    let mut tokens = Vec::new();
    for line in text.lines() {
        tokens::split(line, &mut tokens)?;
        for rule in tokens.split_inclusive(|token| token.kind == Kind::Semicolon) {
            if rule.len() > 1 {
                reader.rule(line, without_label(rule))?;
            }
        }
    }
    let mut document = Document::new(reader.builder.finish(&text.origin), Format::Horn);
    if let (Some(line), true) = (reader.first_line_with_spaces, reader.has_commas) {
        document.notes.push(format!(
            "{}:{line}: words with only a space between them are separate variables; \
             a name with a space goes in double quotes",
            text.origin
        ));
    }
    Ok(document)
}

/// The rule after a label such as `Rule 1:`, `3.` or `3)`.
///
/// `:` and `.` are also characters of names, so a label counts as one only where no name could
/// stand without a comma: right before another name or a bracket.
fn without_label<'a, 't>(rule: &'a [Token<'t>]) -> &'a [Token<'t>] {
    let is_number = |text: &str| text.parse::<u32>().is_ok();
    let words = rule.iter().take_while(|token| token.kind == Kind::Bare).count();
    let length = match rule[..words].iter().position(|word| word.text.ends_with(':')) {
        Some(last) => last + 1,
        None if words > 0 && rule[0].text.strip_suffix('.').is_some_and(is_number) => 1,
        None if words == 1 && is_number(rule[0].text) && rule[1].text == ")" => return &rule[2..],
        None => return rule,
    };
    if rule[length].is_name() || rule[length].kind == Kind::Open { &rule[length..] } else { rule }
}

/// Whether a word between spaces is more likely meant as an operator, a comment or a quotation.
fn is_no_name(word: &str) -> bool {
    ["and", "or", "not", "+", "/"].iter().any(|operator| word.eq_ignore_ascii_case(operator))
        || word.starts_with("//")
        || word.starts_with('\'')
}

/// One side of a rule.
#[derive(Default)]
struct Side {
    vars: Vec<Var>,
    is_disjunction: bool,
    is_bracketed: bool,
}

#[derive(Default)]
struct Reader {
    builder: Builder,
    left: Side,
    right: Side,
    has_commas: bool,
    first_line_with_spaces: Option<usize>,
}

impl Reader {
    /// Reads one rule. Its last token is the `;` or the end of the line.
    fn rule(&mut self, line: Line, tokens: &[Token]) -> Result<(), SyntaxError> {
        let (mut left, mut right) =
            (std::mem::take(&mut self.left), std::mem::take(&mut self.right));
        let rest = self.side(line, tokens, &mut left, false)?;
        let connective = rest[0];
        if !matches!(connective.kind, Kind::Arrow | Kind::Equals) {
            let has_arrow = rest.iter().any(|token| token.kind == Kind::Arrow);
            let advice = if has_arrow {
                ""
            } else {
                "; a line that is not a rule, such as a title, must begin with `#`"
            };
            return Err(line.error(
                connective.text,
                format!("expected `->`, found {}{advice}", found(connective.text)),
            ));
        }
        let rest = self.side(line, &rest[1..], &mut right, connective.kind == Kind::Arrow)?;
        if rest.len() > 1 {
            let message = format!(
                "expected `;` or the end of the line after a rule, found {}",
                found(rest[0].text)
            );
            return Err(line.error(rest[0].text, message));
        }
        self.add(&left, connective.kind, &right, line.number)
            .map_err(|message| line.error(connective.text, message))?;
        (self.left, self.right) = (left, right);
        Ok(())
    }

    fn add(
        &mut self,
        left: &Side,
        connective: Kind,
        right: &Side,
        line: usize,
    ) -> Result<(), String> {
        let (body, heads) = (&left.vars[..], &right.vars[..]);
        match connective {
            Kind::Equals if body.is_empty() || heads.is_empty() => {
                Err("expected names on both sides of `=`".to_owned())
            }
            Kind::Equals => self
                .builder
                .rules(body, heads, line)
                .and_then(|()| self.builder.rules(heads, body, line)),
            _ if right.is_disjunction => {
                let heads =
                    heads.iter().filter(|&&head| head != Var::FALSE).map(|head| head.positive());
                self.builder.clause(body.iter().map(|var| var.negative()).chain(heads), line)
            }
            // `{a} -> {}` concludes nothing, whereas `a ->` concludes false.
            _ if heads.is_empty() && !right.is_bracketed => {
                self.builder.rules(body, &[Var::FALSE], line)
            }
            _ => self.builder.rules(body, heads, line),
        }
    }

    /// Reads a list of names, in brackets or not, and returns the tokens after it.
    fn side<'a, 't>(
        &mut self,
        line: Line,
        mut tokens: &'a [Token<'t>],
        side: &mut Side,
        is_head: bool,
    ) -> Result<&'a [Token<'t>], SyntaxError> {
        let error = |token: Token, expected: &str| {
            line.error(token.text, format!("expected {expected}, found {}", found(token.text)))
        };
        side.vars.clear();
        side.is_bracketed = tokens[0].kind == Kind::Open;
        tokens = &tokens[usize::from(side.is_bracketed)..];
        // What stands between the names: `And`, `Or`, or `Bare` for nothing but space.
        let (mut separator, start) = (None, tokens);
        while tokens[0].is_name() || tokens[0].kind == Kind::False {
            let (name, next) = (tokens[0], tokens[1]);
            side.vars.push(match name.kind {
                Kind::False if is_head => Var::FALSE,
                Kind::False => {
                    return Err(error(
                        name,
                        "a name (a variable called false goes in double quotes)",
                    ));
                }
                _ => self
                    .builder
                    .var(&name.name())
                    .map_err(|message| line.error(name.text, message))?,
            });
            tokens = &tokens[1..];
            let kind = match next.kind {
                Kind::Or if !is_head => {
                    return Err(error(next, "`,` (alternatives stand only after `->`)"));
                }
                Kind::And | Kind::Or => next.kind,
                Kind::Bare | Kind::Quoted | Kind::False => Kind::Bare,
                _ => break,
            };
            if *separator.get_or_insert(kind) != kind {
                return Err(error(
                    next,
                    "one kind of separator in a list (a name with a space goes in double quotes)",
                ));
            }
            if kind != Kind::Bare {
                tokens = &tokens[1..];
                if !tokens[0].is_name() && tokens[0].kind != Kind::False {
                    return Err(error(tokens[0], "a name"));
                }
            }
        }
        side.is_disjunction = separator == Some(Kind::Or);
        self.has_commas |= separator == Some(Kind::And);
        if separator == Some(Kind::Bare) {
            if let Some(&word) = start[..side.vars.len()].iter().find(|word| is_no_name(word.text))
            {
                return Err(error(
                    word,
                    "`,` for and, `|` for or, `#` for a comment, or a name in double quotes",
                ));
            }
            self.first_line_with_spaces.get_or_insert(line.number);
        }
        match tokens[0].kind {
            Kind::Close if side.is_bracketed => Ok(&tokens[1..]),
            _ if side.is_bracketed => Err(error(tokens[0], "a closing bracket")),
            _ => Ok(tokens),
        }
    }
}

struct Lines(Spelling);

fn start(heading: &Heading, text: &mut Vec<u8>) -> error::Result<Box<dyn Printer>> {
    text.extend(heading.commented("#").bytes());
    let spelling = Spelling::new(heading.alphabet, |var| spell(heading.names.name(var)).into());
    Ok(Box::new(Lines(spelling)))
}

impl Printer for Lines {
    fn clause(&mut self, clause: &[Lit], text: &mut Vec<u8>) -> error::Result<()> {
        let has_body = self.0.list(cnf::body(clause), b", ", text);
        text.extend_from_slice(if has_body { b" -> " } else { b"-> " });
        let has_head = self.0.list(cnf::heads(clause), b" | ", text);
        text.extend_from_slice(if has_head { b"\n" } else { b"false\n" });
        Ok(())
    }
}

impl fmt::Display for Clause {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let body = self.body().map(spell).collect::<Vec<_>>().join(", ");
        let heads = self.heads().map(spell).collect::<Vec<_>>().join(" | ");
        let space = if body.is_empty() { "" } else { " " };
        write!(out, "{body}{space}-> {}", if heads.is_empty() { "false" } else { &heads })
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.clauses().try_for_each(|clause| writeln!(out, "{clause}"))
    }
}
