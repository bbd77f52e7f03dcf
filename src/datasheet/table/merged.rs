//! From lines to rows, where cells wrap onto several lines or are shared by several rows.

use super::fragment::Fragment;
use super::row::{ABOVE, BELOW, Row};
use crate::datasheet::quantity::{self, MAX, MIN, TYP};
use crate::datasheet::vocabulary::Unit;
use crate::datasheet::words::Line;

// How many lines of text from a row there may be more of its values, more of its label, and a
// label that it shares with the next row.
const SAME_ROW_REACH: f32 = 0.65;
const WRAP_REACH: f32 = 1.25;
const SHARE_REACH: f32 = 2.6;

/// A line wraps from a row if it is at most this share as far from it as from the next.
const WRAP_SHARE: f32 = 0.62;

/// A line that has only a label or a unit.
struct Between {
    /// The number of the row below it.
    below: usize,
    line: Row,
}

pub(super) fn rows(fragments: Vec<Fragment>, lines: &[Line]) -> Vec<Row> {
    let (mut rows, mut others) = (Vec::<Row>::new(), Vec::new());
    for Fragment { row, has_values } in fragments {
        let is_level = |last: &&mut Row| distance(last, &row, lines) < SAME_ROW_REACH;
        if !has_values {
            others.push(Between { below: rows.len(), line: row });
        } else if !rows.last_mut().filter(is_level).is_some_and(|last| absorb(last, &row)) {
            rows.push(row);
        }
    }
    stack(&mut rows, &mut others);
    rows.iter_mut().for_each(read_cells);
    let all = rows.iter().chain(others.iter().map(|it| &it.line));
    let mut units: Vec<_> = all.filter_map(|row| Some((row.index, row.unit?))).collect();
    units.sort_by_key(|(index, _)| *index);
    others.iter().for_each(|other| attach(other, &mut rows, lines));
    for at in 0..rows.len() {
        let row = &mut rows[at];
        // Text with single spaces has lost its merged cells, and a unit may be anywhere.
        let is_laid_out = lines[row.index].filled_cells().count() > 1;
        if row.unit.is_none() && row.cells.is_some() && is_laid_out {
            let next = units.partition_point(|(index, _)| *index < row.index);
            row.near_units =
                [next.wrapping_sub(1), next].map(|at| units.get(at).map(|(_, unit)| *unit));
        }
        borrow_labels(&mut rows, at, lines);
    }
    rows
}

fn distance(a: &Row, b: &Row, lines: &[Line]) -> f32 {
    lines[a.index].distance(&lines[b.index])
}

fn append(text: &mut String, more: &str) {
    *text = format!("{text} {more}").trim().into();
}

/// Gives a line to the row that it wraps from, or else to both neighbours as a shared cell.
fn attach(Between { below, line }: &Between, rows: &mut [Row], lines: &[Line]) {
    let neighbours = [below.wrapping_sub(1), *below];
    let distances =
        neighbours.map(|at| rows.get(at).map_or(f32::INFINITY, |row| distance(row, line, lines)));
    for (side, opposite) in [(ABOVE, BELOW), (BELOW, ABOVE)] {
        let Some(row) = rows.get_mut(neighbours[side]).filter(|_| distances[side] <= SHARE_REACH)
        else {
            continue;
        };
        // What stands beside a ruled table is no part of it.
        if row.cells.is_some()
            && lines[line.index].borders.is_empty()
            && lines[row.index].is_ruled()
        {
            continue;
        }
        let may_wrap = row.cells.is_some() && !lines[row.index].is_divided();
        let reach = if may_wrap { WRAP_REACH } else { SAME_ROW_REACH };
        let wraps = |own: f32, other: f32| own <= reach && own < WRAP_SHARE * other;
        if wraps(distances[side], distances[opposite]) {
            append(&mut row.label, &line.label);
            row.unit = row.unit.or(line.unit);
        } else if !wraps(distances[opposite], distances[side]) {
            append(&mut row.shared[opposite], &line.label);
        }
    }
}

/// Takes in a line that holds the rest of the row's values, a little higher or lower.
fn absorb(row: &mut Row, rest: &Row) -> bool {
    let (Some(cells), Some(more)) = (&mut row.cells, &rest.cells) else { return false };
    let is_rest = cells.iter().zip(more).all(|(own, other)| own.is_empty() || other.is_empty());
    if is_rest {
        cells.iter_mut().zip(more).for_each(|(own, other)| *own += other);
        append(&mut row.label, &rest.label);
        row.unit = row.unit.or(rest.unit);
        row.is_misaligned |= rest.is_misaligned;
    }
    is_rest
}

/// Makes one row of three that are labelled Min, Typ and Max, each with one value.
fn stack(rows: &mut Vec<Row>, others: &mut [Between]) {
    let value = |row: &Row, column: usize| {
        let mut filled = row.cells.iter().flatten().filter(|cell| !cell.is_empty());
        let is_named = row.label.split(' ').any(|word| quantity::column(word) == Some(column));
        filled.next().filter(|_| is_named && filled.next().is_none()).cloned()
    };
    for at in (0..rows.len().saturating_sub(2)).rev() {
        let Some([Some(min), Some(typ), Some(max)]) =
            rows.get(at..at + 3).map(|it| [MIN, TYP, MAX].map(|column| value(&it[column], column)))
        else {
            continue;
        };
        let three: Vec<_> = rows.drain(at..at + 3).collect();
        let label = three.iter().map(|row| row.label.as_str()).collect::<Vec<_>>().join(" ");
        let unit = three.iter().find_map(|row| row.unit);
        rows.insert(
            at,
            Row {
                label,
                unit,
                cells: Some([min, typ, max]),
                is_misaligned: false,
                ..three[TYP].clone()
            },
        );
        // There are two rows fewer. A line among the three is now above or below the one.
        for other in others.iter_mut().filter(|it| it.below > at) {
            let is_under = other.line.index > three[TYP].index;
            other.below = other.below.saturating_sub(2).max(at + usize::from(is_under));
        }
    }
}

/// A cell may have a unit of its own, as in `500 us   10 ms`.
fn read_cells(row: &mut Row) {
    let Some(cells) = &row.cells else { return };
    // A row that is labelled `Max.` is what is left of three.
    row.is_misaligned |= !row.label.contains(' ') && quantity::column(&row.label).is_some();
    let measures = cells.each_ref().map(|cell| quantity::of_cell(cell));
    row.unit = row.unit.or(measures.iter().flatten().find_map(|(_, unit)| *unit));
    let converted = |(value, own): (f64, Option<Unit>)| match own.zip(row.unit) {
        Some((own, unit)) => {
            (own.dimension == unit.dimension).then(|| value * own.scale / unit.scale)
        }
        None => Some(value),
    };
    row.limits = quantity::limits(measures.map(|measure| converted(measure?)));
}

/// One label may stand beside the middle one of rows that give one thing in several units.
fn borrow_labels(rows: &mut [Row], at: usize, lines: &[Line]) {
    for (side, other) in [(ABOVE, at.wrapping_sub(1)), (BELOW, at + 1)] {
        let (row, Some(other)) = (&rows[at], rows.get(other)) else { continue };
        let lends = row.cells.is_some()
            && row.shared[side].is_empty()
            && !row.label.contains(' ')
            && row
                .unit
                .zip(other.unit)
                .is_some_and(|(own, other)| own.dimension != other.dimension)
            && distance(row, other, lines) <= SHARE_REACH;
        if lends {
            rows[at].shared[side] = other.label.clone();
        }
    }
}
