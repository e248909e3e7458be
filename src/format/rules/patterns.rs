//! Recognizes decoration by the tokens around it: labels, the start of a set, a schema, and the
//! break between two rules on one line.

use super::tokens::{Kind, Token};

/// The length of a label such as `Rule 1:`, `3.`, `b)` or `(iv)`.
///
/// `:` and `.` are also characters of names, so a label counts as one only where no name could
/// stand without a comma: right before another name or a bracket.
pub(super) fn label_length(tokens: &[Token]) -> Option<usize> {
    let is_counter = |text: &str| {
        text.parse::<u32>().is_ok()
            || matches!(text.as_bytes(), [b'a'..=b'z'])
            || !text.is_empty() && text.trim_matches(['i', 'v', 'x']).is_empty()
    };
    let words = tokens.iter().take_while(|token| token.kind == Kind::Bare).count();
    let length = match (tokens[..words].iter().position(|word| word.text.ends_with(':')), tokens) {
        (Some(last), _) => last + 1,
        (None, [first, ..])
            if words > 0 && first.text.strip_suffix('.').is_some_and(is_counter) =>
        {
            1
        }
        (None, [number, close, ..]) if close.text == ")" && is_counter(number.text) => {
            return Some(2);
        }
        (None, [open, number, close, ..])
            if [open.text, close.text] == ["(", ")"] && is_counter(number.text) =>
        {
            3
        }
        _ => return None,
    };
    matches!(tokens[length].kind, Kind::Bare | Kind::Quoted | Kind::Open | Kind::EmptySet)
        .then_some(length)
}

/// The length of `{` or `F = {`, if the brace opens a set of rules and not a side.
pub(super) fn opening_length(tokens: &[Token]) -> Option<usize> {
    let words = tokens.iter().take(2).take_while(|token| token.kind == Kind::Bare).count();
    let brace = if words > 0 && tokens[words].text == "=" { words + 1 } else { 0 };
    let inside = tokens[brace..].split_first().filter(|(first, _)| first.text == "{")?.1;
    let after = inside
        .iter()
        .find(|token| !token.is_word() && !matches!(token.kind, Kind::And | Kind::Or))?;
    (after.kind != Kind::Close || after.text == ")").then_some(brace + 1)
}

/// Whether `tokens` begin with something like `R(A, B, C)` that no arrow follows.
pub(super) fn is_schema(tokens: &[Token]) -> bool {
    let [name, open, rest @ ..] = tokens else { return false };
    let length = rest.iter().take_while(|token| token.is_word() || token.kind == Kind::And).count();
    name.kind == Kind::Bare
        && open.text == "("
        // `wet(road)` is more likely an atom.
        && length > usize::from(!name.text.starts_with(char::is_uppercase))
        && rest[length].text == ")"
        && (rest[length + 1].ends_statement() || [",", "."].contains(&rest[length + 1].text))
}

/// How many of the tokens between two arrows belong to the first, if something there says so.
pub(super) fn break_between(tokens: &[Token]) -> Option<usize> {
    let after_side = match tokens.first()?.kind {
        Kind::Open => {
            tokens.iter().position(|token| token.kind == Kind::Close).map(|close| close + 1)
        }
        kind => (kind == Kind::EmptySet).then_some(1),
    };
    if let Some(length) = after_side {
        return tokens
            .get(length)
            .map(|next| length + usize::from(next.text == "."))
            .filter(|&length| length < tokens.len());
    }
    // The second rule may have a side in brackets, whose commas are its own.
    let plain = tokens.iter().take_while(|token| token.kind != Kind::Open).count();
    let only = |is_break: &dyn Fn(usize) -> bool| {
        let mut breaks = (0..plain).filter(|&index| is_break(index));
        breaks.next().filter(|_| breaks.next().is_none())
    };
    let is_comma = |index: usize| tokens[index].text == ",";
    let is_spaced =
        |index: usize| tokens.get(index + 1).is_none_or(|&next| !tokens[index].touches(next));
    let is_stop = |index: usize| {
        let (word, next) = (tokens[index], tokens.get(index + 1));
        word.kind == Kind::Bare
            && word.text.ends_with('.')
            && next.is_some_and(|next| next.kind != Kind::And)
            && (index == 0
                || !is_comma(index - 1)
                || word.text[..word.text.len() - 1].parse::<u32>().is_err())
    };
    let has_spaced_list = tokens.windows(2).any(|pair| pair[0].is_word() && pair[1].is_word());
    only(&|index| is_comma(index) && index + 1 == plain && plain < tokens.len())
        .or_else(|| only(&|index| is_comma(index) && is_spaced(index)))
        .or_else(|| only(&is_comma).filter(|_| !has_spaced_list))
        .filter(|_| only(&is_stop).is_none())
        .or_else(|| only(&is_stop).map(|stop| stop + 1))
}
