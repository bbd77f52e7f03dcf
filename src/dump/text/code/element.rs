//! The value of one element.

use super::names::Names;
use super::token::{self, Tokens};
use crate::dump::Cell;
use crate::timing::syntax::expression::evaluate;

/// The words of casts and conversions, in lower case: `(byte)`, `as u8`, `.toByte()`.
const CAST_WORDS: [&str; 17] = [
    "byte",
    "char",
    "uchar",
    "unsigned",
    "signed",
    "int",
    "u8",
    "i8",
    "uint8",
    "uint8_t",
    "int8_t",
    "as",
    "static_cast",
    "std",
    "::",
    "tobyte",
    "toubyte",
];

/// What an element stands for.
pub(super) enum Element {
    Byte(Cell),
    /// Any number of unknown bytes: `HEADER` or `TIMING(1920, 1080)` of another file.
    Unsized,
}

impl Element {
    /// `tokens` have their macros expanded already.
    pub fn of(tokens: &[&str]) -> Self {
        let is_macro = |name: &str| token::is_name(name) && !name.contains(char::is_lowercase);
        match (tokens, value(tokens)) {
            // A field of a structure, or a word of unknown byte order.
            ([_], Some(0x100..)) => Self::Unsized,
            // As in C, only the low byte of an expression counts.
            (_, Some(value)) => Self::Byte(Some(value as u8)),
            ([name] | [name, "(", .., ")"], _) if is_macro(name) => Self::Unsized,
            ([first, ..], _) if first.starts_with(['{', '[', '"', '*', '.']) => Self::Unsized,
            _ => Self::Byte(None),
        }
    }

    pub fn cell(&self) -> Cell {
        match self {
            Self::Byte(cell) => *cell,
            Self::Unsized => None,
        }
    }
}

/// Calls `each` with every element that `tokens` stand for: a macro may hold commas.
pub(super) fn expand(tokens: &[&str], names: &Names, each: &mut dyn FnMut(&[&str])) {
    let has_names = tokens.iter().any(|token| token::is_name(token) && !is_cast(token));
    let expanded = has_names.then(|| names.expand(&tokens.join(" ")));
    let tokens = match &expanded {
        Some(text) => &Vec::from_iter(Tokens::new(text, 0)),
        None => tokens,
    };
    let mut depth = 0;
    let parts = tokens.split(|token| {
        depth += nesting(token);
        depth == 0 && *token == ","
    });
    parts.filter(|element| !element.is_empty()).for_each(each);
}

/// The value of a constant expression, with the macros of the file.
pub(super) fn constant(tokens: &[&str], names: &Names) -> Option<i64> {
    let mut values = Vec::new();
    expand(tokens, names, &mut |element| values.push(value(element)));
    if let [value] = values[..] { value } else { None }
}

/// The value of a constant expression that has no macros left.
pub(super) fn value(tokens: &[&str]) -> Option<i64> {
    if let [token] = tokens {
        return token::number(token);
    }
    let spell =
        |token: &&str| token::number(token).map_or((*token).into(), |number| number.to_string());
    let in_c: Vec<String> = tokens.iter().filter(|token| !is_cast(token)).map(spell).collect();
    // The casts have left their brackets behind.
    let in_c = in_c.join(" ").replace(". ( )", "").replace("( )", "").replace("< >", "");
    evaluate(&in_c).ok().map(|value| value as i64)
}

fn is_cast(token: &str) -> bool {
    CAST_WORDS.iter().any(|word| word.eq_ignore_ascii_case(token))
}

/// How `token` changes the depth of brackets.
pub(super) fn nesting(token: &str) -> isize {
    match token {
        "(" | "[" | "{" => 1,
        ")" | "]" | "}" => -1,
        _ => 0,
    }
}
