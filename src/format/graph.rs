//! Undirected graphs, as lists of edges: `a b` on each line, or DIMACS's `e a b`.

use indexmap::IndexSet;

use super::Text;
use crate::error::SyntaxError;

/// Nodes are numbered from 0 as they first occur. Each edge is there once.
#[derive(Debug)]
pub struct Graph {
    pub nodes: usize,
    pub edges: Vec<(usize, usize)>,
}

pub(crate) fn parse(text: &Text) -> Result<Graph, SyntaxError> {
    let is_dimacs = text
        .statements()
        .any(|line| ["p edge ", "p col "].iter().any(|header| line.content().starts_with(header)));
    let (mut nodes, mut edges) = (IndexSet::new(), IndexSet::new());
    for line in text.statements() {
        let separates = |c: char| c.is_whitespace() || c == ',';
        let words: Vec<&str> =
            line.text.split(separates).filter(|word| !word.is_empty()).take(4).collect();
        let mut node = |name| nodes.insert_full(name).0;
        match (is_dimacs, &words[..]) {
            (true, ["c" | "p", ..]) => {}
            (false, &[alone]) => _ = node(alone),
            (true, &["e", one, other]) | (false, &[one, other]) if one != other => {
                let ends = [node(one), node(other)];
                edges.insert((ends[0].min(ends[1]), ends[0].max(ends[1])));
            }
            _ => return Err(line.error(line.content(), "expected an edge: two different nodes")),
        }
    }
    Ok(Graph { nodes: nodes.len(), edges: edges.into_iter().collect() })
}
