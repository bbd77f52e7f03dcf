//! A mode with all else that a notation says about it.

use std::collections::HashSet;

use super::units::KHZ;
use super::{Axis, DisplayFlags, Mode};
use crate::syntax::{Key, MinTypMax, Mistake, NodeId, Position, Record};
use crate::text::rounded;

pub(crate) const NO_CLOCK: &str = "it states no pixel clock, so its rates are unknown";

/// The levels and the edge of a parallel interface. Each is `None` where it is not stated.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Signals {
    pub h_sync_positive: Option<bool>,
    pub v_sync_positive: Option<bool>,
    /// Whether data enable is high during the picture.
    pub de_positive: Option<bool>,
    /// The edge of the pixel clock on which the source changes the data. The panel samples on the other.
    pub drives_on_rising_edge: Option<bool>,
}

impl Signals {
    pub fn from_levels(levels: [Option<bool>; 4]) -> Self {
        let [h_sync_positive, v_sync_positive, de_positive, drives_on_rising_edge] = levels;
        Self { h_sync_positive, v_sync_positive, de_positive, drives_on_rising_edge }
    }

    /// Hsync, vsync, data enable and the clock edge.
    pub fn levels(self) -> [Option<bool>; 4] {
        [self.h_sync_positive, self.v_sync_positive, self.de_positive, self.drives_on_rising_edge]
    }
}

/// The minimum, typical and maximum value of each part. An axis is active, front, sync, back.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Ranges {
    pub pixel_clock_hz: MinTypMax,
    pub h: [MinTypMax; 4],
    pub v: [MinTypMax; 4],
}

impl Ranges {
    /// The clock, the horizontal axis, and the vertical one.
    pub fn all(&self) -> impl Iterator<Item = MinTypMax> + use<> {
        [self.pixel_clock_hz].into_iter().chain(self.h).chain(self.v)
    }
}

/// A timing as a file or an argument states it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Timing {
    /// Its clock is 0 if none is stated, and a sync that is not stated is negative.
    pub mode: Mode,
    pub name: Option<String>,
    pub position: Position,
    /// The name of the notation. Empty for a mode that was computed.
    pub notation: &'static str,
    pub signals: Signals,
    /// Whether they follow from reading a driver or a manual, and were never confirmed on a wire.
    pub are_signals_derived: bool,
    /// Whether the syncs change on the clock's rising edge.
    pub sync_edge: Option<bool>,
    /// The flags of the driver's `display_timing` that it is, or that it is to override.
    pub table_flags: Option<DisplayFlags>,
    /// The depth of the panel.
    pub bits_per_pixel: Option<u32>,
    pub warnings: Vec<String>,
    /// What stands in the file, may change the timing, and could not be followed.
    pub not_applied: Vec<Mistake>,
    /// Whether the file says that this is the one to use.
    pub is_native: bool,
    /// Why the kernel dropped it, if it is from a log that says so.
    pub pruned: Option<super::Pruned>,
    pub ranges: Option<Box<Ranges>>,
    /// The node that holds it in a device tree.
    pub node: Option<NodeId>,
    /// All the keys of its section, overlay or structure, where those say more than a timing.
    pub keys: Vec<Key>,
}

impl From<Mode> for Timing {
    fn from(mode: Mode) -> Self {
        let syncs = [Some(mode.h.sync_positive), Some(mode.v.sync_positive), None, None];
        Self {
            mode,
            name: None,
            position: Position::default(),
            notation: "",
            signals: Signals::from_levels(syncs),
            are_signals_derived: false,
            sync_edge: None,
            table_flags: None,
            bits_per_pixel: None,
            warnings: Vec::new(),
            not_applied: Vec::new(),
            is_native: false,
            pruned: None,
            ranges: None,
            node: None,
            keys: Vec::new(),
        }
    }
}

