//! The model that a datasheet is about, and its maker.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::doubt::{Doubt, DoubtKind, Place};
use super::found::Found;
use super::vocabulary::{Words, vocabulary};
use super::words::{Line, TextKind, Word};

/// The title and the first pages' headers are within this many lines.
const FRONT_LINES: usize = 150;

/// What a cover calls the model, the surest first.
const CAPTIONS: [&[&str]; 2] = [&["model"], &["module", "product", "part", "type", "p/n", "title"]];

/// Words that may stand between a caption and the name.
const FILLERS: [&str; 5] = ["", "name", "no", "number", "code"];

/// A name without a caption must be on the cover, or be printed this often.
const MIN_REPEATS: usize = 2;

/// A name on the cover counts this many times, and so outweighs one in the header of every page.
const COVER_WEIGHT: usize = 150;

/// `layers` are the lines of the text, and those that were recognised.
pub(super) fn read(layers: &[Vec<Line>; 2], found: &mut Found) {
    let captioned = layers.iter().find_map(|lines| captioned_model(lines));
    if let Some((name, place)) =
        captioned.or_else(|| layers.iter().find_map(|lines| most_repeated(lines)))
    {
        if let Some(other) = layers.iter().find_map(|lines| second_model(lines, &name)) {
            let message = format!("the sheet is for {other} too; see that each value is {name}'s");
            found.doubts.push(Doubt::new(DoubtKind::Value, message).at(place));
        }
        found.set("name", name.into(), place);
    }
    let maker =
        |line: &Line| Some((vocabulary().makers.first(&Words::new(&line.text()))?, line.place()));
    if let Some((maker, place)) = layers[0].iter().take(FRONT_LINES).find_map(maker) {
        found.set("manufacturer", maker.into(), place);
    }
}

/// As in `XY070AB01 / XY070AB02`.
fn second_model<'a>(lines: &'a [Line], name: &str) -> Option<&'a str> {
    lines.iter().take(FRONT_LINES).find_map(|line| {
        let words = line.words.iter().skip_while(|word| value(word) != name).skip(1);
        let next = words.map(value).find(|word| !["", "and", "or"].contains(word))?;
        (next != name && is_model(next) && next.get(..3) == name.get(..3)).then_some(next)
    })
}

fn captioned_model(lines: &[Line]) -> Option<(String, Place)> {
    let captioned = |captions: &[&str], is_wanted: fn(&str) -> bool| {
        let mut front = lines.iter().take(FRONT_LINES);
        front.find_map(|line| Some((after_caption(line, captions, is_wanted)?, line.place())))
    };
    let (words, place) = CAPTIONS.iter().find_map(|captions| captioned(captions, is_model))?;
    let model = value(&words[0]);
    let version = words.get(1).map(value).filter(|word| is_version(word));
    let suffix =
        version.or_else(|| captioned(&["suffix"], is_suffix).map(|(words, _)| value(&words[0])));
    let suffix = suffix.filter(|suffix| !model.ends_with(suffix));
    Some((suffix.map_or(model.into(), |suffix| format!("{model}-{suffix}")), place))
}

/// The rest of the line from a wanted word that follows one of the captions.
fn after_caption<'a>(
    line: &'a Line,
    captions: &[&str],
    is_wanted: fn(&str) -> bool,
) -> Option<&'a [Word]> {
    let mut is_captioned = false;
    let start = line.words.iter().position(|word| {
        let key = word.text.split([':', '(', ' ']).next().unwrap_or_default();
        let key = key.trim_matches(['.', '#']);
        let is_among = |words: &[&str]| words.iter().any(|it| it.eq_ignore_ascii_case(key));
        let is_caption = is_among(captions);
        let is_found = (is_captioned || is_caption) && is_wanted(value(word));
        is_captioned = is_caption || (is_captioned && is_among(&FILLERS));
        is_found
    })?;
    Some(&line.words[start..])
}

