//! What a PDF says of a font, and `hayro` does not pass on: its name, the names of its glyphs, and
//! the Chinese, Japanese or Korean character collection that its codes count in.

use std::collections::{HashMap, HashSet};

use hayro::hayro_interpret::hayro_cmap::{CMap, CMapName, CidFamily, load_embedded};
use hayro::hayro_syntax::Pdf;
use hayro::hayro_syntax::object::{self, Array, Dict, Name, Object, Stream};

use super::font::{Font, string};

pub(super) struct FontDictionary<'a> {
    font: Dict<'a>,
    /// The part of a composite font that has the glyphs, or else the font itself.
    descendant: Dict<'a>,
    /// The file of a composite font without a map to Unicode.
    file: Option<Vec<u8>>,
    /// By character code.
    names: HashMap<u32, Name<'a>>,
}

impl<'a> FontDictionary<'a> {
    /// The fonts of all pages.
    pub fn all(pdf: &'a Pdf) -> Vec<Self> {
        let (mut fonts, mut seen) = (Vec::new(), HashSet::new());
        for list in pdf.pages().iter().map(|page| &page.resources().fonts) {
            let new = list.keys().filter(|key| seen.insert(list.get_ref(key.as_ref())));
            let new = new.filter_map(|key| list.get::<Dict<'_>>(key.as_ref()));
            fonts.extend(new.map(Self::new));
        }
        fonts
    }

    fn new(font: Dict<'a>) -> Self {
        let descendants = font.get::<Array<'_>>(b"DescendantFonts");
        let descendant = descendants.and_then(|it| it.iter::<Dict<'_>>().next());
        let file = descendant.as_ref().filter(|_| !font.contains_key(b"ToUnicode")).and_then(file);
        let encoding = font.get::<Dict<'_>>(b"Encoding").unwrap_or_default();
        let differences = encoding.get::<Array<'_>>(b"Differences").unwrap_or_default();
        let (mut names, mut code) = (HashMap::new(), 0u32);
        for entry in differences.iter::<Object<'_>>() {
            match entry {
                Object::Number(first) => code = first.as_f64() as u32,
                Object::Name(name) => {
                    names.insert(code, name);
                    code = code.saturating_add(1);
                }
                _ => {}
            }
        }
        Self { descendant: descendant.unwrap_or_else(|| font.clone()), font, file, names }
    }

    /// The engine does not say which font of the PDF a glyph is from. Its file tells, or else the
    /// widths do.
    pub fn is_that_of(&self, font: &Font) -> bool {
        if let Some(file) = &font.file {
            return self.file.as_deref() == Some((**file).as_ref());
        }
        let codes = self.font.get::<u32>(b"FirstChar").unwrap_or(0)..=u8::MAX.into();
        let widths = self.font.get::<Array<'_>>(b"Widths").unwrap_or_default();
        let widths: HashMap<_, _> = codes.zip(widths.iter::<f32>()).collect();
        font.glyphs.iter().all(|glyph| {
            widths.get(&glyph.code) == Some(&glyph.width)
                && (glyph.text.is_some() || self.names.contains_key(&glyph.code))
        })
    }

    pub fn name(&self) -> Option<String> {
        Some(self.font.get::<Name<'_>>(b"BaseFont")?.as_str().into())
    }

    /// `g36` and `C65` are decimal. `G4A` is hexadecimal, as drivers for Windows write it.
    pub fn number_in_name(&self, code: u32) -> Option<u32> {
        let name = self.names.get(&code)?.as_str();
        match name.strip_prefix('G') {
            Some(digits) if digits.len() == 2 => u32::from_str_radix(digits, 16).ok(),
            _ => name.trim_start_matches(char::is_alphabetic).parse().ok(),
        }
    }

    /// Gives the glyphs their text, if the font is of one of Adobe's character collections.
    pub fn apply_collection(&self, font: &mut Font) {
        let Some((to_cid, to_text)) = self.collection() else { return };
        for glyph in font.glyphs.iter_mut().filter(|glyph| glyph.text.is_none()) {
            let cid = [2, 1].iter().find_map(|bytes| to_cid.lookup_cid_code(glyph.code, *bytes));
            glyph.text = cid.and_then(|cid| to_text.lookup_bf_string(cid)).map(string);
        }
    }

    /// The maps from a code to a character's number in the collection, and from that to its text.
    fn collection(&self) -> Option<(CMap, CMap)> {
        let about = self.descendant.get::<Dict<'_>>(b"CIDSystemInfo")?;
        let text = |key: &[u8]| about.get::<object::String<'_>>(key);
        let (registry, ordering) = (text(b"Registry")?, text(b"Ordering")?);
        let family = CidFamily::from_registry_ordering(registry.as_bytes(), ordering.as_bytes());
        let load = |name: CMapName<'_>| CMap::parse(load_embedded(name)?, load_embedded);
        let to_text = load(family.ucs2_cmap()?)?;
        let to_cid = match self.font.get::<Name<'_>>(b"Encoding")?.as_str() {
            "Identity-H" | "Identity-V" => CMap::identity_h(),
            name => load(CMapName::from_bytes(name.as_bytes()))?,
        };
        Some((to_cid, to_text))
    }
}

fn file(font: &Dict<'_>) -> Option<Vec<u8>> {
    let descriptor = font.get::<Dict<'_>>(b"FontDescriptor")?;
    let file =
        [b"FontFile2", b"FontFile3"].iter().find_map(|key| descriptor.get::<Stream<'_>>(key));
    Some(file?.decoded().ok()?.to_vec())
}
