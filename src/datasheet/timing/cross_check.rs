//! The rows of a timing table against each other.
//!
//! Datasheets are often slightly at odds with themselves. That is kept as printed, with a remark.
//! A large gap is more likely a row that was misread, and is left out.

use std::num::NonZeroU8;

use super::channels::{COUNTS, Channels};
use super::label::{Axis, Part};
use super::sheet::Parameter::{Clock, Count, Refresh};
use super::sheet::Sheet;
use crate::panel::{Limits, TimingTable};
use crate::text::rounded;
use crate::timing::Mode;

/// How far a total may be from the sum of its parts, as a share of it.
const SUM_SLACK: f64 = 0.02;

/// How many times its active part a typical total may be.
const MAX_TOTAL_RATIO: f64 = 2.5;

/// How far the clock may be from totals times rate without a remark, and without being left out.
const CLOCK_ROUNDING: f64 = 0.03;
const CLOCK_SLACK: f64 = 0.25;

/// The rate that a table without one is taken to be near, to tell what its clock counts.
const USUAL_HZ: f64 = 60.0;
const PLAUSIBLE_HZ: std::ops::RangeInclusive<f64> = 23.0..=500.0;

pub(super) fn settle(
    mut sheet: Sheet,
    channels: Option<Channels>,
    preferred: Option<&Mode>,
) -> TimingTable {
    let in_clocks = channels.map_or(1.0, |channels| channels.count.into());
    let h_active = channels.map(|channels| channels.width / in_clocks).or(sheet.active(Axis::H));
    let v_active = sheet.active(Axis::V);
    let h_active = active(
        &mut sheet,
        Axis::H,
        h_active,
        preferred.map(|mode| f64::from(mode.h.active) / in_clocks),
    );
    let v_active =
        active(&mut sheet, Axis::V, v_active, preferred.map(|mode| mode.v.active.into()));
    let backs = [(Axis::H, h_active), (Axis::V, v_active)]
        .map(|(axis, active)| sums(&mut sheet, axis, active?));
    if backs.contains(&Some(true)) && backs.contains(&Some(false)) {
        for axis in [Axis::H, Axis::V] {
            sheet.leave_out(
                Count(axis, Part::Back),
                "only one of the back porches includes the sync pulse",
            );
        }
    }
    let pixels_per_clock = clock(&mut sheet, channels);
    for parameter in [Clock, Count(Axis::H, Part::Total), Count(Axis::V, Part::Total)] {
        if !sheet.has_row(parameter) {
            sheet.remark(parameter, &format!("no row was found for {parameter}"));
        }
    }
    TimingTable {
        h_active: h_active.map(|clocks| (clocks * in_clocks) as u32),
        v_active: v_active.map(|lines| lines as u32),
        pixels_per_clock: pixels_per_clock.and_then(NonZeroU8::new),
        h_in_clocks: channels.is_some(),
        back_includes_sync: backs.contains(&Some(true)),
        pixel_clock_mhz: sheet.get(Clock),
        refresh_hz: sheet.get(Refresh),
        h_total: sheet.count(Axis::H, Part::Total),
        h_blank: sheet.count(Axis::H, Part::Blank),
        h_front: sheet.count(Axis::H, Part::Front),
        h_sync: sheet.count(Axis::H, Part::Sync),
        h_back: sheet.count(Axis::H, Part::Back),
        v_total: sheet.count(Axis::V, Part::Total),
        v_blank: sheet.count(Axis::V, Part::Blank),
        v_front: sheet.count(Axis::V, Part::Front),
        v_sync: sheet.count(Axis::V, Part::Sync),
        v_back: sheet.count(Axis::V, Part::Back),
    }
}

