//! Pages whose tables are not in their text: scans, pictures and garbled fonts.

use super::found::Found;
use super::table::Sheet;
use super::words::{Line, Origin};

/// A page with fewer words than this holds a picture, or nothing.
const MAX_SCAN_WORDS: usize = 12;

/// With more words than this, a page has no room for a picture of a table.
const MAX_PICTURE_WORDS: usize = 260;

/// A page is garbled if this share of its words have characters that no text has.
const GARBLED_SHARE: f32 = 0.12;

/// A part of a panel, the key that shows that it was found, and the topics that it stands under.
pub(super) const PARTS: [(&str, &str, &[&str]); 10] = [
    ("model name", "name", &[]),
    ("EDID", "edid_hex", &[]),
    ("timing table", "timing.v_", &["@timing"]),
    ("pin table", "connector.pins", &["@pins"]),
    ("power sequence", "power_sequence", &["@sequence"]),
    ("supply voltage", "supply.voltage_v", &["@electrical"]),
    ("backlight rating", "backlight", &["@backlight"]),
    ("optical table", "optical.contrast", &["@optical"]),
    ("outline", "mechanical.outline", &["@general"]),
    ("temperature range", "environment", &["@absolute"]),
];

pub(super) fn is_found(key: &str, found: &Found) -> bool {
    // The resolution alone is no timing table.
    found.places.iter().any(|(own, _)| own.starts_with(key) && own != "timing.v_active")
}

/// How each page of a PDF looks, from 1 up.
pub(super) struct Pages<'a> {
    sheet: &'a Sheet,
    words: Vec<usize>,
    garbled: Vec<usize>,
}

impl<'a> Pages<'a> {
    pub fn new(sheet: &'a Sheet, count: usize) -> Self {
        let (mut words, mut garbled) = (vec![0; count + 1], vec![0; count + 1]);
        for line in sheet.lines.iter().filter(|line| line.origin == Origin::Pdf) {
            words[line.page] += line.words.len();
            garbled[line.page] += garbled_words(line);
        }
        Self { sheet, words, garbled }
    }

    /// Scans, and pages in a garbled font.
    pub fn illegible(&self) -> Vec<usize> {
        let is_illegible = |page: &usize| {
            let (words, garbled) = (self.words[*page], self.garbled[*page]);
            words < MAX_SCAN_WORDS || garbled as f32 >= GARBLED_SHARE * words as f32
        };
        (1..self.words.len()).filter(is_illegible).collect()
    }

    /// The pages under a title with one of `topics` that have room for a picture.
    pub fn under(&self, topics: &[&str]) -> Vec<usize> {
        let lines = self.sheet.lines.iter().zip(&self.sheet.topics);
        let titled = lines.filter(|(line, own)| {
            line.origin == Origin::Pdf && topics.iter().any(|topic| own.has(topic))
        });
        let mut pages: Vec<_> = titled.map(|(line, _)| line.page).collect();
        pages.dedup();
        pages.retain(|page| self.words[*page] <= MAX_PICTURE_WORDS && !self.is_contents(*page));
        pages
    }

    fn is_contents(&self, page: usize) -> bool {
        let mut lines =
            self.sheet.lines.iter().filter(|line| line.page == page && line.words.len() <= 3);
        lines.any(|line| {
            line.words.last().is_some_and(|word| word.text.eq_ignore_ascii_case("contents"))
        })
    }
}

/// A font without a map to Unicode gives control codes, private codes or letters of any script.
fn garbled_words(line: &Line) -> usize {
    let is_stray = |c: char| {
        c.is_control()
            || matches!(c, '\u{100}'..='\u{36F}' | '\u{500}'..='\u{1FFF}' | '\u{3200}'..='\u{337F}' | '\u{3400}'..='\u{4DBF}' | '\u{E000}'..='\u{F8FF}' | '\u{FFFD}')
    };
    // Shifted letters show as capitals within a word, as in `wGz`.
    let is_shifted = |text: &str| {
        text.len() > 5
            && text
                .as_bytes()
                .windows(2)
                .filter(|pair| pair[0].is_ascii_lowercase() && pair[1].is_ascii_uppercase())
                .count()
                > 1
    };
    line.words.iter().filter(|word| word.text.contains(is_stray) || is_shifted(&word.text)).count()
}
