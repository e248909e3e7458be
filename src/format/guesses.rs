//! What the user is told when the reading of plain rules rests on a guess.

use super::rules::{Sheet, Word};
use super::{Document, Format, Text, compact};

pub(super) fn stops_note(text: &Text) -> String {
    let origin = &text.origin;
    format!(
        "read the full stops of {origin} as the ends of its rules; Reading::format = horn keeps them in the names"
    )
}

pub(super) fn looks_note(text: &Text, format: Format) -> String {
    let (origin, meaning, other) = (&text.origin, meaning(format), other_than(format));
    format!(
        "read {origin} as {format} ({meaning}); Reading::format = {other} gives the other reading"
    )
}

/// A word that is hardly meant as `format` reads it.
pub(super) fn unlikely_word<'s>(sheet: &'s Sheet, format: Format) -> Option<Word<'s>> {
    match format {
        Format::Horn if !sheet.looks_like_a_textbook() || sheet.has_schema() => None,
        Format::Horn => sheet.words().find(|word| !compact::is_variable(word.text)),
        _ => sheet.long_name(),
    }
}

/// Warns of a word that was probably meant as in the other of `horn` and `compact`.
pub(super) fn warn_of_word(sheet: &Sheet, word: Option<Word>, document: &mut Document) {
    let Some(word) = word else { return };
    let (format, other) = (document.format, other_than(document.format));
    let remedy = if other == Format::Horn { " with `;` between the rules" } else { "" };
    document.warnings.add("letters", || {
        format!(
            "{}: read `{}` as in {format} ({}), which Reading::format = {format} confirms; \
             Reading::format = {other}{remedy} gives the other reading",
            sheet.place(word),
            word.text,
            meaning(format)
        )
    });
}

fn meaning(format: Format) -> &'static str {
    if format == Format::Horn { "each word is a variable" } else { "each character is a variable" }
}

fn other_than(format: Format) -> Format {
    if format == Format::Horn { Format::Compact } else { Format::Horn }
}
