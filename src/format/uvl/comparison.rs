//! Reads a comparison such as `sum(Price) + 2 < Budget.limit`, only to spell it in one way.

use super::tokens::{COMPARISONS, Kind, Tokens};
use crate::error::Result;
use crate::format::features::Piece;
use crate::stack::with_stack;

const FUNCTIONS: [&str; 5] = ["sum", "avg", "len", "floor", "ceil"];

/// The comparison that comes next, if one does.
pub(super) fn read(tokens: &mut Tokens) -> Result<Option<Vec<Piece>>> {
    if !tokens.has_comparisons || !is_next(tokens) {
        return Ok(None);
    }
    let mut reader = Reader { tokens, pieces: Vec::new() };
    reader.expression()?;
    if !reader.operator(&COMPARISONS) {
        return Err(reader.tokens.unexpected("an operator"));
    }
    reader.expression().map(|()| Some(reader.pieces))
}

/// Whether a sign of comparison comes outside brackets, before anything that ends an operand.
fn is_next(tokens: &Tokens) -> bool {
    let mut depth = 0_usize;
    for token in (0..).map(|skipped| tokens.ahead(skipped)) {
        match token.text {
            "" | "&" | "|" | "=>" | "<=>" | "!" => break,
            ")" | "]" | "}" | "," if depth == 0 => break,
            "(" => depth += 1,
            ")" => depth -= 1,
            sign if COMPARISONS.contains(&sign) => return depth == 0,
            _ => {}
        }
    }
    false
}

struct Reader<'a, 't> {
    tokens: &'a mut Tokens<'t>,
    pieces: Vec<Piece>,
}

impl Reader<'_, '_> {
    fn push(&mut self, text: impl Into<String>) {
        self.pieces.push(Piece::Text(text.into()));
    }

    fn operator(&mut self, signs: &[&str]) -> bool {
        let sign = signs.iter().find(|sign| self.tokens.take(sign));
        sign.map(|sign| self.push(format!(" {sign} "))).is_some()
    }

    fn expression(&mut self) -> Result<()> {
        loop {
            with_stack(|| self.operand())?;
            if self.tokens.peek().text == "-" && self.tokens.ahead(1).text == ">" {
                return Err(self.tokens.error("expected `=>` for an implication, found `->`"));
            } else if !self.operator(&["+", "-", "*", "/"]) {
                return Ok(());
            }
        }
    }

    fn operand(&mut self) -> Result<()> {
        if self.tokens.take("-") {
            self.push("-");
        }
        let first = self.tokens.peek();
        let is_call = FUNCTIONS.contains(&first.text) && self.tokens.ahead(1).text == "(";
        if is_call || matches!(first.kind, Kind::Number | Kind::String) {
            self.tokens.advance();
            self.push(first.text);
        }
        if is_call || first.text == "(" {
            self.tokens.advance();
            self.push("(");
            if matches!(first.text, "sum" | "avg") {
                let key = self.tokens.reference("an attribute")?;
                self.pieces.push(Piece::Summand { reference: key.clone(), key });
                if self.tokens.take(",") {
                    self.push(", ");
                    self.pieces.push(Piece::Reference(self.tokens.reference("a feature")?));
                }
            } else {
                self.expression()?;
            }
            self.push(")");
            self.tokens.expect(")")?;
        } else if !matches!(first.kind, Kind::Number | Kind::String) {
            let reference = self.tokens.reference("a feature, a number, a string or `(`")?;
            self.pieces.push(Piece::Reference(reference));
        }
        Ok(())
    }
}
