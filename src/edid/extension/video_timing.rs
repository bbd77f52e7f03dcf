//! The video timing block extension (VTB-EXT, release A).

use crate::edid::ModeList;
use crate::edid::base::{CvtCode, DESCRIPTOR, Descriptor, StandardEntry};
use crate::edid::field::*;

const FIRST_TIMING: usize = 5;

/// The codec of as many timings as byte `count` says.
const fn timings<C>(count: usize, timing: C) -> Confined<Starting<List<C>>> {
    BEFORE_CHECKSUM.confining(starting(FIRST_TIMING, counted(byte(count), timing)))
}

record! {
    pub struct VideoTimings {
        /// Version
        version: u8 = byte(1),
        /// Detailed timings
        descriptors: Vec<Slot<Descriptor>> = timings(2, DESCRIPTOR),
        /// CVT codes
        cvt_codes: Vec<CvtCode> = timings(3, Nested),
        /// Standard timings
        standard_timings: Vec<StandardEntry> = timings(4, Nested),
        /// Padding
        padding_hex: Bytes = BEFORE_CHECKSUM.leftover(),
        /// Checksum
        wrong_checksum: Option<u8> = BLOCK_CHECKSUM,
    }
}

impl VideoTimings {
    pub fn list_modes(&self, modes: &mut ModeList) {
        for descriptor in &self.descriptors {
            if let Descriptor::DetailedTiming(timing) = &descriptor.content {
                timing.list_modes(modes);
            }
        }
        self.cvt_codes.iter().for_each(|code| code.list_modes(modes));
        // This block has its own codes for CVT, so a standard timing that is no DMT means GTF.
        self.standard_timings.iter().for_each(|entry| entry.list_modes(false, modes));
    }
}
