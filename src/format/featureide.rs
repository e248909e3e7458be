//! The `featureide` format: FeatureIDE's XML, plain or extended with attributes.
//!
//! An element that is not known to be mere decoration is refused, since it might be a constraint.

use roxmltree::Node;

use super::features::Model;
use super::text::found;
use super::uvl::spell_attributes;
use super::{Context, Document, Entry, Format, MAX_NESTING, Text, canonical, too_deep};
use crate::error::{Error, Result};
use crate::formula::{Choice, Comments, Details, Expr, Op, Var};
use crate::stack::with_stack;

pub(super) const ENTRY: Entry = Entry {
    name: "featureide",
    extensions: &[],
    is_native: true,
    recognizes: |text| {
        let name = |tag: &str| tag[1..].split([' ', '\t', '\n', '/', '>']).next().map(is_root);
        text.content.trim_start().starts_with('<')
            && tags(&text.content).next().and_then(name) == Some(true)
    },
    reader: Some(read),
    writer: None,
};

/// What may stand in a model, a feature or a rule, and has no bearing on the configurations.
const DECORATION: [&str; 10] = [
    "attribute",
    "calculations",
    "colorSchemes",
    "comments",
    "description",
    "featureOrder",
    "graphics",
    "properties",
    "property",
    "tags",
];

fn is_root(name: &str) -> bool {
    matches!(name, "featureModel" | "extendedFeatureModel")
}

fn read(text: &Text, _: &Context) -> Result<Document> {
    check_nesting(text)?;
    let xml = text.content.trim_start();
    let parsed = roxmltree::Document::parse(xml).map_err(|error| malformed(text, xml, &error))?;
    let breaks = memchr::memchr_iter(b'\n', text.content.as_bytes()).collect();
    let mut reader = Reader { text, start: text.offset(xml), breaks, model: Model::default() };
    let root = reader.model(parsed.root_element())?;
    reader.model.finish(root, Format::FeatureIde, text)
}

/// The opening and closing tags of what may be XML, as far as they are whole.
fn tags(mut rest: &str) -> impl Iterator<Item = &str> {
    const OTHER: [(&str, &str); 4] =
        [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>"), ("<!", ">")];
    std::iter::from_fn(move || {
        loop {
            rest = &rest[rest.find('<')?..];
            let Some((open, close)) = OTHER.iter().find(|(open, _)| rest.starts_with(open)) else {
                break;
            };
            rest = rest[open.len()..].split_once(close)?.1;
        }
        let mut quote = None;
        let end = rest.bytes().position(|byte| {
            if matches!(byte, b'"' | b'\'') && quote.is_none_or(|open| open == byte) {
                quote = quote.xor(Some(byte));
            }
            byte == b'>' && quote.is_none()
        })?;
        let tag;
        (tag, rest) = rest.split_at(end + 1);
        Some(tag)
    })
}

/// The parser recurses, so the depth has to be known before it starts.
fn check_nesting(text: &Text) -> Result<()> {
    let mut depth = 0_usize;
    for tag in tags(&text.content).filter(|tag| !tag.ends_with("/>")) {
        depth = if tag.starts_with("</") { depth.saturating_sub(1) } else { depth + 1 };
        if depth > MAX_NESTING {
            return Err(text.error(tag, too_deep("elements")).into());
        }
    }
    Ok(())
}

fn malformed(text: &Text, xml: &str, error: &roxmltree::Error) -> Error {
    use roxmltree::Error::{DtdDetected, UnclosedRootNode, UnexpectedEndOfStream};
    let at = error.pos();
    let line = xml.split('\n').nth(at.row as usize - 1).unwrap_or(xml);
    let column = line.char_indices().nth(at.col as usize - 1).map_or(line.len(), |(at, _)| at);
    let (place, message) = match error {
        UnclosedRootNode | UnexpectedEndOfStream => (
            &xml[xml.trim_end().len()..],
            "expected the rest of the model, found the end of the file; it may be cut".to_owned(),
        ),
        DtdDetected => (
            &xml[xml.find("<!DOCTYPE").unwrap_or(0)..],
            "found a document type declaration, which is not read; remove it".to_owned(),
        ),
        _ => {
            let reason = error.to_string().replace(&format!(" at {at}"), "");
            (&line[column..], format!("this is not well-formed XML: {reason}"))
        }
    };
    text.error(place, message).into()
}

struct Reader<'t> {
    text: &'t Text,
    /// Where the XML begins in the text.
    start: usize,
    /// Where the lines of the text end.
    breaks: Vec<usize>,
    model: Model,
}

