//! The words of a label, and the patterns that the vocabulary checks against them.

use std::borrow::Cow;
use std::sync::OnceLock;

use serde::Deserialize;

/// The words of a text in lower case. Neighbours also count as one word, so that `T_{VB}` has
/// `tvb` and `Back-light` has `backlight`.
#[derive(Clone, Default)]
pub(crate) struct Words(Vec<String>);

impl Words {
    pub fn new(text: &str) -> Self {
        let mut text = without_conditions(text).to_lowercase();
        if text.contains(['\\', 'θ', '+']) {
            text = text.replace("\\text", "").replace('θ', "theta").replace('+', " plus ");
        }
        let mut words = Vec::new();
        for word in text.split_whitespace() {
            let parts = word.split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty());
            words.extend(parts.map(String::from));
            words.extend(
                (word.len() > 1 && word.ends_with('-') && !word.starts_with('-'))
                    .then(|| "minus".into()),
            );
        }
        let pairs: Vec<_> = words.windows(2).map(<[String]>::concat).collect();
        words.extend(pairs);
        Self(words)
    }

    /// The topic of a section, which patterns name as `@topic`.
    pub fn topic(name: &str) -> Self {
        Self(vec![format!("@{name}")])
    }

    pub fn and(mut self, other: &Self) -> Self {
        self.0.extend_from_slice(&other.0);
        self
    }

    pub fn without(&self, word: &str) -> Self {
        Self(self.0.iter().filter(|own| *own != word).cloned().collect())
    }

    pub fn has(&self, word: &str) -> bool {
        self.0.iter().any(|own| own == word)
    }
}

/// A test condition, as in `Luminance (ILED = 20mA)`, does not say what a row is about.
fn without_conditions(text: &str) -> Cow<'_, str> {
    const RELATIONS: [char; 5] = ['=', '>', '<', '≥', '≤'];
    if !text.contains(RELATIONS) {
        return text.into();
    }
    let text = text.replace(RELATIONS, " = ").replace(['(', ')', ','], " ");
    let words: Vec<_> = text.split_whitespace().collect();
    let is_free = |at: &usize| !words[at.saturating_sub(1)..words.len().min(at + 2)].contains(&"=");
    (0..words.len()).filter(is_free).map(|at| words[at]).collect::<Vec<_>>().join(" ").into()
}

/// A condition on words. The top of `words.toml` says how one is written.
#[derive(Default, Deserialize)]
#[serde(from = "String")]
pub(crate) struct Pattern(Vec<Vec<Need>>);

/// One of these words must be there, or with `is_veto` none.
struct Need {
    is_veto: bool,
    choices: Vec<&'static str>,
}

/// The words that `$name` stands for. `lists.txt` has them in lines such as `name: a b c`.
fn list(name: &str) -> impl Iterator<Item = &'static str> {
    static LISTS: OnceLock<Vec<(&str, &str)>> = OnceLock::new();
    let lists = LISTS.get_or_init(|| {
        let lines = include_str!("lists.txt").lines().filter(|line| !line.starts_with('#'));
        lines.filter_map(|line| line.split_once(':')).collect()
    });
    debug_assert!(lists.iter().any(|(own, _)| *own == name), "no list is called {name}");
    lists
        .iter()
        .filter(move |(own, _)| *own == name)
        .flat_map(|(_, words)| words.split_whitespace())
}

/// Adds a word to `choices`, or all the words of a `$list`.
fn expand(choice: &'static str, choices: &mut Vec<&'static str>) {
    match choice.strip_prefix('$') {
        Some(name) => list(name).for_each(|choice| expand(choice, choices)),
        None => choices.push(choice),
    }
}

impl From<String> for Pattern {
    fn from(text: String) -> Self {
        let need = |text: &'static str| {
            let mut choices = Vec::new();
            text.trim_start_matches('!').split('|').for_each(|choice| expand(choice, &mut choices));
            Need { is_veto: text.starts_with('!'), choices }
        };
        // The vocabulary is parsed once, and lives as long as the program.
        let text: &'static str = text.leak();
        let ways = text.split(',').map(|way| way.split_whitespace().map(need).collect::<Vec<_>>());
        Self(ways.filter(|needs| !needs.is_empty()).collect())
    }
}

impl Pattern {
    pub fn fits(&self, words: &Words) -> bool {
        let is_met =
            |need: &Need| need.choices.iter().any(|it| is_among(it, words)) != need.is_veto;
        self.0.iter().any(|needs| needs.iter().all(is_met))
    }

    pub fn fits_text(&self, text: &str) -> bool {
        self.fits(&Words::new(text))
    }
}

fn is_among(choice: &str, words: &Words) -> bool {
    let mut words = words.0.iter();
    match choice.as_bytes().last() {
        Some(b'*') => words.any(|word| word.starts_with(&choice[..choice.len() - 1])),
        Some(b'#') => words.any(|word| {
            let rest = word.strip_prefix(&choice[..choice.len() - 1]);
            rest.is_some_and(|rest| rest.bytes().all(|digit| digit.is_ascii_digit()))
        }),
        _ => words.any(|word| word == choice),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pattern_has_ways_needs_choices_and_vetoes() {
        let pattern = Pattern::from("backlight volt*|vf# !reverse, tvb".to_owned());
        for text in ["Back-light Voltage", "Backlight VF2", "T_{VB}"] {
            assert!(pattern.fits_text(text), "{text}");
        }
        for text in ["Backlight reverse voltage", "Backlight VFX", "Backlight (VF = 3 V)", ""] {
            assert!(!pattern.fits_text(text), "{text}");
        }
    }
}
