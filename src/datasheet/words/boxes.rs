//! Words from the boxes that a PDF engine or text recognition finds on a page.

use std::ops::Range;

use super::clean::plain_words;
use super::line::{Line, POINTS_A_LINE, Span, TextKind, Word};
use super::ruled;
use crate::datasheet::grid::Grid;
use crate::system::pdf::{Page, WordBox};

const POINTS_A_CHARACTER: f32 = 5.0;

/// How many boxes before or after it, from the top down, a subscript's letter may be.
const HOST_REACH: usize = 40;

// The rest are shares of the height of a word.

/// How far below the one before, and below the first, a word of the same line may be.
const LINE_STEP: f32 = 0.25;
const LINE_SPREAD: f32 = 0.6;
const SAME_BASELINE: f32 = 0.1;

/// Boxes that are closer than this are one word, and those that are further apart two cells.
const WORD_GAP: f32 = 0.1;
const CELL_GAP: f32 = 0.62;

/// How far from its letter a subscript may start, and how high it is.
const SUBSCRIPT_GAP: f32 = 0.35;
const SUBSCRIPT_HEIGHT: Range<f32> = 0.4..0.9;

/// Words at one height. The height and the borders are in points.
pub(super) struct Level {
    pub y: f32,
    pub words: Vec<Word>,
    pub borders: Vec<f32>,
}

pub(crate) fn of_page(page: &Page, number: usize, text_kind: TextKind) -> Vec<Line> {
    let mut boxes = page.words.clone();
    let downwards = |a: &WordBox, b: &WordBox| a.middle().total_cmp(&b.middle());
    boxes.sort_by(downwards);
    (0..boxes.len()).for_each(|index| level_subscript(&mut boxes, index));
    boxes.sort_by(downwards);
    let mut all = ruled::take_rows(&Grid::new(&page.rules), &mut boxes, text_kind);
    // A word of four letters or more that is this tall runs up the side of a drawing.
    boxes.retain(|it| it.text.chars().nth(3).is_none() || it.height() < 1.5 * (it.right - it.left));
    all.extend(levels(boxes, &[]));
    all.retain(|level| !level.words.is_empty());
    all.sort_by(|a, b| a.y.total_cmp(&b.y));
    let line = |(level, line): (Level, usize)| Line {
        text_kind,
        number: line,
        page: number,
        y: level.y / POINTS_A_LINE,
        cells: None,
        borders: level.borders.iter().map(|at| at / POINTS_A_CHARACTER).collect(),
        words: level.words,
    };
    all.into_iter().zip(1..).map(line).collect()
}

/// Lines up `boxes`, which run from the top down. A wide gap or one of `borders` starts a cell.
pub(super) fn levels(mut boxes: Vec<WordBox>, borders: &[f32]) -> Vec<Level> {
    let (mut levels, mut rest) = (Vec::new(), &mut boxes[..]);
    while let Some(first) = rest.first() {
        let is_level = |pair: &&[WordBox]| {
            let height = pair[0].height().min(pair[1].height());
            // Larger type on the same baseline has its middle higher up.
            let step = pair[1].middle() - pair[0].middle();
            (step <= LINE_STEP * height
                || (pair[1].bottom - pair[0].bottom).abs() < SAME_BASELINE * height)
                && pair[1].middle() - first.middle() <= LINE_SPREAD * height
        };
        let count = 1 + rest.windows(2).take_while(is_level).count();
        let (level, below) = rest.split_at_mut(count);
        let y = level[count / 2].middle();
        levels.push(Level { y, words: words(level, borders), borders: Vec::new() });
        rest = below;
    }
    levels.retain(|level| !level.words.is_empty());
    levels
}

