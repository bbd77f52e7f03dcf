//! Reading a panel from its datasheet, in four stages: [`words`] with their places, [`table`]s of
//! rows, a [`quantity`] for each value, and the [`vocabulary`] that says what a row is. The other
//! files are small readers on top of those.
//!
//! A wrong number is worse than a missing one, so every number needs a second witness: its column,
//! its unit, a plausible range, the checksum or a sum. What has none is left out, and listed.

mod colours;
mod doubt;
mod edid;
mod features;
mod found;
mod name;
mod pictures;
mod pins;
mod quantity;
mod ratings;
mod size;
mod steps;
mod table;
mod timing;
mod vocabulary;
mod words;

use crate::dump::{self};
use crate::edid::Edid;
use crate::edid::framing::{BLOCK_BYTES, checksum};
use crate::panel::{Panel, PrintedEdid};
use crate::system::poppler::Page;
use crate::text::listed;
use crate::timing::Mode;
pub use doubt::{Doubt, DoubtKind, Place};
use found::Found;
use pictures::{PARTS, Pages};
use table::Sheet;
use words::{Line, Origin};

/// A datasheet of a hundred pages has a tenth of this.
const MAX_TEXT_BYTES: usize = 4 << 20;

/// Text without an EDID, timing or pin table is a datasheet if it has this many rows of limits.
const MIN_RATINGS: usize = 3;

/// What could be read from a datasheet.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Import {
    /// All that was found. The name is empty if none was.
    pub panel: Panel,
    /// What a person should hold against the datasheet.
    pub doubts: Vec<Doubt>,
    /// Where each value stands, by its key in a panel file, such as `supply.voltage_v`,
    /// `connector.pins.12` or `power_sequence.steps.T3`.
    pub places: Vec<(String, Place)>,
}

/// The text is not a datasheet, or not one that can be read.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("it has neither an EDID table nor a table of timings, pins or ratings that can be read")]
#[non_exhaustive]
pub struct ImportError;

impl Panel {
    /// Reads the text of a datasheet: plain, Markdown, CSV, or the output of `pdftotext -layout`.
    ///
    /// ```
    /// use panelscope::panel::Panel;
    ///
    /// let import = Panel::from_datasheet(
    ///     "Model: XY070AB01
    ///      Item               Min.   Typ.   Max.   Unit
    ///      Clock frequency    26.4   33.3   46.8   MHz
    ///      Horizontal total   862    1056   1200   clocks",
    /// )?;
    /// assert_eq!(import.panel.name, "XY070AB01");
    /// assert_eq!(import.panel.timing.h_total.max, Some(1200.0));
    /// # Ok::<(), panelscope::panel::ImportError>(())
    /// ```
    pub fn from_datasheet(text: &str) -> Result<Import, ImportError> {
        // This spares logs and dumps the work of being read as a datasheet.
        if text.len() > MAX_TEXT_BYTES || !(table::may_have_heading(text) || edid::may_be_in(text))
        {
            return Err(ImportError);
        }
        let sheet = Sheet::new(words::of_text(text));
        let (found, has_table) = read(&sheet, text);
        has_table.then(|| import(found, None)).flatten().ok_or(ImportError)
    }
}

/// What the text of a PDF gives, with the words that were `recognised` on some of its pages.
pub(crate) struct PdfImport {
    /// `None` if nothing but a name was found.
    pub import: Option<Import>,
    /// The pages on which text recognition might find more.
    pub pictured: Vec<usize>,
}

/// Does `job`, and meanwhile loads the vocabulary on another core.
pub(crate) fn preparing<T>(job: impl FnOnce() -> T) -> T {
    std::thread::scope(|scope| {
        scope.spawn(vocabulary::vocabulary);
        job()
    })
}

pub(crate) fn of_pdf(pages: &[Page], recognised: &[(usize, Page)]) -> PdfImport {
    let mut lines = Vec::new();
    for (page, number) in pages.iter().zip(1..) {
        lines.extend(words::of_page(page, number, Origin::Pdf));
        let pictures = recognised.iter().filter(|(own, _)| *own == number);
        lines.extend(
            pictures.flat_map(|(_, page)| words::of_page(page, number, Origin::Recognition)),
        );
    }
    let text: String = lines.iter().map(|line| line.text() + "\n").collect();
    let sheet = Sheet::new(lines);
    let (found, _) = read(&sheet, &text);
    let looks = Pages::new(&sheet, pages.len());
    let mut pictured = looks.illegible();
    for (_, _, topics) in PARTS.iter().filter(|(_, key, _)| !pictures::is_found(key, &found)) {
        pictured.extend(looks.under(topics));
    }
    pictured.sort_unstable();
    pictured.dedup();
    let has_value = found.places.iter().any(|(key, _)| key.contains(['.', '_']));
    let import =
        has_value.then(|| import(found, Some(&looks).filter(|_| recognised.is_empty()))).flatten();
    PdfImport { import, pictured }
}

