//! The alphabet of a formula.

use std::sync::Arc;

use super::Var;
use crate::error::{Error, Result};

/// Distinct names in byte order. The `n`-th name is that of variable `n`. Copies share them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Names {
    text: Arc<str>,
    /// The name of variable `n` is `text[ends[n - 1]..ends[n]]`.
    ends: Arc<[u32]>,
}

impl Names {
    /// The alphabet of `names`, which are distinct and sorted.
    pub fn from_sorted<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        let (mut text, mut ends) = (String::new(), vec![0]);
        for name in names {
            text.push_str(name);
            ends.push(text.len() as u32);
        }
        Self { text: text.into(), ends: ends.into() }
    }

    /// The alphabet of `names`, in any order and with repetitions.
    pub fn of<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        let mut names: Vec<&str> = names.into_iter().collect();
        names.sort();
        names.dedup();
        Self::from_sorted(names)
    }

    /// Other spellings for the variables of an alphabet. They can be written, but not looked up.
    pub fn unsorted(names: &[String]) -> Self {
        Self::from_sorted(names.iter().map(String::as_str))
    }

    pub fn len(&self) -> usize {
        self.ends.len() - 1
    }

    /// One more than the highest index of a variable.
    pub fn bound(&self) -> usize {
        self.ends.len()
    }

    pub fn vars(&self) -> impl ExactSizeIterator<Item = Var> + Clone + use<> {
        (1..self.bound()).map(Var::new)
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.vars().map(|var| self.name(var))
    }

    pub fn name(&self, var: Var) -> &str {
        match var.index() {
            0 => "false",
            index => &self.text[self.ends[index - 1] as usize..self.ends[index] as usize],
        }
    }

    pub fn find(&self, name: &str) -> Option<Var> {
        let (mut low, mut high) = (1, self.bound());
        while low < high {
            let middle = Var::new(low.midpoint(high));
            match self.name(middle).cmp(name) {
                std::cmp::Ordering::Less => low = middle.index() + 1,
                std::cmp::Ordering::Equal => return Some(middle),
                std::cmp::Ordering::Greater => high = middle.index(),
            }
        }
        None
    }

    /// As [`Self::find`], for a name that the user gave.
    pub fn require(&self, name: &str) -> Result<Var> {
        self.find(name).ok_or_else(|| Error::Request(self.describe_unknown(name)))
    }

    /// Says that `name` is not here, and which name was probably meant.
    pub fn describe_unknown(&self, name: &str) -> String {
        let folded = name.to_lowercase();
        if let Some(known) = self.iter().find(|known| known.to_lowercase() == folded) {
            return format!(
                "unknown variable `{name}`; `{known}` differs from it only by letter case"
            );
        }
        let length = name.chars().count();
        let tolerance = length.div_ceil(3).min(length.saturating_sub(1));
        let nearest = (self.iter())
            .filter(|known| known.chars().count().abs_diff(length) <= tolerance)
            .map(|known| (strsim::osa_distance(name, known), known))
            .min();
        match nearest {
            Some((distance, known)) if distance <= tolerance => {
                format!("unknown variable `{name}`; did you mean `{known}`?")
            }
            _ => format!("unknown variable `{name}`"),
        }
    }
}
