//! Reading a panel from its datasheet, in four stages: [`words`] with their places, [`table`]s of
//! rows, a [`quantity`] for each value, and the [`vocabulary`] that says what a row is. The other
//! files are small readers on top of those.
//!
//! A wrong number is worse than a missing one, so every number needs a cross-check: its column,
//! its unit, a plausible range, the checksum or a sum. What has none is left out, and listed.

mod backlight;
mod cells;
mod colours;
mod doubt;
mod edid;
#[cfg(feature = "cli")]
pub(crate) mod excerpt;
mod features;
mod found;
mod grid;
mod name;
mod pictures;
mod pins;
mod quantity;
mod ratings;
pub(crate) mod scan;
mod signal;
mod size;
mod steps;
mod subject;
mod table;
mod timing;
mod vocabulary;
mod words;

use crate::panel::{Panel, PrintedEdid};
use crate::system::pdf::Page;

pub use doubt::{Doubt, DoubtKind, Place};
use found::Found;
use pictures::Pages;
use subject::{Prose, Subject};
use table::Sheet;
use words::{Line, TextKind};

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
    /// What a person should check against the datasheet.
    pub doubts: Vec<Doubt>,
    /// Where each value stands, by its key in a panel file, such as `supply.voltage_v`,
    /// `connector.pins.12` or `power_sequence.steps.T3`.
    pub places: Vec<(String, Place)>,
}

/// The text is not a datasheet, or not one that can be read.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error(
    "it has neither an EDID table nor a display panel's table of timings, pins or ratings that can be read"
)]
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
        of_text(text).map_err(|_| ImportError)
    }
}

/// Why a document gave no panel.
#[derive(Clone, Copy)]
pub(crate) enum Refusal {
    NoTables,
    /// It is the datasheet of something else.
    NotAPanel,
}

pub(crate) fn of_text(text: &str) -> Result<Import, Refusal> {
    // This spares logs and dumps the work of being read as a datasheet.
    if text.len() > MAX_TEXT_BYTES || !(table::may_have_heading(text) || edid::may_be_in(text)) {
        return Err(Refusal::NoTables);
    }
    match read(&mut Sheet::new(words::of_text(text)), text) {
        (found, true, Subject::Panel) => import(found, None).ok_or(Refusal::NoTables),
        (_, true, _) | (.., Subject::OtherPart) => Err(Refusal::NotAPanel),
        _ => Err(Refusal::NoTables),
    }
}

