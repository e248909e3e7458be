//! Reads one constraint. As in the reference grammar, all operators group to the left.

use super::tokens::{Kind, Token, Tokens};
use crate::error::Result;
use crate::format::{MAX_NESTING, too_deep};
use crate::formula::{Expr, Op, Var};
use crate::stack::with_stack;

/// From the loosest to the tightest.
pub(super) const OPERATORS: [(Op, &str); 4] =
    [(Op::Iff, "<=>"), (Op::Implies, "=>"), (Op::Or, "|"), (Op::And, "&")];
const ARITHMETIC: [&str; 10] = ["==", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/"];
const FUNCTIONS: [&str; 5] = ["sum", "avg", "len", "floor", "ceil"];

/// Gives the variable for a name that begins at a token.
type LookUp<'a, 't> = &'a mut dyn FnMut(&str, Token<'t>) -> std::result::Result<Var, String>;

pub(super) fn read<'t>(tokens: &mut Tokens<'t>, look_up: LookUp<'_, 't>) -> Result<Expr> {
    Parser { tokens, look_up, chained: 0 }.formula(0)
}

struct Parser<'a, 'b, 't> {
    tokens: &'a mut Tokens<'t>,
    look_up: LookUp<'b, 't>,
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
        self.refuse_arithmetic()?;
        let first = self.tokens.peek();
        let operand = if self.tokens.take("(") {
            let inner = self.formula(0)?;
            self.tokens.expect(")").map(|()| inner)?
        } else {
            let name = self.tokens.reference("a feature, `!` or `(`")?;
            let var = (self.look_up)(&name, first);
            Expr::Lit(var.map_err(|message| self.tokens.error_at(first, message))?.positive())
        };
        self.refuse_arithmetic()?;
        Ok(if is_negated { Expr::Apply(Op::Not, vec![operand]) } else { operand })
    }

    fn refuse_arithmetic(&self) -> Result<()> {
        let token @ Token { kind, text, .. } = self.tokens.peek();
        let after = self.tokens.ahead(1).text;
        let what = match kind {
            Kind::Sign if text == "-" && after == ">" => {
                return Err(self.tokens.error("expected `=>` for an implication, found `->`"));
            }
            Kind::Sign if ARITHMETIC.contains(&text) => format!("arithmetic (`{text}`)"),
            Kind::Number => "arithmetic (a number)".to_owned(),
            Kind::String => "a string constraint".to_owned(),
            Kind::Word if FUNCTIONS.contains(&text) && after == "(" => {
                format!("the aggregate function `{text}`")
            }
            _ => return Ok(()),
        };
        Err(self.tokens.beyond_boolean(token, &what))
    }
}
