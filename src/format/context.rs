//! What a reader may know besides its text.

use std::sync::Arc;

use foldhash::HashSet;

use super::Format;
use crate::formula::{Labels, Names};

/// What is known about the inputs of a command besides their text.
#[derive(Clone, Debug, Default)]
pub(crate) struct Context {
    /// The format of all inputs from here on.
    pub(super) format: Option<Format>,
    /// Whether that format is not the user's word, but what the start of a stream was taken for.
    pub(super) is_inferred: bool,
    /// Names that the user expects to find.
    pub(super) listed: Vec<String>,
    /// Which case of a `paper-test` file to take, from 1.
    pub(super) case: Option<usize>,
    /// `Horn` or `Compact`, once the earlier lines of a stream have shown which it is.
    pub(super) earlier: Option<Format>,
    /// The names of the inputs that have been read.
    pub(super) others: Vec<Names>,
    /// The names of the `fd` inputs so far, if one has a space. Later inputs may use them bare.
    pub(super) columns: HashSet<String>,
    /// The labels of an ontology among the inputs, which serve for rules over its terms too.
    pub(super) labels: Option<Arc<Labels>>,
    /// Whether the inputs after a feature model are questions about it.
    pub asks: bool,
    /// The names of that model.
    pub(super) features: Option<Names>,
}

impl Context {
    pub fn new(format: Option<Format>, listed: Vec<String>, case: Option<usize>) -> Self {
        Self { format, listed, case, ..Self::default() }
    }
}
