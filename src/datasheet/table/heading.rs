//! The heading of a table: its columns, and where they stand.

use crate::datasheet::quantity::{self, MIN, TYP, is_value};
use crate::datasheet::vocabulary::{HeadingKind, Unit, vocabulary};
use crate::datasheet::words::{Line, Origin, Span, Word};

/// How many lines above or below Min, Typ and Max the other headings may stand.
const HEADING_REACH: f32 = 2.6;

/// How far beyond the outer headings values may stand, as a share of the distance between two.
const ZONE_MARGIN: f32 = 0.6;

/// No table has more sets of columns.
const MAX_SETS: usize = 6;

/// A quick test that dumps and logs fail, without the cost of loading the vocabulary: some line
/// has two of the commonest headings, and no digit before them.
pub(crate) fn may_have_heading(text: &str) -> bool {
    const COMMON: [&str; 16] = [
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
        "最",
        "最小",
    ];
    text.lines().any(|line| {
        let start =
            &line[..line.bytes().position(|byte| byte.is_ascii_digit()).unwrap_or(line.len())];
        let words = start.split(|c: char| !c.is_alphabetic()).filter(|word| word.len() > 2);
        let mut common = words.filter(|word| {
            COMMON.iter().any(|it| it.eq_ignore_ascii_case(word)) || word.starts_with('最')
        });
        start.len() > 6 && common.nth(1).is_some()
    })
}

/// Whether the line is the heading of any table, as `Item  Specification  Unit` is.
pub(crate) fn is_heading(line: &Line) -> bool {
    if line.words.iter().any(|word| word.text.starts_with(|c: char| c.is_ascii_digit())) {
        return false;
    }
    let is_known = |word: &Word| vocabulary().heading(&word.text).is_some();
    let cells = line.filled_cells().count();
    let known = line.filled_cells().filter(|cell| is_known(&cell[0])).count();
    (known >= 2 && known * 2 >= cells)
        || line.words.iter().filter(|word| is_known(word)).count() * 4
            >= 3 * line.words.len().max(4)
}

/// Minimum, typical and maximum columns, or two of them.
pub(super) struct Set {
    /// Each with its number among the three.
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
    /// That of all values, as in `Min (ms)`.
    pub unit: Option<Unit>,
    pub is_divided: bool,
    /// Whether positions mean anything, which they do not in text with single spaces.
    pub is_aligned: bool,
}

impl Heading {
    pub fn at(lines: &[Line], index: usize) -> Option<Self> {
        let line = &lines[index];
        let named = |word: &Word| Some((quantity::column(&word.text)?, word.span));
        let mut columns: Vec<_> = line.words.iter().filter_map(named).collect();
        // A column of types, or a stray typical one, may come before the three.
        if matches!(columns[..], [(TYP, _), (MIN, _), (TYP, _), ..]) {
            columns.remove(0);
        }
        let zone = Span { left: columns.first()?.1.left, right: columns.last()?.1.right };
        let is_foreign = |word: &&Word| {
            vocabulary().heading(&word.text).is_none()
                && Unit::parse(&word.text).is_none()
                && !quantity::is_placeholder(&word.text)
        };
        let before = line.words.iter().take_while(|word| word.span.left < zone.left).last();
        if columns.len() < 2
            || line.words.iter().filter(|word| zone.holds(word.span)).any(|word| is_foreign(&word))
            || before.is_some_and(|word| quantity::of_cell(&word.text).is_some())
            || (line.filled_cells().count() == 1 && !is_heading(line))
        {
            return None;
        }
        let near =
            lines[index.saturating_sub(3)..lines.len().min(index + 3)].iter().filter(|other| {
                let has_number =
                    other.words.iter().any(|word| quantity::of_cell(&word.text).is_some());
                let is_alike = other.is_divided() == line.is_divided();
                other.number == line.number
                    || (other.distance(line) <= HEADING_REACH
                        && is_alike
                        && !has_number
                        && other.filled_cells().count() + other.words.len().min(2) != 3)
            });
        let others = near.flat_map(|line| &line.words).filter_map(|word| {
            let kind = vocabulary()
                .heading(&word.text)
                .filter(|_| quantity::column(&word.text).is_none())?;
            let is_over_values = columns.iter().any(|(_, span)| span.overlaps(word.span))
                || kind == HeadingKind::Other && zone.holds(word.span);
            (!is_over_values).then_some((kind, word.span))
        });
        let others = others.collect();
        let unit = line
            .words
            .iter()
            .filter(|word| word.span.right > zone.left)
            .find_map(|word| Unit::parse(&word.text[word.text.find(['(', '['])?..]));
        let is_aligned = line.origin != Origin::Text || line.filled_cells().count() > 1;
        let sets = sets(&columns, line.is_divided(), &lines[index.saturating_sub(2)..index]);
        (!sets.is_empty()).then_some(Self {
            sets,
            others,
            unit,
            is_divided: line.is_divided(),
            is_aligned,
        })
    }

    pub fn fits(&self, line: &Line) -> bool {
        line.is_divided() == self.is_divided
    }

    pub fn has_values(&self, line: &Line) -> bool {
        let is_placed = |word: &Word| !self.is_aligned || self.sets[0].zone.holds(word.span);
        self.fits(line) && line.words.iter().any(|word| is_placed(word) && is_value(&word.text))
    }
}

fn sets(columns: &[(usize, Span)], is_divided: bool, above: &[Line]) -> Vec<Set> {
    let mut groups: Vec<Vec<(usize, Span)>> = Vec::new();
    for &(column, span) in columns {
        match groups.last_mut().filter(|group| group.iter().all(|(own, _)| *own != column)) {
            Some(group) => group.push((column, span)),
            None => groups.push(vec![(column, span)]),
        }
    }
    groups.retain(|group| group.len() > 1);
    groups.truncate(MAX_SETS);
    let are_several = groups.len() > 1;
    let set = |columns: Vec<(usize, Span)>| {
        let (first, last) = (columns[0].1, columns[columns.len() - 1].1);
        let pitch = first.distance(last) / (columns.len() - 1) as f32;
        let margin = if is_divided { 0.5 } else { ZONE_MARGIN * pitch };
        let zone = Span { left: first.centre() - margin, right: last.centre() + margin };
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
