//! Datasheets whose tables are pictures.

use std::path::Path;

use super::{Document, InputError, InputProblem, Kind, content, sheet};
use crate::datasheet::{self, scan};
use crate::panel::ImportError;
use crate::system::pdf::{self, Page};
use crate::system::{PdfError, file};

/// It is told how many of how many pages are done.
pub(crate) type Progress<'a> = &'a (dyn Fn(usize, usize) + Sync);

/// The datasheet in a file or on standard input, with text recognition on the pages that need it.
///
/// This takes Tesseract, and a few seconds a page. `progress` is told how many of how many pages
/// are done. A datasheet that is text is read as it always is.
pub fn recognise(
    input: &Path,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<Document, InputError> {
    Ok(Reading::of(input, Some(progress))?.sheet)
}

/// A datasheet, and what it was read from. A text has no pages.
#[cfg_attr(not(feature = "cli"), expect(dead_code))]
pub(super) struct Reading {
    pub sheet: Document,
    pub content: Vec<u8>,
    pub pages: Vec<Page>,
    /// Each with its number.
    pub recognised: Vec<(usize, Page)>,
}

impl Reading {
    /// With `progress`, pictures are recognised too.
    pub fn of(input: &Path, progress: Option<Progress>) -> Result<Self, InputError> {
        let source = input.to_string_lossy();
        let read = || -> Result<Self, InputProblem> {
            let content = file::read(input)?;
            if !pdf::is_pdf(&content) {
                let first = content::parse(&source, content.clone()).flatten().next();
                let sheet = first.filter(|it| it.kind == Kind::Datasheet).ok_or(ImportError)?;
                return Ok(Self { sheet, content, pages: Vec::new(), recognised: Vec::new() });
            }
            let pages = pdf::pages(&content)?;
            let recognise = |progress: Progress| {
                let wanted = datasheet::of_pdf(&pages, &[]).pictured;
                scan::recognise(&content, &wanted, &|done| progress(done, wanted.len()))
            };
            let recognised = progress.map_or(Ok(Vec::new()), recognise)?;
            match sheet::of_pages(&source, &content, &pages, &recognised) {
                // These advise text recognition.
                Err(InputProblem::Pdf(PdfError::NoText | PdfError::NoTables))
                    if progress.is_some() =>
                {
                    Err(ImportError.into())
                }
                sheet => Ok(Self { sheet: sheet?, content, pages, recognised }),
            }
        };
        read().map_err(|problem| InputError::new(&source, problem))
    }
}