/// Puts a small word on the line of the larger one that it follows, as the `DD` of `VDD`.
fn level_subscript(boxes: &mut [WordBox], index: usize) {
    let small = &boxes[index];
    let near = &boxes[index.saturating_sub(HOST_REACH)..boxes.len().min(index + HOST_REACH)];
    let host = near.iter().find(|host| {
        (small.left - host.right).abs() < SUBSCRIPT_GAP * host.height()
            && SUBSCRIPT_HEIGHT.contains(&(small.height() / host.height()))
            && (small.middle() - host.middle()).abs() < LINE_SPREAD * host.height()
    });
    let Some(host) = host else { return };
    let is_digit = |character: char| character.is_ascii_digit();
    let is_footnote = host.text.ends_with(is_digit) && small.text.starts_with(is_digit);
    let text = if is_footnote { format!("({})", small.text) } else { small.text.clone() };
    boxes[index] = WordBox { text, top: host.top, bottom: host.bottom, ..*small };
}

fn words(level: &mut [WordBox], borders: &[f32]) -> Vec<Word> {
    level.sort_by(|a, b| a.left.total_cmp(&b.left));
    let mut words: Vec<Word> = Vec::new();
    for (index, it) in level.iter().enumerate() {
        if is_overprint(level, index) {
            continue;
        }
        let span =
            Span { left: it.left / POINTS_A_CHARACTER, right: it.right / POINTS_A_CHARACTER };
        let gap = words.last().map_or(0.0, |last| span.left - last.span.right);
        let gap = gap * POINTS_A_CHARACTER / it.height();
        let column =
            |span: Span| borders.partition_point(|at| *at < span.centre() * POINTS_A_CHARACTER);
        let is_parted = words.last().is_some_and(|last| column(last.span) != column(span));
        match words.last_mut() {
            Some(last) if gap.abs() < WORD_GAP && !is_parted => {
                last.text += &it.text;
                last.span.right = span.right;
            }
            last => {
                let cell =
                    last.map_or(0, |last| last.cell + usize::from(is_parted || gap > CELL_GAP));
                words.push(Word { text: it.text.clone(), cell, span });
            }
        }
    }
    plain_words(words)
}

/// Some PDF writers print parts of a word again on top of it: `0` and `310` over `0.310`.
fn is_overprint(level: &[WordBox], index: usize) -> bool {
    const REACH: usize = 8;
    let part = &level[index];
    (index.saturating_sub(REACH)..level.len().min(index + REACH)).any(|other| {
        let whole = &level[other];
        (whole.text.len(), index) > (part.text.len(), other)
            && whole.left < part.left + 1.0
            && part.right < whole.right + 1.0
    })
}

#[cfg(test)]
mod tests {
    use super::super::line::joined;
    use super::*;

    fn cells(boxes: &[(&str, [f32; 4])]) -> Vec<Vec<String>> {
        let word = |&(text, [left, top, right, bottom]): &(&str, [f32; 4])| WordBox {
            text: text.into(),
            left,
            top,
            right,
            bottom,
        };
        let page = Page { words: boxes.iter().map(word).collect(), ..Page::default() };
        let lines = of_page(&page, 1, TextKind::Pdf);
        lines.iter().map(|line| line.filled_cells().map(joined).collect()).collect()
    }

    #[test]
    fn a_subscript_joins_its_letter_and_a_footnote_does_not_join_its_number() {
        let boxes = [
            ("V", [10.0, 0.0, 17.0, 12.0]),
            ("DD", [17.0, 7.0, 27.0, 15.0]),
            ("60", [60.0, 0.0, 72.0, 12.0]),
            ("1", [72.0, -2.0, 76.0, 6.0]),
            ("Next", [10.0, 16.0, 34.0, 28.0]),
        ];
        assert_eq!(cells(&boxes), [vec!["VDD", "60(1)"], vec!["Next"]]);
    }

    #[test]
    fn larger_type_stays_on_its_line() {
        let boxes = [("Model", [10.0, 12.0, 50.0, 24.0]), ("XY07", [90.0, 2.0, 150.0, 24.5])];
        assert_eq!(cells(&boxes), [["Model", "XY07"]]);
    }

    #[test]
    fn overprinted_parts_are_dropped() {
        let boxes = [
            ("0", [10.0, 0.0, 16.0, 12.0]),
            ("310", [19.0, 0.0, 37.0, 12.0]),
            ("0.310", [10.0, 0.0, 37.0, 12.0]),
        ];
        assert_eq!(cells(&boxes), [["0.310"]]);
    }
}
