//! Warns of whatever was read as a name and may have been meant otherwise.
//!
//! Double quotes say that a name is meant as it stands, so they settle every doubt here. The `horn`
//! writer relies on that.

use foldhash::HashSet;

use super::sheet::{Sheet, Word};
use crate::format::text::found;
use crate::format::twins::near_twins;
use crate::formula::Names;
use crate::warning::Warnings;

/// What a name, or a part of it, could be taken for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::format) enum Decoration {
    /// As in `FD1:A`, `2.B` or `FD1:`.
    Label,
    /// As in `No.`.
    Stop,
    /// As `true` or `FALSE`.
    TruthValue,
}

impl Decoration {
    /// All that `name` could be taken for.
    pub fn within(name: &str) -> impl Iterator<Item = Self> + use<> {
        let is_label = name.split_once([':', '.']).is_some_and(|(label, rest)| {
            let is_colon = name[label.len()..].starts_with(':');
            let is_numbered = label.ends_with(|c: char| c.is_ascii_digit())
                && (is_colon || label.bytes().all(|byte| byte.is_ascii_digit()));
            is_numbered && !rest.starts_with(|c: char| c.is_ascii_digit())
                || is_colon && rest.is_empty()
        });
        let is_truth_value = ["true", "false"].iter().any(|value| name.eq_ignore_ascii_case(value));
        [
            (is_label, Self::Label),
            (name.ends_with('.'), Self::Stop),
            (is_truth_value, Self::TruthValue),
        ]
        .into_iter()
        .filter_map(|(is_so, decoration)| is_so.then_some(decoration))
    }
}

/// The warnings for a sheet whose words were read as `names`.
pub(in crate::format) fn doubts(sheet: &Sheet, names: &Names) -> Warnings {
    let mut warnings = Warnings::default();
    let mut decorated = Vec::new();
    for word in sheet.words().filter(|word| !word.is_quoted()) {
        if warn_of_decoration(sheet, word, &mut warnings) {
            decorated.push(word.text);
        }
    }
    decorated.sort_unstable();
    let word = |name: &str| {
        let index = sheet
            .words
            .get_index_of(name)
            .or_else(|| sheet.words.get_index_of(&*format!("{name}.")));
        index
            .map(|index| sheet.word(index))
            .filter(|word| !word.is_quoted() && decorated.binary_search(&word.text).is_err())
    };
    for twins in near_twins(names, false) {
        if let [Some(one), Some(other)] = twins.map(|var| word(names.name(var))) {
            warnings.add("twins", || {
                format!(
                    "{}: read `{}` and `{}` as different variables; if they are, put one in double quotes",
                    sheet.place(if one.uses.offset > other.uses.offset { one } else { other }),
                    one.text,
                    other.text
                )
            });
        }
    }
    warn_of_phrases(sheet, &mut warnings);
    warn_of_schema(sheet, names, &mut warnings);
    warnings
}

/// Warns of a schema that lacks one of `names`, and of one that was read as a rule.
pub(in crate::format) fn warn_of_schema(sheet: &Sheet, names: &Names, warnings: &mut Warnings) {
    let declared: HashSet<&str> =
        sheet.words().filter(|word| word.uses.is_declared).map(|word| word.text).collect();
    for word in sheet.words().filter(|word| sheet.style.has_schema && !word.uses.is_declared) {
        let is_letters = names.find(word.text).is_none();
        if let Some(name) =
            word.text.split_inclusive(|_| is_letters).find(|name| !declared.contains(name))
        {
            warnings.add("undeclared", || {
                format!("{}: read `{name}` as a variable that the schema lacks; correct it, or add it there", sheet.place(word))
            });
        }
    }
    warn_of_equated_set(sheet, warnings);
}

/// Tells whether there was a warning to give.
fn warn_of_decoration(sheet: &Sheet, word: Word, warnings: &mut Warnings) -> bool {
    let is_in_place = |decoration: &Decoration| match decoration {
        Decoration::Label => word.uses.begins_a_rule,
        Decoration::Stop => word.uses.ends_a_rule,
        Decoration::TruthValue => true,
    };
    let (kind, remedy) = match Decoration::within(word.text).find(is_in_place) {
        None => return false,
        Some(Decoration::Label) => ("label", "a label needs a space and a side after it"),
        Some(Decoration::Stop) => ("stop", "remove the full stop if it only ends the rule"),
        Some(Decoration::TruthValue) => {
            ("truth", "a fact is `-> a`, and a negative clause `a -> false`")
        }
    };
    warnings.add(kind, || {
        let (place, name) = (sheet.place(word), word.text);
        format!("{place}: read `{name}` as a name; if it is one, put it in double quotes; {remedy}")
    });
    true
}

/// Words with only spaces between them are probably a phrase if none of them ever stands alone,
/// or if other lists have commas. Single letters and words like `order_id` are no parts of one.
fn warn_of_phrases(sheet: &Sheet, warnings: &mut Warnings) {
    let is_plain = |word: Word| {
        word.text.chars().filter(|c| c.is_alphabetic()).count() > 1 && !word.text.contains('_')
    };
    for &(list, side) in &sheet.spaced {
        let words = sheet.sides[side].iter().map(|&index| sheet.word(index as usize));
        let words: Vec<Word> = words.collect();
        let could_join = |pair: &[Word]| {
            pair.iter().all(|word| !word.is_quoted() && !word.text.contains('_'))
                && pair.iter().any(|&word| is_plain(word))
                && (sheet.style.has_lists.is_some()
                    || pair.iter().all(|word| !word.uses.stands_alone))
        };
        let is_number = |word: &Word| !word.is_quoted() && word.text.parse::<u32>().is_ok();
        let has_label = side % 2 == 0 && is_number(&words[0]) && !words.iter().all(is_number);
        let has_or = words[1..words.len() - 1]
            .iter()
            .any(|word| word.text == "v" && !word.is_quoted() && !word.uses.stands_alone);
        if has_label || has_or {
            warnings.add("sign", || {
                format!(
                    "{}: read each word of {} as a variable; if it is, put commas between them; \
                     a label is `1.`, and `|` is or",
                    sheet.text.place_at(sheet.text.offset(list)),
                    found(list)
                )
            });
        } else if words.windows(2).any(could_join) {
            warnings.add("phrase", || {
                format!(
                    "{}: read {} as {} variables; if they are, put commas between them; \
                     Reading::format = fd reads names with spaces",
                    sheet.text.place_at(sheet.text.offset(list)),
                    found(list),
                    words.len()
                )
            });
        }
    }
}

/// `R = {A, B}` is an equivalence, but textbooks declare their attributes so.
fn warn_of_equated_set(sheet: &Sheet, warnings: &mut Warnings) {
    let is_used_once =
        |&index: &u32| sheet.sides.items().iter().filter(|&&other| other == index).count() == 1;
    if let Some(word) =
        sheet.style.equated_set.filter(is_used_once).map(|index| sheet.word(index as usize))
        && !word.is_quoted()
    {
        warnings.add("schema", || {
            let (place, name) = (sheet.place(word), word.text);
            format!(
                "{place}: read `{name} = ...` as an equivalence; if it is one, write `<->`; \
                 a schema is `{name}(A, B)`"
            )
        });
    }
}
