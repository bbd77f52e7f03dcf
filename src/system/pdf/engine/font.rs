//! The fonts of a PDF, and the text of each of their glyphs.

use std::cell::LazyCell;
use std::collections::HashMap;
use std::hash::{Hash, Hasher};

use hayro::hayro_interpret::font::{FontData, Glyph};
use hayro::hayro_interpret::hayro_cmap::BfString;
use hayro::hayro_syntax::Pdf;

use super::dictionary::FontDictionary;
use super::encoding;

/// This many glyphs of a font are enough to tell whether it gives words.
const SAMPLE_GLYPHS: usize = 3000;

/// Half the size of the type, for a font that states no width.
const USUAL_WIDTH: f32 = 500.0;

/// The place of a font in [`Fonts`], and of a glyph in that.
pub(super) type GlyphKey = (usize, usize);

#[derive(Default)]
pub(super) struct Fonts {
    fonts: Vec<Font>,
    by_program: HashMap<u128, usize>,
    /// By font program, character code and glyph number.
    keys: HashMap<(u128, u32, u32), GlyphKey>,
}

#[derive(Default)]
pub(super) struct Font {
    /// Its name and its file, unless it is of Type 1 or 3.
    pub name: Option<String>,
    pub file: Option<FontData>,
    /// Whether it stands in for a font that the PDF lacks, with glyphs stretched to that one's widths.
    pub is_stretched: bool,
    pub glyphs: Vec<FontGlyph>,
    /// The start of what is set in it, as places in `glyphs`.
    pub sample: Vec<usize>,
}

pub(super) struct FontGlyph {
    pub code: u32,
    pub number: u32,
    pub width: f32,
    /// `None` if nothing tells what it stands for.
    pub text: Option<String>,
}

impl Fonts {
    /// Notes one use of a glyph, and gives its key and its width.
    pub fn note(&mut self, glyph: &Glyph<'_>) -> (GlyphKey, f32) {
        let (mut program, code) = (ProgramHash(0), glyph.char_code());
        let number = match glyph {
            Glyph::Outline(outline) => {
                outline.identifier().hash(&mut program);
                outline.glyph_id().to_u32()
            }
            Glyph::Type3(_) => code,
        };
        let text = glyph.as_unicode().map(string);
        // Fonts may share a program and differ in their codes. Those of Type 3 have no program.
        let known = self.keys.get(&(program.0, code, number));
        let known = known.filter(|(font, at)| self.fonts[*font].glyphs[*at].text == text);
        let key = known.copied().unwrap_or_else(|| self.add(glyph, program.0, number, text));
        let font = &mut self.fonts[key.0];
        if font.sample.len() < SAMPLE_GLYPHS {
            font.sample.push(key.1);
        }
        (key, width(glyph))
    }

    fn add(
        &mut self,
        glyph: &Glyph<'_>,
        program: u128,
        number: u32,
        text: Option<String>,
    ) -> GlyphKey {
        let font = *self.by_program.entry(program).or_insert_with(|| {
            let data = if let Glyph::Outline(outline) = glyph { outline.font_data() } else { None };
            let (name, file) = data.map(|it| (it.postscript_name, it.data)).unzip();
            self.fonts.push(Font { name: name.flatten(), file, ..Font::default() });
            self.fonts.len() - 1
        });
        let (glyphs, code) = (&mut self.fonts[font].glyphs, glyph.char_code());
        let key = (font, glyphs.len());
        glyphs.push(FontGlyph { code, number, width: width(glyph), text });
        self.keys.insert((program, code, number), key);
        key
    }

    /// Gives the glyphs of garbled fonts their text, where that can be told.
    pub fn recover(&mut self, pdf: &Pdf) {
        let all = LazyCell::new(|| FontDictionary::all(pdf));
        self.fonts.iter_mut().for_each(|font| encoding::recover(font, || &all[..]));
    }

    pub fn of(&mut self, (font, _): GlyphKey) -> &mut Font {
        &mut self.fonts[font]
    }

    pub fn text(&self, (font, glyph): GlyphKey) -> &str {
        self.fonts[font].glyphs[glyph].text.as_deref().unwrap_or("\u{FFFD}")
    }
}

pub(super) fn string(text: BfString) -> String {
    match text {
        BfString::Char(character) => character.into(),
        BfString::String(text) => text,
    }
}

fn width(glyph: &Glyph<'_>) -> f32 {
    let stated = match glyph {
        Glyph::Outline(outline) => outline.advance_width(),
        Glyph::Type3(drawn) => drawn.advance_width(),
    };
    stated.unwrap_or(USUAL_WIDTH)
}

/// Takes the hash of the font program out of a glyph's identifier. `hayro` tells fonts of Type 1
/// apart in no other way.
struct ProgramHash(u128);

impl Hasher for ProgramHash {
    fn write_u128(&mut self, hash: u128) {
        self.0 = hash;
    }

    fn write(&mut self, _: &[u8]) {}

    fn finish(&self) -> u64 {
        self.0 as u64
    }
}
