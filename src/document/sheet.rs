//! Datasheets as documents.

use std::path::Path;

use super::{Document, InputProblem, Kind};
use crate::datasheet::{self, Refusal};
use crate::dump;
use crate::panel::{Doubt, DoubtKind, Import};
use crate::system::PdfError;
use crate::system::file::STANDARD_INPUT;
use crate::system::pdf::{self, Page};

pub(super) fn of_pdf(source: &str, pdf: &[u8]) -> Result<Document, InputProblem> {
    let pages = datasheet::preparing(|| pdf::pages(pdf))?;
    of_pages(source, pdf, &pages, &[])
}

pub(super) fn of_pages(
    source: &str,
    pdf: &[u8],
    pages: &[Page],
    recognised: &[(usize, Page)],
) -> Result<Document, InputProblem> {
    let has_text = pages.iter().any(|page| !page.words.is_empty());
    match datasheet::of_pdf(pages, recognised).import {
        Ok(mut import) => {
            import.doubts.splice(..0, pdf::is_cut_short(pdf).then(Doubt::cut_short));
            imported(source, import)
        }
        Err(_) if pdf::is_cut_short(pdf) => Err(PdfError::Broken.into()),
        Err(_) if !has_text => Err(PdfError::NoText.into()),
        Err(Refusal::NoTables) => Err(PdfError::NoTables.into()),
        Err(Refusal::NotAPanel) => Err(InputProblem::NotAPanel),
    }
}

/// `None` if `text` is no datasheet.
pub(super) fn of_text(source: &str, text: &str) -> Option<Result<Document, InputProblem>> {
    match datasheet::of_text(text) {
        Ok(import) => Some(imported(source, import)),
        // A chip's datasheet may list an EDID as a dump.
        Err(Refusal::NotAPanel) if dump::find(text.as_bytes()).is_err() => {
            Some(Err(InputProblem::NotAPanel))
        }
        Err(_) => None,
    }
}

fn imported(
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
