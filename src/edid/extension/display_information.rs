//! The display information extension (DI-EXT, release A).

use super::display_codes::*;
use crate::edid::cta::{Corner, ScanDirection};
use crate::edid::field::*;

const TRANSFER: usize = 0x51;
const TRANSFER_BYTES: usize = 46;
const CHANNEL_SAMPLES: usize = 15;

const fn depth(index: usize) -> NoneIf {
    byte(index).none_if(0)
}

/// The codec of the curve of the channel with this number.
const fn channel_curve(number: usize) -> Starting<List<Bits>> {
    let count = bits(0, 5, 0).codes(1, CHANNEL_SAMPLES as i64);
    starting(1 + number * CHANNEL_SAMPLES, counted(count, byte(0)))
}

record! {
    pub struct DisplayInformation {
        /// Version
        version: u8 = byte(1),
        /// Digital interface
        interface: DigitalInterface = Nested,
        /// Display device
        device: DeviceTraits = Nested => Picture,
        /// Capabilities
        capabilities: Capabilities = Nested,
        /// Transfer curves
        transfer: Slot<Transfer> = at(TRANSFER, slot_of(TRANSFER_BYTES)) => Picture,
        /// Checksum
        wrong_checksum: Option<u8> = BLOCK_CHECKSUM,
    }

    pub struct DigitalInterface {
        /// Standard
        standard: InterfaceStandard = byte(2),
        /// Version of the standard
        standard_version: StandardVersion = at(3, Nested),
        /// Data enable is used
        data_enable: bool = bit(7, 7),
        /// Data enable is high
        data_enable_high: bool = bit(7, 6),
        /// Clock edge
        clock_edge: ClockEdge = bits(7, 5, 4),
        /// HDCP
        hdcp: bool = bit(7, 3) => Features,
        /// Double clocking
        double_clocking: bool = bit(7, 2),
        /// Packetized video
        packetized_video: bool = bit(7, 1),
        /// Data format
        data_format: DataFormat = byte(8),
        /// Minimum clock of a link
        min_pixel_clock_mhz: u8 = byte(9),
        /// Maximum clock of a link
        max_pixel_clock_mhz: u16 = le(10, 2),
        /// Crossover to two links
        crossover_mhz: Option<u16> = le(12, 2).none_if(0xFFFF),
    }

    pub struct Unstated {}

    pub struct VersionNumbers {
        /// Version
        version: u8 = bits(0, 5, 0),
        /// Version, after the point
        version_fraction: u8 = byte(1),
        /// Revision
        revision: u8 = byte(2),
        /// Revision, after the point
        revision_fraction: u8 = byte(3),
    }

    pub struct VersionLetter {
        /// Letter
        letter: String = chars(1, 1),
    }

    /// Not named like the date of manufacture, which a comparison may ignore.
    pub struct VersionDate {
        /// Year
        release_year: u16 = byte(1).plus(1990),
        /// Month
        release_month: u8 = byte(2),
        /// Day
        release_day: u8 = byte(3),
    }

    pub struct DeviceTraits {
        /// Subpixel layout
        subpixel_layout: SubpixelLayout = byte(0x0E),
        /// Subpixel configuration
        subpixel_configuration: SubpixelConfiguration = byte(0x0F),
        /// Subpixel shape
        subpixel_shape: SubpixelShape = byte(0x10),
        /// Horizontal pitch
        h_pitch_mm: f64 = byte(0x11).over(100),
        /// Vertical pitch
        v_pitch_mm: f64 = byte(0x12).over(100),
        /// Fixed pixel format
        fixed_pixel_format: bool = bit(0x13, 7),
        /// Viewed
        view: View = bits(0x13, 6, 5),
        /// Transparent background
        transparent: bool = bit(0x13, 4),
        /// Made for
        audience: Audience = bits(0x13, 3, 2),
        /// DDC/CI
        ddc_ci: bool = bit(0x13, 1),
    }

    pub struct Capabilities {
        /// All legacy VGA modes
        legacy_modes: bool = bit(0x14, 7),
        /// Stereo
        stereo: DirectStereo = bits(0x14, 6, 4),
        /// Scaler
        scaler: bool = bit(0x14, 3),
        /// Image centring
        centering: bool = bit(0x14, 2),
        /// Conditional update
        conditional_update: bool = bit(0x14, 1),
        /// Interlaced video
        interlaced: bool = bit(0x14, 0),
        /// Frame lock
        frame_lock: bool = bit(0x15, 7),
        /// Rate conversion
        rate_conversion: RateConversion = bits(0x15, 6, 5),
        /// Converted refresh rate
        converted_refresh_hz: Option<f64> = le(0x16, 2).over(100).none_if(0),
        /// Converted line rate
        converted_line_rate_khz: Option<f64> = le(0x18, 2).over(100).none_if(0),
        /// Pivot
        pivot: Pivot = bits(0x1A, 7, 6),
        /// Portrait
        portrait: bool = bit(0x1A, 5),
        /// First pixel
        zero_pixel: Corner = bits(0x1A, 4, 3),
        /// Scan direction
        scan_direction: ScanDirection = bits(0x1A, 2, 1),
        /// Standalone projector
        projector: bool = bit(0x1A, 0),
        /// Default decoding
        default_decoding: Decoding = byte(0x1B),
        /// Preferred decoding
        preferred_decoding: PreferredDecoding = byte(0x1C),
        /// Decodings
        decodings: Set<Decoding> = DecodingFlags,
        /// Dithering
        dithering: bool = bit(0x1F, 7),
        /// Bits of blue
        blue_bits: Option<u8> = depth(0x20),
        /// Bits of green
        green_bits: Option<u8> = depth(0x21),
        /// Bits of red
        red_bits: Option<u8> = depth(0x22),
        /// Bits of Cb
        cb_bits: Option<u8> = depth(0x23),
        /// Bits of Y
        y_bits: Option<u8> = depth(0x24),
        /// Bits of Cr
        cr_bits: Option<u8> = depth(0x25),
        /// Aspect conversions
        aspect_conversions: Set<AspectConversion> = bits(0x26, 7, 4),
    }

    pub struct WhiteCurve {
        /// Samples
        samples: Vec<u8> = counted(bits(0, 5, 0).codes(1, TRANSFER_BYTES as i64 - 1), byte(0)),
    }

    pub struct ChannelCurves {
        /// Blue
        blue: Vec<u8> = channel_curve(0),
        /// Green
        green: Vec<u8> = channel_curve(1),
        /// Red
        red: Vec<u8> = channel_curve(2),
    }
}

choice! {
    pub enum StandardVersion {
        /// Numbers
        Numbers(VersionNumbers) = "numbers" if tag_bits(0, 7, 6, 1),
        /// A letter
        Letter(VersionLetter) = "letter" if tag_bits(0, 7, 6, 2),
        /// A date
        Date(VersionDate) = "date" if tag_bits(0, 7, 6, 3),
        /// Not stated
        Unstated(Unstated) = "unstated" if UNTAGGED,
    }
}

choice! {
    pub enum Transfer {
        /// One curve for white
        White(WhiteCurve) = "white" if tag_bits(0, 7, 6, 1),
        /// A curve for each channel
        Channels(ChannelCurves) = "channels" if tag_bits(0, 7, 6, 2),
        /// Not stated
        Unstated(Unstated) = "unstated" if UNTAGGED,
    }
}
