//! Which column a word stands under. Every table is read by these rules.

use crate::datasheet::words::{Line, Span, Word};

/// A word whose distances to two columns differ by less than this share stands between them.
const AMBIGUOUS_SHARE: f32 = 0.12;

/// Edges that are closer than this, in characters, are set flush.
const FLUSH: f32 = 0.3;

/// The cell of `line` that reaches under `column`.
pub(crate) fn cell_under(line: &Line, column: Span) -> Option<&[Word]> {
    line.filled_cells().find(|cell| cell.iter().any(|word| word.span.overlaps(column)))
}

/// Which of `columns` is nearest to `word`, and whether another is about as near.
pub(super) fn nearest(columns: impl Iterator<Item = Span>, word: Span) -> Option<(usize, bool)> {
    // Headings and numbers may both be centred, or both be set to the left or to the right.
    let distance = |column: Span| {
        let edges = (column.left - word.left).abs().min((column.right - word.right).abs());
        if edges < FLUSH { edges } else { column.distance(word) }
    };
    let mut distances: Vec<_> = columns.map(distance).enumerate().collect();
    distances.sort_by(|a, b| a.1.total_cmp(&b.1));
    let &(index, shortest) = distances.first()?;
    let is_between = distances
        .get(1)
        .is_some_and(|(_, next)| next - shortest < AMBIGUOUS_SHARE * (next + shortest));
    Some((index, is_between))
}
