//! Reads the sections of a UVL file into a model.
//!
//! An imported model is read where the tree names its root. Its features are called as the
//! outermost file would call them: `alias.Feature`.

use std::path::PathBuf;

use foldhash::HashMap;

use super::constraint;
use super::imports::Imports;
use super::tokens::{Kind, Token, Tokens};
use crate::error::Result;
use crate::format::features::Model;
use crate::format::{Context, Document, Format, MAX_NESTING, Text, too_deep};
use crate::formula::{Choice, Var};
use crate::stack::with_stack;

pub(super) const GROUPS: [(Choice, &str); 4] = [
    (Choice::Mandatory, "mandatory"),
    (Choice::Optional, "optional"),
    (Choice::Or, "or"),
    (Choice::Alternative, "alternative"),
];

pub(super) fn read(text: &Text, _: &Context) -> Result<Document> {
    let mut whole =
        Whole { model: Model::default(), imports: Imports::new(text), notes: Vec::new() };
    let (root, _) = Reader::new(text, &mut whole, String::new(), None)?.file(0)?;
    Ok(Document { notes: whole.notes, ..whole.model.finish(root, Format::Uvl, text)? })
}

/// What the files of one model share.
struct Whole {
    model: Model,
    imports: Imports,
    notes: Vec<String>,
}

struct Reader<'t, 'w> {
    tokens: Tokens<'t>,
    whole: &'w mut Whole,
    /// What goes before each name of this file.
    prefix: String,
    /// For an imported file, the line of the outermost one that brings it in.
    outer_line: Option<usize>,
    aliases: HashMap<String, PathBuf>,
    /// The names in constraints, which have to be features by the end of the file.
    mentions: Vec<(Var, Token<'t>)>,
}

impl<'t, 'w> Reader<'t, 'w> {
    fn new(
        text: &'t Text,
        whole: &'w mut Whole,
        prefix: String,
        outer_line: Option<usize>,
    ) -> Result<Self> {
        let (aliases, mentions) = Default::default();
        Ok(Self { tokens: Tokens::new(text)?, whole, prefix, outer_line, aliases, mentions })
    }

    /// Reads all sections. Returns the root, which lies at `depth`, and its name in this file.
    fn file(mut self, depth: usize) -> Result<(Var, String)> {
        let margin = if let Kind::Break(columns) = self.tokens.peek().kind { columns } else { 0 };
        if self.section("namespace", margin) {
            self.tokens.reference("the name of the namespace")?;
            self.tokens.expect_line_end()?;
        }
        // A level that is announced and not used does no harm, and one that is used is refused there.
        if self.section("include", margin) {
            self.block(margin, "a language level", |reader, _| {
                while !reader.tokens.is_at_line_end() {
                    reader.tokens.advance();
                }
                Ok(())
            })?;
        }
        if self.section("imports", margin) {
            self.block(margin, "an import", |reader, _| reader.import())?;
        }
        if !self.section("features", margin) {
            self.tokens.advance();
            return Err(self.tokens.unexpected("`features`"));
        }
        let mut root = None;
        self.block(margin, "the root feature", |reader, columns| {
            if root.is_some() {
                return Err(reader
                    .tokens
                    .unexpected("one root, with its groups indented under it"));
            }
            reader.feature(columns, depth).map(|feature| root = Some(feature))
        })?;
        if self.section("constraints", margin) {
            // Nothing hangs under a constraint, so its indentation says nothing.
            self.require_block(margin, "a constraint")?;
            while matches!(self.tokens.peek().kind, Kind::Break(columns) if columns > margin) {
                self.tokens.advance();
                self.constraint().and_then(|()| self.tokens.expect_line_end())?;
            }
        }
        if self.tokens.advance().kind != Kind::End {
            return Err(self
                .tokens
                .unexpected("an indented line, or `constraints` after the tree"));
        }
        for &(var, token) in &self.mentions {
            self.whole
                .model
                .require_declared(var)
                .map_err(|why| self.tokens.error_at(token, why))?;
        }
        Ok(root.expect("a block has a line"))
    }

    /// Takes the keyword of a section, if the next line begins with it.
    fn section(&mut self, keyword: &str, margin: usize) -> bool {
        let is_next =
            self.tokens.peek().kind == Kind::Break(margin) && self.tokens.ahead(1).text == keyword;
        if is_next {
            self.tokens.advance();
            self.tokens.advance();
        }
        is_next
    }

