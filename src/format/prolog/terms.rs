//! Ground terms. A term is a name, spelt without the spaces, quotes and brackets that it does not
//! need, so that two terms have one name just if their dialect takes them for one.

use super::dialect::Dialect;
use super::literals::{escaped, number};
use crate::format::text::found;
use crate::format::{MAX_NESTING, too_deep};

/// Signs that have a meaning in logic programs and none in clauses, and what each is.
const REFUSED: [(&[&str], &str); 11] = [
    (&["\\+"], NEGATION),
    (&["#count", "#sum", "#min", "#max"], "an aggregate, which is not read"),
    (&[":~"], "a weak constraint, which is not read"),
    (&["{"], "a choice rule or an aggregate, which is not read"),
    (
        &["->", "=>"],
        "an arrow; a rule is `head :- body.` here, and `body -> head` in the horn format",
    ),
    (&["?-"], "a query, which is not read; `entails` asks such questions"),
    (&[".."], "an interval, which is not ground; `gringo --text` expands it"),
    (
        &["=", "\\=", "!=", "<", ">", "+", "*", "/", "\\"],
        "arithmetic or a comparison, which is not read",
    ),
    (&["!"], "a cut, which is not read"),
    (&["-", "~"], "a minus or a strong negation, which is not read; `:- a, b.` excludes a pair"),
    (&["#", "&", "@"], "a directive or a theory atom, which is not read"),
];
pub(super) const NEGATION: &str = "negation as failure, which has no classical reading";

/// The rest of a text from where it is wrong, and what is wrong.
pub(super) type Fault<'t> = (&'t str, String);

