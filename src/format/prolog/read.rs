//! Reads the statements of a ground program.

use foldhash::HashMap;

use super::terms::{Fault, NEGATION, Scanner};
use crate::error::Result;
use crate::format::{Document, Format, Text};
use crate::formula::{Builder, Lit, Var};

/// Directives that declare predicates or say what to print, and so change no rule.
const DECLARATIONS: [&str; 5] = ["dynamic", "discontiguous", "multifile", "table", "module"];
const SHOWING: [&str; 2] = ["#show", "#defined"];
/// Directives of Prolog that look like constraints.
const COMMANDS: [&str; 6] =
    ["consult", "ensure_loaded", "include", "initialization", "set_prolog_flag", "use_module"];

/// Whether a name that begins with this word could be taken for something else than an atom.
pub(super) fn is_reserved(word: &str) -> bool {
    ["true", "false", "not"].iter().chain(&DECLARATIONS).chain(&COMMANDS).any(|&own| own == word)
}

pub(super) fn read(text: &Text) -> Result<Document> {
    let (builder, is_quoted) = Default::default();
    let mut reader = Reader { scanner: Scanner::new(&text.content), builder, is_quoted };
    let (mut line, mut counted) = (text.first_line, 0);
    while !reader.scanner.rest.is_empty() {
        let start = text.offset(reader.scanner.rest);
        line += memchr::memchr_iter(b'\n', &text.content.as_bytes()[counted..start]).count();
        counted = start;
        reader.statement(line).map_err(|(place, message)| text.error(place, message))?;
    }
    Ok(Document::new(reader.builder.finish(&text.origin), Format::Prolog))
}

struct Reader<'t> {
    scanner: Scanner<'t>,
    builder: Builder,
    /// For each name with a bracket, whether it is a quoted atom and not a compound term.
    is_quoted: HashMap<Var, bool>,
}

type Reading<'t, T> = std::result::Result<T, Fault<'t>>;

impl<'t> Reader<'t> {
    fn statement(&mut self, line: usize) -> Reading<'t, ()> {
        let start = self.scanner.rest;
        if SHOWING.contains(&self.scanner.word()) {
            return self.skip_statement();
        }
        let (mut clause, mut is_true) = (Vec::new(), false);
        let is_headless = start.starts_with(":-");
        if !is_headless {
            loop {
                is_true |= self.literal(true, &mut clause)?;
                if !self.scanner.take(";") && !self.scanner.take("|") {
                    break;
                }
            }
        }
        let has_body = self.scanner.take(":-");
        if is_headless && self.is_declaration()? {
            return self.skip_statement();
        }
        if has_body && !self.scanner.rest.starts_with('.') {
            loop {
                is_true |= self.literal(false, &mut clause)?;
                if !self.scanner.take(",") {
                    break;
                }
            }
        }
        self.full_stop(has_body)?;
        if is_true { Ok(()) } else { self.builder.clause(clause, line).map_err(|why| (start, why)) }
    }

    /// Adds the next head or premise to `clause`. Tells whether it is a constant that satisfies it.
    fn literal(&mut self, is_head: bool, clause: &mut Vec<Lit>) -> Reading<'t, bool> {
        for (word, value) in [("true", true), ("#true", true), ("false", false), ("#false", false)]
        {
            if self.scanner.take_word(word) {
                return Ok(value == is_head);
            }
        }
        if self.scanner.word() == "not" {
            return Err(self.scanner.refuse(NEGATION));
        }
        let (start, name) = (self.scanner.rest, self.scanner.atom()?);
        let var = self.builder.var(&name).map_err(|message| (start, message))?;
        let is_quoted = self.scanner.follows_a_quote(start);
        if name.contains('(') && *self.is_quoted.entry(var).or_insert(is_quoted) != is_quoted {
            return Err((start, format!("`{name}` is both a term and a quoted atom; rename one")));
        }
        clause.push(var.with_value(is_head));
        Ok(false)
    }

    /// Whether what follows a `:-` with no head is a directive that can be passed over.
    fn is_declaration(&self) -> Reading<'t, bool> {
        let word = self.scanner.word();
        let after = Scanner::new(&self.scanner.rest[word.len()..]).rest;
        if COMMANDS.contains(&word) && after.starts_with('(') {
            return Err(self.scanner.refuse(&format!("the directive `{word}`, which is not read")));
        }
        // `:- table(1), wet.` is a constraint, but no constraint holds a `/` or two words in a row.
        let names_predicates =
            || after.split('.').next().is_some_and(|rest| rest.contains(['/', '[']));
        Ok(DECLARATIONS.contains(&word)
            && (after.starts_with(char::is_alphabetic) || names_predicates()))
    }

    fn full_stop(&mut self, has_body: bool) -> Reading<'t, ()> {
        let scanner = &mut self.scanner;
        Err(match scanner.rest.as_bytes() {
            [b'.', b'.', ..] => scanner.unexpected("`.`"),
            _ if scanner.take(".") => return Ok(()),
            [b';' | b'|', ..] => scanner.refuse(
                "a `;` in a body, which is `or` in Prolog and `and` in clingo; write two rules or a `,`",
            ),
            [b':', next, ..] if !matches!(next, b'-' | b'~') => {
                scanner.refuse("a conditional literal, which is not read")
            }
            _ => scanner.unexpected(if has_body { "`,` or `.`" } else { "`:-`, `;` or `.`" }),
        })
    }

    fn skip_statement(&mut self) -> Reading<'t, ()> {
        while self.scanner.rest.starts_with("..") || !self.scanner.take(".") {
            match self.scanner.rest.chars().next() {
                None => return Err(self.scanner.unexpected("`.`")),
                Some('\'' | '"') => _ = self.scanner.quoted()?,
                Some(_) if self.scanner.take("..") => {}
                // A statement that lacks its stop must not swallow the next rule.
                Some(_) if self.scanner.rest.starts_with(":-") => {
                    return Err(self.scanner.unexpected("`.`"));
                }
                Some(next) => self.scanner.advance(self.scanner.word().len().max(next.len_utf8())),
            }
        }
        Ok(())
    }
}
