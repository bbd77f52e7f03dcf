//! Which parameter each row gives, where merged cells spread its label over its neighbours.

use super::grid::{Cells, Row};
use super::label::{self, Axis, Meaning, Words};
use super::sheet::Parameter;

/// Rows that are further apart than this are not of one table.
pub(super) const MAX_GAP_LINES: usize = 15;

/// A row that is understood.
pub(super) struct Entry<'a> {
    pub parameter: Parameter,
    /// What turns its numbers into the parameter's unit.
    pub scale: f64,
    pub row: &'a Row,
}

impl Entry<'_> {
    pub fn is_count(&self) -> bool {
        matches!(self.parameter, Parameter::Count(..))
    }
}

pub(super) fn entries(rows: &[Row]) -> Vec<Entry<'_>> {
    let mut meanings: Vec<_> = (0..rows.len()).map(|index| meaning(rows, index)).collect();
    let is_foreign = |rows: &[Option<Meaning>]| rows.iter().all(Option::is_none);
    let end = meanings.windows(MAX_GAP_LINES).position(is_foreign);
    meanings.truncate(end.unwrap_or(rows.len()));
    let axes = shared_axes(rows, &meanings);
    let entry = |((row, meaning), shared): ((_, Option<Meaning>), Option<Axis>)| {
        let (parameter, scale) = match meaning? {
            Meaning::Clock { is_khz } => (Parameter::Clock, if is_khz { 1e-3 } else { 1.0 }),
            Meaning::Refresh => (Parameter::Refresh, 1.0),
            Meaning::Count(axis, part) => (Parameter::Count(axis.or(shared)?, part), 1.0),
        };
        Some(Entry { parameter, scale, row })
    };
    rows.iter().zip(meanings).zip(axes).filter_map(entry).collect()
}

/// A label may be on the line above or below its values, or stand beside the middle one of
/// several rows that give one thing in several units.
fn meaning(rows: &[Row], index: usize) -> Option<Meaning> {
    let row = &rows[index];
    if row.cells == Cells::Absent {
        return None;
    }
    let own = label::meaning(&row.label, &row.unit).or_else(|| with_times_below(&rows[index..]));
    if own.is_some() || row.label.split(' ').count() > 1 {
        return own;
    }
    let neighbours = [index.wrapping_sub(1), index + 1].map(|index| rows.get(index));
    let lends_label = |other: &&Row| {
        let differs_in_unit =
            row.label.is_empty() && row.unit.trim() != "" && row.unit != other.unit;
        other.line.abs_diff(row.line) <= 2 && (other.cells == Cells::Absent || differs_in_unit)
    };
    let borrowed = |other: &Row| {
        let meaning = label::meaning(&format!("{} {}", other.label, row.label), &row.unit)?;
        let is_taken = other.cells != Cells::Absent
            && label::meaning(&other.label, &other.unit) == Some(meaning);
        (!is_taken && label::suits(meaning, &row.unit)).then_some(meaning)
    };
    let mut options = neighbours.into_iter().flatten().filter(lends_label).filter_map(borrowed);
    options.next().filter(|first| options.all(|other| other == *first))
}

/// A count of clocks or lines whose label runs on beside the same span as a time or a rate.
fn with_times_below(rows: &[Row]) -> Option<Meaning> {
    let (row, below) = rows.split_first()?;
    let times = below.iter().take(2).take_while(|other| label::is_time(&other.unit));
    let label = times.fold(row.label.clone(), |label, other| label + " " + &other.label);
    let meaning = label::meaning(&label, &row.unit)?;
    (matches!(meaning, Meaning::Count(..)) && label::suits(meaning, &row.unit)).then_some(meaning)
}

/// For each row, the axis of its group. A group ends where a part comes round again.
fn shared_axes(rows: &[Row], meanings: &[Option<Meaning>]) -> Vec<Option<Axis>> {
    let mut groups = vec![(0, Vec::new(), Vec::new())];
    for (row, meaning) in rows.iter().zip(meanings) {
        let (axis, part) = match meaning {
            Some(Meaning::Count(axis, part)) => (*axis, Some(*part)),
            None if row.cells == Cells::Absent && row.label.split(' ').count() <= 2 => {
                (Words::new(&row.label).axis(), None)
            }
            _ => (None, None),
        };
        if groups.last().is_some_and(|(_, parts, _)| part.is_some_and(|part| parts.contains(&part)))
        {
            groups.push((0, Vec::new(), Vec::new()));
        }
        if let Some((rows, parts, axes)) = groups.last_mut() {
            *rows += 1;
            parts.extend(part);
            axes.extend(axis);
        }
    }
    let of_group = |(rows, _, axes): (usize, _, Vec<Axis>)| {
        let only = axes.first().filter(|first| axes.iter().all(|axis| axis == *first));
        std::iter::repeat_n(only.copied(), rows)
    };
    groups.into_iter().flat_map(of_group).collect()
}
