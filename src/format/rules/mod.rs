//! Rules as people and profilers write them: what `horn`, `compact` and `fd` have in common.
//!
//! A text goes through four steps, each in a file of its own:
//!
//! 1. [`tokens`] cuts each line into words and signs.
//! 2. [`parse`] takes the decoration off, and leaves a [`Sheet`] of rules whose sides are words.
//! 3. [`words`] decides whether a word is a name or a run of letters, unless the format is known.
//! 4. [`doubts`] warns of whatever was read as a name and may have been meant otherwise.

mod doubts;
mod parse;
mod patterns;
mod sheet;
mod tokens;
mod words;

pub(super) use doubts::{Decoration, doubts, warn_of_schema};
pub(super) use sheet::{Sheet, Word};
pub(super) use tokens::{Lexicon, find_connective, is_unfinished};
pub(super) use words::{Choice, Ground, Looks};
