//! The words on pages that are pictures, by way of Tesseract.

use std::num::NonZeroUsize;
use std::process::Command;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::thread;

use super::pdf::{self, Page, PdfError, TIME_LIMIT, WordBox};
use super::program;

/// More pages than this would take minutes.
const MAX_PAGES: usize = 80;

/// The long side of a page: 300 dpi for A4, and no more memory for a poster.
const PAGE_PIXELS: u16 = 3508;
const POINTS_A_PIXEL: f32 = 842.0 / PAGE_PIXELS as f32;

/// Anything lighter is paper, the shading of a cell or a watermark.
const PAPER_LEVEL: u8 = 175;

/// No stroke of a letter is this long, so a longer run of ink is the rule of a table.
const RULE_PIXELS: usize = 85;

/// A number that Tesseract is less sure of than this, in percent, is not taken.
const MIN_CONFIDENCE: f32 = 50.0;

/// Reads `pages` on all cores. `progress` is told how many are done.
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
    let (next, done) = (AtomicUsize::new(0), AtomicUsize::new(0));
    let work = || {
        let mut results = Vec::new();
        while let Some(&number) = pages.get(next.fetch_add(1, Relaxed)) {
            // One failure stops the other workers too.
            results.push((
                number,
                page(pdf, number).inspect_err(|_| next.store(pages.len(), Relaxed))?,
            ));
            progress(done.fetch_add(1, Relaxed) + 1);
        }
        Ok(results)
    };
    let cores = thread::available_parallelism().map_or(1, NonZeroUsize::get);
    thread::scope(|scope| {
        let workers: Vec<_> = (0..cores.min(pages.len())).map(|_| scope.spawn(work)).collect();
        let results = workers
            .into_iter()
            .map(|worker| worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        Ok(results.collect::<Result<Vec<Vec<_>>, PdfError>>()?.concat())
    })
}

fn page(pdf: &[u8], page: usize) -> Result<Page, PdfError> {
    let mut picture = pdf::picture(pdf, page, PAGE_PIXELS)?;
    blank_rules(&mut picture.pixels, picture.width);
    let mut command = Command::new("tesseract");
    // The pages are spread over the cores already, and Tesseract's own threads only contend.
    command.args("stdin stdout --psm 6 --dpi 300 tsv".split(' ')).env("OMP_THREAD_LIMIT", "1");
    let table = program::output(&mut command, &picture.to_pgm(), TIME_LIMIT)
        .map_err(|failure| PdfError::of_page(failure, ("tesseract", "tesseract-ocr"), page))?;
    Ok(Page { words: words(&String::from_utf8_lossy(&table)), ..Page::default() })
}

/// A straight run of ink, in offsets into the pixels.
struct Rule {
    /// Just after its last pixel.
    end: usize,
    length: usize,
    /// From one of its pixels to the next, and to the one beside it.
    step: usize,
    aside: usize,
}

/// Tesseract reads next to nothing in a ruled or shaded table.
fn blank_rules(pixels: &mut [u8], width: usize) {
    let (mut rules, mut across, mut down) = (Vec::new(), 0, vec![0; width]);
    for (row, line) in pixels.chunks_mut(width).enumerate() {
        for column in 0..width {
            let (pixel, run) = (&mut line[column], &mut down[column]);
            if *pixel < PAPER_LEVEL {
                (across, *run) = (across + 1, *run + 1);
                continue;
            }
            *pixel = u8::MAX;
            let end = row * width + column;
            if across >= RULE_PIXELS {
                rules.push(Rule { end, length: across, step: 1, aside: width });
            }
            if *run >= RULE_PIXELS {
                rules.push(Rule { end, length: *run, step: width, aside: 1 });
            }
            (across, *run) = (0, 0);
        }
    }
    // The pixels on either side go too, or the ragged edge of a scanned rule is read as dashes.
    for Rule { end, length, step, aside } in rules {
        for at in (1..=length).map(|back| end - back * step) {
            for at in [at.saturating_sub(aside), at, at + aside] {
                pixels.get_mut(at).into_iter().for_each(|pixel| *pixel = u8::MAX);
            }
        }
    }
}

/// The words in Tesseract's table, whose last columns are left, top, width, height, confidence
/// and text.
fn words(table: &str) -> Vec<WordBox> {
    let word = |line: &str| {
        let fields: Vec<_> = line.split('\t').collect();
        let [.., left, top, width, height, confidence, text] = fields[..] else { return None };
        let [left, top, width, height] =
            [left, top, width, height].map(|it| Some(it.parse::<f32>().ok()? * POINTS_A_PIXEL));
        // The rows of blocks and lines have a confidence of -1.
        let confidence = confidence.parse::<f32>().ok().filter(|it| *it >= 0.0)?;
        let is_unsure = confidence < MIN_CONFIDENCE
            && text.starts_with(|c: char| !c.is_alphabetic())
            && text.contains(char::is_numeric);
        // What is left of a rule is read as a bar or a bracket.
        let text = if is_unsure { "?" } else { text.trim().trim_matches(['|', '_', '‘', '“']) };
        (!text.is_empty()).then_some(WordBox {
            text: with_zeros(text),
            left: left?,
            top: top?,
            right: left? + width?,
            bottom: top? + height?,
        })
    };
    let mut words: Vec<_> = table.lines().filter_map(word).collect();
    even_out_heights(&mut words);
    words
}

/// Tesseract's boxes hug the ink, so a dash is flat. This gives all the height of a line of the
/// page's usual type, which is one and a half times that of its ink.
fn even_out_heights(words: &mut [WordBox]) {
    let mut heights: Vec<_> = words.iter().map(WordBox::height).collect();
    heights.sort_by(f32::total_cmp);
    let half = heights.get(heights.len() / 2).map_or(0.0, |usual| 0.75 * usual).max(1.0);
    for word in words {
        (word.top, word.bottom) = (word.middle() - half, word.middle() + half);
    }
}

/// The letter O beside a digit, or alone before a unit, is a zero: `HANO7`, `Oms`.
fn with_zeros(word: &str) -> String {
    // In a code, Tesseract may give both for one character.
    let is_code = word.starts_with(|c: char| c.is_ascii_uppercase() && c != 'O');
    let single = if is_code { word.replace("O0", "0").replace("0O", "0") } else { word.into() };
    let letters: Vec<_> = single.chars().collect();
    let is_zero = |at: usize| {
        let beside = [at.wrapping_sub(1), at + 1].map(|at| letters.get(at));
        beside.iter().flatten().any(|it| it.is_ascii_digit()) || ["O", "Oms"].contains(&word)
    };
    letters
        .iter()
        .enumerate()
        .map(|(at, it)| if *it == 'O' && is_zero(at) { '0' } else { *it })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rules_and_shading_go_and_strokes_stay() {
        const SIDE: usize = 100;
        let mut pixels = vec![200; SIDE * SIDE];
        pixels[10 * SIDE..][..90].fill(0);
        (0..90).for_each(|row| pixels[row * SIDE + 5] = 0);
        pixels[50 * SIDE + 30..][..20].fill(0);
        blank_rules(&mut pixels, SIDE);
        let inked = (0..pixels.len()).filter(|at| pixels[*at] != u8::MAX);
        assert!(inked.eq(50 * SIDE + 30..50 * SIDE + 50));
    }
}
