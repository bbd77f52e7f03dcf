//! The rows of a timing table against each other.
//!
//! Datasheets are often slightly at odds with themselves. That is kept as printed, with a remark.
//! A large gap is more likely a row that was misread, and is left out.

use super::channels::COUNTS;
use super::exchanged;
use super::rows::{Channels, Rows};
use crate::panel::Limits;
use crate::text::rounded;
use crate::timing::Parameter::{Length, PixelClock, Refresh};
use crate::timing::{Direction, Part};

/// How far a total may be from active part plus blanking, and from the sum with the porches and
/// the sync, as a share of it.
const SUM_SLACK: f64 = 0.02;
const PORCH_SLACK: f64 = 0.01;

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

/// The highest rate that is assumed of a table with neither a rate nor totals.
const MAX_ASSUMED_HZ: f64 = 70.5;

/// Leaves out or remarks on rows that do not agree, and enters how the table counts.
/// `stated` is the resolution that the sheet gives elsewhere.
pub(super) fn settle(
    rows: &mut Rows,
    channels: Option<Channels>,
    stated: Option<[f64; 2]>,
    lvds_channels: Option<u64>,
) {
    let pixels_a_count = channels.map_or(1.0, |channels| channels.count.into());
    let h_printed = channels.map(|it| it.width / pixels_a_count).or(rows.active(Direction::H));
    let h_stated = stated.map(|[width, _]| width / pixels_a_count);
    exchanged::restore(rows, Direction::H, h_printed.or(h_stated));
    exchanged::restore(rows, Direction::V, rows.active(Direction::V).or(stated.map(|it| it[1])));
    let h_active = active(rows, Direction::H, h_printed, h_stated);
    let v_active =
        active(rows, Direction::V, rows.active(Direction::V), stated.map(|[_, height]| height));
    blankings(rows, h_active, v_active);

    let size = h_active.zip(v_active);
    let counts_a_clock = if channels.is_some() {
        None
    } else {
        size.and_then(|size| clock_share(rows, size, lvds_channels))
    };
    clock(rows, counts_a_clock.map_or(1.0, f64::from));
    if let Some((width, height)) = size {
        clock_without_totals(rows, width * height);
    }
    if let Some(count) = channels.map(|it| it.count).or(counts_a_clock) {
        // The convention gets the place of the first of these that the table has.
        for parameter in
            [PixelClock, Length(Direction::H, Part::Total), Length(Direction::H, Part::Active)]
        {
            rows.set_convention("pixels_per_clock", count.into(), parameter);
            if channels.is_some() {
                rows.set_convention("h_in_clocks", true.into(), parameter);
            }
        }
        rows.remark(
            PixelClock,
            &format!("the clock is taken to be that of each of {count} channels"),
        );
    }
}

/// Sets each typical total against its parts. Both must count their back porch in the same way.
fn blankings(rows: &mut Rows, h_active: Option<f64>, v_active: Option<f64>) {
    let includes_sync =
        [(Direction::H, h_active), (Direction::V, v_active)].map(|(axis, active)| {
            blanking(rows, axis, active?);
            porches(rows, axis, active?)
        });
    let [h_back, v_back] = [Direction::H, Direction::V].map(|axis| Length(axis, Part::Back));
    match includes_sync {
        [Some(h), Some(v)] if h != v => {
            for back in [h_back, v_back] {
                rows.leave_out(back, "only one of the back porches includes the sync pulse");
            }
        }
        [Some(true), _] => rows.set_convention("back_includes_sync", true.into(), h_back),
        [_, Some(true)] => rows.set_convention("back_includes_sync", true.into(), v_back),
        _ if h_active.or(v_active).is_none() && rows.has_row(h_back) => {
            let doubt = "without the resolution there is no telling whether the back porches \
                         include the sync pulse; if they do, set back_includes_sync";
            rows.question(h_back, doubt);
        }
        _ => {}
    }
}

