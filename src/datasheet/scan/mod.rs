//! Pages that are pictures. Their ruling lines come from the image, and their words from text
//! recognition: of the whole page first, and then of each cell that this left in doubt.

mod cells;
mod ink;
mod spelling;

use std::num::NonZeroUsize;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::{panic, slice, thread};

use super::grid::Grid;
use crate::system::pdf::{self, Page, PdfError, Rule, WordBox};
use crate::system::tesseract::{self, Layout};

/// More pages than this would take minutes.
const MAX_PAGES: usize = 80;

/// The long side of a page: 300 dpi for A4, and no more memory for a poster.
const PAGE_PIXELS: u16 = 3508;

/// Every page is measured as if it were A4.
const PAGE_POINTS: f32 = 842.0;
const POINTS_A_PIXEL: f32 = PAGE_POINTS / PAGE_PIXELS as f32;

/// Reads `pages` on all cores. `progress` is told how many are done, starting with none.
pub(crate) fn recognise(
    pdf: &[u8],
    pages: &[usize],
    progress: &(dyn Fn(usize) + Sync),
) -> Result<Vec<(usize, Page)>, PdfError> {
    if pages.len() > MAX_PAGES {
        return Err(PdfError::TooManyPages {
            pages: "the pages that need text recognition",
            limit: MAX_PAGES,
        });
    }
    progress(0);
    let (next, done) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let work = || {
        let mut results = Vec::new();
        while let Some(&number) = pages.get(next.fetch_add(1, Relaxed)) {
            // One failure stops the other workers too.
            let page = page(pdf, number).inspect_err(|_| next.store(pages.len(), Relaxed))?;
            results.push((number, page));
            progress(done.fetch_add(1, Relaxed) + 1);
        }
        Ok(results)
    };
    let cores = thread::available_parallelism().map_or(1, NonZeroUsize::get);
    thread::scope(|scope| {
        let workers: Vec<_> = (0..cores.min(pages.len())).map(|_| scope.spawn(work)).collect();
        let results =
            workers.into_iter().map(|it| it.join().unwrap_or_else(|it| panic::resume_unwind(it)));
        Ok(results.collect::<Result<Vec<Vec<_>>, PdfError>>()?.concat())
    })
}

fn page(pdf: &[u8], number: usize) -> Result<Page, PdfError> {
    let mut picture = pdf::picture(pdf, number, PAGE_PIXELS)?;
    let rules = Rule::joined(ink::take_rules(&mut picture));
    let areas = cells::areas(&Grid::new(&rules), &picture);
    ink::whiten(&mut picture, &areas);
    let mut readings = tesseract::read(slice::from_ref(&picture), Layout::Block, number)?.concat();
    cells::read_again(&picture, &areas, &mut readings, number)?;
    let size = [picture.width, picture.height()].map(|side| side as f32 * POINTS_A_PIXEL);
    let mut words = spelling::words(readings);
    to_points(&mut words);
    Ok(Page { size, words, rules })
}

/// Tesseract's boxes hug the ink, so a dash is flat. This gives all the height of a line of the
/// page's usual type, which is one and a half times that of its ink.
fn to_points(words: &mut [WordBox]) {
    let lettered = words.iter().filter(|word| word.text.contains(char::is_alphanumeric));
    let mut heights: Vec<_> = lettered.map(WordBox::height).collect();
    heights.sort_by(f32::total_cmp);
    let half = heights.get(heights.len() / 2).map_or(0.0, |usual| 0.75 * usual).max(1.0);
    for word in words {
        [word.left, word.top, word.right, word.bottom] =
            [word.left, word.middle() - half, word.right, word.middle() + half]
                .map(|pixels| pixels * POINTS_A_PIXEL);
    }
}
