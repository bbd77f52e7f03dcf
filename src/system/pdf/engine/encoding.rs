//! Text for a font whose codes map to none, or to nonsense.
//!
//! Most fonts hold their glyphs in the order of ASCII, so a glyph's number, its code or the number
//! in its name is often its character less a constant. Others keep their own table of characters.
//! Each such encoding is tried, and one is taken only if it gives real words.

use std::collections::HashMap;

use hayro::hayro_syntax::Pdf;
use hayro::hayro_syntax::object::{Array, Dict, Object};
use skrifa::{FontRef, MetadataProvider};

use super::font::Font;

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

pub(super) fn recover<'a>(font: &mut Font, named: impl FnOnce() -> &'a [NamedFont]) {
    let stated: Encoding = font.glyphs.iter().map(|it| it.text.as_ref()?.chars().next()).collect();
    if !stated.contains(&None) && word_score(&font.sample, &stated) > 0 {
        return;
    }
    let is_unnamed = font.file.is_none() && stated.contains(&None);
    let named = is_unnamed.then(named).and_then(|all| all.iter().find(|it| it.is_that_of(font)));
    let numbers: Vec<_> = match named {
        Some(named) => font.glyphs.iter().map(|it| named.numbers.get(&it.code).copied()).collect(),
        None => font.glyphs.iter().map(|it| font.file.is_some().then_some(it.number)).collect(),
    };
    // This font has no words, and is known by its name.
    let name = named.map_or(&font.name, |it| &it.name);
    if ["Symbol", "SymbolMT"].contains(&name.rsplit('+').next().unwrap_or_default()) {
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

/// A font whose glyphs have names such as `g36`.
pub(super) struct NamedFont {
    name: String,
    /// By character code, the number in the glyph's name and its width.
    numbers: HashMap<u32, u32>,
    widths: HashMap<u32, f32>,
}

impl NamedFont {
    pub fn all(pdf: &Pdf) -> Vec<Self> {
        let lists = pdf.pages().iter().map(|page| &page.resources().fonts);
        let mut seen = std::collections::HashSet::new();
        let mut fonts = Vec::new();
        for list in lists {
            let new = list.keys().filter(|key| seen.insert(list.get_ref(key.as_ref())));
            fonts.extend(new.filter_map(|key| Self::new(&list.get::<Dict<'_>>(key.as_ref())?)));
        }
        fonts
    }

    fn new(font: &Dict<'_>) -> Option<Self> {
        let differences = font.get::<Dict<'_>>(b"Encoding")?.get::<Array<'_>>(b"Differences")?;
        let (mut numbers, mut code) = (HashMap::new(), 0u32);
        for entry in differences.iter::<Object<'_>>() {
            match entry {
                Object::Number(first) => code = first.as_f64() as u32,
                Object::Name(name) => {
                    numbers.extend(number_in(name.as_str()).map(|number| (code, number)));
                    code = code.saturating_add(1);
                }
                _ => {}
            }
        }
        let codes = font.get::<u32>(b"FirstChar")?..=u8::MAX.into();
        let widths = codes.zip(font.get::<Array<'_>>(b"Widths")?.iter::<f32>()).collect();
        let name = font.get::<Object<'_>>(b"BaseFont")?.into_name()?.as_str().into();
        (!numbers.is_empty()).then_some(Self { name, numbers, widths })
    }

    /// The engine does not say which font of the PDF a glyph is from, but the widths tell.
    fn is_that_of(&self, font: &Font) -> bool {
        font.glyphs.iter().all(|glyph| {
            self.widths.get(&glyph.code) == Some(&glyph.width)
                && (glyph.text.is_some() || self.numbers.contains_key(&glyph.code))
        })
    }
}

/// `g36` and `C65` are decimal. `G4A` is hexadecimal, as drivers for Windows write it.
fn number_in(name: &str) -> Option<u32> {
    match name.strip_prefix('G') {
        Some(digits) if digits.len() == 2 => u32::from_str_radix(digits, 16).ok(),
        _ => name.trim_start_matches(char::is_alphabetic).parse().ok(),
    }
}
