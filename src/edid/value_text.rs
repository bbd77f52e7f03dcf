//! The values of a description as people read them.

use crate::edid::Field;
use crate::edid::field::{Json, TYPE_KEY};
use crate::text::listed;
use crate::timing;

/// The value of a field.
pub(crate) fn of_field(field: &Field) -> String {
    let vic = field.value.as_u64().filter(|_| field.key == "vic");
    match vic.and_then(|code| Some((code, timing::vic(code.try_into().ok()?)?))) {
        Some((code, mode)) => format!("{code} ({mode})"),
        None => in_notation(&field.json(), field.unit(), field.in_hex),
    }
}

/// As [`spelt`], or in hex for a number that people know so.
pub(crate) fn in_notation(value: &Json, unit: Option<&str>, in_hex: bool) -> String {
    match value.as_u64().filter(|_| in_hex) {
        Some(byte @ ..=0xFF) => format!("0x{byte:02X}"),
        Some(number) => format!("0x{number:04X}"),
        None => spelt(value, unit),
    }
}

/// A value of a description, with its unit.
pub(crate) fn spelt(value: &Json, unit: Option<&str>) -> String {
    match (value, unit) {
        (Json::Null, _) => "-".into(),
        (Json::Bool(flag), _) => if *flag { "yes" } else { "no" }.into(),
        (Json::Number(_), Some(unit)) => spelt(value, None) + " " + unit,
        (Json::Number(given), None) if !given.is_f64() => given.to_string(),
        (Json::Number(given), None) => number(given.as_f64()),
        (Json::String(text), _) if text.is_empty() || text.trim() != text => format!("\"{text}\""),
        (Json::String(text), _) => text.clone(),
        (Json::Array(entries), _) if entries.is_empty() => "none".into(),
        (Json::Array(entries), _) => listed(entries.iter().map(|entry| spelt(entry, unit))),
        (Json::Object(keys), _) => {
            let facts = listed(
                keys.iter()
                    .filter(|(key, _)| *key != TYPE_KEY)
                    .map(|(key, value)| format!("{key} {}", spelt(value, None))),
            );
            match keys.get(TYPE_KEY) {
                Some(variant) if facts.is_empty() => spelt(variant, None),
                Some(variant) => format!("{} ({facts})", spelt(variant, None)),
                None => format!("({facts})"),
            }
        }
    }
}

/// A number, or a dash where there is none.
pub(crate) fn number(value: Option<f64>) -> String {
    value.map_or("-".into(), |value| value.to_string())
}
