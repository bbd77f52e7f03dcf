//! Pages whose tables are not in their text: scans, pictures and garbled fonts.

use super::found::Found;
use super::table::Sheet;
use super::vocabulary::Words;
use super::words::{Line, TextKind};
use crate::text::listed;

/// A page with fewer words than this holds a picture, or nothing.
const MAX_SCAN_WORDS: usize = 12;

/// With more words than this, a page has no room for a picture of a table.
const MAX_PICTURE_WORDS: usize = 260;

/// A page is garbled if this share of its words have characters that no text has.
const GARBLED_SHARE: f32 = 0.12;

/// Any sheet may have this many pages without legible text: a cover and a drawing.
const USUAL_ILLEGIBLE_PAGES: usize = 2;

/// A title that stands this near to the top of its page has only the header above it.
const MAX_HEADER_POINTS: u16 = 140;

/// A part of a panel whose absence is worth a note.
pub(super) struct Part {
    pub name: &'static str,
    /// The keys that stay unread without it.
    pub keys: &'static [&'static str],
    /// It was found if a key starts with this.
    key_start: &'static str,
    /// The topic of the section that it stands in.
    pub topic: Option<&'static str>,
}

const RESOLUTION_KEY: &str = "timing.v_active";

pub(super) static PARTS: [Part; 13] = [
    Part { name: "model name", keys: &[], key_start: "name", topic: None },
    Part { name: "EDID", keys: &[], key_start: "edid_hex", topic: Some("@edid") },
    Part {
        name: "horizontal resolution",
        keys: &["timing.h_active"],
        key_start: "timing.h_active",
        topic: None,
    },
    Part {
        name: "vertical resolution",
        keys: &["timing.v_active"],
        key_start: RESOLUTION_KEY,
        topic: None,
    },
    Part {
        name: "timing table",
        keys: &["timing"],
        key_start: "timing.v_",
        topic: Some("@timing"),
    },
    Part {
        name: "pin table",
        keys: &["connector.pins"],
        key_start: "connector.pins",
        topic: Some("@pins"),
    },
    Part {
        name: "power sequence",
        keys: &["power_sequence"],
        key_start: "power_sequence",
        topic: Some("@sequence"),
    },
    Part {
        name: "supply voltage",
        keys: &["supply.voltage_v"],
        key_start: "supply.voltage_v",
        topic: Some("@electrical"),
    },
    Part {
        name: "backlight rating",
        keys: &["backlight"],
        key_start: "backlight",
        topic: Some("@backlight"),
    },
    Part {
        name: "optical table",
        keys: &["optical"],
        key_start: "optical.contrast",
        topic: Some("@optical"),
    },
    Part {
        name: "active area",
        keys: &["mechanical.active_width_mm", "mechanical.active_height_mm"],
        key_start: "mechanical.active",
        topic: None,
    },
    Part {
        name: "outline",
        keys: &["mechanical.outline_width_mm", "mechanical.outline_height_mm"],
        key_start: "mechanical.outline",
        topic: Some("@general"),
    },
    Part {
        name: "temperature range",
        keys: &["environment.operating_celsius"],
        key_start: "environment.operating",
        topic: Some("@absolute"),
    },
];

pub(super) fn missing_parts(found: &Found) -> Vec<&'static Part> {
    // The resolution alone is no timing table.
    let is_of = |part: &Part, key: &str| {
        key.starts_with(part.key_start)
            && (key != RESOLUTION_KEY || key == part.key_start)
            && key != "backlight.kind"
    };
    PARTS.iter().filter(|part| !found.places.iter().any(|(key, _)| is_of(part, key))).collect()
}

/// How each page of a PDF looks, from 1 up.
pub(super) struct Pages<'a> {
    sheet: &'a Sheet,
    /// For each page, how many words it has and how many of them are garbled.
    words: Vec<usize>,
    garbled: Vec<usize>,
}

