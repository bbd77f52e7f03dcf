//! Panel files as people type them: `"LVDS"`, `min = "3.3"`, a no-break space from a web page.

use std::ops::Range;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use crate::text::strict_toml;

/// Keys whose value is one of a few words.
const WORD_KEYS: [&str; 9] = [
    "type",
    "role",
    "surface",
    "kind",
    "sample_edge",
    "hsync_active",
    "vsync_active",
    "de_active",
    "sync_mode",
];

/// Keys whose value is a number, and the endings of such keys.
const NUMBER_KEYS: [&str; 16] = [
    "schema",
    "min",
    "typ",
    "max",
    "number",
    "lanes",
    "channels",
    "bits_per_color",
    "pixels_per_clock",
    "_active",
    "_mm",
    "_ms",
    "_hz",
    "_percent",
    "_gbps",
    "_mhz",
];

/// The file in the format's own spelling, with every line where it was.
pub(super) fn normalised(text: &str) -> String {
    let text = strict_toml(text);
    let mut edits = Vec::new();
    if let Ok(file) = DeTable::parse(&text) {
        file.get_ref().iter().for_each(|(key, value)| collect(key.get_ref(), value, &mut edits));
    }
    edits.sort_by_key(|(span, _)| span.start);
    let (mut normalised, mut end) = (String::new(), 0);
    for (span, spelling) in edits {
        normalised.extend([&text[end..span.start], &spelling]);
        end = span.end;
    }
    normalised + &text[end..]
}

/// Adds the place and the proper spelling of each string that stands for a word or a number.
fn collect(key: &str, value: &Spanned<DeValue>, edits: &mut Vec<(Range<usize>, String)>) {
    match value.get_ref() {
        DeValue::Table(table) => {
            table.iter().for_each(|(key, value)| collect(key.get_ref(), value, edits))
        }
        DeValue::Array(entries) => entries.iter().for_each(|entry| collect(key, entry, edits)),
        DeValue::String(text) if WORD_KEYS.contains(&key) => {
            let word =
                text.trim().to_lowercase().replace(|c: char| c.is_whitespace() || c == '-', "_");
            edits.push((value.span(), toml::Value::from(word).to_string()));
        }
        DeValue::String(text) if NUMBER_KEYS.iter().any(|ending| key.ends_with(ending)) => {
            edits.extend(
                text.trim().parse::<f64>().ok().map(|number| (value.span(), number.to_string())),
            );
        }
        _ => {}
    }
}
