//! What the two inputs of a command need to know of each other.
//!
//! Some readers make up variables, and which ones is an accident of the file. No answer may depend
//! on that accident, so such an input is read once more, with the names of the other at hand.

use std::borrow::Cow;
use std::sync::Arc;

use super::{Document, Format, Reading, Text, obo};
use crate::error::Result;
use crate::formula::{Formula, Original};

/// What [`aligned`] needs of the `text` of `document`, if anything.
pub(super) fn original(document: &Document, text: Text) -> Option<Arc<Original>> {
    let Text { origin, content, .. } = text;
    (document.format == Format::Obo || document.formula.tseitin().next().is_some())
        .then(|| Arc::new(Original { origin, format: document.format.name(), content }))
}

/// [`align`] for the library, whose formulae are read one at a time.
pub(crate) fn aligned(
    formulae: [&Formula; 2],
    are_questions: bool,
) -> Result<[Cow<'_, Formula>; 2]> {
    if formulae.iter().all(|formula| formula.original.is_none()) {
        return Ok(formulae.map(Cow::Borrowed));
    }
    let mut documents = formulae.map(|formula| {
        let name = formula.original.as_ref().map(|original| original.format);
        let format = Format::ALL.iter().find(|format| Some(format.name()) == name);
        Document::new(formula.clone(), *format.unwrap_or(&Format::Horn))
    });
    let mut texts = formulae.map(|formula| match formula.original.as_deref() {
        Some(Original { origin, content, .. }) => Text {
            origin: origin.clone(),
            content: content.clone(),
            first_line: 1,
            ..Text::default()
        },
        None => Text::default(),
    });
    texts[1].is_questions = are_questions;
    align(&mut documents, &texts)?;
    Ok(documents.map(|document| Cow::Owned(document.formula)))
}

/// Fits two documents to each other. Each was read from the text at its place.
pub(super) fn align([first, second]: &mut [Document; 2], texts: &[Text; 2]) -> Result<()> {
    let are_questions = texts[1].is_questions;
    if are_questions && second.formula.tseitin().next().is_some() {
        return lend_definitions(first, second, &texts[1]);
    }
    // Questions in a stream come in batches, and the first must not count for more than the rest.
    let lacks = [
        lacks_links(first, second) && (!are_questions || second.format == Format::Obo),
        lacks_links(second, first) && !are_questions,
    ];
    let again =
        |side: usize, own, other| lacks[side].then(|| read_beside(own, &texts[side], other));
    let again = [again(0, first, second).transpose()?, again(1, second, first).transpose()?];
    for (document, again) in [first, second].into_iter().zip(again) {
        again.into_iter().for_each(|again| *document = again);
    }
    Ok(())
}

/// An ontology that has lost its last mention of `R/T` would else not be compared on it.
fn lacks_links(own: &Document, other: &Document) -> bool {
    let has = |name: &str| own.formula.names.find(name).is_some();
    let is_lacking = |name| !has(name) && obo::as_links(name).any(|(_, term)| has(term));
    own.format == Format::Obo && other.formula.names.iter().any(is_lacking)
}

/// No formula entails the definitions of another's Tseitin variables, and none need do so. It is
/// given them, under names that it lacks, which adds nothing about any other variable.
fn lend_definitions(premises: &mut Document, questions: &mut Document, text: &Text) -> Result<()> {
    *questions = read_beside(questions, text, premises)?;
    let definitions = questions.tree.as_ref().map_or(&[][..], |tree| &tree.definitions);
    let formula = premises.formula.with_clauses(&questions.formula, definitions);
    let (notes, warnings) = (std::mem::take(&mut premises.notes), premises.warnings.clone());
    *premises = Document { notes, warnings, ..Document::new(formula, premises.format) };
    Ok(())
}

fn read_beside(own: &Document, text: &Text, other: &Document) -> Result<Document> {
    let mut reading = Reading::new(Some(own.format), Vec::new(), None);
    reading.beside = Some(other.formula.names.clone());
    reading.read(text)
}
