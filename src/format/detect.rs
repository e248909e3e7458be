//! Which format an input is in.
//!
//! Most formats show in their first lines. `horn` and `compact` overlap (`ab->c` is both), so a
//! text is parsed both ways and, where the readings differ, the evidence is weighed once for all
//! the inputs of a command.

use foldhash::HashSet;

use super::tokens::{ARROWS, EQUALS};
use super::{Document, Format, Text, compact, horn, metanome};
use crate::error::{Error, Result, SyntaxError};
use crate::formula::Names;

/// What is known about the inputs of a command besides their text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reading {
    /// The format that the user named.
    pub format: Option<Format>,
    /// Names that the user expects to find.
    pub listed: Vec<String>,
    /// Which case of a `paper-test` file to take, from 1.
    pub case: Option<usize>,
    /// `Horn` or `Compact`, once an input has settled how to read those that could be either.
    settled: Option<Format>,
}

enum Parsed {
    /// In one format, or meaning the same in both.
    Sure(Box<Document>),
    Either {
        horn: Box<Document>,
        compact: Box<Document>,
    },
}

impl Reading {
    pub fn new(format: Option<Format>, listed: Vec<String>, case: Option<usize>) -> Self {
        Self { format, listed, case, settled: None }
    }

    pub fn read(&mut self, text: &Text) -> Result<Document> {
        self.read_all(std::slice::from_ref(text)).map(|mut documents| documents.remove(0))
    }

    /// Reads the inputs of one command.
    pub fn read_all(&mut self, texts: &[Text]) -> Result<Vec<Document>> {
        let parsed: Vec<Parsed> =
            texts.iter().map(|text| self.parse(text)).collect::<Result<_>>()?;
        let (format, mut note) = self.settle(texts, &parsed);
        let document = |(text, parsed): (&Text, Parsed)| {
            let mut document = match parsed {
                Parsed::Sure(document) => *document,
                Parsed::Either { horn, compact } => {
                    *if format == Format::Horn { horn } else { compact }
                }
            };
            document.notes.splice(0..0, text.notes.iter().cloned().chain(note.take()));
            document
        };
        Ok(texts.iter().zip(parsed).map(document).collect())
    }

    /// Whether each line of the input that begins with `start` can be read without the others.
    pub fn is_line_by_line(&self, start: &Text) -> bool {
        let first = start.statements().next().map_or("", |line| line.content());
        // A brace may close, and DIMACS comments may end, only after `start`.
        let opens_a_set = first.starts_with('{') && !first.contains('}');
        let is_a_rule = || {
            has_arrow(first)
                && (!first.starts_with('c')
                    || horn::parse(start).is_ok()
                    || compact::parse(start).is_ok())
        };
        !opens_a_set
            && !start.content.starts_with(metanome::FIRST_LINE)
            && self
                .format
                .or_else(|| Format::of_text(start))
                .map_or_else(is_a_rule, |format| matches!(format, Format::Horn | Format::Compact))
    }

    fn parse(&mut self, text: &Text) -> Result<Parsed> {
        let sure = |document| Parsed::Sure(Box::new(document));
        let by_extension = Format::of_path(&text.origin).filter(|format| format.is_read());
        let Some(format) = self.format.or_else(|| Format::of_text(text)).or(by_extension) else {
            return Ok(self.parse_both_ways(text)?);
        };
        if format == Format::Horn {
            self.settled = Some(format);
        }
        let read = format.entry().reader.ok_or_else(|| {
            Error::Request(format!("{}: the {format} format is written, not read", text.origin))
        })?;
        read(text, self).map(sure)
    }

    fn parse_both_ways(&mut self, text: &Text) -> std::result::Result<Parsed, SyntaxError> {
        let only = match (horn::parse(text), compact::parse(text)) {
            (Ok(horn), Ok(_)) if rules(text).any(|rule| rule.contains("false")) => horn,
            (Ok(horn), Ok(compact))
                if horn.formula.names != compact.formula.names
                    || horn.formula.cnf != compact.formula.cnf =>
            {
                return Ok(Parsed::Either { horn: Box::new(horn), compact: Box::new(compact) });
            }
            (Ok(horn), Ok(compact)) => {
                return Ok(Parsed::Sure(Box::new(if has_tight_arrows(text) {
                    compact
                } else {
                    horn
                })));
            }
            (Ok(mut only), Err(_)) => {
                if is_textbook(only.formula.names.iter())
                    && !text.content.contains([',', '"', '&', '|'])
                {
                    let advice = "for a variable to each letter, \
                                  give every arrow a space on both sides or on neither";
                    only.notes.push(format!(
                        "read {} as horn (each word is a variable); {advice}",
                        text.origin
                    ));
                }
                only
            }
            // A typo can make long names parse as compact alone, as in `rain -> wet cold -> ice`.
            (Err(error), Ok(only))
                if has_long_names(text)
                    && !has_tight_arrows(text)
                    && self.settled != Some(only.format) =>
            {
                return Err(error);
            }
            (Err(_), Ok(only)) => only,
            (Err(horn), Err(compact)) => {
                let got_further =
                    (compact.line(), compact.column()) >= (horn.line(), horn.column());
                return Err(if got_further && has_tight_arrows(text) { compact } else { horn });
            }
        };
        self.settled.get_or_insert(only.format);
        Ok(Parsed::Sure(Box::new(only)))
    }

