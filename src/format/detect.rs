//! Which format each input of a command is in.
//!
//! The user's word comes first, then what the content shows, then the extension. A text with none
//! of these is plain rules, whose words are names or letters as [`super::rules`] decides.

use super::guesses::{looks_note, stops_note, unlikely_word, warn_of_word};
use super::rules::{Choice, Ground, Lexicon, Sheet, find_connective};
use super::{Context, Document, Format, Text, compact, fd, foreign, horn, metanome, prolog, uvl};
use crate::error::{Error, Result};

enum Parsed<'t> {
    Done(Box<Document>),
    /// Plain rules, with the notes so far.
    Open(Box<Sheet<'t>>, Vec<String>),
}

impl Context {
    pub fn read(&mut self, text: &Text) -> Result<Document> {
        self.read_all(std::slice::from_ref(text)).map(|mut documents| documents.remove(0))
    }

    /// Reads the inputs of one command.
    pub fn read_all(&mut self, texts: &[Text]) -> Result<Vec<Document>> {
        let parse = |text| {
            let parsed = self.parse_question(text);
            parsed.map_err(|error| foreign::refusal(text).unwrap_or(error))
        };
        let parsed: Vec<Parsed> = texts.iter().map(parse).collect::<Result<_>>()?;
        // What is clear by itself is read first, since its names may help to read the rest.
        let mut waiting = Vec::from_iter(parsed.into_iter().enumerate());
        waiting.sort_by_cached_key(|(_, parsed)| match parsed {
            Parsed::Done(_) => 0,
            Parsed::Open(sheet, _) if sheet.own_choice(self.earlier).is_some() => 0,
            Parsed::Open(sheet, _) => 2 - u8::from(sheet.is_clear()),
        });
        let (mut documents, mut last) = (Vec::new(), None);
        for (index, parsed) in waiting {
            let (mut document, ground) = match parsed {
                Parsed::Done(document) => (*document, None),
                Parsed::Open(sheet, notes) => {
                    self.read_rules(&sheet, notes, documents.len() + 1 == texts.len())?
                }
            };
            document.notes.splice(0..0, texts[index].notes.iter().cloned());
            if index + 1 == texts.len() {
                last = ground.map(|ground| (document.format, ground));
            }
            if texts.len() > 1 {
                self.others.push(document.formula.names.clone());
            }
            documents.push((index, document));
        }
        // The lines of a stream that are still to come must not be read the other way.
        match last {
            None | Some((_, Ground::Indifference)) => {}
            Some((format, Ground::Evidence)) => self.earlier = self.earlier.or(Some(format)),
            Some((format, _)) => (self.format, self.is_inferred) = (Some(format), true),
        }
        documents.sort_by_key(|&(index, _)| index);
        let mut documents = Vec::from_iter(documents.into_iter().map(|(_, document)| document));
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

    /// A question about a feature model may be a constraint in UVL. One that could also be a rule is
    /// taken for a constraint if the model has all its names.
    fn parse_question<'t>(&mut self, text: &'t Text) -> Result<Parsed<'t>> {
        let is_open = (self.format.is_none() || self.is_inferred)
            && self.features.is_some()
            && Format::of_text(text).is_none();
        let constraints = self.features.as_ref().filter(|_| is_open).and_then(|features| {
            let document = uvl::read_constraints(text).ok()?;
            let formula = &document.formula;
            let is_known =
                formula.named().all(|var| features.find(formula.names.name(var)).is_some());
            let has_own_sign =
                text.content.replace("=>", "").contains(['!', '&', '|', '(', '=', '<', '>']);
            (is_known || has_own_sign).then_some(document)
        });
        if let Some(document) = constraints {
            return Ok(Parsed::Done(Box::new(document)));
        }
        let parsed = self.parse(text)?;
        if self.asks
            && let Parsed::Done(model) = &parsed
            && model.tree.is_some()
        {
            self.features.get_or_insert_with(|| model.formula.names.clone());
        }
        Ok(parsed)
    }

    fn parse<'t>(&mut self, text: &'t Text) -> Result<Parsed<'t>> {
        if let Some(program) =
            self.format.is_none().then(|| prolog::read_if_declared(text)).flatten()
        {
            return Ok(Parsed::Done(Box::new(program)));
        }
        // Before a format was written, `-o` put rules into a file with its extension.
        let holds_rules = || Sheet::read(text, Lexicon::Words).is_ok_and(|sheet| sheet.has_rules());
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
        if format == Format::Fd && names.iter().any(|name| name.contains(' ')) {
            self.columns.extend(names.iter().map(String::from));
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
        Ok(Parsed::Open(Box::new(sheet), notes))
    }

    /// Reads plain rules as names or as letters, and says so if that is not certain.
    fn read_rules(
        &self,
        sheet: &Sheet,
        notes: Vec<String>,
        is_last: bool,
    ) -> Result<(Document, Option<Ground>)> {
        let is_other = |name: &str| self.others.iter().any(|names| names.find(name).is_some());
        let Choice { format, ground } = (sheet.own_choice(self.earlier))
            .unwrap_or_else(|| sheet.choice_among(&self.listed, is_other, is_last));
        let read =
            if format == Format::Horn { horn::read(sheet) } else { compact::read(sheet, true) };
        let mut document = Document { notes, ..read? };
        let first_run = || sheet.words().find(|word| !compact::is_variable(word.text));
        let doubtful = match ground {
            Ground::Guess => unlikely_word(sheet, format).or_else(first_run),
            Ground::Evidence if self.earlier != Some(Format::Compact) => {
                unlikely_word(sheet, format)
            }
            _ => None,
        };
        warn_of_word(sheet, doubtful, &mut document);
        document.notes.extend((ground == Ground::Looks).then(|| looks_note(sheet.text, format)));
        Ok((document, Some(ground)))
    }
}
