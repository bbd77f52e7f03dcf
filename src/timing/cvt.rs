//! VESA Coordinated Video Timings (CVT 2.0).

use super::{Axis, Mode};

/// The width of a character cell, in pixels.
pub(super) const CELL: f64 = 8.0;
/// The least time for vertical sync and back porch on a CRT.
pub(super) const MIN_SYNC_AND_BACK_US: f64 = 550.0;
const MIN_REDUCED_V_BLANK_US: f64 = 460.0;
const V_FRONT: i32 = 3;
const MIN_V_BACK: i32 = 7;

/// Which of CVT's formulas to use.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Blanking {
    /// Long enough for a CRT.
    Standard,
    /// Reduced blanking, version 1.
    Reduced,
    /// Reduced blanking, version 2.
    Reduced2,
    /// Reduced blanking, version 3.
    Reduced3,
}

/// The CVT mode of this size and rate; `None` where the formula has no answer.
pub fn cvt(width: u16, height: u16, refresh_hz: f64, blanking: Blanking) -> Option<Mode> {
    let (width, height) = (i32::from(width), i32::from(height));
    if width == 0 || height == 0 || !(1.0..1e6 / MIN_SYNC_AND_BACK_US).contains(&refresh_hz) {
        return None;
    }
    match blanking {
        Blanking::Standard => standard(width, height, refresh_hz),
        reduced_version => reduced(width, height, refresh_hz, reduced_version),
    }
}

fn standard(width: i32, height: i32, refresh_hz: f64) -> Option<Mode> {
    let v_sync = v_sync_for_aspect(width, height);
    let line_us = (1e6 / refresh_hz - MIN_SYNC_AND_BACK_US) / f64::from(height + V_FRONT);
    let v_back = (lines_in(MIN_SYNC_AND_BACK_US, line_us)? + 1 - v_sync).max(MIN_V_BACK);

    let cells_width = whole_cells(f64::from(width), CELL);
    let blank_percent = (30.0 - 300.0 * line_us / 1000.0).max(20.0);
    let h_blank = whole_cells(cells_width * blank_percent / (100.0 - blank_percent), 2.0 * CELL);
    let h_sync = whole_cells((cells_width + h_blank) * 0.08, CELL) as i32;
    let clock_khz = whole_cells((cells_width + h_blank) / line_us * 1000.0, 250.0);

    let h_back = h_blank as i32 / 2;
    let h = Axis::new(width, h_back - h_sync, h_sync, h_back, false);
    Some(Mode::new(clock(clock_khz)?, h, Axis::new(height, V_FRONT, v_sync, v_back, true)))
}

fn reduced(width: i32, height: i32, refresh_hz: f64, version: Blanking) -> Option<Mode> {
    let line_us = (1e6 / refresh_hz - MIN_REDUCED_V_BLANK_US) / f64::from(height);
    let v_blank = lines_in(MIN_REDUCED_V_BLANK_US, line_us)? + 1;
    let (h, v) = if version == Blanking::Reduced {
        let v_sync = v_sync_for_aspect(width, height);
        let v_back = (v_blank - V_FRONT - v_sync).max(MIN_V_BACK);
        (Axis::new(width, 48, 32, 80, true), Axis::new(height, V_FRONT, v_sync, v_back, false))
    } else {
        let v_front = (v_blank - 8 - 6).max(1);
        (Axis::new(width, 8, 32, 40, true), Axis::new(height, v_front, 8, 6, false))
    };
    let cell = if version == Blanking::Reduced { CELL } else { 1.0 };
    let h_total = whole_cells(f64::from(width), cell) + f64::from(h.blank());
    let exact_khz = refresh_hz * h_total * f64::from(v.total()) / 1000.0;
    let clock_khz = match version {
        Blanking::Reduced => whole_cells(exact_khz, 250.0),
        Blanking::Reduced2 => exact_khz.floor(),
        _ => exact_khz.ceil(),
    };
    Some(Mode::new(clock(clock_khz)?, h, v))
}

/// CVT signals the aspect ratio in the length of the vertical sync.
fn v_sync_for_aspect(width: i32, height: i32) -> i32 {
    [(4, 3, 4), (16, 9, 5), (16, 10, 6), (5, 4, 7), (15, 9, 7)]
        .into_iter()
        .find(|(across, down, _)| height * across / down == width)
        .map_or(10, |(_, _, lines)| lines)
}

fn whole_cells(value: f64, cell: f64) -> f64 {
    (value / cell).floor() * cell
}

fn lines_in(time_us: f64, line_us: f64) -> Option<i32> {
    u16::try_from((time_us / line_us) as i64).ok().map(i32::from)
}

/// A computed clock, if a mode can hold it.
pub(super) fn clock(khz: f64) -> Option<u32> {
    u32::try_from(khz as i64).ok().filter(|khz| *khz > 0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::timing::dmt;

    #[test]
    fn agrees_with_the_dmts_that_cvt_made() {
        assert_eq!(cvt(1920, 1200, 60.0, Blanking::Standard), dmt(0x45));
        assert_eq!(cvt(1920, 1200, 60.0, Blanking::Reduced), dmt(0x44));
        assert_eq!(cvt(4096, 2160, 60.0, Blanking::Reduced2), dmt(0x57));
    }

    #[test]
    fn an_impossible_rate_has_no_mode() {
        assert_eq!(cvt(640, 480, 5000.0, Blanking::Reduced), None);
        assert_eq!(cvt(640, 480, f64::NAN, Blanking::Standard), None);
    }
}