/// The active part, if it fits in the total. The EDID's stands in for a missing one.
fn active(
    sheet: &mut Sheet,
    axis: Axis,
    printed: Option<f64>,
    in_edid: Option<f64>,
) -> Option<f64> {
    let (active_row, total_row) = (Count(axis, Part::Active), Count(axis, Part::Total));
    let Some(active) = printed.or(in_edid) else {
        sheet.remark(active_row, &format!("no value was found for {active_row}"));
        return None;
    };
    if printed.is_none() {
        sheet.remark(active_row, &format!("{active_row} is taken from the EDID"));
    }
    let total = sheet.get(total_row);
    let least = total.min.or(total.typ).or(total.max).unwrap_or(active);
    if least < active * (1.0 - SUM_SLACK)
        || total.typ.is_some_and(|typ| typ <= active || typ > active * MAX_TOTAL_RATIO)
    {
        sheet.leave_out(total_row, &format!("it does not suit {active_row} {active}"));
        if in_edid != Some(active) {
            sheet.leave_out(active_row, &format!("it does not suit {total_row}"));
            return None;
        }
    } else if least < active {
        sheet.remark(
            total_row,
            &format!(
                "{total_row} {least} is less than {active_row} {active}; it is kept as printed"
            ),
        );
    }
    Some(active)
}

/// Sets the typical total against its parts. Tells whether the back porch includes the sync pulse.
fn sums(sheet: &mut Sheet, axis: Axis, active: f64) -> Option<bool> {
    let typical = |sheet: &Sheet, part| sheet.count(axis, part).typ;
    let (blank_row, back_row) = (Count(axis, Part::Blank), Count(axis, Part::Back));
    let total = typical(sheet, Part::Total)?;
    let (room, front) = (total - active, typical(sheet, Part::Front));
    if let Some(blank) = typical(sheet, Part::Blank).filter(|blank| *blank != room) {
        let gap =
            format!("{active} + {blank} is not the typical {}, {total}", Count(axis, Part::Total));
        if front == Some(room - blank) && !sheet.has_row(back_row) {
            sheet.rename(blank_row, back_row);
            sheet.remark(
                back_row,
                &format!("this blanking leaves out the front porch, so it is taken as {back_row}"),
            );
        } else if (blank - room).abs() <= total * SUM_SLACK && front != Some(room - blank) {
            sheet.remark(blank_row, &format!("{gap}; both are kept as printed"));
        } else {
            sheet.leave_out(blank_row, &gap);
        }
    }
    let for_sync = room - front? - typical(sheet, Part::Back)?;
    if for_sync == 0.0 || typical(sheet, Part::Sync).map_or(for_sync > 0.0, |sync| sync == for_sync)
    {
        return Some(for_sync == 0.0);
    }
    for part in [Part::Front, Part::Sync, Part::Back] {
        sheet.leave_out(
            Count(axis, part),
            &format!("the porches and the pulse do not add up to {room}"),
        );
    }
    None
}

/// Sets the clock against totals times rate. Tells how many pixels it carries, if not one.
fn clock(sheet: &mut Sheet, channels: Option<Channels>) -> Option<u8> {
    let mut per_clock = channels.map(|channels| channels.count);
    let typical = |parameter| sheet.get(parameter).typ;
    let counts = typical(Count(Axis::H, Part::Total)).zip(typical(Count(Axis::V, Part::Total)));
    if let Some(((h_total, v_total), mhz)) = counts.zip(typical(Clock)) {
        let (hz, rate) = (mhz * 1e6 / (h_total * v_total), sheet.get(Refresh));
        let stated = rate.typ.map(|typ| Limits::exactly(Some(typ))).unwrap_or(rate);
        let nearest = if stated == Limits::NONE { USUAL_HZ } else { stated.nearest(hz) };
        let is_near = |hz: f64, slack| (hz / nearest - 1.0).abs() <= slack;
        let shared =
            COUNTS.into_iter().find(|count| is_near(hz * f64::from(*count), 2.0 * CLOCK_ROUNDING));
        let outcome = format!("the typical clock and totals give {} Hz", rounded(hz, 1));
        if channels.is_none() && shared.is_some() {
            per_clock = shared;
        } else if stated == Limits::NONE && channels.is_none() {
            if !PLAUSIBLE_HZ.contains(&hz) {
                sheet.leave_out(Clock, &outcome);
            }
        } else if !is_near(hz, CLOCK_SLACK) {
            [Clock, Refresh].into_iter().for_each(|row| sheet.leave_out(row, &outcome));
        } else if !is_near(hz, CLOCK_ROUNDING) && stated != Limits::NONE {
            sheet.remark(Clock, &format!("{outcome}, not {nearest}; they are kept as printed"));
        }
    }
    if let Some(count) = per_clock {
        sheet.remark(Clock, &format!("the clock is taken to be that of each of {count} channels"));
    }
    per_clock
}
