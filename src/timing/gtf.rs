//! The VESA Generalized Timing Formula (GTF 1.1), on its default curve.

use super::cvt::{CELL, MIN_SYNC_AND_BACK_US, clock};
use super::{Axis, Mode};

const V_FRONT: i32 = 1;
const V_SYNC: i32 = 3;

/// The GTF mode of this size and rate; `None` where the formula has no answer.
pub fn gtf(width: u16, height: u16, refresh_hz: f64) -> Option<Mode> {
    if width == 0 || height == 0 || !(1.0..1e6 / MIN_SYNC_AND_BACK_US).contains(&refresh_hz) {
        return None;
    }
    let lines_to_sync = f64::from(height) + f64::from(V_FRONT);
    let estimated_line_us = (1e6 / refresh_hz - MIN_SYNC_AND_BACK_US) / lines_to_sync;
    let sync_and_back = (MIN_SYNC_AND_BACK_US / estimated_line_us).round();
    let line_us = 1e6 / refresh_hz / (lines_to_sync + sync_and_back);

    let active = nearest_cell(f64::from(width), CELL);
    let blank_percent = 30.0 - 300.0 * line_us / 1000.0;
    let h_blank = nearest_cell(active * blank_percent / (100.0 - blank_percent), 2.0 * CELL);
    let h_sync = nearest_cell((active + h_blank) * 0.08, CELL) as i32;
    let clock_khz = ((active + h_blank) / line_us * 1000.0).round();

    let h_back = h_blank as i32 / 2;
    let v_back = i32::from(u16::try_from(sync_and_back as i64).ok()?) - V_SYNC;
    let h = Axis::new(active as i32, h_back - h_sync, h_sync, h_back, false);
    let v = Axis::new(height.into(), V_FRONT, V_SYNC, v_back, true);
    Some(Mode::new(clock(clock_khz)?, h, v))
}

fn nearest_cell(value: f64, cell: f64) -> f64 {
    (value / cell).round() * cell
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn full_hd_at_60_hz() {
        let mode = gtf(1920, 1080, 60.0).unwrap();
        assert_eq!((mode.pixel_clock_khz, mode.h.total(), mode.v.total()), (172_798, 2576, 1118));
    }
}
