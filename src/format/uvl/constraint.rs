//! Reads one constraint. As in the reference grammar, all operators group to the left.

use super::comparison;
use super::tokens::{Token, Tokens};
use crate::error::Result;
use crate::format::features::Piece;
use crate::format::{MAX_NESTING, too_deep};
use crate::formula::{Expr, Op, Var};
use crate::stack::with_stack;

/// From the loosest to the tightest.
pub(super) const OPERATORS: [(Op, &str); 4] =
    [(Op::Iff, "<=>"), (Op::Implies, "=>"), (Op::Or, "|"), (Op::And, "&")];

/// Gives the variables of a constraint.
pub(super) trait Scope<'t> {
    /// That of a name which begins at a token.
    fn feature(&mut self, name: &str, at: Token<'t>) -> std::result::Result<Var, String>;
    fn condition(&mut self, pieces: Vec<Piece>, at: Token<'t>) -> std::result::Result<Var, String>;
}

pub(super) fn read<'t>(tokens: &mut Tokens<'t>, scope: &mut dyn Scope<'t>) -> Result<Expr> {
    Parser { tokens, scope, chained: 0 }.formula(0)
}

struct Parser<'a, 'b, 't> {
    tokens: &'a mut Tokens<'t>,
    scope: &'b mut dyn Scope<'t>,
    /// How often `=>` or `<=>` has followed another of its kind, which nests without brackets.
    chained: usize,
}

impl Parser<'_, '_, '_> {
    fn formula(&mut self, level: usize) -> Result<Expr> {
        let Some(&(op, sign)) = OPERATORS.get(level) else {
            return with_stack(|| self.operand());
        };
        let mut parts = vec![self.formula(level + 1)?];
        while self.tokens.take(sign) {
            if parts.len() == 2 && matches!(op, Op::Iff | Op::Implies) {
                self.chained += 1;
                if self.chained > MAX_NESTING {
                    return Err(self.tokens.error(too_deep("operators")));
                }
                parts = vec![Expr::Apply(op, parts)];
            }
            parts.push(self.formula(level + 1)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Expr::Apply(op, parts) })
    }

    fn operand(&mut self) -> Result<Expr> {
        let mut is_negated = false;
        while self.tokens.take("!") {
            is_negated = !is_negated;
        }
        let first = self.tokens.peek();
        let var = if let Some(pieces) = comparison::read(self.tokens)? {
            self.scope.condition(pieces, first)
        } else if self.tokens.take("(") {
            let inner = self.formula(0)?;
            self.tokens.expect(")")?;
            return Ok(if is_negated { Expr::Apply(Op::Not, vec![inner]) } else { inner });
        } else {
            let name = self.tokens.reference("a feature, `!` or `(`")?;
            self.scope.feature(&name, first)
        };
        let var = var.map_err(|message| self.tokens.error_at(first, message))?;
        Ok(Expr::Lit(var.with_value(!is_negated)))
    }
}