    /// The reading of the inputs that allow two, and a note if it is a guess or goes against their
    /// looks.
    fn settle(&mut self, texts: &[Text], parsed: &[Parsed]) -> (Format, Option<String>) {
        if parsed.iter().all(|parsed| matches!(parsed, Parsed::Sure(_))) {
            return (Format::Horn, None);
        }
        let mut others: HashSet<&str> = HashSet::default();
        let mut open: Vec<(&Text, &Names)> = Vec::new();
        for (text, parsed) in texts.iter().zip(parsed) {
            match parsed {
                Parsed::Sure(document) => others.extend(document.formula.names.iter()),
                Parsed::Either { horn, .. } => open.push((text, &horn.formula.names)),
            }
        }
        let (first, _) = open[0];
        let words = || open.iter().flat_map(|(_, words)| words.iter());
        let long_words = || words().filter(|word| !compact::is_variable(word));
        let is_spelt_out = |name: &&str| {
            words().all(|word| word != *name) && long_words().any(|word| word.contains(name))
        };
        let by_names = |names: &HashSet<&str>| {
            let is_horn = long_words().any(|word| names.contains(word));
            let is_compact =
                || names.iter().filter(|name| compact::is_variable(name)).any(is_spelt_out);
            is_horn.then_some(Format::Horn).or_else(|| is_compact().then_some(Format::Compact))
        };
        let looks_compact =
            is_textbook(words()) || open.iter().all(|(text, _)| has_tight_arrows(text));
        let guess = if looks_compact { Format::Compact } else { Format::Horn };
        let by_list = by_names(&self.listed.iter().map(String::as_str).collect());
        let evidence = self
            .settled
            .or(by_list)
            .or_else(|| by_names(&others))
            .or_else(|| long_words().any(is_no_set_of_letters).then_some(Format::Horn));
        let format = evidence.unwrap_or(guess);
        // The lines of a stream that are still to come must not be read the other way.
        self.format = Some(format);
        let (other, meaning) = match format {
            Format::Horn => (Format::Compact, "each word is a variable"),
            _ => (Format::Horn, "each character is a variable"),
        };
        let is_certain = by_list == Some(format) || evidence == Some(guess);
        let note = || {
            format!(
                "read {} as {format} ({meaning}); --from {other} gives the other reading",
                first.origin
            )
        };
        (format, (!is_certain).then(note))
    }
}

/// The rules of a text, without comments.
fn rules(text: &Text) -> impl Iterator<Item = &str> {
    text.statements().map(|line| line.text.split('#').next().unwrap_or(""))
}

fn has_arrow(rule: &str) -> bool {
    ARROWS.iter().chain(&EQUALS).any(|arrow| rule.contains(arrow))
}

/// Whether the text is written as the paper writes, `a->b` and not `a -> b`.
fn has_tight_arrows(text: &Text) -> bool {
    let is_lone = |word: &str| ARROWS.contains(&word) || word == "=";
    let is_spaced =
        |rule: &str| rule.split_whitespace().count() > 1 && rule.split_whitespace().any(is_lone);

    rules(text).any(has_arrow) && !rules(text).any(is_spaced)
}

/// Whether some of `words` look like the sets of attributes in `AB -> C`, and all could be.
fn is_textbook<'a>(mut words: impl Iterator<Item = &'a str> + Clone) -> bool {
    let is_capitals =
        |word: &str| word.chars().all(char::is_uppercase) && !is_no_set_of_letters(word);
    words.clone().all(is_capitals)
        && !words.clone().all(compact::is_variable)
        && (words.clone().any(compact::is_variable) || words.all(|word| word.chars().is_sorted()))
}

/// Whether the text has a word that reads as a name rather than as a few variables.
fn has_long_names(text: &Text) -> bool {
    let is_long = |word: &str| {
        is_no_set_of_letters(word) || word.chars().filter(|c| c.is_lowercase()).count() > 3
    };
    rules(text).flat_map(|rule| rule.split(|c: char| !c.is_alphanumeric() && c != '_')).any(is_long)
}

/// Whether a word repeats a character or mixes kinds, as a set of variables would not.
fn is_no_set_of_letters(word: &str) -> bool {
    let mut seen = HashSet::default();
    word.chars().nth(1).is_some() && !word.chars().all(char::is_alphabetic)
        || !word.chars().all(|c| seen.insert(c))
}
