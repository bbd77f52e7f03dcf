//! A PDF's pages, as words and ruling lines or as pictures. The built-in engine reads them, and
//! Poppler does where that is left out or fails.

#[cfg(feature = "pdf")]
mod engine;
mod error;
mod page;
mod picture;
mod poppler;
#[cfg(feature = "pdf")]
pub(crate) mod worker;

use std::time::Duration;

pub use error::PdfError;
pub(crate) use page::{Page, Rule, WordBox};
pub(crate) use picture::{Area, Picture};

use crate::edid::framing::HEADER;

const PDF_MARK: &[u8] = b"%PDF-";

/// Web servers put byte order marks and headers before the mark, and viewers look this far.
const PDF_MARK_WITHIN_BYTES: usize = 1024;

/// No datasheet is longer.
const MAX_PAGES: usize = 500;

/// How long the engine or a program may take over a PDF, or over one page as a picture.
pub(super) const TIME_LIMIT: Duration = Duration::from_secs(120);

pub(crate) fn is_pdf(content: &[u8]) -> bool {
    let start = &content[..content.len().min(PDF_MARK_WITHIN_BYTES)];
    !content.starts_with(&HEADER) && start.windows(PDF_MARK.len()).any(|bytes| bytes == PDF_MARK)
}

/// Whether the mark that ends a PDF is missing after its last object.
pub(crate) fn is_cut_short(pdf: &[u8]) -> bool {
    let last = |word: &[u8]| memchr::memmem::rfind(pdf, word);
    last(b"endobj") > last(b"%%EOF")
}

pub(crate) fn pages(pdf: &[u8]) -> Result<Vec<Page>, PdfError> {
    #[cfg(feature = "pdf")]
    return or_else_poppler(worker::pages(pdf), || poppler::pages(pdf));
    #[cfg(not(feature = "pdf"))]
    poppler::pages(pdf)
}

/// The page with the number `page`, from 1, drawn with `side_pixels` on its longer side.
pub(crate) fn picture(pdf: &[u8], page: usize, side_pixels: u16) -> Result<Picture, PdfError> {
    let by_poppler = || poppler::picture(pdf, page, side_pixels);
    #[cfg(feature = "pdf")]
    return or_else_poppler(worker::picture(pdf, page, side_pixels), by_poppler);
    #[cfg(not(feature = "pdf"))]
    by_poppler()
}

/// A limit or a password holds for Poppler too, so only other failures are passed on to it.
#[cfg(feature = "pdf")]
fn or_else_poppler<T>(
    own: Result<T, PdfError>,
    poppler: impl FnOnce() -> Result<T, PdfError>,
) -> Result<T, PdfError> {
    match own {
        Err(own @ (PdfError::Broken | PdfError::Engine { .. })) => {
            poppler().map_err(|error| match error {
                PdfError::NoPoppler | PdfError::NoProgram { .. } => own,
                _ => error,
            })
        }
        _ => own,
    }
}