impl Timing {
    /// Each axis is active, front porch, sync and back porch. What is left of a kHz is dropped, as
    /// Linux drops it.
    pub(super) fn new(clock_hz: f64, h: [i32; 4], v: [i32; 4]) -> Result<Self, String> {
        let clock_khz = (clock_hz.round() / KHZ).floor();
        if clock_hz != 0.0 && !(1.0..=u32::MAX.into()).contains(&clock_khz) {
            return Err(format!("{clock_hz} Hz is not a pixel clock; check its unit"));
        }
        let axis =
            |[active, front, sync, back]: [i32; 4]| Axis::new(active, front, sync, back, false);
        let mut timing = Self::from(Mode::new(clock_khz as u32, axis(h), axis(v)));
        timing.signals = Signals::default();
        timing.warnings.extend((clock_hz == 0.0).then(|| NO_CLOCK.into()));
        Ok(timing)
    }

    /// The typical values.
    pub(super) fn from_ranges(ranges: Ranges) -> Result<Self, String> {
        let typical = |axis: [MinTypMax; 4]| axis.map(|range| range.typ.cast_signed());
        let timing =
            Self::new(ranges.pixel_clock_hz.typ.into(), typical(ranges.h), typical(ranges.v))?;
        Ok(Self { ranges: Some(ranges.into()), ..timing })
    }

    pub fn with_clock(mut self, pixel_clock_khz: u32) -> Self {
        (self.mode.pixel_clock_khz, self.ranges) = (pixel_clock_khz, None);
        self.warnings.retain(|warning| warning != NO_CLOCK);
        self
    }

    /// Says that `what` stands in the timing, and that a mode cannot hold it.
    pub(super) fn leave_out(&mut self, what: impl std::fmt::Display) {
        self.not_applied.push(format!("{what} is left out").into());
    }

    pub(super) fn with_keys_of(self, record: &Record) -> Self {
        Self { keys: record.keys.iter().copied().cloned().collect(), ..self }
    }

    /// Takes the levels in the order of [`Signals`].
    pub(super) fn with_levels(mut self, levels: [Option<bool>; 4]) -> Self {
        self.signals = Signals::from_levels(levels);
        self.mode.h.sync_positive = self.signals.h_sync_positive == Some(true);
        self.mode.v.sync_positive = self.signals.v_sync_positive == Some(true);
        self
    }

    pub(super) fn with_syncs(self, h_positive: Option<bool>, v_positive: Option<bool>) -> Self {
        self.with_levels([h_positive, v_positive, None, None])
    }

    /// If it is interlaced, the lines that it was made with are those of both fields.
    pub(super) fn interlaced_if(mut self, is_interlaced: bool) -> Self {
        if is_interlaced {
            self.mode = self.mode.into_fields();
        }
        self
    }

    /// Warns if the numbers do not give the rate that stands beside them. A rate of 0 is none.
    pub(super) fn said_to_run_at(mut self, stated_hz: Option<f64>) -> Self {
        /// People and tools call 60.9 Hz "60".
        const TOLERANCE_HZ: f64 = 1.0;
        const TOLERANCE: f64 = 0.02;
        let sent_hz = self.mode.refresh_hz().filter(|hz| *hz > 0.0);
        let Some((stated_hz, sent_hz)) = stated_hz.filter(|hz| *hz > 0.0).zip(sent_hz) else {
            return self;
        };
        let agrees = |hz: f64| (hz - stated_hz).abs() <= TOLERANCE_HZ.max(stated_hz * TOLERANCE);
        // Some count the frames of an interlaced mode, and some its fields.
        if !(agrees(sent_hz) || (self.mode.interlaced && agrees(sent_hz / 2.0))) {
            let sent_hz = rounded(sent_hz, 1);
            self.warnings
                .push(format!("it says {stated_hz} Hz, but its numbers give {sent_hz} Hz"));
        }
        self
    }

    /// What any of `timings` leaves out, each thing once.
    pub fn not_applied_in<'a>(timings: impl IntoIterator<Item = &'a Self>) -> Vec<Mistake> {
        let mut seen = HashSet::new();
        let all = timings.into_iter().flat_map(|timing| &timing.not_applied);
        all.filter(|mistake| seen.insert(mistake.to_string())).cloned().collect()
    }

    /// Its warnings, each with its place. A compiled tree has no lines, so there they give the name.
    pub fn remarks(&self) -> impl Iterator<Item = Mistake> {
        let name = self.name.as_ref().filter(|_| self.position.line.is_none());
        let prefix = name.map(|name| format!("{name}: ")).unwrap_or_default();
        self.warnings.iter().map(move |warning| self.position.mistake(format!("{prefix}{warning}")))
    }
}
