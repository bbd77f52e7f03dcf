//! Quantization, overscan and colorimetry (CTA-861-I sections 7.5.5 and 7.5.6).

use crate::edid::field::*;

record! {
    pub struct VideoCapability {
        /// YCbCr range selectable
        ycbcr_range_selectable: bool = bit(2, 7),
        /// RGB range selectable
        rgb_range_selectable: bool = bit(2, 6),
        /// Preferred format
        preferred_scan: Scan = bits(2, 5, 4),
        /// IT formats
        it_scan: ScanSupport = bits(2, 3, 2),
        /// CE formats
        ce_scan: ScanSupport = bits(2, 1, 0),
    }

    #[derive(Default)]
    pub struct Colorimetry {
        /// Colour spaces
        color_spaces: Set<ColorSpace> = byte(2).high(bits(3, 7, 4)),
        /// Gamut metadata, profile P0
        gamut_metadata: bool = bit(3, 0),
    }
}

named! {
    pub enum Scan {
        Unstated = 0 "not stated",
        Over = 1 "always overscanned",
        Under = 2 "always underscanned",
        Either = 3 "overscanned or underscanned",
    }

    pub enum ScanSupport {
        Unsupported = 0 "not supported" formerly "not stated",
        Over = 1 "always overscanned",
        Under = 2 "always underscanned",
        Either = 3 "overscanned or underscanned",
    }

    /// A colour space of the colorimetry block (CTA-861-I section 7.5.5).
    pub enum ColorSpace {
        XvYcc601 = 0 "xvYCC601",
        XvYcc709 = 1 "xvYCC709",
        SYcc601 = 2 "sYCC601",
        OpYcc601 = 3 "opYCC601",
        OpRgb = 4 "opRGB",
        Bt2020CYcc = 5 "BT.2020 cYCC",
        Bt2020Ycc = 6 "BT.2020 YCC",
        Bt2020Rgb = 7 "BT.2020 RGB",
        DefaultRgb = 8 "defaultRGB",
        Srgb = 9 "sRGB",
        ICtCp = 10 "ICtCp",
        St2113Rgb = 11 "ST 2113 RGB (P3)",
    }
}