    /// The indentation of the next line, which has to hang under one with `outer` columns.
    fn require_block(&self, outer: usize, expected: &str) -> Result<usize> {
        self.tokens.expect_line_end()?;
        match self.tokens.peek().kind {
            Kind::Break(columns) if columns > outer => Ok(columns),
            _ => Err(self.tokens.error(format!("expected {expected}, indented on the next line"))),
        }
    }

    /// Has `item` read each line that hangs under one with `outer` columns, and all under that.
    fn block(
        &mut self,
        outer: usize,
        expected: &str,
        mut item: impl FnMut(&mut Self, usize) -> Result<()>,
    ) -> Result<()> {
        let own = self.require_block(outer, expected)?;
        while let Kind::Break(columns) = self.tokens.peek().kind
            && columns > outer
        {
            self.tokens.advance();
            if columns != own {
                return Err(self.tokens.error(format!(
                    "expected an indentation of {own} columns as above, found {columns}; \
                     a tab goes on to the next multiple of 8"
                )));
            }
            item(self, own).and_then(|()| self.tokens.expect_line_end())?;
        }
        Ok(())
    }

    fn import(&mut self) -> Result<()> {
        let (first, mut name) = (self.tokens.peek(), self.tokens.reference("an import")?);
        let found = self.whole.imports.find(self.tokens.text, &name);
        let path = found.map_err(|message| self.tokens.error_at(first, message))?;
        if self.tokens.take("as") {
            name = self.tokens.reference("a name for the import")?;
        }
        let twice = |_| Err(self.tokens.error_at(first, format!("`{name}` is already an import")));
        self.aliases.insert(name.clone(), path).map_or(Ok(()), twice)
    }

    /// Reads a feature whose line has `columns`, with all under it.
    fn feature(&mut self, columns: usize, depth: usize) -> Result<(Var, String)> {
        let (first, second) = (self.tokens.peek(), self.tokens.ahead(1));
        let is_typed = matches!(second.kind, Kind::Word | Kind::Quoted);
        match first.text {
            _ if depth >= MAX_NESTING => return Err(self.tokens.error(too_deep("features"))),
            "Boolean" if is_typed => _ = self.tokens.advance(),
            "Integer" | "Real" | "String" if is_typed => {
                let what = format!("a typed feature (`{}`)", first.text);
                return Err(self.tokens.beyond_boolean(first, &what));
            }
            word if GROUPS.iter().any(|&(_, keyword)| keyword == word) => {
                return Err(self.tokens.unexpected("a feature"));
            }
            _ => {}
        }
        let name = self.tokens.reference("a feature")?;
        if self.tokens.peek().text == "cardinality" {
            return Err(self.tokens.beyond_boolean(self.tokens.peek(), "a feature cardinality"));
        }
        let feature = match name.rsplit_once('.') {
            Some((alias, root)) => self.imported(alias, root, first, depth)?,
            None => (self.whole.model.declare(&(self.prefix.clone() + &name), self.line(first)))
                .map_err(|message| self.tokens.error_at(first, message))?,
        };
        if self.tokens.take("{") {
            self.attributes(Some(feature))?;
        }
        self.tokens.expect_line_end()?;
        if matches!(self.tokens.peek().kind, Kind::Break(next) if next > columns) {
            if name.contains('.') {
                let message = "an imported feature has its groups in its own file";
                return Err(self.tokens.error_at(self.tokens.ahead(1), message));
            }
            self.block(columns, "a group", |reader, columns| {
                reader.group(feature, columns, depth)
            })?;
        }
        Ok((feature, name))
    }

    fn imported(&mut self, alias: &str, root: &str, at: Token, depth: usize) -> Result<Var> {
        let Some(path) = self.aliases.remove(alias) else {
            let message = format!("expected `{alias}` under `imports`, and only once in the tree");
            return Err(self.tokens.error_at(at, message));
        };
        let (text, line) = (self.whole.imports.enter(&path)?, self.line(at));
        self.whole.notes.extend(text.notes.iter().cloned());
        let prefix = format!("{}{alias}.", self.prefix);
        let (feature, name) = Reader::new(&text, self.whole, prefix, Some(line))?.file(depth)?;
        self.whole.imports.leave();
        if name != root {
            let message = format!("expected the root of {}, which is `{name}`", text.origin);
            return Err(self.tokens.error_at(at, message));
        }
        Ok(feature)
    }

