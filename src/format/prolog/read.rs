//! Reads the statements of a ground program.

use foldhash::HashMap;

use super::dialect::Dialect;
use super::names::{COMMANDS, DECLARATIONS, SHOWING, is_builtin, outside_strings, unwrapped};
use super::terms::{Fault, NEGATION, Scanner};
use crate::error::Result;
use crate::format::{Document, Format, Text};
use crate::formula::{Builder, Formula, Lit, Var, VarSet, cnf};

/// Reads a program in the dialect that its mark or extension gives. Without one, all are tried.
pub(super) fn read(text: &Text) -> Result<Document> {
    if let Some(dialect) = Dialect::of(text) {
        return read_as(text, dialect);
    }
    let mixed = read_as(text, Dialect::Mixed);
    let mut others = [Dialect::Prolog, Dialect::Clingo]
        .into_iter()
        .filter_map(|dialect| read_as(text, dialect).ok());
    let is_alike =
        |one: &Formula, other: &Formula| one.names == other.names && one.cnf == other.cnf;
    let mut document = match mixed {
        Ok(document) => document,
        Err(error) => {
            let only = others
                .next()
                .filter(|one| others.all(|other| is_alike(&one.formula, &other.formula)));
            return only.ok_or(error);
        }
    };
    if others.any(|other| !is_alike(&document.formula, &other.formula)) {
        document.warnings.add("dialect", || {
            format!(
                "{}: Prolog or clingo reads a comment, a constant or a term of this program \
                 otherwise; the extension `.pl` or `.lp` says which is meant, and a first line \
                 `{}` confirms this reading",
                text.origin,
                Dialect::Mixed.mark().trim_end()
            )
        });
    }
    Ok(document)
}

fn read_as(text: &Text, dialect: Dialect) -> Result<Document> {
    let (builder, is_quoted) = Default::default();
    let is_surely_clingo = Dialect::of(text) == Some(Dialect::Clingo);
    let mut reader = Reader {
        scanner: Scanner::new(&text.content, dialect),
        is_surely_clingo,
        builder,
        is_quoted,
    };
    let (mut line, mut counted) = (text.first_line, 0);
    while !reader.scanner.rest.is_empty() {
        let start = text.offset(reader.scanner.rest);
        line += memchr::memchr_iter(b'\n', &text.content.as_bytes()[counted..start]).count();
        counted = start;
        if dialect == Dialect::Prolog && reader.scanner.rest.starts_with("end_of_file.") {
            break;
        }
        reader.statement(line).map_err(|(place, message)| text.error(place, message))?;
    }
    let mut document = Document::new(reader.builder.finish(&text.origin), Format::Prolog);
    document.is_clingo = dialect == Dialect::Clingo;
    if dialect == Dialect::Prolog {
        warn_of_builtins(&mut document);
    }
    Ok(document)
}

fn warn_of_builtins(Document { formula, warnings, .. }: &mut Document) {
    let is_defined = VarSet::of(formula.names.bound(), cnf::heads(formula.cnf.items()));
    for (index, clause) in formula.cnf.iter().enumerate() {
        let called =
            cnf::body(clause).filter(|&var| !is_defined[var]).map(|var| formula.names.name(var));
        for name in called.filter(|name| is_builtin(name)) {
            warnings.add("builtin", || {
                format!(
                    "{}: read `{name}` as a variable, where Prolog runs its own predicate; a first \
                     line `{}` confirms this reading",
                    formula.place(index),
                    Dialect::Mixed.mark().trim_end()
                )
            });
        }
    }
}

struct Reader<'t> {
    scanner: Scanner<'t>,
    /// Whether the text says so, and its dialect is not just being tried.
    is_surely_clingo: bool,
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
        let dialect = self.scanner.dialect;
        if dialect != Dialect::Prolog && self.scanner.take_word("#external") {
            return self.literal(true, &mut Vec::new()).and_then(|_| self.full_stop(false));
        }
        let (mut heads, mut is_true) = (Vec::new(), false);
        let is_headless = start.starts_with(":-");
        if !is_headless {
            loop {
                is_true |= self.literal(true, &mut heads)?;
                if !self.scanner.take(";") && !self.scanner.take("|") {
                    break;
                }
            }
        }
        let has_body = self.scanner.take(":-");
        if is_headless && self.is_declaration()? {
            return self.skip_statement();
        }
        // A `;` in a body is `and` for clingo. For Prolog it begins another body.
        loop {
            let (mut clause, mut is_true) = (heads.clone(), is_true);
            let mut goes_on = has_body && !self.scanner.rest.starts_with('.');
            while goes_on {
                is_true |= self.literal(false, &mut clause)?;
                goes_on =
                    self.scanner.take(",") || dialect == Dialect::Clingo && self.scanner.take(";");
            }
            if !is_true {
                self.builder.clause(clause, line).map_err(|why| (start, why))?;
            }
            if dialect != Dialect::Prolog || !self.scanner.take(";") {
                return self.full_stop(has_body);
            }
            if self.scanner.rest.starts_with('.') {
                return Err(self.scanner.unexpected("an atom"));
            }
        }
    }

    /// Adds the next head or premise to `clause`. Tells whether it is a constant that satisfies it.
    fn literal(&mut self, is_head: bool, clause: &mut Vec<Lit>) -> Reading<'t, bool> {
        for (word, value) in [("#true", true), ("#false", false)] {
            if self.scanner.take_word(word) {
                return Ok(value == is_head);
            }
        }
        if self.scanner.word() == "not" {
            return Err(self.scanner.refuse(NEGATION));
        }
        let (start, name) = (self.scanner.rest, self.scanner.atom()?);
        let is_quoted = self.scanner.follows_a_quote(start);
        let name = match (self.scanner.dialect, name.parse::<bool>()) {
            (Dialect::Clingo, _) => unwrapped(name),
            (Dialect::Prolog, Ok(value)) => return Ok(value == is_head),
            (Dialect::Mixed, Ok(value)) if !is_quoted => return Ok(value == is_head),
            _ => name,
        };
        let var = self.builder.var(&name).map_err(|message| (start, message))?;
        if name.contains('(') && *self.is_quoted.entry(var).or_insert(is_quoted) != is_quoted {
            return Err((start, format!("`{name}` is both a term and a quoted atom; rename one")));
        }
        clause.push(var.with_value(is_head));
        Ok(false)
    }

    /// Whether what follows a `:-` with no head is a directive that can be passed over.
    fn is_declaration(&self) -> Reading<'t, bool> {
        let word = self.scanner.word();
        let dialect = self.scanner.dialect;
        let after = Scanner::new(&self.scanner.rest[word.len()..], dialect).rest;
        if COMMANDS.contains(&word) && after.starts_with('(') && !self.is_surely_clingo {
            return Err(self.scanner.refuse(&format!("the directive `{word}`, which is not read")));
        }
        // `:- table(1), wet.` is a constraint, but no constraint holds two words in a row, nor a
        // `/` or a `[` outside a string.
        let mut code = outside_strings(after).take_while(|&c| c != '.' && c != '%');
        Ok(DECLARATIONS.contains(&word)
            && (after.starts_with(char::is_alphabetic)
                || dialect != Dialect::Clingo && code.any(|c| c == '/' || c == '[')))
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
