//! The fourth stage: what words, symbols and units mean. The files beside this one hold it all.

mod pattern;
mod unit;

use std::collections::BTreeMap;
use std::sync::OnceLock;

use serde::Deserialize;

use crate::panel::{Limits, PinRole, StepRole};
pub(super) use pattern::{Pattern, Words};
pub(super) use unit::{Dimension, Unit};

const FILES: &str = concat!(
    include_str!("words.toml"),
    include_str!("timing.toml"),
    include_str!("ratings.toml"),
    include_str!("pins.toml"),
    include_str!("signals.toml"),
    include_str!("terms.toml"),
);

/// Parsed on first use, so that a dump never pays for it.
pub(super) fn vocabulary() -> &'static Vocabulary {
    static VOCABULARY: OnceLock<Vocabulary> = OnceLock::new();
    VOCABULARY.get_or_init(|| toml::from_str(FILES).expect("the tests parse the vocabulary"))
}

/// Names with their patterns. The first that fits counts.
#[derive(Deserialize)]
pub(super) struct Choices(Vec<(String, Pattern)>);

impl Choices {
    pub fn first(&self, words: &Words) -> Option<&str> {
        self.all(words).next()
    }

    pub fn all(&self, words: &Words) -> impl Iterator<Item = &str> {
        self.0.iter().filter(|(_, pattern)| pattern.fits(words)).map(|(name, _)| name.as_str())
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Vocabulary {
    pub translations: Vec<(String, String)>,
    pub placeholders: Vec<String>,
    pub topics: Choices,
    pub makers: Choices,
    pub surfaces: Choices,
    pub depths: Choices,
    pub interfaces: Choices,
    pub plug_families: Choices,
    pub sides: Choices,
    pub areas: Choices,
    pub cues: Cues,
    headings: BTreeMap<HeadingKind, Vec<String>>,

    pub timing: Timing,
    pub rating: Vec<Term>,
    pub colour: Vec<Colour>,
    pub pin: Vec<PinRule>,
    pub signal: BTreeMap<String, Choices>,
    pub framing: Framing,
    pub sequence: Sequence,
    pub terms: Terms,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Framing {
    pub de: Pattern,
    pub sync: Pattern,
    pub not: Pattern,
    pub de_pin: Pattern,
    pub sync_pin: Pattern,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Sequence {
    pub roles: Vec<(StepRole, Pattern)>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Terms {
    pub panel: Vec<String>,
    pub other_part: Vec<String>,
    pub display: String,
    pub led: String,
    pub lamp: String,
}

/// Patterns that one reader each asks for. `words.toml` says what each is.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Cues {
    pub title: Pattern,
    pub aside: Pattern,
    pub resolution: Pattern,
    pub pitch: Pattern,
    pub surface: Pattern,
    pub depth: Pattern,
    pub interface: Pattern,
    pub connector: Pattern,
    pub plug: Pattern,
    pub other_connector: Pattern,
    pub connector_maker: Pattern,
    pub analogue_supply: Pattern,
    pub logic_rail: Pattern,
    pub power: Pattern,
    pub one_led: Pattern,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Timing {
    pub foreign: Pattern,
    pub clock: Pattern,
    pub pixel_clock: Pattern,
    pub refresh: Pattern,
    pub axis_symbols: Choices,
    pub axis_words: Choices,
    pub parts: Choices,
}

/// A row of a panel file, and how sheets word it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Term {
    pub key: String,
    /// The unit that the key is in. A ratio has none.
    pub unit: Option<Unit>,
    /// Whether a row counts that shows no unit.
    #[serde(default)]
    pub bare: bool,
    pub range: Range,
    pub words: Pattern,
    #[serde(default)]
    pub not: Pattern,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Colour {
    pub name: String,
    pub words: Pattern,
    pub x: Range,
    pub y: Range,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct PinRule {
    pub role: PinRole,
    pub name: Option<Pattern>,
    pub text: Option<Pattern>,
}

/// What any panel might have. A number beyond it is in another unit, or is misread.
#[derive(Clone, Copy, Deserialize)]
pub(super) struct Range {
    pub min: f64,
    pub max: f64,
}

impl Range {
    pub const fn new(min: f64, max: f64) -> Self {
        Self { min, max }
    }

    pub fn holds(self, limits: Limits) -> bool {
        limits.values().all(|value| (self.min..=self.max).contains(&value))
    }
}

/// What stands in a column, by the word that heads it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum HeadingKind {
    Min,
    Typ,
    Max,
    Unit,
    Label,
    Symbol,
    Note,
    Other,
}

impl Vocabulary {
    /// The kind of column that a word heads, such as `Min` for `Min.(ms)`.
    pub fn heading(&self, word: &str) -> Option<HeadingKind> {
        let word = word.trim_start_matches(['(', '[']);
        let (stem, rest) = word.split_at(word.bytes().take_while(u8::is_ascii_alphabetic).count());
        if stem.is_empty() || rest.contains(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let is_it = |spellings: &[String]| spellings.iter().any(|it| it.eq_ignore_ascii_case(stem));
        self.headings.iter().find(|(_, spellings)| is_it(spellings)).map(|(kind, _)| *kind)
    }
}

#[cfg(test)]
mod tests {
    use super::super::doubt::Place;
    use super::super::found::Found;
    use super::*;

    #[test]
    fn every_term_has_a_key_of_the_panel_file() {
        for term in &vocabulary().rating {
            let (mut found, place) = (
                Found::default(),
                Place { page: None, line: None, recognised: false, y_points: 0 },
            );
            found.set_row(&term.key, Limits::exactly(Some(1.0)), place);
            assert!(found.panel().is_some(), "{}", term.key);
        }
    }
}
