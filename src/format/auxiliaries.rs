//! The comment that declares the auxiliary variables of a result: `# auxiliary: n1, n2`.

use super::{Heading, Text, list, spell};
use crate::formula::{Formula, Role, VarMap};

const KEYWORD: &str = "auxiliary: ";

/// The line for an output whose comments begin with `mark`; empty if there is nothing to declare.
pub(super) fn declaration(heading: &Heading, mark: &str) -> String {
    let vars =
        heading.alphabet.members().filter(|&var| heading.formula.role(var) == Role::Auxiliary);
    line(mark, vars.map(|var| heading.names.name(var)))
}

/// The same for some `names`.
pub(super) fn line<'a>(mark: &str, names: impl Iterator<Item = &'a str>) -> String {
    let names = Vec::from_iter(names.map(spell));
    if names.is_empty() { String::new() } else { format!("{mark} {KEYWORD}{}\n", names.join(", ")) }
}

pub(super) fn is_declaration(comment: &str) -> bool {
    comment.starts_with(KEYWORD)
}

/// Gives their role to the variables that the comments at the start of `text` declare.
pub(super) fn read(text: &Text, formula: &mut Formula) {
    let lines = text.lines().map(|line| line.content()).filter(|line| !line.is_empty());
    let lines = lines.filter(|line| !line.starts_with("namespace "));
    let comments =
        lines.map_while(|line| line.strip_prefix('#').or_else(|| line.strip_prefix("//")));
    let lists = comments
        .filter_map(|comment| list::from_commas(comment.trim_start().strip_prefix(KEYWORD)?).ok());
    for var in lists.flatten().filter_map(|name| formula.names.find(&name)) {
        if formula.roles.bound() == 0 {
            formula.roles = VarMap::new(formula.names.bound(), Role::Named);
        }
        formula.roles[var] = Role::Auxiliary;
    }
}
