//! Datasheets as documents.

use std::path::Path;

use super::{Document, InputProblem, Kind};
use crate::datasheet;
use crate::panel::{DoubtKind, Import, Panel};
use crate::system::file::STANDARD_INPUT;
use crate::system::{PdfError, pdf};

pub(super) fn of_pdf(source: &str, pdf: &[u8]) -> Result<Document, InputProblem> {
    let pages = datasheet::preparing(|| pdf::pages(pdf))?;
    let has_text = pages.iter().any(|page| !page.words.is_empty());
    let import = datasheet::of_pdf(&pages, &[]).import;
    imported(source, import.ok_or(if has_text { PdfError::NoTables } else { PdfError::NoText })?)
}

/// `None` if `text` is no datasheet.
pub(super) fn of_text(source: &str, text: &str) -> Option<Result<Document, InputProblem>> {
    Some(imported(source, Panel::from_datasheet(text).ok()?))
}

pub(super) fn imported(
    source: &str,
    Import { mut panel, doubts, places }: Import,
) -> Result<Document, InputProblem> {
    // A sheet that does not name its model is called after its file.
    if panel.name.is_empty() {
        let stem = Path::new(source).file_stem().filter(|stem| *stem != STANDARD_INPUT);
        panel.name = stem.map_or("unnamed".into(), |stem| stem.to_string_lossy().into());
    }
    let mut document = Document::of_panel(source, Kind::Datasheet, panel)?;
    if let Some((dump, _)) = &mut document.edid {
        // The checks find the damage again, so only what the bytes cannot show is passed on.
        let unseen = doubts.iter().filter(|doubt| doubt.kind == DoubtKind::Disagreement);
        dump.disputed = unseen.map(|doubt| (doubt.offset, doubt.to_string())).collect();
        document.remarks = dump.disputed.iter().map(|(_, how)| how.clone()).collect();
    }
    Ok(Document { doubts, places, ..document })
}
