//! The rows of a timing table against each other.
//!
//! Datasheets are often slightly at odds with themselves. That is kept as printed, with a remark.
//! A large gap is more likely a row that was misread, and is left out.

use super::channels::COUNTS;
use super::parameter::Parameter::{Clock, Count, Refresh};
use super::parameter::{Axis, Part};
use super::rows::{Channels, Rows};
use crate::panel::Limits;
use crate::text::rounded;

/// How far a total may be from the sum of its parts, as a share of it.
const SUM_SLACK: f64 = 0.02;

/// How many times its active part a typical total may be.
const MAX_TOTAL_RATIO: f64 = 2.5;

/// How far the clock may be from totals times rate without a remark, and without being left out.
const CLOCK_ROUNDING: f64 = 0.03;
const CLOCK_SLACK: f64 = 0.25;

/// Within this share, a clock is exactly what the totals and the rate give.
const CLOCK_EXACT: f64 = 0.005;

/// The rates that a table without one may have, and the lowest that is usual.
const PLAUSIBLE_HZ: std::ops::RangeInclusive<f64> = 23.0..=250.0;
const USUAL_HZ: f64 = 47.0;

/// `stated` is the resolution that the sheet gives elsewhere.
pub(super) fn settle(
    rows: &mut Rows,
    channels: Option<Channels>,
    stated: Option<[f64; 2]>,
    lvds_channels: Option<u64>,
) {
    let in_clocks = channels.map_or(1.0, |channels| channels.count.into());
    let h_printed = channels.map(|channels| channels.width / in_clocks).or(rows.active(Axis::H));
    let h_active = active(rows, Axis::H, h_printed, stated.map(|[width, _]| width / in_clocks));
    let v_active = active(rows, Axis::V, rows.active(Axis::V), stated.map(|[_, height]| height));
    let backs =
        [(Axis::H, h_active), (Axis::V, v_active)].map(|(axis, active)| sums(rows, axis, active?));
    if backs.contains(&Some(true)) && backs.contains(&Some(false)) {
        for axis in [Axis::H, Axis::V] {
            rows.leave_out(
                Count(axis, Part::Back),
                "only one of the back porches includes the sync pulse",
            );
        }
    } else if let Some(axis) = backs.iter().position(|back| *back == Some(true)) {
        rows.set_convention(
            "back_includes_sync",
            true.into(),
            Count([Axis::H, Axis::V][axis], Part::Back),
        );
    }
    let shared = channels.map(|channels| channels.count);
    let shared = shared.or_else(|| clock_share(rows, h_active.zip(v_active)?, lvds_channels));
    clock(rows, if channels.is_some() { 1.0 } else { shared.map_or(1.0, f64::from) });
    if let Some((pixels, mhz)) = h_active.zip(v_active).map(|(h, v)| h * v).zip(rows.get(Clock).typ)
        && implied_hz(rows).is_none()
        && mhz * 1e6
            > pixels * MAX_TOTAL_RATIO * rows.get(Refresh).nominal().unwrap_or(1.5 * USUAL_HZ)
    {
        rows.leave_out(
            Clock,
            "it is too fast for the resolution, and may be the clock of the link",
        );
    }
    if let Some(count) = shared {
        let basis = [Clock, Count(Axis::H, Part::Total), Count(Axis::H, Part::Active)];
        for parameter in basis {
            rows.set_convention("pixels_per_clock", count.into(), parameter);
            if channels.is_some() {
                rows.set_convention("h_in_clocks", true.into(), parameter);
            }
        }
        rows.remark(Clock, &format!("the clock is taken to be that of each of {count} channels"));
    }
}

/// The active part, if it fits in the total. The stated one stands in for a missing one.
fn active(rows: &mut Rows, axis: Axis, printed: Option<f64>, stated: Option<f64>) -> Option<f64> {
    let (active_row, total_row) = (Count(axis, Part::Active), Count(axis, Part::Total));
    let mut active = printed.or(stated)?;
    if let Some(stated) = stated.filter(|stated| *stated != active) {
        let reason = format!("the resolution has {stated}");
        if rows.is_recognised(active_row) {
            rows.leave_out(active_row, &reason);
            active = stated;
        } else {
            rows.remark(active_row, &format!("{active_row} is {active}, but {reason}"));
        }
    }
    for part in [Part::Front, Part::Sync, Part::Back] {
        if rows.count(axis, part).typ.is_some_and(|typ| typ >= active) {
            rows.leave_out(Count(axis, part), &format!("it does not suit {active_row} {active}"));
        }
    }
    let total = rows.get(total_row);
    let minimum = total.values().next().unwrap_or(active);
    if minimum < active * (1.0 - SUM_SLACK)
        || total.typ.is_some_and(|typ| typ <= active || typ > active * MAX_TOTAL_RATIO)
    {
        rows.leave_out(total_row, &format!("it does not suit {active_row} {active}"));
        if stated != Some(active) {
            rows.leave_out(active_row, &format!("it does not suit {total_row}"));
            return None;
        }
    } else if minimum < active {
        let message = format!(
            "{total_row} {minimum} is less than {active_row} {active}; it is kept as printed"
        );
        rows.remark(total_row, &message);
    }
    Some(active)
}

