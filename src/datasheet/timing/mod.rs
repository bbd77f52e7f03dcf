//! The timing table of a datasheet.

mod cell;
mod channels;
mod cross_check;
mod entry;
mod grid;
mod label;
mod sheet;

use std::cmp::Reverse;

use super::lines::Line;
use super::{Doubt, DoubtKind};
use crate::panel::TimingTable;
use crate::timing::Mode;
use entry::{Entry, MAX_GAP_LINES, entries};
use grid::Grid;
use label::Words;
use sheet::{Parameter, Sheet};

/// A table with this many parameters is as good as one with more.
const ENOUGH_PARAMETERS: usize = 4;

/// How far above a grid the title of a list of revisions is looked for.
const TITLE_LINES: usize = 40;

struct Table<'a> {
    grid: &'a Grid,
    end: usize,
    entries: Vec<Entry<'a>>,
}

/// The sheet's timing table. `preferred` is the first timing of its EDID.
pub(super) fn read(
    lines: &[Line],
    preferred: Option<&Mode>,
    doubts: &mut Vec<Doubt>,
) -> Option<TimingTable> {
    let grids = grid::find(lines);
    let mut tables = tables(&grids);
    tables.sort_by_cached_key(|table| {
        let is_quoted = table.grid.is_double || is_in_revisions(lines, table.grid.lines.start);
        (is_quoted, Reverse(table.entries.len().min(ENOUGH_PARAMETERS)))
    });
    let (table, others) = tables.split_first()?;
    let line = |table: &Table| lines[table.grid.lines.start].number;
    let mut passed_over =
        |line: usize, message: &str| doubts.push(Doubt::new(DoubtKind::Timing, message).on(line));
    if table.grid.is_double {
        passed_over(line(table), "only the first of the timing table's sets of columns is read");
    }
    for other in others {
        let message = format!(
            "another timing table starts here; only the one at line {} is read",
            line(table)
        );
        passed_over(line(other), &message);
    }
    let mut sheet = Sheet::new(doubts);
    table.entries.iter().for_each(|entry| sheet.enter(entry.parameter, entry.row, entry.scale));
    if !sheet.has_row(Parameter::Clock) {
        enter_frequencies(&mut sheet, &grids);
    }
    let channels = channels::of_counts(&sheet, lines, preferred);
    Some(cross_check::settle(sheet, channels, preferred))
}

/// Some vendors give the clock and the frame rate among the electrical characteristics.
fn enter_frequencies(sheet: &mut Sheet, grids: &[Grid]) {
    let mut grids = grids.iter().map(|grid| entries(&grid.rows));
    let pair = grids.find(|entries| {
        let has = |parameter| entries.iter().any(|entry| entry.parameter == parameter);
        has(Parameter::Clock) && has(Parameter::Refresh)
    });
    for entry in pair.iter().flatten().filter(|entry| !entry.is_count()) {
        sheet.enter(entry.parameter, entry.row, entry.scale);
    }
}

/// Whether the grid is quoted in the list of revisions, where it may be out of date.
fn is_in_revisions(lines: &[Line], start: usize) -> bool {
    let above = lines[..start].iter().rev().take(TITLE_LINES);
    let mut titles = above
        .take_while(|line| line.page == lines[start].page)
        .filter(|line| line.words.len() <= 4);
    titles.any(|line| {
        let words = Words::new(&super::lines::joined(&line.words));
        words.has("revision revisions") && words.has("record records history")
    })
}

fn tables(grids: &[Grid]) -> Vec<Table<'_>> {
    let mut tables: Vec<Table> = Vec::new();
    for grid in grids {
        let entries = entries(&grid.rows);
        let goes_on = |table: &&mut Table| {
            let is_new =
                |entry: &Entry| table.entries.iter().all(|old| old.parameter != entry.parameter);
            grid.lines.start <= table.end + MAX_GAP_LINES && entries.iter().all(is_new)
        };
        if entries.is_empty() {
            continue;
        } else if let Some(table) = tables.last_mut().filter(goes_on) {
            table.end = grid.lines.end;
            table.entries.extend(entries);
        } else {
            tables.push(Table { grid, end: grid.lines.end, entries });
        }
    }

    tables.retain(|table| table.entries.len() >= 2 && table.entries.iter().any(Entry::is_count));
    tables
}

/// A quick test that most files without a timing table fail.
pub(super) fn may_be_in(text: &str) -> bool {
    let has = |line: &str, name: &[u8]| {
        line.as_bytes().windows(name.len()).any(|letters| letters.eq_ignore_ascii_case(name))
    };
    text.lines().any(|line| has(line, b"min") && has(line, b"max"))
}
