//! An assembler's data: `header: db 00h, 0FFh ; comment`, `.ascii "AUO"`, `.fill 10, 1, 0x20`.

use std::ops::Range;

use super::Code;
use super::bytes::Bytes;
use super::cursor::{Cursor, line_start};
use super::element::{self, Element};
use crate::dump::Cell;
use crate::edid::framing::{HEADER, MAX_EDID_BYTES};
use crate::syntax::literal;

/// The most tokens up to and with the directive.
const MAX_LEADING_TOKENS: usize = 4;

/// What a directive does with its operands.
#[derive(Clone, Copy)]
enum Directive {
    /// Lays each down in so many bytes.
    Data(usize),
    /// A count, then the size if `has_size`, then the value.
    Fill { has_size: bool },
    /// Defines a name, and lays nothing down.
    Equate,
}

fn directive(word: &str) -> Option<Directive> {
    Some(match word.to_ascii_lowercase().as_str() {
        "db" | "byte" | "defb" | "dcb" | "fcb" | "b" | "dt" | "retlw" | "ascii" => {
            Directive::Data(1)
        }
        "dw" | "hword" | "short" | "defw" => Directive::Data(2),
        "dd" | "long" => Directive::Data(4),
        "fill" => Directive::Fill { has_size: true },
        "space" | "skip" | "zero" => Directive::Fill { has_size: false },
        "equ" | "set" | "=" => Directive::Equate,
        _ => return None,
    })
}

/// The data from the line of `header` on, as far as the EDID goes.
pub(super) fn read(code: &Code, header: usize) -> Option<(Range<usize>, Vec<Cell>)> {
    // With one byte a line, the header starts on the line above.
    (0..2).find_map(|above| {
        let start = line_start(code.text, header, above);
        let (mut tokens, mut bytes, mut end) =
            (Cursor::new(code.text, start), Bytes::default(), start);
        while bytes.next < bytes.declared_length() && !bytes.lacks_header() {
            let Some(line) = tokens.until(|token| token == "\n") else { break };
            let line = line.split(|token| matches!(*token, ";" | "@")).next().unwrap_or_default();
            if lay_down(code, line, end, &mut bytes).is_none() {
                break;
            }
            end = tokens.at;
        }
        let is_edid = bytes.next >= HEADER.len() && !bytes.lacks_header() && end >= header;
        is_edid.then(|| (start..end, bytes.finish(0, None)))
    })
}

/// `None` if the line is neither data nor empty but for a label.
fn lay_down(code: &Code, line: &[&str], offset: usize, bytes: &mut Bytes) -> Option<()> {
    let line = match line {
        [_, ":", rest @ ..] | [".", _, ":", rest @ ..] | rest => rest,
    };
    // A label needs no colon, `dc.b` is three tokens, and a count may come first: `times 2 * 5 db 0`.
    let is_repeated = line.first().is_some_and(|word| word.eq_ignore_ascii_case("times"));
    let words = line.iter().take(if is_repeated { line.len() } else { MAX_LEADING_TOKENS });
    let Some((at, directive)) =
        words.enumerate().find_map(|(at, word)| Some((at, directive(word)?)))
    else {
        return (line.len() <= 1).then_some(());
    };
    let operands = element::split(&line[at + 1..]);
    let value = |tokens| code.value(tokens, offset);
    match directive {
        Directive::Data(width) => {
            let count = if is_repeated { value(&line[1..at]) } else { Some(1) };
            operands.for_each(|operand| match operand {
                [count @ .., dup, "(", item, ")"] if dup.eq_ignore_ascii_case("dup") => {
                    repeat(value(count), data(code, &[item], offset, width), bytes);
                }
                _ => repeat(count, data(code, operand, offset, width), bytes),
            });
        }
        Directive::Fill { has_size } => {
            let values = Vec::from_iter(operands.map(value));
            let size = values.get(1).filter(|_| has_size).map_or(Some(1), |size| *size);
            let value = values.get(1 + usize::from(has_size)).map_or(Some(0), |value| *value);
            let width = size
                .and_then(|size| usize::try_from(size).ok())
                .filter(|size| (1..=4).contains(size));
            repeat(*values.first()?, width.map(|width| word(value, width)), bytes);
        }
        Directive::Equate => {}
    }
    Some(())
}

/// The bytes of an operand, if it is known how many they are.
fn data(code: &Code, operand: &[&str], offset: usize, width: usize) -> Option<Vec<Cell>> {
    let text = if let [token] = operand { literal::string(token) } else { None };
    match (text, code.element(operand, offset)) {
        (Some(text), _) => Some(text.into_iter().map(Some).collect()),
        _ if width > 1 => Some(word(code.value(operand, offset), width)),
        (_, Element::Byte(cell)) => Some(vec![cell]),
        (_, Element::Unsized) => None,
    }
}

/// The byte order is the processor's, which the file does not state. So only a word that reads the
/// same either way is known: `0x0101`.
fn word(value: Option<i64>, width: usize) -> Vec<Cell> {
    let bytes = value.map(|value| value.to_le_bytes()[..width].to_vec());
    match bytes.filter(|bytes| bytes.iter().eq(bytes.iter().rev())) {
        Some(bytes) => bytes.into_iter().map(Some).collect(),
        None => vec![None; width],
    }
}

fn repeat(count: Option<i64>, cells: Option<Vec<Cell>>, bytes: &mut Bytes) {
    let Some((count, cells)) = count.and_then(|count| usize::try_from(count).ok()).zip(cells)
    else {
        bytes.lose_count();
        bytes.put(None);
        return;
    };
    let length = count.saturating_mul(cells.len()).min(MAX_EDID_BYTES - bytes.next);
    cells.iter().cycle().take(length).for_each(|cell| bytes.put(*cell));
}
