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
    // A dash with a space after it is a minus only in `- 20°C to 70°C`.
    let mut rest = tokens.strip_prefix(&[Sign('-')]).unwrap_or(tokens);
    let is_dashed = rest.len() < tokens.len();
    let (first, unit) = take_measure(&mut rest)?;
    if is_dashed && unit != Unit::parse("°C") {
        return None;
    }
    let first = if is_dashed { -first.abs() } else { first };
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

/// The limits of `typical ± tolerance`.
pub(crate) fn around(typical: f64, tolerance: f64) -> Limits {
    limits([typical - tolerance, typical, typical + tolerance].map(Some)).rounded()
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
    let (mut phrase, mut rest, mut previous) = (Phrase::default(), &tokens[..], Sign('\t'));
    while let Some(&token) = rest.first() {
        if let Some((value, unit)) = take_measure(&mut rest) {
            phrase.add_number(previous, value, unit, rest.first())?;
            previous = Number(value);
        } else {
            rest = &rest[1..];
            phrase.add_word_or_sign(previous, token, rest)?;
            previous = token;
        }
    }
    let Phrase { mut values, unnamed, unit, .. } = phrase;
    values[TYP] = values[TYP].or(unnamed);
    (values != [None; 3]).then_some(Quantity { limits: limits(values), unit })
}

/// A phrase so far, read from the left. Its methods give `None` once it proves to be no value.
#[derive(Default)]
struct Phrase {
    values: [Option<f64>; 3],
    unit: Option<Unit>,
    /// A number that waits for its column, as in `45 (max)`.
    unnamed: Option<f64>,
    /// A column that waits for its number, as in `Max. 45`.
    named: Option<usize>,
    has_number: bool,
    /// Whether other words have followed the value, as in `200 (5 points average)`.
    is_in_remark: bool,
}

impl Phrase {
    fn add_number(
        &mut self,
        previous: Token,
        value: f64,
        unit: Option<Unit>,
        next: Option<&Token>,
    ) -> Option<()> {
        // As in `5 points`, `2 * VDD` or `Ta = 25`.
        let is_of_something_else = match next {
            Some(Word(word)) => column(word).is_none(),
            Some(Sign('×' | '*' | '+' | '-' | '~' | '±')) => true,
            _ => {
                matches!(previous, Sign('=' | '>' | '@'))
                    || self.unit.zip(unit).is_some_and(|(a, b)| a != b)
            }
        };
        let is_before_column = matches!(next, Some(Word(_)));
        match self.named.take() {
            _ if is_of_something_else && self.has_number => {}
            _ if is_of_something_else && unit.is_none() => return None,
            Some(column) => self.values[column] = self.values[column].or(Some(value)),
            None if self.has_number && is_before_column && self.unnamed.is_none() => {
                self.unnamed = Some(value)
            }
            None if self.is_in_remark || (self.has_number && previous == Sign('(')) => {}
            // Two numbers and no word on which is which.
            None if self.unnamed.is_some() => return None,
            None => self.unnamed = Some(value),
        }
        self.has_number = true;
        self.unit = self.unit.or(unit);
        Some(())
    }

    fn add_word_or_sign(&mut self, previous: Token, token: Token, rest: &[Token]) -> Option<()> {
        let own_column = match token {
            Word(word) => column(word),
            Sign('≤' | '<') if !self.has_number => Some(MAX),
            Sign('≥' | '>') if !self.has_number => Some(MIN),
            _ => None,
        };
        // In `120 (Max. 128)` the word names the number after it.
        let after = rest.strip_prefix(&[Sign('.')]).unwrap_or(rest);
        let names_next =
            previous == Sign('(') && matches!(after, [Number(_), Sign(')') | Word("g"), ..]);
        match (own_column, token) {
            (Some(column), _) if self.unnamed.is_some() && !names_next => {
                self.values[column] = self.unnamed.take()
            }
            (Some(column), _) => self.named = Some(column),
            (None, Word(word)) if self.has_number => {
                // `(W)` and `(H)` name sides.
                let is_side = previous == Sign('(') && ["W", "H", "V"].contains(&word);
                if !self.is_in_remark && !is_side {
                    self.unit = self.unit.or(Unit::parse(word));
                }
                self.is_in_remark = true;
            }
            (None, Word(_)) => return None,
            (None, Sign('\t')) => self.is_in_remark |= self.unit.is_some(),
            _ => {}
        }
        Some(())
    }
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
            |token: Option<&Token>| token.is_some_and(|it| it.is_times() || *it == Sign('*'));
        // Brackets mostly hold a remark, but in `(216.9) x (135.6)` a provisional side.
        let is_provisional = matches!(
            (before, after),
            ([Sign('(')] | [.., Sign('×') | Word("x" | "X"), Sign('(')], [Sign(')'), ..])
        );
        match (*token, sides.len(), sides.last_mut()) {
            (Sign('('), ..) => depth += 1,
            (Sign(')'), ..) => depth = depth.saturating_sub(1),
            (Sign('\t'), 2.., _) if !is_times(before.last()) && !is_times(after.first()) => break,
            // A remark may follow, as in `x 2.9 mm, PCB area: 5.2`.
            (Sign(':' | '※'), 3.., _) if depth == 0 => break,
            (Word(word), _, Some(last)) if column(word) == Some(MAX) && last.max.is_none() => {
                *last = Limits::between(None, last.typ);
            }
            (Number(value), _, last) if depth == 0 || is_provisional => {
                let is_tolerance = match before {
                    [.., Sign('±')] => true,
                    // In the Symbol font, ± comes out as `r`.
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
