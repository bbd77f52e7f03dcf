//! The timing table of a datasheet.

mod channels;
mod cross_check;
mod entry;
mod exchanged;
mod rows;

use std::cmp::Reverse;

use super::doubt::Place;
use super::found::Found;
use super::table::{Sheet, Table};
use super::vocabulary::vocabulary;
use crate::timing::{Direction, Mode, Parameter, Part};
use entry::{Entry, entries};
use rows::Rows;

/// A table with this many parameters is as good as one with more.
const ENOUGH_PARAMETERS: usize = 4;

/// Tables that are further apart than this are not parts of one.
const MAX_GAP_LINES: usize = 25;

/// A table that lacks one of these gets a note.
const EXPECTED: [Parameter; 3] = [
    Parameter::PixelClock,
    Parameter::Length(Direction::H, Part::Total),
    Parameter::Length(Direction::V, Part::Total),
];

/// A timing table, which may be printed in parts.
struct Candidate<'a> {
    table: &'a Table,
    entries: Vec<Entry<'a>>,
}

impl Candidate<'_> {
    fn place(&self) -> Place {
        self.entries[0].row.place
    }

    /// Whether it stands in the list of revisions, which quotes old tables.
    fn is_quoted(&self) -> bool {
        self.entries[0].row.words.has("@revision")
    }

    fn has_axis(&self, axis: Direction) -> bool {
        self.entries.iter().any(|entry| entry.parameter.direction() == Some(axis))
    }

    fn has(&self, parameter: Parameter) -> bool {
        self.entries.iter().any(|entry| entry.parameter == parameter)
    }

    /// Whether `next` adds to this without contradicting it, nearby or with the other axis.
    fn goes_on_in(&self, next: &Self) -> bool {
        let agrees = |entry: &Entry| {
            let old = self.entries.iter().find(|old| old.parameter == entry.parameter);
            old.is_none_or(|old| old.limits == entry.limits)
        };
        let end = self.entries[self.entries.len() - 1].row.index;
        let is_other_axis = [Direction::H, Direction::V]
            .iter()
            .all(|axis| self.has_axis(*axis) != next.has_axis(*axis));
        self.place().recognised == next.place().recognised
            && next.entries.iter().all(agrees)
            && (is_other_axis || next.entries[0].row.index <= end + MAX_GAP_LINES)
    }

    fn is_timing_table(&self) -> bool {
        let is_blanking = |entry: &Entry| {
            entry.parameter.direction().is_some() && entry.parameter.part() != Some(Part::Active)
        };
        self.entries.len() >= 2
            && (self.entries.iter().any(is_blanking)
                || self.has(Parameter::PixelClock) && self.has_axis(Direction::H))
    }
}

/// Reads the timing table, and tells whether there is one under a heading. `size` is the resolution
/// that the sheet states, and `preferred` the first timing of its EDID.
pub(super) fn read(
    sheet: &Sheet,
    size: Option<([f64; 2], Place)>,
    preferred: Option<&Mode>,
    found: &mut Found,
) -> bool {
    let stated = size.map(|(size, _)| size);
    let (mut tables, others): (Vec<_>, Vec<_>) =
        candidates(sheet, stated).into_iter().partition(Candidate::is_timing_table);
    tables.sort_by_key(|it| {
        (it.is_quoted(), Reverse(it.entries.len().min(ENOUGH_PARAMETERS)), it.place().recognised)
    });
    let has_table = !tables.is_empty();
    let lvds_channels =
        found.get("interface.lanes").as_u64().filter(|_| found.get("interface.type") == "lvds");
    let mut rows = Rows::new(found);
    if let Some((table, rest)) = tables.split_first() {
        enter_table(table, rest, stated, &mut rows);
    }
    enter_stray_rates(&others, has_table, &mut rows);

    let of_edid = preferred.filter(|_| has_table).map(|mode| [mode.h.active, mode.v.active]);
    let stated = stated.or(of_edid.map(|size| size.map(f64::from)));
    let channels = channels::of_counts(&rows, stated, lvds_channels);
    cross_check::settle(&mut rows, channels, stated, lvds_channels);
    for parameter in EXPECTED {
        if has_table && !rows.has_row(parameter) {
            let message = format!("no row was found for {}", parameter.key());
            // Many tables bound a total through its parts.
            let has_parts = parameter.direction().is_some_and(|axis| {
                [Part::Blank, Part::Back]
                    .iter()
                    .any(|it| rows.has_row(Parameter::Length(axis, *it)))
            });
            if has_parts {
                rows.remark(parameter, &message)
            } else {
                rows.question(parameter, &message)
            }
        }
    }
    rows.finish(channels);
    if let Some(([width, height], place)) = size.or(stated.zip(found.place_of("edid_hex"))) {
        found.set("timing.h_active", (width as u32).into(), place);
        found.set("timing.v_active", (height as u32).into(), place);
    }
    tables.iter().any(|it| it.table.is_headed)
}

