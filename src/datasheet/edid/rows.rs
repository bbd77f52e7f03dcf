//! From lines to readings.
//!
//! A whole row is known by its shape: neighbouring words that spell one byte in each radix. Whole
//! rows show where the columns are, and the damaged rows near them are read by position.

use std::cmp::Reverse;
use std::ops::Range;

use super::layout::{BYTE_DIGITS, Layout, MAX_MERGED_ROWS, Radix, address_pair};
use super::reading::{Address, ByteRow};
use crate::datasheet::table::cell_under;
use crate::datasheet::words::{Line, Word};

/// How many lines away a whole row still shows where the columns are.
const REACH_LINES: usize = 24;

/// No table has more numbers than this before its values.
const MAX_ADDRESSES: usize = 4;

/// The second half of a table that is printed in two halves starts at least this much later.
const MIN_HALF_ROWS: u16 = 8;

struct WholeRow {
    reading: ByteRow,
    /// Which words of the line hold the values.
    words: Range<usize>,
}

/// Every reading, in the order of the table.
pub(super) fn read(lines: &[Line], layout: &Layout) -> Vec<ByteRow> {
    let whole: Vec<_> = lines.iter().map(|line| whole_row(line, 0, layout)).collect();
    let (mut readings, mut right_half) = (Vec::<ByteRow>::new(), Vec::new());
    for (index, line) in lines.iter().enumerate() {
        let Some(row) = &whole[index] else {
            let columns = nearest_columns(lines, &whole, index).unwrap_or_default();
            for reading in damaged_row(line, columns, layout) {
                if !readings.last_mut().is_some_and(|last| last.absorb(&reading)) {
                    readings.push(reading);
                }
            }
            continue;
        };
        if right_half.first().is_some_and(|first| is_ahead(&row.reading, first, 1)) {
            readings.append(&mut right_half);
        }
        readings.push(row.reading.clone());
        let beside = whole_row(line, row.words.end, layout).map(|beside| beside.reading);
        right_half.extend(beside.filter(|beside| is_ahead(beside, &row.reading, MIN_HALF_ROWS)));
    }
    readings.append(&mut right_half);
    readings
}

/// Whether the address of `reading` is at least `rows` beyond that of `other`.
fn is_ahead(reading: &ByteRow, other: &ByteRow, rows: u16) -> bool {
    let address = |reading: &ByteRow| reading.addresses.iter().filter_map(|it| it.hex).max();
    address(reading)
        .zip(address(other))
        .is_some_and(|(own, other)| own >= other.saturating_add(rows))
}

/// The best run of words, from word `from` on, that has the shape of the value columns.
fn whole_row(line: &Line, from: usize, layout: &Layout) -> Option<WholeRow> {
    let columns = layout.values.len();
    let (addresses, first_value) = addresses(line, from, layout);
    let row = |start: usize| {
        let words = start..start + columns;
        let texts = line.words.get(words.clone())?.iter().map(|word| word.text.as_str());
        let cells = layout.values.iter().copied().zip(texts);
        let needs_own_cell = line.is_divided() || (columns == 1 && words.end < line.words.len());
        let has_shapes = cells.clone().all(|(radix, word)| has_shape(radix, word));
        if !(has_shapes || (line.is_divided() && columns > 1))
            || (needs_own_cell && !words.clone().all(|index| line.is_alone(index)))
        {
            return None;
        }
        let mut reading = ByteRow::new(line, cells);
        let before = addresses.iter().filter(|(index, _)| *index < start);
        reading.addresses = before.map(|(_, address)| *address).collect();
        let is_unmistakable = columns == 1 || reading.column(Radix::Binary).is_some();
        let is_row = if has_shapes {
            reading.agreement() >= 2 || (is_unmistakable && !reading.addresses.is_empty())
        } else {
            // A spreadsheet strips leading zeros, and then only full agreement shows a row.
            reading.agreement() == columns
        };
        is_row.then_some(WholeRow { reading, words })
    };
    let mut rows = (first_value..line.words.len()).filter_map(row);
    if columns == 1 {
        return unrivalled(rows.next()?, &Vec::from_iter(rows));
    }
    rows.min_by_key(|row| (row.reading.addresses.is_empty(), Reverse(row.reading.agreement())))
}