impl Reader<'_> {
    /// Reads the whole model, and returns its root.
    fn model(&mut self, top: Node) -> Result<Var> {
        if !is_root(name(top)) {
            return Err(self.unexpected(top, "`featureModel` or `extendedFeatureModel`"));
        }
        if let Some(other) =
            parts(top).find(|&part| !matches!(name(part), "struct" | "constraints"))
        {
            return Err(self.unexpected(other, "`struct` or `constraints`"));
        }
        let within =
            |section| parts(top).filter(move |&part| name(part) == section).flat_map(parts);
        let root = match Vec::from_iter(within("struct"))[..] {
            [] => return Err(self.error(top, "expected a `struct` with the root feature in it")),
            [root] => self.feature(root)?,
            [_, second, ..] => return Err(self.error(second, "expected one root, found a second")),
        };
        for rule in within("constraints") {
            if name(rule) != "rule" {
                return Err(self.unexpected(rule, "`rule`"));
            }
            // The editor leaves such a rule behind when its formula is deleted.
            if parts(rule).next().is_none() {
                continue;
            }
            let constraint = self.operands(rule, Some(1))?.remove(0);
            self.model.constrain(constraint, comments(rule), self.line(rule));
        }
        let remarks = children(top, "comments").flat_map(|all| children(all, "c"));
        self.model.preamble.comments = remarks.flat_map(lines).collect();
        Ok(root)
    }

    fn feature(&mut self, node: Node) -> Result<Var> {
        let choice = match name(node) {
            "and" | "feature" => None,
            "or" => Some(Choice::Or),
            "alt" => Some(Choice::Alternative),
            _ => return Err(self.unexpected(node, "`and`, `or`, `alt` or `feature`")),
        };
        let called = node.attribute("name").ok_or_else(|| self.error(node, "expected a `name`"))?;
        let declared = self.model.declare(&canonical(called), self.line(node));
        let feature = declared.map_err(|message| self.error(node, message))?;
        let mut attributes = Vec::new();
        attributes.extend(self.flag(node, "abstract")?.then(|| ("abstract".into(), "true".into())));
        attributes.extend(
            (node.attribute("hidden") == Some("true")).then(|| ("hidden".into(), "true".into())),
        );
        attributes.extend(children(node, "attribute").filter_map(attribute));
        self.model.describe(
            feature,
            Details { attributes, comments: comments(node), ..Details::default() },
        );
        let mut groups = [None; 2];
        for child in parts(node) {
            let is_mandatory = choice.is_none() && self.flag(child, "mandatory")?;
            let own = if is_mandatory { Choice::Mandatory } else { Choice::Optional };
            let line = self.line(node);
            let group = *groups[usize::from(is_mandatory)]
                .get_or_insert_with(|| self.model.group(feature, choice.unwrap_or(own), line));
            let member = with_stack(|| self.feature(child))?;
            self.model.join(group, member);
        }
        Ok(feature)
    }

    fn flag(&self, node: Node, key: &str) -> Result<bool> {
        node.attribute(key).map_or(Ok(false), |value| {
            value.parse().map_err(|_| {
                self.error(node, format!("expected `true` or `false` for `{key}`, found {value:?}"))
            })
        })
    }

    fn formula(&mut self, node: Node) -> Result<Expr> {
        let (op, arity) = match name(node) {
            "var" => return self.variable(node).map_err(|message| self.error(node, message)),
            "not" => (Op::Not, Some(1)),
            "imp" => (Op::Implies, Some(2)),
            "eq" => (Op::Iff, Some(2)),
            "conj" => (Op::And, None),
            "disj" => (Op::Or, None),
            "atmost1" => (Op::AtMostOne, None),
            _ => {
                let operators = "`var`, `not`, `conj`, `disj`, `imp`, `eq` or `atmost1`";
                return Err(self.unexpected(node, operators));
            }
        };
        Ok(Expr::Apply(op, with_stack(|| self.operands(node, arity))?))
    }

    fn operands(&mut self, node: Node, arity: Option<usize>) -> Result<Vec<Expr>> {
        let operands: Vec<_> = parts(node).map(|part| self.formula(part)).collect::<Result<_>>()?;
        let expected = match arity {
            Some(1) if operands.len() != 1 => "one operand",
            Some(2) if operands.len() != 2 => "two operands",
            None if operands.is_empty() => "an operand",
            _ => return Ok(operands),
        };
        let (name, count) = (name(node), operands.len());
        Err(self.error(node, format!("expected {expected} in `{name}`, found {count}")))
    }

    /// A name may end in a space, but an editor may also have laid the element out on three lines.
    fn variable(&mut self, node: Node) -> std::result::Result<Expr, String> {
        let pieces = node.descendants().filter(Node::is_text).filter_map(|piece| piece.text());
        let content: String = pieces.collect();
        let name = canonical(&content);
        let var = self.model.mention(if self.model.has(&name) { &name } else { name.trim() })?;
        self.model.require_declared(var).map(|()| Expr::Lit(var.positive()))
    }

    fn line(&self, node: Node) -> usize {
        let offset = self.start + node.range().start;
        self.text.first_line + self.breaks.partition_point(|&end| end < offset)
    }

    fn error(&self, node: Node, message: impl Into<String>) -> Error {
        self.text.error_at(self.start + node.range().start, message).into()
    }

    fn unexpected(&self, node: Node, expected: &str) -> Error {
        self.error(node, format!("expected {expected}, found the element {}", found(name(node))))
    }
}

