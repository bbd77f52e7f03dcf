//! The third stage: numbers with their units, as cells and short phrases spell them.

use super::vocabulary::{Unit, vocabulary};
use crate::panel::Limits;

/// A minimum, a typical value and a maximum, of which at least one is given.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Quantity {
    pub limits: Limits,
    pub unit: Option<Unit>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Token<'a> {
    Number(f64),
    Word(&'a str),
    /// Any other character. A tab stands between two cells.
    Sign(char),
}
use Token::{Number, Sign, Word};

pub(super) fn tokens(text: &str) -> Vec<Token<'_>> {
    let is_letter =
        |c: char| c.is_alphabetic() || "°%℃²/".contains(c) || ('㎀'..='㏟').contains(&c);
    let (mut tokens, mut rest, mut is_attached) = (Vec::new(), text, false);
    while let Some(first) = rest.chars().next() {
        let unsigned = rest.strip_prefix(['-', '+']).filter(|_| !is_attached).unwrap_or(rest);
        let mut length = first.len_utf8();
        if unsigned.starts_with(|c: char| c.is_ascii_digit()) {
            let (value, digits) = number(unsigned);
            length = rest.len() - unsigned.len() + digits;
            tokens.push(value.map_or(Sign('?'), |it| Number(if first == '-' { -it } else { it })));
        } else if rest.starts_with("+/-") {
            length = "+/-".len();
            tokens.push(Sign('±'));
        } else if is_letter(first) && first != '/' {
            length = rest.find(|c| !is_letter(c)).unwrap_or(rest.len());
            length +=
                usize::from(rest[..length].ends_with("/m") && rest[length..].starts_with('2'));
            tokens.push(Word(&rest[..length]));
        } else if first != ' ' {
            tokens.push(Sign(match first {
                '[' => '(',
                ']' => ')',
                _ => first,
            }));
        }
        is_attached =
            first.is_alphanumeric() || first == ')' || unsigned.len() < rest.len() && length > 1;
        rest = &rest[length..];
    }
    tokens
}

/// The number at the start of `text`, and its length. `65,000` is grouped, `72,5` has a comma
/// for its point, and `3..2` is none.
fn number(text: &str) -> (Option<f64>, usize) {
    let end = text.find(|c: char| !c.is_ascii_digit() && !".,".contains(c)).unwrap_or(text.len());
    let digits = text[..end].trim_end_matches(['.', ',']);
    let mut groups = digits.split('.').next().unwrap_or_default().split(',');
    let is_grouped = groups.next().is_some_and(|high| high.len() <= 3 && !high.starts_with('0'))
        && groups.all(|group| group.len() == 3);
    let value = digits.replace(',', if is_grouped { "" } else { "." }).parse::<f64>().ok();
    (value.filter(|value| value.is_finite()), digits.len())
}

/// Which of minimum, typical and maximum a word names.
pub(super) fn column(word: &str) -> Option<usize> {
    let kind = vocabulary().heading(word)?;
    ["min", "typ", "max"].iter().position(|name| *name == kind)
}

pub(super) fn limits([min, typ, max]: [Option<f64>; 3]) -> Limits {
    Limits { min, typ, max }
}

/// A character that a garbled font left, which may have been a dash, a unit or a sign.
fn is_garbled(text: &str) -> bool {
    text.chars().count() == 1 && !text.is_ascii() && vocabulary().unit(text).is_none()
}

/// Takes a number off the front, with its unit or the `:1` of a ratio.
pub(super) fn take_measure(tokens: &mut &[Token]) -> Option<(f64, Option<Unit>)> {
    let (mut value, mut rest) = match **tokens {
        [Sign('('), Number(value), Sign(')'), ref rest @ ..] | [Number(value), ref rest @ ..] => {
            (value, rest)
        }
        _ => return None,
    };
    if let [Word("k" | "K"), after @ ..] = rest {
        (value, rest) = (value * 1e3, after);
    }
    let mut unit = None;
    match rest {
        [Sign(':'), Number(1.0), after @ ..] => rest = after,
        [Word(word), after @ ..] if is_garbled(word) => rest = after,
        [Word(word), after @ ..] => {
            unit = vocabulary().unit(word);
            rest = if unit.is_some() { after } else { rest };
        }
        _ => {}
    }
    *tokens = rest;
    Some((value, unit))
}

/// The one number in a cell. Brackets mark it as provisional; a footnote may follow.
pub(super) fn of_cell(text: &str) -> Option<(f64, Option<Unit>)> {
    let is_bracketed = text.starts_with('(') && text.find(')') == Some(text.len() - 1);
    let tokens = tokens(if is_bracketed { &text[1..text.len() - 1] } else { text });
    let mut rest = &tokens[..];
    let measure = take_measure(&mut rest)?;
    match rest {
        [] | [Sign('(' | '*'), ..] | [Sign(')' | '.')] | [Number(_), Sign(')')] => Some(measure),
        [Word(word), ..] if column(word).is_some() => Some(measure),
        _ => None,
    }
}

