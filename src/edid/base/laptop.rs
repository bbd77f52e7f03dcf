//! The descriptors of laptop panels: SPWG 3.5, and Dell's variant of it.
//!
//! No tag marks them, so each is known by its look. The names of Dell's bytes are those in the
//! datasheets; bits that no datasheet explains are left as numbers.

use super::{DESCRIPTOR_BYTES, DESCRIPTOR_END, DESCRIPTORS};
use crate::edid::field::*;

record! {
    pub struct PartNumber {
        /// Laptop maker's part number
        part_number: String = chars(5, 5),
        /// Revision
        revision: u8 = byte(10).in_hex(),
        /// Supplier's part number
        supplier_part_number: String = line(11, 7),
        /// Padding
        padding_hex: Bytes = LinePadding,
    }

    pub struct SpwgFeatures {
        /// SMBus brightness values
        smbus_values: Vec<u8> = at(5, fixed(8, list(byte(0)))) => Features,
        /// LVDS channels
        lvds_channels: u8 = byte(13) => Drive,
        /// Self test
        self_test: bool = bit(14, 0) => Features,
        /// Padding
        padding_hex: Bytes = DESCRIPTOR_END,
    }

    pub struct DellFeatures {
        /// Color Management
        color_management: u8 = byte(5).in_hex(),
        /// Panel Structure
        panel_structure: u8 = byte(6).in_hex(),
        /// Frame Rate
        frame_rate: u8 = byte(7).in_hex() => Drive,
        /// Light Controller Interface and Luminance
        light_controller: u8 = byte(8).in_hex(),
        /// Outdoor Features
        outdoor_features: u8 = byte(9).in_hex(),
        /// Multi-Media Features 1
        multimedia_features_1: u8 = byte(10).in_hex(),
        /// Multi-Media Features 2
        multimedia_features_2: u8 = byte(11).in_hex(),
        /// Special Features 1
        special_features_1: u8 = byte(12).in_hex(),
        /// Special Features 2
        special_features_2: DellLink = at(13, Nested),
        /// Special Features 3
        special_features_3: DellSelfTest = at(14, Nested),
        /// Padding
        padding_hex: Bytes = DESCRIPTOR_END,
    }

    pub struct DellLink {
        /// Channel code
        /// On LVDS panels 1 is single channel and 2 dual. No datasheet explains it for eDP.
        channels: u8 = bits(0, 1, 0) => Drive,
        /// Response time compensation (RTC)
        rtc: bool = bit(0, 2),
        /// Bits 7 to 3
        other_bits: u8 = bits(0, 7, 3),
    }

    pub struct DellSelfTest {
        /// Self test
        self_test: bool = bit(0, 0) => Features,
        /// Bits 7 to 1
        other_bits: u8 = bits(0, 7, 1),
    }
}

const fn descriptor_start(number: usize) -> usize {
    DESCRIPTORS + (number - 1) * DESCRIPTOR_BYTES
}

fn descriptor(block: &Block, number: usize) -> &[u8] {
    &block[descriptor_start(number)..][..DESCRIPTOR_BYTES]
}

fn is_text(descriptor: &[u8]) -> bool {
    matches!(descriptor, [0, 0, _, 0xFE, ..])
}

fn is_spwg(block: &Block) -> bool {
    matches!(descriptor(block, 4), [0, 0, _, 0xFE, .., 1 | 2, 0 | 1, _, _, _])
        && is_text(descriptor(block, 3))
        && [1, 2].iter().all(|number| descriptor(block, *number)[..2] != [0, 0])
        && block[0] == 0
}

pub(super) fn is_spwg_revision(reader: &Reader) -> bool {
    reader.start() == descriptor_start(3) - 1 && is_spwg(reader.block())
}

pub(super) fn is_spwg_features(reader: &Reader) -> bool {
    reader.start() == descriptor_start(4) && is_spwg(reader.block())
}

/// Five letters or digits, then a revision byte that is no character, with more text after it.
pub(super) fn is_part_number(reader: &Reader) -> bool {
    let Some([part @ .., revision, next]) = reader.peek().get(5..12) else { return false };
    let looks_like_one = part.iter().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit())
        && !matches!(revision, b' '..=b'~')
        && next.is_ascii_alphanumeric();
    looks_like_one || (reader.start() == descriptor_start(3) && is_spwg(reader.block()))
}

pub(super) fn is_dell_features(reader: &Reader) -> bool {
    // Some panels keep SPWG's rising brightness table under this tag.
    let is_brightness_table = matches!(reader.peek(), [.., 1..=0xFF, 0xFF, _, _, _, _, _]);
    reader.start() == descriptor_start(4)
        && is_text(descriptor(reader.block(), 3))
        && reader.peek().ends_with(b"\n  ")
        && !is_brightness_table
}
