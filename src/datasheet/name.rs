//! The model that a datasheet is about.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::lines::{Line, Word};

/// The title and the first pages' headers are within this many lines.
const FRONT_LINES: usize = 150;

/// What a cover calls the model, the surest first.
const CAPTIONS: [&[&str]; 2] = [&["model"], &["module", "product", "part", "type", "p/n", "title"]];

/// Words that may stand between a caption and the name.
const FILLERS: [&str; 5] = ["", "name", "no", "number", "code"];

/// A name without a caption must be printed this often, as in the header of each page.
const MIN_REPEATS: usize = 3;

pub(super) fn read(lines: &[Line]) -> Option<String> {
    let front = &lines[..lines.len().min(FRONT_LINES)];
    let captioned = |captions: &[&str], is_wanted: fn(&str) -> bool| {
        front.iter().find_map(|line| after_caption(line, captions, is_wanted))
    };
    let Some(words) = CAPTIONS.iter().find_map(|captions| captioned(captions, is_model)) else {
        return most_repeated(lines);
    };
    let model = value(&words[0]);
    let version = words.get(1).map(value).filter(|word| is_version(word));
    let suffix =
        version.or_else(|| captioned(&["suffix"], is_suffix).map(|words| value(&words[0])));
    Some(match suffix.filter(|suffix| !model.ends_with(suffix)) {
        Some(suffix) => format!("{model}-{suffix}"),
        None => model.into(),
    })
}

/// The rest of the line from a wanted word that follows one of the captions.
fn after_caption<'a>(
    line: &'a Line,
    captions: &[&str],
    is_wanted: fn(&str) -> bool,
) -> Option<&'a [Word]> {
    let mut is_captioned = false;
    let start = line.words.iter().position(|word| {
        let key =
            word.text.split(':').next().unwrap_or_default().trim_matches(['.', '#']).to_lowercase();
        let is_caption = captions.contains(&key.as_str());
        let is_found = (is_captioned || is_caption) && is_wanted(value(word));
        is_captioned = is_caption || (is_captioned && FILLERS.contains(&key.as_str()));
        is_found
    })?;
    Some(&line.words[start..])
}

/// The word without a caption that is joined to it, or a remark in brackets.
fn value(word: &Word) -> &str {
    let text = word.text.split('(').next().unwrap_or_default();
    text.rsplit(':').next().unwrap_or_default().trim_end_matches([',', '.'])
}

fn is_code(word: &str) -> bool {
    word.chars().all(|c| c.is_ascii_uppercase() || c.is_ascii_digit() || "-._".contains(c))
}

fn is_model(word: &str) -> bool {
    let count = |is_kind: fn(&u8) -> bool| word.bytes().filter(is_kind).count();
    (6..=32).contains(&word.len())
        && is_code(word)
        && word.starts_with(|first: char| first.is_ascii_uppercase())
        && count(u8::is_ascii_digit) >= 2
        && count(u8::is_ascii_uppercase) >= 2
}

fn is_suffix(word: &str) -> bool {
    (2..=6).contains(&word.len()) && is_code(word) && word != "SUFFIX"
}

fn is_version(word: &str) -> bool {
    word.strip_prefix('V')
        .is_some_and(|rest| rest.trim_start_matches('.').len() == 1 && is_code(rest))
}

fn most_repeated(lines: &[Line]) -> Option<String> {
    let mut counts = BTreeMap::<_, usize>::new();
    for word in lines.iter().flat_map(|line| &line.words).map(value).filter(|word| is_model(word)) {
        *counts.entry(word).or_default() += 1;
    }
    let (name, count) = counts.into_iter().min_by_key(|(_, count)| Reverse(*count))?;
    (count >= MIN_REPEATS).then(|| name.into())
}

#[cfg(test)]
mod tests {
    use super::super::lines::split;
    use super::*;

    #[test]
    fn the_name_follows_its_caption() {
        for (cover, name) in [
            ("Model Name\tXY140AB01.2 (H/W:0A)", Some("XY140AB01.2")),
            ("| Model Name | XY140AB01 V3(0A) |", Some("XY140AB01-V3")),
            ("MODEL NO.:XY140AB\nSUFFIX: E21 Rev. C1", Some("XY140AB-E21")),
            ("MODEL        *MODEL   XY140AB\n      Suffix   TLA1", Some("XY140AB-TLA1")),
            ("Part No. AB12345\nModel: XY140AB-N41", Some("XY140AB-N41")),
            ("XY140AB-N41 page 1\nXY140AB-N41 page 2\nXY140AB-N41 page 3", Some("XY140AB-N41")),
            ("Module 14.0\" FHD\nIt meets IEC60950", None),
        ] {
            assert_eq!(read(&split(cover)).as_deref(), name, "{cover}");
        }
    }
}
