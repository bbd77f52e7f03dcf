//! What a document is about, from the words that it uses.
//!
//! Every electronic part has ratings and pins, and a driver IC has a resolution and a timing table
//! too. Only a panel has a picture to describe, and only a chip has a package or a die.

use super::found::Found;
use super::vocabulary::vocabulary;
use super::words::Line;

/// Values that only a screen has. Each counts as this many of a panel's terms.
const PICTURE_KEYS: [&str; 4] =
    ["mechanical.active", "optical.contrast", "optical.luminance", "optical.surface"];
const PICTURE_WEIGHT: usize = 3;

/// A panel's whole datasheet uses this many of its terms, and more for each term of another part.
const MIN_TERMS: usize = 3;
const FOREIGN_WEIGHT: usize = 2;

/// A text of fewer lines may be one table that was copied out.
const MAX_EXCERPT_LINES: usize = 150;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Subject {
    Panel,
    OtherPart,
    /// It uses the terms of neither, as an illegible sheet does.
    Unknown,
}

/// A document in lower case.
pub(super) struct Prose(String);

impl Prose {
    pub fn new(lines: &[Line]) -> Self {
        Self(lines.iter().map(|line| line.text().to_lowercase().replace('-', " ") + "\n").collect())
    }

    /// The offset of each place where one of the `|`-divided `terms` stands as a word.
    pub fn mentions<'a>(&'a self, terms: &'a str) -> impl Iterator<Item = usize> + 'a {
        terms.split('|').flat_map(move |term| {
            let (stem, is_open) = term.strip_suffix('*').map_or((term, false), |it| (it, true));
            let starts = memchr::memmem::find_iter(self.0.as_bytes(), stem);
            starts.filter(move |at| {
                let is_letter = |c: char| c.is_ascii_alphabetic();
                !self.0[..*at].ends_with(is_letter)
                    && (is_open || !self.0[at + stem.len()..].starts_with(is_letter))
            })
        })
    }

    /// The index of the line at an offset.
    pub fn line_at(&self, offset: usize) -> usize {
        self.0[..offset].matches('\n').count()
    }

    fn count(&self, terms: &[String]) -> usize {
        terms.iter().filter(|term| self.mentions(term).next().is_some()).count()
    }
}

pub(super) fn of(prose: &Prose, found: &Found) -> Subject {
    let terms = &vocabulary().terms;
    let (own, foreign) = (prose.count(&terms.panel), prose.count(&terms.other_part));
    let values = PICTURE_KEYS.iter().filter(|key| found.has(key)).count();
    let is_of_video = found.has("timing")
        || found.has("connector.pins")
        || own + values > 0
        || prose.mentions(&terms.display).next().is_some();
    let is_excerpt = is_of_video && prose.0.lines().count() <= MAX_EXCERPT_LINES;
    if found.has("edid_hex")
        || own + PICTURE_WEIGHT * values >= MIN_TERMS + FOREIGN_WEIGHT * foreign
        || (foreign == 0 && is_excerpt)
    {
        Subject::Panel
    } else if foreign > 0 {
        Subject::OtherPart
    } else {
        Subject::Unknown
    }
}
