//! The display parameters (DisplayID 1.3 and 2.0).

use super::*;
use crate::edid::base::gamma;

/// The longer side over the shorter.
pub(super) const fn aspect_ratio(index: usize) -> Bits {
    byte(index).plus(100).over(100)
}

const fn image_size(index: usize) -> ByHeader<Bits, Bits> {
    by_header(|block| matches!(block, [_, 0x80..=0xFF, ..]), le(index, 2), le(index, 2).over(10))
}

record! {
    pub struct Parameters {
        /// Image width
        width_mm: f64 = le(3, 2).over(10),
        /// Image height
        height_mm: f64 = le(5, 2).over(10),
        /// Native width
        h_active: u16 = le(7, 2) => Drive,
        /// Native height
        v_active: u16 = le(9, 2) => Drive,
        /// Features
        features: Set<Feature> = byte(11) => Features,
        /// Gamma
        gamma: Option<f64> = gamma(12),
        /// Aspect ratio
        aspect_ratio: f64 = aspect_ratio(13),
        /// Native bits per colour
        native_bits_per_color: u8 = bits(14, 3, 0).plus(1) => Drive,
        /// Overall bits per colour
        overall_bits_per_color: u8 = bits(14, 7, 4).plus(1) => Drive,
    }

    pub struct Parameters2 {
        /// Size in whole millimetres
        coarse_size: bool = bit(1, 7),
        /// Image width
        width_mm: f64 = image_size(3),
        /// Image height
        height_mm: f64 = image_size(5),
        /// Native width
        h_active: u16 = le(7, 2) => Drive,
        /// Native height
        v_active: u16 = le(9, 2) => Drive,
        /// Scan order
        scan_order: ScanOrder = bits(11, 2, 0) => Drive,
        /// Luminance figures
        luminance_meaning: LuminanceMeaning = bits(11, 4, 3),
        /// CIE 1976 coordinates
        cie_1976: bool = bit(11, 6),
        /// No built-in speakers
        external_audio: bool = bit(11, 7) => Features,
        /// First primary
        primary_1: Coordinates = at(12, Nested),
        /// Second primary
        primary_2: Coordinates = at(15, Nested),
        /// Third primary
        primary_3: Coordinates = at(18, Nested),
        /// White point
        white: Coordinates = at(21, Nested),
        /// Maximum luminance, full screen
        max_luminance_nits: Option<f64> = Luminance(24),
        /// Maximum luminance, 10% window
        peak_luminance_nits: Option<f64> = Luminance(26),
        /// Minimum luminance
        min_luminance_nits: Option<f64> = Luminance(28),
        /// Native bits per colour
        native_bits_per_color: Option<u8> = optional(bits(30, 2, 0).codes(1, 5).lookup(&[0, 6, 8, 10, 12, 16])) => Drive,
        /// Technology
        technology: PanelTechnology = bits(30, 6, 4),
        /// Prefers a dark theme
        dark_theme: bool = bit(30, 7) => Features,
        /// Gamma
        gamma: Option<f64> = gamma(31),
    }
}

named! {
    pub enum Feature {
        Audio = 7 "audio on the video interface",
        SeparateAudio = 6 "separate audio inputs",
        AudioOverride = 5 "audio input override",
        PowerManagement = 4 "power management",
        FixedTiming = 3 "fixed timing",
        FixedPixelFormat = 2 "fixed pixel format",
        AudioPackets = 1 "ACP and ISRC packets",
        Deinterlacing = 0 "deinterlacing",
    }

    pub enum ScanOrder {
        RightDown = 0 "left to right, top to bottom",
        LeftDown = 1 "right to left, top to bottom",
        DownLeft = 2 "top to bottom, right to left",
        UpLeft = 3 "bottom to top, right to left",
        LeftUp = 4 "right to left, bottom to top",
        RightUp = 5 "left to right, bottom to top",
        UpRight = 6 "bottom to top, left to right",
        DownRight = 7 "top to bottom, left to right",
    }

    pub enum LuminanceMeaning {
        Guaranteed = 0 "guaranteed minimum",
        Guidance = 1 "guidance for the source",
    }

    pub enum PanelTechnology {
        Unspecified = 0 "unspecified",
        Lcd = 1 "active matrix LCD",
        Oled = 2 "OLED",
    }
}

/// What both versions of the block say about the picture.
pub(crate) struct Picture<'a> {
    pub width_mm: &'a f64,
    pub height_mm: f64,
    pub h_active: &'a u16,
    pub v_active: u16,
}

impl DataBlock {
    /// `Some` for a parameters block of either version.
    pub fn picture(&self) -> Option<Picture<'_>> {
        match self {
            Self::Parameters(Parameters { width_mm, height_mm, h_active, v_active, .. })
            | Self::Parameters2(Parameters2 { width_mm, height_mm, h_active, v_active, .. }) => {
                Some(Picture { width_mm, height_mm: *height_mm, h_active, v_active: *v_active })
            }
            _ => None,
        }
    }
}
