//! Writes one rule a line. A name that is no ground term is a quoted atom.

use super::read::is_reserved;
use super::terms::{Scanner, quote};
use crate::error::Result;
use crate::format::gloss::Gloss;
use crate::format::write::{Printer, Spelling};
use crate::format::{Heading, paper_test};
use crate::formula::{Lit, cnf};

/// Goes first where an unusual name could make the text look like another format.
const MARK: &str = "% format: prolog\n";

pub(super) fn start(heading: &Heading, text: &mut Vec<u8>) -> Result<Box<dyn Printer>> {
    let spelling = Spelling::new(heading.alphabet, |var| spell(heading.names.name(var)));
    let is_plain =
        |name: &str| name.chars().all(|c| c.is_ascii_alphanumeric() || "_(),".contains(c));
    if !heading.alphabet.members().all(|var| is_plain(spelling.of(var))) {
        text.extend(MARK.bytes());
    }
    text.extend(heading.commented("%").bytes());
    Ok(Box::new(Program { spelling, gloss: Gloss::new(heading, "%") }))
}

fn spell(name: &str) -> String {
    let mut scanner = Scanner::new(name);
    // A line that begins with `analyze(` is a test of the paper's programs.
    let is_term = !is_reserved(scanner.word())
        && !paper_test::is_call(name)
        && scanner.atom().is_ok_and(|read| read == name);
    if is_term { name.to_owned() } else { quote(name, '\'') }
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
