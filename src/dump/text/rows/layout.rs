//! From the rows of a table to its bytes: which columns are data, in which byte order, and where
//! each row belongs.

use std::ops::Range;

use super::row::{MAX_STRAY_NUMBERS, Row};
use crate::dump::likeness::Likeness;
use crate::dump::{Cell, zero_filled};
use crate::edid::framing::{BLOCK_BYTES, MAX_EDID_BYTES};

/// The radixes that offsets are counted in.
const RADIXES: [u64; 3] = [16, 8, 10];
/// The widest word that a tool prints in the processor's byte order.
const MAX_WORD_BYTES: usize = 16;
/// Readings are compared with no more fill than this, and only the best gets all of its own.
const MAX_TRIAL_FILL_BYTES: usize = 16 * BLOCK_BYTES;

/// One way of understanding a table.
pub(super) struct TableBytes {
    pub cells: Vec<Cell>,
    pub has_offsets: bool,
    /// Where a row is that follows a `*`, if no offset says how much the star stands for.
    pub uncounted_star: Option<usize>,
    likeness: Likeness,
    has_usual_order: bool,
    /// Whether a gap was too long to be filled in full.
    is_abridged: bool,
}

/// Which of a row's bytes are data.
#[derive(Clone, Copy, PartialEq)]
enum Columns {
    All,
    AllBut { leading: usize },
    First(usize),
    Last(usize),
}

/// The reading that gives the most believable EDID; of equals, the plainest. About `max_fill`
/// bytes at most are put in for rows that are not there.
pub(super) fn read(rows: &[Row], max_fill: usize) -> TableBytes {
    let word = rows[0].number_bytes;
    let could_be_swapped = word.is_power_of_two() && (2..=MAX_WORD_BYTES).contains(&word);
    let trial_fill = max_fill.min(MAX_TRIAL_FILL_BYTES);
    let mut best = TableBytes::new(rows, Columns::All, false, trial_fill);
    let mut choice = (Columns::All, false);
    for columns in column_choices(rows) {
        for is_swapped in [false, true] {
            if is_swapped && !could_be_swapped || !is_swapped && columns == Columns::All {
                continue;
            }
            let reading = TableBytes::new(rows, columns, is_swapped, trial_fill);
            // Dropping a column could also hide a byte that slipped in.
            let is_borne_out = columns.leaves_usual_width()
                || reading.has_offsets
                || reading.likeness.sound_blocks > 0;
            if is_borne_out && reading.merit() > best.merit() {
                (best, choice) = (reading, (columns, is_swapped));
            }
        }
    }
    if best.is_abridged { TableBytes::new(rows, choice.0, choice.1, max_fill) } else { best }
}

/// An offset, a line number or the end of a time may look just like the data next to it.
/// In `10 00 18 01 04 95 1a 0e 78` the first number is the offset, and only the other rows can tell.
fn column_choices(rows: &[Row]) -> Vec<Columns> {
    let word = rows[0].number_bytes;
    let mut choices = vec![Columns::All];
    choices.extend((1..=MAX_STRAY_NUMBERS).map(|count| Columns::AllBut { leading: count * word }));
    let usual = rows[(rows.len() - 1) / 2].cells.len();
    let round = 1 << usual.max(1).ilog2();
    // One row that is too long is damage, and not a column.
    let has_column_beyond = |width: usize| {
        let longer = rows.iter().filter(|row| row.cells.len() > width).count();
        width >= word && usual <= width + MAX_STRAY_NUMBERS * word && longer >= rows.len().min(2)
    };
    if has_column_beyond(round) {
        choices.extend([Columns::Last(round), Columns::First(round)]);
    }
    // Words after a row may start with a number: `00 00 00 00 67 degrees`.
    let mut longer = rows.iter().filter(|row| row.cells.len() > usual).peekable();
    if longer.peek().is_some() && longer.all(|row| !row.ends_line) {
        choices.push(Columns::First(usual));
    }
    // Offsets may look like data only until they gain a digit.
    let after_offset = rows[0].cells.len().saturating_sub(word);
    choices.extend(has_column_beyond(after_offset).then_some(Columns::Last(after_offset)));
    choices
}

impl Columns {
    /// Whether rows of 8, 16 or 32 bytes are left, or nothing is dropped.
    fn leaves_usual_width(self) -> bool {
        match self {
            Self::All => true,
            Self::AllBut { .. } => false,
            Self::First(width) | Self::Last(width) => width.is_power_of_two(),
        }
    }

    fn of(self, row: &Row) -> Range<usize> {
        let length = row.cells.len();
        match self {
            Self::All => 0..length,
            Self::AllBut { leading } => leading.min(length)..length,
            Self::First(width) => 0..width.min(length),
            Self::Last(width) => length.saturating_sub(width)..length,
        }
    }

    /// The row's offset. `0000020` is 32 to hexdump and 16 to od, which counts in octal.
    fn offset(self, row: &Row, radix: u64) -> Option<u64> {
        let as_hex = row.offsets[usize::from(self.of(row).start > 0)]?;
        let bits = u64::BITS - as_hex.leading_zeros();
        let mut digits = (0..bits.div_ceil(4)).rev().map(|place| as_hex >> (4 * place) & 0xF);
        digits.try_fold(0, |offset, digit| (digit < radix).then(|| offset * radix + digit))
    }

