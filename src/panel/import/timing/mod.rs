//! The timing table of a datasheet.

mod channels;
mod cross_check;
mod grid;
mod label;
mod sheet;

use std::cmp::Reverse;

use super::lines::Line;
use super::{Doubt, DoubtKind};
use crate::panel::TimingTable;
use crate::timing::Mode;
use grid::{Cells, Grid, Row};
use label::{Axis, Meaning, Words};
use sheet::{Parameter, Sheet};

/// Rows that are further apart than this are not of one table.
const MAX_GAP_LINES: usize = 15;

/// A table with this many parameters is as good as one with more.
const ENOUGH_PARAMETERS: usize = 4;

/// How far above a grid the title of a list of revisions is looked for.
const TITLE_LINES: usize = 40;

/// A row that is understood.
struct Entry<'a> {
    parameter: Parameter,
    /// What turns its numbers into the parameter's unit.
    scale: f64,
    row: &'a Row,
}

impl Entry<'_> {
    fn is_count(&self) -> bool {
        matches!(self.parameter, Parameter::Count(..))
    }
}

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

fn entries(rows: &[Row]) -> Vec<Entry<'_>> {
    let mut meanings: Vec<_> = (0..rows.len()).map(|index| meaning(rows, index)).collect();
    let is_foreign = |rows: &[Option<Meaning>]| rows.iter().all(Option::is_none);
    let end = meanings.windows(MAX_GAP_LINES).position(is_foreign);
    meanings.truncate(end.unwrap_or(rows.len()));
    let axes = shared_axes(rows, &meanings);
    let entry = |((row, meaning), shared): ((_, Option<Meaning>), Option<Axis>)| {
        let (parameter, scale) = match meaning? {
            Meaning::Clock { is_khz } => (Parameter::Clock, if is_khz { 1e-3 } else { 1.0 }),
            Meaning::Refresh => (Parameter::Refresh, 1.0),
            Meaning::Count(axis, part) => (Parameter::Count(axis.or(shared)?, part), 1.0),
        };
        Some(Entry { parameter, scale, row })
    };
    rows.iter().zip(meanings).zip(axes).filter_map(entry).collect()
}

/// A label may be on the line above or below its values, or stand beside the middle one of
/// several rows that give one thing in several units.
fn meaning(rows: &[Row], index: usize) -> Option<Meaning> {
    let row = &rows[index];
    if row.cells == Cells::Absent {
        return None;
    }
    let own = label::meaning(&row.label, &row.unit);
    if own.is_some() || row.label.split(' ').count() > 1 {
        return own;
    }
    let neighbours = [index.wrapping_sub(1), index + 1].map(|index| rows.get(index));
    let lends_label = |other: &&Row| {
        let differs_in_unit =
            row.label.is_empty() && row.unit.trim() != "" && row.unit != other.unit;
        other.line.abs_diff(row.line) <= 2 && (other.cells == Cells::Absent || differs_in_unit)
    };
    let borrowed = |other: &Row| {
        let meaning = label::meaning(&format!("{} {}", other.label, row.label), &row.unit)?;
        let is_taken = other.cells != Cells::Absent
            && label::meaning(&other.label, &other.unit) == Some(meaning);
        (!is_taken && label::suits(meaning, &row.unit)).then_some(meaning)
    };
    let mut options = neighbours.into_iter().flatten().filter(lends_label).filter_map(borrowed);
    options.next().filter(|first| options.all(|other| other == *first))
}

/// For each row, the axis of its group. A group ends where a part comes round again.
fn shared_axes(rows: &[Row], meanings: &[Option<Meaning>]) -> Vec<Option<Axis>> {
    let mut groups = vec![(0, Vec::new(), Vec::new())];
    for (row, meaning) in rows.iter().zip(meanings) {
        let (axis, part) = match meaning {
            Some(Meaning::Count(axis, part)) => (*axis, Some(*part)),
            None if row.cells == Cells::Absent && row.label.split(' ').count() <= 2 => {
                (Words::new(&row.label).axis(), None)
            }
            _ => (None, None),
        };
        if groups.last().is_some_and(|(_, parts, _)| part.is_some_and(|part| parts.contains(&part)))
        {
            groups.push((0, Vec::new(), Vec::new()));
        }
        if let Some((rows, parts, axes)) = groups.last_mut() {
            *rows += 1;
            parts.extend(part);
            axes.extend(axis);
        }
    }
    let of_group = |(rows, _, axes): (usize, _, Vec<Axis>)| {
        let only = axes.first().filter(|first| axes.iter().all(|axis| axis == *first));
        std::iter::repeat_n(only.copied(), rows)
    };
    groups.into_iter().flat_map(of_group).collect()
}

/// A quick test that most files without a timing table fail.
pub(super) fn may_be_in(text: &str) -> bool {
    let has = |line: &str, names: [&str; 2]| names.iter().any(|name| line.contains(name));
    text.lines().any(|line| has(line, ["Min", "MIN"]) && has(line, ["Max", "MAX"]))
}
