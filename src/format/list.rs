//! Lists of names: one a line in a file, or separated by commas in an argument.

use super::quoting::{quote_unless_bare, quoted_length, unquote};
use super::text::Line;
use super::{Format, Text, canonical};
use crate::error::{Error, Result};
use crate::formula::check_length;

/// The names of a file. A line that is not in quotes is one name, whatever it holds: only the
/// formula can tell whether it ends in a comment.
pub(crate) fn from_lines(text: &Text) -> Result<Vec<String>> {
    let name = |line: Line| {
        let content = line.content();
        let quoted = if content.starts_with('"') { quoted_length(content).ok() } else { None };
        let is_all = |&length: &usize| content[length..].trim_start().starts_with(['#', '!']);
        Ok(read_name(&content[..quoted.filter(is_all).unwrap_or(content.len())])
            .map_err(line.blame())?)
    };
    text.statements().map(name).collect()
}

/// A line of such a file without `# comment` or `! comment` at its end.
pub(crate) fn without_comment(line: &str) -> &str {
    let mut marks = line.match_indices(['#', '!']).map(|(at, _)| &line[..at]);
    marks.find(|before| before.ends_with(char::is_whitespace)).map_or(line, str::trim_end)
}

/// The text of a file that holds `names`.
pub(crate) fn to_lines<'a>(names: impl Iterator<Item = &'a str>) -> Result<String> {
    let line = |name: &str| match Format::Horn.can_hold(name) {
        true => Ok(format!("{}\n", quote_unless_bare(name))),
        false => Err(Error::Request(format!("a file of names cannot hold the name {name:?}"))),
    };
    names.map(line).collect()
}

/// The names of an argument such as `a,b,"c, d",edge(a,b)`.
pub(crate) fn from_commas(list: &str) -> Result<Vec<String>> {
    let list = canonical(list);
    let invalid = |message| Error::Request(format!("in the list `{list}`: {message}"));
    let (mut names, mut rest) = (Vec::new(), list.trim_start());
    while !rest.is_empty() {
        let quoted = if rest.starts_with('"') { quoted_length(rest).map_err(invalid)? } else { 0 };
        let end = first_comma(&rest[quoted..]).map_or(rest.len(), |comma| quoted + comma);
        if end > 0 {
            names.push(read_name(rest[..end].trim_end()).map_err(invalid)?);
        }
        rest = rest.get(end + 1..).unwrap_or("").trim_start();
    }
    Ok(names)
}

/// The first comma that is not within brackets, or within quotes there. A bracket that is never
/// closed is a character like any other.
fn first_comma(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0_usize, 0);
    while let Some(byte) = text.as_bytes().get(at) {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' => depth = depth.saturating_sub(1),
            b'"' => at += quoted_length(&text[at..]).map_or(0, |length| length - 1),
            b',' if depth == 0 => return Some(at),
            _ => {}
        }
        at += 1;
    }
    text.find(',').filter(|_| depth > 0)
}

fn read_name(text: &str) -> std::result::Result<String, String> {
    let name = match text.starts_with('"') {
        true => unquote(text).ok_or("expected one name, with a `\"` at each end")?,
        false => text.into(),
    };
    check_length(&name).map(|()| name.into_owned())
}
