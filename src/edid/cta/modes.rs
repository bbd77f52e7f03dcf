//! The modes that a CTA-861 block offers.

use super::{Cta, DataBlock, VideoFormat};
use crate::edid::base::Descriptor;
use crate::edid::displayid::timing::{Computed, Detailed};
use crate::edid::{ModeList, Origin};
use crate::timing;

impl Cta {
    /// The detailed timings come first, so that their numbers are those that references use.
    pub fn list_modes(&self, modes: &mut ModeList) {
        for descriptor in &self.descriptors {
            match &descriptor.content {
                Descriptor::DetailedTiming(timing) => timing.list_modes(modes),
                other => other.list_coded_modes(false, modes),
            }
        }
        self.data_blocks().iter().for_each(|block| block.list_modes(modes));
    }
}

impl DataBlock {
    pub fn list_modes(&self, modes: &mut ModeList) {
        match self {
            Self::Video(video) => {
                video.formats.iter().for_each(|code| modes.add_vic(code.vic, code));
            }
            Self::Ycbcr420Video(video) => {
                for code in &video.formats {
                    modes.add(Origin::Vic420(code.vic), timing::vic(code.vic), code);
                }
            }
            Self::Hdmi(hdmi) => {
                hdmi.hdmi_vics().iter().for_each(|code| modes.add_hdmi_vic(*code, code));
            }
            Self::VideoFormats(block) => {
                block.formats.iter().for_each(|format| format.list_modes(modes));
            }
            Self::TypeVii(block) => block.timing.list_modes(modes),
            Self::TypeViii(block) => {
                block.codes.iter().for_each(|code| block.code_type.list_mode(code, modes));
            }
            Self::TypeX(block) => block.timings.iter().for_each(|timing| timing.list_modes(modes)),
            _ => {}
        }
    }
}

impl VideoFormat {
    fn list_modes(&self, modes: &mut ModeList) {
        let Some((width, height)) = self.size() else { return };
        for refresh_hz in self.rates_hz() {
            modes.add(Origin::Named("OVT"), timing::ovt(width, height, refresh_hz), self);
        }
    }
}
