//! What the names in the constraints of one file stand for.

use super::constraint::{self, Scope};
use super::tokens::{Kind, Token, Tokens};
use crate::error::Result;
use crate::format::features::{Model, Piece};
use crate::format::{Document, Format, Text};
use crate::formula::Var;

pub(super) struct FileScope<'t, 'm> {
    pub model: &'m mut Model,
    /// What goes before each name of this file.
    pub prefix: String,
    /// For an imported file, the line of the outermost one that brings it in.
    pub outer_line: Option<usize>,
    /// The name of its root, with the prefix.
    pub root: String,
    /// The names in constraints, which have to be features by the end of the file.
    pub mentions: Vec<(Var, Token<'t>)>,
}

impl<'t, 'm> FileScope<'t, 'm> {
    pub fn new(model: &'m mut Model, prefix: String, outer_line: Option<usize>) -> Self {
        Self { model, prefix, outer_line, root: String::new(), mentions: Vec::new() }
    }

    pub fn line(&self, token: Token) -> usize {
        self.outer_line.unwrap_or(token.line)
    }

    /// Reads a constraint into the model, with the comments around it if it `has_its_line`.
    pub fn constrain(&mut self, tokens: &mut Tokens<'t>, has_its_line: bool) -> Result<()> {
        let (first, expr) = (tokens.peek(), constraint::read(tokens, self)?);
        let comments = if has_its_line { tokens.comments_of(first) } else { Default::default() };
        self.model.constrain(expr, comments, self.line(first));
        Ok(())
    }
}

impl<'t> Scope<'t> for FileScope<'t, '_> {
    fn feature(&mut self, name: &str, at: Token<'t>) -> std::result::Result<Var, String> {
        let var = self.model.mention(&format!("{}{name}", self.prefix))?;
        self.mentions.push((var, at));
        Ok(var)
    }

    fn condition(&mut self, pieces: Vec<Piece>, at: Token<'t>) -> std::result::Result<Var, String> {
        let mut whole = Vec::new();
        for mut piece in pieces {
            // A sum in an imported model is over that model alone.
            if let (Some(Piece::Summand { .. }), Piece::Text(text)) = (whole.last(), &piece)
                && text == ")"
                && !self.prefix.is_empty()
            {
                whole.extend([Piece::Text(", ".to_owned()), Piece::Reference(self.root.clone())]);
            }
            if let Piece::Reference(reference) | Piece::Summand { reference, .. } = &mut piece {
                reference.insert_str(0, &self.prefix);
            }
            whole.push(piece);
        }
        self.model.condition(whole, self.line(at))
    }
}

/// Reads constraints that stand alone, one a line, as questions about a model.
pub(in crate::format) fn read_constraints(text: &Text) -> Result<Document> {
    let (mut tokens, mut model) = (Tokens::new(text)?, Model::default());
    let mut scope = FileScope::new(&mut model, String::new(), None);
    while tokens.advance().kind != Kind::End {
        scope.constrain(&mut tokens, false).and_then(|()| tokens.expect_line_end())?;
    }
    model.finish(Var::FALSE, Format::Uvl, text)
}