impl<'a> Pages<'a> {
    pub fn new(sheet: &'a Sheet, count: usize) -> Self {
        let (mut words, mut garbled) = (vec![0; count + 1], vec![0; count + 1]);
        for line in sheet.lines.iter().filter(|line| line.text_kind == TextKind::Pdf) {
            words[line.page] += line.words.len();
            garbled[line.page] += garbled_words(line);
        }
        Self { sheet, words, garbled }
    }

    /// The pages on which text recognition might add to `found`.
    pub fn worth_recognising(&self, found: &Found) -> Vec<usize> {
        let mut pages = self.illegible();
        let topics = missing_parts(found).into_iter().filter_map(|part| part.topic);
        pages.extend(topics.flat_map(|topic| self.under(topic)));
        pages.sort_unstable();
        pages.dedup();
        pages
    }

    /// The end of the note on a missing part, if text recognition might find it.
    pub fn hint(&self, part: &Part) -> Option<String> {
        let (titled, illegible) = (self.under(part.topic?), self.illegible().len());
        let place = match titled[..] {
            [] if illegible <= USUAL_ILLEGIBLE_PAGES => return None,
            [] => format!("{illegible} pages are scans or in a garbled font"),
            [page] => format!("it may be a picture on page {page}"),
            _ => format!("it may be a picture on pages {}", listed(titled)),
        };
        Some(format!("; {place}, which --ocr reads"))
    }

    pub fn are_mostly_illegible(&self) -> bool {
        2 * self.illegible().len() >= self.words.len()
    }

    /// Scans, and pages in a garbled font.
    fn illegible(&self) -> Vec<usize> {
        let is_illegible = |page: &usize| {
            let (words, garbled) = (self.words[*page], self.garbled[*page]);
            words < MAX_SCAN_WORDS || garbled as f32 >= GARBLED_SHARE * words as f32
        };
        (1..self.words.len()).filter(is_illegible).collect()
    }

    /// The pages under a title with `topic` that have room for a picture.
    fn under(&self, topic: &str) -> Vec<usize> {
        let mut pages = pages_of_section(self.sheet, |line, own| {
            line.text_kind == TextKind::Pdf && own.has(topic)
        });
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

/// The pages of the lines that `is_in` a section, by their topics. One on which the section ends
/// with the page's header is not among them.
pub(super) fn pages_of_section(sheet: &Sheet, is_in: impl Fn(&Line, &Words) -> bool) -> Vec<usize> {
    let next_lines = sheet.lines.iter().skip(1).map(Some).chain([None]);
    let has_room = |line: &Line, next: Option<&Line>| {
        next.is_none_or(|next| {
            (next.page, next.text_kind) != (line.page, line.text_kind)
                || next.place().y_points > MAX_HEADER_POINTS
        })
    };
    let lines = sheet.lines_with_topics().zip(next_lines);
    let own = lines.filter(|((line, topics), next)| is_in(line, topics) && has_room(line, *next));
    let mut pages: Vec<_> = own.map(|((line, _), _)| line.page).collect();
    pages.dedup();
    pages
}

/// A font without a map to Unicode gives control codes, private codes or letters of any script.
fn garbled_words(line: &Line) -> usize {
    let is_stray = |c: char| {
        let is_rare_script = matches!(c, '\u{100}'..='\u{36F}' | '\u{500}'..='\u{1FFF}');
        let is_rare_ideograph = matches!(c, '\u{3200}'..='\u{337F}' | '\u{3400}'..='\u{4DBF}');
        let is_private = matches!(c, '\u{E000}'..='\u{F8FF}' | char::REPLACEMENT_CHARACTER);
        c.is_control() || is_rare_script || is_rare_ideograph || is_private
    };
    // Shifted letters show as capitals within a word, as in `wGzGuv`.
    let is_shifted = |text: &str| {
        let is_rise = |pair: &&[u8]| pair[0].is_ascii_lowercase() && pair[1].is_ascii_uppercase();
        text.len() > 5 && text.as_bytes().windows(2).filter(is_rise).count() > 1
    };
    line.words.iter().filter(|word| word.text.contains(is_stray) || is_shifted(&word.text)).count()
}
