//! The `horn` format: `rain, outside -> wet, cold`, where each word is a name.
//!
//! What is written reads back the same and without a warning, even with no telling file name. So
//! the writer quotes each name that a reader would have doubts about.

use std::borrow::Cow;
use std::fmt;

use super::auxiliaries::declaration;
use super::gloss::Gloss;
use super::guesses::{unlikely_word, warn_of_word};
use super::quoting::{fits_a_line, quote, quote_unless_bare};
use super::rules::{Decoration, Lexicon, Looks, Sheet, doubts};
use super::twins::near_twins;
use super::write::{Printer, Spelling, Writable};
use super::{Document, Entry, Format};
use crate::error::Result;
use crate::formula::{Clause, Formula, Lit, Names, Var, VarSet, cnf};

pub(super) const ENTRY: Entry = Entry {
    name: "horn",
    extensions: &["horn"],
    is_native: false,
    recognizes: |_| false,
    reader: Some(|text, context| {
        let mut sheet = Sheet::read(text, Lexicon::Words)?;
        sheet.take_stops(false, false);
        let mut document = read(&sheet)?;
        // An extension is given to a file with less thought than `--from`.
        let doubtful = unlikely_word(&sheet, Format::Horn).filter(|_| context.format.is_none());
        warn_of_word(&sheet, doubtful, &mut document);
        Ok(document)
    }),
    writer: Some(Writable {
        can_hold: fits_a_line,
        is_only_horn: false,
        declares_variables: false,
        start: |heading, text| {
            text.extend((declaration(heading, "#") + &heading.commented("#")).bytes());
            let gloss = Gloss::new(heading, "#");
            let lines = Lines::new(heading.names, heading.alphabet);
            // Another part may bring the single letter that makes the whole look like a textbook's.
            let looks = lines
                .looks
                .map(|looks| if heading.is_part { looks.with_any_letter() } else { looks });
            Ok(Box::new(Lines { gloss, looks, ..lines }))
        },
    }),
};

pub(super) fn read(sheet: &Sheet) -> Result<Document> {
    let document = Document::new(sheet.as_names()?, Format::Horn);
    Ok(Document { warnings: doubts(sheet, &document.formula.names), ..document })
}

/// A name as the format writes it: bare, unless it could be taken for something else.
pub(crate) fn spell(name: &str) -> Cow<'_, str> {
    match Decoration::within(name).next() {
        Some(_) => quote(name).into(),
        None => quote_unless_bare(name),
    }
}

/// For a message: as many of `vars` as fit on a line or two, and how many more there are.
pub(crate) fn spell_some(vars: &[Var], names: &Names) -> String {
    const SHOWN: usize = 10;
    let shown: Vec<_> = vars.iter().take(SHOWN).map(|&var| spell(names.name(var))).collect();
    match vars.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

struct Lines {
    spelling: Spelling,
    /// The looks of the names written so far, for as long as they could come to be a textbook's.
    looks: Option<Looks>,
    gloss: Option<Gloss>,
}

impl Lines {
    fn new(names: &Names, alphabet: &VarSet) -> Self {
        let written = Names::from_sorted(alphabet.members().map(|var| names.name(var)));
        let twins = near_twins(&written, false).into_iter();
        let is_twin =
            VarSet::of(names.bound(), twins.filter_map(|[_, twin]| names.find(written.name(twin))));
        let spelt = |var: Var| match is_twin[var] {
            true => quote(names.name(var)),
            false => spell(names.name(var)).into(),
        };
        let is_a_run = |var| {
            let name = names.name(var);
            let with_its_initial = Looks::of([name, name.get(..1).unwrap_or(name)]);
            Looks::of([name, "A"]).is_textbook() || with_its_initial.is_small_textbook()
        };
        let looks = alphabet.members().any(is_a_run).then(Looks::default);
        Self { spelling: Spelling::new(alphabet, spelt), looks, gloss: None }
    }

    fn rule<const N: usize>(
        &mut self,
        body: impl Iterator<Item = Var> + Clone,
        heads: impl Iterator<Item = Var> + Clone,
        between_heads: &[u8; N],
        text: &mut Vec<u8>,
    ) {
        let start = text.len();
        self.spelling.rule(body.clone(), heads.clone(), between_heads, text);
        if let Some(gloss) = &self.gloss {
            gloss.add(body.clone(), heads.clone(), between_heads, text);
        }
        text.push(b'\n');
        if let Some(looks) = self.looks {
            self.keep_from_looking_like_letters(looks, body.chain(heads), start, text);
        }
    }

    /// `AB -> C` is guessed to be three variables. One quoted name rules that out for the whole
    /// text, so the first name of the line from `start` on gets quotes if the guess has become due.
    fn keep_from_looking_like_letters(
        &mut self,
        looks: Looks,
        vars: impl Iterator<Item = Var>,
        start: usize,
        text: &mut Vec<u8>,
    ) {
        let names: Vec<&str> = vars.map(|var| self.spelling.of(var)).collect();
        let looks = names.iter().copied().fold(looks, Looks::with);
        let is_due = looks.is_textbook() || looks.is_small_textbook();
        if is_due {
            let start = start + if text[start..].starts_with(b"-> ") { 3 } else { 0 };
            text.splice(start..start + names[0].len(), quote(names[0]).into_bytes());
        }
        self.looks = Some(looks).filter(|looks| !looks.is_settled() && !is_due);
    }
}

impl Printer for Lines {
    fn clause(&mut self, clause: &[Lit], text: &mut Vec<u8>) -> Result<()> {
        self.rule(cnf::body(clause), cnf::heads(clause), b" | ", text);
        Ok(())
    }

    fn group(&mut self, body: &[Var], heads: &[Var], text: &mut Vec<u8>) -> Result<()> {
        self.rule(body.iter().copied(), heads.iter().copied(), b", ", text);
        Ok(())
    }
}

impl Clause {
    /// The clause as a rule, with each name as `spell` gives it.
    pub(super) fn spelt<'a>(&'a self, spell: impl Fn(&'a str) -> Cow<'a, str> + Copy) -> String {
        let body = self.body().map(spell).collect::<Vec<_>>().join(", ");
        let heads = self.heads().map(spell).collect::<Vec<_>>().join(" | ");
        let space = if body.is_empty() { "" } else { " " };
        format!("{body}{space}-> {}", if heads.is_empty() { "false" } else { &heads })
    }
}

impl fmt::Display for Clause {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.spelt(spell))
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let (mut lines, mut text) = (Lines::new(&self.names, &self.alphabet()), Vec::new());
        for clause in self.cnf.iter() {
            lines.rule(cnf::body(clause), cnf::heads(clause), b" | ", &mut text);
        }
        out.write_str(&String::from_utf8_lossy(&text))
    }
}
