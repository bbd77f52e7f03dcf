//! Vendor-specific blocks (DisplayID 1.3 and 2.0).

use crate::edid::field::*;
use crate::edid::identifiers::Oui;

pub(crate) const VESA_OUI: [u8; 3] = [0x3A, 0x02, 0x92];
/// Apple's OUI as its laptop panels store it: backwards.
pub(crate) const APPLE_OUI_REVERSED: [u8; 3] = [0xFA, 0x10, 0x00];

const PART_NUMBER_BYTES: usize = 15;
const SERIAL_BYTES: usize = 23;

/// Unlike CTA-861, DisplayID stores an OUI with its most significant byte first.
pub(super) const fn oui(index: usize) -> Bits {
    byte(index + 2).high(byte(index + 1)).high(byte(index))
}

record! {
    pub struct Vesa {
        /// Interface
        interface: VesaInterface = bits(6, 2, 0),
        /// Native colour space by default, rather than sRGB
        native_color_space: bool = bit(6, 7) => Picture,
        /// Overlap of neighbouring segments
        overlap_px: u8 = bits(7, 3, 0),
        /// Multi-SST operation
        multi_sst: MultiSst = bits(7, 6, 5),
        /// DSC bits per pixel for pass-through
        dsc_bits_per_pixel: Option<f64> = optional(bits(9, 3, 0).high(bits(8, 5, 0)).over(16)),
    }

    /// Apple does not publish this layout. It is the one that shipped panels have, and is read
    /// so that their serial numbers can be hidden.
    pub struct AppleModule {
        /// Places of the texts
        layout_hex: Bytes = usually(8, &[24, PART_NUMBER_BYTES as u8, 40, SERIAL_BYTES as u8]),
        /// Part number
        part_number: ApplePartNumber = at(27, fixed(PART_NUMBER_BYTES, Nested)),
        /// Serial number
        serial: AppleSerial = at(43, fixed(SERIAL_BYTES, Nested)) => Unit,
    }

    pub struct ApplePartNumber {
        /// Text
        text: String = line(0, PART_NUMBER_BYTES),
        /// Padding
        padding_hex: Bytes = LinePadding,
    }

    pub struct AppleSerial {
        /// Text
        serial_text: String = line(0, SERIAL_BYTES),
        /// Padding
        padding_hex: Bytes = LinePadding,
    }

    pub struct VendorBlock {
        /// Vendor
        oui: Oui = oui(3),
        /// Data
        data_hex: Bytes = Rest,
    }
}

named! {
    pub enum VesaInterface {
        Embedded = 0 "eDP",
        External = 1 "DisplayPort",
    }

    pub enum MultiSst {
        Unsupported = 0 "none",
        TwoStreams = 1 "two streams",
        FourStreams = 2 "four streams",
    }
}