/// The word without a caption that is joined to it, or a remark in brackets.
fn value(word: &Word) -> &str {
    let mut parts = word.text.split(':').map(|part| part.split('(').next().unwrap_or_default());
    let text = parts.rfind(|part| part.contains(|c: char| c.is_ascii_alphanumeric()));
    text.unwrap_or_default().trim_matches([',', '.', ' ', '"', '“', '”'])
}

fn is_code(word: &str) -> bool {
    word.chars().all(|c| c.is_ascii_uppercase() || c.is_ascii_digit() || "-._#".contains(c))
}

fn is_model(word: &str) -> bool {
    let count = |is_kind: fn(&u8) -> bool| word.bytes().filter(is_kind).count();
    (6..=32).contains(&word.len())
        && is_code(word)
        && word.starts_with(|first: char| first.is_ascii_uppercase())
        && count(u8::is_ascii_digit) >= 2
        && count(u8::is_ascii_uppercase) >= 2
        && !word.starts_with("ISO")
}

fn is_suffix(word: &str) -> bool {
    (2..=6).contains(&word.len()) && is_code(word) && word != "SUFFIX"
}

/// `V3` or `V.3`.
fn is_version(word: &str) -> bool {
    word.strip_prefix('V')
        .is_some_and(|rest| rest.trim_start_matches('.').len() == 1 && is_code(rest))
}

/// Makers name a panel by a few letters, its size and more letters, as in `XY140AB01`. The numbers
/// of documents and standards look otherwise.
fn is_shaped_as_panel(word: &str) -> bool {
    let size = word.trim_start_matches(|c: char| c.is_ascii_uppercase());
    let rest = size.trim_start_matches(|c: char| c.is_ascii_digit());
    is_model(word)
        && word.len() - size.len() <= 4
        && (2..=6).contains(&(size.len() - rest.len()))
        && rest.starts_with(|c: char| c.is_ascii_uppercase())
}

struct Mentions {
    first_line: usize,
    count: usize,
}

fn most_repeated(lines: &[Line]) -> Option<(String, Place)> {
    let mut names = BTreeMap::<_, Mentions>::new();
    for (index, line) in lines.iter().enumerate() {
        let is_cover = line.page == 1 && line.text_kind != TextKind::Text;
        for word in line.words.iter().map(value).filter(|word| is_shaped_as_panel(word)) {
            let mentions = names.entry(word).or_insert(Mentions { first_line: index, count: 0 });
            mentions.count += if is_cover { COVER_WEIGHT } else { 1 };
        }
    }
    names.retain(|_, it| it.count >= MIN_REPEATS && it.first_line < 2 * FRONT_LINES);
    let (name, mentions) =
        names.into_iter().min_by_key(|(_, it)| (Reverse(it.count), it.first_line))?;
    // The number of the document, on every page, may be the model's with a suffix.
    let named = |model: &str| {
        let is_it = |line: &&Line| {
            let mut said = CAPTIONS.iter().filter_map(|it| after_caption(line, it, is_model));
            said.any(|words| value(&words[0]) == model)
        };
        lines.iter().find(is_it).map(|line| (model.to_owned(), line.place()))
    };
    let stem = name.rsplit_once('-').filter(|(_, end)| end.parse::<u16>().is_ok());
    named(name)
        .or_else(|| named(stem?.0))
        .or(Some((name.into(), lines[mentions.first_line].place())))
}

#[cfg(test)]
mod tests {
    use super::super::words::of_text;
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
            (
                &format!("{}for the module XY140AB, only", "No. XY140AB-101\n".repeat(FRONT_LINES)),
                Some("XY140AB"),
            ),
            ("Module 14.0\" FHD\nIt meets IEC60950", None),
        ] {
            let mut found = Found::default();
            read(&[of_text(cover), Vec::new()], &mut found);
            assert_eq!(found.get("name").as_str(), name, "{cover}");
        }
    }
}