/// Enters the rows of `table`, and notes those of the `rest` that are passed over for it.
fn enter_table(table: &Candidate, rest: &[Candidate], size: Option<[f64; 2]>, rows: &mut Rows) {
    let is_rival = |other: &&Candidate| {
        other.place().recognised == table.place().recognised
            && (table.table.has_more_sets || !table.goes_on_in(other))
    };
    for other in rest.iter().filter(is_rival) {
        let message =
            format!("another timing table starts here; only the one at {} is read", table.place());
        let differing = other.entries.iter().filter(|entry| {
            let is_same =
                |own: &Entry| (own.parameter, own.limits) == (entry.parameter, entry.limits);
            !other.is_quoted() && !table.entries.iter().any(is_same)
        });
        rows.doubt(differing.map(|entry| entry.parameter), other.place(), message);
    }
    for entry in &table.entries {
        let mut rivals = table.entries.iter().filter(|it| it.parameter == entry.parameter);
        if !rivals.any(|other| merit(other, size) > merit(entry, size)) {
            rows.enter(entry);
        }
    }
}

/// Of several rows for one parameter, one is not meant if it is a time whose unit was lost, the
/// clock of a link, or that of another mode than the panel's own, as `Period 400` beside `Period 480`.
fn merit(entry: &Entry, size: Option<[f64; 2]>) -> [bool; 3] {
    let words = &entry.row.words;
    [
        entry.parameter.direction().is_none() || entry.limits.values().all(|it| it.fract() == 0.0),
        entry.parameter == Parameter::PixelClock && vocabulary().timing.pixel_clock.fits(words),
        size.iter().flatten().any(|side| words.has(&side.to_string())),
    ]
}

/// Some makers give the clock and the frame rate among the electrical characteristics.
fn enter_stray_rates(others: &[Candidate], has_table: bool, rows: &mut Rows) {
    for other in others.iter().filter(|it| !it.is_quoted()) {
        let is_pair = other.has(Parameter::PixelClock) && other.has(Parameter::Refresh);
        for entry in other.entries.iter().filter(|entry| entry.parameter.direction().is_none()) {
            let is_credible = is_pair
                || (entry.limits.typ.is_some() && (has_table || entry.row.words.has("@timing")));
            if is_credible && !rows.has_row(entry.parameter) {
                rows.enter(entry);
            }
        }
    }
}

fn candidates(sheet: &Sheet, size: Option<[f64; 2]>) -> Vec<Candidate<'_>> {
    let mut candidates: Vec<Candidate> = Vec::new();
    for table in &sheet.tables {
        let next = Candidate { table, entries: entries(table, size) };
        match candidates.last_mut() {
            _ if next.entries.is_empty() => {}
            Some(last) if last.goes_on_in(&next) => last.entries.extend(next.entries),
            _ => candidates.push(next),
        }
    }
    candidates
}
