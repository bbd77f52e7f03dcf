//! Optimized Video Timing (CTA-861.6), the formula behind the formats that have no VIC.

use super::{Axis, Mode};

const MICROSECONDS: u64 = 1_000_000;
const MIN_V_BLANK_US: u64 = 460;
const MIN_V_BLANK_LINES: u64 = 20;
/// From the start of the vertical sync to the first active line.
const MIN_V_LEAD_US: u64 = 400;
const MIN_V_LEAD_LINES: u64 = 14;
const V_SYNC: i32 = 8;
const H_SYNC: i32 = 32;
const H_BACK: i32 = 32;
const MIN_H_BLANK: u64 = 80;
const MIN_H_BLANK_420: u64 = 128;
const MIN_H_STEP: u64 = 8;
/// From this clock on, the blanking leaves room for audio in YCbCr 4:2:0 too.
const MIN_420_CLOCK_HZ: u64 = 590_000_000;
const CLOCK_STEP_HZ: u64 = 1000;
const MAX_CHUNK_RATE_HZ: u64 = 650_000_000;
const AUDIO_PACKET_RATE_HZ: u64 = 195_000;
const AUDIO_PACKET_PIXELS: u64 = 32;
const LINE_OVERHEAD_PIXELS: u64 = 32;

/// What the rates of one family share: they differ only in their vertical blanking.
struct Family {
    fastest_hz: u64,
    v_step: u64,
}

impl Family {
    fn of(refresh_hz: u64) -> Self {
        let (fastest_hz, v_step) = match refresh_hz {
            24 | 25 | 30 => (30, 20),
            48 | 50 | 60 => (60, 20),
            100 | 120 => (120, 5),
            200 | 240 => (240, 5),
            300 | 360 => (360, 5),
            400 | 480 => (480, 5),
            alone => (alone, 1),
        };
        Self { fastest_hz, v_step }
    }

    /// The smallest frame from these totals on whose clock is a whole step and can be cut into chunks.
    fn smallest_frame(&self, (min_h, min_v): (u64, u64), h_step: u64) -> (u64, u64) {
        let fits = |h: u64, v: u64| {
            let clock_hz = self.fastest_hz * h * v;
            clock_hz.is_multiple_of(CLOCK_STEP_HZ)
                && clock_hz >> h.trailing_zeros() <= MAX_CHUNK_RATE_HZ
        };
        let narrowest = |v| {
            let mut h = min_h;
            while !fits(h, v) {
                h += h_step;
            }
            (h, v)
        };
        let area = |(h, v): (u64, u64)| h * v;
        let (mut best, mut v) = (narrowest(min_v), min_v + self.v_step);
        while min_h * v < area(best) {
            best = std::cmp::min_by_key(best, narrowest(v), |frame| area(*frame));
            v += self.v_step;
        }
        best
    }
}

/// The OVT mode of one of CTA-861's resolutions at one of its rates, 24 to 480 Hz.
pub(crate) fn ovt(width: u16, height: u16, refresh_hz: u16) -> Option<Mode> {
    let (h_active, v_active) = (u64::from(width), u64::from(height));
    let family = Family::of(refresh_hz.into());
    let rate_hz = family.fastest_hz;

    let blank_share = MIN_V_BLANK_US * rate_hz;
    let v_blank = (v_active * blank_share).div_ceil(MICROSECONDS - blank_share);
    let min_v = (v_active + v_blank.max(MIN_V_BLANK_LINES)).next_multiple_of(family.v_step);
    let audio_packets = AUDIO_PACKET_RATE_HZ.div_ceil(rate_hz * min_v);
    let audio_pixels = LINE_OVERHEAD_PIXELS + AUDIO_PACKET_PIXELS * audio_packets;
    let min_h = h_active + audio_pixels.max(MIN_H_BLANK);
    let chunks = (rate_hz * min_h * min_v).div_ceil(MAX_CHUNK_RATE_HZ);
    let h_step = chunks.next_power_of_two().max(MIN_H_STEP);
    let frame_from = |h: u64| family.smallest_frame((h.next_multiple_of(h_step), min_v), h_step);

    let (mut h_total, mut v_total) = frame_from(min_h);
    let min_h_420 = h_active + (2 * audio_pixels).max(MIN_H_BLANK_420);
    if rate_hz * h_total * v_total >= MIN_420_CLOCK_HZ && h_total < min_h_420 {
        (h_total, v_total) = frame_from(min_h_420);
    }
    let clock_hz = rate_hz * h_total * v_total;
    let v_lead = (MIN_V_LEAD_US * rate_hz * v_total).div_ceil(MICROSECONDS).max(MIN_V_LEAD_LINES);
    let v_blank = v_total * rate_hz / u64::from(refresh_hz) - v_active;

    let [h_blank, v_blank, v_lead] = [h_total - h_active, v_blank, v_lead].map(|part| part as i32);
    Some(Mode::new(
        (clock_hz / CLOCK_STEP_HZ).try_into().ok()?,
        Axis::new(width.into(), h_blank - H_SYNC - H_BACK, H_SYNC, H_BACK, true),
        Axis::new(height.into(), v_blank - v_lead, V_SYNC, v_lead - V_SYNC, true),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn modes_are_those_of_the_standard() {
        for (refresh_hz, clock_khz, h_front, v_front, v_back) in
            [(30, 134_112, 160, 6, 6), (60, 268_800, 96, 13, 19)]
        {
            let h = Axis::new(3840, h_front, 32, 32, true);
            let v = Axis::new(1080, v_front, 8, v_back, true);
            assert_eq!(ovt(3840, 1080, refresh_hz), Some(Mode::new(clock_khz, h, v)));
        }
    }
}
