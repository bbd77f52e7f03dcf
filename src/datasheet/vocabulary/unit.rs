//! Units, by their spellings in `units.toml`.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

/// No spelling is longer, even with its brackets and markup.
const MAX_SPELLING_BYTES: usize = 24;

/// Parsed on first use, and apart from the rest of the vocabulary, which names units.
static UNITS: LazyLock<BTreeMap<String, Unit>> = LazyLock::new(|| {
    let dimensions: BTreeMap<Dimension, BTreeMap<String, f64>> =
        toml::from_str(include_str!("units.toml")).expect("the tests parse the units");
    let mut units = BTreeMap::new();
    for (dimension, spellings) in dimensions {
        units.extend(spellings.into_iter().map(|(it, scale)| (it, Unit { dimension, scale })));
    }
    units
});

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Dimension {
    Clocks,
    Lines,
    Frequency,
    Time,
    Voltage,
    Current,
    Power,
    Length,
    Mass,
    Temperature,
    Luminance,
    Angle,
    Percent,
    /// Of what no panel file holds.
    Other,
}

#[derive(Debug, Clone, Copy, PartialEq, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Unit {
    pub dimension: Dimension,
    /// Its size, in the unit that has size 1 in `units.toml`.
    pub scale: f64,
}

impl Unit {
    /// The unit that `text` spells, as in `[mV] p-p`.
    pub fn parse(text: &str) -> Option<Self> {
        if text.len() > MAX_SPELLING_BYTES {
            return None;
        }
        let is_noise = |c| {
            matches!(
                c,
                ' ' | '(' | ')' | '[' | ']' | '{' | '}' | '_' | '.' | ',' | '-' | '^' | '\\'
            )
        };
        let mut spelling = text.to_lowercase();
        // Converters to Markdown write `\text{mA}`.
        if spelling.contains('\\') {
            spelling = spelling.replace("\\text", "");
        }
        spelling.retain(|c| !is_noise(c));
        UNITS.get(&spelling).copied()
    }
}

impl TryFrom<String> for Unit {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        Self::parse(&text).ok_or(format!("{text} is not in units.toml"))
    }
}
