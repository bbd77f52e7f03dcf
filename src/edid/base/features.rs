//! Screen size and feature flags (E-EDID 1.4 sections 3.6.2 and 3.6.4).

use super::{is_1_4, is_digital_1_4};
use crate::edid::field::*;

choice! {
    /// From EDID 1.4 on, a zero in one of the two bytes makes the other an aspect ratio.
    pub enum Screen {
        /// Landscape aspect ratio
        Landscape(Landscape) = "landscape" if tag(1, 0).provided(|reader| is_1_4(reader.block())),
        /// Portrait aspect ratio
        Portrait(Portrait) = "portrait" if tag(0, 0).provided(|reader| is_1_4(reader.block())),
        /// Size
        Size(ScreenSize) = "size" if UNTAGGED,
    }
}

const DIGITAL_1_4: Condition =
    Condition { holds: is_digital_1_4, wording: "for a digital input from EDID 1.4 on" };
const NOT_DIGITAL_1_4: Condition = Condition {
    holds: |block| !is_digital_1_4(block),
    wording: "for an analog input, or before EDID 1.4",
};

record! {
    pub struct ScreenSize {
        /// Width
        width_cm: u8 = byte(0),
        /// Height
        height_cm: u8 = byte(1),
    }

    pub struct Landscape {
        /// Width over height
        width_over_height: f64 = byte(0).codes(1, 255).plus(99).over(100),
    }

    pub struct Portrait {
        /// Height over width
        height_over_width: f64 = byte(1).codes(1, 255).plus(99).over(100),
    }

    #[derive(Default)]
    pub struct Features {
        /// Standby
        standby: bool = bit(0, 7) => Features,
        /// Suspend
        suspend: bool = bit(0, 6) => Features,
        /// Active off
        active_off: bool = bit(0, 5) => Features,
        /// Colour encodings
        color_encodings: Option<ColorEncodings> = only(DIGITAL_1_4, bits(0, 4, 3)),
        /// Colour type
        color_type: Option<ColorType> = only(NOT_DIGITAL_1_4, bits(0, 4, 3)) => Picture,
        /// sRGB is the default
        srgb_default: bool = bit(0, 2) => Picture,
        /// First timing is preferred
        /// From EDID 1.4 on it always is, and the flag says that it is also native.
        preferred_timing: bool = bit(0, 1),
        /// Continuous frequency
        /// Before EDID 1.4: default GTF timings are supported.
        continuous_frequency: bool = bit(0, 0),
    }
}

impl Screen {
    /// Width and height, if both are given.
    pub fn size_mm(&self) -> Option<(u32, u32)> {
        let Self::Size(ScreenSize { width_cm: width @ 1.., height_cm: height @ 1.. }) = *self
        else {
            return None;
        };
        Some((u32::from(width) * 10, u32::from(height) * 10))
    }
}

named! {
    pub enum ColorEncodings {
        Rgb = 0 "RGB 4:4:4",
        Ycbcr444 = 1 "RGB 4:4:4, YCbCr 4:4:4",
        Ycbcr422 = 2 "RGB 4:4:4, YCbCr 4:2:2",
        Both = 3 "RGB 4:4:4, YCbCr 4:4:4, YCbCr 4:2:2",
    }

    pub enum ColorType {
        Monochrome = 0 "monochrome",
        Rgb = 1 "RGB",
        NonRgb = 2 "non-RGB",
        Undefined = 3 "undefined",
    }
}
