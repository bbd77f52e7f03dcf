//! Text for a font whose codes map to none, or to nonsense.
//!
//! Most fonts hold their glyphs in the order of ASCII, so a glyph's number, its code or the number
//! in its name is often its character less a constant. Others keep their own table of characters.
//! Each such encoding is tried, and one is taken only if it gives real words.

use std::collections::HashMap;

use skrifa::{FontRef, MetadataProvider};

use super::dictionary::FontDictionary;
use super::font::{Font, FontGlyph};

/// Words that datasheets are full of. None turns into another when its letters are shifted.
const WORDS: &str = "the and for with this from min max typ note unit item symbol pin input \
    output power supply voltage current signal data clock time timing period display panel module \
    backlight ground specification product parameter condition description temperature \
    horizontal vertical interface characteristics electrical optical general sequence differential";

/// How much of them an encoding must give; see [`word_score`]. Chance gives a few short ones.
const MIN_WORD_SCORE: usize = 8;

/// From a glyph's number to ASCII, in the standard order of TrueType.
const STANDARD_SHIFT: i64 = 29;

/// The signs that follow ASCII in that order, and in the Symbol font, by glyph number.
const STANDARD_SIGNS: [(u32, char); 5] =
    [(131, '°'), (147, '±'), (148, '≤'), (149, '≥'), (151, 'µ')];
const SYMBOL_SIGNS: [(u32, char); 16] = [
    (3, ' '),
    (11, '('),
    (12, ')'),
    (14, '+'),
    (16, '-'),
    (31, '<'),
    (32, '='),
    (33, '>'),
    (58, 'Ω'),
    (80, 'µ'),
    (84, 'θ'),
    (100, '≤'),
    (113, '°'),
    (114, '±'),
    (116, '≥'),
    (117, '×'),
];

/// For each glyph of a font, its character.
type Encoding = Vec<Option<char>>;

pub(super) fn recover<'a, 'pdf: 'a>(
    font: &mut Font,
    all: impl FnOnce() -> &'a [FontDictionary<'pdf>],
) {
    let has_gaps = font.glyphs.iter().any(|glyph| glyph.text.is_none());
    let dictionary = has_gaps.then(all).and_then(|all| all.iter().find(|it| it.is_that_of(font)));
    dictionary.inspect(|it| it.apply_collection(font));
    let stated: Encoding = font.glyphs.iter().map(|it| it.text.as_ref()?.chars().next()).collect();
    if !stated.contains(&None) && word_score(&font.sample, &stated) > 0 {
        return;
    }
    // Only TrueType keeps the numbers of its glyphs when a part of it is embedded.
    let number = |glyph: &FontGlyph| match font.file {
        Some(_) => Some(glyph.number),
        None => dictionary?.number_in_name(glyph.code),
    };
    let numbers: Vec<_> = font.glyphs.iter().map(number).collect();
    // This font has no words, and is known by its name.
    let name = font.name.clone().or_else(|| dictionary?.name()).unwrap_or_default();
    if matches!(name.rsplit('+').next(), Some("Symbol" | "SymbolMT")) {
        for (glyph, number) in font.glyphs.iter_mut().zip(numbers) {
            glyph.text = glyph.text.take().or(sign(&SYMBOL_SIGNS, number).map(String::from));
        }
        return;
    }
    let codes: Vec<_> = font.glyphs.iter().map(|glyph| Some(glyph.code)).collect();
    let tried = shifted(&numbers, &font.sample).chain(shifted(&codes, &font.sample));
    // A shift by 32 gives the same words in the other case, but no spaces.
    let merit = |encoding: &Encoding| {
        let spaces = font.sample.iter().filter(|at| encoding[**at] == Some(' ')).count();
        (word_score(&font.sample, encoding), spaces, encoding.iter().flatten().count())
    };
    let Some(best) = tried.chain(own_table(font)).max_by_key(merit) else { return };
    let (words, stated_words) = (merit(&best).0, merit(&stated).0);
    if words >= MIN_WORD_SCORE && words > 2 * stated_words {
        font.glyphs.iter_mut().zip(best).for_each(|(it, new)| it.text = new.map(String::from));
    }
}

/// The encodings that add a constant to `numbers`, and make ASCII of most of the sample.
fn shifted(numbers: &[Option<u32>], sample: &[usize]) -> impl Iterator<Item = Encoding> {
    let mut used: Vec<_> = sample.iter().filter_map(|at| numbers[*at]).map(i64::from).collect();
    used.sort_unstable();
    let (low, high) = (used.get(used.len() / 10), used.get(used.len() * 9 / 10));
    let shifts = low.zip(high).map(|(low, high)| i64::from(b' ') - low..=i64::from(b'~') - high);
    shifts.into_iter().flatten().map(move |shift| {
        let character = |number: &Option<u32>| {
            let code = u8::try_from(i64::from((*number)?) + shift).ok();
            let ascii = code.map(char::from).filter(|it| (' '..='~').contains(it));
            ascii.or(sign(&STANDARD_SIGNS, number.filter(|_| shift == STANDARD_SHIFT)))
        };
        numbers.iter().map(character).collect()
    })
}

fn sign(signs: &[(u32, char)], number: Option<u32>) -> Option<char> {
    signs.iter().find(|(own, _)| Some(*own) == number).map(|(_, sign)| *sign)
}

/// The font file's `cmap`, read backwards.
fn own_table(font: &Font) -> Option<Encoding> {
    let file = FontRef::new((**font.file.as_ref()?).as_ref()).ok()?;
    let mut characters = HashMap::new();
    for (code, glyph) in file.charmap().mappings() {
        characters.entry(glyph.to_u32()).or_insert(code);
    }
    Some(font.glyphs.iter().map(|it| char::from_u32(*characters.get(&it.number)?)).collect())
}

/// Each of [`WORDS`] that the sample holds scores its letters beyond the second.
fn word_score(sample: &[usize], encoding: &Encoding) -> usize {
    let text: String = sample.iter().map(|at| encoding[*at].unwrap_or('?')).collect();
    let text = text.to_ascii_lowercase();
    WORDS.split(' ').filter(|word| text.contains(word)).map(|word| word.len() - 2).sum()
}
