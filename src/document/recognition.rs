//! Datasheets whose tables are pictures.

use std::path::Path;

use super::{Document, InputError, InputProblem, Kind, content, sheet};
use crate::datasheet;
use crate::panel::ImportError;
use crate::system::{file, pdf, tesseract};

/// The datasheet in a file or on standard input, with text recognition on the pages that need it.
///
/// This takes Tesseract, and a second or two a page. `progress` is told
/// how many of how many pages are done. A datasheet that is text is read as it always is.
pub fn recognise(
    input: &Path,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<Document, InputError> {
    let source = input.to_string_lossy();
    let read = || -> Result<Document, InputProblem> {
        let content = file::read(input)?;
        if !pdf::is_pdf(&content) {
            let first = content::parse(&source, content).flatten().next();
            return Ok(first.filter(|it| it.kind == Kind::Datasheet).ok_or(ImportError)?);
        }
        let pages = pdf::pages(&content)?;
        let wanted = datasheet::of_pdf(&pages, &[]).pictured;
        let recognised =
            tesseract::recognise(&content, &wanted, &|done| progress(done, wanted.len()))?;
        match datasheet::of_pdf(&pages, &recognised).import {
            Ok(import) => sheet::imported(&source, import),
            Err(datasheet::Refusal::NoTables) => Err(ImportError.into()),
            Err(datasheet::Refusal::NotAPanel) => Err(InputProblem::NotAPanel),
        }
    };
    read().map_err(|problem| InputError::new(&source, problem))
}
