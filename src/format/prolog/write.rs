//! Writes one rule a line, for clingo if the output or its source is clingo's, and else for Prolog.

use super::dialect::Dialect;
use super::names::spell;
use crate::error::Result;
use crate::format::Heading;
use crate::format::gloss::Gloss;
use crate::format::write::{Printer, Spelling};
use crate::formula::{Lit, cnf};

pub(super) fn start(heading: &Heading, text: &mut Vec<u8>) -> Result<Box<dyn Printer>> {
    let own = if heading.formula.source.is_clingo { Dialect::Clingo } else { Dialect::Prolog };
    let dialect =
        heading.path.and_then(|path| Dialect::of_path(&path.to_string_lossy())).unwrap_or(own);
    let spelling = Spelling::new(heading.alphabet, |var| spell(heading.names.name(var), dialect));
    // An unusual name could mean something else in the other dialect, or look like another format.
    let is_plain = |atom: &str| {
        atom.chars().all(|c| c.is_ascii_alphanumeric() || "_(),".contains(c))
            && [Dialect::Prolog, Dialect::Clingo].iter().all(|&either| spell(atom, either) == atom)
    };
    if !heading.alphabet.members().all(|var| is_plain(spelling.of(var))) {
        text.extend(dialect.mark().bytes());
    }
    text.extend(heading.commented("%").bytes());
    Ok(Box::new(Program { spelling, gloss: Gloss::new(heading, "%") }))
}

struct Program {
    spelling: Spelling,
    gloss: Option<Gloss>,
}

impl Printer for Program {
    fn clause(&mut self, clause: &[Lit], text: &mut Vec<u8>) -> Result<()> {
        let has_head = self.spelling.list(cnf::heads(clause), b" ; ", text);
        if !has_head || cnf::body(clause).next().is_some() {
            text.extend_from_slice(if has_head { b" :- " } else { b":- " });
            self.spelling.list(cnf::body(clause), b", ", text);
        }
        text.push(b'.');
        if let Some(gloss) = &self.gloss {
            gloss.add(cnf::body(clause), cnf::heads(clause), b" | ", text);
        }
        text.push(b'\n');
        Ok(())
    }
}
