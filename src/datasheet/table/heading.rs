//! The heading of a table: its columns, and where they stand.

use crate::datasheet::quantity::{self, MIN, TYP, is_value};
use crate::datasheet::vocabulary::{HeadingKind, Unit, vocabulary};
use crate::datasheet::words::{Line, Span, TextKind, Word};

/// How many lines above or below Min, Typ and Max the other headings may stand.
const HEADING_REACH: f32 = 2.6;

/// How far beyond the outer headings values may stand, as a share of the distance between two.
const ZONE_MARGIN: f32 = 0.6;

/// No table has more sets of columns.
const MAX_SETS: usize = 6;

/// A quick test that dumps and logs fail, without the cost of loading the vocabulary: some line
/// has two of the commonest headings, and no digit before them.
pub(crate) fn may_have_heading(text: &str) -> bool {
    const COMMON: [&str; 14] = [
        "min",
        "max",
        "typ",
        "minimum",
        "maximum",
        "typical",
        "item",
        "items",
        "parameter",
        "symbol",
        "unit",
        "pin",
        "description",
        "function",
    ];
    text.lines().any(|line| {
        let start =
            &line[..line.bytes().position(|byte| byte.is_ascii_digit()).unwrap_or(line.len())];
        let words = start.split(|c: char| !c.is_alphabetic()).filter(|word| word.len() > 2);
        // The Chinese and Japanese for minimum and maximum both start with 最.
        let mut common = words.filter(|word| {
            COMMON.iter().any(|it| it.eq_ignore_ascii_case(word)) || word.starts_with('最')
        });
        common.nth(1).is_some()
    })
}

/// Whether the line is the heading of any table, as `Item  Specification  Unit` is.
pub(crate) fn is_heading(line: &Line) -> bool {
    if line.words.iter().any(|word| word.text.starts_with(|c: char| c.is_ascii_digit())) {
        return false;
    }
    let is_known = |word: &Word| vocabulary().heading(&word.text).is_some();
    let known_cells = line.filled_cells().filter(|cell| is_known(&cell[0])).count();
    if known_cells >= 2 && known_cells * 2 >= line.filled_cells().count() {
        return true;
    }
    // Text with single spaces has no cells. It takes three words in four, and at least three.
    let known_words = line.words.iter().filter(|word| is_known(word)).count();
    known_words >= 3 && known_words * 4 >= line.words.len() * 3
}

/// Minimum, typical and maximum columns, or two of them.
pub(super) struct Set {
    /// Each as `MIN`, `TYP` or `MAX`, with where its heading stands.
    pub columns: Vec<(usize, Span)>,
    /// Where its values stand.
    pub zone: Span,
    /// What stands above it, where there are several.
    pub caption: String,
}

pub(super) struct Heading {
    pub sets: Vec<Set>,
    /// The other columns, each with its kind.
    pub others: Vec<(HeadingKind, Span)>,
    /// The unit of all values, as in `Min (ms)`.
    pub unit: Option<Unit>,
    /// Whether tabs, bars or commas divide it into cells.
    pub is_divided: bool,
    /// Whether each column of values has borders, which its span then reaches to.
    pub has_cells: bool,
    /// Whether positions mean anything, which they do not in text with single spaces.
    pub is_aligned: bool,
}

impl Heading {
    /// The heading on line `index`, if that names at least two of Min, Typ and Max.
    pub fn at(lines: &[Line], index: usize) -> Option<Self> {
        let line = &lines[index];
        let named = |word: &Word| Some((quantity::column(&word.text)?, word.span));
        let is_foreign = |word: &&Word| {
            vocabulary().heading(&word.text).is_none()
                && Unit::parse(&word.text).is_none()
                && !quantity::is_placeholder(&word.text)
        };
        // In a cell such as `Parameter of absolute maximum ratings`, no word names a column.
        let is_name = |cell: &&[Word]| cell.iter().filter(is_foreign).count() > 1;
        let cells = line.filled_cells().filter(|cell| line.borders.is_empty() || !is_name(cell));
        let mut columns: Vec<_> = cells.flatten().filter_map(named).collect();
        // A column of types, or a stray typical one, may come before the three.
        if matches!(columns[..], [(TYP, _), (MIN, _), (TYP, _), ..]) {
            columns.remove(0);
        }
        let zone = Span { left: columns.first()?.1.left, right: columns.last()?.1.right };
        let cells = own_cells(line, &columns);
        let has_cells = cells.is_some();
        // Between two sets of ruled columns any heading may stand.
        let mut among_values = line.words.iter().filter(|word| match &cells {
            Some(cells) if !line.is_divided() => cells.iter().any(|(_, it)| it.holds(word.span)),
            _ => true,
        });
        let before = line.words.iter().take_while(|word| word.span.left < zone.left).last();
        // A ruled table of delays may have only a column such as `Min. time`.
        let may_be_alone =
            has_cells && !line.is_divided() && columns[0].0 != TYP && is_heading(line);
        if columns.len() < 2 && !may_be_alone
            || among_values.any(|word| zone.holds(word.span) && is_foreign(&word))
            || before.is_some_and(|word| quantity::of_cell(&word.text).is_some())
            || (line.filled_cells().count() == 1 && !is_heading(line))
        {
            return None;
        }
        let others = other_columns(lines, index, &columns, zone);
        let unit = line
            .words
            .iter()
            .filter(|word| word.span.right > zone.left)
            .find_map(|word| Unit::parse(&word.text[word.text.find(['(', '['])?..]));
        let is_aligned = line.text_kind != TextKind::Text || line.filled_cells().count() > 1;
        let sets =
            sets(&cells.unwrap_or(columns), has_cells, &lines[index.saturating_sub(2)..index]);
        (!sets.is_empty()).then_some(Self {
            sets,
            others,
            unit,
            is_divided: line.is_divided(),
            has_cells,
            is_aligned,
        })
    }

