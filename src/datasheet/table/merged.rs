//! From lines to rows, where cells wrap onto several lines or are shared by several rows.

use super::heading::Heading;
use super::row::Row;
use crate::datasheet::quantity::{self, Quantity, Token};
use crate::datasheet::vocabulary::{Unit, Words, vocabulary};
use crate::datasheet::words::{Line, joined};
use crate::panel::Limits;

// These count in lines of text.
const SAME_ROW_REACH: f32 = 0.65;
const WRAP_REACH: f32 = 1.25;
const SHARE_REACH: f32 = 2.6;

/// A line wraps from a row if it is at most this share as far from it as from the next.
const WRAP_SHARE: f32 = 0.62;

/// A longer text is a sentence, and no label.
const MAX_LABEL_WORDS: usize = 16;

/// What one line gives to a table.
pub(super) struct Fragment {
    row: Row,
    /// If not, it has only a label or a unit, for the rows near it.
    has_values: bool,
}

impl Fragment {
    fn new(line: &Line, index: usize, label: String) -> Self {
        let is_sentence = label.split(' ').count() > MAX_LABEL_WORDS;
        let row = Row {
            index,
            place: line.place(),
            label: if is_sentence { String::new() } else { label },
            words: Words::default(),
            shared: Default::default(),
            cells: None,
            phrase: String::new(),
            remark: String::new(),
            limits: Limits::NONE,
            is_astray: false,
            unit: None,
            near_units: [None; 2],
        };
        Self { row, has_values: false }
    }

    pub fn under(heading: &Heading, set: usize, line: &Line, index: usize, shift: &mut i8) -> Self {
        if !heading.fits(line) {
            return Self::loose(line, index);
        }
        let parted = heading.part(set, line, shift);
        let across = parted.cells.join(" ");
        let tokens = quantity::tokens(&across);
        let is_phrase = quantity::of_span(&tokens).is_some()
            || tokens.windows(2).any(|pair| {
                matches!(pair, [Token::Sign('×') | Token::Word("x" | "X"), Token::Number(64.0..)])
            });
        let cells_used = parted.cells.iter().filter(|cell| {
            quantity::of_span(&quantity::tokens(cell)).is_none()
                && quantity::of_cell(cell).is_some()
        });
        if is_phrase && cells_used.count() < 3 {
            return Self::loose(line, index);
        }
        let mut fragment = Self::new(line, index, parted.label);
        fragment.has_values = !across.trim().is_empty();
        let row = &mut fragment.row;
        row.unit = parted.unit.or(heading.unit).or_else(|| unit_in_label(&row.label));
        (row.cells, row.remark, row.is_astray) =
            (Some(parted.cells), parted.remark, parted.is_astray);
        fragment
    }

    /// A label and a phrase, as in `7   Weight   130 g (typ.)` or `Weight: 130 g`.
    pub fn loose(line: &Line, index: usize) -> Self {
        let mut cells: Vec<_> = line.filled_cells().map(joined).collect();
        if cells.len() > 2 && cells[0].trim_end_matches('.').parse::<u8>().is_ok() {
            cells.remove(0);
        }
        let colon = cells
            .iter()
            .take(2)
            .enumerate()
            .find_map(|(at, cell)| Some((at, cell.split_once(':')?)));
        if let Some((at, (before, after))) = colon
            .filter(|(_, (before, _))| !before.contains(char::is_numeric) && !before.contains('('))
        {
            let parts = [before, after].map(|part| part.trim().to_owned());
            cells.splice(at..=at, parts.into_iter().filter(|part| !part.is_empty()));
        }
        // A caption such as `Refresh rate 60Hz` leaves no gap.
        if let [only] = &cells[..]
            && let Some((label, last)) = only.rsplit_once(' ').filter(|_| line.words.len() <= 3)
            && label.contains(' ')
            && !label.contains(['=', '<', '>'])
            && quantity::of_cell(last).is_some_and(|(_, unit)| unit.is_some())
        {
            cells = vec![label.into(), last.into()];
        }
        let start = (0..cells.len()).find(|at| {
            starts_as_value(&cells[*at])
                && (*at > 0
                    || quantity::sides(&cells[0]).len() > 1
                    || quantity::of_cell(&cells[0]).is_some())
        });
        let Some(start) = start else {
            let label = if cells.len() == 1 { cells.remove(0) } else { String::new() };
            return Self::new(line, index, label);
        };
        let (labels, values) = cells.split_at(start);
        let mut fragment = Self::new(line, index, labels.join(" "));
        let row = &mut fragment.row;
        row.phrase = values.join("\t");
        // Dashes on one side show columns whose headings could not be read.
        let blanks = |cells: &mut dyn Iterator<Item = &String>| {
            cells.take_while(|it| quantity::is_placeholder(it)).count()
        };
        let is_off_centre = matches!(
            (blanks(&mut labels.iter().rev()), blanks(&mut values.iter().skip(1))),
            (2.., 0) | (0, 2..)
        );
        let stated = quantity::of_phrase(&row.phrase).filter(|_| !is_off_centre);
        row.limits = stated.map_or(Limits::NONE, |Quantity { limits, .. }| limits);
        let own_cell = || {
            values
                .iter()
                .skip(1)
                .take(2)
                .chain(labels.iter().skip(1).filter(|it| it.len() > 2))
                .find_map(|cell| vocabulary().unit(cell))
        };
        row.unit =
            stated.and_then(|it| it.unit).or_else(own_cell).or_else(|| unit_in_label(&row.label));
        fragment.has_values = true;
        fragment
    }
}

