//! The data blocks that hold timing descriptors or codes.

use super::DataBlock;
use super::timing::*;
use crate::edid::field::*;

/// The byte of the block's revision, which also says how to read the descriptors.
const OPTIONS: usize = 1;
const EXTRA_BYTES: Bits = bits(OPTIONS, 6, 4);
const CODE_TYPE: Bits = bits(OPTIONS, 7, 6);
const DSC_PASS_THROUGH: Bits = bit(OPTIONS, 3);
const TYPE_VII_TIMINGS: Strided<WholeSlot> =
    strided(EXTRA_BYTES.plus(DETAILED_BYTES as i64), WholeSlot);

record! {
    pub struct TypeIBlock {
        /// Timings
        timings: Vec<TypeI> = list(Nested),
    }

    pub struct TypeIiBlock {
        /// Timings
        timings: Vec<TypeIi> = list(Nested),
    }

    pub struct TypeIiiBlock {
        /// Timings
        timings: Vec<TypeIii> = list(Nested),
    }

    pub struct TypeIvBlock {
        /// Kind of code
        code_type: CodeType = CODE_TYPE,
        /// Codes
        codes: Vec<u8> = list(byte(0)),
    }

    pub struct TypeVBlock {
        /// Timings
        timings: Vec<TypeV> = list(Nested),
    }

    pub struct TypeViBlock {
        /// Timings
        timings: Vec<TypeVi> = list(Nested),
    }

    pub struct TypeViiBlock {
        /// DSC pass-through
        dsc_pass_through: bool = DSC_PASS_THROUGH,
        /// Extra length of each timing
        extra_bytes: Option<u8> = EXTRA_BYTES.none_if(0),
        /// Timings
        timings: Vec<Slot<TypeVii>> = TYPE_VII_TIMINGS,
    }

    pub struct TypeViiRevision2Block {
        /// DSC pass-through
        dsc_pass_through: bool = DSC_PASS_THROUGH,
        /// Extra length of each timing
        extra_bytes: Option<u8> = EXTRA_BYTES.none_if(0),
        /// Timings
        timings: Vec<Slot<TypeViiRevision2>> = TYPE_VII_TIMINGS,
    }

    pub struct TypeViiiBlock {
        /// Kind of code
        code_type: CodeType = CODE_TYPE,
        /// Two bytes per code
        two_byte_codes: bool = bit(OPTIONS, 3),
        /// YCbCr 4:2:0
        ycbcr_420: bool = bit(OPTIONS, 5),
        /// Codes
        codes: Vec<u16> = type_viii_codes(OPTIONS),
    }

    pub struct TypeIxBlock {
        /// Timings
        timings: Vec<TypeIx> = list(Nested),
    }

    pub struct TypeXBlock {
        /// Extra length of each timing
        extra_bytes: Option<u8> = EXTRA_BYTES.none_if(0),
        /// Timings
        timings: Vec<Slot<TypeX>> = type_x_timings(OPTIONS),
    }
}

impl DataBlock {
    /// Whether a timing of the block may be sent as YCbCr 4:2:0.
    pub fn offers_ycbcr_420(&self) -> bool {
        match self {
            Self::TypeViiRevision2(block) => block.timings.iter().any(|it| it.ycbcr_420),
            Self::TypeViii(block) => block.ycbcr_420,
            Self::TypeX(block) => block.timings.iter().any(|it| it.ycbcr_420),
            _ => false,
        }
    }

    /// The stereo code of each timing that has one other than "none".
    pub fn stereo_codes(&self) -> impl Iterator<Item = &StereoUse> {
        macro_rules! among {
            ($($variant:ident),+) => {
                match self {
                    $(Self::$variant(it) => it.timings.iter().flat_map(|it| &it.stereo).collect(),)+
                    _ => Vec::new(),
                }
            };
        }
        among!(TypeI, TypeIi, TypeV, TypeVi, TypeVii, TypeViiRevision2, TypeIx, TypeX).into_iter()
    }
}
