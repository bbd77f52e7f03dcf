//! What one cell may hold.

use super::token::Token::{self, Number, Sign, Word};
use super::token::tokens;
use crate::datasheet::vocabulary::{HeadingKind, Unit, vocabulary};
use crate::panel::Limits;

// Where the three columns are in an array of cells or values.
pub(crate) const MIN: usize = 0;
pub(crate) const TYP: usize = 1;
pub(crate) const MAX: usize = 2;

/// Which of [`MIN`], [`TYP`] and [`MAX`] a word names.
pub(crate) fn column(word: &str) -> Option<usize> {
    match vocabulary().heading(word)? {
        HeadingKind::Min => Some(MIN),
        HeadingKind::Typ => Some(TYP),
        HeadingKind::Max => Some(MAX),
        _ => None,
    }
}

pub(crate) fn limits([min, typ, max]: [Option<f64>; 3]) -> Limits {
    Limits { min, typ, max }
}

/// A character that a garbled font left, which may have been a dash, a unit or a sign.
pub(super) fn is_garbled(text: &str) -> bool {
    text.chars().count() == 1 && !text.is_ascii() && Unit::parse(text).is_none()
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
            unit = Unit::parse(word);
            rest = if unit.is_some() { after } else { rest };
        }
        _ => {}
    }
    *tokens = rest;
    Some((value, unit))
}

/// The column that a cell names by its sign, as `≤ 63` does, and the cell without that sign.
pub(crate) fn bound(cell: &str) -> Option<(usize, &str)> {
    let after = |signs: [char; 2]| Some(cell.strip_prefix(signs)?.trim_start_matches(['=', ' ']));
    after(['≤', '<']).map(|rest| (MAX, rest)).or_else(|| Some((MIN, after(['≥', '>'])?)))
}

/// The one number in a cell. Brackets mark it as provisional; a footnote may follow.
pub(crate) fn of_cell(text: &str) -> Option<(f64, Option<Unit>)> {
    if !text.contains(|c: char| c.is_ascii_digit()) {
        return None;
    }
    let is_bracketed = text.starts_with('(') && text.find(')') == Some(text.len() - 1);
    let text = if is_bracketed { &text[1..text.len() - 1] } else { text };
    let tokens = tokens(bound(text).map_or(text, |(_, rest)| rest));
    let mut rest = &tokens[..];
    let measure = take_measure(&mut rest)?;
    match rest {
        [] | [Sign(')' | '.')] | [Number(_), Sign(')')] => Some(measure),
        [Sign('(' | '*' | '※' | '†' | '‡' | '¹' | '³' | '⁰'..='⁹' | '⁽'), ..] => {
            Some(measure)
        }
        [Word(word), ..] if column(word).is_some() || is_note(word) => Some(measure),
        _ => None,
    }
}

/// The label and the three limits of a row that a converter ran together into one cell, as in
/// `Width 172.5 173 173.5`. Only three numbers in rising order say which column is which.
pub(crate) fn run_together(text: &str) -> Option<(String, [String; 3])> {
    let words: Vec<_> = text.split(' ').collect();
    let number = |word: &&str| word.parse::<f64>().ok().filter(|it| it.is_finite());
    let start = words.iter().position(|word| number(word).is_some()).filter(|at| *at > 0)?;
    let values: Vec<_> = words[start..].iter().map_while(number).collect();
    let label = [&words[..start], &words[start + values.len()..]].concat().join(" ");
    (values.len() == 3 && values.is_sorted())
        .then(|| (label, [MIN, TYP, MAX].map(|column| words[start + column].into())))
}

/// Whether a word refers to a footnote, as `Note1` does.
pub(crate) fn is_note(word: &str) -> bool {
    let stem = word.trim_end_matches(|c: char| !c.is_alphabetic());
    vocabulary().heading(stem) == Some(HeadingKind::Note)
}

/// Whether a cell says that it has no value: a dash, `TBD` or `#N/A`.
pub(crate) fn is_placeholder(text: &str) -> bool {
    let letters: String = text.to_lowercase().chars().filter(|c| c.is_alphanumeric()).collect();
    letters.is_empty() || is_garbled(text) || vocabulary().placeholders.contains(&letters)
}

/// Whether a word can fill a cell: a number, a placeholder, or a formula such as `768+A`.
pub(crate) fn is_value(word: &str) -> bool {
    let is_term =
        |term: &str| (1..=4).contains(&term.len()) && term.chars().all(char::is_alphanumeric);
    let is_formula = word.split_once(['+', '-']).is_some_and(|(a, b)| is_term(a) && is_term(b));
    is_formula || is_placeholder(word) || of_cell(word).is_some()
}
