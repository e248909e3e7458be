//! Formats that people bring and that are not read, so that a refusal can name them.
//!
//! They are looked for only after reading has failed, so none can hide a text that is read.

use super::table::extension;
use super::{Format, Text};
use crate::error::Error;

struct Foreign {
    name: &'static str,
    extensions: &'static [&'static str],
    /// Whether the content, from its first statement on, is of this kind.
    begins: fn(&str) -> bool,
    advice: &'static str,
}

const NO_CONVERSION: &str = "its content has to be stated as rules first";

const FOREIGN: [Foreign; 9] = [
    Foreign {
        name: "OWL or RDF",
        extensions: &["owl", "owx", "ofn", "omn", "rdf", "ttl"],
        begins: |start| {
            ["@prefix ", "Prefix(", "Prefix: ", "Ontology("]
                .iter()
                .any(|mark| start.starts_with(mark))
                || has_element(start, &["<rdf:RDF", "<Ontology"])
        },
        advice: "convert it to OBO first, as in `robot convert --input in.owl --output out.obo`",
    },
    Foreign {
        name: "SBML",
        extensions: &["sbml"],
        begins: |start| has_element(start, &["<sbml"]),
        advice: "state each reaction as a rule `substrate, substrate -> product, product`",
    },
    Foreign {
        name: "SXFM, the feature model format of SPLOT",
        extensions: &["sxfm"],
        begins: |start| has_element(start, &["<feature_model"]),
        advice: "import it into FeatureIDE, and save it as UVL or in FeatureIDE's own XML",
    },
    Foreign {
        name: "XML of an unknown kind",
        extensions: &["xml", "html"],
        begins: |start| has_element(start, &[">"]),
        advice: NO_CONVERSION,
    },
    Foreign {
        name: "aspif, the ground format of clingo",
        extensions: &["aspif"],
        begins: |start| start.starts_with("asp 1 "),
        advice: "`gringo --text` prints the same program as rules",
    },
    Foreign {
        name: "a formal context in Burmeister's format (.cxt)",
        extensions: &["cxt"],
        begins: |start| {
            let mut lines = start.lines().map(str::trim);
            lines.next() == Some("B")
                && lines.take(4).filter(|line| line.parse::<u32>().is_ok()).count() == 2
        },
        advice: "it holds data and no rules, so compute its implications first, with conexp-clj or fcaR",
    },
    Foreign {
        name: "SMT-LIB",
        extensions: &["smt2"],
        begins: |start| ["(set-", "(declare-"].iter().any(|mark| start.starts_with(mark)),
        advice: "encode it as DIMACS CNF first",
    },
    Foreign {
        name: "a table or a document",
        extensions: &["csv", "tsv", "xlsx", "ods", "pdf", "png", "svg", "yaml", "yml"],
        begins: |_| false,
        advice: NO_CONVERSION,
    },
    Foreign {
        name: "an extension of DIMACS",
        extensions: &["qdimacs", "wcnf", "opb", "aag", "aig"],
        begins: |_| false,
        advice: NO_CONVERSION,
    },
];

fn has_element(start: &str, marks: &[&str]) -> bool {
    const ROOT_IS_WITHIN: usize = 4096;
    let is_xml = start
        .strip_prefix('<')
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_alphabetic() || c == '?' || c == '!'));
    is_xml && marks.iter().any(|mark| start.find(mark).is_some_and(|at| at < ROOT_IS_WITHIN))
}

/// What to say about `text`, which could not be read, if it is of a known kind.
pub(super) fn refusal(text: &Text) -> Option<Error> {
    let first = text.statements().next()?.content();
    if Format::of_text(text).is_some_and(Format::is_native) {
        return None;
    }
    let start = &text.content[text.offset(first)..];
    if let Some(foreign) = FOREIGN.iter().find(|foreign| (foreign.begins)(start)) {
        let Foreign { name, advice, .. } = foreign;
        return Some(
            text.error(first, format!("this is {name}, which is not read; {advice}")).into(),
        );
    }
    let mut lines = text.statements().map(|line| line.content());
    lines.find_map(|line| Some(text.error(line, dimacs_dialect(line)?).into()))
}

/// What to say about a line that belongs to an extension of DIMACS.
fn dimacs_dialect(line: &str) -> Option<&'static str> {
    const WEIGHTED: &str = "this is weighted CNF (WCNF), which is not read; its hard clauses, \
                            without their weights and under a `p cnf` header, are DIMACS";
    let numbers = line.get(1..)?;
    let has_numbers = numbers.split_whitespace().nth(1).is_some()
        && numbers.split_whitespace().all(|word| word.parse::<f64>().is_ok());
    match line.as_bytes()[0] {
        b'p' if numbers.trim_start().starts_with("wcnf ") => Some(WEIGHTED),
        _ if !has_numbers => None,
        b'h' => Some(WEIGHTED),
        b'x' => Some("this is an XOR constraint, which is not read; encode it as clauses first"),
        b'k' => {
            Some("this is a cardinality constraint, which is not read; encode it as clauses first")
        }
        b'w' => Some("this is a weight of a literal, which is not read; remove such lines"),
        b'a' | b'e' | b'r' => Some(
            "this is a quantifier of QDIMACS, which is not read; without such lines the file is \
             DIMACS, and `forget` removes existential variables",
        ),
        _ => None,
    }
}

/// The extension of `path`, if it promises something that is never written.
pub(crate) fn unwritten_extension(path: &str) -> Option<String> {
    let is_unwritten = |extension: &String| {
        FOREIGN.iter().any(|foreign| foreign.extensions.contains(&&**extension))
            || Format::of_path(path).is_some_and(|format| !format.is_written())
    };
    extension(path).filter(is_unwritten)
}
