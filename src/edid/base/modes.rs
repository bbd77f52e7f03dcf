//! The modes that the base block offers.

use super::{Base, Descriptor, Formula, Signal, StandardEntry};
use crate::edid::ModeList;

impl Base {
    pub fn list_modes(&self, modes: &mut ModeList) {
        let first = self.detailed_timings().next();
        let first_is_preferred = self.is_1_4() || self.features.preferred_timing;
        for (index, timing) in
            self.detailed_timings().filter(|timing| !timing.is_filler()).enumerate()
        {
            let mode = match (&timing.signal, first) {
                (Signal::Spwg(_), Some(first)) => timing.mode_with(&first.signal),
                _ => timing.mode(),
            };
            modes.add_detailed(mode, index == 0 && first_is_preferred, timing, timing.fields());
        }

        let uses_cvt = self.is_1_4()
            && self.range_limits().is_some_and(|limits| matches!(limits.formula, Formula::Cvt(_)));
        self.established_timings.list_modes(modes);
        // Before EDID 1.2 no formula says what timing any other code stands for.
        let is_defined = |entry: &&StandardEntry| self.revision >= 2 || entry.is_dmt();
        for entry in self.standard_timings.iter().filter(is_defined) {
            entry.list_modes(uses_cvt, modes);
        }
        self.descriptors().for_each(|descriptor| descriptor.list_coded_modes(uses_cvt, modes));
    }
}

impl Descriptor {
    /// The modes of a descriptor that is no detailed timing.
    pub fn list_coded_modes(&self, uses_cvt: bool, modes: &mut ModeList) {
        match self {
            Self::StandardTimings(more) => {
                more.timings.iter().for_each(|entry| entry.list_modes(uses_cvt, modes))
            }
            Self::CvtCodes(cvt) => cvt.codes.iter().for_each(|code| code.list_modes(modes)),
            Self::EstablishedIii(more) => more.timings.list_modes(modes),
            _ => {}
        }
    }
}
