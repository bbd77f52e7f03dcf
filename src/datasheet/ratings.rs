//! Rows that the vocabulary maps to a key on their own: supplies, backlight, optics, environment.

use std::cmp::Reverse;

use super::found::Found;
use super::table::{Row, Sheet};
use super::vocabulary::{Dimension, Term, Words, vocabulary};
use crate::panel::{Limits, Pin, PinRole, RAILS};

/// No panel's temperature range starts above this. One that seems to has lost its minus sign.
const MAX_COLDEST_CELSIUS: f64 = 10.0;

const SUPPLY_VOLTAGE: &str = "supply.voltage_v";

/// The rows that a board is judged by, of which no cell may go unread in silence.
const VERDICT_KEYS: [&str; 6] = [
    SUPPLY_VOLTAGE,
    "bias",
    "backlight.voltage",
    "backlight.led",
    "backlight.pwm_frequency",
    "backlight.pwm_duty",
];

/// The voltages that the logic of panels runs on.
const LOGIC_LEVELS_V: [f64; 7] = [1.8, 2.5, 2.8, 3.0, 3.3, 5.0, 12.0];

/// A row that may give the key of `term`.
struct Candidate<'a> {
    term: &'static Term,
    limits: Limits,
    row: &'a Row,
    is_by_own_label: bool,
}

impl Candidate<'_> {
    /// Whether the row is about the supply pin `rail`, as `VDD` and `IVDD` are about `vdd`.
    fn names(&self, rail: &str) -> bool {
        self.row.words.has(rail) || self.row.words.has(&format!("i{rail}"))
    }

    /// Why the row cannot be trusted. Recognition takes AVDD for DVDD, so there the row's symbol
    /// and its value must both be those of a logic supply.
    fn fault(&self) -> Option<&'static str> {
        let (limits, row) = (self.limits, self.row);
        let is_usual = |volts: &f64| limits.typ.map_or(limits.admits(*volts), |typ| typ == *volts);
        let is_logic =
            || LOGIC_LEVELS_V.iter().any(is_usual) && vocabulary().cues.logic_rail.fits(&row.words);
        if row.is_misaligned {
            Some("its numbers do not line up with the columns")
        } else if row.place.recognised && self.term.key == SUPPLY_VOLTAGE && !is_logic() {
            Some("nothing confirms that the recognised row is the logic supply")
        } else {
            None
        }
    }

    /// Of the rows for one key, that of the lowest rank is taken. `rails` name the supply pins.
    fn rank(&self, rails: &[String]) -> impl Ord + use<> {
        let (key, row) = (&self.term.key, self.row);
        let section = key.split('.').next().unwrap_or_default();
        let is_on_connector = section == "supply" && rails.iter().any(|rail| self.names(rail));
        // Temperatures are mostly printed among the absolute ratings.
        let suits_title =
            section == "environment" || row.words.has("@absolute") == key.contains("absolute");
        let merits = [
            !row.place.recognised,
            row.cells.is_some(),
            is_on_connector,
            row.words.has(&format!("@{section}")),
            self.is_by_own_label || section != "optical",
            suits_title,
        ];
        let values_in_phrase = if row.cells.is_some() { 0 } else { self.limits.values().count() };
        Reverse((merits, values_in_phrase))
    }
}

/// Reads the ratings, and tells how many stand in columns of limits.
pub(super) fn read(sheet: &Sheet, pins: &[Pin], found: &mut Found) -> usize {
    let mut candidates = candidates_for_pins(sheet, pins);
    // Many sheets rate bias rails that the module makes for itself.
    candidates.retain(|it| RAILS.iter().all(|rail| rail.key != it.term.key || rail.is_among(pins)));
    // Of several supplies, the one on the connector is meant, and then the same one throughout.
    let supplies = pins.iter().filter(|pin| pin.role == PinRole::LogicSupply);
    let mut rails: Vec<_> = supplies.map(|pin| pin.name.to_lowercase()).collect();
    candidates.sort_by_key(|it| (it.term.key != SUPPLY_VOLTAGE, &it.term.key));
    let mut placed = 0;
    for rivals in candidates.chunk_by(|a, b| a.term.key == b.term.key) {
        let Some(best) = rivals.iter().min_by_key(|it| it.rank(&rails)) else { continue };
        let (key, row) = (&best.term.key, best.row);
        if key == SUPPLY_VOLTAGE && rails.iter().any(|rail| best.names(rail)) {
            rails.retain(|rail| best.names(rail));
        }
        if let Some(fault) = best.fault() {
            found.doubt(key, row.place, format!("{key} is left out: {fault}"));
            continue;
        }
        found.set_row(key, best.limits, row.place);
        placed += usize::from(row.cells.is_some());
        if VERDICT_KEYS.iter().any(|start| key.starts_with(start)) {
            found.check_cells(key, row);
            // As in a sheet for two models.
            let is_rival = |it: &&Candidate| {
                (it.rank(&rails), &it.row.label) == (best.rank(&rails), &row.label)
                    && it.limits != best.limits
            };
            if let Some(other) = rivals.iter().find(is_rival) {
                let message = format!("{key} is given again; only {} is read", row.place);
                found.doubt(key, other.row.place, message);
            }
        }
    }
    placed
}

/// The same words mean the input of an LED driver on one module, and bare LEDs on another. The
/// pins tell which, or else a row on dimming does.
fn candidates_for_pins<'a>(sheet: &'a Sheet, pins: &[Pin]) -> Vec<Candidate<'a>> {
    let (is_driven, is_bare) =
        (PinRole::BacklightSupply.is_among(pins), PinRole::LedAnode.is_among(pins));
    let driver = Words::topic("driver");
    let mut rows = candidates(sheet, &if is_driven { driver.clone() } else { Words::default() });
    let is_dimmed = rows.iter().any(|it| {
        it.term.key.starts_with("backlight.pwm") || it.term.key.starts_with("backlight.enable")
    });
    if is_dimmed && !is_driven && !is_bare {
        rows = candidates(sheet, &driver);
    }
    // Bare LEDs have no input to switch them. This module feeds its driver from another supply.
    if PinRole::BacklightEnable.is_among(pins) && !is_bare {
        rows.retain(|it| !it.term.key.starts_with("backlight.led_"));
    }
    rows
}

/// `module` has the topics that hold for every row.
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
        let (term, limits) =
            fitting[own.or_else(|| row.understood_with_shared(meaning).filter(is_safe))?];
        Some(Candidate { term, limits, row, is_by_own_label: own.is_some() })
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
        // A lone number in a phrase may be the maximum, but the sheet does not say so. A recognised
        // minimum above zero has lost its minus sign.
        _ if term.key.contains("absolute") => {
            limits.max.is_some() && !(row.place.recognised && limits.min > Some(0.0))
        }
        // Free text is not trusted in sections whose notes and figures are full of numbers.
        _ => {
            row.cells.is_some()
                || !["@sequence", "@timing", "@pins"].iter().any(|it| row.words.has(it))
        }
    };
    // Some makers order a negative rail by its size: -5, -6, -7.
    let turned = Limits { min: limits.max, max: limits.min, ..limits };
    let is_turned = term.key.starts_with("bias") && term.range.max < 0.0 && limits.max < limits.min;
    let limits = if is_turned && limits.max.is_some() { turned } else { limits };
    // A minimum of zero says that there is none.
    let checked = Limits { min: limits.min.filter(|min| *min != 0.0), ..limits };
    (is_sound && term.range.holds(checked)).then_some(limits)
}
