//! The second stage: lines as tables, whose rows know their section, label, values and unit.
//!
//! Under headings such as Min, Typ and Max a number's column says what it is. Anywhere else a row
//! is a label and a phrase.

mod columns;
mod fragment;
mod heading;
mod merged;
mod parting;
mod row;
mod section;

use super::vocabulary::Words;
use super::words::Line;
pub(super) use columns::cell_under;
use fragment::Fragment;
use heading::Heading;
pub(super) use heading::{is_heading, may_have_heading};
pub(super) use row::{ABOVE, BELOW, Row};
use section::Outline;

/// A table has ended after this many lines without a row.
const MAX_GAP_LINES: usize = 16;

/// Rows that stand under one heading, or in one section without any.
pub(super) struct Table {
    /// Whether a heading shows that it is a table, and not the lines of a log.
    pub is_headed: bool,
    /// Whether it has further sets of columns for the same rows, as for another refresh rate.
    pub has_more_sets: bool,
    pub rows: Vec<Row>,
}

/// A sheet's lines, and what was made of them.
pub(super) struct Sheet {
    pub lines: Vec<Line>,
    /// For each line, the topics of its section.
    topics: Vec<Words>,
    pub tables: Vec<Table>,
}

/// The lines that are to become one table.
#[derive(Default)]
struct Part {
    /// Its heading, if that has columns such as Min and Max.
    heading: Option<Heading>,
    /// Whether it has a heading of any kind.
    is_headed: bool,
    lines: Vec<usize>,
}

impl Sheet {
    pub fn new(lines: Vec<Line>) -> Self {
        let are_headings: Vec<_> = lines.iter().map(is_heading).collect();
        let (mut outline, mut topics) = (Outline::new(&lines, &are_headings), Vec::new());
        let (mut parts, mut part, mut gap) = (Vec::new(), Part::default(), 0);
        for (index, line) in lines.iter().enumerate() {
            let is_title = outline.enter(index, part.heading.is_some());
            topics.push(outline.topics());
            let heading = Heading::at(&lines, index);
            let is_headed = heading.is_some() || are_headings[index];
            let is_sub_heading =
                part.heading.is_some() && part.lines.is_empty() && heading.is_none();
            let is_other_origin = index > 0 && lines[index - 1].text_kind != line.text_kind;
            let ends = is_other_origin
                || part.heading.is_some() && (gap > MAX_GAP_LINES || is_footnote(line));
            if is_headed && is_sub_heading {
                continue;
            } else if is_title || is_headed || ends {
                parts.push(part);
                (part, gap) = (Part { heading, is_headed, lines: Vec::new() }, 0);
            } else {
                let is_row = part.heading.as_ref().is_some_and(|heading| heading.has_values(line));
                gap = if is_row { 0 } else { gap + 1 };
                part.lines.push(index);
            }
        }
        parts.push(part);
        let mut sheet = Self { lines, topics, tables: Vec::new() };
        sheet.tables = parts.iter().flat_map(|part| sheet.tables_of(part)).collect();
        sheet
    }

    /// The lines of the text, and then those that were recognised in pictures.
    pub fn layers(&self) -> [Vec<Line>; 2] {
        let (recognised, printed) =
            self.lines.iter().cloned().partition(|line| line.place().recognised);
        [printed, recognised]
    }

    /// Each line with the topics of its section.
    pub fn lines_with_topics(&self) -> impl Iterator<Item = (&Line, &Words)> {
        self.lines.iter().zip(&self.topics)
    }

    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        self.tables.iter().flat_map(|table| &table.rows)
    }

    /// One table, or one for each set of columns.
    fn tables_of(&self, part: &Part) -> Vec<Table> {
        let sets = part.heading.as_ref().map_or(1, |heading| heading.sets.len());
        let table = |set: usize| {
            let mut is_shifted = false;
            let fragments = part.lines.iter().map(|&index| match &part.heading {
                Some(heading) => {
                    Fragment::under(heading, set, &self.lines[index], index, &mut is_shifted)
                }
                None => Fragment::loose(&self.lines[index], index),
            });
            let mut rows = merged::rows(fragments.collect(), &self.lines);
            for row in &mut rows {
                row.words = Words::new(&row.label).and(&self.topics[row.index]);
            }
            Table { is_headed: part.is_headed, has_more_sets: set + 1 < sets, rows }
        };
        (0..sets).map(table).filter(|table| !table.rows.is_empty()).collect()
    }
}

/// `Note 1: ...` at the left. In a column of remarks the same words stand alone.
fn is_footnote(line: &Line) -> bool {
    let first = line.words[0].text.trim_start_matches(['(', '[']).to_lowercase();
    first.starts_with("note") && line.words.len() > 4 && line.filled_cells().count() <= 2
}
