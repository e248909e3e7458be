//! The one decision that the text may leave open: whether `ab` is a name or two variables.
//!
//! The sheet's own evidence comes first. Where it has none, its looks give a guess, which the names
//! that the user lists and those of another input may confirm or overturn. The format of another
//! input says nothing.

use foldhash::HashSet;

use super::sheet::Sheet;
use crate::format::Format;
use crate::format::compact::{characters, is_variable};

/// A reading, `Horn` or `Compact`, and what it rests on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::format) struct Choice {
    pub format: Format,
    pub ground: Ground,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::format) enum Ground {
    /// The sheet can be only this.
    Evidence,
    /// It means the same in both, and looks more like this.
    Indifference,
    /// The names from elsewhere fit this and not the other.
    Names,
    /// Hardly anyone writes the other in this way.
    Looks,
    /// The other reading may well be meant.
    Guess,
}

/// Whether some words look like the sets of attributes in `AB -> C`, and all could be.
#[derive(Clone, Copy, Default)]
pub(in crate::format) struct Looks {
    has_other_word: bool,
    has_run: bool,
    has_single_letter: bool,
    has_unsorted_run: bool,
    /// Whether all words are small letters of ASCII in their order, which of those stand alone, and
    /// which in runs.
    has_other_than_small: bool,
    small_letters: [u32; 2],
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
        self.has_other_than_small |=
            !word.bytes().all(|byte| byte.is_ascii_lowercase()) || !is_sorted(word);
        for letter in word.bytes().filter(|_| !self.has_other_than_small) {
            self.small_letters[usize::from(word.len() > 1)] |= 1 << (letter - b'a');
        }
        self
    }

    /// As if each letter had also stood alone.
    pub fn with_any_letter(self) -> Self {
        Self { has_single_letter: true, small_letters: [u32::MAX, self.small_letters[1]], ..self }
    }

    pub fn is_textbook(self) -> bool {
        !self.has_other_word && self.has_run && (self.has_single_letter || !self.has_unsorted_run)
    }

    /// Whether they are like those of `ab -> c; c -> a`.
    pub fn is_small_textbook(self) -> bool {
        !self.has_other_than_small && self.small_letters[0] & self.small_letters[1] != 0
    }

    /// Whether no further word can make them like either.
    pub fn is_settled(self) -> bool {
        self.has_other_word && self.has_other_than_small
    }
}

fn is_sorted(word: &str) -> bool {
    word.chars().is_sorted_by(|one, next| one < next)
}

