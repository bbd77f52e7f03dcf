//! VESA Coordinated Video Timings (CVT 2.0).

use super::{Axis, Mode};

/// The width of a character cell, in pixels.
pub(super) const CELL: f64 = 8.0;
/// The minimum time for vertical sync and back porch on a CRT.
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

/// What reduced blanking 3 leaves to the display.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Reduced3Options {
    pub h_blank: i32,
    pub min_v_blank_us: f64,
    /// Whether the vertical sync comes in the middle of the blanking rather than near its end.
    pub early_v_sync: bool,
}

/// The choices that make reduced blanking 3 the same shape as version 2.
const AS_REDUCED_2: Reduced3Options =
    Reduced3Options { h_blank: 80, min_v_blank_us: MIN_REDUCED_V_BLANK_US, early_v_sync: false };

/// The picture that a formula is asked for.
#[derive(Clone, Copy)]
struct Request {
    width: i32,
    height: i32,
    /// Of fields, if interlaced.
    refresh_hz: f64,
    interlaced: bool,
}

impl Request {
    fn new(width: u16, height: u16, refresh_hz: f64, interlaced: bool) -> Option<Self> {
        let is_possible =
            width > 0 && height > 0 && (1.0..1e6 / MIN_SYNC_AND_BACK_US).contains(&refresh_hz);
        let (width, height) = (width.into(), height.into());
        is_possible.then_some(Self { width, height, refresh_hz, interlaced })
    }

    fn field_lines(self) -> f64 {
        f64::from(if self.interlaced { self.height / 2 } else { self.height })
    }

    fn half_line(self) -> f64 {
        if self.interlaced { 0.5 } else { 0.0 }
    }

    /// The lines that a reduced blanking needs in order to last `time_us`.
    fn reduced_v_blank(self, time_us: f64) -> Option<i32> {
        let line_us = (1e6 / self.refresh_hz - time_us) / self.field_lines();
        Some(lines_in(time_us, line_us)? + 1)
    }

    fn exact_clock_khz(self, h_total: f64, v: Axis) -> f64 {
        let lines = self.field_lines() + f64::from(v.blank()) + self.half_line();
        self.refresh_hz * h_total * lines / 1000.0
    }

    fn mode(self, clock_khz: f64, h: Axis, v: Axis) -> Option<Mode> {
        let mode = Mode::new(clock(clock_khz)?, h, v);
        Some(if self.interlaced { mode.with_interlace() } else { mode })
    }
}

/// The CVT mode of this size and rate; `None` where the formula has no answer.
pub fn cvt(width: u16, height: u16, refresh_hz: f64, blanking: Blanking) -> Option<Mode> {
    compute(Request::new(width, height, refresh_hz, false)?, blanking)
}

/// Like [`cvt`], for a frame that is sent as two fields.
pub(crate) fn cvt_interlaced(
    width: u16,
    height: u16,
    field_rate_hz: f64,
    blanking: Blanking,
) -> Option<Mode> {
    compute(Request::new(width, height, field_rate_hz, true)?, blanking)
}

/// Like [`cvt`], for reduced blanking 3 with choices other than the usual ones.
pub(crate) fn cvt_reduced_3(
    width: u16,
    height: u16,
    refresh_hz: f64,
    options: Reduced3Options,
) -> Option<Mode> {
    reduced_2_or_3(Request::new(width, height, refresh_hz, false)?, options, f64::ceil)
}

fn compute(request: Request, blanking: Blanking) -> Option<Mode> {
    match blanking {
        Blanking::Standard => standard(request),
        Blanking::Reduced => reduced(request),
        Blanking::Reduced2 => reduced_2_or_3(request, AS_REDUCED_2, f64::floor),
        Blanking::Reduced3 => reduced_2_or_3(request, AS_REDUCED_2, f64::ceil),
    }
}

fn standard(request: Request) -> Option<Mode> {
    let Request { width, height, refresh_hz, .. } = request;
    let v_sync = v_sync_for_aspect(width, height);
    let lines_to_sync = request.field_lines() + f64::from(V_FRONT) + request.half_line();
    let line_us = (1e6 / refresh_hz - MIN_SYNC_AND_BACK_US) / lines_to_sync;
    let v_back = (lines_in(MIN_SYNC_AND_BACK_US, line_us)? + 1 - v_sync).max(MIN_V_BACK);

    let cells_width = whole_cells(f64::from(width), CELL);
    let blank_percent = (30.0 - 300.0 * line_us / 1000.0).max(20.0);
    let h_blank = whole_cells(cells_width * blank_percent / (100.0 - blank_percent), 2.0 * CELL);
    let h_sync = whole_cells((cells_width + h_blank) * 0.08, CELL) as i32;
    let clock_khz = whole_cells((cells_width + h_blank) / line_us * 1000.0, 250.0);

    let h_back = h_blank as i32 / 2;
    let h = Axis::new(width, h_back - h_sync, h_sync, h_back, false);
    request.mode(clock_khz, h, Axis::new(height, V_FRONT, v_sync, v_back, true))
}

fn reduced(request: Request) -> Option<Mode> {
    let Request { width, height, .. } = request;
    let v_sync = v_sync_for_aspect(width, height);
    let v_blank = request.reduced_v_blank(MIN_REDUCED_V_BLANK_US)?;
    let v_back = (v_blank - V_FRONT - v_sync).max(MIN_V_BACK);
    let h = Axis::new(width, 48, 32, 80, true);
    let v = Axis::new(height, V_FRONT, v_sync, v_back, false);
    let h_total = whole_cells(f64::from(width), CELL) + f64::from(h.blank());
    request.mode(whole_cells(request.exact_clock_khz(h_total, v), 250.0), h, v)
}

fn reduced_2_or_3(
    request: Request,
    options: Reduced3Options,
    to_whole_khz: fn(f64) -> f64,
) -> Option<Mode> {
    const V_SYNC: i32 = 8;
    const V_BACK: i32 = 6;
    let needed = request.reduced_v_blank(options.min_v_blank_us)?;
    let v_blank = needed.max(1 + V_SYNC + V_BACK);
    let v_back = if options.early_v_sync { needed / 2 } else { V_BACK };
    let v_front = (v_blank - V_SYNC - v_back).max(1);
    let h = Axis::from_blank(request.width, options.h_blank, 8, 32, true);
    let v = Axis::from_blank(request.height, v_blank, v_front, V_SYNC, false);
    request.mode(to_whole_khz(request.exact_clock_khz(h.total().into(), v)), h, v)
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
