//! Which format each input of a command is in.
//!
//! The user's word comes first, then what the content shows, then the extension. A text with none
//! of these is plain rules, whose words are names or letters as [`super::rules`] decides.

use super::guesses::{meaning, other_than, stops_note, unlikely_word, warn_of_word};
use super::rules::{Leaning, Lexicon, Sheet, find_connective, settle};
use super::{Context, Document, Format, Text, compact, fd, foreign, horn, metanome};
use crate::error::{Error, Result};

enum Parsed<'t> {
    Done(Box<Document>),
    /// Names or letters, as all inputs together will show.
    Open(Box<Sheet<'t>>, Vec<String>),
}

impl Context {
    pub fn read(&mut self, text: &Text) -> Result<Document> {
        self.read_all(std::slice::from_ref(text)).map(|mut documents| documents.remove(0))
    }

    /// Reads the inputs of one command.
    pub fn read_all(&mut self, texts: &[Text]) -> Result<Vec<Document>> {
        let parse =
            |text| self.parse(text).map_err(|error| foreign::refusal(text).unwrap_or(error));
        let parsed: Vec<Parsed> = texts.iter().map(parse).collect::<Result<_>>()?;
        let (format, mut note) = self.settle(&parsed);
        let is_doubtful = note.is_some();
        let document = |(text, parsed): (&Text, Parsed)| {
            let mut document = match parsed {
                Parsed::Done(document) => *document,
                Parsed::Open(sheet, mut notes) => {
                    let unlikely_word = unlikely_word(&sheet, format).filter(|_| is_doubtful);
                    notes.extend(note.take().filter(|_| unlikely_word.is_none()));
                    let mut document = Document { notes, ..read_sheet(&sheet, format)? };
                    warn_of_word(&sheet, unlikely_word, &mut document);
                    document
                }
            };
            document.notes.splice(0..0, text.notes.iter().cloned());
            Ok(document)
        };
        let mut documents: Vec<_> =
            texts.iter().zip(parsed).map(document).collect::<Result<_>>()?;
        let own = documents.iter().find_map(|document| document.formula.labels.clone());
        self.labels = own.or(self.labels.take());
        for document in documents.iter_mut().filter(|document| document.formula.labels.is_none()) {
            document.formula.labels.clone_from(&self.labels);
        }
        Ok(documents)
    }

    /// Whether each line of the input that begins with `start` can be read without the others.
    pub fn is_line_by_line(&self, start: &Text) -> bool {
        let first = start.statements().next().map_or("", |line| line.content());
        // Whether a brace closes, and whether all rules end in a stop, shows only after `start`.
        let needs_the_rest = first.matches('{').count() > first.matches('}').count()
            || first.ends_with('.')
            || start.content.starts_with(metanome::FIRST_LINE);
        // A DIMACS comment may hold an arrow too.
        let is_a_rule = || {
            find_connective(first).is_some()
                && (!first.starts_with('c') || Sheet::read(start, Lexicon::Words).is_ok())
        };
        let format = self.format.or_else(|| Format::of_text(start));
        !needs_the_rest
            && format
                .map_or_else(is_a_rule, |format| matches!(format, Format::Horn | Format::Compact))
    }

    fn parse<'t>(&mut self, text: &'t Text) -> Result<Parsed<'t>> {
        // Before a format was written, `-o` put rules into a file with its extension.
        let holds_rules = || !text.is_blank() && Sheet::read(text, Lexicon::Words).is_ok();
        let by_extension = || {
            let fits = |format: &Format| format.is_read() && !(format.is_native() && holds_rules());
            Format::of_path(&text.origin).filter(fits)
        };
        let Some(format) = self.format.or_else(|| Format::of_text(text)).or_else(by_extension)
        else {
            return self.parse_rules(text);
        };
        let read = format.entry().reader.ok_or_else(|| {
            Error::Request(format!("{}: the {format} format is written, not read", text.origin))
        })?;
        let document = read(text, self)?;
        let names = &document.formula.names;
        match format {
            Format::Horn | Format::Compact => self.settled = Some(format),
            Format::Fd if names.iter().any(|name| name.contains(' ')) => {
                self.columns.extend(names.iter().map(String::from));
            }
            _ => {}
        }
        Ok(Parsed::Done(Box::new(document)))
    }

    fn parse_rules<'t>(&mut self, text: &'t Text) -> Result<Parsed<'t>> {
        let sheet = Sheet::read(text, Lexicon::Words);
        if !self.columns.is_empty()
            && !text.content.contains(" | ")
            && sheet.as_ref().map_or(true, Sheet::has_spaced_lists)
        {
            return fd::read(text, self).map(|document| Parsed::Done(Box::new(document)));
        }
        let (mut sheet, mut notes) = (sheet?, Vec::new());
        if sheet.take_stops(false, true) {
            notes.push(stops_note(text));
        }
        let (format, is_sure) = match sheet.leaning(self.settled) {
            Leaning::Open => return Ok(Parsed::Open(Box::new(sheet), notes)),
            Leaning::Indifferent(format) => (format, false),
            Leaning::Sure(format) => (format, true),
        };
        let mut document = Document { notes, ..read_sheet(&sheet, format)? };
        let unlikely_word = unlikely_word(&sheet, format)
            .filter(|_| format == Format::Horn || self.settled != Some(format));
        warn_of_word(&sheet, unlikely_word, &mut document);
        self.settled = self.settled.or(is_sure.then_some(format));
        Ok(Parsed::Done(Box::new(document)))
    }

    /// The format of the open inputs, and a note if it is a guess or goes against their looks.
    fn settle(&mut self, parsed: &[Parsed]) -> (Format, Option<String>) {
        let (mut open, mut others) = (Vec::new(), Vec::new());
        for parsed in parsed {
            match parsed {
                Parsed::Done(document) => others.push(document.formula.names.iter()),
                Parsed::Open(sheet, _) => open.push(&**sheet),
            }
        }
        let Some(first) = open.first() else {
            return (Format::Horn, None);
        };
        let (format, is_certain) =
            settle(&open, self.settled, &self.listed, others.into_iter().flatten());
        // The lines of a stream that are still to come must not be read the other way.
        (self.format, self.is_inferred) = (Some(format), true);
        let (origin, meaning, other) = (&first.text.origin, meaning(format), other_than(format));
        let note = format!(
            "read {origin} as {format} ({meaning}); Reading::format = {other} gives the other reading"
        );
        (format, (!is_certain).then_some(note))
    }
}

fn read_sheet(sheet: &Sheet, format: Format) -> Result<Document> {
    if format == Format::Horn { horn::read(sheet) } else { compact::read(sheet, true) }
}
