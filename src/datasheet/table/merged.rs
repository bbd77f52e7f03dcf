//! From lines to rows, where cells wrap onto several lines or are shared by several rows.

use super::fragment::Fragment;
use super::row::Row;
use crate::datasheet::quantity;
use crate::datasheet::vocabulary::Unit;
use crate::datasheet::words::Line;

// These count in lines of text.
const SAME_ROW_REACH: f32 = 0.65;
const WRAP_REACH: f32 = 1.25;
const SHARE_REACH: f32 = 2.6;

/// A line wraps from a row if it is at most this share as far from it as from the next.
const WRAP_SHARE: f32 = 0.62;

pub(super) fn rows(fragments: Vec<Fragment>, lines: &[Line]) -> Vec<Row> {
    let distance = |a: &Row, b: &Row| lines[a.index].distance(&lines[b.index]);
    let (mut rows, mut others) = (Vec::<Row>::new(), Vec::new());
    for Fragment { row, has_values } in fragments {
        if !has_values {
            others.push((rows.len(), row));
        } else if !rows
            .last_mut()
            .is_some_and(|last| distance(last, &row) < SAME_ROW_REACH && absorb(last, &row))
        {
            rows.push(row);
        }
    }
    stack(&mut rows, &mut others);
    rows.iter_mut().for_each(read_cells);
    let mut units: Vec<_> = rows.iter().filter_map(|row| Some((row.index, row.unit?))).collect();
    for (below, other) in others {
        let near = [below.wrapping_sub(1), below];
        let distances =
            near.map(|at| rows.get(at).map_or(f32::INFINITY, |row| distance(row, &other)));
        units.extend(other.unit.map(|unit| (other.index, unit)));
        for side in (0..2).filter(|side| distances[*side] <= SHARE_REACH) {
            let row = &mut rows[near[side]];
            let reach = if row.cells.is_some() && !lines[row.index].is_divided() {
                WRAP_REACH
            } else {
                SAME_ROW_REACH
            };
            let wraps_from = |side: usize| {
                distances[side] <= reach && distances[side] < WRAP_SHARE * distances[1 - side]
            };
            if wraps_from(side) {
                row.label = format!("{} {}", row.label, other.label).trim().into();
                row.unit = row.unit.or(other.unit);
            } else if !wraps_from(1 - side) {
                row.shared[1 - side] =
                    format!("{} {}", row.shared[1 - side], other.label).trim().into();
            }
        }
    }
    units.sort_by_key(|(index, _)| *index);
    for at in 0..rows.len() {
        // Text with single spaces has lost its merged cells, and a unit may be anywhere.
        let is_laid_out = lines[rows[at].index].filled_cells().count() > 1;
        if rows[at].unit.is_none() && rows[at].cells.is_some() && is_laid_out {
            let next = units.partition_point(|(index, _)| *index < rows[at].index);
            rows[at].near_units =
                [next.wrapping_sub(1), next].map(|at| units.get(at).map(|(_, unit)| *unit));
        }
        borrow_labels(&mut rows, at, lines);
    }
    rows
}

/// Takes in a line that holds the rest of the row's values, a little higher or lower.
fn absorb(row: &mut Row, rest: &Row) -> bool {
    let (Some(cells), Some(more)) = (&mut row.cells, &rest.cells) else { return false };
    let is_rest = cells.iter().zip(more).all(|(own, other)| own.is_empty() || other.is_empty());
    if is_rest {
        cells.iter_mut().zip(more).for_each(|(own, other)| *own += other);
        row.label = format!("{} {}", row.label, rest.label).trim().into();
        row.unit = row.unit.or(rest.unit);
        row.is_astray |= rest.is_astray;
    }
    is_rest
}

/// Makes one row of three that are labelled Min, Typ and Max, each with one value. `others` are
/// the lines between rows, each with the number of the row below it.
fn stack(rows: &mut Vec<Row>, others: &mut [(usize, Row)]) {
    let value = |row: &Row, column: usize| {
        let mut filled = row.cells.iter().flatten().filter(|cell| !cell.is_empty());
        let is_named = row.label.split(' ').any(|word| quantity::column(word) == Some(column));
        filled.next().filter(|_| is_named && filled.next().is_none()).cloned()
    };
    for at in (0..rows.len().saturating_sub(2)).rev() {
        let Some([Some(min), Some(typ), Some(max)]) =
            rows.get(at..at + 3).map(|it| [0, 1, 2].map(|column| value(&it[column], column)))
        else {
            continue;
        };
        let three: Vec<_> = rows.drain(at..at + 3).collect();
        let label = three.iter().map(|row| row.label.as_str()).collect::<Vec<_>>().join(" ");
        let unit = three.iter().find_map(|row| row.unit);
        rows.insert(
            at,
            Row { label, unit, cells: Some([min, typ, max]), is_astray: false, ..three[1].clone() },
        );
        for (below, other) in others.iter_mut().filter(|(below, _)| *below > at) {
            *below =
                (*below - 1).saturating_sub(1).max(at + usize::from(other.index > three[1].index));
        }
    }
}

/// A cell may have a unit of its own, as in `500 us   10 ms`.
fn read_cells(row: &mut Row) {
    let Some(cells) = &row.cells else { return };
    // A row that is labelled `Max.` is what is left of three.
    row.is_astray |= !row.label.contains(' ') && quantity::column(&row.label).is_some();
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
    for (side, other) in [at.wrapping_sub(1), at + 1].into_iter().enumerate() {
        let (row, Some(other)) = (&rows[at], rows.get(other)) else { continue };
        let lends = row.cells.is_some()
            && row.shared[side].is_empty()
            && !row.label.contains(' ')
            && row
                .unit
                .zip(other.unit)
                .is_some_and(|(own, other)| own.dimension != other.dimension)
            && lines[row.index].distance(&lines[other.index]) <= SHARE_REACH;
        if lends {
            rows[at].shared[side] = other.label.clone();
        }
    }
}
