//! Reads the attributes of a feature. Values are kept as text, and constraints are passed on.

use super::tokens::{Kind, Tokens};
use super::write::spell_name;
use crate::error::Result;
use crate::stack::with_stack;

/// Reads the constraint that comes next.
type Constrain<'a, 't> = &'a mut dyn FnMut(&mut Tokens<'t>) -> Result<()>;

/// The keys and values up to a closing brace.
pub(super) fn read<'t>(
    tokens: &mut Tokens<'t>,
    constrain: Constrain<'_, 't>,
) -> Result<Vec<(String, String)>> {
    let mut attributes = Vec::new();
    list(tokens, "}", &mut |tokens| {
        if tokens.take("constraint") {
            return constrain(tokens);
        } else if tokens.take("constraints") {
            return tokens.expect("[").and_then(|()| list(tokens, "]", constrain));
        }
        let key = tokens.reference("the name of an attribute")?;
        let has_value = !matches!(tokens.peek().text, "," | "}");
        if key == "abstract"
            && has_value
            && tokens.peek().text.trim_matches(['\'', '"']).parse::<bool>().is_err()
        {
            return Err(tokens.unexpected("`true` or `false`"));
        }
        let value =
            if has_value { with_stack(|| value(tokens, constrain))? } else { String::new() };
        attributes.push((key, value));
        Ok(())
    })?;
    Ok(attributes)
}

/// Attributes in their braces.
pub(in crate::format) fn spell(attributes: &[(String, String)]) -> String {
    let spelt = |(key, value): &(String, String)| {
        format!("{} {value}", spell_name(key)).trim_end().to_owned()
    };
    format!("{{{}}}", Vec::from_iter(attributes.iter().map(spelt)).join(", "))
}

fn value<'t>(tokens: &mut Tokens<'t>, constrain: Constrain<'_, 't>) -> Result<String> {
    if tokens.take("{") {
        return read(tokens, constrain).map(|attributes| spell(&attributes));
    }
    if tokens.take("[") {
        let mut values = Vec::new();
        list(tokens, "]", &mut |tokens| {
            with_stack(|| value(tokens, constrain)).map(|one| values.push(one))
        })?;
        return Ok(format!("[{}]", values.join(", ")));
    }
    if matches!(tokens.peek().kind, Kind::Word | Kind::Quoted | Kind::String) {
        return Ok(tokens.advance().text.to_owned());
    }
    // A number such as `-1.5`, or a date, comes in several tokens.
    let mut number = String::new();
    while tokens.peek().kind == Kind::Number || matches!(tokens.peek().text, "-" | ".") {
        number += tokens.advance().text;
    }
    if number.is_empty() { Err(tokens.unexpected("a value")) } else { Ok(number) }
}

/// Has `item` read what stands between commas, up to the sign `close`.
fn list<'t>(tokens: &mut Tokens<'t>, close: &str, item: Constrain<'_, 't>) -> Result<()> {
    while !tokens.take(close) {
        item(tokens)?;
        if !tokens.take(",") && tokens.peek().text != close {
            return Err(tokens.unexpected(&format!("`,` or `{close}`")));
        }
    }
    Ok(())
}