/// With no second column to bear it out, a value counts only if no later word could be it too. In
/// `01 FF   41 0A` the later two are no rivals, but the address and the value of a second half.
fn unrivalled(row: WholeRow, later: &[WholeRow]) -> Option<WholeRow> {
    let [next, _] = later else { return later.is_empty().then_some(row) };
    let own_address = row.reading.addresses.first()?.hex?;
    let next_address = u16::from(next.reading.majority()?);
    let is_second_half = next.words.start == row.words.end
        && next_address >= own_address.saturating_add(MIN_HALF_ROWS);
    is_second_half.then_some(row)
}

fn has_shape(radix: Radix, word: &str) -> bool {
    radix.digits(word).is_some_and(|digits| match radix {
        Radix::Hex => digits.len() == 2 || (digits.len() == 1 && word.len() > 1),
        Radix::Binary => digits.len().abs_diff(BYTE_DIGITS) <= 1,
        Radix::Decimal => radix.byte(word).is_some(),
    })
}

/// The words from `from` on that may be an address, and the first word that may be a value.
fn addresses(line: &Line, from: usize, layout: &Layout) -> (Vec<(usize, Address)>, usize) {
    if layout.has_address_pair {
        let pair = address_pair(&line.words[from..]);
        let pair = pair.filter(|(end, _)| from == 0 || line.starts_cell(from + end - 2));
        return pair.map_or((Vec::new(), from), |(end, address)| {
            (vec![(from + end - 1, Address::certain(address))], from + end)
        });
    }
    let is_placed = |index: &usize| match line.cells {
        Some(_) => line.is_alone(*index),
        None => line.starts_cell(*index) || *index == from,
    };
    let address = |index: usize| Some((index, Address::parse(&line.words[index].text)?));
    let found = (from..line.words.len()).filter(is_placed).filter_map(address);
    (found.take(MAX_ADDRESSES).collect(), from)
}

/// The value words of the nearest whole row that is laid out like line `index`.
fn nearest_columns<'a>(
    lines: &'a [Line],
    whole: &[Option<WholeRow>],
    index: usize,
) -> Option<&'a [Word]> {
    let mut near = (1..=REACH_LINES).flat_map(|step| [index.wrapping_sub(step), index + step]);
    near.find_map(|other| {
        let (row, line) = (whole.get(other)?.as_ref()?, &lines[other]);
        let is_alike = (line.page, line.cells) == (lines[index].page, lines[index].cells);
        is_alike.then(|| &line.words[row.words.clone()])
    })
}

/// Reads the cells under `columns`. Rows that were merged give several readings.
fn damaged_row(line: &Line, columns: &[Word], layout: &Layout) -> Vec<ByteRow> {
    let under = |(radix, column): (&Radix, &Word)| {
        let cell = cell_under(line, column.span)?;
        let is_numbers = cell.iter().all(|word| radix.digits(&word.text).is_some());
        let room = if line.is_divided() { MAX_MERGED_ROWS } else { 1 };
        (is_numbers && cell.len() <= room).then_some((*radix, cell))
    };
    let mut cells: Vec<_> = layout.values.iter().zip(columns).filter_map(under).collect();
    let Some(first_cell) = cells.first().map(|(_, cell)| cell[0].cell) else { return Vec::new() };
    // A column that has lost one of its merged values does not say which.
    let rows = cells.iter().map(|(_, cell)| cell.len()).max().unwrap_or(0);
    cells.retain(|(_, cell)| cell.len() == rows);
    let reading = |row: usize| {
        let words = cells.iter().map(|(radix, cell)| (*radix, cell[row].text.as_str()));
        let addresses = if rows == 1 {
            let found = addresses(line, 0, layout).0.into_iter();
            let before = found.filter(|(index, _)| line.words[*index].cell < first_cell);
            before.map(|(_, address)| address).collect()
        } else {
            let before = line
                .filled_cells()
                .take(MAX_ADDRESSES)
                .take_while(|cell| cell[0].cell < first_cell);
            let merged = before.filter(|cell| cell.len() == rows);
            merged.filter_map(|cell| Address::parse(&cell[row].text)).collect()
        };
        ByteRow { addresses, ..ByteRow::new(line, words) }
    };
    (0..rows).map(reading).filter(|reading| !reading.values.is_empty()).collect()
}
