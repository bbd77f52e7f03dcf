//! The 18-byte descriptors (E-EDID 1.4 section 3.10).

use super::*;

pub(crate) const DESCRIPTOR_BYTES: usize = 18;
pub(crate) const DESCRIPTOR: SlotCodec = slot_of(DESCRIPTOR_BYTES);
/// The three bytes that end several kinds of descriptor.
pub(super) const DESCRIPTOR_END: Raw = usually(15, b"\n  ");
pub(super) const DUMMY: [u8; DESCRIPTOR_BYTES] = *b"\0\0\0\x10\0\0\0\0\0\0\0\0\0\0\0\0\0\0";

/// A pixel clock of zero marks a display descriptor.
const DISPLAY: Tag = tag(0, 0).and(1, 0);

const fn display(kind: u8) -> Tag {
    DISPLAY.and(3, kind)
}

choice! {
    pub enum Descriptor {
        /// Detailed timing
        DetailedTiming(DetailedTiming) = "detailed_timing" if UNTAGGED,
        /// Serial number
        Serial(SerialText) = "serial" if display(0xFF) => Unit,
        /// SPWG features
        Spwg(SpwgFeatures) = "spwg_features" if display(0xFE).provided(is_spwg_features) => Identity,
        /// Part number
        PartNumber(PartNumber) = "part_number" if display(0xFE).provided(is_part_number) => Identity,
        /// Text
        Text(TextLine) = "text" if display(0xFE) => Identity,
        /// Range limits
        RangeLimits(RangeLimits) = "range_limits" if display(0xFD),
        /// Product name
        Name(TextLine) = "name" if display(0xFC) => Identity,
        /// Colour points
        ColorPoints(ColorPoints) = "color_points" if display(0xFB) => Picture,
        /// Standard timings
        StandardTimings(StandardTimings) = "standard_timings" if display(0xFA),
        /// Colour management
        ColorManagement(ColorManagement) = "color_management" if display(0xF9) => Picture,
        /// CVT codes
        CvtCodes(CvtCodes) = "cvt_codes" if display(0xF8),
        /// Established timings III
        EstablishedIii(EstablishedTimingsIii) = "established_timings_3" if display(0xF7),
        /// Dummy
        Dummy(Dummy) = "dummy" if display(0x10) => Identity,
        /// Dell features
        Dell(DellFeatures) = "dell_features" if display(0x00).provided(is_dell_features) => Identity,
        /// Manufacturer's descriptor
        Manufacturer(ManufacturerDescriptor) = "manufacturer" if DISPLAY.and_bits(3, 7, 4, 0) => Identity,
        /// Unknown descriptor
        Unknown(UnknownDescriptor) = "unknown" if DISPLAY => Identity,
    }
}

const TEXT: Text = line(5, 13);
const DATA: Raw = raw(5, 13);

record! {
    pub struct TextLine {
        /// Text
        text: String = TEXT,
        /// Padding
        padding_hex: Bytes = LinePadding,
    }

    pub struct SerialText {
        /// Text
        serial_text: String = TEXT,
        /// Padding
        padding_hex: Bytes = LinePadding,
    }

    #[derive(Default)]
    pub struct Dummy {
        /// Data
        data_hex: Bytes = DATA,
    }

    pub struct ManufacturerDescriptor {
        /// Tag
        tag: u8 = bits(3, 3, 0),
        /// Data
        data_hex: Bytes = DATA,
    }

    pub struct UnknownDescriptor {
        /// Tag
        tag: u8 = byte(3),
        /// Data
        data_hex: Bytes = DATA,
    }
}
