//! The values of a description as people read them.

use crate::edid::Field;
use crate::edid::field::{Json, TYPE_KEY, shown_name};
use crate::edid::identifiers::Oui;
use crate::text::{listed, rounded};
use crate::timing;

pub(crate) const NOT_READ: &str = "not read";

/// The value of a field, and for a code what it stands for.
pub(crate) fn of_field(field: &Field) -> String {
    if field.is_unread {
        return NOT_READ.into();
    }
    let value = in_notation(&field.json(), field.unit(), field.in_hex);
    match meaning(field) {
        Some(meaning) => format!("{value} ({meaning})"),
        None => value,
    }
}

fn meaning(field: &Field) -> Option<String> {
    match field.key {
        "vic" => Some(timing::vic(field.value.as_u64()?.try_into().ok()?)?.to_string()),
        "oui" | "manufacturer" => {
            let oui: Oui = field.value.as_str()?.parse().ok()?;
            let backwards = || Some(format!("{}, stored backwards", oui.reversed().owner()?));
            oui.owner().map(String::from).or_else(backwards)
        }
        key if key.ends_with("_pq") => {
            let nits = pq_nits(field.value.as_f64()?);
            Some(format!("{} cd/m2", rounded(nits, if nits < 10.0 { 4 } else { 0 })))
        }
        _ => None,
    }
}

/// The luminance of a 12-bit code, by the curve and the constants of SMPTE ST 2084.
fn pq_nits(code: f64) -> f64 {
    let (m1, m2) = (2610.0 / 16384.0, 2523.0 / 32.0);
    let (c1, c2, c3) = (3424.0 / 4096.0, 2413.0 / 128.0, 2392.0 / 128.0);
    let root = (code / 4095.0).powf(1.0 / m2);
    10_000.0 * ((root - c1).max(0.0) / (c2 - c3 * root)).powf(1.0 / m1)
}

/// As [`formatted`], or in hex for a number that people know so.
pub(crate) fn in_notation(value: &Json, unit: Option<&str>, in_hex: bool) -> String {
    match value.as_u64().filter(|_| in_hex) {
        Some(byte @ ..=0xFF) => format!("0x{byte:02X}"),
        Some(number) => format!("0x{number:04X}"),
        None => formatted(value, unit),
    }
}

/// A value of a description, with its unit.
pub(crate) fn formatted(value: &Json, unit: Option<&str>) -> String {
    match (value, unit) {
        (Json::Null, _) => "-".into(),
        (Json::Bool(flag), _) => if *flag { "yes" } else { "no" }.into(),
        (Json::Number(_), Some(unit)) => formatted(value, None) + " " + unit,
        (Json::Number(given), None) if !given.is_f64() => given.to_string(),
        (Json::Number(given), None) => number(given.as_f64()),
        (Json::String(text), _) if text.is_empty() || text.trim() != text => format!("\"{text}\""),
        (Json::String(text), _) => text.clone(),
        (Json::Array(entries), _) if entries.is_empty() => "none".into(),
        (Json::Array(entries), _) => listed(entries.iter().map(|entry| match entry.as_str() {
            Some(name) if shown_name(name) != name => shown_name(name).into(),
            _ => formatted(entry, unit),
        })),
        (Json::Object(keys), _) => {
            let facts = listed(
                keys.iter()
                    .filter(|(key, _)| *key != TYPE_KEY)
                    .map(|(key, value)| format!("{key} {}", formatted(value, None))),
            );
            match keys.get(TYPE_KEY) {
                Some(variant) if facts.is_empty() => formatted(variant, None),
                Some(variant) => format!("{} ({facts})", formatted(variant, None)),
                None => format!("({facts})"),
            }
        }
    }
}

/// A number, or a dash where there is none.
pub(crate) fn number(value: Option<f64>) -> String {
    value.map_or("-".into(), |value| value.to_string())
}