/// Sets the typical total against its parts. Tells whether the back porch includes the sync pulse.
fn sums(rows: &mut Rows, axis: Axis, active: f64) -> Option<bool> {
    let typical = |rows: &Rows, part| rows.count(axis, part).typ;
    let (blank_row, back_row) = (Count(axis, Part::Blank), Count(axis, Part::Back));
    let Some(total) = typical(rows, Part::Total) else {
        if rows.has_row(Count(axis, Part::Front)) && !rows.has_row(back_row) {
            rows.leave_out(
                blank_row,
                "without a total there is no telling whether it is the back porch",
            );
        }
        return None;
    };
    let (room, front) = (total - active, typical(rows, Part::Front));
    if let Some(blank) = typical(rows, Part::Blank).filter(|blank| *blank != room) {
        let gap =
            format!("{active} + {blank} is not the typical {}, {total}", Count(axis, Part::Total));
        if front == Some(room - blank) && !rows.has_row(back_row) {
            rows.rename(blank_row, back_row);
            rows.remark(
                back_row,
                &format!("this blanking leaves out the front porch, so it is taken as {back_row}"),
            );
        } else if (blank - room).abs() <= total * SUM_SLACK
            && front != Some(room - blank)
            && !rows.is_recognised(blank_row)
        {
            rows.remark(blank_row, &format!("{gap}; both are kept as printed"));
        } else {
            rows.leave_out(blank_row, &gap);
        }
    }
    let for_sync = room - front? - typical(rows, Part::Back)?;
    if for_sync == 0.0 || typical(rows, Part::Sync).map_or(for_sync > 0.0, |sync| sync == for_sync)
    {
        return Some(for_sync == 0.0);
    }
    let parts = typical(rows, Part::Sync).unwrap_or(0.0) - for_sync;
    if parts.abs() <= total * SUM_SLACK / 2.0 && !rows.is_recognised(back_row) {
        rows.remark(
            back_row,
            &format!("the porches and the pulse do not add up to {room}; they are kept as printed"),
        );
        return None;
    }
    for part in [Part::Front, Part::Sync, Part::Back] {
        rows.leave_out(
            Count(axis, part),
            &format!("the porches and the pulse do not add up to {room}"),
        );
    }
    None
}

/// The rate that the typical clock and totals give.
fn implied_hz(rows: &Rows) -> Option<f64> {
    let [h_total, v_total] = [Axis::H, Axis::V].map(|axis| rows.count(axis, Part::Total).typ);
    Some(rows.get(Clock).typ? * 1e6 / (h_total? * v_total?))
}

/// How many pixels a clock carries where the rows count pixels. It takes an exact product with the
/// stated rate, or the sheet's word on its channels and a clock too slow for a picture on one.
fn clock_share(rows: &Rows, (width, height): (f64, f64), lvds_channels: Option<u64>) -> Option<u8> {
    let rate = rows.get(Refresh).typ;
    let hz = implied_hz(rows).or(rows.get(Clock).typ.map(|mhz| mhz * 1e6 / (width * height)))?;
    COUNTS.into_iter().find(|count| {
        let whole = hz * f64::from(*count);
        let is_exact = implied_hz(rows)
            .and(rate)
            .is_some_and(|rate| (whole / rate - 1.0).abs() <= CLOCK_EXACT);
        let is_too_slow = hz < rate.map_or(USUAL_HZ, |rate| rate * (1.0 - CLOCK_SLACK));
        is_exact || (lvds_channels == Some((*count).into()) && is_too_slow)
    })
}

/// Sets the clock, which carries `counts` of the totals at once, against totals times rate.
fn clock(rows: &mut Rows, counts: f64) {
    let Some(hz) = implied_hz(rows).map(|hz| hz * counts) else { return };
    let (outcome, rate) =
        (format!("the typical clock and totals give {} Hz", rounded(hz, 1)), rows.get(Refresh));
    if rate == Limits::NONE {
        if !PLAUSIBLE_HZ.contains(&hz) {
            rows.leave_out(Clock, &outcome);
        } else if hz < USUAL_HZ {
            rows.remark(
                Clock,
                &format!("{outcome}; if the clock is that of one channel, set pixels_per_clock"),
            );
        }
        return;
    }
    let nearest = rate.typ.unwrap_or(rate.nearest(hz));
    let gap = (hz / nearest - 1.0).abs();
    if gap > CLOCK_SLACK {
        [Clock, Refresh].into_iter().for_each(|row| rows.leave_out(row, &outcome));
    } else if gap > CLOCK_ROUNDING {
        rows.remark(Clock, &format!("{outcome}, not {nearest}; they are kept as printed"));
    }
}
