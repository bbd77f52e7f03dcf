//! Tables with columns for the least, typical and greatest value, cut into rows.

use std::ops::Range;

use super::cell::{is_dash, is_value, measure, number};
use crate::datasheet::lines::{Line, Word, joined};

/// No table is longer than a page.
const MAX_LINES: usize = 80;

/// A table ends after this many lines without a value.
const MAX_IDLE_LINES: usize = 10;

/// How far from the middle of its column a number may be, as a share of the way to the next.
const MAX_OFF_CENTRE: f64 = 0.45;

const COLUMN_NAMES: [&[&str]; 3] =
    [&["min", "minimum"], &["typ", "typical", "type", "nom", "nominal"], &["max", "maximum"]];

pub(super) struct Grid {
    /// The lines that it covers, as indices.
    pub lines: Range<usize>,
    /// Whether a second set of columns stands beside the first, and is not read.
    pub is_double: bool,
    pub rows: Vec<Row>,
}

pub(super) struct Row {
    pub line: usize,
    /// The words before the values, and those after them.
    pub label: String,
    pub unit: String,
    pub cells: Cells,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cells {
    /// The line holds no number; it may be the label of its neighbours.
    Absent,
    /// Min, typ and max.
    Placed([Option<f64>; 3]),
    /// One number that is in no column in particular.
    Between(f64),
    Illegible,
}

/// A column: whether it is min, typ or max, and where its name stands.
type Column<'a> = (usize, &'a Word);

struct Heading<'a> {
    line: &'a Line,
    columns: Vec<Column<'a>>,
    is_double: bool,
}

pub(super) fn find(lines: &[Line]) -> Vec<Grid> {
    let grid = |(start, line)| {
        let heading = Heading::of(line)?;
        let (mut rows, mut used) = (Vec::new(), 0);
        for line in lines.iter().skip(start + 1).take(MAX_LINES) {
            if rows.len() - used > MAX_IDLE_LINES || Heading::of(line).is_some() || is_section(line)
            {
                break;
            }
            let row = heading.row(line);
            used = if row.cells == Cells::Absent { used } else { rows.len() + 1 };
            rows.push(row);
        }
        rows.truncate(used + 1);
        Some(Grid { lines: start..start + 1 + used, is_double: heading.is_double, rows })
    };
    lines.iter().enumerate().filter_map(grid).collect()
}

/// Whether the line is a title such as "3.4 Power sequence".
fn is_section(line: &Line) -> bool {
    let mut words =
        line.words.iter().map(|word| word.text.as_str()).skip_while(|w| w.starts_with('#'));
    let is_numbering = |word: &str| {
        word.starts_with(|first: char| first.is_ascii_digit())
            && word.contains(['.', '-'])
            && word.chars().all(|c| c.is_ascii_digit() || ".-".contains(c))
    };
    words.next().is_some_and(is_numbering)
        && words.next().is_some_and(|word| word.starts_with(char::is_alphabetic))
        && words.all(|word| number(word).is_none())
}

