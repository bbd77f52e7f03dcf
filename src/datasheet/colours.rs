//! Colour coordinates: a row for x and a row for y, with the colour's name in or between them.

use super::found::Found;
use super::quantity::{self, Token, around};
use super::table::{Row, Sheet};
use super::vocabulary::{Colour, Words, vocabulary};
use crate::panel::Limits;

/// A number up to this, where a limit should be, is a tolerance.
const MAX_TOLERANCE: f64 = 0.06;

pub(super) fn read(sheet: &Sheet, found: &mut Found) {
    let mut tables: Vec<_> = sheet.tables.iter().map(|table| &table.rows).collect();
    tables.sort_by_key(|rows| (rows[0].place.recognised, !rows[0].words.has("@optical")));
    for rows in tables.into_iter().filter(|rows| !rows[0].words.has("@revision")) {
        let is_coordinate = |row: &&Row| {
            row.limits.typ.is_some_and(|typ| (0.0..1.0).contains(&typ))
                || row.limits.typ.is_none()
                    && row
                        .limits
                        .min
                        .zip(row.limits.max)
                        .is_some_and(|(min, max)| MAX_TOLERANCE < min && max < 1.0)
        };
        let coordinates: Vec<_> = rows.iter().filter(is_coordinate).collect();
        let tolerance = tolerance(rows, &coordinates);
        for pair in coordinates.windows(2) {
            let values = [pair[0], pair[1]].map(|row| match row.limits {
                limits if is_whole(limits) => limits,
                Limits { typ, .. } => typ
                    .zip(tolerance)
                    .map_or(Limits { typ, ..Limits::NONE }, |(typ, by)| around(typ, by)),
            });
            let Some(colour) = colour(pair[0], pair[1], rows) else { continue };
            for ((axis, row), limits) in ["x", "y"].iter().zip(pair).zip(values) {
                let key = format!("optical.{}_{axis}", colour.name);
                if !row.is_astray && limits != Limits::NONE && !found.has(&key) {
                    found.set_row(&key, limits, row.place);
                }
            }
        }
    }
}

/// Whether the row has limits of its own, and no piece of a tolerance that all rows share.
fn is_whole(limits: Limits) -> bool {
    let is_near =
        |limit: f64| limits.typ.is_none_or(|typ| (limit - typ).abs() < 2.0 * MAX_TOLERANCE);
    limits.min.is_some_and(|min| min >= 0.0 && is_near(min))
        && limits.max.is_some_and(|max| is_near(max) && Some(max) != limits.min)
}

/// The colour of two neighbouring rows, if they are its x and its y.
fn colour(x: &Row, y: &Row, rows: &[Row]) -> Option<&'static Colour> {
    let names = |row: &Row, axis: &str| {
        let symbols = ["", "r", "g", "b", "w", "rc", "gc", "bc", "wc"].into_iter();
        symbols
            .flat_map(|it| [format!("{it}{axis}"), format!("{axis}{it}")])
            .any(|it| row.words.has(&it))
    };
    if !names(x, "x") || !names(y, "y") {
        return None;
    }
    // Rows for u' and v' may follow, so that the name stands below both.
    let between = rows.iter().filter(|row| (x.index..=y.index).contains(&row.index));
    let own = between
        .fold(format!("{} {}", x.shared[1], y.shared[0]), |text, row| text + " " + &row.label);
    let nominal = |row: &Row| Limits::exactly(row.limits.nominal());
    [&own, &y.shared[1], &x.shared[0]].into_iter().find_map(|text| {
        let words = Words::new(text);
        let mut colours = vocabulary().colour.iter();
        colours.find(|it| it.words.fits(&words) && it.x.holds(nominal(x)) && it.y.holds(nominal(y)))
    })
}

/// `Typ -0.03` and `Typ +0.03`, printed once in the minimum and the maximum column.
fn tolerance(rows: &[Row], coordinates: &[&Row]) -> Option<f64> {
    let beside = coordinates.first()?.index..=coordinates.last()?.index;
    let [below, above] = [0, 2].map(|column| {
        let open = rows.iter().filter(|row| beside.contains(&row.index) && !is_whole(row.limits));
        let cells = open.filter_map(|row| Some(&row.cells.as_ref()?[column]));
        let mut numbers =
            cells.flat_map(|cell| quantity::tokens(cell)).filter_map(|token| match token {
                Token::Number(value) => Some(value.abs()),
                _ => None,
            });
        numbers.next().filter(|first| numbers.all(|other| other == *first))
    });
    below.filter(|tolerance| below == above && *tolerance <= MAX_TOLERANCE)
}