    /// The radix in which most rows start where the row before ends.
    fn offset_radix(self, rows: &[Row]) -> Option<u64> {
        // A star proves little, so it only counts where there is little else.
        let pairs = || rows.windows(2).filter(|pair| rows.len() < 4 || !pair[1].follows_star);
        let agreement =
            |radix| pairs().filter(|pair| self.adjoins(&pair[0], &pair[1], radix)).count();
        let (agreeing, radix) = RADIXES.map(|radix| (agreement(radix), radix)).into_iter().max()?;
        (agreeing * 2 > pairs().count()).then_some(radix)
    }

    /// Whether `next` starts where `row` ends, or after a star a whole number of rows later.
    fn adjoins(self, row: &Row, next: &Row, radix: u64) -> bool {
        let length = self.of(row).len() as u64;
        let offsets = self.offset(row, radix).zip(self.offset(next, radix));
        offsets.and_then(|(offset, next)| next.checked_sub(offset)).is_some_and(|step| {
            step > 0 && (step == length || next.follows_star && step.is_multiple_of(length))
        })
    }
}

impl TableBytes {
    fn new(rows: &[Row], columns: Columns, is_swapped: bool, max_fill: usize) -> Self {
        let radix = columns.offset_radix(rows);
        let mut image = Image { fill_left: max_fill, ..Image::default() };
        for row in rows {
            let mut data = row.cells[columns.of(row)].to_vec();
            if is_swapped {
                data.chunks_mut(row.number_bytes.max(1)).for_each(<[Cell]>::reverse);
            }
            image.place(radix.and_then(|radix| columns.offset(row, radix)), data, row.follows_star);
        }
        let star = rows.iter().find(|row| row.follows_star && radix.is_none());
        let mut cells = image.cells;
        let mut likeness = Likeness::of(&zero_filled(&cells));
        let first_offset = radix.and_then(|radix| columns.offset(&rows[0], radix)).unwrap_or(0);
        if (1..BLOCK_BYTES as u64).contains(&first_offset) && likeness.sound_blocks == 0 {
            // The first rows may be missing.
            let padded = [&vec![None; first_offset as usize], &cells[..]].concat();
            let padded_likeness = Likeness::of(&zero_filled(&padded));
            if !likeness.has_header && padded_likeness > likeness {
                (cells, likeness) = (padded, padded_likeness);
            }
        }
        // hexdump and od print words of two bytes swapped; xxd, which does not, has a colon.
        let is_like_od =
            rows[0].number_bytes == 2 && radix.is_some() && !rows[0].prefix.is_field_name;
        let uncounted_star = star.map(|row| row.span.start);
        Self {
            cells,
            has_offsets: radix.is_some(),
            uncounted_star,
            likeness,
            has_usual_order: is_swapped == is_like_od,
            is_abridged: image.is_abridged,
        }
    }

    /// Orders the readings of one table; the first difference decides.
    fn merit(&self) -> impl Ord {
        let is_whole = self.cells.len().is_multiple_of(BLOCK_BYTES);
        (
            self.likeness.sound_blocks,
            self.has_offsets,
            self.likeness,
            is_whole,
            self.has_usual_order,
        )
    }
}

/// Bytes being put where their offsets say.
#[derive(Default)]
struct Image {
    cells: Vec<Cell>,
    previous_offset: Option<u64>,
    previous: Vec<Cell>,
    fill_left: usize,
    is_abridged: bool,
}

impl Image {
    fn place(&mut self, offset: Option<u64>, data: Vec<Cell>, follows_star: bool) {
        // An offset that goes back starts again: some tools count within each block.
        let step =
            offset.zip(self.previous_offset).and_then(|(now, before)| now.checked_sub(before));
        match step.and_then(|step| usize::try_from(step).ok()) {
            Some(0) if data == self.previous => return,
            Some(0) | None => {}
            Some(step) if step < self.previous.len() => {
                self.cells.truncate(self.cells.len() - self.previous.len() + step);
            }
            Some(step) => self.fill(step - self.previous.len(), follows_star),
        }
        self.cells.extend(&data);
        (self.previous_offset, self.previous) = (offset, data);
    }

    /// Puts in the rows that a star `repeats`, or unread bytes where offsets jump from `10:` to `30:`.
    fn fill(&mut self, mut gap: usize, repeats: bool) {
        // A gap this long lies outside any EDID, and only has to keep the blocks aligned.
        if gap > self.fill_left || !repeats && gap > MAX_EDID_BYTES {
            self.is_abridged |= repeats || gap <= MAX_EDID_BYTES;
            gap = gap % BLOCK_BYTES + BLOCK_BYTES;
        }
        self.fill_left = self.fill_left.saturating_sub(gap);
        let pattern = if repeats { &self.previous[..] } else { &[None] };
        self.cells.extend(pattern.iter().cycle().take(gap));
    }
}
