//! The one decision that the text may leave open: whether `ab` is a name or two variables.
//!
//! A sheet may show it by itself. For those that do not, the evidence is weighed once for all the
//! inputs of a command, so that they are read alike.

use foldhash::HashSet;

use super::sheet::Sheet;
use crate::format::Format;
use crate::format::compact::{characters, is_variable};

/// What a sheet says about its own format, `Horn` or `Compact`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::format) enum Leaning {
    /// It can be only this, and so speaks for the other inputs too.
    Sure(Format),
    /// It means the same in both, and looks more like this.
    Indifferent(Format),
    Open,
}

/// Whether some words look like the sets of attributes in `AB -> C`, and all could be.
#[derive(Clone, Copy, Default)]
pub(in crate::format) struct Looks {
    pub has_other_word: bool,
    has_run: bool,
    has_single_letter: bool,
    has_unsorted_run: bool,
}

impl Looks {
    pub fn of<'a>(words: impl IntoIterator<Item = &'a str>) -> Self {
        words.into_iter().fold(Self::default(), Self::with)
    }

    pub fn with(mut self, word: &str) -> Self {
        if !self.has_other_word {
            self.has_other_word =
                !word.chars().all(char::is_uppercase) || is_no_set_of_letters(word);
            self.has_single_letter |= is_variable(word);
            self.has_run |= !is_variable(word);
            self.has_unsorted_run |= !word.chars().is_sorted();
        }
        self
    }

    pub fn is_textbook(self) -> bool {
        !self.has_other_word && self.has_run && (self.has_single_letter || !self.has_unsorted_run)
    }
}

/// Whether a word repeats a character or mixes kinds, as a set of variables would not.
fn is_no_set_of_letters(word: &str) -> bool {
    let mut seen = HashSet::default();
    word.chars().nth(1).is_some()
        && (!word.chars().all(char::is_alphabetic) || !word.chars().all(|c| seen.insert(c)))
}

/// Whether a word reads as a name rather than as a few variables.
fn is_long_name(word: &str) -> bool {
    is_no_set_of_letters(word)
        || word.chars().filter(|c| c.is_lowercase()).count() > 3 && !word.chars().is_sorted()
}

impl Sheet<'_> {
    fn texts(&self) -> impl Iterator<Item = &str> + Clone {
        self.words().map(|word| word.text)
    }

    /// The first word that is hardly a set of variables.
    pub fn long_name(&self) -> Option<super::Word<'_>> {
        self.words().find(|word| is_long_name(word.text))
    }

    /// Whether it is written as the paper writes, `ab->c`.
    fn is_tight(&self) -> bool {
        !self.style.is_decorated && !self.style.has_spaced_arrows && !self.rules.is_empty()
    }

    fn could_be_letters(&self) -> bool {
        self.style.needs_names.is_none() && self.texts().flat_map(characters).all(is_variable)
    }

    /// Whether it has the words of a textbook, and nothing rules out that they are meant so.
    pub fn looks_like_a_textbook(&self) -> bool {
        self.style.needs_names.is_none() && Looks::of(self.texts()).is_textbook()
    }

    /// `settled` is what the inputs before it have shown.
    pub fn leaning(&self, settled: Option<Format>) -> Leaning {
        let (style, sure) = (&self.style, |is_compact| {
            Leaning::Sure(if is_compact { Format::Compact } else { Format::Horn })
        });
        let is_plain_prose = style.is_prose && !style.is_decorated;
        let has_false = self.bare_false().is_some();
        if !self.could_be_letters() {
            sure(false)
        } else if style.runs_on.is_some() {
            // A typo can make names run on, as in `rain -> wet cold -> ice`.
            sure(self.is_tight() || self.long_name().is_none() || settled == Some(Format::Compact))
        } else if has_false {
            sure(false)
        } else if style.has_schema && !self.texts().all(is_variable) {
            sure(
                self.words()
                    .filter(|word| word.uses.is_declared)
                    .all(|word| is_variable(word.text))
                    && self.long_name().is_none(),
            )
        } else if style.has_lists.is_some() || style.is_decorated && self.long_name().is_some() {
            sure(false)
        } else if !self.texts().all(is_variable) {
            if is_plain_prose && self.looks_like_a_textbook() { sure(true) } else { Leaning::Open }
        } else if is_plain_prose {
            sure(true)
        } else {
            Leaning::Indifferent(if self.is_tight() { Format::Compact } else { Format::Horn })
        }
    }

    /// Whether it is like `{ab -> c, c -> d}`, and not like `{id -> zip, zip -> town}`.
    fn is_a_set_of_short_rules(&self) -> bool {
        let is_short = |word: &str| word.chars().is_sorted() && word.chars().nth(3).is_none();
        self.style.is_prose
            && !self.style.is_decorated
            && self.texts().any(is_variable)
            && self.texts().all(is_short)
    }
}

/// The format of the `open` sheets, and whether that is certain and not against their looks.
///
/// `settled` is what other inputs have shown, `others` are their names, and `listed` the names that
/// the user expects.
pub(in crate::format) fn settle<'a>(
    open: &[&Sheet],
    settled: Option<Format>,
    listed: &[String],
    others: impl Iterator<Item = &'a str>,
) -> (Format, bool) {
    let words = || open.iter().flat_map(|sheet| sheet.texts());
    let runs = || words().filter(|word| !is_variable(word));
    let is_spelt_out =
        |name: &&str| words().all(|word| word != *name) && runs().any(|word| word.contains(name));
    let by_names = |names: HashSet<&str>| {
        let is_horn = runs().any(|word| names.contains(word));
        let is_compact = || names.iter().filter(|name| is_variable(name)).any(is_spelt_out);
        is_horn.then_some(Format::Horn).or_else(|| is_compact().then_some(Format::Compact))
    };
    let looks_compact = Looks::of(words()).is_textbook()
        || open.iter().all(|sheet| sheet.is_tight() || sheet.is_a_set_of_short_rules());
    let guess = if looks_compact { Format::Compact } else { Format::Horn };
    let by_list = by_names(listed.iter().map(String::as_str).collect());
    let evidence = (settled.or(by_list))
        .or_else(|| by_names(others.collect()))
        .or_else(|| runs().any(is_no_set_of_letters).then_some(Format::Horn));
    let format = evidence.unwrap_or(guess);
    (format, by_list == Some(format) || evidence == Some(guess))
}
