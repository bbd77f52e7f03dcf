//! The general reader: any text that lists bytes in rows.
//!
//! It knows no tool. Each line is cut into numbers (`line`); in each notation the longest list of
//! them is a row (`row`); rows that look alike make a table (`table`); and the table's offsets and
//! content settle its columns and byte order (`layout`).
//!
//! ```text
//! [    2.104] drm: 00000010:  00 18 01 04 95 1a 0e 78  |.......x|
//! '---------- prefix ------'  '------- data --------'  '- text -'
//!                  '-offset'
//! ```
//!
//! A *notation* is a way of writing a byte, such as `0f`, `0x0f` or `15`. A line is tried in those
//! that have a table open or in which it could start one, and most lines of a log in none.
//! A *star* is the lone `*` that `hexdump` prints for repeated rows, and *fill* is the
//! bytes that are put in for a star or for rows that are missing.

mod joined;
mod layout;
mod line;
mod markup;
mod notation;
mod prefix;
mod row;
mod table;
mod word;

use memchr::memchr;

use super::passage::{MAX_IMPLIED_BYTES, Passage, Spelling};
use crate::dump::{Cell, Medium};
use crate::edid::framing::{BLOCK_BYTES, HEADER};
use line::{Line, LongestList};
use notation::Notation;
use row::{CONVINCING_BYTES, MAX_STRAY_NUMBERS, Row};
use table::Table;

/// How many dumps are taken to be interleaved at most.
const MAX_OPEN_TABLES: usize = 4;
/// A longer line is read in pieces, which bounds the memory that its numbers take.
const MAX_LINE_BYTES: usize = 1 << 20;

/// How much fill each byte that is spelt out earns.
const FILL_BYTES_A_BYTE: usize = 8;
/// How many bytes one "message repeated" of syslog may stand for.
const MAX_REPEATED_BYTES: usize = 4 * BLOCK_BYTES;

/// Every run of bytes that `text` lists.
pub(super) fn read(text: &str) -> Vec<Passage> {
    let mut scanners = Notation::ALL.map(Scanner::new);
    let (mut plain, mut numbers, mut start) = (Vec::new(), Vec::new(), 0);
    for piece in lines(text.as_bytes()).flat_map(pieces) {
        plain.clear();
        plain.extend(piece);
        joined::restore_line_ends(&mut plain);
        markup::blank_out(&mut plain);
        for text in lines(&plain) {
            line::find_numbers(text, &mut numbers);
            offer(&Line { start, text, numbers: &numbers }, &mut scanners);
            start += text.len();
        }
    }
    scanners.into_iter().flat_map(Scanner::finish).collect()
}

/// Gives `line` to the scanners that can make something of it.
fn offer(line: &Line, scanners: &mut [Scanner]) {
    let (list, could_start_short) = (line.longest_list(), row::could_start_short(line));
    // `10 20 30` in a dump of hex starts no table of decimals.
    let mut is_taken = false;
    for scanner in scanners {
        let has_row = could_start_short || scanner.notation.most_bytes(list) >= CONVINCING_BYTES;
        if scanner.open.is_empty() {
            if !has_row || is_taken || !scanner.notation.could_start(line) {
                continue;
            }
        } else if !has_row && !scanner.open.iter().any(Table::awaits_short_row) {
            scanner.skip(line);
            scanner.close_those_over();
            continue;
        }
        scanner.read(line);
        is_taken |= scanner.has_taken(line, list);
    }
}

/// Each line with its line end.
fn lines(mut text: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let line = text.split_off(..memchr(b'\n', text).map_or(text.len(), |end| end + 1))?;
        (!line.is_empty()).then_some(line)
    })
}

/// Cuts an overlong line between two words.
fn pieces(mut line: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let beyond = line.get(MAX_LINE_BYTES..).unwrap_or_default();
        let cut = beyond.iter().position(|byte| !byte.is_ascii_alphanumeric());
        let piece = line.split_off(..cut.map_or(line.len(), |cut| MAX_LINE_BYTES + cut))?;
        (!piece.is_empty()).then_some(piece)
    })
}

/// Whether a list is led by its length, as in `128, 0, 255, 255`. A greater length is no byte.
fn starts_with_count(cells: &[Cell]) -> bool {
    matches!(cells, [Some(count), rest @ ..] if usize::from(*count) == rest.len() && rest.starts_with(&HEADER.map(Some)))
}

/// Follows the tables of one notation through a text.
struct Scanner {
    notation: Notation,
    open: Vec<Table>,
    passages: Vec<Passage>,
    fill_left: usize,
}

impl Scanner {
    fn new(notation: Notation) -> Self {
        Self { notation, open: Vec::new(), passages: Vec::new(), fill_left: MAX_IMPLIED_BYTES }
    }

    /// Whether `line` is a row of 8, 16 or 32 bytes in hex, with no more than an offset left over.
    fn has_taken(&self, line: &Line, list: LongestList) -> bool {
        const MAX_OFFSET_DIGITS: usize = 16;
        let row = self.open.last().map(Table::last).filter(|row| row.span.start >= line.start);
        matches!(self.notation, Notation::Pairs | Notation::Marked)
            && row.is_some_and(|row| {
                row.is_convincing()
                    && row.cells.len().is_power_of_two()
                    && row.cells.len() + MAX_STRAY_NUMBERS >= list.numbers
                    && 2 * row.cells.len() + MAX_OFFSET_DIGITS >= list.digits
            })
    }

