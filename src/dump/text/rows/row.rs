//! One row of a dump: a prefix, perhaps an offset, the data, perhaps a column of text.

use std::hash::{DefaultHasher, Hasher};
use std::ops::Range;

use super::line::{Line, words};
use super::notation::Notation;
use crate::dump::Cell;
use crate::edid::framing::{BLOCK_BYTES, HEADER};

/// So many numbers in a list are data, whatever stands around them.
const CONVINCING_BYTES: usize = 8;
/// How many numbers before or after the data may be written just like it.
pub(super) const MAX_STRAY_NUMBERS: usize = 2;
/// How many characters that are no hex digits a mistyped row may have.
const MAX_TYPOS: usize = 2;
/// The widest row that is taken to have a column of text.
const MAX_TEXT_COLUMN: usize = 256;
/// What Linux says of each block, in the prefix of its rows.
const KERNEL_VERDICTS: [&[u8]; 2] = [b"GOOD", b"ZERO"];

#[derive(Clone, Default)]
pub(super) struct Row {
    /// Where the data is in the file's text.
    pub span: Range<usize>,
    /// Where the data is in its line.
    pub columns: Range<usize>,
    /// How many letters and digits spell the data.
    pub characters: usize,
    /// How many spell its first number.
    pub number_characters: usize,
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

/// The rows that `line` could hold: each run of a block or more; else its longest run, if that is
/// convincing; else a short run that ends it.
pub(super) fn rows(line: &Line, notation: Notation) -> Vec<Row> {
    let (mut rows, mut longest, mut short) = (Vec::<Row>::new(), None::<Run>, None);
    for run in runs(line, notation) {
        if run.bytes >= BLOCK_BYTES {
            let prefix_start = rows.last().map_or(0, |before| before.columns.end);
            rows.push(Row::new(line, notation, &run, prefix_start));
        } else if run.bytes >= CONVINCING_BYTES {
            longest = longest.filter(|longest| longest.bytes > run.bytes).or(Some(run));
        } else if short.is_none() && run.could_end(line) {
            short = Some(Row::new(line, notation, &run, 0)).filter(|row| row.ends_line);
        }
    }
    if rows.is_empty() {
        rows.extend(longest.map(|run| Row::new(line, notation, &run, 0)).or(short));
    }
    rows
}

fn runs(line: &Line, notation: Notation) -> impl Iterator<Item = Run> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let run = (start..line.numbers.len()).find_map(|first| Run::at(first, line, notation))?;
        // In `10: 00 ff`, the second number ends one run and starts the next.
        start = (run.numbers.end - 1).max(run.numbers.start + 1);
        Some(run)
    })
    .filter(move |run| notation != Notation::Groups || !run.is_list_of_bytes())
}

impl Run {
    /// Whether it is `00 ff ff`, which is for `Notation::Pairs`, rather than `00ff ffff`.
    fn is_list_of_bytes(&self) -> bool {
        self.bytes > 1 && self.bytes == self.numbers.len()
    }

    /// Whether only punctuation follows it, or it reaches a gap that may set off a column of text.
    /// The short last row `00 5c  .\` reaches such a gap.
    fn could_end(&self, line: &Line) -> bool {
        let end = line.numbers[self.numbers.end - 1].span.end;
        let around =
            &line.text[line.numbers[self.numbers.start].span.end..line.text.len().min(end + 2)];
        line.ends_at(end) || around.windows(2).any(|gap| gap == b"  ")
    }

    /// The run that starts at the number `first`: `00 ff ff` in `00 ff ff, 12`.
    fn at(first: usize, line: &Line, notation: Notation) -> Option<Self> {
        let width = notation.width(line, &line.numbers[first])?;
        let usual = line.numbers.get(first + 1).and_then(|second| second.separator);
        let mut run = Self { numbers: first..first + 1, bytes: width };
        for number in &line.numbers[first + 1..] {
            // Some tools rule a line down the middle.
            let is_ruled =
                run.numbers.len() >= 4 && usual == Some(b' ') && number.separator == Some(b'|');
            let is_listed = usual.is_some() && number.separator == usual || is_ruled;
            let Some(bytes) = is_listed.then(|| notation.width(line, number)).flatten() else {
                break;
            };
            let is_last_group = bytes < width && run.numbers.len() > 1;
            if bytes == width || is_last_group {
                run.numbers.end += 1;
                run.bytes += bytes;
            }
            if bytes != width {
                break;
            }
        }
        Some(run)
    }
}

