//! Ground terms. A term is a name, spelt without the spaces and the quotes that it does not need.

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
    /// The empty slice after the last token.
    end_of_last: &'t str,
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t str) -> Self {
        let mut scanner = Self { rest: text, end_of_last: text };
        scanner.advance(0);
        scanner
    }

    /// Passes over `length` bytes, and then over all that is blank. An open comment stays.
    pub fn advance(&mut self, length: usize) {
        (self.end_of_last, self.rest) = (&self.rest[length..length], &self.rest[length..]);
        loop {
            self.rest = self.rest.trim_start();
            let after = |close| Some(self.rest[2..].split_once(close)?.1);
            let after = match self.rest.as_bytes() {
                [b'/', b'*', ..] => after("*/"),
                [b'%', b'*', ..] => after("*%"),
                // hornfork's own remarks on an output begin with `# `.
                [b'%', ..] | [b'#', b' ', ..] => Some(self.rest.trim_start_matches(|c| c != '\n')),
                _ => None,
            };
            let Some(after) = after else { return };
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
        let mut name = match self.rest.starts_with('\'') {
            true => self.quoted()?,
            false => self.constant("an atom")?.to_owned(),
        };
        if self.rest.starts_with('(') {
            name = spell_constant(&name);
            self.arguments(&mut name)?;
        }
        Ok(name)
    }

    /// Adds a bracket, with all that is in it, to `name`.
    fn arguments(&mut self, name: &mut String) -> Result<(), Fault<'t>> {
        let (mut closers, mut is_after_term) = (Vec::new(), false);
        loop {
            let next = self.rest.chars().next().unwrap_or_default();
            match next {
                '(' | '[' if closers.len() == MAX_NESTING => {
                    return Err((self.rest, too_deep("terms")));
                }
                '(' => closers.push(')'),
                '[' if !is_after_term => closers.push(']'),
                ',' if is_after_term => {}
                _ if closers.last() == Some(&next) => _ = closers.pop(),
                ';' => {
                    return Err(
                        self.refuse("a pool, which is not ground; `gringo --text` expands it")
                    );
                }
                _ if is_after_term => return Err(self.unexpected("`,` or a closing bracket")),
                _ => {
                    *name += &self.simple_term()?;
                    is_after_term = true;
                    continue;
                }
            }
            name.push(next);
            self.advance(1);
            is_after_term = matches!(next, ')' | ']');
            if closers.is_empty() {
                return Ok(());
            }
        }
    }

    fn simple_term(&mut self) -> Result<String, Fault<'t>> {
        let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
        let sign = usize::from(self.rest.starts_with('-'));
        let whole = sign + digits(&self.rest[sign..]);
        if whole > sign {
            let fraction = self.rest[whole..].strip_prefix('.').map_or(0, digits);
            let number = &self.rest[..whole + fraction + usize::from(fraction > 0)];
            self.advance(number.len());
            return Ok(number.to_owned());
        }
        Ok(match self.rest.chars().next() {
            Some('\'') => spell_constant(&self.quoted()?),
            Some('"') => quote(&self.quoted()?, '"'),
            _ => self.constant("a ground term")?.to_owned(),
        })
    }

    fn constant(&mut self, expected: &str) -> Result<&'t str, Fault<'t>> {
        let word = self.word();
        if word.starts_with(|c: char| c.is_uppercase() || c == '_') {
            return Err(self.refuse(&format!(
                "the variable {}; only ground rules are read, such as `gringo --text` prints",
                found(word)
            )));
        }
        if !word.starts_with(char::is_alphabetic) {
            // A number before a brace is the bound of a choice.
            let bounded = Scanner::new(&self.rest[word.len()..]);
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
                Some('\\') => match chars.next() {
                    Some(plain @ ('\\' | '\'' | '"')) => plain,
                    Some('n') => '\n',
                    Some('t') => '\t',
                    _ => {
                        return Err((
                            self.rest,
                            r"expected a quote, `\`, `n` or `t` after `\`".into(),
                        ));
                    }
                },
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

/// A constant within a term: bare if it can be.
fn spell_constant(name: &str) -> String {
    let is_bare = Scanner::new(name).constant("").is_ok_and(|word| word == name);
    if is_bare { name.to_owned() } else { quote(name, '\'') }
}

pub(super) fn quote(text: &str, mark: char) -> String {
    let escaped =
        text.replace('\\', r"\\").replace(mark, &format!("\\{mark}")).replace('\n', r"\n");
    format!("{mark}{escaped}{mark}")
}
