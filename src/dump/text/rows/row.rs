//! One row of a dump: a prefix, perhaps an offset, the data, perhaps a column of text.

use std::hash::{DefaultHasher, Hasher};
use std::ops::Range;

use super::line::{Line, words};
use super::notation::Notation;
use crate::dump::{BLOCK_BYTES, Cell, HEADER};

/// So many numbers in a list are data, whatever stands around them.
const CONVINCING_BYTES: usize = 8;
/// How many numbers before or after the data may be written just like it.
pub(super) const MAX_STRAY_NUMBERS: usize = 2;
/// The widest row that is taken to have a column of text.
const MAX_TEXT_COLUMN: usize = 256;
/// What Linux says of each block, in the prefix of its rows.
const KERNEL_VERDICTS: [&[u8]; 2] = [b"GOOD", b"ZERO"];

#[derive(Clone, Default)]
pub(super) struct Row {
    /// Where the data is in the file's text.
    pub span: Range<usize>,
    pub cells: Vec<Cell>,
    /// How many bytes each number stands for.
    pub number_bytes: usize,
    pub separator: Option<u8>,
    pub prefix: Prefix,
    /// Whether nothing but punctuation or a column of text follows the data.
    pub ends_line: bool,
    /// The last number of the prefix and the first of the data, read as hex. Either may be the
    /// row's offset.
    pub offsets: [Option<u64>; 2],
    /// Whether a `*` stands between it and the row before.
    pub follows_star: bool,
}

/// What stands before the data.
#[derive(Clone, Copy, Default)]
pub(super) struct Prefix {
    /// A hash of what stays the same from row to row: not times, offsets or indentation.
    pub shape: u64,
    pub has_words: bool,
    /// Whether it ends in a colon.
    pub is_field_name: bool,
}

/// Neighbouring numbers that are written alike.
#[derive(Clone)]
struct Run {
    numbers: Range<usize>,
    bytes: usize,
}

/// The rows that `line` could hold: each run of a block or more, or else its longest run.
pub(super) fn rows(line: &Line, notation: Notation) -> Vec<Row> {
    let (mut chosen, mut longest) = (Vec::new(), None::<Run>);
    for run in runs(line, notation) {
        if run.bytes >= BLOCK_BYTES {
            chosen.push(run);
        } else if longest.as_ref().is_none_or(|longest| run.bytes >= longest.bytes) {
            longest = Some(run);
        }
    }
    let could_be_row = |run: &Run| {
        let end = line.numbers[run.numbers.end - 1].span.end;
        run.bytes >= CONVINCING_BYTES || line.ends_at(end) || line.text[end..].starts_with(b"  ")
    };
    if chosen.is_empty() {
        chosen.extend(longest.filter(could_be_row));
    }
    let mut prefix_start = 0;
    let row = |run: &Run| {
        let row = Row::new(line, notation, run, prefix_start);
        prefix_start = row.span.end - line.start;
        row
    };
    chosen.iter().map(row).collect()
}

fn runs(line: &Line, notation: Notation) -> impl Iterator<Item = Run> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let width_at = |index: usize| notation.width(line, line.numbers.get(index)?);
        let (first, width) =
            (start..line.numbers.len()).find_map(|index| Some((index, width_at(index)?)))?;
        let separator_at = |index: usize| line.numbers.get(index)?.separator;
        let is_listed = |index| {
            separator_at(index).is_some_and(|_| separator_at(index) == separator_at(first + 1))
        };
        let mut end = first + 1;
        while is_listed(end) && width_at(end) == Some(width) {
            end += 1;
        }
        // In `10: 00 ff`, the second number ends one run and starts the next.
        start = (end - 1).max(first + 1);
        let mut bytes = (end - first) * width;
        let is_last = end + 1 == line.numbers.len() && end - first > 1 && is_listed(end);
        if let Some(rest) = width_at(end).filter(|rest| is_last && *rest < width) {
            (end, bytes) = (end + 1, bytes + rest);
        }
        Some(Run { numbers: first..end, bytes })
    })
}