    /// Whether `line` is laid out in the same way, with cells or with gaps.
    pub fn fits(&self, line: &Line) -> bool {
        // Notes and running text follow a ruled table.
        let is_text = self.has_cells && line.borders.is_empty() && line.filled_cells().count() < 3;
        line.is_divided() == self.is_divided && !is_text
    }

    pub fn has_values(&self, line: &Line) -> bool {
        let is_placed = |word: &Word| !self.is_aligned || self.sets[0].zone.holds(word.span);
        self.fits(line) && line.words.iter().any(|word| is_placed(word) && is_value(&word.text))
    }
}

/// The columns as wide as their cells, if each has one to itself.
fn own_cells(line: &Line, columns: &[(usize, Span)]) -> Option<Vec<(usize, Span)>> {
    let cells = columns.iter().map(|&(column, span)| Some((column, line.cell_around(span)?)));
    let cells: Vec<_> = cells.collect::<Option<_>>()?;
    (line.is_divided() || cells.windows(2).all(|it| !it[0].1.overlaps(it[1].1))).then_some(cells)
}

/// The headings beside `columns`, which span `zone` on line `index`. They may stand a little
/// higher or lower, as they do when `Value` is printed above Min, Typ and Max.
fn other_columns(
    lines: &[Line],
    index: usize,
    columns: &[(usize, Span)],
    zone: Span,
) -> Vec<(HeadingKind, Span)> {
    let line = &lines[index];
    let is_of_heading = |other: &&Line| {
        let is_caption = other.filled_cells().count() == 1 && other.words.len() > 1;
        let has_number = || other.words.iter().any(|word| quantity::of_cell(&word.text).is_some());
        other.number == line.number
            || (other.distance(line) <= HEADING_REACH
                && other.is_divided() == line.is_divided()
                && !is_caption
                && !has_number())
    };
    let column = |word: &Word| {
        let kind = vocabulary().heading(&word.text)?;
        let is_over_values = matches!(kind, HeadingKind::Min | HeadingKind::Typ | HeadingKind::Max)
            || columns.iter().any(|(_, span)| span.overlaps(word.span))
            || (kind == HeadingKind::Other && zone.holds(word.span));
        (!is_over_values).then_some((kind, word.span))
    };
    let near = &lines[index.saturating_sub(3)..lines.len().min(index + 3)];
    near.iter().filter(is_of_heading).flat_map(|line| &line.words).filter_map(column).collect()
}

/// A new set starts where a column comes round again: `Min Typ Max Min Typ Max`.
fn sets(columns: &[(usize, Span)], has_cells: bool, above: &[Line]) -> Vec<Set> {
    let mut groups: Vec<Vec<(usize, Span)>> = Vec::new();
    for &(column, span) in columns {
        match groups.last_mut().filter(|group| group.iter().all(|(own, _)| *own != column)) {
            Some(group) => group.push((column, span)),
            None => groups.push(vec![(column, span)]),
        }
    }
    groups.retain(|group| group.len() > 1 || columns.len() == 1);
    groups.truncate(MAX_SETS);
    let are_several = groups.len() > 1;
    let set = |columns: Vec<(usize, Span)>| {
        let (first, last) = (columns[0].1, columns[columns.len() - 1].1);
        let zone = if has_cells {
            Span { left: first.left, right: last.right }
        } else {
            let margin = ZONE_MARGIN * first.distance(last) / (columns.len() - 1) as f32;
            Span { left: first.centre() - margin, right: last.centre() + margin }
        };
        let over = above
            .iter()
            .filter(|line| are_several && line.filled_cells().count() > 1)
            .flat_map(|line| &line.words);
        let caption = over
            .filter(|word| zone.holds(word.span))
            .map(|word| format!(" {}", word.text))
            .collect();
        Set { columns, zone, caption }
    };
    groups.into_iter().map(set).collect()
}
