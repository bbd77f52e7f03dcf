//! The 18-byte detailed timing (E-EDID 1.4 section 3.10.2).

use super::is_spwg_revision;
use crate::edid::field::*;
use crate::edid::{AxisFields, ModeList, TimingFields};
use crate::timing::{self, Axis, Mode};

const INTERLACED: Bits = bit(0, 7);
const STEREO: NoneIf = bit(0, 0).high(bits(0, 6, 5)).none_if(0);

const SLOW_CLOCK_KHZ: u32 = 10_000;
/// The refresh rates that a real panel with a slow clock may have.
const SLOW_PANEL_HZ: std::ops::Range<f64> = 10.0..130.0;

record! {
    /// The vertical numbers of an interlaced timing are those of one field.
    pub struct DetailedTiming {
        /// Pixel clock
        pixel_clock_khz: u32 = le(0, 2).codes(1, 0xFFFF).times(10).rounding(),
        /// Horizontal active
        h_active: i32 = byte(2).high(bits(4, 7, 4)),
        /// Horizontal blanking
        h_blank: i32 = byte(3).high(bits(4, 3, 0)),
        /// Horizontal front porch
        h_front: i32 = byte(8).high(bits(11, 7, 6)),
        /// Horizontal sync width
        h_sync: i32 = byte(9).high(bits(11, 5, 4)),
        /// Horizontal border
        h_border: i32 = byte(15),
        /// Vertical active
        v_active: i32 = byte(5).high(bits(7, 7, 4)),
        /// Vertical blanking
        v_blank: i32 = byte(6).high(bits(7, 3, 0)),
        /// Vertical front porch
        v_front: i32 = bits(10, 7, 4).high(bits(11, 3, 2)),
        /// Vertical sync width
        v_sync: i32 = bits(10, 3, 0).high(bits(11, 1, 0)),
        /// Vertical border
        v_border: i32 = byte(16),
        /// Image width
        width_mm: u32 = byte(12).high(bits(14, 7, 4)) => Picture,
        /// Image height
        height_mm: u32 = byte(13).high(bits(14, 3, 0)) => Picture,
        /// Signal
        signal: Signal = at(17, Nested),
    }

    pub struct SeparateSync {
        /// Interlaced
        interlaced: bool = INTERLACED,
        /// Stereo
        stereo: Option<Stereo> = STEREO,
        /// Horizontal sync positive
        h_sync_positive: bool = bit(0, 1),
        /// Vertical sync positive
        v_sync_positive: bool = bit(0, 2),
    }

    pub struct CompositeSync {
        /// Interlaced
        interlaced: bool = INTERLACED,
        /// Stereo
        stereo: Option<Stereo> = STEREO,
        /// Serrated
        serrated: bool = bit(0, 2),
        /// Horizontal sync positive
        h_sync_positive: bool = bit(0, 1),
    }

    pub struct AnalogSync {
        /// Interlaced
        interlaced: bool = INTERLACED,
        /// Stereo
        stereo: Option<Stereo> = STEREO,
        /// Bipolar
        bipolar: bool = bit(0, 3),
        /// Serrated
        serrated: bool = bit(0, 2),
        /// Sync on all colours
        sync_on_rgb: bool = bit(0, 1),
    }

    pub struct ModuleRevision {
        /// Module revision
        module_revision: u8 = byte(0) => Identity,
    }
}

choice! {
    pub enum Signal {
        /// As the first timing (SPWG)
        Spwg(ModuleRevision) = "spwg_module_revision" if UNTAGGED.provided(is_spwg_revision),
        /// Digital separate sync
        Separate(SeparateSync) = "digital_separate" if tag_bits(0, 4, 3, 0b11),
        /// Digital composite sync
        Composite(CompositeSync) = "digital_composite" if tag_bits(0, 4, 3, 0b10),
        /// Analog composite sync
        Analog(AnalogSync) = "analog_composite" if tag_bits(0, 4, 4, 0),
    }
}

named! {
    pub enum Stereo {
        DataEnableOnly = 1 "none (in SPWG: DE-only timing)",
        SequentialRight = 2 "field sequential, right on sync",
        InterleavedRight = 3 "2-way interleaved, right on even lines",
        SequentialLeft = 4 "field sequential, left on sync",
        InterleavedLeft = 5 "2-way interleaved, left on even lines",
        FourWay = 6 "4-way interleaved",
        SideBySide = 7 "side by side",
    }
}

impl DetailedTiming {
    pub fn mode(&self) -> Mode {
        self.mode_with(&self.signal)
    }

    /// SPWG's second timing borrows the `signal` of the first.
    pub(super) fn mode_with(&self, signal: &Signal) -> Mode {
        let (interlaced, h_positive, v_positive) = match signal {
            Signal::Separate(sync) => (sync.interlaced, sync.h_sync_positive, sync.v_sync_positive),
            Signal::Composite(sync) => (sync.interlaced, sync.h_sync_positive, false),
            Signal::Analog(sync) => (sync.interlaced, false, false),
            Signal::Spwg(_) => (false, false, false),
        };
        // The stored blanking includes both borders.
        let h = Axis::from_blank(
            self.h_active,
            self.h_blank - 2 * self.h_border,
            self.h_front,
            self.h_sync,
            h_positive,
        );
        let v = Axis::from_blank(
            self.v_active,
            self.v_blank - 2 * self.v_border,
            self.v_front,
            self.v_sync,
            v_positive,
        );
        let mut mode =
            Mode::new(self.pixel_clock_khz, h, v).with_borders(self.h_border, self.v_border);
        if !interlaced {
            return mode;
        }
        mode.v.active *= 2;
        let is_vic_39 = Some(mode.with_equal_fields()) == timing::vic(39);
        if is_vic_39 { mode.with_equal_fields() } else { mode.with_interlace() }
    }

    pub(super) fn fields(&self) -> TimingFields {
        TimingFields {
            pixel_clock: FieldRef::to(&self.pixel_clock_khz),
            h: AxisFields::new(&self.h_active, &self.h_blank, &self.h_front, &self.h_sync),
            v: AxisFields::new(&self.v_active, &self.v_blank, &self.v_front, &self.v_sync),
        }
    }

    /// Makers fill spare descriptors with 01 or text, which reads as a picture of no real size.
    pub fn is_filler(&self) -> bool {
        self.h_active <= 1 || self.v_active <= 1 || self.is_too_slow()
    }

    /// Whether the clock is too slow for the picture. A slow clock alone is normal on a small panel.
    pub fn is_too_slow(&self) -> bool {
        let is_real = || {
            self.h_active.min(self.v_active) > 1
                && self.mode().refresh_hz().is_some_and(|hz| SLOW_PANEL_HZ.contains(&hz))
        };
        self.pixel_clock_khz < SLOW_CLOCK_KHZ && !is_real()
    }

    /// Lists a timing outside the base block.
    pub fn list_modes(&self, modes: &mut ModeList) {
        if !self.is_filler() {
            modes.add_detailed(self.mode(), false, self, self.fields());
        }
    }
}
