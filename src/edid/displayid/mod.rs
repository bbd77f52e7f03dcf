//! The DisplayID extension block, kept raw.

pub(crate) mod timing;

use super::field::*;
use super::{ModeList, Summary};

record! {
    pub struct DisplayId {
        /// Data
        data_hex: Bytes = raw(1, 126),
        /// Checksum
        wrong_checksum: Option<u8> = BLOCK_CHECKSUM,
    }
}

impl DisplayId {
    pub fn list_modes(&self, _: &mut ModeList) {}

    pub fn summarise(&self, _: &mut Summary) {}
}
