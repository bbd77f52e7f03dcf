//! What one line gives to a table: values under a heading, a label and a phrase, or only a label.

use super::heading::Heading;
use super::row::Row;
use crate::datasheet::quantity::{self, Quantity, Token};
use crate::datasheet::vocabulary::{Unit, Words};
use crate::datasheet::words::{Line, joined};
use crate::panel::Limits;

/// A longer text is a sentence, and no label.
const MAX_LABEL_WORDS: usize = 16;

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
            || tokens
                .windows(2)
                .any(|pair| pair[0].is_times() && matches!(pair[1], Token::Number(64.0..)));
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
        // Recognition often loses a shaded heading. Three values before a unit are then the limits.
        let is_cell =
            |cell: &&String| quantity::is_placeholder(cell) || quantity::of_cell(cell).is_some();
        let first = start - labels.iter().skip(1).rev().take_while(is_cell).count();
        if let [min, typ, max, unit, ..] = &cells[first..]
            && line.place().recognised
            && [min, typ, max].iter().all(is_cell)
            && !is_cell(&unit)
        {
            (row.label, row.unit) = (cells[..first].join(" "), Unit::parse(unit));
            row.cells = Some([min, typ, max].map(String::clone));
            return Self { has_values: true, ..fragment };
        }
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
                .find_map(|cell| Unit::parse(cell))
        };
        row.unit =
            stated.and_then(|it| it.unit).or_else(own_cell).or_else(|| unit_in_label(&row.label));
        fragment.has_values = true;
        fragment
    }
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
        .filter_map(|text| Unit::parse(text))
        .last()
}
