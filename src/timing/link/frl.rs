//! What a mode needs of HDMI's fixed rate link, which sends the blanking compressed. The figures
//! are those of Intel's drm_frl_dfm_helper.c.

use crate::timing::Mode;

const CHARACTER_BITS: f64 = 16.0;
/// In the blanking, each three bytes of the video's rate take one character.
const BLANK_CHARACTER_BITS: f64 = 24.0;
/// One audio packet and the guard bands, which are not compressed.
const UNCOMPRESSED_BLANK_CHARACTERS: f64 = 32.0 + 7.0;
const COMPRESSED_SHARE: f64 = 7.0 / 8.0;
const COMPRESSION_COST_CHARACTERS: f64 = 4.0;

/// A super block has these, and a marker for each lane.
const SUPER_BLOCK_CHARACTERS: f64 = 2040.0;
const PARITY_AND_MAP_CHARACTERS: f64 = 32.0 + 2.5;
const RESERVE: f64 = 0.003;
const PIXEL_CLOCK_TOLERANCE: f64 = 0.005;
const BIT_RATE_TOLERANCE: f64 = 0.0003;

/// In Mbit/s after line coding, with the link's own overhead counted in.
pub(super) fn need_mbps(mode: &Mode, bits_per_pixel: f64, lanes: u8) -> f64 {
    let blank = f64::from(mode.h.blank()) * bits_per_pixel / BLANK_CHARACTER_BITS;
    let saved =
        COMPRESSED_SHARE * (blank - UNCOMPRESSED_BLANK_CHARACTERS) - COMPRESSION_COST_CHARACTERS;
    let line_bits =
        f64::from(mode.h.active) * bits_per_pixel + (blank - saved.max(0.0)) * CHARACTER_BITS;
    let line_rate_mhz = mode.line_rate_khz().unwrap_or_default() / 1000.0;
    let markers = f64::from(lanes);
    let overhead = (markers + PARITY_AND_MAP_CHARACTERS) / (markers + SUPER_BLOCK_CHARACTERS);
    line_bits * line_rate_mhz * (1.0 + PIXEL_CLOCK_TOLERANCE)
        / ((1.0 - overhead - RESERVE) * (1.0 - BIT_RATE_TOLERANCE))
}
