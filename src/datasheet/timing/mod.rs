//! The timing table of a datasheet.

mod channels;
mod cross_check;
mod entry;
mod parameter;
mod rows;

use std::cmp::Reverse;

use super::doubt::{Doubt, DoubtKind, Place};
use super::found::Found;
use super::table::{Sheet, Table};
use super::vocabulary::vocabulary;
use crate::timing::Mode;
use entry::{Entry, entries};
use parameter::{Axis, Parameter, Part};
use rows::Rows;

/// A table with this many parameters is as good as one with more.
const ENOUGH_PARAMETERS: usize = 4;

/// Tables that are further apart than this are not parts of one.
const MAX_GAP_LINES: usize = 25;

/// A timing table, which may be printed in parts.
struct Candidate<'a> {
    table: &'a Table,
    entries: Vec<Entry<'a>>,
}

impl Candidate<'_> {
    fn place(&self) -> Place {
        self.entries[0].row.place
    }

    fn has_axis(&self, axis: Option<Axis>) -> bool {
        self.entries.iter().any(|entry| entry.parameter.axis() == axis)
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
        let is_other_axis = [Axis::H, Axis::V]
            .map(Some)
            .iter()
            .all(|axis| self.has_axis(*axis) != next.has_axis(*axis));
        self.place().recognised == next.place().recognised
            && next.entries.iter().all(agrees)
            && (is_other_axis || next.entries[0].row.index <= end + MAX_GAP_LINES)
    }

    fn is_timing_table(&self) -> bool {
        let is_blanking =
            |entry: &Entry| entry.parameter.axis().is_some() && !entry.parameter.is_active();
        self.entries.len() >= 2
            && (self.entries.iter().any(is_blanking)
                || self.has(Parameter::Clock) && self.has_axis(Some(Axis::H)))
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
    let (mut tables, others): (Vec<_>, Vec<_>) = candidates(sheet, size.map(|(size, _)| size))
        .into_iter()
        .partition(Candidate::is_timing_table);
    tables.sort_by_key(|it| {
        let is_quoted = it.entries[0].row.words.has("@revision");
        (is_quoted, Reverse(it.entries.len().min(ENOUGH_PARAMETERS)), it.place().recognised)
    });
    let lvds_channels =
        found.get("interface.lanes").as_u64().filter(|_| found.get("interface.type") == "lvds");
    let mut rows = Rows::new(found);
    if let Some((table, rest)) = tables.split_first() {
        let is_rival = |other: &&Candidate| other.place().recognised == table.place().recognised;
        for other in rest
            .iter()
            .filter(is_rival)
            .filter(|other| table.table.has_more_sets || !table.goes_on_in(other))
        {
            let message = format!(
                "another timing table starts here; only the one at {} is read",
                table.place()
            );
            rows.found.doubts.push(Doubt::new(DoubtKind::Timing, message).at(other.place()));
        }
        let is_pixel_clock = |it: &&Entry| {
            it.parameter == Parameter::Clock && vocabulary().timing.pixel_clock.fits(&it.row.words)
        };
        table
            .entries
            .iter()
            .find(is_pixel_clock)
            .into_iter()
            .chain(&table.entries)
            .for_each(|entry| rows.enter(entry));
    }
    // Some makers give the clock and the frame rate among the electrical characteristics.
    for other in others.iter().filter(|it| !it.entries[0].row.words.has("@revision")) {
        let is_pair = other.has(Parameter::Clock) && other.has(Parameter::Refresh);
        for entry in other.entries.iter().filter(|entry| entry.parameter.axis().is_none()) {
            let is_credible = is_pair
                || (entry.limits.typ.is_some()
                    && (entry.row.words.has("@timing") || !tables.is_empty()));
            if is_credible && !rows.has_row(entry.parameter) {
                rows.enter(entry);
            }
        }
    }
    let preferred = preferred.filter(|_| !tables.is_empty());
    let stated = size
        .map(|(size, _)| size)
        .or(preferred.map(|mode| [mode.h.active, mode.v.active].map(f64::from)));
    let channels = channels::of_counts(&rows, stated, lvds_channels);
    cross_check::settle(&mut rows, channels, stated, lvds_channels);
    if !tables.is_empty() {
        for parameter in [
            Parameter::Clock,
            Parameter::Count(Axis::H, Part::Total),
            Parameter::Count(Axis::V, Part::Total),
        ] {
            if !rows.has_row(parameter) {
                rows.remark(parameter, &format!("no row was found for {parameter}"));
            }
        }
    }
    rows.finish(channels);
    let edid_place = found.place_of("edid_hex");
    if let Some((size, place)) = size.or(stated.zip(edid_place)) {
        found.set("timing.h_active", (size[0] as u32).into(), place);
        found.set("timing.v_active", (size[1] as u32).into(), place);
    }
    tables.iter().any(|it| it.table.is_headed)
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
