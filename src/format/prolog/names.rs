//! The words that mean something to Prolog or clingo, and how each is given any name.

use super::dialect::Dialect;
use super::terms::{Scanner, quote};
use crate::format::paper_test;

/// Directives that declare predicates or say what to print, and so change no rule.
pub(super) const DECLARATIONS: [&str; 5] =
    ["dynamic", "discontiguous", "multifile", "table", "module"];
pub(super) const SHOWING: [&str; 2] = ["#show", "#defined"];
/// Directives of Prolog that look like constraints.
pub(super) const COMMANDS: [&str; 6] =
    ["consult", "ensure_loaded", "include", "initialization", "set_prolog_flag", "use_module"];

/// Whether a name that begins with this word could be taken for something else than an atom.
fn is_reserved(word: &str) -> bool {
    ["true", "false", "not", "end_of_file"]
        .iter()
        .chain(&DECLARATIONS)
        .chain(&COMMANDS)
        .any(|&own| own == word)
}

/// clingo has no quoted atoms, so any other name is the string in an atom of this predicate.
const WRAPPER: &str = "_name";

/// Whether Prolog would run the atom `name` as a predicate of its own.
pub(super) fn is_builtin(name: &str) -> bool {
    const BUILTINS: &str = "fail halt nl repeat assertz( call( catch( findall( forall( format( \
                            ignore( once( print( retract( throw( write( writeln(";
    let functor = name.split_inclusive('(').next().unwrap_or(name);
    BUILTINS.split(' ').any(|builtin| builtin == functor)
}

/// A term without the contents of its strings.
pub(super) fn outside_strings(term: &str) -> impl Iterator<Item = char> {
    let (mut is_inside, mut is_escaped) = (false, false);
    term.chars().filter(move |&c| {
        is_inside ^= c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        !is_inside
    })
}

fn reads_as_itself(name: &str, dialect: Dialect) -> bool {
    Scanner::new(name, dialect).atom().is_ok_and(|read| read == name)
}

/// Whether clingo takes `name` for the atom of just that spelling.
fn is_atom_of_clingo(name: &str) -> bool {
    let code = String::from_iter(outside_strings(name));
    let is_token = |token: &str| match token.trim_start_matches('-').chars().next() {
        Some('0'..='9') => token.parse::<i32>().is_ok(),
        first => first != Some('\'') && token != "not",
    };
    code.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_'(),-#\"".contains(&byte))
        && code.split(['(', ')', ',']).all(is_token)
        && reads_as_itself(name, Dialect::Clingo)
        && is_well_formed(&code, true)
}

/// Whether no bracket follows what cannot have arguments, and no comma lacks its term, except in
/// clingo's tuple of one.
fn is_well_formed(code: &str, allows_tuples: bool) -> bool {
    let mut is_call = Vec::new();
    code.char_indices().all(|(at, c)| {
        let token = code[..at].rsplit(['(', ',', '[']).next().unwrap_or("");
        match c {
            '(' => {
                is_call.push(!token.is_empty());
                let is_functor = |c: char| c.is_alphabetic() || c == '_' || c == '\'';
                token.is_empty()
                    || token.trim_start_matches('-').starts_with(is_functor)
                        && !token.contains([')', ']'])
            }
            ')' | ']' => {
                let is_tuple = c == ')' && is_call.pop() == Some(false) && allows_tuples;
                !token.is_empty() || is_tuple || code[..at].ends_with('[')
            }
            _ => true,
        }
    })
}

/// The name that the atom `name` of clingo stands for.
pub(super) fn unwrapped(name: String) -> String {
    let inner = || {
        let mut scanner =
            Scanner::new(name.strip_prefix(WRAPPER)?.strip_prefix('(')?, Dialect::Clingo);
        let inner = scanner.rest.starts_with('"').then(|| scanner.quoted().ok())??;
        (spell(&inner, Dialect::Clingo) == name).then_some(inner)
    };
    inner().filter(|inner| !inner.is_empty()).unwrap_or(name)
}

/// A name as an atom that clingo, or else Prolog, reads as hornfork does.
pub(super) fn spell(name: &str, dialect: Dialect) -> String {
    if dialect == Dialect::Clingo {
        let is_bare = !name.starts_with(WRAPPER) && is_atom_of_clingo(name);
        return if is_bare { name.to_owned() } else { format!("{WRAPPER}({})", quote(name, '"')) };
    }
    let code = String::from_iter(outside_strings(name));
    let has_prime =
        code.split(['(', ',', '[']).any(|token| !token.starts_with('\'') && token.contains('\''));
    // A line that begins with `analyze(` is a test of the paper's programs.
    let is_bare = !is_reserved(Scanner::new(name, Dialect::Mixed).word())
        && !is_builtin(name)
        && !paper_test::is_call(name)
        && !has_prime
        && is_well_formed(&code, false)
        && [Dialect::Mixed, Dialect::Prolog].iter().all(|&dialect| reads_as_itself(name, dialect));
    if is_bare { name.to_owned() } else { quote(name, '\'') }
}