/// Runs the readers, and tells whether they met a table that only a datasheet has.
fn read(sheet: &Sheet, text: &str) -> (Found, bool) {
    let mut found = Found::default();
    let layers = sheet.layers();
    name::read(&layers, &mut found);
    let pins = pins::read(&layers, &mut found);
    pins::read_parts(sheet, &mut found);
    let table = if edid::may_be_in(text) {
        layers.into_iter().find_map(|lines| edid::read(lines, &mut found.doubts))
    } else {
        None
    };
    let has_edid_table = table.is_some();
    let edid = table.or_else(|| sound_dump(text, &sheet.lines));
    if let Some((bytes, place)) = &edid {
        found.set("edid_hex", String::from(PrintedEdid::new(bytes.clone())).into(), *place);
    }

    features::read(sheet, &pins, &mut found);
    let preferred = edid.and_then(|(bytes, _)| preferred(&bytes));
    let areas = size::areas(sheet);
    let resolution = size::resolution(sheet, &areas);
    let has_timing = timing::read(sheet, resolution, preferred.as_ref(), &mut found);
    size::read(sheet, &areas, &mut found);
    let ratings = ratings::read(sheet, &pins.all, &mut found);
    colours::read(sheet, &mut found);
    steps::read(sheet, &mut found);
    let has_summary = found.has("mechanical.active") && sheet.tables.iter().any(|it| it.is_headed);
    (
        found,
        has_edid_table
            || has_summary
            || has_timing
            || !pins.all.is_empty()
            || ratings >= MIN_RATINGS,
    )
}

/// Adds what is missing, and for a PDF the pages on which it may stand as a picture.
fn import(mut found: Found, pages: Option<&Pages>) -> Option<Import> {
    for (part, key, topics) in PARTS {
        if pictures::is_found(key, &found) {
            continue;
        }
        let titled = pages.map(|pages| pages.under(topics)).unwrap_or_default();
        let hint = match pages {
            _ if !titled.is_empty() => {
                format!(
                    "; it may be a picture on {} {}, which --ocr reads",
                    if titled.len() == 1 { "page" } else { "pages" },
                    listed(titled)
                )
            }
            Some(pages) if !topics.is_empty() && pages.illegible().len() > 2 => {
                format!(
                    "; {} pages are scans or in a garbled font, which --ocr reads",
                    pages.illegible().len()
                )
            }
            _ => String::new(),
        };
        found.doubts.push(Doubt::new(DoubtKind::Missing, format!("no {part} was found{hint}")));
    }
    Some(Import { panel: found.panel()?, doubts: found.doubts, places: found.places })
}

/// An EDID that is printed as a hex dump. Only its checksums can vouch for it.
fn sound_dump(text: &str, lines: &[Line]) -> Option<(edid::Bytes, Place)> {
    let has_header = |line: &&Line| {
        let digits = line.text().to_lowercase().replace("0x", "").replace([' ', ','], "");
        digits.contains("00ffffffffffff00")
    };
    let may_have =
        |line: &&Line| line.words.iter().any(|it| it.text.contains("FF") || it.text.contains("ff"));
    let place = lines.iter().filter(may_have).find(has_header)?.place();
    let dump = dump::find(text.as_bytes()).ok()?.into_iter().next()?;
    let is_sound = dump.edid_bytes().chunks(BLOCK_BYTES).all(|block| checksum(block) == 0);
    (is_sound && dump.unread.is_empty())
        .then(|| (dump.edid_bytes().iter().copied().map(Some).collect(), place))
}

/// The first detailed timing of an EDID whose base block is whole.
fn preferred(bytes: &[Option<u8>]) -> Option<Mode> {
    let base: Vec<_> = bytes.iter().take(BLOCK_BYTES).copied().collect::<Option<_>>()?;
    let modes = Edid::parse(&base).ok()?.modes();
    modes.into_iter().find(|listed| listed.is_detailed()).map(|listed| listed.mode)
}
