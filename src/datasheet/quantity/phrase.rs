//! Values in words, where no column says which number is which.

use super::cell::{MAX, MIN, TYP, column, is_garbled, limits, take_measure};
use super::token::Token::{self, Number, Sign, Word};
use super::token::tokens;
use crate::datasheet::vocabulary::Unit;
use crate::panel::Limits;

/// A minimum, a typical value and a maximum, of which at least one is given.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Quantity {
    pub limits: Limits,
    pub unit: Option<Unit>,
}

/// `-20 to +70 °C` or `3.3 ± 0.3 V`.
pub(crate) fn of_span(tokens: &[Token]) -> Option<Quantity> {
    let mut rest = tokens;
    let (first, unit) = take_measure(&mut rest)?;
    let skipped = rest.iter().position(|token| *token != Sign('\t'))?;
    let (link, rest) = rest[skipped..].split_first()?;
    let mut rest = &rest[rest.iter().position(|token| !matches!(token, Sign('\t' | '+')))?..];
    let (second, own_unit) = take_measure(&mut rest)?;
    let limits = match link {
        Sign('~') | Word("to" | "To" | "TO") => Limits::between(Some(first), Some(second)),
        Sign('±') if own_unit == unit || unit.is_none() && own_unit != Unit::parse("%") => {
            around(first, second)
        }
        _ => return None,
    };
    let is_mixed = unit.zip(own_unit).is_some_and(|(a, b)| a != b);
    (!is_mixed && !matches!(rest.first(), Some(Number(_))))
        .then_some(Quantity { limits, unit: own_unit.or(unit) })
}

pub(crate) fn around(typical: f64, tolerance: f64) -> Limits {
    limits([typical - tolerance, typical, typical + tolerance].map(Some)).map(|value| value)
}

/// A value in words: a span, `45 g (max)`, `Typ. 120 (Max. 128)` or `8 typ / 16 max`. A lone
/// number is typical.
pub(crate) fn of_phrase(text: &str) -> Option<Quantity> {
    let tokens = tokens(text);
    if let Some(span) = of_span(&tokens) {
        return Some(span);
    }
    if tokens.iter().any(Token::is_times) && sides(text).len() > 1 {
        return None;
    }
    let (mut values, mut unit, mut rest) = ([None::<f64>; 3], None, &tokens[..]);
    let (mut unnamed, mut named, mut previous) = (None, None::<usize>, Sign('\t'));
    let (mut has_number, mut is_remark) = (false, false);
    while let Some(&token) = rest.first() {
        if let Some((value, own_unit)) = take_measure(&mut rest) {
            let is_other = match rest.first() {
                Some(Word(word)) => column(word).is_none(),
                Some(Sign('×' | '*' | '+' | '-' | '~' | '±')) => true,
                _ => {
                    matches!(previous, Sign('=' | '>' | '@'))
                        || unit.zip(own_unit).is_some_and(|(a, b)| a != b)
                }
            };
            match named.take() {
                _ if is_other && !has_number && own_unit.is_none() => return None,
                _ if is_other && has_number => {}
                Some(column) => values[column] = values[column].or(Some(value)),
                None if has_number
                    && matches!(rest.first(), Some(Word(_)))
                    && unnamed.is_none() =>
                {
                    unnamed = Some(value)
                }
                None if is_remark || (has_number && previous == Sign('(')) => {}
                // Two numbers and no word on which is which.
                None if unnamed.is_some() => return None,
                None => unnamed = Some(value),
            }
            (has_number, unit, previous) = (true, unit.or(own_unit), Number(value));
            continue;
        }
        rest = &rest[1..];
        let own_column = match token {
            Word(word) => column(word),
            Sign('≤' | '<') if !has_number => Some(MAX),
            Sign('≥' | '>') if !has_number => Some(MIN),
            _ => None,
        };
        let after = rest.strip_prefix(&[Sign('.')]).unwrap_or(rest);
        let leads = previous == Sign('(')
            && matches!(after, [Number(_), Sign(')'), ..] | [Number(_), Word("g"), ..]);
        match (own_column, token) {
            (Some(column), _) if unnamed.is_some() && !leads => values[column] = unnamed.take(),
            (Some(column), _) => named = Some(column),
            (None, Word(word)) if has_number => {
                // `(W)` and `(H)` name sides.
                let is_side = previous == Sign('(') && ["W", "H", "V"].contains(&word);
                unit = unit.or(Unit::parse(word).filter(|_| !is_remark && !is_side));
                is_remark = true;
            }
            (None, Word(_)) => return None,
            (None, Sign('\t')) => is_remark |= unit.is_some(),
            _ => {}
        }
        previous = token;
    }
    values[TYP] = values[TYP].or(unnamed);
    (values != [None; 3]).then_some(Quantity { limits: limits(values), unit })
}

/// The sides in `317.3±0.5 (H) x 242.0 (V) x 6.5 (D, max) mm`.
pub(crate) fn sides(text: &str) -> Vec<Limits> {
    /// No module is thinner, so a smaller number after an unreadable sign is a tolerance.
    const MAX_TOLERANCE: f64 = 0.5;
    let tokens = tokens(text);
    let (mut sides, mut depth) = (Vec::<Limits>::new(), 0u32);
    for (index, token) in tokens.iter().enumerate() {
        let (before, after) = (&tokens[..index], &tokens[index + 1..]);
        let is_times =
            |token: Option<&Token>| matches!(token, Some(Sign('×' | '*') | Word("x" | "X")));
        let is_provisional = matches!(
            (before, after),
            ([Sign('(')] | [.., Sign('×') | Word("x" | "X"), Sign('(')], [Sign(')'), ..])
        );
        match (*token, sides.len(), sides.last_mut()) {
            (Sign('('), ..) => depth += 1,
            (Sign(')'), ..) => depth = depth.saturating_sub(1),
            (Sign('\t'), 2.., _) if !is_times(before.last()) && !is_times(after.first()) => break,
            (Word(word), _, Some(last)) if column(word) == Some(MAX) && last.max.is_none() => {
                *last = Limits::between(None, last.typ);
            }
            (Number(value), _, last) if depth == 0 || is_provisional => {
                let is_tolerance = match before {
                    [.., Sign('±')] => true,
                    [.., Number(_), Word(sign)] => {
                        value <= MAX_TOLERANCE && (*sign == "r" || is_garbled(sign))
                    }
                    _ => false,
                };
                match last.filter(|_| is_tolerance) {
                    Some(last) => *last = last.typ.map_or(*last, |typical| around(typical, value)),
                    None => sides.push(limits([None, Some(value), None])),
                }
            }
            _ => {}
        }
    }
    sides
}
