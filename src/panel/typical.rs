//! A mode worked out from the timing table, whose typical column is often incomplete or at odds
//! with itself.

use super::timing_table::AxisLimits;
use super::{Limits, Panel, TimingTable};
use crate::timing::{Axis, Mode};

// The parts of the blanking, as places in an array.
const FRONT: usize = 0;
const SYNC: usize = 1;
const BACK: usize = 2;

/// Front porch, sync and back porch where the table leaves them open: those of reduced blanking.
const USUAL_H: [f64; 3] = [48.0, 32.0, 80.0];
const USUAL_V: [f64; 3] = [3.0, 6.0, 21.0];
const USUAL_REFRESH_HZ: f64 = 60.0;
/// Datasheets round, so a typical column that is this far off still holds together.
pub(crate) const ROUNDING: f64 = 0.01;
/// A detailed timing stores the clock in steps of 10 kHz.
const CLOCK_STEPS_A_MHZ: f64 = 100.0;
/// No format for modes holds a longer line or frame.
const LONGEST_TOTAL: f64 = 65535.0;

impl Panel {
    /// A mode within every limit of the timing table, and as near to its typical column as can be.
    ///
    /// Where that column disagrees with itself, the clock and the refresh rate hold and the totals
    /// give way. `None` if the table says too little, or if no such mode is found.
    pub fn typical_mode(&self) -> Option<Mode> {
        // Rounding may have left the refresh rate a hair outside a limit.
        let mut modes = [0.0, -1.0, 1.0].into_iter().filter_map(|nudge| self.typical_column(nudge));
        modes.find(|mode| self.has_blanking() && self.timing.admits(mode))
    }

    /// Whether the timing table says anything of both blankings.
    pub(crate) fn has_blanking(&self) -> bool {
        let axes = [self.timing.h(), self.timing.v()];
        axes.iter().all(|axis| [axis.total, axis.blank, axis.back] != [Limits::NONE; 3])
    }

    /// The typical column made whole with usual values. It may still break a limit.
    /// `extra_px` is added to the horizontal total.
    pub(crate) fn typical_column(&self, extra_px: f64) -> Option<Mode> {
        let table = &self.timing;
        let (h, v) = (Room::new(table, table.h(), USUAL_H)?, Room::new(table, table.v(), USUAL_V)?);
        let (mut h_total, mut v_total) = (h.typical_total(), v.typical_total());

        let clock = table.whole_clock_mhz();
        let refresh_at = |mhz: f64| mhz * 1e6 / (h_total * v_total);
        let refresh_hz = table.refresh_hz.typ.or(clock.typ.map(refresh_at));
        let refresh_hz = table.refresh_hz.nearest(refresh_hz.unwrap_or(USUAL_REFRESH_HZ));
        let mhz = clock.nearest(clock.typ.unwrap_or(refresh_hz * h_total * v_total / 1e6));
        let mhz = clock.nearest((mhz * CLOCK_STEPS_A_MHZ).round() / CLOCK_STEPS_A_MHZ);

        let is_off = (refresh_at(mhz) / refresh_hz - 1.0).abs() > ROUNDING;
        if is_off {
            let frame_pixels = mhz * 1e6 / refresh_hz;
            h_total = h.total.nearest((frame_pixels / v_total).round());
            v_total = v.total.nearest((frame_pixels / h_total).round());
        }
        Some(Mode::new((mhz * 1e3).round() as u32, h.axis(h_total + extra_px), v.axis(v_total)))
    }
}

/// What all the rows of one direction leave open together.
struct Room {
    active: f64,
    total: Limits,
    /// Front porch, sync and back porch.
    parts: [Limits; 3],
    usual: [f64; 3],
}

