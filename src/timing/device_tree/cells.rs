//! The numbers in a property: `<800>`, `<0x320>`, `<1 2>, <3>`, `<(WIDTH + 20)>`.

use std::collections::HashMap;
use std::iter::Peekable;
use std::vec;

/// Bounds the work for macros that name each other, and the depth of parentheses.
const MAX_TOKENS: usize = 256;

/// The binary operators, loosest first.
const PRECEDENCE: [&[&str]; 6] =
    [&["|"], &["^"], &["&"], &["<<", ">>"], &["+", "-"], &["*", "/", "%"]];

type Tokens<'a> = Peekable<vec::IntoIter<&'a str>>;

/// The cells of a property's `value`, or why it has none.
pub(super) fn read(value: &str, macros: &HashMap<String, String>) -> Result<Vec<u32>, String> {
    let tokens = &mut expanded(value, macros)?.into_iter().peekable();
    let mut cells = Vec::new();
    loop {
        expect(tokens, "<")?;
        while tokens.next_if_eq(&">").is_none() {
            let number = operand(tokens)?;
            cells.push(number.try_into().map_err(|_| format!("{number} does not fit in a cell"))?);
        }
        if tokens.peek().is_none() {
            return Ok(cells);
        }
        expect(tokens, ",")?;
    }
}

fn expanded<'a>(
    value: &'a str,
    macros: &'a HashMap<String, String>,
) -> Result<Vec<&'a str>, String> {
    let (mut tokens, mut pending) = (Vec::new(), vec![value]);
    for _ in 0..MAX_TOKENS {
        let Some(text) = pending.pop() else { return Ok(tokens) };
        let Some((token, rest)) = first_token(text.trim_start()) else { continue };
        pending.push(rest);
        match macros.get(token) {
            Some(body) => pending.push(body),
            None => tokens.push(token),
        }
    }
    Err("the value is too long, or a macro in it names itself".into())
}

fn first_token(text: &str) -> Option<(&str, &str)> {
    let is_word = |character: char| character.is_ascii_alphanumeric() || character == '_';
    let length = match text.chars().next()? {
        first if is_word(first) => text.find(|next| !is_word(next)).unwrap_or(text.len()),
        _ if text.starts_with("<<") || text.starts_with(">>") => 2,
        first => first.len_utf8(),
    };
    Some(text.split_at(length))
}

fn expect(tokens: &mut Tokens, wanted: &str) -> Result<(), String> {
    match tokens.next() {
        Some(token) if token == wanted => Ok(()),
        Some(token) => Err(format!("found {token:?}, expected {wanted:?}")),
        None => Err(format!("{wanted:?} is missing")),
    }
}

fn operand(tokens: &mut Tokens) -> Result<u64, String> {
    let token = tokens.next().ok_or("\">\" is missing")?;
    if token != "(" {
        return literal(token);
    }
    let value = expression(tokens, 0)?;
    expect(tokens, ")").map(|()| value)
}

fn expression(tokens: &mut Tokens, level: usize) -> Result<u64, String> {
    let Some(operators) = PRECEDENCE.get(level) else { return operand(tokens) };
    let mut left = expression(tokens, level + 1)?;
    while let Some(operator) = tokens.next_if(|token| operators.contains(token)) {
        let right = expression(tokens, level + 1)?;
        left = apply(left, operator, right)
            .ok_or_else(|| format!("{left} {operator} {right} does not fit in a cell"))?;
    }
    Ok(left)
}

fn apply(left: u64, operator: &str, right: u64) -> Option<u64> {
    match operator {
        "|" => Some(left | right),
        "^" => Some(left ^ right),
        "&" => Some(left & right),
        "<<" => left.checked_shl(right.try_into().ok()?),
        ">>" => left.checked_shr(right.try_into().ok()?),
        "+" => left.checked_add(right),
        "-" => left.checked_sub(right),
        "*" => left.checked_mul(right),
        "/" => left.checked_div(right),
        _ => left.checked_rem(right),
    }
}

/// A number as C writes it, so a leading zero makes it octal.
fn literal(token: &str) -> Result<u64, String> {
    if token.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_') {
        return Err(format!("{token} is not defined in this file; run the file through cpp first"));
    }
    let digits = token.trim_end_matches(['u', 'U', 'l', 'L']).to_ascii_lowercase();
    let number = match digits.strip_prefix("0x") {
        Some(hex) => u64::from_str_radix(hex, 16),
        None if digits.starts_with('0') => u64::from_str_radix(&digits, 8),
        None => digits.parse(),
    };
    number.map_err(|_| format!("found {token:?}, expected a whole number"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cells(value: &str) -> Result<Vec<u32>, String> {
        let macros = [("WIDTH", "(2 * 400)"), ("LOOP", "LOOP")];
        read(value, &macros.into_iter().map(|(name, body)| (name.into(), body.into())).collect())
    }

    #[test]
    fn numbers_are_read_as_dtc_reads_them() {
        assert_eq!(cells("<10 0x1F 010>, <7UL>"), Ok(vec![10, 31, 8, 7]));
        assert_eq!(cells("<(WIDTH - 2 * 3 - 4) (1 << 2 + 1 | 1)>"), Ok(vec![790, 9]));
    }

    #[test]
    fn what_is_no_number_is_named() {
        for (value, phrase) in [
            ("<HEIGHT>", "HEIGHT is not defined"),
            ("<LOOP>", "names itself"),
            ("<(1 / 0)>", "1 / 0"),
            ("<0x100000000>", "does not fit"),
            ("<1.5>", "found \".\""),
            ("800", "expected \"<\""),
            ("<800", "is missing"),
        ] {
            assert!(cells(value).unwrap_err().contains(phrase), "{value}: {:?}", cells(value));
        }
    }
}