fn name<'a>(node: Node<'a, '_>) -> &'a str {
    node.tag_name().name()
}

/// The elements in `node` that are not decoration.
fn parts<'a, 'x>(node: Node<'a, 'x>) -> impl Iterator<Item = Node<'a, 'x>> {
    node.children().filter(|&child| child.is_element() && !DECORATION.contains(&name(child)))
}

fn children<'a, 'x>(node: Node<'a, 'x>, wanted: &str) -> impl Iterator<Item = Node<'a, 'x>> {
    node.children().filter(move |&child| name(child) == wanted)
}

/// The lines of text in `node`.
fn lines(node: Node) -> Vec<String> {
    let text: String =
        node.descendants().filter(Node::is_text).filter_map(|piece| piece.text()).collect();
    canonical(&text)
        .trim()
        .split(['\n', '\r'])
        .map(str::trim)
        .filter(|line| !line.is_empty())
        .map(String::from)
        .collect()
}

/// The description of a feature or a rule.
fn comments(node: Node) -> Comments {
    Comments { above: children(node, "description").flat_map(lines).collect(), beside: None }
}

/// An attribute as FeatureIDE writes it in UVL: its name, and its properties in braces.
///
/// UVL has no escapes, so a sign that would end a string or a name gives way to one like it.
fn attribute(node: Node) -> Option<(String, String)> {
    let is_text = node.attribute("type").is_none_or(|kind| kind == "string");
    let property = |key: &str| {
        let value = node.attribute(key).filter(|value| !value.is_empty())?;
        let is_number = value.parse::<f64>().is_ok() && !value.contains(char::is_alphabetic);
        let is_bare = (key != "value" || !is_text)
            && key != "unit"
            && (is_number || value.parse::<bool>().is_ok());
        let text = value.replace('\'', "’").replace(['\n', '\r'], r"\n");
        Some((key.to_owned(), if is_bare { text } else { format!("'{text}'") }))
    };
    let properties = ["type", "unit", "recursive", "configurable", "value"].map(property);
    let key = node.attribute("name").filter(|key| !key.is_empty())?;
    let key = key.replace('"', "”").replace(['.', '\n', '\r'], "_");
    let key = if key == "abstract" { key + "_" } else { key };
    Some((key, spell_attributes(&Vec::from_iter(properties.into_iter().flatten()))))
}
