//! What one line gives to a table: values under a heading, a label and a phrase, or only a label.

use super::heading::Heading;
use super::row::Row;
use crate::datasheet::quantity::{self, Token};
use crate::datasheet::vocabulary::{Unit, Words};
use crate::datasheet::words::{Line, joined};
use crate::panel::Limits;

/// A longer text is a sentence, and no label.
const MAX_LABEL_WORDS: usize = 16;

/// No panel has fewer pixels on a side, so `x 768` shows a size and `x 2` a formula.
const MIN_SIDE: f64 = 64.0;

pub(super) struct Fragment {
    pub row: Row,
    /// If not, it has only a label or a unit, for the rows near it.
    pub has_values: bool,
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
            is_misaligned: false,
            unit: None,
            near_units: [None; 2],
        };
        Self { row, has_values: false }
    }

    /// A line under one `set` of the columns of a heading.
    pub fn under(
        heading: &Heading,
        set: usize,
        line: &Line,
        index: usize,
        is_shifted: &mut bool,
    ) -> Self {
        if !heading.fits(line) {
            return Self::loose(line, index);
        }
        let mut split = heading.part(set, line, is_shifted);
        if line.is_divided()
            && split.cells.iter().all(String::is_empty)
            && let Some((label, cells)) = quantity::run_together(&split.label)
        {
            (split.label, split.cells) = (label, cells);
        }
        let across = split.cells.join(" ");
        let tokens = quantity::tokens(&across);
        // One cell may span the columns, with `-20 ~ 70` or `1366 x 768`.
        let is_phrase = quantity::of_span(&tokens).is_some()
            || tokens
                .windows(2)
                .any(|pair| pair[0].is_times() && matches!(pair[1], Token::Number(MIN_SIDE..)));
        let cells_used = split.cells.iter().filter(|cell| {
            quantity::of_span(&quantity::tokens(cell)).is_none()
                && quantity::of_cell(cell).is_some()
        });
        if is_phrase && cells_used.count() < 3 {
            return Self::loose(line, index);
        }
        let mut fragment = Self::new(line, index, split.label.clone());
        // Borders show that it is a row, however long its conditions are.
        if line.is_ruled() {
            fragment.row.label = split.label;
        }
        fragment.has_values = !across.trim().is_empty();
        let row = &mut fragment.row;
        row.unit = split.unit.or(heading.unit).or_else(|| unit_in_label(&row.label));
        (row.cells, row.remark, row.is_misaligned) =
            (Some(split.cells), split.remark, split.is_misaligned);
        fragment
    }

    /// A label and a phrase, as in `7   Weight   130 g (typ.)` or `Weight: 130 g`.
    pub fn loose(line: &Line, index: usize) -> Self {
        let mut cells = loose_cells(line);
        let may_lack_label =
            |cell: &str| quantity::sides(cell).len() > 1 || quantity::of_cell(cell).is_some();
        let start = (0..cells.len())
            .find(|at| starts_as_value(&cells[*at]) && (*at > 0 || may_lack_label(&cells[0])));
        let Some(start) = start else {
            let label = if cells.len() == 1 { cells.remove(0) } else { String::new() };
            return Self::new(line, index, label);
        };
        let (labels, values) = cells.split_at(start);
        let mut row = Self::new(line, index, labels.join(" ")).row;
        row.phrase = values.join("\t");
        if !(row.place.recognised && read_as_columns(&mut row, &cells, start)) {
            read_as_phrase(&mut row, labels, values);
        }
        Self { row, has_values: true }
    }
}

/// The cells of a line without the number of the row, and with the label in a cell of its own.
fn loose_cells(line: &Line) -> Vec<String> {
    let mut cells: Vec<_> = line.filled_cells().map(joined).collect();
    if cells.len() > 2 && cells[0].trim_end_matches('.').parse::<u8>().is_ok() {
        cells.remove(0);
    }
    // The colon of `Weight: 130 g` ends a label. That of `500:1` or `(H:V)` does not.
    let colon =
        cells.iter().take(2).enumerate().find_map(|(at, cell)| Some((at, cell.split_once(':')?)));
    if let Some((at, (before, after))) = colon
        && !before.contains(|c: char| c.is_numeric() || c == '(')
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
    cells
}

/// Recognition often loses a shaded heading. Three values before a unit are then the limits.
/// Tells whether it found them, around the cell `first_number`.
fn read_as_columns(row: &mut Row, cells: &[String], first_number: usize) -> bool {
    let is_cell =
        |cell: &&String| quantity::is_placeholder(cell) || quantity::of_cell(cell).is_some();
    let first =
        first_number - cells[..first_number].iter().skip(1).rev().take_while(is_cell).count();
    let [min, typ, max, unit, ..] = &cells[first..] else { return false };
    let are_limits = [min, typ, max].iter().all(is_cell) && !is_cell(&unit);
    if are_limits {
        (row.label, row.unit) = (cells[..first].join(" "), Unit::parse(unit));
        row.cells = Some([min, typ, max].map(String::clone));
    }
    are_limits
}

/// Gives the row the limits and the unit of its phrase, which is made of the cells `values`.
fn read_as_phrase(row: &mut Row, labels: &[String], values: &[String]) {
    // Dashes on one side, as in `-  -  20`, show columns whose headings could not be read.
    let is_blank = |cell: &&String| quantity::is_placeholder(cell);
    let before = labels.iter().rev().take_while(is_blank).count();
    let after = values.iter().skip(1).take_while(is_blank).count();
    let is_off_centre = matches!((before, after), (2.., 0) | (0, 2..));
    let stated = quantity::of_phrase(&row.phrase).filter(|_| !is_off_centre);
    row.limits = stated.map_or(Limits::NONE, |it| it.limits);
    // The unit may have a cell of its own. A short one before the value is likelier a symbol.
    let in_own_cell = || {
        let before = labels.iter().skip(1).filter(|it| it.len() > 2);
        values.iter().skip(1).take(2).chain(before).find_map(|cell| Unit::parse(cell))
    };
    row.unit =
        stated.and_then(|it| it.unit).or_else(in_own_cell).or_else(|| unit_in_label(&row.label));
}

/// `3.3`, `Typ. 120`, `(H) 216.5` or `≤ 80`, but not `5 points` or `1/Tc`.
fn starts_as_value(cell: &str) -> bool {
    if !cell.contains(|c: char| c.is_ascii_digit()) {
        return false;
    }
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
        // A small count mostly starts a remark or a numbered item, unless a unit follows.
        [Token::Number(value), Token::Word(word), ..] if *value < 20.0 && value.fract() == 0.0 => {
            Unit::parse(word).is_some() && rest.len() < 6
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
        .filter_map(Unit::parse)
        .last()
}