impl Room {
    fn new(table: &TimingTable, axis: AxisLimits, usual: [f64; 3]) -> Option<Self> {
        let active = axis.active.filter(|active| (1.0..LONGEST_TOTAL).contains(active))?;
        let some_length = Limits::between(Some(1.0), Some(LONGEST_TOTAL));
        let (mut sync, mut back) = (axis.sync, axis.back);
        if table.back_includes_sync {
            let pulse = sync
                .typ
                .unwrap_or(sync.nearest(usual[SYNC].min(back.min.unwrap_or(f64::MAX) / 2.0)));
            let pulse = pulse.floor().max(1.0);
            (sync, back) = (Limits::exactly(Some(pulse)), back.map(|length| length - pulse));
        }
        let parts = [axis.front, sync, back].map(|part| part.and(some_length));
        let sum = |column: fn(&Limits) -> Option<f64>| parts.iter().map(column).sum();
        let blank = Limits {
            min: sum(|part| part.min),
            typ: sum(|part| part.typ),
            max: sum(|part| part.max),
        };
        let total = axis.total.and(axis.blank.and(blank).map(|blank| active + blank));
        Some(Self { active, total: total.and(some_length), parts, usual })
    }

    fn typical_total(&self) -> f64 {
        let usual = self.active + self.usual.iter().sum::<f64>();
        self.total.nearest(self.total.typ.unwrap_or(usual)).round()
    }

    /// Shares out the blanking. The back porch takes up the slack first, and the sync last.
    fn axis(&self, total: f64) -> Axis {
        let blank = total - self.active;
        let mut lengths = [FRONT, SYNC, BACK].map(|index| {
            let usual = self.usual[index].min((blank / 3.0).floor());
            self.parts[index].nearest(self.parts[index].typ.unwrap_or(usual))
        });
        for index in [BACK, FRONT, SYNC] {
            let slack = blank - lengths.iter().sum::<f64>();
            lengths[index] = self.parts[index].nearest(lengths[index] + slack);
        }
        let [front, sync, back] = lengths.map(|length| length.clamp(0.0, LONGEST_TOTAL) as i32);
        Axis::new(self.active as i32, front, sync, back, false)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn typical(table: &str) -> Option<(u32, [i32; 3], [i32; 3])> {
        let mode =
            Panel::from_toml(&format!("name = 'P'\n[timing]\n{table}")).unwrap().typical_mode()?;
        let parts = |axis: Axis| [axis.front, axis.sync, axis.back];
        Some((mode.pixel_clock_khz, parts(mode.h), parts(mode.v)))
    }

    #[test]
    fn each_built_in_panel_has_one_near_60_hz() {
        for panel in Panel::catalogue() {
            let refresh_hz = panel.typical_mode().unwrap().refresh_hz().unwrap();
            assert!((refresh_hz - 60.0).abs() < 0.2, "{}: {refresh_hz}", panel.name);
        }
    }

    #[test]
    fn a_back_porch_may_include_the_sync() {
        let table = "h_active = 800\nv_active = 480\nback_includes_sync = true
            pixel_clock_mhz.typ = 33.3
            h_front.typ = 210\nh_sync = { min = 1, max = 40 }\nh_back = { min = 46, typ = 46, max = 46 }
            v_front.typ = 22\nv_sync.typ = 3\nv_back.typ = 23";
        assert_eq!(typical(table), Some((33_300, [210, 23, 23], [22, 3, 20])));
    }

    #[test]
    fn a_table_for_one_channel_is_scaled() {
        let table = "h_active = 1920\nv_active = 1080\npixels_per_clock = 2\nh_in_clocks = true
            pixel_clock_mhz.typ = 74.25\nh_total.typ = 1100\nv_total.typ = 1125";
        assert_eq!(typical(table), Some((148_500, [48, 32, 200], [3, 6, 36])));
    }

    #[test]
    fn an_empty_or_impossible_table_has_none() {
        let size = "h_active = 800\nv_active = 480\n";
        assert_eq!(typical(size), None);
        assert_eq!(typical(&format!("{size}h_total.max = 700\nv_total.typ = 525")), None);
        assert_eq!(typical(&format!("{size}h_total.min = 1e300\nv_back.max = -1e300")), None);
    }
}
