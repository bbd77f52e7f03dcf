//! The CTA-861 extension block (CTA-861-I section 7), revisions 1 to 3.

mod audio;
mod block;
mod frame;
mod info;
mod modes;
mod summary;
mod timing;
mod vendor;
mod vesa;
mod video;

pub(crate) use super::framing::CTA_TAG as TAG;
pub use audio::formats::{AudioFormat, ExtendedAudioFormat};
pub(crate) use audio::*;
pub(crate) use block::*;
pub(crate) use frame::{DATA_BLOCKS_START, MAX_DESCRIPTORS_START};
pub(crate) use info::*;
pub(crate) use timing::*;
pub(crate) use vendor::*;
pub(crate) use vesa::*;
pub use video::capability::ColorSpace;
pub use video::hdr::{DynamicMetadata, TransferFunction};
pub(crate) use video::*;

use self::frame::{Collection, Descriptors, DescriptorsStart, Padding};
use super::base::{Descriptor, DetailedTiming};
use super::field::*;

const REVISION: usize = 1;

const FROM_REVISION_2: Condition =
    Condition { holds: |block| block[REVISION] >= 2, wording: "from revision 2 on" };
const FROM_REVISION_3: Condition =
    Condition { holds: |block| block[REVISION] >= 3, wording: "from revision 3 on" };
const BEFORE_REVISION_3: Condition =
    Condition { holds: |block| block[REVISION] < 3, wording: "before revision 3" };

record! {
    #[derive(Default)]
    pub struct Cta {
        /// Revision
        revision: u8 = byte(REVISION),
        /// Features
        features: Option<CtaFeatures> = only(FROM_REVISION_2, at(3, fixed(1, Nested))),
        /// Data blocks
        data_blocks: Option<Vec<Slot<DataBlock>>> = only(FROM_REVISION_3, Collection(DATA_BLOCKS)),
        /// Reserved data
        reserved_data_hex: Option<Bytes> = only(BEFORE_REVISION_3, Collection(Rest)) => Identity,
        /// Offset of the descriptors
        /// Zero says that the block has no descriptors. Other values here point outside it.
        declared_offset: Option<u8> = DescriptorsStart,
        /// Descriptors
        descriptors: Vec<Slot<Descriptor>> = Descriptors,
        /// Padding
        padding_hex: Bytes = Padding => Identity,
        /// Checksum
        wrong_checksum: Option<u8> = BLOCK_CHECKSUM,
    }

    #[derive(Default)]
    pub struct CtaFeatures {
        /// Underscans IT formats
        underscan: bool = bit(0, 7) => Picture,
        /// Basic audio
        basic_audio: bool = bit(0, 6) => Features,
        /// YCbCr 4:4:4
        ycbcr_444: bool = bit(0, 5),
        /// YCbCr 4:2:2
        ycbcr_422: bool = bit(0, 4),
        /// Native detailed timings
        /// So many, counted from the first in the base block, are native to the display.
        native_timings: u8 = bits(0, 3, 0),
    }
}

impl Cta {
    pub fn data_blocks(&self) -> &[Slot<DataBlock>] {
        self.data_blocks.as_deref().unwrap_or_default()
    }

    pub fn detailed_timings(&self) -> impl Iterator<Item = &DetailedTiming> {
        self.descriptors.iter().filter_map(|descriptor| match &descriptor.content {
            Descriptor::DetailedTiming(timing) => Some(timing),
            _ => None,
        })
    }
}
