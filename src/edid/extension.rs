//! The kinds of extension block.

use super::cta::Cta;
use super::displayid::DisplayId;
use super::field::*;
use super::{ModeList, Summary};

choice! {
    /// Any block after the first.
    pub enum Extension {
        /// CTA-861 extension
        Cta(Cta) = "cta" if tag(0, super::cta::TAG),
        /// DisplayID extension
        DisplayId(DisplayId) = "displayid" if tag(0, 0x70),
        /// Unknown extension
        Unknown(UnknownExtension) = "unknown" if UNTAGGED,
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
    pub fn list_modes(&self, modes: &mut ModeList) {
        match self {
            Self::Cta(cta) => cta.list_modes(modes),
            Self::DisplayId(displayid) => displayid.list_modes(modes),
            Self::Unknown(_) => {}
        }
    }

    pub fn summarise(&self, summary: &mut Summary) {
        match self {
            Self::Cta(cta) => cta.summarise(summary),
            Self::DisplayId(displayid) => displayid.summarise(summary),
            Self::Unknown(_) => {}
        }
    }
}
