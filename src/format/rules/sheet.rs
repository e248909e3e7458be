//! A text of rules without its decoration: sides of words, and how they were written.

use std::borrow::Cow;

use indexmap::IndexMap;

use crate::error::SyntaxError;
use crate::format::Text;
use crate::formula::{Builder, Formula, Rows, Var};

/// The word of a conclusion that is left out or written `⊥`. No name is empty.
pub(super) const BOTTOM: &str = "";
/// The bare word `false`, which is five variables where each letter is one. No text holds a NUL.
pub(super) const FALSE: &str = "\0";

pub(in crate::format) struct Sheet<'t> {
    pub text: &'t Text,
    /// Each word once. The sides hold the indexes.
    pub(super) words: IndexMap<Cow<'t, str>, Uses, foldhash::fast::RandomState>,
    /// The left and then the right side of each rule.
    pub(super) sides: Rows<u32>,
    pub(super) rules: Vec<Rule>,
    /// The lists that only spaces separate, each with the index of its side.
    pub(super) spaced: Vec<(&'t str, usize)>,
    pub(super) style: Style<'t>,
}

#[derive(Clone, Copy)]
pub(super) struct Rule {
    pub line: u32,
    pub connective: Connective,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Connective {
    ImpliesAll,
    ImpliesOne,
    Equals,
}

/// Where and how a word occurs.
#[derive(Clone, Copy, Default)]
pub(super) struct Uses {
    /// The offset of the first occurrence in the text.
    pub offset: u32,
    pub is_quoted: bool,
    /// Somewhere, nothing but a comma or the end of a side is next to it.
    pub stands_alone: bool,
    pub begins_a_rule: bool,
    /// With no bracket after it, so that a full stop at its end may be the rule's.
    pub ends_a_rule: bool,
    pub is_within_a_rule: bool,
    pub is_on_the_right: bool,
    pub is_declared: bool,
    /// Its full stop has been found to be the rule's.
    pub loses_its_stop: bool,
}

/// What the way of writing says about the meaning of the words. A slice is the first such place.
#[derive(Default)]
pub(super) struct Style<'t> {
    /// Something that `compact` cannot hold: a quoted name or a choice of heads.
    pub needs_names: Option<&'t str>,
    /// A comma or `&` within a side.
    pub has_lists: Option<&'t str>,
    /// Rules with only a space between them.
    pub runs_on: Option<&'t str>,
    /// A bare `false` that is no conclusion.
    pub misplaced_false: Option<&'t str>,
    /// A rule whose right side is not there at all.
    pub lacks_conclusion: Option<&'t str>,
    /// A rule like `R = {A, B}`, and the index of its first word.
    pub equated_set: Option<u32>,
    /// Labels, brackets, spaces within a side, a long arrow, or a space on one side of it only.
    pub is_decorated: bool,
    pub has_spaced_arrows: bool,
    /// Rules in braces, or with commas or stops between them.
    pub is_prose: bool,
    /// A schema that lists its attributes one by one.
    pub has_schema: bool,
    /// How many rules end in a full stop, and whether one stands apart from every name.
    pub stops: usize,
    pub has_lone_stop: bool,
}

/// A word that stands for variables.
#[derive(Clone, Copy)]
pub(in crate::format) struct Word<'s> {
    /// Without quotes, and without a full stop that is the rule's.
    pub text: &'s str,
    pub(super) uses: Uses,
}

impl Word<'_> {
    pub fn is_quoted(self) -> bool {
        self.uses.is_quoted
    }

    pub fn is_within_a_rule(self) -> bool {
        self.uses.is_within_a_rule
    }

    pub fn is_on_the_right(self) -> bool {
        self.uses.is_on_the_right
    }
}

