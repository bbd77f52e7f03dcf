//! One row of a dump: a prefix, perhaps an offset, the data, perhaps a column of text.

use std::cmp::Ordering;
use std::ops::Range;

use super::line::{Line, Number};
use super::notation::Notation;
use super::prefix::{KERNEL_VERDICTS, Prefix};
use super::word::words;
use crate::dump::Cell;
use crate::edid::framing::{BLOCK_BYTES, HEADER};

/// So many numbers in a list are data, whatever stands around them.
pub(super) const CONVINCING_BYTES: usize = 8;
/// How many numbers before or after the data may be written just like it.
pub(super) const MAX_STRAY_NUMBERS: usize = 2;
/// How many characters that are no hex digits a mistyped row may have.
const MAX_TYPOS: usize = 2;
/// The widest row that is taken to have a column of text.
const MAX_TEXT_COLUMN: usize = 256;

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
    /// Whether it starts its line, and a gap sets off the words after it: `06 af  maker`.
    pub has_remark: bool,
    /// Whether it was mistyped, so that its bytes are unread through no fault of the bus.
    pub is_garbled: bool,
    /// The last number of the prefix and the first of the data, read as hex. Either may be the
    /// row's offset.
    pub offsets: [Option<u64>; 2],
    /// Whether a `*` stands between it and the row before.
    pub follows_star: bool,
}

/// Neighbouring numbers that are written alike.
#[derive(Clone)]
struct Run {
    numbers: Range<usize>,
    bytes: usize,
}

/// The rows that `line` could hold: each run of a block or more; else its longest runs, if they are
/// convincing; else a short run that ends it.
pub(super) fn rows(line: &Line, notation: Notation) -> Vec<Row> {
    let (mut blocks, mut longest, mut short) = (Vec::new(), Vec::<Run>::new(), None);
    for run in runs(line, notation) {
        if run.bytes >= BLOCK_BYTES {
            blocks.push(run);
        } else if run.bytes >= CONVINCING_BYTES {
            match longest.first().map(|other| run.bytes.cmp(&other.bytes)) {
                Some(Ordering::Less) => {}
                Some(Ordering::Equal) => longest.push(run),
                _ => longest = vec![run],
            }
        } else if short.is_none() && run.could_end(line) {
            short = Some(Row::new(line, notation, &run, 0))
                .filter(|row| row.ends_line || row.has_remark);
        }
    }
    // Enough equal runs to fill a block are rows that lost their line ends.
    if longest.iter().map(|run| run.bytes).sum::<usize>() < BLOCK_BYTES {
        longest.drain(..longest.len().saturating_sub(1));
    }
    let mut rows = Vec::<Row>::new();
    for run in if blocks.is_empty() { longest } else { blocks } {
        let prefix_start = rows.last().map_or(0, |before| before.columns.end);
        rows.push(Row::new(line, notation, &run, prefix_start));
    }
    if rows.is_empty() {
        rows.extend(short);
    }
    rows
}

/// Whether a table could start with a short row of `line`, in any notation. See `Table::start`.
/// `00 ff` and `set 0x00` could, and `[ 2.1] usb: retry 12` could not.
pub(super) fn could_start_short(line: &Line) -> bool {
    let could_end = |number: &Number| {
        line.text[number.span.end..].starts_with(b"  ") || line.ends_at(number.span.end)
    };
    let Some(end) = line.numbers.iter().position(could_end) else { return false };
    let before = &line.text[..line.numbers[end].span.start];
    let last_list = line.numbers.chunk_by(|_, next| next.separator.is_some()).next_back();
    last_list.unwrap_or_default().iter().any(|number| could_begin_header(line.digits(number)))
        || !words(before)
            .any(|word| word.is_plain() && !KERNEL_VERDICTS.contains(&&before[word.span]))
}

/// Whether it is the first byte or word of a header in some notation: `00`, `ff00`, `65280`.
fn could_begin_header(digits: &[u8]) -> bool {
    digits.iter().all(|digit| b"0fFb".contains(digit)) || matches!(digits, b"65280" | b"177400")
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
            has_remark: line.text[..first.span.start].trim_ascii().is_empty()
                && matches!(line.text[end..], [b' ', b' ', ..] | [b'\t', ..])
                && numbers.len() > 1,
            is_garbled: false,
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
            && words(data).filter(|word| word.span.len() != self.number_characters).count()
                <= MAX_TYPOS
            && Prefix::new(&line.text[..self.columns.start]).shape == self.prefix.shape;
        is_garbled.then(|| Self {
            span: line.start + self.columns.start..line.start + self.columns.start + data.len(),
            cells: vec![None; self.cells.len()],
            offsets: [None; 2],
            is_garbled: true,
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
    let marks = || text.iter().filter(|byte| byte.is_ascii_graphic()).count();
    // The last item of a list, such as the 00 of `30 30 00]`, is not text.
    let is_column = || text.starts_with(b"  ") || marks() * 2 > cells.len();
    shown.peek().is_some()
        && shown.all(|byte| held.next() == Some(byte))
        && held.count() <= MAX_STRAY_NUMBERS
        && is_column()
}
