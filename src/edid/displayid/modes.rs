//! The modes that a DisplayID section offers.

use super::timing::{Computed, Detailed};
use super::*;
use crate::edid::ModeList;

impl DisplayId {
    pub fn list_modes(&self, modes: &mut ModeList) {
        self.blocks().for_each(|block| block.list_modes(modes));
    }
}

impl DataBlock {
    fn list_modes(&self, modes: &mut ModeList) {
        match self {
            Self::TypeI(block) => block.timings.iter().for_each(|one| one.list_modes(modes)),
            Self::TypeIi(block) => block.timings.iter().for_each(|one| one.list_modes(modes)),
            Self::TypeIii(block) => block.timings.iter().for_each(|one| one.list_modes(modes)),
            Self::TypeV(block) => block.timings.iter().for_each(|one| one.list_modes(modes)),
            Self::TypeVi(block) => block.timings.iter().for_each(|one| one.list_modes(modes)),
            Self::TypeVii(block) => block.timings.iter().for_each(|one| one.list_modes(modes)),
            Self::TypeViiRevision2(block) => {
                block.timings.iter().for_each(|one| one.list_modes(modes));
            }
            Self::TypeIx(block) => block.timings.iter().for_each(|one| one.list_modes(modes)),
            Self::TypeX(block) => block.timings.iter().for_each(|one| one.list_modes(modes)),
            Self::TypeIv(block) => {
                block.codes.iter().for_each(|code| block.code_type.list_mode(code, modes));
            }
            Self::TypeViii(block) => {
                block.codes.iter().for_each(|code| block.code_type.list_mode(code, modes));
            }
            Self::Dmts(bitmap) => bitmap.dmt_ids.iter().for_each(|id| modes.add_dmt(*id, id)),
            Self::Vics(bitmap) => bitmap.vics.iter().for_each(|vic| modes.add_vic(*vic, vic)),
            Self::Stereo(stereo) | Self::Stereo2(stereo) => stereo.list_modes(modes),
            Self::Cta(cta) => cta.data_blocks.iter().for_each(|block| block.list_modes(modes)),
            _ => {}
        }
    }
}

impl StereoInterface {
    fn list_modes(&self, modes: &mut ModeList) {
        if matches!(self.applies_to, StereoTimings::MarkedAndListed | StereoTimings::Listed) {
            for list in &self.code_lists {
                list.codes.iter().for_each(|code| list.code_type.list_mode(code, modes));
            }
        }
    }
}
