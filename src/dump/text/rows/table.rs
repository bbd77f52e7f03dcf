//! Which rows belong together, when other lines fall between them.

use super::row::Row;
use crate::edid::framing::{BLOCK_BYTES, HEADER, MAX_EDID_BYTES};

/// How many other lines of a log may fall between two rows.
const MAX_INTERRUPTION: usize = 100;

/// The rows of one dump, as far as they have been read. Never empty.
pub(super) struct Table {
    pub rows: Vec<Row>,
    bytes: usize,
    /// How often a row's prefix differed from the one before.
    prefix_changes: usize,
    /// Blank lines and comments since the last row.
    blank_lines: usize,
    /// Any other lines since the last row.
    other_lines: usize,
    /// Whether a `*` follows the last row.
    pub ends_in_star: bool,
    has_stars: bool,
    has_header: bool,
}

/// How well a row goes on from a table, worst first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Fit {
    OtherPrefix,
    SamePrefix,
}

impl Table {
    /// A table that starts with `row`, unless that is only a number in a sentence.
    /// The `12` of `retry 12` is; a line that is only `00` is not.
    pub fn start(row: Row) -> Option<Self> {
        let stands_alone = row.ends_line && (!row.prefix.has_words || row.begins_header());
        (row.is_convincing() || stands_alone).then(|| Self {
            bytes: row.cells.len(),
            has_header: row.has_header() || row.begins_header(),
            rows: vec![row],
            prefix_changes: 0,
            blank_lines: 0,
            other_lines: 0,
            ends_in_star: false,
            has_stars: false,
        })
    }

    pub fn last(&self) -> &Row {
        &self.rows[self.rows.len() - 1]
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn is_uninterrupted(&self) -> bool {
        self.other_lines == 0
    }

    /// Whether the last row was just now. `od` may print a row again in another notation.
    pub fn is_fresh(&self) -> bool {
        self.other_lines <= 1
    }

    /// Whether a few numbers could go on with it. Only an EDID waits for them through other lines,
    /// or each `[mem 0x00001000-0x00001fff]` would have the next hundred lines of a log searched.
    pub fn awaits_short_row(&self) -> bool {
        self.has_header || self.is_fresh()
    }

    /// Whether more rows are due. After a star the length is not known yet, so they always are.
    pub fn is_in_mid_block(&self) -> bool {
        self.has_stars || !self.bytes.is_multiple_of(BLOCK_BYTES)
    }

    /// Whether no more rows can come.
    pub fn is_over(&self) -> bool {
        let patience = if self.bytes < HEADER.len() { 2 } else { MAX_INTERRUPTION };
        self.other_lines > patience || self.rows.len() >= 2 * MAX_EDID_BYTES
    }

    /// How well `row` goes on from this table; `None` if it belongs to another.
    pub fn fit(&self, row: &Row) -> Option<Fit> {
        let last = self.last();
        let has_same_prefix = row.prefix.shape == last.prefix.shape;
        if !row.is_written_like(last) || self.is_ended_by(row, has_same_prefix) {
            None
        } else if has_same_prefix {
            let belongs = self.is_uninterrupted()
                || row.cells.len() == last.cells.len()
                || row.separator == Some(b',')
                || (self.bytes + row.cells.len()).is_multiple_of(BLOCK_BYTES);
            let is_field =
                row.has_remark && self.is_uninterrupted() && last.separator != Some(b',');
            (row.is_convincing() || row.ends_line && belongs || is_field).then_some(Fit::SamePrefix)
        } else {
            self.takes_other_prefix(row).then_some(Fit::OtherPrefix)
        }
    }

    /// After a whole block, or at a header, only a seamless row goes on. A block that is cut off
    /// here is joined to its base block later, by its content.
    /// A *seamless* row is on the very next line, with the same prefix.
    fn is_ended_by(&self, row: &Row, has_same_prefix: bool) -> bool {
        let is_as_long = row.cells.len() == self.last().cells.len();
        let is_same_unit = has_same_prefix && row.prefix.unit == self.last().prefix.unit;
        let is_unit_a_line = row.cells.len().max(self.last().cells.len()) >= BLOCK_BYTES;
        let follows = is_same_unit && self.is_uninterrupted() && !is_unit_a_line;
        if row.has_header() {
            !(follows && is_as_long && self.blank_lines == 0)
        } else if is_unit_a_line
            && (row.cells.len().is_multiple_of(BLOCK_BYTES) || has_same_prefix && !is_same_unit)
        {
            // A read that was cut short does not go on in the line of the next unit.
            true
        } else {
            !(self.is_in_mid_block() || follows && (is_as_long || row.is_convincing()))
        }
    }

    /// The first row may carry the dump's label, or each row the name of its field.
    /// So `EDID: 00 ff ...` goes on in bare rows, and `header: 00 ff ...` with `serial: 06 af ...`.
    fn takes_other_prefix(&self, row: &Row) -> bool {
        if self.bytes < HEADER.len() && row.begins_header() {
            return false;
        }
        let prefixes_vary = self.prefix_changes + 1 == self.rows.len() || self.prefix_changes > 1;
        let is_data = if row.is_convincing() {
            self.is_uninterrupted() || !row.prefix.has_words
        } else {
            self.is_uninterrupted()
                && row.ends_line
                && (row.prefix.is_field_name || !row.prefix.has_words && self.rows.len() == 1)
        };
        prefixes_vary && is_data
    }

    pub fn push(&mut self, mut row: Row) {
        if let [first, second] = &self.rows[..]
            && first.prefix.shape == row.prefix.shape
            && first.prefix.shape != second.prefix.shape
        {
            // The second row was another driver's.
            self.bytes -= second.cells.len();
            self.prefix_changes = 0;
            self.rows.pop();
        }
        row.follows_star = std::mem::take(&mut self.ends_in_star);
        self.has_stars |= row.follows_star;
        self.prefix_changes += usize::from(row.prefix.shape != self.last().prefix.shape);
        self.bytes += row.cells.len();
        (self.blank_lines, self.other_lines) = (0, 0);
        self.rows.push(row);
    }

    /// Counts a line that is none of its rows.
    pub fn skip(&mut self, is_blank: bool) {
        *(if is_blank { &mut self.blank_lines } else { &mut self.other_lines }) += 1;
    }
}
