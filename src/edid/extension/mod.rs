//! The kinds of extension block.

mod block_map;
mod display_codes;
mod display_information;
mod localized_strings;
mod video_timing;

pub(crate) use block_map::*;
pub(crate) use display_codes::*;
pub(crate) use display_information::*;
pub(crate) use localized_strings::*;
pub(crate) use video_timing::*;

use super::cta::{self, Cta};
use super::displayid::DisplayId;
use super::field::*;
use super::{ModeList, Summary};

choice! {
    /// Any block after the first.
    pub enum Extension {
        /// CTA-861 extension
        Cta(Cta) = "cta" if tag(0, cta::TAG),
        /// DisplayID extension
        DisplayId(DisplayId) = "displayid" if tag(0, 0x70),
        /// Video timing extension
        VideoTiming(VideoTimings) = "video_timings" if tag(0, 0x10),
        /// Display information extension
        DisplayInformation(DisplayInformation) = "display_information" if tag(0, 0x40),
        /// Localized string extension
        LocalizedStrings(LocalizedStrings) = "localized_strings" if tag(0, 0x50) => Identity,
        /// Block map
        BlockMap(BlockMap) = "block_map" if tag(0, 0xF0),
        /// Unknown extension
        Unknown(UnknownExtension) = "unknown" if UNTAGGED => Features,
    }
}

record! {
    pub struct UnknownExtension {
        /// Tag
        tag: u8 = byte(0),
        /// Data
        data_hex: Bytes = raw(1, 126),
        /// Checksum
        wrong_checksum: Option<u8> = BLOCK_CHECKSUM,
    }
}

impl Extension {
    pub fn as_cta(&self) -> Option<&Cta> {
        match self {
            Self::Cta(cta) => Some(cta),
            _ => None,
        }
    }

    /// The CTA-861 data blocks that a DisplayID section wraps.
    pub fn cta_blocks_in_displayid(&self) -> impl Iterator<Item = &Slot<cta::DataBlock>> {
        let blocks = match self {
            Self::DisplayId(displayid) => Some(displayid.cta_blocks()),
            _ => None,
        };
        blocks.into_iter().flatten()
    }

    pub fn list_modes(&self, modes: &mut ModeList) {
        match self {
            Self::Cta(cta) => cta.list_modes(modes),
            Self::DisplayId(displayid) => displayid.list_modes(modes),
            Self::VideoTiming(timings) => timings.list_modes(modes),
            _ => {}
        }
    }

    pub fn summarise(&self, summary: &mut Summary) {
        match self {
            Self::Cta(cta) => cta.summarise(summary),
            Self::DisplayId(displayid) => displayid.summarise(summary),
            _ => {}
        }
    }
}
