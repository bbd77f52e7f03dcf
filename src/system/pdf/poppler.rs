//! A PDF by way of Poppler's `pdftotext` and `pdftoppm`. They tell of no ruling lines.

use std::process::Command;

use super::{MAX_PAGES, Page, PdfError, Picture, TIME_LIMIT, WordBox};
use crate::system::program::{self, Failure};

pub(super) fn pages(pdf: &[u8]) -> Result<Vec<Page>, PdfError> {
    let pages = pages_in(&String::from_utf8_lossy(&listing(pdf)?));
    if pages.len() > MAX_PAGES { Err(PdfError::TOO_LONG) } else { Ok(pages) }
}

pub(super) fn picture(pdf: &[u8], page: usize, side_pixels: u16) -> Result<Picture, PdfError> {
    let mut command = Command::new("pdftoppm");
    command.args(format!("-gray -scale-to {side_pixels} -f {page} -l {page} -").split(' '));
    let no_picture = || Failure::Failed("it gave no picture".into());
    program::output(&mut command, pdf, TIME_LIMIT)
        .and_then(|file| Picture::from_pgm(&file).ok_or_else(no_picture))
        .map_err(|failure| PdfError::of_page(failure, ("pdftoppm", "poppler-utils"), page))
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
        Failure::Failed(reason) if reason.contains("Wrong page range") => PdfError::Broken,
        Failure::Failed(reason) => PdfError::Unreadable(reason),
    })
}

fn pages_in(listing: &str) -> Vec<Page> {
    let mut pages: Vec<Page> = Vec::new();
    let mut start = 0;
    for end in memchr::memchr_iter(b'<', listing.as_bytes()) {
        let element = &listing[std::mem::replace(&mut start, end)..end];
        if element.starts_with("<page ") {
            let sides = numbers(element).map(|side| side.unwrap_or_default());
            pages.push(Page { size: sides, ..Page::default() });
        } else if let Some((page, element)) = pages.last_mut().zip(element.strip_prefix("<word ")) {
            page.words.extend(word(element));
        }
    }
    pages
}

/// `xMin="51.7" yMin="224.8" xMax="77.9" yMax="237.1">Logic`
fn word(element: &str) -> Option<WordBox> {
    let [left, top, right, bottom] = numbers(element);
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

/// The first attributes of an element.
fn numbers<const COUNT: usize>(element: &str) -> [Option<f32>; COUNT] {
    let mut values = element.split('"').skip(1).step_by(2);
    [(); COUNT].map(|()| values.next()?.parse::<f32>().ok().filter(|it| it.is_finite()))
}
