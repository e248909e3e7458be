//! The `compact` format of the paper and of database textbooks: `abc->de`, `AB -> C`.

use unicode_normalization::char::is_combining_mark;

use super::rules::{Lexicon, Sheet, warn_of_schema};
use super::text::found;
use super::write::{Printer, Spelling, Writable};
use super::{Document, Entry, Format, Heading};
use crate::error::Result;
use crate::formula::{Lit, Var, cnf};

/// The first line of an output with digits, in which `a1->b` would be taken for two names.
const MARK: &str = "# format: compact\n";

pub(super) const ENTRY: Entry = Entry {
    name: "compact",
    extensions: &[],
    is_native: false,
    recognizes: |text| text.content.starts_with(MARK),
    reader: Some(|text, context| {
        let mut sheet = Sheet::read(text, Lexicon::Words)?;
        sheet.take_stops(true, false);
        read(&sheet, !context.is_inferred)
    }),
    writer: Some(Writable {
        can_hold: is_variable,
        is_only_horn: true,
        declares_variables: false,
        start,
    }),
};

/// Commas within a side are the mark of names, so they need something that `allows_lists`.
pub(super) fn read(sheet: &Sheet, allows_lists: bool) -> Result<Document> {
    let check = |letter: &str| match is_variable(letter) {
        true => Ok(()),
        false => Err(format!("expected a variable (one letter or digit), found {}", found(letter))),
    };
    let mut document = Document::new(sheet.as_letters(check, allows_lists)?, Format::Compact);
    warn_of_schema(sheet, &document.formula.names, &mut document.warnings);
    if let Some(word) = sheet.bare_false() {
        document.warnings.add("false", || {
            format!(
                "{}: read `false` as five variables; a negative clause is `ab->` in compact, \
                 and the letters in another order confirm this reading",
                sheet.place(word)
            )
        });
    }
    Ok(document)
}

/// Each character of `word` as a name.
pub(crate) fn characters(word: &str) -> impl Iterator<Item = &str> {
    word.split_inclusive(|_| true)
}

/// Whether the format can hold a variable called `name`.
pub(crate) fn is_variable(name: &str) -> bool {
    let mut chars = name.chars();
    chars.next().is_some_and(|c| (c.is_alphanumeric() || c == '_') && !joins_its_neighbour(c))
        && chars.next().is_none()
}

/// Marks, and the vowels and finals of Hangul, merge with the character before them under NFC.
fn joins_its_neighbour(c: char) -> bool {
    is_combining_mark(c) || ('\u{1160}'..='\u{11ff}').contains(&c)
}

struct Words(Spelling);

fn start(heading: &Heading, text: &mut Vec<u8>) -> Result<Box<dyn Printer>> {
    if heading
        .alphabet
        .members()
        .any(|var| !heading.names.name(var).starts_with(char::is_alphabetic))
    {
        text.extend(MARK.bytes());
    }
    text.extend(heading.commented("#").bytes());
    Ok(Box::new(Words(Spelling::new(heading.alphabet, |var| heading.names.name(var).into()))))
}

impl Words {
    fn rule(
        &self,
        body: impl Iterator<Item = Var>,
        heads: impl Iterator<Item = Var>,
        text: &mut Vec<u8>,
    ) {
        self.0.list(body, b"", text);
        text.extend_from_slice(b"->");
        self.0.list(heads, b"", text);
        text.push(b'\n');
    }
}

impl Printer for Words {
    fn clause(&mut self, clause: &[Lit], text: &mut Vec<u8>) -> Result<()> {
        self.rule(cnf::body(clause), cnf::heads(clause), text);
        Ok(())
    }

    fn group(&mut self, body: &[Var], heads: &[Var], text: &mut Vec<u8>) -> Result<()> {
        self.rule(body.iter().copied(), heads.iter().copied(), text);
        Ok(())
    }
}
