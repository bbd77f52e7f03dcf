//! Lines and words. Across, places count in characters; down, in lines of ordinary text.

use crate::datasheet::doubt::Place;

pub(super) const POINTS_A_LINE: f32 = 12.0;

/// What a line was read from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum TextKind {
    Text,
    Pdf,
    Recognition,
}

/// A line that is not blank.
#[derive(Clone)]
pub(crate) struct Line {
    pub text_kind: TextKind,
    /// In a PDF, it counts on each page.
    pub number: usize,
    pub page: usize,
    pub y: f32,
    /// How many cells tabs, bars or commas divide it into; `None` if it is laid out with gaps.
    pub cells: Option<usize>,
    /// Where ruling lines, tabs, bars or commas part its cells, from left to right.
    pub borders: Vec<f32>,
    pub words: Vec<Word>,
}

#[derive(Clone)]
pub(crate) struct Word {
    pub text: String,
    /// The number of its cell. In a line laid out with gaps, a wide one starts a new cell.
    pub cell: usize,
    /// In a divided line, each cell is one wide.
    pub span: Span,
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Span {
    pub left: f32,
    pub right: f32,
}

impl Span {
    pub fn centre(self) -> f32 {
        self.left.midpoint(self.right)
    }

    pub fn distance(self, other: Self) -> f32 {
        (self.centre() - other.centre()).abs()
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.left < other.right && other.left < self.right
    }

    pub fn holds(self, other: Self) -> bool {
        (self.left..self.right).contains(&other.centre())
    }
}

impl Line {
    pub fn place(&self) -> Place {
        let is_text = self.text_kind == TextKind::Text;
        Place {
            page: (!is_text).then_some(self.page),
            line: is_text.then_some(self.number),
            recognised: self.text_kind == TextKind::Recognition,
            y_points: if is_text { 0 } else { (self.y * POINTS_A_LINE) as u16 },
        }
    }

    pub fn text(&self) -> String {
        joined(&self.words)
    }

    pub fn is_divided(&self) -> bool {
        self.cells.is_some()
    }

    pub fn is_ruled(&self) -> bool {
        !self.borders.is_empty() && !self.is_divided()
    }

    /// The cell that `span` stands in, if the line has borders on both sides of it.
    pub fn cell_around(&self, span: Span) -> Option<Span> {
        let after = self.borders.partition_point(|border| *border <= span.centre());
        Some(Span { left: self.borders[after.checked_sub(1)?], right: *self.borders.get(after)? })
    }

    /// How many lines of text apart the two are. Across pages there is no telling.
    pub fn distance(&self, other: &Self) -> f32 {
        let is_same_page = (self.page, self.text_kind) == (other.page, other.text_kind);
        if is_same_page { (self.y - other.y).abs() } else { f32::INFINITY }
    }

    /// The words of each cell that has any.
    pub fn filled_cells(&self) -> impl Iterator<Item = &[Word]> {
        self.words.chunk_by(|a, b| a.cell == b.cell)
    }

    pub fn starts_cell(&self, index: usize) -> bool {
        index == 0 || self.words[index - 1].cell != self.words[index].cell
    }

    /// Whether a word has its cell to itself.
    pub fn is_alone(&self, index: usize) -> bool {
        self.starts_cell(index) && (index + 1 == self.words.len() || self.starts_cell(index + 1))
    }
}

/// The words with a space between them.
pub(crate) fn joined<'a>(words: impl IntoIterator<Item = &'a Word>) -> String {
    words.into_iter().map(|word| word.text.as_str()).collect::<Vec<_>>().join(" ")
}