/// Whether a cell says that it has no value: a dash, `TBD` or `#N/A`.
pub(super) fn is_placeholder(text: &str) -> bool {
    let letters: String = text.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect();
    letters.is_empty() || is_garbled(text) || vocabulary().placeholders.contains(&letters)
}

/// Whether a word can fill a cell: a number, a placeholder, or a formula such as `768+A`.
pub(super) fn is_value(word: &str) -> bool {
    let is_term =
        |term: &str| (1..=4).contains(&term.len()) && term.chars().all(char::is_alphanumeric);
    let is_formula = word.split_once(['+', '-']).is_some_and(|(a, b)| is_term(a) && is_term(b));
    is_formula || is_placeholder(word) || of_cell(word).is_some()
}

/// `-20 to +70 °C` or `3.3 ± 0.3 V`.
pub(super) fn of_span(tokens: &[Token]) -> Option<Quantity> {
    let mut rest = tokens;
    let (first, unit) = take_measure(&mut rest)?;
    let skipped = rest.iter().position(|token| *token != Sign('\t'))?;
    let (link, rest) = rest[skipped..].split_first()?;
    let mut rest = &rest[rest.iter().position(|token| !matches!(token, Sign('\t' | '+')))?..];
    let (second, own_unit) = take_measure(&mut rest)?;
    let limits = match link {
        Sign('~') | Word("to" | "To" | "TO") => Limits::between(Some(first), Some(second)),
        Sign('±') if own_unit == unit || unit.is_none() && own_unit != vocabulary().unit("%") => {
            around(first, second)
        }
        _ => return None,
    };
    let is_mixed = unit.zip(own_unit).is_some_and(|(a, b)| a != b);
    (!is_mixed && !matches!(rest.first(), Some(Number(_))))
        .then_some(Quantity { limits, unit: own_unit.or(unit) })
}

pub(super) fn around(typical: f64, tolerance: f64) -> Limits {
    limits([typical - tolerance, typical, typical + tolerance].map(Some)).map(|value| value)
}

/// A value in words: a span, `45 g (max)`, `Typ. 120 (Max. 128)` or `8 typ / 16 max`. A lone
/// number is typical.
pub(super) fn of_phrase(text: &str) -> Option<Quantity> {
    let tokens = tokens(text);
    if let Some(span) = of_span(&tokens) {
        return Some(span);
    }
    if sides(text).len() > 1
        && tokens.iter().any(|token| matches!(token, Sign('×') | Word("x" | "X")))
    {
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
            Sign('≤' | '<') if !has_number => Some(2),
            Sign('≥' | '>') if !has_number => Some(0),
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
                unit = unit.or(vocabulary().unit(word).filter(|_| !is_remark && !is_side));
                is_remark = true;
            }
            (None, Word(_)) => return None,
            (None, Sign('\t')) => is_remark |= unit.is_some(),
            _ => {}
        }
        previous = token;
    }
    values[1] = values[1].or(unnamed);
    (values != [None; 3]).then_some(Quantity { limits: limits(values), unit })
}

/// The sides in `317.3±0.5 (H) x 242.0 (V) x 6.5 (D, max) mm`.
pub(super) fn sides(text: &str) -> Vec<Limits> {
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
            (Word(word), _, Some(last)) if column(word) == Some(2) && last.max.is_none() => {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_holds_one_number_or_none() {
        for (text, value) in [
            ("65,000", Some(65000.0)),
            ("72000,5", Some(72000.5)),
            ("0,313", Some(0.313)),
            ("(-7.7)", Some(-7.7)),
            ("2K", Some(2000.0)),
            ("500:1", Some(500.0)),
            ("33(*1)", Some(33.0)),
            ("0.5ms", Some(0.5)),
            ("0.7VCC", None),
            ("1366+B", None),
            ("3..2", None),
            ("3.55 / 5.85", None),
            ("VDD - 0.3", None),
        ] {
            assert_eq!(of_cell(text).map(|(value, _)| value), value, "{text}");
        }
    }

    #[test]
    fn a_phrase_says_which_number_is_which() {
        for (text, read) in [
            ("-20 to +70\t°C", "min -20, max 70"),
            ("3.3 ± 0.3V", "min 3, typ 3.3, max 3.6"),
            ("45 (max)\tgram", "max 45"),
            ("Typ.120.0 (Max.128)\t(g)", "typ 120, max 128"),
            ("200 typ. (5 points average) 170 min.", "min 170, typ 200"),
            ("440 cd/m2 (Center 1 point, Typ.)", "typ 440"),
            ("30\tg\t2", "typ 30"),
            ("60\t50\tHz", ""),
            ("-0.3 ~ VCC+0.3", ""),
            ("3.3V ± 10%", "typ 3.3"),
        ] {
            assert_eq!(
                of_phrase(text).map_or(String::new(), |it| it.limits.to_string()),
                read,
                "{text}"
            );
        }
    }

    #[test]
    fn each_side_has_its_own_tolerance() {
        let sides = sides("317.3±0.5(H) x 242(V) x 6.5(D:max)\tmm\t1");
        let read: Vec<_> = sides.iter().map(Limits::to_string).collect();
        assert_eq!(read, ["min 316.8, typ 317.3, max 317.8", "typ 242", "max 6.5"]);
    }
}