    fn group(&mut self, parent: Var, columns: usize, depth: usize) -> Result<()> {
        let choice = match GROUPS.iter().find(|(_, keyword)| self.tokens.take(keyword)) {
            Some(&(choice, _)) => choice,
            None if self.tokens.take("[") => self.cardinality()?,
            None => {
                let groups = "`mandatory`, `optional`, `or`, `alternative` or `[n..m]`";
                return Err(self.tokens.unexpected(groups));
            }
        };
        let group = self.whole.model.group(parent, choice);
        self.block(columns, "a feature of this group", |reader, columns| {
            let (member, _) = with_stack(|| reader.feature(columns, depth + 1))?;
            reader.whole.model.join(group, member);
            Ok(())
        })
    }

    fn cardinality(&mut self) -> Result<Choice> {
        let number = |tokens: &mut Tokens, least: usize| {
            let number = tokens.peek().text.parse().ok().filter(|&number| number >= least);
            let number = number.ok_or_else(|| tokens.unexpected(&format!("a number from {least}")));
            number.inspect(|_| _ = tokens.advance())
        };
        let least = number(&mut self.tokens, 0)?;
        let most = match self.tokens.take("..") {
            true if self.tokens.take("*") => usize::MAX,
            true => number(&mut self.tokens, least)?,
            false => least,
        };
        self.tokens.expect("]").map(|()| Choice::Between(least, most))
    }

    /// Reads up to a closing brace. The attributes are those of `feature`, or of another attribute.
    fn attributes(&mut self, feature: Option<Var>) -> Result<()> {
        self.list("}", |reader| {
            if reader.tokens.take("constraint") {
                return reader.constraint();
            }
            if reader.tokens.take("constraints") {
                return reader.tokens.expect("[").and_then(|()| reader.list("]", Self::constraint));
            }
            let key = reader.tokens.reference("the name of an attribute")?;
            let value = Some(reader.tokens.peek().text).filter(|text| !matches!(*text, "," | "}"));
            match feature.filter(|_| key == "abstract") {
                Some(feature) => match value.map(|value| value.trim_matches(['\'', '"'])) {
                    None | Some("true") => reader.whole.model.make_abstract(feature),
                    Some("false") => {}
                    Some(_) => return Err(reader.tokens.unexpected("`true` or `false`")),
                },
                None => reader.whole.model.has_attributes = true,
            }
            value.map_or(Ok(()), |_| reader.value())
        })
    }

    fn value(&mut self) -> Result<()> {
        if self.tokens.take("{") {
            return with_stack(|| self.attributes(None));
        }
        if self.tokens.take("[") {
            return with_stack(|| self.list("]", Self::value));
        }
        // A number such as `-1.5e-3` comes in several tokens.
        let is_part = |token: Token| token.kind == Kind::Number || matches!(token.text, "-" | ".");
        match self.tokens.peek() {
            Token { kind: Kind::Word | Kind::Quoted | Kind::String, .. } => {
                _ = self.tokens.advance()
            }
            first if !is_part(first) => return Err(self.tokens.unexpected("a value")),
            _ => {
                while is_part(self.tokens.peek()) {
                    self.tokens.advance();
                }
            }
        }
        Ok(())
    }

    /// Has `item` read what stands between commas, up to the sign `close`.
    fn list(&mut self, close: &str, item: impl Fn(&mut Self) -> Result<()>) -> Result<()> {
        while !self.tokens.take(close) {
            item(self)?;
            if !self.tokens.take(",") && self.tokens.peek().text != close {
                return Err(self.tokens.unexpected(&format!("`,` or `{close}`")));
            }
        }
        Ok(())
    }

    fn constraint(&mut self) -> Result<()> {
        let line = self.line(self.tokens.peek());
        let Self { tokens, whole, prefix, mentions, .. } = self;
        let constraint = constraint::read(tokens, &mut |name, token| {
            let var = whole.model.mention(&format!("{prefix}{name}"))?;
            mentions.push((var, token));
            Ok(var)
        })?;
        whole.model.constrain(constraint, line);
        Ok(())
    }

    fn line(&self, token: Token) -> usize {
        self.outer_line.unwrap_or(token.line)
    }
}
