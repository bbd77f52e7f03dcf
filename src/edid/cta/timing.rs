//! DisplayID's timing descriptors inside data blocks (CTA-861-I section 7.5.17).

use crate::edid::displayid::timing::{
    CodeType, DETAILED_BYTES, TypeViiRevision2, TypeX, type_viii_codes, type_x_timings,
};
use crate::edid::field::*;

const OPTIONS: usize = 2;
const REVISION: Bits = bits(OPTIONS, 2, 0);

record! {
    pub struct TypeViiBlock {
        /// Revision
        revision: u8 = REVISION,
        /// DSC pass-through
        dsc_pass_through: bool = bit(OPTIONS, 3),
        /// Timing
        timing: TypeViiRevision2 = next(fixed(DETAILED_BYTES, Nested)),
    }

    pub struct TypeViiiBlock {
        /// Revision
        revision: u8 = REVISION,
        /// Kind of code
        code_type: CodeType = bits(OPTIONS, 7, 6),
        /// YCbCr 4:2:0
        ycbcr_420: bool = bit(OPTIONS, 5),
        /// Length of each code
        code_bytes: u8 = bit(OPTIONS, 3).plus(1),
        /// Codes
        codes: Vec<u16> = type_viii_codes(OPTIONS),
    }

    pub struct TypeXBlock {
        /// Revision
        revision: u8 = REVISION,
        /// Length of each timing
        descriptor_bytes: u8 = bits(OPTIONS, 6, 4).plus(6),
        /// Timings
        timings: Vec<Slot<TypeX>> = type_x_timings(OPTIONS),
    }
}
