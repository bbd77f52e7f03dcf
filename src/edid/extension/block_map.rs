//! The block map, which lists the tags of the blocks after it (E-EDID 1.4 section 2.2.4).

use crate::edid::field::*;

/// How many blocks one map lists.
pub(crate) const MAPPED_BLOCKS: usize = 126;

record! {
    pub struct BlockMap {
        /// Blocks
        blocks: Vec<ExtensionTag> = padded(MAPPED_BLOCKS, &[0], byte(0)),
        /// Checksum
        wrong_checksum: Option<u8> = BLOCK_CHECKSUM,
    }
}

named! {
    /// The first byte of an extension block.
    pub enum ExtensionTag {
        Unused = 0x00 "unused",
        Cta = 0x02 "CTA-861",
        VideoTiming = 0x10 "VTB-EXT",
        Edid2 = 0x20 "EDID 2.0",
        DisplayInformation = 0x40 "DI-EXT",
        LocalizedStrings = 0x50 "LS-EXT",
        PacketVideo = 0x60 "DPVL-EXT",
        DisplayId = 0x70 "DisplayID",
        BlockMap = 0xF0 "block map",
        Manufacturer = 0xFF "manufacturer's",
    }
}
