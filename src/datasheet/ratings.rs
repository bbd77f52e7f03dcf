//! Rows that the vocabulary maps to a key on their own: supplies, backlight, optics, environment.

use std::cmp::Reverse;

use super::found::Found;
use super::table::{Row, Sheet};
use super::vocabulary::{Dimension, Term, Words, vocabulary};
use crate::panel::{Limits, Pin, PinRole};

/// No panel's temperature range starts above this. One that seems to has lost its minus sign.
const MAX_COLDEST_CELSIUS: f64 = 10.0;

struct Candidate<'a> {
    term: &'static Term,
    limits: Limits,
    row: &'a Row,
    is_by_own_label: bool,
}

/// Reads the ratings, and tells how many stand in columns of limits.
pub(super) fn read(sheet: &Sheet, pins: &[Pin], found: &mut Found) -> usize {
    let has_pin = |role| pins.iter().any(|pin| pin.role == role);
    let is_driven = has_pin(PinRole::BacklightSupply);
    let driver = Words::topic("driver");
    let mut rows = candidates(sheet, &if is_driven { driver.clone() } else { Words::default() });
    let is_dimmed = rows.iter().any(|it| {
        it.term.key.starts_with("backlight.pwm") || it.term.key.starts_with("backlight.enable")
    });
    if !is_driven && is_dimmed && !has_pin(PinRole::LedAnode) {
        rows = candidates(sheet, &driver);
    }
    // Bare LEDs have no input to switch them. This module feeds its driver from another supply.
    if has_pin(PinRole::BacklightEnable) && !has_pin(PinRole::LedAnode) {
        rows.retain(|it| !it.term.key.starts_with("backlight.led_"));
    }
    // Of several supplies, the one on the connector is meant, and then the same one throughout.
    let supplies = pins.iter().filter(|pin| pin.role == PinRole::LogicSupply);
    let mut rails: Vec<_> = supplies.map(|pin| pin.name.to_lowercase()).collect();
    let names =
        |row: &Row, rail: &String| row.words.has(rail) || row.words.has(&format!("i{rail}"));
    rows.sort_by_key(|it| (it.term.key != "supply.voltage_v", &it.term.key));
    let mut placed = 0;
    for rivals in rows.chunk_by(|a, b| a.term.key == b.term.key) {
        let key = &rivals[0].term.key;
        let best =
            rivals.iter().min_by_key(|Candidate { row, limits, is_by_own_label, .. }| {
                let is_on_connector =
                    key.starts_with("supply") && rails.iter().any(|rail| names(row, rail));
                let is_in_section = key
                    .split_once('.')
                    .is_some_and(|(table, _)| row.words.has(&format!("@{table}")));
                let values = if row.cells.is_some() { 0 } else { limits.values().count() };
                (
                    row.place.recognised,
                    row.cells.is_none(),
                    !is_on_connector,
                    !is_in_section,
                    !is_by_own_label && key.starts_with("optical"),
                    row.words.has("@absolute") != key.contains("absolute")
                        && !key.starts_with("env"),
                    Reverse(values),
                )
            });
        let Some(Candidate { row, limits, .. }) = best else { continue };
        if key == "supply.voltage_v" && rails.iter().any(|rail| names(row, rail)) {
            rails.retain(|rail| names(row, rail));
        }
        if row.is_astray {
            found.doubt(
                row.place,
                format!("{key} is left out: its numbers do not line up with the columns"),
            );
        } else {
            found.set_row(key, *limits, row.place);
            placed += usize::from(row.cells.is_some());
        }
    }
    placed
}

fn candidates<'a>(sheet: &'a Sheet, module: &Words) -> Vec<Candidate<'a>> {
    let candidate = |row: &'a Row| {
        let is_aside = row.words.has("@revision")
            || row.cells.is_none() && vocabulary().cues.aside.fits(&row.words);
        if is_aside || !row.has_numbers() {
            return None;
        }
        let terms = vocabulary().rating.iter();
        let fitting: Vec<_> = terms.filter_map(|term| Some((term, limits(row, term)?))).collect();
        if fitting.is_empty() {
            return None;
        }
        let context = kind_of_rating(row).and(module);
        let meaning = |words: &Words| {
            let words = words.without("@absolute").and(&context);
            fitting.iter().position(|(term, _)| term.words.fits(&words) && !term.not.fits(&words))
        };
        let own = meaning(&row.words);
        // Recognition garbles the subscripts that tell the supplies under one label apart.
        let is_safe =
            |at: &usize| !row.place.recognised || !fitting[*at].0.key.starts_with("supply");
        let at = own.or_else(|| row.understood_with_shared(meaning).filter(is_safe))?;
        Some(Candidate {
            term: fitting[at].0,
            limits: fitting[at].1,
            row,
            is_by_own_label: own.is_some(),
        })
    };
    sheet.rows().filter_map(candidate).collect()
}

/// An absolute rating has no typical value, and starts at or below zero where no title says so.
fn kind_of_rating(row: &Row) -> Words {
    let is_titled = row.words.has("@absolute");
    let is_absolute = match row.limits {
        Limits { typ: Some(_), .. } => is_titled && row.cells.is_none(),
        Limits { min: Some(-1.0..0.0), max: Some(2.0..), .. } => true,
        _ => is_titled,
    };
    if is_absolute { Words::topic("absolute") } else { Words::default() }
}

/// The row's values in the unit of `term`, if they could be its values.
fn limits(row: &Row, term: &Term) -> Option<Limits> {
    let converted = term.unit.and_then(|unit| row.limits_in(unit));
    let needs_no_unit = term.bare || term.unit.is_none();
    let limits = converted.or((row.unit.is_none() && needs_no_unit).then_some(row.limits))?;
    let is_sound = match term.unit.map(|unit| unit.dimension) {
        Some(Dimension::Temperature) => {
            limits.min.is_some_and(|min| min <= MAX_COLDEST_CELSIUS) && limits.max.is_some()
        }
        // A lone number in a phrase is the maximum, but the sheet does not say so.
        _ if term.key.contains("absolute") => {
            limits.max.is_some() && !(row.place.recognised && limits.min > Some(0.0))
        }
        // Free text is trusted only in a summary, since notes and figures are full of numbers.
        _ => {
            row.cells.is_some()
                || !row.words.has("@sequence")
                    && !row.words.has("@timing")
                    && !row.words.has("@pins")
        }
    };
    // A minimum of zero says that there is none.
    let checked = Limits { min: limits.min.filter(|min| *min != 0.0), ..limits };
    (is_sound && term.range.holds(checked)).then_some(limits)
}
