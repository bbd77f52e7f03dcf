//! The base block (E-EDID 1.4 section 3), versions 1.0 to 1.4.

mod color;
mod descriptor;
mod detailed;
mod established;
mod features;
mod input;
mod laptop;
mod modes;
mod range;
mod standard;
mod summary;

pub(crate) use color::*;
pub(crate) use descriptor::*;
pub(crate) use detailed::*;
pub(crate) use established::*;
pub(crate) use features::*;
pub(crate) use input::*;
pub(crate) use laptop::*;
pub(crate) use range::*;
pub(crate) use standard::*;

use super::field::*;
use super::vendor::PnpId;
use crate::edid::framing::{CTA_TAG, HEADER};

const REVISION: usize = 0x13;
const INPUT: usize = 0x14;
pub(crate) const DESCRIPTORS: usize = 0x36;
pub(crate) const DESCRIPTOR_PLACES: usize = 4;

record! {
    pub struct Base {
        /// Header
        header_hex: Bytes = usually(0x00, &HEADER),
        /// Manufacturer
        manufacturer: PnpId = byte(0x09).high(bits(0x08, 6, 0)) => Identity,
        /// Product code
        product_code: u16 = le(0x0A, 2).in_hex() => Identity,
        /// Serial number
        serial_number: u32 = le(0x0C, 4) => Unit,
        /// Week
        week: Week = byte(0x10) => Unit,
        /// Year
        year: u16 = byte(0x11).plus(1990) => Unit,
        /// EDID version
        version: u8 = byte(0x12),
        /// EDID revision
        revision: u8 = byte(REVISION),
        /// Input
        input: Slot<Input> = at(INPUT, slot_of(1)),
        /// Screen
        screen: Screen = at(0x15, fixed(2, Nested)) => Picture,
        /// Gamma
        gamma: Option<f64> = gamma(0x17) => Picture,
        /// Features
        features: Features = at(0x18, fixed(1, Nested)),
        /// Chromaticity
        chromaticity: Chromaticity = at(0x19, fixed(10, Nested)) => Picture,
        /// Established timings
        established_timings: Set<Established> = le(0x23, 2).high(bit(0x25, 7)),
        /// Manufacturer's timing bits
        manufacturer_timings: Option<u8> = bits(0x25, 6, 0).none_if(0),
        /// Standard timings
        standard_timings: Vec<StandardEntry> = at(0x26, fixed(16, standard_timings(8))),
        /// Descriptors
        descriptors: Vec<Slot<Descriptor>> = at(DESCRIPTORS, fixed(DESCRIPTOR_PLACES * DESCRIPTOR_BYTES, padded(DESCRIPTOR_PLACES, &DUMMY, DESCRIPTOR))),
        /// Extension count
        declared_extensions: Option<u8> = ExtensionCount(byte(0x7E)),
        /// Checksum
        wrong_checksum: Option<u8> = BLOCK_CHECKSUM,
    }
}

named! {
    /// The week of manufacture, or a flag that changes the meaning of the year.
    pub enum Week {
        Unspecified = 0 "unspecified",
        ModelYear = 255 "model year",
    }
}

/// A later revision is read as 1.4, as the standard asks. So are the descriptors in a CTA-861
/// block, which has no EDID revision.
fn is_1_4(block: &Block) -> bool {
    block[REVISION] >= 4 || block[0] == CTA_TAG
}

fn is_digital_1_4(block: &Block) -> bool {
    is_1_4(block) && block[INPUT] & 0x80 != 0
}

impl Base {
    pub fn is_1_4(&self) -> bool {
        self.revision >= 4
    }

    /// The descriptors without their reserved bits.
    pub fn descriptors(&self) -> impl Iterator<Item = &Descriptor> {
        self.descriptors.iter().map(|slot| &slot.content)
    }

    pub fn detailed_timings(&self) -> impl Iterator<Item = &DetailedTiming> {
        self.descriptors().filter_map(|descriptor| match descriptor {
            Descriptor::DetailedTiming(timing) => Some(timing),
            _ => None,
        })
    }

    pub fn range_limits(&self) -> Option<&RangeLimits> {
        self.descriptors().find_map(|descriptor| match descriptor {
            Descriptor::RangeLimits(limits) => Some(limits),
            _ => None,
        })
    }
}
