//! Colour coordinates: a row for x and a row for y, with the colour's name in or between them.

use super::found::Found;
use super::quantity::Token::{Number, Sign};
use super::quantity::{self, MAX, MIN, Token, around};
use super::table::{ABOVE, BELOW, Row, Sheet};
use super::vocabulary::{Colour, Words, vocabulary};
use crate::panel::Limits;

/// A number up to this, where a limit should be, is a tolerance.
const MAX_TOLERANCE: f64 = 0.06;

pub(super) fn read(sheet: &Sheet, found: &mut Found) {
    let mut tables: Vec<_> = sheet.tables.iter().map(|table| &table.rows).collect();
    tables.sort_by_key(|rows| (rows[0].place.recognised, !rows[0].words.has("@optical")));
    for rows in tables.into_iter().filter(|rows| !rows[0].words.has("@revision")) {
        let coordinates: Vec<_> = rows.iter().filter(|row| is_coordinate(row.limits)).collect();
        let tolerance = tolerance(rows, &coordinates);
        for pair in coordinates.windows(2) {
            let Some(colour) = colour(pair[0], pair[1], rows) else { continue };
            for (axis, row) in ["x", "y"].iter().zip(pair) {
                let key = format!("optical.{}_{axis}", colour.name);
                let limits = match row.limits.typ.zip(tolerance) {
                    _ if is_whole(row.limits) => row.limits,
                    Some((typ, tolerance)) => around(typ, tolerance),
                    None => Limits { typ: row.limits.typ, ..Limits::NONE },
                };
                if !row.is_misaligned && limits != Limits::NONE && !found.has(&key) {
                    found.set_row(&key, limits, row.place);
                }
            }
        }
        rows.iter().for_each(|row| read_pair(row, found));
    }
}

/// Both coordinates in one phrase, as `(0.64 ± 0.03, 0.33 ± 0.03)`.
fn read_pair(row: &Row, found: &mut Found) {
    let tokens = quantity::tokens(row.phrase.split('\t').next().unwrap_or_default());
    let tokens: Vec<_> = tokens.into_iter().filter(|it| !matches!(it, Sign('(' | ')'))).collect();
    let coordinate = |tokens: &[Token]| match *tokens {
        [Number(typ)] => Some(Limits { typ: Some(typ), ..Limits::NONE }),
        [Number(typ), Sign('±'), Number(by @ ..=MAX_TOLERANCE)] => Some(around(typ, by)),
        _ => None,
    };
    let mut parts = tokens.split(|token| *token == Sign(',')).map(coordinate);
    let (Some(Some(x)), Some(Some(y)), None) = (parts.next(), parts.next(), parts.next()) else {
        return;
    };
    let mut colours = vocabulary().colour.iter();
    if let Some(colour) =
        colours.find(|it| it.words.fits(&row.words) && it.x.holds(x) && it.y.holds(y))
    {
        found.set_row(&format!("optical.{}_x", colour.name), x, row.place);
        found.set_row(&format!("optical.{}_y", colour.name), y, row.place);
    }
}

fn is_coordinate(limits: Limits) -> bool {
    match limits {
        Limits { typ: Some(typ), .. } => (0.0..1.0).contains(&typ),
        Limits { min: Some(min), max: Some(max), .. } => MAX_TOLERANCE < min && max < 1.0,
        _ => false,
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
    // As `x`, `Rx`, `xR` or `Rcx`.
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
    let own = between.fold(format!("{} {}", x.shared[BELOW], y.shared[ABOVE]), |text, row| {
        text + " " + &row.label
    });
    let nominal = |row: &Row| Limits::exactly(row.limits.nominal());
    [&own, &y.shared[BELOW], &x.shared[ABOVE]].into_iter().find_map(|text| {
        let words = Words::new(text);
        let mut colours = vocabulary().colour.iter();
        colours.find(|it| it.words.fits(&words) && it.x.holds(nominal(x)) && it.y.holds(nominal(y)))
    })
}

/// `Typ -0.03` and `Typ +0.03`, printed once in the minimum and the maximum column.
fn tolerance(rows: &[Row], coordinates: &[&Row]) -> Option<f64> {
    let beside = coordinates.first()?.index..=coordinates.last()?.index;
    let [below, above] = [MIN, MAX].map(|column| {
        let open = rows.iter().filter(|row| beside.contains(&row.index) && !is_whole(row.limits));
        let cells = open.filter_map(|row| Some(&row.cells.as_ref()?[column]));
        let mut numbers =
            cells.flat_map(|cell| quantity::tokens(cell)).filter_map(|token| match token {
                Number(value) => Some(value.abs()),
                _ => None,
            });
        numbers.next().filter(|first| numbers.all(|other| other == *first))
    });
    below.filter(|tolerance| below == above && *tolerance <= MAX_TOLERANCE)
}
