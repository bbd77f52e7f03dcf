//! The DisplayID extension block: one section of DisplayID 1.2, 1.3 or 2.x.

mod bitmap;
mod block;
mod color;
mod device;
mod interface;
mod luminance;
mod modes;
mod parameters;
mod product;
mod range;
mod stereo;
mod summary;
mod tiles;
pub(crate) mod timing;
mod timing_blocks;
mod vendor;
mod version;

pub(crate) use bitmap::*;
pub(crate) use block::*;
pub(crate) use color::*;
pub(crate) use device::*;
pub(crate) use interface::*;
pub(crate) use luminance::*;
pub(crate) use parameters::*;
pub(crate) use product::*;
pub(crate) use range::*;
pub(crate) use stereo::*;
pub(crate) use tiles::*;
pub(crate) use timing_blocks::*;
pub(crate) use vendor::*;
pub(crate) use version::*;

use super::field::*;

const VERSION: usize = 1;
const LENGTH: usize = 2;
/// Where the data blocks start.
const PAYLOAD: usize = 5;
/// What the header and the two checksums leave for data blocks.
pub(crate) const MAX_PAYLOAD_BYTES: usize = 121;

const IN_PAYLOAD: Bound = Bound { end: payload_end, furthest: PAYLOAD + MAX_PAYLOAD_BYTES };
const VERSION_1: Condition =
    Condition { holds: |block| !Version(block[VERSION]).is_2(), wording: "before DisplayID 2.0" };
const VERSION_2: Condition =
    Condition { holds: |block| Version(block[VERSION]).is_2(), wording: "from DisplayID 2.0 on" };

record! {
    pub struct DisplayId {
        /// Version
        version: Version = byte(VERSION),
        /// Product type
        product_type: Option<ProductType> = only(VERSION_1, byte(3)) => Identity,
        /// Primary use
        primary_use: Option<PrimaryUse> = only(VERSION_2, byte(3)) => Identity,
        /// Further sections
        extension_sections: u8 = byte(4),
        /// Data blocks
        data_blocks: Vec<Entry> = list(IN_PAYLOAD.confining(ENTRY)),
        /// Bytes that are no data block
        unparsed_hex: Bytes = IN_PAYLOAD.leftover(),
        /// Length with filler
        payload_bytes: Option<u8> = PayloadLength,
        /// Section checksum
        wrong_section_checksum: Option<u8> = SectionChecksum,
        /// Padding
        padding_hex: Bytes = BEFORE_CHECKSUM.leftover() => Identity,
        /// Checksum
        wrong_checksum: Option<u8> = BLOCK_CHECKSUM,
    }
}

named! {
    pub enum ProductType {
        Extension = 0 "extension section",
        Test = 1 "test structure",
        Panel = 2 "display panel",
        Monitor = 3 "standalone display",
        Television = 4 "television",
        Repeater = 5 "repeater",
        DirectDrive = 6 "direct drive monitor",
    }

    pub enum PrimaryUse {
        Extension = 0 "extension section",
        Test = 1 "test structure",
        Generic = 2 "generic display",
        Television = 3 "television",
        Productivity = 4 "desktop productivity",
        Gaming = 5 "desktop gaming",
        Presentation = 6 "presentation",
        VirtualReality = 7 "virtual reality headset",
        AugmentedReality = 8 "augmented reality headset",
    }
}

impl DisplayId {
    /// Each data block with its header and payload as they are in `bytes`, the section's block.
    pub fn entries_with_bytes<'a>(
        &'a self,
        bytes: &'a Block,
    ) -> impl Iterator<Item = (&'a Entry, &'a [u8])> {
        let mut rest = &bytes[PAYLOAD..];
        self.data_blocks.iter().map_while(move |entry| {
            Some((entry, rest.split_off(..HEADER_BYTES + usize::from(*rest.get(2)?))?))
        })
    }

    /// The data blocks without their revisions and leftovers.
    pub fn blocks(&self) -> impl Iterator<Item = &DataBlock> + Clone {
        self.data_blocks.iter().map(|entry| &entry.block)
    }

    /// The CTA-861 data blocks that the section carries.
    pub fn cta_blocks(&self) -> impl Iterator<Item = &Slot<super::cta::DataBlock>> {
        self.blocks().flat_map(|block| match block {
            DataBlock::Cta(cta) => &cta.data_blocks[..],
            _ => &[],
        })
    }
}

/// The checksum that the section in `block` calls for.
pub(crate) fn section_checksum(block: &Block) -> u8 {
    crate::edid::framing::checksum(&block[VERSION..payload_end(block)])
}

/// The length of the section's payload. One that is too great is read as the maximum.
pub(crate) fn payload_bytes(block: &Block) -> usize {
    usize::from(block[LENGTH]).min(MAX_PAYLOAD_BYTES)
}

/// Where the section's checksum is.
pub(crate) fn payload_end(block: &Block) -> usize {
    PAYLOAD + payload_bytes(block)
}

/// The codec of the section's length: `Some` only when it is more than its content takes.
struct PayloadLength;

impl Codec<Option<u8>> for PayloadLength {
    fn read(&self, reader: &mut Reader) -> Option<Option<u8>> {
        let (stored, content_bytes) = (reader.take(LENGTH, 0xFF)?, reader.used() - PAYLOAD);
        reader.take_bytes(reader.used(), payload_end(reader.block()) - reader.used())?;
        Some((usize::from(stored) != content_bytes).then_some(stored))
    }

    fn write(&self, value: &Option<u8>, writer: &mut Writer) -> Written {
        let content_bytes = writer.used() - PAYLOAD;
        let length = value.map_or(content_bytes, usize::from);
        if length < content_bytes {
            return refuse(format!(
                "is {length}, and the data blocks take {content_bytes}; leave it out to have it computed"
            ));
        }
        byte(LENGTH).write(&length, writer)?;
        let filler_bytes = payload_end(writer.block()) - writer.used();
        writer.put_bytes(writer.used(), &[0; MAX_PAYLOAD_BYTES][..filler_bytes])
    }
}

/// The codec of the checksum that follows the payload. It leaves out the extension's tag.
struct SectionChecksum;

impl Codec<Option<u8>> for SectionChecksum {
    fn read(&self, reader: &mut Reader) -> Option<Option<u8>> {
        Checksum { first: VERSION, index: reader.used() }.read(reader)
    }

    fn write(&self, value: &Option<u8>, writer: &mut Writer) -> Written {
        Checksum { first: VERSION, index: writer.used() }.write(value, writer)
    }
}

impl DisplayId {
    /// How many bytes of the payload follow the data blocks. `bytes` are the section's own block.
    pub fn room_after_blocks(&self, bytes: &Block) -> usize {
        let used: usize = self.entries_with_bytes(bytes).map(|(_, bytes)| bytes.len()).sum();
        payload_bytes(bytes) - used
    }

    /// The length of the data block that the unparsed bytes start, unless they are only filler.
    pub fn overrunning_bytes(&self, room: usize) -> Option<usize> {
        let unparsed = &self.unparsed_hex;
        (room >= HEADER_BYTES && !is_filler(unparsed))
            .then(|| HEADER_BYTES + usize::from(unparsed.get(2).copied().unwrap_or(0)))
    }
}
