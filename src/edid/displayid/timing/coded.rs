//! Timings that are named by a code: types IV and VIII.

use crate::edid::ModeList;
use crate::edid::field::*;
use crate::timing::{self, Mode};

named! {
    /// The table that the codes of a block refer to.
    pub enum CodeType {
        Dmt = 0 "DMT",
        Vic = 1 "VIC",
        HdmiVic = 2 "HDMI VIC",
    }
}

impl CodeType {
    /// The timing that `code` stands for.
    pub fn mode(self, code: u16) -> Option<Mode> {
        let code = code.try_into().ok()?;
        match self {
            Self::Dmt => timing::dmt(code),
            Self::Vic => timing::vic(code),
            Self::HdmiVic => timing::vic_of_hdmi_vic(code).and_then(timing::vic),
            Self::Other(_) => None,
        }
    }

    /// `code` is the model's own field. No table has a code above 255.
    pub fn list_mode<T: Value + Copy + TryInto<u8>>(self, code: &T, modes: &mut ModeList) {
        let Ok(number) = (*code).try_into() else { return };
        match self {
            Self::Dmt => modes.add_dmt(number, code),
            Self::Vic => modes.add_vic(number, code),
            Self::HdmiVic => modes.add_hdmi_vic(number, code),
            Self::Other(_) => {}
        }
    }
}

/// The codec of type VIII codes, which have two bytes if bit 3 of byte `options` is set.
pub(crate) const fn type_viii_codes(options: usize) -> Strided<WholeEntry> {
    strided(bit(options, 3).plus(1), WholeEntry)
}

/// The codec of a number that fills its entry of one or two bytes.
pub(crate) struct WholeEntry;

impl Codec<u16> for WholeEntry {
    fn read(&self, reader: &mut Reader) -> Option<u16> {
        le(0, reader.remaining()).read(reader)
    }

    fn write(&self, code: &u16, writer: &mut Writer) -> Written {
        le(0, writer.remaining()).write(code, writer)
    }
}