impl Row {
    fn new(line: &Line, notation: Notation, run: &Run, prefix_start: usize) -> Self {
        let numbers = &line.numbers[run.numbers.clone()];
        let (first, mut end, mut previous_gap) = (&numbers[0], 0, 0);
        let number_bytes = notation.width(line, first).unwrap_or(1);
        let run_ends_line =
            line.text[numbers[numbers.len() - 1].span.end..].trim_ascii().is_empty();
        let mut cells = Vec::with_capacity(run.bytes);
        for number in numbers {
            let gap = number.span.start - end;
            let is_set_apart = !run_ends_line || gap > std::mem::replace(&mut previous_gap, gap);
            if matches!(number.separator, Some(b' ' | b'|'))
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
            columns: first.span.start..end,
            number_characters: first.span.len(),
            characters: characters(&line.text[first.span.start..end]).count(),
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

    /// The row after this one with every byte unread, if `line` is that row with a slip of the pen.
    /// After `00 ff ff ff`, both `00 fg ff ff` and `00 f ff ff` are.
    pub fn garbled_successor(&self, line: &Line) -> Option<Self> {
        let data = line.text.get(self.columns.start..line.text.len().min(self.columns.end + 1))?;
        let strangers = characters(data).filter(|mark| !mark.is_ascii_hexdigit() && **mark != b'x');
        let is_garbled = characters(data).count().abs_diff(self.characters) <= 1
            && strangers.count() <= MAX_TYPOS
            && words(data).filter(|word| word.len() != self.number_characters).count() <= MAX_TYPOS
            && Prefix::new(&line.text[..self.columns.start]).shape == self.prefix.shape;
        is_garbled.then(|| Self {
            span: line.start + self.columns.start..line.start + self.columns.start + data.len(),
            cells: vec![None; self.cells.len()],
            offsets: [None; 2],
            ..self.clone()
        })
    }

    /// Whether it is so long that it is data, and not some numbers in a sentence.
    pub fn is_convincing(&self) -> bool {
        self.cells.len() >= CONVINCING_BYTES
    }

    /// Whether its numbers are as wide as those of `other`. Unbroken rows may be of any length.
    /// `00ff ffff` is not written like `00 ff ff ff`.
    pub fn is_written_like(&self, other: &Self) -> bool {
        let is_unbroken = |row: &Self| row.separator.is_none();
        self.number_bytes == other.number_bytes
            || is_unbroken(self) && (is_unbroken(other) || self.number_bytes < other.number_bytes)
    }

    /// Whether it starts an EDID, in either byte order.
    /// od prints it as `ff00 ffff ffff 00ff`.
    pub fn has_header(&self) -> bool {
        let is_header = |cells: &[Cell]| {
            let swapped = cells.chunks(self.number_bytes).flat_map(|number| number.iter().rev());
            cells == HEADER.map(Some) || swapped.eq(&HEADER.map(Some))
        };
        let starts = self.cells.windows(HEADER.len()).step_by(self.number_bytes);
        starts.take(MAX_STRAY_NUMBERS + 1).any(is_header)
    }

    /// Whether it is the first bytes of a header, which goes on in the next rows.
    /// With one byte a line that is `00`, or `00 00` where the address comes first.
    pub fn begins_header(&self) -> bool {
        let swapped: Vec<_> = self.cells.iter().rev().copied().collect();
        let is_addressed_zero =
            self.cells.len() <= MAX_STRAY_NUMBERS + 1 && self.cells.ends_with(&[Some(0); 2]);
        is_addressed_zero
            || [&self.cells, &swapped].iter().any(|cells| HEADER.map(Some).starts_with(cells))
    }

    /// Whether it numbers the columns.
    /// i2cdump starts with `0  1  2  3  4  5  6  7`.
    pub fn is_ruler(&self) -> bool {
        // Columns that are numbered in decimal read as 0x09, 0x10.
        let numbers = |(cell, column): (&Cell, u8)| {
            *cell == Some(column) || *cell == Some(column / 10 * 16 + column % 10)
        };
        self.is_convincing() && self.cells.iter().zip(0..100).all(numbers)
    }
}

fn characters(text: &[u8]) -> impl DoubleEndedIterator<Item = &u8> {
    text.iter().filter(|byte| byte.is_ascii_alphanumeric())
}

/// Whether `text` shows the letters and digits among `cells`, as the last column of a dump does.
/// `|..AUO.|` shows those of `00 fe 41 55 4f 0a`.
fn is_text_of(cells: &[Cell], text: &[u8]) -> bool {
    if cells.len() > MAX_TEXT_COLUMN || text.len() > 4 * MAX_TEXT_COLUMN {
        return false;
    }
    let mut shown = characters(text).rev().peekable();
    let mut held = cells.iter().flatten().rev().filter(|byte| byte.is_ascii_alphanumeric());
    let marks = text.iter().filter(|byte| byte.is_ascii_graphic()).count();
    // The last item of a list, such as the 00 of `30 30 00]`, is not text.
    let is_column = text.starts_with(b"  ") || marks * 2 > cells.len();
    is_column
        && shown.peek().is_some()
        && shown.all(|byte| held.next() == Some(byte))
        && held.count() <= MAX_STRAY_NUMBERS
}

impl Prefix {
    /// `[ 2.104] drm: 0010:` and `[ 2.105] drm: 0020:` have one shape, and `[ 2.105] usb:` another.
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