impl Row {
    fn new(line: &Line, notation: Notation, run: &Run, prefix_start: usize) -> Self {
        let numbers = &line.numbers[run.numbers.clone()];
        let (first, mut end) = (&numbers[0], 0);
        let number_bytes = notation.width(line, first).unwrap_or(1);
        let run_ends_line =
            line.text[numbers[numbers.len() - 1].span.end..].trim_ascii().is_empty();
        let mut cells = Vec::with_capacity(run.bytes);
        for number in numbers {
            let is_set_apart = !run_ends_line || number.span.start > end + 1;
            if number.separator == Some(b' ')
                && is_set_apart
                && is_text_of(&cells, &line.text[end..])
            {
                break;
            }
            notation.read(line, number, &mut cells);
            end = number.span.end;
        }
        let index = run.numbers.start;
        Self {
            span: line.start + first.span.start..line.start + end,
            number_bytes,
            separator: numbers.get(1).and_then(|second| second.separator),
            prefix: Prefix::new(&line.text[prefix_start.min(first.span.start)..first.span.start]),
            ends_line: line.ends_at(end) || is_text_of(&cells, &line.text[end..]),
            offsets: [
                index.checked_sub(1).and_then(|at| line.hex_value(at)),
                line.hex_value(index),
            ],
            follows_star: false,
            cells,
        }
    }

    pub fn is_convincing(&self) -> bool {
        self.cells.len() >= CONVINCING_BYTES
    }

    /// Whether its numbers are as wide as those of `other`. Unbroken rows may be of any length.
    pub fn is_written_like(&self, other: &Self) -> bool {
        let is_unbroken = |row: &Self| row.separator.is_none();
        self.number_bytes == other.number_bytes
            || is_unbroken(self) && (is_unbroken(other) || self.number_bytes < other.number_bytes)
    }

    /// Whether it starts an EDID, in either byte order.
    pub fn has_header(&self) -> bool {
        let is_header = |cells: &[Cell]| {
            let swapped = cells.chunks(self.number_bytes).flat_map(|number| number.iter().rev());
            cells == HEADER.map(Some) || swapped.eq(&HEADER.map(Some))
        };
        let starts = self.cells.windows(HEADER.len()).step_by(self.number_bytes);
        starts.take(MAX_STRAY_NUMBERS + 1).any(is_header)
    }

    /// Whether it is the first bytes of a header, which goes on in the next rows.
    pub fn begins_header(&self) -> bool {
        let swapped: Vec<_> = self.cells.iter().rev().copied().collect();
        [&self.cells, &swapped].iter().any(|cells| HEADER.map(Some).starts_with(cells))
    }

    /// Whether it numbers the columns.
    pub fn is_ruler(&self) -> bool {
        // Columns that are numbered in decimal read as 0x09, 0x10.
        let numbers = |(cell, column): (&Cell, u8)| {
            *cell == Some(column) || *cell == Some(column / 10 * 16 + column % 10)
        };
        self.is_convincing() && self.cells.iter().zip(0..100).all(numbers)
    }
}

/// Whether `text` shows the letters and digits among `cells`, as the last column of a dump does.
fn is_text_of(cells: &[Cell], text: &[u8]) -> bool {
    if cells.len() > MAX_TEXT_COLUMN || text.len() > 4 * MAX_TEXT_COLUMN {
        return false;
    }
    let mut shown = text.iter().rev().filter(|byte| byte.is_ascii_alphanumeric()).peekable();
    let mut held = cells.iter().flatten().rev().filter(|byte| byte.is_ascii_alphanumeric());
    let marks = text.iter().filter(|byte| byte.is_ascii_graphic()).count();
    // The last item of a list, such as the 00 of `30 30 00,`, is not text.
    let is_column = text.starts_with(b"  ") && marks > 2 || marks * 2 > cells.len();
    is_column
        && shown.peek().is_some()
        && shown.all(|byte| held.next() == Some(byte))
        && held.count() <= MAX_STRAY_NUMBERS
}

impl Prefix {
    fn new(text: &[u8]) -> Self {
        let (mut shape, mut has_words) = (DefaultHasher::new(), false);
        for word in words(text).map(|span| &text[span]) {
            let varies = word.iter().any(u8::is_ascii_digit)
                || word.iter().all(u8::is_ascii_hexdigit)
                || KERNEL_VERDICTS.contains(&word);
            if !varies {
                shape.write(word);
                has_words = true;
            }
        }
        text.iter().filter(|byte| b"/*=.".contains(byte)).for_each(|mark| shape.write_u8(*mark));
        Self { shape: shape.finish(), has_words, is_field_name: text.trim_ascii().ends_with(b":") }
    }
}
