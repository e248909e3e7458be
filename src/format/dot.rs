//! The `dot` format: a picture of the rules for Graphviz.
//!
//! Kept variables are filled and forgotten ones dashed. The body of a longer rule meets in a
//! point, and dotted arrows lead to alternative heads.

use super::write::{Printer, Writable};
use super::{Entry, Heading};
use crate::error::Result;
use crate::formula::{Lit, Var, cnf};

pub(super) const ENTRY: Entry = Entry {
    name: "dot",
    extensions: &["dot", "gv"],
    is_native: false,
    recognizes: |text| text.content.trim_start().starts_with("digraph rules {"),
    reader: None,
    writer: Some(Writable {
        can_hold: |name| !name.contains(|c: char| c.is_control() && c != '\n' && c != '\t'),
        is_only_horn: false,
        declares_variables: true,
        start: |heading, text| {
            text.extend((heading.commented("//") + &start(heading)).bytes());
            Ok(Box::new(Picture { clauses: 0 }))
        },
    }),
};

struct Picture {
    clauses: u64,
}

impl Printer for Picture {
    fn clause(&mut self, clause: &[Lit], text: &mut Vec<u8>) -> Result<()> {
        text.extend(edges(clause, self.clauses).bytes());
        self.clauses += 1;
        Ok(())
    }

    fn finish(self: Box<Self>, write: &mut dyn FnMut(&[u8]) -> Result<()>) -> Result<()> {
        write(b"}\n")
    }
}

fn node(var: Var) -> String {
    format!("v{}", var.index())
}

/// The start of the graph, with a node for each variable.
fn start(heading: &Heading) -> String {
    let declare = |var: Var| {
        let is_kept = heading.kept.is_none_or(|kept| kept[var]);
        let look =
            if is_kept { "" } else { ", style=\"rounded,dashed\", color=gray45, fontcolor=gray35" };
        let lines = Vec::from_iter([heading.names.name(var)].into_iter().chain(heading.label(var)));
        format!("  {} [label={}{look}];\n", node(var), label(&lines.join("\n")))
    };
    let style = "shape=box, style=\"rounded,filled\", fillcolor=\"#cfe3f7\", fontname=Helvetica";
    format!(
        "digraph rules {{\n  rankdir=LR;\n  node [{style}];\n{}",
        heading.alphabet.members().map(declare).collect::<String>()
    )
}

/// Graphviz reads backslashes and HTML entities in a label, so both are escaped.
fn label(name: &str) -> String {
    format!(
        "\"{}\"",
        name.replace('\\', r"\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', r"\n")
    )
}

/// The line that draws the clause with the given `number`.
fn edges(clause: &[Lit], number: u64) -> String {
    let body: Vec<String> = cnf::body(clause).map(node).collect();
    let mut heads: Vec<String> = cnf::heads(clause).map(node).collect();
    let mut line = String::from(" ");
    if heads.is_empty() {
        heads.push(node(Var::FALSE));
        line += &format!(
            " {} [label=false, shape=octagon, style=filled, fillcolor=\"#f7d4cf\"];",
            heads[0]
        );
    }
    if let ([from], [to]) = (&body[..], &heads[..]) {
        return format!("{line} {from} -> {to};\n");
    }
    line += &format!(" r{number} [shape=point, fillcolor=black];");
    line.extend(body.iter().map(|from| format!(" {from} -> r{number} [arrowhead=none];")));
    let look = if heads.len() > 1 { " [style=dotted]" } else { "" };
    line.extend(heads.iter().map(|to| format!(" r{number} -> {to}{look};")));
    line + "\n"
}
