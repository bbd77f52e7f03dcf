//! C's constant expressions, once their macros are expanded: `(800 + 40) * 60 / 1000`.

use std::iter::Peekable;
use std::vec;

use super::lexer::{is_name, words};
use super::literal;

/// Bounds the depth of recursion.
const MAX_TOKENS: usize = 400;

/// Up to here an `f64` holds every whole number.
const MAX_EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// The binary operators, loosest first.
const PRECEDENCE: [&[&str]; 10] = [
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", ">", "<=", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];

type Tokens<'a> = Peekable<vec::IntoIter<&'a str>>;

#[derive(Clone, Copy)]
struct Number {
    value: f64,
    /// Integers divide without a remainder.
    is_integer: bool,
}

impl Number {
    fn integer(value: impl Into<f64>) -> Self {
        Self { value: value.into().trunc(), is_integer: true }
    }
}

/// The value of `text`, or why it has none.
pub(crate) fn evaluate(text: &str) -> Result<f64, String> {
    let is_prefix = |word: &&str| matches!(*word, "std" | "::" | "static_cast");
    let words: Vec<_> = words(text).filter(|it| !is_prefix(it)).take(MAX_TOKENS + 1).collect();
    if words.len() > MAX_TOKENS {
        return Err("the value is too long".into());
    }
    let tokens = &mut words.into_iter().peekable();
    let number = conditional(tokens)?;
    match tokens.next() {
        Some(token) => Err(format!("found {token:?} after the number")),
        None => Ok(number.value),
    }
}

fn expect(tokens: &mut Tokens, wanted: &str) -> Result<(), String> {
    match tokens.next() {
        Some(token) if token == wanted => Ok(()),
        Some(token) => Err(format!("found {token:?}, expected {wanted:?}")),
        None => Err(format!("{wanted:?} is missing")),
    }
}

fn conditional(tokens: &mut Tokens) -> Result<Number, String> {
    let test = binary(tokens, 0)?;
    if tokens.next_if_eq(&"?").is_none() {
        return Ok(test);
    }
    let if_true = conditional(tokens)?;
    expect(tokens, ":")?;
    let if_false = conditional(tokens)?;
    Ok(if test.value == 0.0 { if_false } else { if_true })
}

/// An operand, and all that follows it with operators of `min_level` or tighter.
fn binary(tokens: &mut Tokens, min_level: usize) -> Result<Number, String> {
    let level_of = |token: &&str| PRECEDENCE.iter().position(|level| level.contains(token));
    let mut left = operand(tokens)?;
    // Rust's `as u8` and Kotlin's `.toByte()`.
    while let Some(mark) = tokens.next_if(|token| matches!(*token, "as" | ".")) {
        left = cast(tokens).ok_or_else(|| format!("found {mark:?} after the number"))?(left);
        if mark == "." {
            expect(tokens, "(").and_then(|()| expect(tokens, ")"))?;
        }
    }
    while let Some(level) = tokens.peek().and_then(level_of).filter(|level| *level >= min_level) {
        let operator = tokens.next().unwrap_or_default();
        let right = binary(tokens, level + 1)?;
        left = apply(left, operator, right)
            .filter(|result| result.value.abs() < MAX_EXACT)
            .ok_or_else(|| format!("{} {operator} {} is out of range", left.value, right.value))?;
    }
    Ok(left)
}

fn operand(tokens: &mut Tokens) -> Result<Number, String> {
    // `byte(x)` and `byte{x}`.
    if let Some(convert) = cast(tokens) {
        return operand(tokens).map(convert);
    }
    match tokens.next().ok_or("a number is missing")? {
        "+" => operand(tokens),
        "-" => operand(tokens).map(|number| Number { value: 0.0 - number.value, ..number }),
        "~" => operand(tokens).map(|number| Number::integer(-1.0 - number.value)),
        "!" => operand(tokens).map(|number| Number::integer(number.value == 0.0)),
        // `(u8)x`, and what is left of `static_cast<u8>(x)`.
        open @ ("(" | "<") if tokens.peek().is_some_and(is_type) && !is_call(tokens) => {
            let convert = cast(tokens).unwrap_or(|number| number);
            expect(tokens, if open == "(" { ")" } else { ">" })?;
            operand(tokens).map(convert)
        }
        "{" => conditional(tokens).and_then(|number| expect(tokens, "}").map(|()| number)),
        "(" => conditional(tokens).and_then(|number| expect(tokens, ")").map(|()| number)),
        "true" => Ok(Number::integer(1)),
        "false" => Ok(Number::integer(0)),
        name if is_name(name) => Err(format!(
            "{name} is not defined for certain in this file or in one beside it; \
             run the file through cpp first"
        )),
        token => number(token)
            .filter(|number| number.value < MAX_EXACT)
            .ok_or_else(|| format!("found {token:?}, expected a number")),
    }
}

const BYTE_TYPES: &str = "byte char uchar u8 i8 uint8 uint8_t int8_t toByte toUByte";
/// Those that hold every length.
const WIDER_TYPES: &str = "int signed unsigned long short float double size_t u16 u32 u64 \
    uint16_t uint32_t uint64_t int16_t int32_t int64_t";

fn is_type(token: &&str) -> bool {
    BYTE_TYPES.split(' ').chain(WIDER_TYPES.split(' ')).any(|name| name.eq_ignore_ascii_case(token))
}

/// Whether the type that comes next is that of `byte(x)`.
fn is_call(tokens: &Tokens) -> bool {
    tokens.clone().nth(1) == Some("(")
}

/// Takes the words of a type, if they come next, and gives the conversion to it.
fn cast(tokens: &mut Tokens) -> Option<fn(Number) -> Number> {
    let last = std::iter::from_fn(|| tokens.next_if(is_type)).last()?;
    Some(match last {
        "float" | "double" => |number| Number { is_integer: false, ..number },
        _ if WIDER_TYPES.split(' ').any(|name| name == last) => |it| Number::integer(it.value),
        _ => |number| Number::integer(number.value as i64 as u8),
    })
}

fn apply(left: Number, operator: &str, right: Number) -> Option<Number> {
    let is_integer = left.is_integer && right.is_integer;
    let (a, b) = (left.value, right.value);
    let (whole_a, whole_b) = (a as i128, b as i128);
    let whole = |value: i128| is_integer.then(|| Number::integer(value as f64));
    let shift = u32::try_from(whole_b).ok().filter(|bits| *bits < u64::BITS);
    let truth = |holds: bool| Some(Number::integer(holds));
    match operator {
        "+" => Some(Number { value: a + b, is_integer }),
        "-" => Some(Number { value: a - b, is_integer }),
        "*" => Some(Number { value: a * b, is_integer }),
        "/" if !is_integer => Some(Number { value: a / b, is_integer }),
        "/" => whole(whole_a.checked_div(whole_b)?),
        "%" => whole(whole_a.checked_rem(whole_b)?),
        "|" => whole(whole_a | whole_b),
        "^" => whole(whole_a ^ whole_b),
        "&" => whole(whole_a & whole_b),
        "<<" => whole(whole_a << shift?),
        ">>" => whole(whole_a >> shift?),
        "||" => truth(a != 0.0 || b != 0.0),
        "&&" => truth(a != 0.0 && b != 0.0),
        "==" => truth(a == b),
        "!=" => truth(a != b),
        "<" => truth(a < b),
        ">" => truth(a > b),
        "<=" => truth(a <= b),
        _ => truth(a >= b),
    }
}

fn number(token: &str) -> Option<Number> {
    let fraction = || {
        let value = token.trim_end_matches(['f', 'F', 'l', 'L']).parse().ok();
        value
            .filter(|_| token.contains(['.', 'e', 'E']))
            .map(|value| Number { value, is_integer: false })
    };
    literal::number(token).map(|whole| Number::integer(whole as f64)).or_else(fraction)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_those_of_c() {
        for (text, value) in [
            ("0x1F + 010 + 7UL", 46.0),
            ("800 - 2 * 3 - 4", 790.0),
            ("1 << 2 + 1 | 1", 9.0),
            ("7 / 2 * 2", 6.0),
            ("7 / 2.0f", 3.5),
            ("(uint16_t)480 + (unsigned int)1.5e1", 495.0),
            ("(byte) -1 + 0x180.toByte() + (0x101 as u8) + std::byte{2}", 386.0),
            ("static_cast<uint8_t>(0x103) + (byte(4))", 7.0),
            ("2 > 1 && !0 ? -3 : ~0", -3.0),
        ] {
            assert_eq!(evaluate(text), Ok(value), "{text}");
        }
    }

    #[test]
    fn what_is_no_number_is_named() {
        for (text, phrase) in [
            ("HEIGHT", "HEIGHT is not defined"),
            ("1 / 0", "1 / 0"),
            ("1 << 60", "out of range"),
            ("(800", "is missing"),
            ("800 480", "found \"480\""),
            (&"(".repeat(MAX_TOKENS), "is missing"),
            (&"(".repeat(MAX_TOKENS + 1), "too long"),
        ] {
            assert!(evaluate(text).unwrap_err().contains(phrase), "{text}");
        }
    }
}