/// What a PDF gives.
pub(crate) struct PdfImport {
    pub import: Result<Import, Refusal>,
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

fn lines_of(pages: &[Page], recognised: &[(usize, Page)]) -> Vec<Line> {
    let mut lines = Vec::new();
    for (page, number) in pages.iter().zip(1..) {
        lines.extend(words::of_page(page, number, TextKind::Pdf));
        let pictures = recognised.iter().filter(|(own, _)| *own == number);
        lines.extend(
            pictures.flat_map(|(_, page)| words::of_page(page, number, TextKind::Recognition)),
        );
    }
    lines
}

/// `recognised` holds the words of some pages, each with its number.
pub(crate) fn of_pdf(pages: &[Page], recognised: &[(usize, Page)]) -> PdfImport {
    let lines = lines_of(pages, recognised);
    let text: String = lines.iter().map(|line| line.text() + "\n").collect();
    let mut sheet = Sheet::new(lines);
    let (found, _, subject) = read(&mut sheet, &text);
    let pages = Pages::new(&sheet, pages.len());
    let pictured = pages.worth_recognising(&found);
    let has_value = found
        .places
        .iter()
        .any(|(key, _)| !["name", "manufacturer", "backlight.kind"].contains(&&**key));
    let unrecognised = recognised.is_empty().then_some(&pages);
    let import = match subject {
        Subject::Panel if has_value => import(found, unrecognised).ok_or(Refusal::NoTables),
        Subject::Panel => Err(Refusal::NoTables),
        // Its pictures may yet show it to be a panel's.
        Subject::Unknown if unrecognised.is_some_and(Pages::are_mostly_illegible) => {
            Err(Refusal::NoTables)
        }
        _ => Err(Refusal::NotAPanel),
    };
    PdfImport { import, pictured }
}

/// Runs the readers, and tells whether they met a table that only a datasheet has, and whose
/// datasheet it is.
fn read(sheet: &mut Sheet, text: &str) -> (Found, bool, Subject) {
    cells::apply_signs(sheet);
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
    let edid = table.or_else(|| edid::sound_dump(text, &sheet.lines));
    if let Some((bytes, place)) = &edid {
        found.set("edid_hex", String::from(PrintedEdid::new(bytes.clone())).into(), *place);
    }

    features::read(sheet, &pins, &mut found);
    let preferred = edid.and_then(|(bytes, _)| edid::first_timing(&bytes));
    let areas = size::areas(sheet);
    let resolution = size::resolution(sheet, &areas);
    let has_timing = timing::read(sheet, resolution, preferred.as_ref(), &mut found);
    size::read(sheet, &areas, &mut found);
    let ratings = ratings::read(sheet, &pins.all, &mut found);
    colours::read(sheet, &mut found);
    steps::read(sheet, &mut found);
    signal::read(sheet, &pins.all, &mut found);
    let prose = Prose::new(&sheet.lines);
    backlight::read_kind(sheet, &prose, &pins.all, &mut found);
    backlight::check_leds(sheet, &mut found);
    let has_summary = found.has("mechanical.active") && sheet.tables.iter().any(|it| it.is_headed);
    let has_table = has_edid_table
        || has_summary
        || has_timing
        || !pins.all.is_empty()
        || ratings >= MIN_RATINGS;
    let subject = subject::of(&prose, &found);
    (found, has_table, subject)
}

/// Adds what is missing. With `pages` it also says where that may stand as a picture.
fn import(mut found: Found, pages: Option<&Pages>) -> Option<Import> {
    for part in pictures::missing_parts(&found) {
        let hint = pages.and_then(|pages| pages.hint(part)).unwrap_or_default();
        let message = format!("no {} was found{hint}", part.name);
        let doubt = Doubt::new(DoubtKind::Missing, message);
        found.doubts.push(part.keys.iter().fold(doubt, |doubt, key| doubt.about(*key)));
    }
    Some(Import { panel: found.panel()?, doubts: found.doubts, places: found.places })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::panel::PinRole;

    fn recognised(text: &str) -> Panel {
        let mut lines = words::of_text(text);
        lines.iter_mut().for_each(|line| line.text_kind = TextKind::Recognition);
        read(&mut Sheet::new(lines), text).0.panel().unwrap()
    }

    #[test]
    fn a_recognised_supply_voltage_must_be_one_that_logic_runs_on() {
        let sheet =
            |row| recognised(&format!("Item    Min    Typ    Max    Unit\nVDD     {row}   V"));
        assert_eq!(sheet("3.0    3.3    3.6 ").supply.voltage_v.typ, Some(3.3));
        let analog = sheet("10.2   10.4   10.6");
        assert_eq!(analog.supply.voltage_v.typ, None);
        assert!(analog.doubt("supply.voltage_v").is_some());
    }

    #[test]
    fn a_recognised_supply_pin_needs_a_second_witness() {
        let last_role = |pin: &str| {
            let list = "Pin    Symbol   Function\n1      GND      Ground\n2      R0       Red data\n\
                        3-10   G0-G7    Green data\n11     GND      Ground\n12     ";
            recognised(&format!("{list}{pin}")).connector.pins[11].role
        };
        assert_eq!(last_role("VDD      Power for digital circuit"), PinRole::LogicSupply);
        assert_eq!(last_role("VDD      Power for analog circuit"), PinRole::Unknown);
        assert_eq!(last_role("VDD"), PinRole::Unknown);
    }
}
