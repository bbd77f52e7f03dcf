//! The value of one element.

use super::Code;
use crate::dump::Cell;
use crate::syntax::lexer::{is_name, nesting};
use crate::syntax::{Constants, evaluate, literal};

/// What an element stands for.
pub(super) enum Element {
    Byte(Cell),
    /// Any number of unknown bytes: `HEADER` or `TIMING(1920, 1080)` of another file.
    Unsized,
}

impl Element {
    pub fn cell(&self) -> Cell {
        match self {
            Self::Byte(cell) => *cell,
            Self::Unsized => None,
        }
    }
}

impl Code<'_> {
    /// The element that `tokens`, which are at `offset`, spell.
    pub(super) fn element(&self, tokens: &[&str], offset: usize) -> Element {
        let is_macro = |name: &str| is_name(name) && !name.contains(char::is_lowercase);
        match (tokens, self.value(tokens, offset)) {
            // A field of a structure, or a word of unknown byte order.
            ([_], Some(0x100..)) => Element::Unsized,
            // As in C, only the low byte of an expression counts.
            (_, Some(value)) => Element::Byte(Some(value as u8)),
            ([name] | [name, "(", .., ")"], _) if is_macro(name) => Element::Unsized,
            ([first, ..], _) if first.starts_with(['{', '[', '"', '*', '.']) => Element::Unsized,
            _ => Element::Byte(None),
        }
    }

    /// The value of the constant expression at `offset`.
    pub(super) fn value(&self, tokens: &[&str], offset: usize) -> Option<i64> {
        let number = if let [token] = tokens { literal::number(token) } else { None };
        number.or_else(|| {
            let text = tokens.join(" ");
            let with_constants = || {
                let constants = self.constants.get_or_init(|| Constants::read(self.source));
                evaluate(&constants.replaced(&text, self.source.position(offset).branch))
            };
            evaluate(&text).or_else(|_| with_constants()).ok().map(|value| value as i64)
        })
    }
}

/// The elements between the commas of `tokens`.
pub(super) fn split<'t>(tokens: &'t [&'t str]) -> impl Iterator<Item = &'t [&'t str]> {
    let mut depth = 0;
    let parts = tokens.split(move |token| {
        depth += nesting(token);
        depth == 0 && *token == ","
    });
    parts.filter(|element| !element.is_empty())
}