/// `3.3`, `Typ. 120`, `(H) 216.5` or `≤ 80`, but not `5 points` or `1/Tc`.
fn starts_as_value(cell: &str) -> bool {
    let tokens = quantity::tokens(cell);
    let is_lead = |token: &&Token| match token {
        Token::Word(word) => {
            word.chars().count() == 1 && cell.contains('(') || quantity::column(word).is_some()
        }
        Token::Sign(_) => true,
        Token::Number(_) => false,
    };
    let rest = &tokens[tokens.iter().take_while(is_lead).count()..];
    match rest {
        [Token::Number(1.0), Token::Sign('/'), ..] => false,
        [Token::Number(value), Token::Word(word), ..] if *value < 20.0 && value.fract() == 0.0 => {
            vocabulary().unit(word).is_some() && rest.len() < 6
                || quantity::column(word).is_some()
                || word.len() < 3
        }
        _ => matches!(rest.first(), Some(Token::Number(_))),
    }
}

/// As in `Active area (mm)`. One letter in brackets names a side instead.
fn unit_in_label(label: &str) -> Option<Unit> {
    let brackets = label.split(['(', '[']).skip(1).filter_map(|rest| rest.split([')', ']']).next());
    brackets
        .filter(|text| text.len() > 1 || ["g", "%"].contains(text))
        .filter_map(|text| vocabulary().unit(text))
        .last()
}

pub(super) fn rows(fragments: Vec<Fragment>, lines: &[Line]) -> Vec<Row> {
    let distance = |a: &Row, b: &Row| lines[a.index].distance(&lines[b.index]);
    let (mut rows, mut others) = (Vec::<Row>::new(), Vec::new());
    for Fragment { row, has_values } in fragments {
        if !has_values {
            others.push((rows.len(), row));
        } else if !rows
            .last_mut()
            .is_some_and(|last| distance(last, &row) < SAME_ROW_REACH && absorb(last, &row))
        {
            rows.push(row);
        }
    }
    stack(&mut rows, &mut others);
    rows.iter_mut().for_each(read_cells);
    let mut units: Vec<_> = rows.iter().filter_map(|row| Some((row.index, row.unit?))).collect();
    for (below, other) in others {
        let near = [below.wrapping_sub(1), below];
        let distances =
            near.map(|at| rows.get(at).map_or(f32::INFINITY, |row| distance(row, &other)));
        units.extend(other.unit.map(|unit| (other.index, unit)));
        for side in (0..2).filter(|side| distances[*side] <= SHARE_REACH) {
            let row = &mut rows[near[side]];
            let reach = if row.cells.is_some() && !lines[row.index].is_divided() {
                WRAP_REACH
            } else {
                SAME_ROW_REACH
            };
            let wraps_from = |side: usize| {
                distances[side] <= reach && distances[side] < WRAP_SHARE * distances[1 - side]
            };
            if wraps_from(side) {
                row.label = format!("{} {}", row.label, other.label).trim().into();
                row.unit = row.unit.or(other.unit);
            } else if !wraps_from(1 - side) {
                row.shared[1 - side] =
                    format!("{} {}", row.shared[1 - side], other.label).trim().into();
            }
        }
    }
    units.sort_by_key(|(index, _)| *index);
    for at in 0..rows.len() {
        if rows[at].unit.is_none() && rows[at].cells.is_some() {
            let next = units.partition_point(|(index, _)| *index < rows[at].index);
            rows[at].near_units =
                [next.wrapping_sub(1), next].map(|at| units.get(at).map(|(_, unit)| *unit));
        }
        borrow_labels(&mut rows, at, lines);
    }
    rows
}

