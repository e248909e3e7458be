//! Writes UVL: a tree, and then each clause as a constraint.

use std::borrow::Cow;

use super::constraint::OPERATORS;
use super::read::GROUPS;
use crate::error::Result;
use crate::format::Heading;
use crate::format::write::{Printer, Spelling};
use crate::formula::{Choice, Expr, Group, Lit, Op, Rows, Source, Var, VarSet, cnf};
use crate::stack::with_stack;

/// The words of the language, which as names need quotes.
const KEYWORDS: &str = "Arithmetic Boolean Integer Real String Type alternative as avg cardinality \
                        ceil constraint constraints false features floor imports include len \
                        mandatory namespace optional or sum true";

/// What a UVL output says before its clauses. It has to follow from the formula that is written.
pub(crate) struct Outline {
    /// [`Var::FALSE`], here and as a parent, is a root that is no variable of the output.
    pub root: Var,
    pub groups: Vec<Group>,
    pub constraints: Vec<Expr>,
    pub abstracts: VarSet,
}

impl Outline {
    /// The tree that says nothing.
    fn flat(alphabet: &VarSet) -> Self {
        let (root, members) = (Var::FALSE, alphabet.members().collect());
        let groups = vec![Group { parent: root, choice: Choice::Optional, members }];
        Self {
            root,
            groups,
            constraints: Vec::new(),
            abstracts: VarSet::new(alphabet.bound(), false),
        }
    }
}

pub(super) fn start(heading: &Heading, text: &mut Vec<u8>) -> Result<Box<dyn Printer>> {
    let flat = Outline::flat(heading.alphabet);
    let outline = heading.outline.unwrap_or(&flat);
    let name = |var| match var {
        Var::FALSE => spell(&name_for_root(heading)).into_owned(),
        _ => spell(heading.names.name(var)).into_owned(),
    };
    let mut features = heading.alphabet.clone();
    features[Var::FALSE] = true;
    let spelling = Spelling::new(&features, name);
    let by_parent = outline.groups.iter().map(|group| (group.parent.index(), group));
    let groups = Rows::grouped(features.bound(), by_parent);
    text.extend((heading.commented("//") + "features\n").bytes());
    Branches { outline, groups, spelling: &spelling }.feature(outline.root, 1, text);
    let mut printer = Constraints { spelling, root: outline.root, has_begun: false };
    for constraint in &outline.constraints {
        printer.line(text, |printer, text| printer.formula(constraint, None, text));
    }
    Ok(Box::new(printer))
}

/// The name of a forgotten root, or else a new one.
fn name_for_root(heading: &Heading) -> String {
    let Source { names, tree, .. } = &*heading.formula.source;
    let old = tree.as_ref().map(|tree| names.name(tree.root).replace(['.', '"', '\n'], "_"));
    let mut name = old.unwrap_or_else(|| "Root".to_owned());
    // A root is a fact, so a new one must not pass for a variable that was forgotten.
    while heading.alphabet.members().any(|var| heading.names.name(var) == name)
        || tree.is_none() && names.find(&name).is_some()
    {
        name.push('_');
    }
    name
}

fn spell(name: &str) -> Cow<'_, str> {
    let is_bare = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && KEYWORDS.split(' ').all(|keyword| keyword != name);
    if is_bare { name.into() } else { format!("\"{name}\"").into() }
}

struct Branches<'a> {
    outline: &'a Outline,
    /// By parent.
    groups: Rows<&'a Group>,
    spelling: &'a Spelling,
}

impl Branches<'_> {
    fn feature(&self, feature: Var, tabs: usize, text: &mut Vec<u8>) {
        let is_abstract = feature == Var::FALSE || self.outline.abstracts[feature];
        let attributes = if is_abstract { " {abstract true}" } else { "" };
        let (margin, name) = ("\t".repeat(tabs), self.spelling.of(feature));
        text.extend(format!("{margin}{name}{attributes}\n").bytes());
        for group in self.groups[feature.index()].iter().filter(|group| !group.members.is_empty()) {
            text.extend(format!("{margin}\t{}\n", keyword(group.choice)).bytes());
            for &member in &group.members {
                with_stack(|| self.feature(member, tabs + 2, text));
            }
        }
    }
}

fn keyword(choice: Choice) -> String {
    match choice {
        Choice::Between(least, usize::MAX) => format!("[{least}..*]"),
        Choice::Between(least, most) => format!("[{least}..{most}]"),
        _ => GROUPS.iter().filter(|group| group.0 == choice).map(|group| group.1).collect(),
    }
}

struct Constraints {
    spelling: Spelling,
    root: Var,
    /// Whether the section has its head, which must not stand alone.
    has_begun: bool,
}

impl Constraints {
    fn line(&mut self, text: &mut Vec<u8>, content: impl FnOnce(&Self, &mut Vec<u8>)) {
        if !std::mem::replace(&mut self.has_begun, true) {
            text.extend_from_slice(b"\nconstraints\n");
        }
        text.push(b'\t');
        content(self, text);
        text.push(b'\n');
    }

    /// Writes `expr` as an operand of `outer`. Brackets are left out only where all agree on the
    /// precedence.
    fn formula(&self, expr: &Expr, outer: Option<Op>, text: &mut Vec<u8>) {
        let (op, parts) = match expr {
            Expr::Lit(lit) => {
                text.extend((!lit.is_positive()).then_some(b'!'));
                return self.spelling.name(lit.var(), text);
            }
            Expr::Apply(op, parts) => (*op, parts),
        };
        let is_bracketed = outer.is_some_and(|outer| match op {
            Op::Not => false,
            Op::And | Op::Or => outer != op && !matches!(outer, Op::Implies | Op::Iff),
            _ => true,
        });
        text.extend(is_bracketed.then_some(b'('));
        for (index, part) in parts.iter().enumerate() {
            match OPERATORS.iter().find(|operator| operator.0 == op) {
                Some((_, sign)) if index > 0 => text.extend(format!(" {sign} ").bytes()),
                Some(_) => {}
                None => text.push(b'!'),
            }
            with_stack(|| self.formula(part, Some(op), text));
        }
        text.extend(is_bracketed.then_some(b')'));
    }
}

impl Printer for Constraints {
    fn clause(&mut self, clause: &[Lit], text: &mut Vec<u8>) -> Result<()> {
        let side = |op, vars: &mut dyn Iterator<Item = Var>| {
            Expr::Apply(op, vars.map(|var| Expr::Lit(var.positive())).collect())
        };
        let is_rule = cnf::body(clause).next().and(cnf::heads(clause).next()).is_some();
        let expr = match clause {
            [] => Expr::Lit(self.root.negative()),
            _ if is_rule => Expr::Apply(
                Op::Implies,
                vec![side(Op::And, &mut cnf::body(clause)), side(Op::Or, &mut cnf::heads(clause))],
            ),
            _ => Expr::Apply(Op::Or, clause.iter().copied().map(Expr::Lit).collect()),
        };
        self.line(text, |printer, text| printer.formula(&expr, None, text));
        Ok(())
    }
}
