//! `decode --format csv`: one row an EDID.

use std::sync::OnceLock;

use crate::check::Finding;
use crate::edid::Summary;
use crate::text::{listed, printable, rounded};

/// What a row is made from.
pub(crate) struct Unit<'a> {
    pub source: &'a str,
    pub summary: &'a Summary,
    pub damage: &'a [Finding],
    /// A failed read, whose summary is nonsense.
    pub is_no_edid: bool,
}

/// A title, and how to fill the cell. Scripts count on the order, so new columns go last.
type Column = (&'static str, fn(&Unit) -> Option<String>);

fn shown(value: Option<impl ToString>) -> Option<String> {
    value.map(|value| value.to_string())
}

#[rustfmt::skip]
const COLUMNS: &[Column] = &[
    ("source", |unit| Some(unit.source.into())),
    ("manufacturer", |unit| Some(unit.summary.manufacturer.clone())),
    ("manufacturer_name", |unit| shown(unit.summary.manufacturer_name)),
    ("product_code", |unit| Some(unit.summary.product_code.to_string())),
    ("name", |unit| unit.summary.name.clone()),
    ("model", |unit| unit.summary.model.clone()),
    ("part_number", |unit| unit.summary.part_number.clone()),
    ("serial_number", |unit| shown(unit.summary.serial_number)),
    ("serial_text", |unit| unit.summary.serial_text.clone()),
    ("year", |unit| Some(unit.summary.year.to_string())),
    ("week", |unit| shown(unit.summary.week)),
    ("width_mm", |unit| shown(unit.summary.width_mm)),
    ("height_mm", |unit| shown(unit.summary.height_mm)),
    ("diagonal_inches", |unit| shown(unit.summary.diagonal_inches)),
    ("h_active", |unit| Some(unit.summary.native_mode?.h.active.to_string())),
    ("v_active", |unit| Some(unit.summary.native_mode?.v.active.to_string())),
    ("refresh_hz", |unit| Some(rounded(unit.summary.native_mode?.refresh_hz()?, 3).to_string())),
    ("pixel_clock_khz", |unit| Some(unit.summary.native_mode?.pixel_clock_khz.to_string())),
    ("bits_per_color", |unit| shown(unit.summary.bits_per_color)),
    ("interface", |unit| unit.summary.interface.clone()),
    ("hdr_formats", |unit| Some(listed(&unit.summary.hdr_formats))),
    ("version", |unit| Some(unit.summary.version.clone())),
    ("damage", |unit| Some(listed(unit.damage.iter().filter(|found| found.is_error()).map(|found| found.rule)))),
];

pub(crate) fn header() -> &'static str {
    static HEADER: OnceLock<String> = OnceLock::new();
    HEADER.get_or_init(|| {
        COLUMNS.iter().map(|(title, _)| *title).collect::<Vec<_>>().join(",") + "\n"
    })
}

/// `alternatives` are the summaries that the unit may as well have, as some bytes are unread.
pub(crate) fn row(unit: &Unit, alternatives: &[Summary]) -> csv::Result<String> {
    let is_known = |title| !unit.is_no_edid || ["source", "damage"].contains(title);
    let cells = COLUMNS.iter().map(|(title, cell)| match cell(unit) {
        _ if !is_known(title) => String::new(),
        own if alternatives.iter().any(|summary| cell(&Unit { summary, ..*unit }) != own) => {
            "??".into()
        }
        own => own.unwrap_or_default(),
    });
    line(cells)
}

/// One row of CSV, with its line end.
pub(super) fn line(cells: impl IntoIterator<Item = String>) -> csv::Result<String> {
    let mut line = Vec::new();
    csv::Writer::from_writer(&mut line).write_record(cells.into_iter().map(|cell| inert(&cell)))?;
    Ok(String::from_utf8_lossy(&line).into())
}

/// A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
fn inert(text: &str) -> String {
    let guard = if text.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    format!("{guard}{}", printable(text))
}
