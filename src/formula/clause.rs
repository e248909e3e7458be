//! A clause with its names spelt out, as the library hands it over.

use super::{Lit, Names, cnf};

/// A clause, read as a rule: if all of the body holds, so does one of the heads.
///
/// A Horn clause has at most one head, a fact has no body, and a negative clause has no head.
/// `Display` writes the `horn` format.
///
/// ```
/// let formula: hornfork::Formula = "wet, cold -> ice | snow".parse()?;
/// let clause = formula.clauses().next().unwrap();
/// assert!(clause.body().eq(["cold", "wet"]) && clause.heads().eq(["ice", "snow"]));
/// # Ok::<(), hornfork::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Clause {
    body: Vec<String>,
    heads: Vec<String>,
}

impl Clause {
    pub(crate) fn new(lits: &[Lit], names: &Names) -> Self {
        let name = |var| names.name(var).to_owned();
        Self {
            body: cnf::body(lits).map(name).collect(),
            heads: cnf::heads(lits).map(name).collect(),
        }
    }

    /// The variables that occur negated, in byte order.
    pub fn body(&self) -> impl ExactSizeIterator<Item = &str> {
        self.body.iter().map(String::as_str)
    }

    /// The variables that occur positively, in byte order.
    pub fn heads(&self) -> impl ExactSizeIterator<Item = &str> {
        self.heads.iter().map(String::as_str)
    }
}
