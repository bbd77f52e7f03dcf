//! A second reading of single cells. On a whole page Tesseract passes over lone digits and dashes,
//! and runs the lines of neighbouring cells together.

use std::ops::Range;

use super::POINTS_A_PIXEL;
use crate::datasheet::grid::Grid;
use crate::system::pdf::{Area, PdfError, Picture, WordBox};
use crate::system::tesseract::{self, Layout, Reading};

/// A reading that Tesseract is this sure of, in percent, is not done again.
const SURE: f32 = 90.0;

/// Of two readings that differ, one must be this much surer to count.
const CLEARLY_SURER: f32 = 10.0;

/// An EDID's page has fewer cells in doubt.
const MAX_CELLS: usize = 400;

/// A lighter pixel may be the edge of a rule.
const CLEAR_INK_LEVEL: u8 = 155;

// The rest are in pixels.

/// What is left of a rule lies this near to it.
const EDGE: usize = 3;

/// Lower ink is a dash or a speck, and higher ink is several lines.
const TYPE_HEIGHT: Range<usize> = 11..75;
const DASH_WIDTH: Range<usize> = 7..70;

/// Longer texts are read well enough with the page.
const MAX_WIDTH: usize = 600;

const MARGIN: usize = 14;

/// Each cell of the grid once, in pixels.
pub(super) fn areas(grid: &Grid, picture: &Picture) -> Vec<Area> {
    let pixels = |from: f32, to: f32, end: usize| {
        let [from, to] = [from, to].map(|points| end.min((points / POINTS_A_PIXEL) as usize));
        from..to
    };
    let mut areas = Vec::new();
    for cell in grid.rows().into_iter().flat_map(|row| row.cells) {
        let x = pixels(cell.left, cell.right, picture.width);
        let area = Area { x, y: pixels(cell.top, cell.bottom, picture.height()) };
        if !areas.contains(&area) {
            areas.push(area);
        }
    }
    areas
}

/// Improves `readings` of the whole `picture` within those of `cells` that hold a short text.
pub(super) fn read_again(
    picture: &Picture,
    cells: &[Area],
    readings: &mut Vec<Reading>,
    page: usize,
) -> Result<(), PdfError> {
    let mut doubtful = Vec::new();
    for cell in cells {
        let is_inside = |it: &mut Reading| {
            cell.x.contains(&(it.word.left.midpoint(it.word.right) as usize))
                && cell.y.contains(&(it.word.middle() as usize))
        };
        let first: Vec<_> = readings.extract_if(.., is_inside).collect();
        let Some(ink) = ink_in(picture, cell) else { continue };
        if ink.y.len() < TYPE_HEIGHT.start {
            let is_dash = DASH_WIDTH.contains(&ink.x.len()) && ink.x.len() > ink.y.len();
            readings.extend(is_dash.then(|| reading("-".into(), SURE, &ink)));
        } else if ink.y.len() < TYPE_HEIGHT.end
            && ink.x.len() < MAX_WIDTH
            && (confidence(&first) < SURE || !covers(&first, &ink))
            && doubtful.len() < MAX_CELLS
        {
            doubtful.push((ink, first));
        } else {
            readings.extend(first);
        }
    }
    let crops: Vec<_> = doubtful.iter().map(|(ink, _)| picture.crop(ink, MARGIN)).collect();
    let seconds = tesseract::read(&crops, Layout::Line, page)?;
    for ((ink, first), mut second) in doubtful.into_iter().zip(seconds) {
        for Reading { word, .. } in &mut second {
            let shift = ink.x.start as f32 - MARGIN as f32;
            (word.left, word.right) = (word.left + shift, word.right + shift);
            (word.top, word.bottom) = (ink.y.start as f32, ink.y.end as f32);
        }
        let first = if covers(&first, &ink) { first } else { Vec::new() };
        let better = better(first, second);
        readings.extend(if better.is_empty() {
            vec![reading("?".into(), SURE, &ink)]
        } else {
            better
        });
    }
    Ok(())
}

/// Two readings that agree confirm each other. Points and signs are lost, and seldom made up.
fn better(first: Vec<Reading>, second: Vec<Reading>) -> Vec<Reading> {
    let text = |it: &[Reading]| it.iter().map(|it| it.word.text.trim()).collect::<String>();
    let bare = |it: &[Reading]| text(it).replace(['.', '-'], "");
    let lead = confidence(&second) - confidence(&first);
    let is_number = |it: &[Reading]| bare(it).parse::<u32>().is_ok();
    let (best, least_percent, most_percent) = if bare(&first) == bare(&second) {
        let is_same = text(&first) == text(&second);
        let fuller = if text(&first).len() > text(&second).len() { first } else { second };
        (fuller, if is_same { SURE } else { 0.0 }, 100.0)
    } else {
        let is_open = is_number(&first) && is_number(&second) && lead.abs() < CLEARLY_SURER;
        (if lead >= 0.0 { second } else { first }, 0.0, if is_open { 0.0 } else { 100.0 })
    };
    let judged = |it: Reading| Reading {
        confidence_percent: it.confidence_percent.clamp(least_percent, most_percent),
        ..it
    };
    best.into_iter().map(judged).collect()
}

/// That of the least sure word.
fn confidence(readings: &[Reading]) -> f32 {
    readings.iter().map(|it| it.confidence_percent).reduce(f32::min).unwrap_or(0.0)
}

/// Whether the words start and end with the ink, so that no sign or digit is passed over.
fn covers(readings: &[Reading], ink: &Area) -> bool {
    let left = readings.iter().map(|it| it.word.left).fold(f32::MAX, f32::min);
    let right = readings.iter().map(|it| it.word.right).fold(f32::MIN, f32::max);
    let slack = ink.y.len() as f32 / 3.0;
    (left - ink.x.start as f32).abs() < slack && (right - ink.x.end as f32).abs() < slack
}

fn reading(text: String, confidence_percent: f32, area: &Area) -> Reading {
    let [left, top, right, bottom] =
        [area.x.start, area.y.start, area.x.end, area.y.end].map(|it| it as f32);
    Reading { word: WordBox { text, left, top, right, bottom }, confidence_percent }
}

/// The smallest area that holds all the ink of a cell.
fn ink_in(picture: &Picture, cell: &Area) -> Option<Area> {
    let inner = |side: &Range<usize>| side.start + EDGE..side.end.saturating_sub(EDGE);
    picture.ink(&Area { x: inner(&cell.x), y: inner(&cell.y) }, CLEAR_INK_LEVEL)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn two_readings_confirm_or_refute_each_other() {
        let one = |(text, percent): (&str, f32)| {
            vec![reading(text.into(), percent, &Area { x: 0..9, y: 0..9 })]
        };
        for (first, second, best) in [
            (("60", 30.0), ("60", 40.0), ("60", SURE)),
            (("74.25", 70.0), ("7425", 85.0), ("74.25", 70.0)),
            (("S", 20.0), ("5", 80.0), ("5", 80.0)),
            (("806", 80.0), ("808", 82.0), ("808", 0.0)),
        ] {
            let found = &better(one(first), one(second))[0];
            assert_eq!((&*found.word.text, found.confidence_percent), best);
        }
    }
}