/// Whether a word is like `axy` or `abde`, and not like `zip` or `cost`.
fn is_like_a_set(word: &str) -> bool {
    const NEAR: u32 = 10;
    let mut codes = word.chars().map(u32::from);
    let span = codes.next().zip(codes.next_back()).map_or(0, |(first, last)| last.abs_diff(first));
    is_sorted(word) && (word.chars().nth(3).is_none() || span < NEAR)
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

    fn runs(&self) -> impl Iterator<Item = &str> + Clone {
        self.texts().filter(|word| !is_variable(word))
    }

    /// The reading that the sheet shows by itself, if it does. `earlier` is that of the lines
    /// before it in a stream.
    pub fn own_choice(&self, earlier: Option<Format>) -> Option<Choice> {
        let style = &self.style;
        let is_plain_prose = style.is_prose && !style.is_decorated;
        let is_compact = if !self.could_be_letters() {
            false
        } else if style.runs_on.is_some() {
            // A typo can make names run on, as in `rain -> wet cold -> ice`.
            self.is_tight() || self.long_name().is_none() || earlier == Some(Format::Compact)
        } else if self.bare_false().is_some() {
            false
        } else if style.has_schema && self.runs().next().is_some() {
            let mut declared = self.words().filter(|word| word.uses.is_declared);
            declared.all(|word| is_variable(word.text)) && self.long_name().is_none()
        } else if style.has_lists.is_some() || style.is_decorated && self.long_name().is_some() {
            false
        } else if self.runs().next().is_none() && !is_plain_prose {
            return Some(Choice {
                format: format_of(self.is_tight()),
                ground: Ground::Indifference,
            });
        } else if self.runs().next().is_none() {
            true
        } else if let Some(format) = earlier {
            format == Format::Compact
        } else {
            let stands_alone = |letter| self.words.contains_key(letter);
            let has_both = is_plain_prose || self.runs().flat_map(characters).any(stands_alone);
            (has_both && self.looks_like_a_textbook()).then_some(true)?
        };
        Some(Choice { format: format_of(is_compact), ground: Ground::Evidence })
    }

    /// What the looks suggest, for a sheet that has no choice of its own.
    fn choice_by_looks(&self) -> Choice {
        let (looks, is_in_order) = (Looks::of(self.texts()), self.runs().all(is_like_a_set));
        let is_compact = !self.runs().any(is_no_set_of_letters)
            && (looks.is_textbook() || self.is_tight() || self.is_a_set_of_short_rules());
        let could_be_a_set =
            |word: &str| word.chars().all(char::is_uppercase) || is_like_a_set(word);
        let is_clear = match is_compact {
            true => is_in_order,
            false => self.long_name().is_some() || !self.runs().all(could_be_a_set),
        };
        Choice {
            format: format_of(is_compact),
            ground: if is_clear { Ground::Looks } else { Ground::Guess },
        }
    }

    /// The format whose writer gives just this text, if there is one. Such a text may have been
    /// stored, and has to read back the same whatever stands beside it.
    pub fn written_as(&self) -> Option<Format> {
        let (looks, style) = (Looks::of(self.texts()), &self.style);
        let is_a_word = |side: &str| !side.contains(|c: char| !c.is_alphanumeric() && c != '_');
        let is_laid_out = |arrow: &str| {
            self.text.statements().all(|line| {
                let rule = line.text.split("  # ").next().unwrap_or(line.text);
                let sides = rule.strip_prefix(arrow.trim_start()).map(|head| ("", head));
                sides
                    .or_else(|| rule.split_once(arrow))
                    .is_some_and(|(body, head)| is_a_word(body) && is_a_word(head))
            })
        };
        if !self.text.content.ends_with('\n') {
            None
        } else if style.has_spaced_arrows {
            (!looks.is_textbook() && !looks.is_small_textbook() && is_laid_out(" -> "))
                .then_some(Format::Horn)
        } else {
            let is_letters = self.runs().all(|word| is_sorted(word) && !is_no_set_of_letters(word));
            (is_letters && is_laid_out("->")).then_some(Format::Compact)
        }
    }

    /// Whether the reading rests on more than a guess, before any name from elsewhere is known.
    pub fn is_clear(&self) -> bool {
        self.written_as().is_some() || self.choice_by_looks().ground == Ground::Looks
    }

    /// The reading of a sheet that has none of its own, given the names that are `listed` and those
    /// that `other` inputs have. Unless the sheet `is_last`, a listed name may be a later input's.
    pub fn choice_among(
        &self,
        listed: &[String],
        is_other: impl Fn(&str) -> bool,
        is_last: bool,
    ) -> Choice {
        let (looks, written) = (self.choice_by_looks(), self.written_as());
        let letters: HashSet<&str> = self.texts().flat_map(characters).collect();
        let is_word = |name: &str| self.words.contains_key(name);
        // What names the letters of a run fits only `compact`. What names a whole run fits both.
        let lists_letters = listed.iter().any(|name| {
            let is_spelt = characters(name).all(|letter| letters.contains(letter));
            let is_others = is_other(name) || characters(name).all(&is_other);
            is_spelt && !is_word(name) && !is_others && !is_long_name(name)
        });
        let lists_a_run = listed.iter().any(|name| !is_variable(name) && is_word(name));
        let (has_a_run, has_long_name) = (self.runs().any(&is_other), self.long_name().is_some());
        let mut spelt_out = self.runs().flat_map(characters).filter(|letter| !is_word(letter));
        let has_all_letters = self.runs().flat_map(characters).all(&is_other);
        let has_letters = has_all_letters || spelt_out.any(&is_other);
        let is_a_guess = looks.ground == Ground::Guess;

        let for_names = has_a_run || lists_a_run;
        let for_letters = lists_letters && !(lists_a_run && has_long_name)
            || has_all_letters
            || has_letters && (is_a_guess || looks.format == Format::Compact);
        let is_a_textbook = self.looks_like_a_textbook() && !is_a_guess;
        let format = match written {
            _ if lists_letters && for_letters && !has_a_run => Format::Compact,
            Some(format) => format,
            None if has_a_run || lists_a_run && !is_a_textbook && !for_letters => Format::Horn,
            None if for_letters => Format::Compact,
            None => looks.format,
        };
        // A run that is listed beside its letters is only a short way to list them.
        let (pro, contra) = match format {
            Format::Horn => {
                let is_plain = !self.is_tight() && self.runs().any(is_no_set_of_letters);
                (is_plain || has_a_run || lists_a_run && has_long_name, for_letters)
            }
            _ if lists_letters => (is_last || looks.format == Format::Compact, has_a_run),
            _ => (has_all_letters, for_names),
        };
        let fits_its_looks = written.unwrap_or(looks.format) == format;
        let is_clear = written.is_some() || !is_a_guess;
        let ground = match is_clear {
            _ if contra || format == Format::Compact && has_long_name => Ground::Guess,
            true if !fits_its_looks => Ground::Guess,
            _ if pro => Ground::Names,
            true => Ground::Looks,
            false => Ground::Guess,
        };
        Choice { format, ground }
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

fn format_of(is_compact: bool) -> Format {
    if is_compact { Format::Compact } else { Format::Horn }
}
