//! Text as every layer needs it: decoded from a file, and worded for a person.

mod encoding;
mod keys;
mod names;
mod typed;
mod unquote;

use std::borrow::Cow;
use std::fmt::Display;

pub(crate) use encoding::{decode_text, legacy_encoding, looks_like_text};
pub(crate) use keys::{json_keys, printable_json, printable_toml, toml_keys};
pub use names::ParseError;
pub(crate) use names::named;
pub(crate) use typed::{fenced, strict_json, strict_toml};
pub(crate) use unquote::unquoted;

/// Spells out characters that a terminal would act on or hide, so foreign text stays text.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if !text.chars().any(is_unprintable) {
        return text.into();
    }
    let spell = |character: char| match u32::from(character) {
        _ if !is_unprintable(character) => character.to_string(),
        code @ 0..=0xFF => format!("\\x{code:02x}"),
        code => format!("\\u{{{code:x}}}"),
    };
    text.chars().map(spell).collect::<String>().into()
}

fn is_unprintable(character: char) -> bool {
    let reorders_text = matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
    character.is_control() || reorders_text
}

/// The candidate that `typed` most likely meant, if any is close.
pub(crate) fn nearest<'a>(
    typed: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<&'a str> {
    let typed = typed.to_lowercase();
    candidates
        .into_iter()
        .map(|candidate| (strsim::jaro_winkler(&typed, &candidate.to_lowercase()), candidate))
        .filter(|(likeness, _)| *likeness > 0.8)
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map(|(_, candidate)| candidate)
}

/// "1 block", "2 blocks".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", plural_ending(count))
}

fn plural_ending(count: usize) -> &'static str {
    if count == 1 { "" } else { "s" }
}

/// Folds the repeats of one mistake into the message about the first.
pub(crate) fn and_more(mut message: String, more: usize, noun: &str) -> String {
    if more > 0 {
        message += &format!(" (likewise {more} more {noun}{})", plural_ending(more));
    }
    message
}

/// The items with commas between them.
pub(crate) fn listed(items: impl IntoIterator<Item = impl Display>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    items.join(", ")
}

/// Bytes as people write them: "00 FF 0A".
pub(crate) fn spaced_hex(bytes: &[u8]) -> String {
    Vec::from_iter(bytes.iter().map(|byte| format!("{byte:02X}"))).join(" ")
}

/// Ascending offsets with runs folded: "0x08-0x0B, 0x7F".
pub(crate) fn offset_runs(offsets: &[usize]) -> String {
    listed(offsets.chunk_by(|a, b| a + 1 == *b).map(|run| match run {
        [first, .., last] => format!("0x{first:02X}-0x{last:02X}"),
        _ => format!("0x{:02X}", run[0]),
    }))
}

/// Rounds to `places` decimals, so that the number prints without floating-point noise.
pub(crate) fn rounded(value: f64, places: i32) -> f64 {
    let scale = 10f64.powi(places);
    (value * scale).round() / scale
}

/// Serialises a whole number without a decimal point, as a shell script expects a count.
pub(crate) fn plain_number<S: serde::Serializer>(
    number: &f64,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let whole = *number as i64;
    if whole as f64 == *number {
        serializer.serialize_i64(whole)
    } else {
        serializer.serialize_f64(*number)
    }
}

/// The number of the line that byte `offset` of `text` is on.
pub(crate) fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|byte| *byte == b'\n').count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn escape_codes_are_spelt_out() {
        assert_eq!(printable("a\x1b[2J\u{9b}\u{202e}é"), "a\\x1b[2J\\x9b\\u{202e}é");
    }

    #[test]
    fn only_a_close_name_is_suggested() {
        assert_eq!(nearest("gama", ["year", "gamma"]), Some("gamma"));
        assert_eq!(nearest("zzz", ["year", "gamma"]), None);
    }

    #[test]
    fn neighbouring_offsets_fold() {
        assert_eq!(offset_runs(&[8, 9, 10, 127]), "0x08-0x0A, 0x7F");
    }
}
