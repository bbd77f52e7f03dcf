//! Cells under Min, Typ and Max that hold more than a number.

use super::quantity::{self, MAX, MIN, TYP};
use super::table::{Row, Sheet};
use crate::panel::Limits;

fn values(limits: Limits) -> [Option<f64>; 3] {
    [limits.min, limits.typ, limits.max]
}

/// `≤ 63` is a maximum, under whichever heading it stands.
pub(super) fn apply_signs(sheet: &mut Sheet) {
    for row in sheet.tables.iter_mut().flat_map(|table| &mut table.rows) {
        let Some(cells) = &mut row.cells else { continue };
        let mut values = values(row.limits);
        for column in [MIN, TYP, MAX] {
            match quantity::bound(&cells[column]) {
                Some((meant, _)) if meant == column => {}
                Some((meant, _)) if values[meant].is_none() => {
                    values.swap(column, meant);
                    cells.swap(column, meant);
                }
                Some(_) => values[column] = None,
                None => {}
            }
        }
        row.limits = quantity::limits(values);
    }
}

/// A cell that has a figure in it and gave no value, such as `TH-664` or `60/75`.
pub(super) fn unread(row: &Row) -> Option<&str> {
    // `768+A` stands for any blanking, and `Note 2` for no number at all.
    let is_open = |cell: &str| {
        let term = cell.split_once('+').map(|(_, term)| term.trim());
        term.is_some_and(|term| term.len() == 1 && term.contains(char::is_alphabetic))
            || quantity::is_note(cell)
    };
    let cells = row.cells.iter().flatten().zip(values(row.limits));
    let mut lost = cells.filter(|(_, value)| value.is_none()).map(|(cell, _)| cell.as_str());
    lost.find(|cell| cell.contains(|c: char| c.is_ascii_digit()) && !is_open(cell))
}