impl<'a> Heading<'a> {
    fn of(line: &'a Line) -> Option<Self> {
        let column = |word: &'a Word| {
            let name = word.text.trim_matches(|c: char| !c.is_alphabetic());
            let is_named = |names: &&[&str]| names.iter().any(|own| own.eq_ignore_ascii_case(name));
            Some((COLUMN_NAMES.iter().position(is_named)?, word))
        };
        let start =
            line.words.iter().position(|word| column(word).is_some_and(|(kind, _)| kind != 1))?;
        let start = start - usize::from(start > 0 && column(&line.words[start - 1]).is_some());
        let all: Vec<_> = line.words[start..].iter().map_while(column).collect();
        let mut columns: Vec<Column> = Vec::new();
        for column in &all {
            if columns.iter().any(|(kind, _)| *kind == column.0) {
                break;
            }
            columns.push(*column);
        }
        let is_double =
            line.words.iter().filter_map(column).filter(|(kind, _)| *kind == 0).count() > 1;
        (columns.len() >= 2).then_some(Self { line, columns, is_double })
    }

    fn row(&self, line: &Line) -> Row {
        let (words, cells) = match (self.line.is_divided(), line.is_divided()) {
            (true, true) => self.divided(line),
            (false, false) => self.spaced(line),
            _ => None,
        }
        .unwrap_or((line.words.len()..line.words.len(), Cells::Absent));
        // A unit may be joined to its number, as in "60Hz".
        let units =
            line.words[words.clone()].iter().filter_map(|word| Some(measure(&word.text)?.1));
        let unit = units.collect::<Vec<_>>().join(" ") + " " + &joined(&line.words[words.end..]);
        Row { line: line.number, label: joined(&line.words[..words.start]), unit, cells }
    }

    /// Merged cells of the label push a row to the right of its heading, or pull it to the left.
    fn divided(&self, line: &Line) -> Option<(Range<usize>, Cells)> {
        let text = |cell: usize| joined(line.words.iter().filter(|word| word.cell == cell));
        let heading = self.columns[0].1.cell;
        let is_label =
            |cell: &usize| text(*cell).chars().count() > 1 && !text(*cell).split(' ').any(is_value);
        let pushed = (heading..heading + 2).take_while(is_label).count();
        let is_pulled = |cell: &usize| *cell > 0 && number(&text(*cell)).is_some();
        let pulled = (heading.saturating_sub(2)..heading).rev().take_while(is_pulled).count();
        let first = heading + pushed - if pushed == 0 { pulled } else { 0 };
        let mut values = [None; 3];
        let mut is_legible = true;
        for (kind, name) in &self.columns {
            let cell = text(first + name.cell - heading);
            let mut words = cell.split(' ');
            values[*kind] = words.next().and_then(number);
            is_legible &= values[*kind].is_none()
                || words.all(|rest| !is_value(rest) && !rest.contains(['+', '×', '/']));
        }
        let end = first + self.columns.last()?.1.cell - heading;
        let words = line.words.partition_point(|word| word.cell < first)
            ..line.words.partition_point(|word| word.cell <= end);
        let cells = match (values, &line.words[words.clone()]) {
            _ if !is_legible => Cells::Illegible,
            // A converter puts a cell that spans all the columns into the first.
            ([Some(value), None, None], [_]) => Cells::Between(value),
            _ => Cells::Placed(values),
        };
        values.iter().any(Option::is_some).then_some((words, cells))
    }

    fn spaced(&self, line: &Line) -> Option<(Range<usize>, Cells)> {
        let is_aligned = line.page == self.line.page && self.line.filled_cells().count() > 1;
        let run = self.value_run(line, is_aligned)?;
        let words = &line.words[run.clone()];
        let by_position = is_aligned.then(|| self.by_position(words)).flatten();
        let is_full = words.len() == self.columns.len();
        let cells = match (by_position, words) {
            (Some(cells), _) => cells,
            (None, _) if is_full => self.in_order(words),
            // The first dash stands for a missing symbol.
            (None, [dash, rest @ ..])
                if is_dash(&dash.text) && rest.len() == self.columns.len() && !is_aligned =>
            {
                self.in_order(rest)
            }
            (None, [only]) => number(&only.text).map_or(Cells::Illegible, Cells::Between),
            (None, _) => Cells::Illegible,
        };
        Some((run, cells))
    }

    /// The longest run of values that holds a number and, if the line is aligned, is under the heading.
    fn value_run(&self, line: &Line, is_aligned: bool) -> Option<Range<usize>> {
        let (first, last) = (self.columns.first()?.1, self.columns.last()?.1);
        let margin = self.pitch() * 0.75;
        let under = centre(first) - margin..centre(last) + margin;
        let is_cell =
            |word: &Word| is_value(&word.text) && (!is_aligned || under.contains(&centre(word)));
        let mut start = 0;
        let runs = line.words.chunk_by(|a, b| is_cell(a) && is_cell(b)).filter_map(|run| {
            start += run.len();
            let has_number =
                is_cell(&run[0]) && run.iter().any(|word| number(&word.text).is_some());
            has_number.then(|| start - run.len()..start)
        });
        let runs: Vec<_> = runs.collect();
        if is_aligned {
            Some(runs.first()?.start..runs.last()?.end)
        } else {
            runs.into_iter().max_by_key(Range::len)
        }
    }

    /// The distance from one column to the next.
    fn pitch(&self) -> f64 {
        let steps = self.columns.windows(2).map(|pair| centre(pair[1].1) - centre(pair[0].1));
        steps.fold(f64::MAX, f64::min)
    }

    fn by_position(&self, words: &[Word]) -> Option<Cells> {
        let mut values = [None; 3];
        for (word, value) in words.iter().filter_map(|word| Some((word, number(&word.text)?))) {
            let is_under = |(_, name): &&Column| {
                (centre(name) - centre(word)).abs() <= self.pitch() * MAX_OFF_CENTRE
            };
            let (kind, _) = self.columns.iter().find(is_under)?;
            if values[*kind].replace(value).is_some() {
                return None;
            }
        }
        Some(Cells::Placed(values))
    }

    fn in_order(&self, words: &[Word]) -> Cells {
        let mut values = [None; 3];
        for ((kind, _), word) in self.columns.iter().zip(words) {
            values[*kind] = number(&word.text);
        }
        Cells::Placed(values)
    }
}

fn centre(word: &Word) -> f64 {
    (word.span.start + word.span.end) as f64 / 2.0
}