/// The part of a program that is still to be read. It never begins with a space or a comment.
pub(super) struct Scanner<'t> {
    pub rest: &'t str,
    pub dialect: Dialect,
    /// The empty slice after the last token.
    end_of_last: &'t str,
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t str, dialect: Dialect) -> Self {
        let mut scanner = Self { rest: text, dialect, end_of_last: text };
        scanner.advance(0);
        scanner
    }

    /// Passes over `length` bytes, and then over all that is blank. An open comment stays.
    pub fn advance(&mut self, length: usize) {
        (self.end_of_last, self.rest) = (&self.rest[length..length], &self.rest[length..]);
        loop {
            self.rest = self.rest.trim_start();
            let Some(after) = self.dialect.after_comment(self.rest) else { return };
            self.rest = after;
        }
    }

    pub fn take(&mut self, sign: &str) -> bool {
        let is_next = self.rest.starts_with(sign);
        if is_next {
            self.advance(sign.len());
        }
        is_next
    }

    /// The word that comes next, with the `#` of a directive. It is empty if none does.
    pub fn word(&self) -> &'t str {
        let start = usize::from(self.rest.starts_with('#'));
        let is_within = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
        match self.rest[start..].starts_with('\'') {
            true => "",
            false => {
                &self.rest
                    [..self.rest.len() - self.rest[start..].trim_start_matches(is_within).len()]
            }
        }
    }

    pub fn take_word(&mut self, word: &str) -> bool {
        self.word() == word && !self.rest[word.len()..].starts_with('(') && self.take(word)
    }

    /// Whether the last token, which lies in `text`, ends in a single quote.
    pub fn follows_a_quote(&self, text: &str) -> bool {
        text[..self.end_of_last.as_ptr().addr() - text.as_ptr().addr()].ends_with('\'')
    }

    /// The name of the atom that comes next.
    pub fn atom(&mut self) -> Result<String, Fault<'t>> {
        let plain = match self.rest.starts_with('\'') {
            true => self.quoted()?,
            false => self.constant("an atom")?.to_owned(),
        };
        if !self.rest.starts_with('(') {
            return Ok(plain);
        }
        let mut name = self.spell_constant(&plain);
        let functor = name.len();
        self.arguments(&mut name)?;
        // Calling `p()` calls `p`.
        Ok(if self.dialect != Dialect::Mixed && matches!(&name[functor..], "" | "()") {
            plain
        } else {
            name
        })
    }

    /// Adds a bracket, with all that is in it, to `name`.
    fn arguments(&mut self, name: &mut String) -> Result<(), Fault<'t>> {
        let (mut open, mut is_after_term) = (Vec::<Bracket>::new(), true);
        // Where the last term begins, if it is a tuple.
        let mut tuple = None;
        loop {
            let next = self.rest.chars().next().unwrap_or_default();
            let opened =
                |closer| Bracket { closer, start: name.len(), commas: 0, is_call: is_after_term };
            let mut closed = None;
            match next {
                '(' | '[' if open.len() == MAX_NESTING => {
                    return Err((self.rest, too_deep("terms")));
                }
                '(' => open.push(opened(')')),
                '[' if !is_after_term => open.push(opened(']')),
                ',' if is_after_term => {
                    open.last_mut().into_iter().for_each(|last| last.commas += 1)
                }
                _ if open.last().is_some_and(|last| last.closer == next) => closed = open.pop(),
                ';' => {
                    return Err(
                        self.refuse("a pool, which is not ground; `gringo --text` expands it")
                    );
                }
                _ if is_after_term => return Err(self.unexpected("`,` or a closing bracket")),
                _ => {
                    *name += &self.simple_term()?;
                    (is_after_term, tuple) = (true, None);
                    continue;
                }
            }
            name.push(next);
            self.advance(1);
            is_after_term = closed.is_some();
            tuple = closed.and_then(|bracket| bracket.normalize(name, tuple, self.dialect));
            if open.is_empty() {
                return Ok(());
            }
        }
    }

    fn simple_term(&mut self) -> Result<String, Fault<'t>> {
        if let Some((spelling, length)) = number(self.rest, self.dialect) {
            self.advance(length);
            return Ok(spelling);
        }
        if self.dialect == Dialect::Clingo {
            for word in ["#infimum", "#inf", "#supremum", "#sup"] {
                if self.take_word(word) {
                    return Ok(word[.."#inf".len()].to_owned());
                }
            }
        }
        let is_negated = |rest: &str| rest.starts_with(|c: char| c.is_lowercase() || c == '_');
        Ok(match self.rest.chars().next() {
            Some('\'') => self.quoted().map(|name| self.spell_constant(&name))?,
            Some('"') => quote(&self.quoted()?, '"'),
            Some('-') if self.dialect != Dialect::Mixed && is_negated(&self.rest[1..]) => {
                self.advance(1);
                format!("-{}", self.constant("a ground term")?)
            }
            _ => self.constant("a ground term")?.to_owned(),
        })
    }

    /// A constant within a term: bare if it can be.
    fn spell_constant(&self, name: &str) -> String {
        let is_bare = Scanner::new(name, self.dialect).constant("").is_ok_and(|word| word == name)
            && !(self.dialect == Dialect::Prolog && name.contains('\''));
        if is_bare { name.to_owned() } else { quote(name, '\'') }
    }

    fn constant(&mut self, expected: &str) -> Result<&'t str, Fault<'t>> {
        let word = self.word();
        let letters =
            if self.dialect == Dialect::Clingo { word.trim_start_matches('_') } else { word };
        if letters.starts_with(|c: char| c.is_uppercase() || c == '_') || word == "_" {
            return Err(self.refuse(&format!(
                "the variable {}; only ground rules are read, such as `gringo --text` prints",
                found(word)
            )));
        }
        if !letters.starts_with(char::is_alphabetic) {
            // A number before a brace is the bound of a choice.
            let bounded = Scanner::new(&self.rest[word.len()..], self.dialect);
            let is_bound = word.parse::<u64>().is_ok() && bounded.rest.starts_with(['{', '<', '#']);
            let choice = || self.refuse("a choice rule or an aggregate, which is not read");
            return Err(if is_bound { choice() } else { self.unexpected(expected) });
        }
        self.advance(word.len());
        Ok(word)
    }

    /// What stands between the quote that comes next and its partner.
    pub fn quoted(&mut self) -> Result<String, Fault<'t>> {
        let (mut chars, mut inside) = (self.rest.chars(), String::new());
        let mark = chars.next();
        loop {
            inside.push(match chars.next() {
                None | Some('\n') => {
                    return Err((self.rest, "expected a closing quote on this line".into()));
                }
                Some('\\')
                    if chars.as_str().starts_with('\n') && self.dialect == Dialect::Prolog =>
                {
                    chars.next();
                    continue;
                }
                Some('\\') => escaped(&mut chars, self.dialect).ok_or_else(|| {
                    (self.rest, r"expected a quote, `\`, `n` or `t` after `\`".to_owned())
                })?,
                next if next == mark && chars.clone().next() == mark => {
                    chars.next().unwrap_or_default()
                }
                next if next == mark => break,
                Some(plain) => plain,
            });
        }
        self.advance(self.rest.len() - chars.as_str().len());
        Ok(inside)
    }

    pub fn refuse(&self, what: &str) -> Fault<'t> {
        (self.rest, format!("found {what}"))
    }

    pub fn unexpected(&self, expected: &str) -> Fault<'t> {
        let is_next = |signs: &[&str]| signs.iter().any(|sign| self.rest.starts_with(sign));
        let Some(first) = self.rest.chars().next() else {
            let message = format!("expected {expected}, found the end of the file; it may be cut");
            return (self.end_of_last, message);
        };
        match REFUSED.iter().find(|(signs, _)| is_next(signs)) {
            _ if is_next(&["/*", "%*"]) => (self.rest, "this comment is never closed".to_owned()),
            Some((_, what)) => self.refuse(what),
            None if self.word() == "is" => self.refuse("arithmetic, which is not read"),
            None => {
                let token = &self.rest[..self.word().len().max(first.len_utf8())];
                (self.rest, format!("expected {expected}, found {}", found(token)))
            }
        }
    }
}

/// A bracket of a term that has been opened.
struct Bracket {
    closer: char,
    /// Where it stands in the name.
    start: usize,
    commas: usize,
    /// Whether it holds the arguments of what stands before it.
    is_call: bool,
}

impl Bracket {
    /// Takes off what says nothing, now that `name` ends with this bracket. `last` is where its
    /// last term begins if that is a tuple, and the same is returned for the whole.
    fn normalize(self, name: &mut String, last: Option<usize>, dialect: Dialect) -> Option<usize> {
        let is_empty = name.len() == self.start + "()".len();
        match dialect {
            Dialect::Mixed => None,
            _ if self.closer == ']' => None,
            Dialect::Clingo if self.is_call && is_empty => {
                name.truncate(self.start);
                None
            }
            _ if self.is_call || is_empty => None,
            _ if self.commas == 0 => {
                name.pop();
                name.remove(self.start);
                last.map(|_| self.start)
            }
            // The comma of Prolog groups to the right.
            Dialect::Prolog => {
                if let Some(inner) = last {
                    name.pop();
                    name.remove(inner);
                }
                Some(self.start)
            }
            Dialect::Clingo => {
                if self.commas > 1 && name.ends_with(",)") {
                    name.remove(name.len() - 2);
                }
                None
            }
        }
    }
}

pub(super) fn quote(text: &str, mark: char) -> String {
    let escaped =
        text.replace('\\', r"\\").replace(mark, &format!("\\{mark}")).replace('\n', r"\n");
    format!("{mark}{escaped}{mark}")
}
