//! What the base block offers when it cannot hold the preferred mode.

use super::timings::CLOCK_STEP_KHZ;
use crate::timing::{Axis, Blanking, Mode, VGA_DMT, cvt, dmt};

const USUAL_REFRESH_HZ: f64 = 60.0;

/// The longest front porch or sync pulse of a detailed timing, in pixels and in lines.
const MAX_H_PART: i32 = 1023;
const MAX_V_PART: i32 = 63;

/// Fallbacks for `mode`, the most alike first. A detailed timing holds the last one.
pub(super) fn candidates(mode: Mode) -> impl Iterator<Item = Mode> {
    let own_hz = mode.refresh_hz().unwrap_or(USUAL_REFRESH_HZ);
    let usual_hz = own_hz.min(USUAL_REFRESH_HZ);

    // A panel that takes a mode most likely takes the same totals, at the same clock or a lower.
    let same = Mode { h: shifted(mode.h, MAX_H_PART), v: shifted(mode.v, MAX_V_PART), ..mode };
    let slower_khz = f64::from(mode.pixel_clock_khz) * usual_hz / own_hz;
    let slower = Mode { pixel_clock_khz: slower_khz.round() as u32, ..same };

    let scaled = [1, 2, 4, 8, 16].into_iter().filter_map(move |divisor| {
        let part = |axis: Axis| u16::try_from(axis.active / divisor).ok();
        cvt(part(mode.h)?, part(mode.v)?, usual_hz.round(), Blanking::Reduced)
    });
    let vga = dmt(VGA_DMT).map(Mode::without_borders);
    [same, slower].into_iter().chain(scaled).chain(vga).map(|mode| Mode {
        pixel_clock_khz: mode.pixel_clock_khz / CLOCK_STEP_KHZ * CLOCK_STEP_KHZ,
        ..mode
    })
}

/// The same blanking, with what the front porch and the sync cannot hold moved to the back porch.
fn shifted(axis: Axis, max: i32) -> Axis {
    let (front, sync) = (axis.front.min(max), axis.sync.min(max));
    Axis::from_blank(axis.active, axis.blank(), front, sync, axis.sync_positive)
}
