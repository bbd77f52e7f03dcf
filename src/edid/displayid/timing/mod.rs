//! The timing descriptors of DisplayID. CTA-861 carries types VII, VIII and X as well.

mod coded;
mod detailed;
mod formula;

pub(crate) use coded::*;
pub(crate) use detailed::*;
pub(crate) use formula::*;

use crate::edid::field::*;

/// Where every kind of descriptor keeps its stereo code, within its byte of options.
const fn stereo(index: usize) -> NoneIf {
    bits(index, 6, 5).none_if(0)
}

named! {
    pub enum StereoUse {
        Always = 1 "always",
        UserChoice = 2 "as the user chooses",
    }

    pub enum TimingAspect {
        R1x1 = 0 "1:1",
        R5x4 = 1 "5:4",
        R4x3 = 2 "4:3",
        R15x9 = 3 "15:9",
        R16x9 = 4 "16:9",
        R16x10 = 5 "16:10",
        R64x27 = 6 "64:27",
        R256x135 = 7 "256:135",
        Undefined = 8 "undefined",
    }
}

impl TimingAspect {
    pub fn across_and_down(self) -> Option<(u32, u32)> {
        let (across, down) = self.name()?.split_once(':')?;
        across.parse().ok().zip(down.parse().ok())
    }
}