    fn read(&mut self, line: &Line) {
        if self.read_repeats(line) {
            return;
        }
        let mut rows = row::rows(line, self.notation);
        if let Some(garbled) = self.garbled_row(line, &rows) {
            rows = vec![garbled];
        }
        if rows.is_empty() {
            self.skip(line);
        }
        for row in rows {
            self.read_row(row, line);
        }
        self.close_those_over();
    }

    fn close_those_over(&mut self) {
        while let Some(over) = self.open.iter().position(Table::is_over) {
            self.close(over);
        }
    }

    /// A row with a wrong or missing digit keeps its place, so that the rows after it keep theirs.
    /// `00 18 O1 04`, with a letter O, is such a row.
    fn garbled_row(&self, line: &Line, rows: &[Row]) -> Option<Row> {
        let table = self.open.last().filter(|_| self.notation.is_unmistakable())?;
        let last = table.last();
        let is_due = table.is_uninterrupted() && table.is_in_mid_block() && last.is_convincing();
        let is_short = rows.iter().all(|row| row.cells.len() < last.cells.len());
        (is_due && is_short).then(|| last.garbled_successor(line)).flatten()
    }

    /// Reads a line that says how the last row repeats, if it is one.
    /// That is `*`, `message repeated 3 times`, or the offset `0000100` that ends a dump after a star.
    fn read_repeats(&mut self, line: &Line) -> bool {
        let Some(table) = self.open.last_mut().filter(|table| table.is_fresh()) else {
            return false;
        };
        let last = table.last();
        if line.is_star(last.span.len()) && !(last.prefix.is_comment && line.is_empty_comment()) {
            table.ends_in_star = true;
        } else if let Some(count) = line.syslog_repeats().filter(|_| table.is_uninterrupted()) {
            let room = MAX_REPEATED_BYTES / last.cells.len().max(1);
            (0..count).take(room).for_each(|_| table.push(table.last().clone()));
        } else if let Some(end) = line.lone_offset(last.span.len()).filter(|_| table.ends_in_star) {
            let span = last.span.start..line.start + line.text.trim_ascii_end().len();
            table.push(Row { span, cells: Vec::new(), offsets: [Some(end); 2], ..last.clone() });
        } else {
            return false;
        }
        true
    }

    /// Adds `row` to the open table that it fits best, or starts a table with it.
    fn read_row(&mut self, row: Row, line: &Line) {
        let fits =
            self.open.iter().enumerate().filter_map(|(at, table)| Some((table.fit(&row)?, at)));
        let best = fits.max().map(|(_, at)| at);
        let is_plain_data = |at: usize| {
            self.open[at].is_in_mid_block() && self.open[at].last().offsets[0].is_none()
        };
        if row.is_ruler() && row.offsets[0].is_none() && !best.is_some_and(is_plain_data) {
            return self.open.iter_mut().for_each(|table| table.skip(true));
        }
        let starts_edid = row.has_header();
        let table = match best {
            Some(at) => {
                let mut table = self.open.remove(at);
                table.push(row);
                Some(table)
            }
            None => Table::start(row),
        };
        self.skip(line);
        while starts_edid && !self.open.is_empty() {
            self.close(0);
        }
        if self.open.len() == MAX_OPEN_TABLES {
            let smallest = (0..self.open.len()).min_by_key(|at| self.open[*at].bytes());
            self.close(smallest.unwrap_or(0));
        }
        self.open.extend(table);
    }

    fn skip(&mut self, line: &Line) {
        let is_blank = line.ends_at(0) || line.is_comment();
        self.open.iter_mut().for_each(|table| table.skip(is_blank));
    }

    /// Turns a table into a passage, unless it is too small to be part of an EDID.
    fn close(&mut self, index: usize) {
        let table = self.open.remove(index);
        let (first, last) = (&table.rows[0], table.last());
        let is_worth_reading = table.bytes() >= BLOCK_BYTES / 4 || last.follows_star;
        if !is_worth_reading && !first.has_header() {
            return;
        }
        self.fill_left += table.bytes() * FILL_BYTES_A_BYTE;
        let mut reading = layout::read(&table.rows, self.fill_left);
        if self.notation == Notation::Decimal && starts_with_count(&reading.cells) {
            reading.cells.remove(0);
        }
        self.fill_left = self.fill_left.saturating_sub(reading.cells.len());
        let form = match self.notation.name() {
            "hex" if reading.has_offsets => "hex-dump",
            name => name,
        };
        let span = first.span.start..last.span.end;
        let spelling = Spelling::Rows {
            rank: self.notation as usize,
            is_unmistakable: self.notation.is_unmistakable(),
        };
        let has_failed_reads =
            table.rows.iter().any(|row| !row.is_garbled && row.cells.contains(&None));
        let medium = match first.prefix.is_comment {
            _ if has_failed_reads => Medium::Bus,
            true => Medium::SourceCode,
            false => Medium::Listing,
        };
        let passage = Passage::new(spelling, form, span, reading.cells);
        self.passages.extend(passage.map(|passage| Passage {
            uncounted_star: reading.uncounted_star,
            medium,
            ..passage
        }));
    }

    fn finish(mut self) -> Vec<Passage> {
        while !self.open.is_empty() {
            self.close(0);
        }
        self.passages
    }
}