impl Sheet<'_> {
    pub(super) fn word(&self, index: usize) -> Word<'_> {
        let (text, &uses) = self.words.get_index(index).expect("sides hold only known words");
        let text = match text.strip_suffix('.').filter(|_| uses.loses_its_stop).map(str::trim_end) {
            Some("false") => FALSE,
            stripped => stripped.unwrap_or(text),
        };
        Word { text, uses }
    }

    /// The words other than `false`, in the order in which they first occur.
    pub fn words(&self) -> impl Iterator<Item = Word<'_>> + Clone {
        let all = (0..self.words.len()).map(|index| self.word(index));
        all.filter(|word| ![BOTTOM, FALSE].contains(&word.text))
    }

    /// Where a word first stands, as `file:line`.
    pub fn place(&self, word: Word) -> String {
        self.text.place_at(word.uses.offset as usize)
    }

    pub fn error(&self, word: Word, message: String) -> SyntaxError {
        self.text.error_at(word.uses.offset as usize, message)
    }

    pub fn has_rules(&self) -> bool {
        !self.rules.is_empty()
    }

    /// Whether the first rule is like `R = {A, B, C}`, where `R` is in no other rule, and those use
    /// only the names or the letters that it lists.
    pub(super) fn begins_with_its_attributes(&self) -> bool {
        let is_set =
            |&name: &u32| self.rules.len() > 1 && self.sides[0] == [name] && !self.style.has_schema;
        let Some(name) = self
            .style
            .equated_set
            .filter(is_set)
            .filter(|_| self.rules[0].connective == Connective::Equals)
        else {
            return false;
        };
        let text = |&index: &u32| self.word(index as usize).text;
        let listed = Vec::from_iter(self.sides[1].iter().map(text));
        let is_letter = |letter: &str| {
            listed.contains(&letter) || matches!(listed[..], [run] if run.contains(letter))
        };
        let is_listed =
            |word: &str| listed.contains(&word) || word.split_inclusive(|_| true).all(is_letter);
        !self.word(name as usize).is_quoted()
            && !self.sides.items()[1..].contains(&name)
            && self.words().skip(1).all(|word| is_listed(word.text))
    }

    pub fn has_schema(&self) -> bool {
        self.style.has_schema
    }

    pub fn has_spaced_lists(&self) -> bool {
        !self.spaced.is_empty()
    }

    /// Gives to the rules the full stops that their last words end in, if the text shows that they
    /// are no part of those words, or if `is_certain`. Returns whether that rested on a guess.
    ///
    /// `a -> No.` is also how earlier releases wrote the name `No.`. So a guess is made only if
    /// `may_guess`, and needs a word that is there both with a stop and without.
    pub fn take_stops(&mut self, is_certain: bool, may_guess: bool) -> bool {
        let has_stop =
            |text: &str, uses: &Uses| text.ends_with('.') && text != "." && uses.ends_a_rule;
        let stopped = || self.words.iter().filter(|(text, uses)| has_stop(text, uses));
        if self.style.stops == 0
            || stopped().any(|(_, uses)| uses.is_within_a_rule || uses.is_quoted)
        {
            return false;
        }
        let all_have_one = self.style.stops == self.rules.len();
        let is_shown =
            is_certain || self.style.is_prose || all_have_one && self.style.has_lone_stop;
        let is_known = |text: &str| text == "false" || self.words.contains_key(text);
        let is_guessed = !is_shown
            && may_guess
            && all_have_one
            && stopped().any(|(text, _)| is_known(text[..text.len() - 1].trim_end()));
        for (text, uses) in self.words.iter_mut().filter(|_| is_shown || is_guessed) {
            uses.loses_its_stop = has_stop(text, uses);
        }
        is_guessed
    }

    /// The word `false`, if it stands anywhere without quotes.
    pub fn bare_false(&self) -> Option<Word<'_>> {
        (0..self.words.len()).map(|index| self.word(index)).find(|word| word.text == FALSE)
    }

    /// The formula in which each word is a name.
    pub fn as_names(&self) -> Result<Formula, SyntaxError> {
        self.as_groups(|word, names| names.push(word.text.into()))
    }

    /// The formula in which each word stands for the names that `names_of` adds to a list.
    pub fn as_groups<'s>(
        &'s self,
        mut names_of: impl FnMut(Word<'s>, &mut Vec<Cow<'s, str>>),
    ) -> Result<Formula, SyntaxError> {
        if let Some(place) = self.style.runs_on {
            return Err(self.text.error(place, RUN_ON));
        }
        if let Some(place) = self.style.misplaced_false {
            let message =
                "expected a name (a variable called false goes in double quotes), found `false`";
            return Err(self.text.error(place, message));
        }
        self.build(|word, names| {
            if word.text != FALSE {
                names_of(word, names);
            }
            Ok(())
        })
    }

    /// The formula in which each character is a name, if `check` takes them all.
    pub fn as_letters(
        &self,
        check: impl Fn(&str) -> Result<(), String>,
        allows_lists: bool,
    ) -> Result<Formula, SyntaxError> {
        if let Some(place) =
            self.style.needs_names.or(self.style.has_lists.filter(|_| !allows_lists))
        {
            let message = "expected letters, since each is read as a variable; Reading::format = horn reads names";
            return Err(self.text.error(place, message));
        }
        self.build(|word, names| {
            let letters = if word.text == FALSE { "false" } else { word.text };
            letters
                .split_inclusive(|_| true)
                .try_for_each(|letter| check(letter).map(|()| names.push(letter.into())))
        })
    }

    /// Fails if a rule has nothing at all after its arrow.
    pub fn require_conclusions(&self) -> Result<(), SyntaxError> {
        let missing = |arrow| Err(self.text.error(arrow, "expected a name after this arrow"));
        self.style.lacks_conclusion.map_or(Ok(()), missing)
    }

    /// A word for which `names_of` gives no name is the contradiction.
    fn build<'s>(
        &'s self,
        mut names_of: impl FnMut(Word<'s>, &mut Vec<Cow<'s, str>>) -> Result<(), String>,
    ) -> Result<Formula, SyntaxError> {
        let (mut builder, mut meanings) = (Builder::default(), Rows::default());
        let (mut names, mut vars) = (Vec::new(), Vec::new());
        for word in (0..self.words.len()).map(|index| self.word(index)) {
            let blame = |message| self.error(word, message);
            if word.text != BOTTOM {
                names_of(word, &mut names).map_err(blame)?;
            }
            vars.extend(names.is_empty().then_some(Var::FALSE));
            for name in names.drain(..) {
                vars.push(builder.var(&name).map_err(blame)?);
            }
            meanings.push(vars.drain(..));
        }
        let (mut body, mut heads) = (Vec::new(), Vec::new());
        for (index, rule) in self.rules.iter().enumerate() {
            for (side, vars) in [(2 * index, &mut body), (2 * index + 1, &mut heads)] {
                vars.clear();
                self.sides[side]
                    .iter()
                    .for_each(|&word| vars.extend_from_slice(&meanings[word as usize]));
            }
            let line = rule.line as usize;
            let added = match rule.connective {
                _ if body.contains(&Var::FALSE) => {
                    Err("expected names before the arrow".to_owned())
                }
                Connective::Equals if heads.contains(&Var::FALSE) => Err(ONE_SIDED.to_owned()),
                Connective::ImpliesAll => builder.rules(&body, &heads, line),
                Connective::Equals => builder
                    .rules(&body, &heads, line)
                    .and_then(|()| builder.rules(&heads, &body, line)),
                Connective::ImpliesOne => {
                    let heads = heads.iter().filter(|&&head| head != Var::FALSE);
                    let body = body.iter().map(|var| var.negative());
                    builder.clause(body.chain(heads.map(|head| head.positive())), line)
                }
            };
            added.map_err(|message| self.text.error_on_line(line, message))?;
        }
        Ok(builder.finish(&self.text.origin))
    }
}

pub(super) const RUN_ON: &str =
    "expected `;` or the end of the line after a rule, found another arrow";
pub(super) const ONE_SIDED: &str = "expected names on both sides of `=`";
