//! The words of a PDF, by way of Poppler's `pdftotext`.

use std::io;
use std::process::Command;
use std::time::Duration;

use super::program::{self, Failure};
use crate::edid::framing::HEADER;

const PDF_MARK: &[u8] = b"%PDF-";

/// Web servers put byte order marks and headers before the mark, and viewers look this far.
const PDF_MARK_WITHIN_BYTES: usize = 1024;

/// No datasheet is longer.
const MAX_PAGES: usize = 500;

/// How long an outside program may take over a PDF, or over one page as a picture.
pub(super) const TIME_LIMIT: Duration = Duration::from_secs(120);

/// Why a PDF gave no text.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum PdfError {
    #[error(
        "reading a PDF needs pdftotext, which is not on the PATH; install Poppler \
         (the package poppler-utils or poppler), or give the datasheet as text"
    )]
    NoPoppler,
    #[error("cannot run pdftotext: {0}")]
    CannotRun(io::Error),
    #[error("pdftotext cannot read it: {0}")]
    Unreadable(String),
    #[error("the PDF holds no text, and may be a scan")]
    NoText,
    #[error(
        "no table can be read from the PDF's text; its tables may be pictures, or its font garbled"
    )]
    NoTables,
    #[error("the PDF is encrypted; save a copy without the password")]
    Encrypted,
    #[error("{pages} are more than the limit of {limit}; cut out the pages that you need")]
    #[non_exhaustive]
    TooManyPages { pages: &'static str, limit: usize },
    #[error("{program} did not finish within {} s", TIME_LIMIT.as_secs())]
    #[non_exhaustive]
    TimedOut { program: &'static str },
    #[error("--ocr needs {program}, which is not on the PATH; install the package {package}")]
    #[non_exhaustive]
    NoProgram { program: &'static str, package: &'static str },
    #[error("{program} failed on page {page}: {reason}")]
    #[non_exhaustive]
    Recognition { program: &'static str, page: usize, reason: String },
}

/// A word and its place, in points from the top left of its page.
#[derive(Debug, Clone)]
pub(crate) struct WordBox {
    pub text: String,
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

impl WordBox {
    pub fn height(&self) -> f32 {
        self.bottom - self.top
    }

    pub fn middle(&self) -> f32 {
        self.top.midpoint(self.bottom)
    }
}

pub(crate) type Page = Vec<WordBox>;

pub(crate) fn is_pdf(content: &[u8]) -> bool {
    let start = &content[..content.len().min(PDF_MARK_WITHIN_BYTES)];
    !content.starts_with(&HEADER) && start.windows(PDF_MARK.len()).any(|bytes| bytes == PDF_MARK)
}

pub(crate) fn pages(pdf: &[u8]) -> Result<Vec<Page>, PdfError> {
    let pages = pages_in(&String::from_utf8_lossy(&listing(pdf)?));
    if pages.len() > MAX_PAGES {
        return Err(PdfError::TooManyPages { pages: "its pages", limit: MAX_PAGES });
    }
    Ok(pages)
}

/// XHTML with an element for each page and each word.
fn listing(pdf: &[u8]) -> Result<Vec<u8>, PdfError> {
    let mut command = Command::new("pdftotext");
    let last_page = (MAX_PAGES + 1).to_string();
    // Diagonal text is a watermark.
    command.args(["-bbox", "-nodiag", "-enc", "UTF-8", "-l", &last_page, "-", "-"]);
    program::output(&mut command, pdf, TIME_LIMIT).map_err(|failure| match failure {
        Failure::NotFound => PdfError::NoPoppler,
        Failure::CannotRun(error) => PdfError::CannotRun(error),
        Failure::TimedOut => PdfError::TimedOut { program: "pdftotext" },
        Failure::Failed(reason) if reason.contains("password") => PdfError::Encrypted,
        // This is how it says that it found no page.
        Failure::Failed(reason) if reason.contains("Wrong page range") => {
            PdfError::Unreadable("the PDF is broken or cut short; download it again".into())
        }
        Failure::Failed(reason) => PdfError::Unreadable(reason),
    })
}

pub(crate) fn pages_in(listing: &str) -> Vec<Page> {
    let mut pages: Vec<Page> = Vec::new();
    let mut start = 0;
    for end in memchr::memchr_iter(b'<', listing.as_bytes()) {
        let element = &listing[std::mem::replace(&mut start, end)..end];
        if element.starts_with("<page ") {
            pages.push(Page::new());
        } else if let Some((page, element)) = pages.last_mut().zip(element.strip_prefix("<word ")) {
            page.extend(word(element));
        }
    }
    pages
}

/// `xMin="51.7" yMin="224.8" xMax="77.9" yMax="237.1">Logic`
fn word(element: &str) -> Option<WordBox> {
    let mut quotes = memchr::memchr_iter(b'"', element.as_bytes());
    let [left, top, right, bottom] = [(); 4].map(|()| {
        let number = &element[quotes.next()? + 1..quotes.next()?];
        number.parse::<f32>().ok().filter(|it| it.is_finite())
    });
    let mut text = element.rsplit_once('>')?.1.to_owned();
    if text.contains('&') {
        for (entity, character) in
            [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&apos;", "'"), ("&amp;", "&")]
        {
            text = text.replace(entity, character);
        }
    }
    Some(WordBox { text, left: left?, top: top?, right: right?, bottom: bottom? })
        .filter(|it| it.height() > 0.0)
}
