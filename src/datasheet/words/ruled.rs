//! The rows of a [`Grid`] as lines, just as a CSV file would give them: a cell that wraps is put on
//! one line, and a merged cell is repeated in each of its rows. Only within a row that holds
//! several values one above the other is the rest left to alignment.

use std::ops::Range;

use super::boxes::{Level, levels};
use super::line::{TextKind, Word};
use crate::datasheet::grid::{Grid, GridRow};
use crate::datasheet::quantity;
use crate::datasheet::vocabulary::Unit;
use crate::system::pdf::WordBox;

/// A cell with more lines holds a list or a text, and no name or remark.
const MAX_WRAPPED_LINES: usize = 8;

/// Takes the words that stand in the grid out of `boxes`, which run from the top down.
pub(super) fn take_rows(grid: &Grid, boxes: &mut Vec<WordBox>, text_kind: TextKind) -> Vec<Level> {
    let (mut lines, mut is_taken) = (Vec::new(), vec![false; boxes.len()]);
    for row in grid.rows() {
        let (row_lines, used) = lines_of(&row, boxes, text_kind);
        lines.extend(row_lines);
        used.into_iter().for_each(|index| is_taken[index] = true);
    }
    let mut is_taken = is_taken.into_iter();
    boxes.retain(|_| is_taken.next() == Some(false));
    lines
}

/// The lines of a row, and which of `boxes` they hold.
fn lines_of(row: &GridRow, boxes: &[WordBox], text_kind: TextKind) -> (Vec<Level>, Vec<usize>) {
    let between = |top: f32, bottom: f32| -> Range<usize> {
        let index = |y: f32| boxes.partition_point(|it| it.middle() < y);
        index(top)..index(bottom)
    };
    let borders: Vec<_> = row.cells.iter().flat_map(|cell| [cell.left, cell.right]).collect();
    let laid_out = |indices: &[usize]| {
        levels(indices.iter().map(|index| boxes[*index].clone()).collect(), &borders)
    };
    let mut own: Vec<_> = between(row.top, row.bottom).collect();
    own.retain(|index| row.width.contains(&boxes[*index].left.midpoint(boxes[*index].right)));
    let mut outside = own.clone();
    let (mut merged, mut cells, mut used) = (Vec::new(), Vec::new(), Vec::new());
    for cell in &row.cells {
        let mut inside: Vec<_> =
            between(cell.top, cell.bottom).filter(|index| cell.holds(&boxes[*index])).collect();
        outside.retain(|index| !inside.contains(index));
        let mut lines = laid_out(&inside);
        // In a picture, a cell with a line for each of its rows has more likely lost a faint rule.
        let rows = ((cell.bottom - cell.top) / (row.bottom - row.top)).round() as usize;
        let lacks_rule = text_kind == TextKind::Recognition && rows > 1 && lines.len() == rows;
        if row.is_merged(cell) && !is_stacked(&lines) && !lacks_rule {
            own.retain(|index| !inside.contains(index));
            used.extend(inside);
            merged.extend(unwrapped(lines));
            continue;
        } else if row.is_merged(cell) {
            inside.retain(|index| own.contains(index));
            lines = laid_out(&inside);
        }
        cells.push(lines);
    }
    if own.is_empty() {
        return Default::default();
    }
    let outside = laid_out(&outside);
    let line = |y: f32, mut cells: Vec<Vec<Word>>| {
        cells.sort_by(|a, b| a[0].span.left.total_cmp(&b[0].span.left));
        let numbered = cells.into_iter().enumerate();
        let words =
            numbered.flat_map(|(cell, it)| it.into_iter().map(move |it| Word { cell, ..it }));
        Level { y, words: words.collect(), borders: borders.clone() }
    };
    let lines = if outside.len() > 1 || cells.iter().any(|cell| is_stacked(cell)) {
        let with_merged = |level: Level| {
            let merged = if level.words.iter().any(is_number) { &merged[..] } else { &[] };
            line(level.y, [&unwrapped(vec![level]), merged].concat())
        };
        laid_out(&own).into_iter().map(with_merged).collect()
    } else {
        let cells = cells.into_iter().chain([outside]).flat_map(unwrapped);
        vec![line(row.top.midpoint(row.bottom), cells.chain(merged).collect())]
    };
    (lines, [used, own].concat())
}

fn is_number(word: &Word) -> bool {
    quantity::of_cell(&word.text).is_some()
}

/// Whether the lines of a cell are those of several rows, and not one text that wraps.
fn is_stacked(lines: &[Level]) -> bool {
    let is_entry = |line: &&Level| {
        let (first, last) = (&line.words[0], &line.words[line.words.len() - 1]);
        let has = |wanted: fn(char) -> bool| line.words.iter().any(|it| it.text.contains(wanted));
        let is_footnote = first.text.len() <= 4 && first.text.trim_end_matches(',').ends_with(')');
        let start = first.text.trim_start_matches(['(', '-', '+', '±']);
        start.starts_with(|c: char| c.is_ascii_digit()) && !is_footnote
            || line.words.len() == 1
                && (quantity::is_placeholder(&first.text) || Unit::parse(&first.text).is_some())
            || has(|c| c.is_ascii_digit()) && (last.cell > 0 || has(|c| ":<>≤≥".contains(c)))
    };
    lines.len() > MAX_WRAPPED_LINES || lines.len() > 1 && lines.iter().filter(is_entry).count() > 1
}

/// The words of a cell as one run. On a single line, wide gaps stand for columns without rules.
fn unwrapped(lines: Vec<Level>) -> Vec<Vec<Word>> {
    match &lines[..] {
        [] => Vec::new(),
        [only] => only.words.chunk_by(|a, b| a.cell == b.cell).map(<[_]>::to_vec).collect(),
        _ => vec![lines.into_iter().flat_map(|line| line.words).collect()],
    }
}
