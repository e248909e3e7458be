//! Numbers, and the escapes within quotes.

use std::str::Chars;

use super::dialect::Dialect;

/// The normal spelling and the length of the number that `text` begins with.
pub(super) fn number(text: &str, dialect: Dialect) -> Option<(String, usize)> {
    let unsigned = text.strip_prefix('-').unwrap_or(text);
    let sign = &text[..text.len() - unsigned.len()];
    let digits = |text: &str, radix| text.find(|c: char| !c.is_digit(radix)).unwrap_or(text.len());
    let whole = Some(digits(unsigned, 10)).filter(|&length| length > 0)?;
    let fraction = unsigned[whole..].strip_prefix('.').map_or(0, |rest| digits(rest, 10));
    let mut length = whole + fraction + usize::from(fraction > 0);
    if dialect == Dialect::Mixed {
        return Some((text[..sign.len() + length].to_owned(), sign.len() + length));
    }
    if let Some(exponent) = unsigned[length..].strip_prefix(['e', 'E']) {
        let bare = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
        let rest = bare.len() - digits(bare, 10);
        length = if rest < bare.len() { unsigned.len() - rest } else { length };
    }
    let radix = [("0x", 16), ("0o", 8), ("0b", 2)].into_iter().find_map(|(prefix, radix)| {
        let rest = unsigned.strip_prefix(prefix)?;
        let length = digits(rest, radix);
        Some((u128::from_str_radix(&rest[..length], radix).ok()?.to_string(), 2 + length))
    });
    let code = || {
        let plain = unsigned.strip_prefix("0'")?.chars().next().filter(|c| !"'\\".contains(*c))?;
        Some((u32::from(plain).to_string(), 2 + plain.len_utf8()))
    };
    let (spelling, length) = match radix.or_else(code) {
        Some(other) => other,
        None if length > whole => {
            (format!("{:?}", unsigned[..length].parse::<f64>().ok()?), length)
        }
        None => (format!("{:0>1}", unsigned[..whole].trim_start_matches('0')), whole),
    };
    let shown_sign = if spelling == "0" { "" } else { sign };
    Some((format!("{shown_sign}{spelling}"), sign.len() + length))
}

/// The character for what follows a backslash.
pub(super) fn escaped(chars: &mut Chars, dialect: Dialect) -> Option<char> {
    let rest = chars.as_str();
    Some(match chars.next()? {
        plain @ ('\\' | '\'' | '"') => plain,
        'n' => '\n',
        't' => '\t',
        _ if dialect != Dialect::Prolog => return None,
        '`' => '`',
        first @ ('x' | '0'..='7') => {
            let (code, after) = rest[usize::from(first == 'x')..].split_once('\\')?;
            *chars = after.chars();
            char::from_u32(u32::from_str_radix(code, if first == 'x' { 16 } else { 8 }).ok()?)?
        }
        letter => char::from(b"\x07\x08\x0c\r\x0b"["abfrv".find(letter)?]),
    })
}
