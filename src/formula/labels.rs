//! What people call the variables whose names are identifiers.

use super::{Names, Rows, VarMap};

/// Labels are found by name, so they hold for any formula that is made from theirs.
#[derive(Debug)]
pub(crate) struct Labels {
    names: Names,
    /// By variable, and empty for one that has none.
    texts: Rows<u8>,
}

impl Labels {
    /// `None` if all `labels` are empty. Each has to fit on a line.
    pub fn new(names: &Names, labels: &VarMap<String>) -> Option<Self> {
        let texts: Rows<u8> = labels.iter().map(|(_, label)| label).collect();
        (!texts.items().is_empty()).then(|| Self { names: names.clone(), texts })
    }

    pub fn of(&self, name: &str) -> Option<&str> {
        str::from_utf8(&self.texts[self.names.find(name)?.index()])
            .ok()
            .filter(|text| !text.is_empty())
    }
}