/// The active part, if it fits in the total. The stated one stands in for a missing one.
fn active(
    rows: &mut Rows,
    axis: Direction,
    printed: Option<f64>,
    stated: Option<f64>,
) -> Option<f64> {
    let (active_row, total_row) = (Length(axis, Part::Active), Length(axis, Part::Total));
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
            rows.leave_out(Length(axis, part), &format!("it does not suit {active_row} {active}"));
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

/// Sets the typical blanking against the total. Some makers call the back porch the blanking.
fn blanking(rows: &mut Rows, axis: Direction, active: f64) {
    let [total_row, blank_row, front_row, back_row] =
        [Part::Total, Part::Blank, Part::Front, Part::Back].map(|part| Length(axis, part));
    let Some(total) = rows.get(total_row).typ else {
        if rows.has_row(front_row) && !rows.has_row(back_row) {
            let reason = "without a total there is no telling whether it is the back porch";
            rows.leave_out(blank_row, reason);
        }
        return;
    };
    let room = total - active;
    let Some(blank) = rows.get(blank_row).typ.filter(|blank| *blank != room) else { return };
    let lacks_front = rows.get(front_row).typ == Some(room - blank);
    let is_close = (blank - room).abs() <= total * SUM_SLACK;
    let gap = format!("{active} + {blank} is not the typical {total_row}, {total}");
    if lacks_front && !rows.has_row(back_row) {
        rows.rename(blank_row, back_row);
        let message =
            format!("this blanking leaves out the front porch, so it is taken as {back_row}");
        rows.remark(back_row, &message);
    } else if is_close && !lacks_front && !rows.is_recognised(blank_row) {
        rows.remark(blank_row, &format!("{gap}; both are kept as printed"));
    } else {
        rows.leave_out(blank_row, &gap);
    }
}

/// Sets the typical porches and sync against the total. If they add up, tells whether the back
/// porch includes the sync pulse.
fn porches(rows: &mut Rows, axis: Direction, active: f64) -> Option<bool> {
    let [total, front, sync, back] =
        [Part::Total, Part::Front, Part::Sync, Part::Back].map(|part| rows.count(axis, part).typ);
    let room = total? - active;
    let for_sync = room - front? - back?;
    if for_sync == 0.0 || sync.map_or(for_sync > 0.0, |sync| sync == for_sync) {
        return Some(for_sync == 0.0);
    }
    let back_row = Length(axis, Part::Back);
    let is_close = (sync.unwrap_or(0.0) - for_sync).abs() <= total? * PORCH_SLACK;
    let gap = format!("the porches and the pulse do not add up to {room}");
    if is_close && !rows.is_recognised(back_row) {
        rows.remark(back_row, &format!("{gap}; they are kept as printed"));
    } else {
        for part in [Part::Front, Part::Sync, Part::Back] {
            rows.leave_out(Length(axis, part), &gap);
        }
    }
    None
}

/// The rate that the typical clock and totals give.
fn implied_hz(rows: &Rows) -> Option<f64> {
    let [h_total, v_total] =
        [Direction::H, Direction::V].map(|axis| rows.count(axis, Part::Total).typ);
    Some(rows.get(PixelClock).typ? * 1e6 / (h_total? * v_total?))
}

/// How many pixels a clock carries where the rows count pixels. That shows in an exact product
/// with the stated rate, or in the sheet's word on its channels and a clock too slow for one.
fn clock_share(rows: &Rows, (width, height): (f64, f64), lvds_channels: Option<u64>) -> Option<u8> {
    let rate = rows.get(Refresh).typ;
    let hz =
        implied_hz(rows).or(rows.get(PixelClock).typ.map(|mhz| mhz * 1e6 / (width * height)))?;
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
            rows.leave_out(PixelClock, &outcome);
        } else if hz < USUAL_HZ {
            rows.question(
                PixelClock,
                &format!("{outcome}; if the clock is that of one channel, set pixels_per_clock"),
            );
        }
        return;
    }
    let nearest = rate.typ.unwrap_or(rate.nearest(hz));
    let gap = (hz / nearest - 1.0).abs();
    if gap > CLOCK_SLACK {
        [PixelClock, Refresh].into_iter().for_each(|row| rows.leave_out(row, &outcome));
    } else if gap > CLOCK_ROUNDING {
        rows.remark(PixelClock, &format!("{outcome}, not {nearest}; they are kept as printed"));
    }
}

/// Without totals, a clock can only be checked against the number of active `pixels`.
fn clock_without_totals(rows: &mut Rows, pixels: f64) {
    let hz = rows.get(Refresh).nominal().unwrap_or(MAX_ASSUMED_HZ);
    let is_too_fast = |mhz: f64| mhz * 1e6 > pixels * MAX_TOTAL_RATIO * hz;
    if implied_hz(rows).is_none() && rows.get(PixelClock).typ.is_some_and(is_too_fast) {
        let reason = "it is too fast for the resolution, and may be the clock of the link";
        rows.leave_out(PixelClock, reason);
    }
}
