//! The interface and what it carries (DisplayID 1.3 and 2.0).

use super::Version;
use crate::edid::cta::ContentProtection;
use crate::edid::field::*;

/// With the header. The last two bytes mean something only for LVDS and proprietary links.
const INTERFACE_BYTES: usize = 13;
const LINKS: Bits = bits(3, 3, 0);

record! {
    pub struct DisplayInterface {
        /// Link
        link: Link = fixed(INTERFACE_BYTES, Nested),
        /// Version of its standard
        standard_version: Version = byte(4),
        /// RGB depths
        rgb_depths: Set<Depth> = bits(5, 5, 0),
        /// YCbCr 4:4:4 depths
        ycbcr_444_depths: Set<Depth> = bits(6, 5, 0),
        /// YCbCr 4:2:2 depths
        ycbcr_422_depths: Set<SubsampledDepth> = bits(7, 4, 0),
        /// Content protection
        content_protection: ContentProtection = bits(8, 3, 0) => Features,
        /// Version of the content protection
        content_protection_version: Version = byte(9) => Features,
        /// Spread spectrum
        spread_spectrum: SpreadSpectrum = bits(10, 7, 6),
        /// Spread
        spread_percent: f64 = bits(10, 3, 0).over(10),
    }

    pub struct AnalogLink {
        /// Connector
        connector: AnalogConnector = LINKS,
    }

    pub struct LvdsLink {
        /// Channels
        links: u8 = LINKS,
        /// Colours mapped as for 6 bits
        six_bit_mapping: bool = bit(11, 4),
        /// Supplies
        supplies: Set<Supply> = bits(11, 3, 0),
        /// Signals
        signals: LinkSignals = at(12, Nested),
    }

    pub struct ProprietaryLink {
        /// Links
        links: u8 = LINKS,
        /// Signals
        signals: LinkSignals = at(11, Nested),
    }

    #[derive(Default)]
    pub struct LinkSignals {
        /// Fixed timing rather than data enable
        fixed_mode: bool = bit(0, 2),
        /// Active low
        active_low: bool = bit(0, 1),
        /// Data strobed on the rising edge
        rising_edge: bool = bit(0, 0),
    }

    pub struct DigitalLink {
        /// Standard
        standard: LinkStandard = bits(3, 7, 4),
        /// Links or lanes
        links: u8 = LINKS,
    }

    pub struct InterfaceFeatures {
        /// RGB depths
        rgb_depths: Set<Depth> = bits(3, 5, 0),
        /// YCbCr 4:4:4 depths
        ycbcr_444_depths: Set<Depth> = bits(4, 5, 0),
        /// YCbCr 4:2:2 depths
        ycbcr_422_depths: Set<SubsampledDepth> = bits(5, 4, 0),
        /// YCbCr 4:2:0 depths
        ycbcr_420_depths: Set<SubsampledDepth> = bits(6, 4, 0),
        /// Minimum pixel rate for 4:2:0
        min_ycbcr_420_rate_khz: u32 = byte(7).times(74_250),
        /// Audio sample rates
        audio_rates: Set<AudioRate> = bits(8, 7, 5),
        /// Colour spaces
        color_spaces: Set<UsualColorSpace> = bits(9, 6, 0),
        /// More colour spaces
        more_color_spaces: Vec<ColorSpaceAndCurve> = counted(bits(11, 2, 0), Nested),
    }

    pub struct ColorSpaceAndCurve {
        /// Colour space
        color_space: ColorSpace = bits(0, 7, 4),
        /// Transfer function
        transfer_function: TransferFunction = bits(0, 3, 0),
    }
}

choice! {
    pub enum Link {
        /// Analog
        Analog(AnalogLink) = "analog" if tag_bits(3, 7, 4, 0),
        /// LVDS
        Lvds(LvdsLink) = "lvds" if tag_bits(3, 7, 4, 1),
        /// Proprietary digital
        Proprietary(ProprietaryLink) = "proprietary" if tag_bits(3, 7, 4, 11),
        /// Digital
        Digital(DigitalLink) = "digital" if UNTAGGED,
    }
}

named! {
    pub enum AnalogConnector {
        Vga = 0 "VGA",
        NaviV = 1 "NAVI-V",
        NaviD = 2 "NAVI-D",
    }

    pub enum LinkStandard {
        Tmds = 2 "TMDS",
        Rsds = 3 "RSDS",
        DviD = 4 "DVI-D",
        DviIAnalog = 5 "DVI-I analog",
        DviIDigital = 6 "DVI-I digital",
        HdmiA = 7 "HDMI-A",
        HdmiB = 8 "HDMI-B",
        Mddi = 9 "MDDI",
        DisplayPort = 10 "DisplayPort",
    }

    pub enum Supply {
        V2_8 = 3 "2.8 V",
        V3_3 = 0 "3.3 V",
        V5 = 1 "5 V",
        V12 = 2 "12 V",
    }

    pub enum Depth {
        Bits6 = 0 "6 bits",
        Bits8 = 1 "8 bits",
        Bits10 = 2 "10 bits",
        Bits12 = 3 "12 bits",
        Bits14 = 4 "14 bits",
        Bits16 = 5 "16 bits",
    }

    pub enum SubsampledDepth {
        Bits8 = 0 "8 bits",
        Bits10 = 1 "10 bits",
        Bits12 = 2 "12 bits",
        Bits14 = 3 "14 bits",
        Bits16 = 4 "16 bits",
    }

    pub enum SpreadSpectrum {
        Unspread = 0 "none",
        Down = 1 "down",
        Centre = 2 "centre",
    }

    pub enum AudioRate {
        Khz32 = 2 "32 kHz",
        Khz44 = 1 "44.1 kHz",
        Khz48 = 0 "48 kHz",
    }

    pub enum UsualColorSpace {
        Srgb = 0 "sRGB",
        Bt601 = 1 "BT.601",
        Bt709 = 2 "BT.709 with BT.1886",
        AdobeRgb = 3 "Adobe RGB",
        DciP3 = 4 "DCI-P3",
        Bt2020 = 5 "BT.2020",
        Bt2020Pq = 6 "BT.2020 with SMPTE ST 2084",
    }

    pub enum ColorSpace {
        Undefined = 0 "undefined",
        Srgb = 1 "sRGB",
        Bt601 = 2 "BT.601",
        Bt709 = 3 "BT.709",
        AdobeRgb = 4 "Adobe RGB",
        DciP3 = 5 "DCI-P3",
        Bt2020 = 6 "BT.2020",
        Custom = 7 "custom",
    }

    pub enum TransferFunction {
        Undefined = 0 "undefined",
        Srgb = 1 "sRGB",
        Bt601 = 2 "BT.601",
        Bt1886 = 3 "BT.1886",
        AdobeRgb = 4 "Adobe RGB",
        DciP3 = 5 "DCI-P3",
        Bt2020 = 6 "BT.2020",
        Gamma = 7 "gamma",
        Pq = 8 "SMPTE ST 2084",
        Hlg = 9 "hybrid log-gamma",
        Custom = 10 "custom",
    }
}
