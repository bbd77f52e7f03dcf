//! Range limits and variable refresh (DisplayID 1.3 and 2.1).

use crate::edid::field::*;

/// The length of an adaptive sync descriptor without its optional bytes.
const DESCRIPTOR_BYTES: i64 = 6;

fn is_revision_0(block: &[u8]) -> bool {
    block.get(1).is_some_and(|options| options.trailing_zeros() >= 3)
}

record! {
    pub struct RangeLimits {
        /// Minimum pixel clock
        min_pixel_clock_khz: u32 = le(3, 3).plus(1).times(10).rounding(),
        /// Maximum pixel clock
        max_pixel_clock_khz: u32 = le(6, 3).plus(1).times(10).rounding(),
        /// Minimum line rate
        min_line_rate_khz: u8 = byte(9),
        /// Maximum line rate
        max_line_rate_khz: u8 = byte(10),
        /// Minimum horizontal blanking
        min_h_blank_px: u16 = le(11, 2),
        /// Minimum refresh rate
        min_refresh_hz: u16 = byte(13),
        /// Maximum refresh rate
        max_refresh_hz: u16 = byte(14),
        /// Minimum vertical blanking
        min_v_blank_lines: u16 = le(15, 2),
        /// Interlaced
        interlaced: bool = bit(17, 7),
        /// CVT
        cvt: bool = bit(17, 6),
        /// CVT reduced blanking
        cvt_reduced_blanking: bool = bit(17, 5),
        /// Only the listed timings
        discrete_frequencies: bool = bit(17, 4),
    }

    pub struct DynamicRange {
        /// Minimum pixel clock
        min_pixel_clock_khz: u32 = le(3, 3).plus(1),
        /// Maximum pixel clock
        max_pixel_clock_khz: u32 = le(6, 3).plus(1),
        /// Minimum refresh rate
        min_refresh_hz: u16 = byte(9),
        /// Maximum refresh rate
        max_refresh_hz: u16 = by_header(is_revision_0, byte(10), bits(10, 9, 0)),
        /// Seamless changes of rate
        seamless: bool = bit(11, 7),
    }

    pub struct AdaptiveSync {
        /// Extra length of each range
        extra_bytes: Option<u8> = bits(1, 6, 4).none_if(0),
        /// Ranges
        ranges: Vec<Slot<AdaptiveRange>> = strided(bits(1, 6, 4).plus(DESCRIPTOR_BYTES), WholeSlot),
    }

    pub struct AdaptiveRange {
        /// Minimum refresh rate
        min_refresh_hz: u16 = byte(2),
        /// Maximum refresh rate
        max_refresh_hz: u16 = bits(3, 9, 0).plus(1),
        /// The panel's native range
        native: bool = bit(0, 0),
        /// Modes
        modes: AdaptiveModes = bits(0, 3, 2),
        /// No seamless transition
        no_seamless_transition: bool = bit(0, 4),
        /// Maximum lengthening of a frame
        max_frame_increase_ms: f64 = byte(1).over(4),
        /// Lengthening causes no jitter
        increase_without_jitter: bool = bit(0, 1),
        /// Maximum shortening of a frame
        max_frame_decrease_ms: f64 = byte(5).over(4),
        /// Shortening causes no jitter
        decrease_without_jitter: bool = bit(0, 5),
    }
}

named! {
    pub enum AdaptiveModes {
        Fixed = 0 "fixed average total",
        FixedAndAdaptive = 1 "fixed average and adaptive total",
    }
}
