//! Characters as the later stages expect them.

use std::borrow::Cow;

use super::line::Word;
use crate::datasheet::vocabulary::vocabulary;

/// No row of a table has more, and later stages check the words of a line against each other.
const MAX_LINE_WORDS: usize = 500;

const TAGS: [&str; 9] = ["b", "i", "u", "br", "em", "sub", "sup", "span", "strong"];

/// Characters that stand in for others, each string beside the characters that are meant.
const LOOKALIKES: [(&str, &str); 4] = [
    // Text recognition gives Cyrillic and Greek letters for Latin ones.
    ("АВСЕНМТХаеорсух", "ABCEHMTXaeopcyx"),
    ("ΑΒΕΗΜΤ", "ABEHMT"),
    // Other forms of signs, mostly Chinese and Japanese.
    ("≦≧⩽⩾〜∼μº˚【】、", "≤≥≤≥~~µ°°()."),
    // The private codes of the Symbol font.
    (
        "\u{F0A3}\u{F0B3}\u{F03C}\u{F03E}\u{F0B1}\u{F0B4}\u{F0B0}\u{F06D}\u{F071}\u{F02D}\u{F02B}\u{F03D}\u{F07E}",
        "≤≥<>±×°µθ-+=~",
    ),
];

/// The text without markup. A tag leaves a space, so that a footnote does not join its number.
pub(super) fn without_markup(text: &str) -> Cow<'_, str> {
    if !text.contains(['<', '*', '`', '$']) {
        return text.into();
    }
    let mut parts = text.split('<');
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match part.split_once('>') {
            Some((tag, rest)) if TAGS.contains(&tag.trim_matches(['/', ' '])) => {
                plain.extend([" ", rest]);
            }
            _ => plain.extend(["<", part]),
        }
    }
    plain.replace("**", "  ").replace(['`', '$'], " ").into()
}

/// Whether the character is Chinese or Japanese, which are written without spaces.
fn is_ideographic(character: char) -> bool {
    matches!(character, '\u{3040}'..='\u{9FFF}' | '\u{FF66}'..='\u{FF9F}')
}

/// Makes each word plain. The ideographs of a known word may be set far apart, and are joined.
pub(super) fn plain_words(words: Vec<Word>) -> Vec<Word> {
    let mut joined: Vec<Word> = Vec::with_capacity(words.len());
    for word in words.into_iter().take(MAX_LINE_WORDS) {
        let goes_on = |last: &&mut Word| {
            let mut known = vocabulary().translations.iter();
            known.any(|(it, _)| {
                it.strip_prefix(&last.text).is_some_and(|it| it.starts_with(&word.text))
            })
        };
        match joined.last_mut().filter(|_| word.text.starts_with(is_ideographic)).filter(goes_on) {
            Some(last) => {
                last.text += &word.text;
                last.span.right = word.span.right;
            }
            None => joined.push(word),
        }
    }
    joined.iter_mut().for_each(|word| word.text = plain(&word.text));
    joined.retain(|word| !word.text.is_empty());
    joined
}

/// A word in plain characters and in English, without the stars of emphasis or of a footnote.
fn plain(word: &str) -> String {
    // Without its star, the footnote in `78.5 *2` would be a second number.
    let is_mark = word.len() == 2 && word.ends_with(|c: char| c.is_ascii_digit());
    let word = if is_mark { word } else { word.trim_matches('*') };
    // The Symbol font's `<`, where its codes are shifted.
    if word == "\u{1F}" {
        return "<".into();
    } else if word.is_ascii() {
        return word.into();
    }
    let mut word: String = word.chars().map(folded).collect();
    if word.contains(is_ideographic) {
        for (foreign, english) in &vocabulary().translations {
            if word.contains(foreign) {
                word = word.replace(foreign, &format!(" {english} "));
            }
        }
    }
    word.trim().into()
}

fn folded(character: char) -> char {
    const FULL_WIDTH_SHIFT: u32 = '！' as u32 - '!' as u32;
    match character {
        _ if character.is_ascii() => character,
        '‐'..='―' | '−' | '─' => '-',
        '！'..='～' => {
            char::from_u32(u32::from(character) - FULL_WIDTH_SHIFT).unwrap_or(character)
        }
        _ => {
            let rows = LOOKALIKES.iter().filter(|(printed, _)| printed.contains(character));
            let mut pairs = rows.flat_map(|(printed, meant)| printed.chars().zip(meant.chars()));
            pairs.find(|(printed, _)| *printed == character).map_or(character, |(_, meant)| meant)
        }
    }
}
