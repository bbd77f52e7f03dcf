//! The CTA-861 extension block, kept raw.

use super::field::*;
use super::{ModeList, Summary};

record! {
    pub struct Cta {
        /// Data
        data_hex: Bytes = raw(1, 126),
        /// Checksum
        wrong_checksum: Option<u8> = BLOCK_CHECKSUM,
    }
}

impl Cta {
    pub fn list_modes(&self, _: &mut ModeList) {}

    pub fn summarise(&self, _: &mut Summary) {}
}