/// Takes in a line that holds the rest of the row's values, a little higher or lower.
fn absorb(row: &mut Row, rest: &Row) -> bool {
    let (Some(cells), Some(more)) = (&mut row.cells, &rest.cells) else { return false };
    let is_rest = cells.iter().zip(more).all(|(own, other)| own.is_empty() || other.is_empty());
    if is_rest {
        cells.iter_mut().zip(more).for_each(|(own, other)| *own += other);
        row.label = format!("{} {}", row.label, rest.label).trim().into();
        row.unit = row.unit.or(rest.unit);
        row.is_astray |= rest.is_astray;
    }
    is_rest
}

/// Makes one row of three that are labelled Min, Typ and Max, each with one value. `others` are
/// the lines between rows, each with the number of the row below it.
fn stack(rows: &mut Vec<Row>, others: &mut [(usize, Row)]) {
    let value = |row: &Row, column: usize| {
        let mut filled = row.cells.iter().flatten().filter(|cell| !cell.is_empty());
        let is_named = row.label.split(' ').any(|word| quantity::column(word) == Some(column));
        filled.next().filter(|_| is_named && filled.next().is_none()).cloned()
    };
    for at in (0..rows.len().saturating_sub(2)).rev() {
        let Some([Some(min), Some(typ), Some(max)]) =
            rows.get(at..at + 3).map(|it| [0, 1, 2].map(|column| value(&it[column], column)))
        else {
            continue;
        };
        let three: Vec<_> = rows.drain(at..at + 3).collect();
        let label = three.iter().map(|row| row.label.as_str()).collect::<Vec<_>>().join(" ");
        let unit = three.iter().find_map(|row| row.unit);
        rows.insert(
            at,
            Row { label, unit, cells: Some([min, typ, max]), is_astray: false, ..three[1].clone() },
        );
        for (below, other) in others.iter_mut().filter(|(below, _)| *below > at) {
            *below =
                (*below - 1).saturating_sub(1).max(at + usize::from(other.index > three[1].index));
        }
    }
}

/// A cell may have a unit of its own, as in `500 us   10 ms`.
fn read_cells(row: &mut Row) {
    let Some(cells) = &row.cells else { return };
    let measures = cells.each_ref().map(|cell| quantity::of_cell(cell));
    row.unit = row.unit.or(measures.iter().flatten().find_map(|(_, unit)| *unit));
    let converted = |(value, own): (f64, Option<Unit>)| match own.zip(row.unit) {
        Some((own, unit)) => {
            (own.dimension == unit.dimension).then(|| value * own.scale / unit.scale)
        }
        None => Some(value),
    };
    row.limits = quantity::limits(measures.map(|measure| converted(measure?)));
}

/// One label may stand beside the middle one of rows that give one thing in several units.
fn borrow_labels(rows: &mut [Row], at: usize, lines: &[Line]) {
    for (side, other) in [at.wrapping_sub(1), at + 1].into_iter().enumerate() {
        let (row, Some(other)) = (&rows[at], rows.get(other)) else { continue };
        let lends = row.cells.is_some()
            && row.shared[side].is_empty()
            && !row.label.contains(' ')
            && row
                .unit
                .zip(other.unit)
                .is_some_and(|(own, other)| own.dimension != other.dimension)
            && lines[row.index].distance(&lines[other.index]) <= SHARE_REACH;
        if lends {
            rows[at].shared[side] = other.label.clone();
        }
    }
}
