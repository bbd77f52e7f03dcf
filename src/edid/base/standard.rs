//! Modes given by size and rate: standard timings and CVT codes (E-EDID 1.4 sections 3.9, 3.10.3.8).

use super::REVISION;
use crate::edid::field::*;
use crate::edid::{ModeList, Origin};
use crate::timing::{self, Blanking};

/// The codec of `places` standard timings.
pub(crate) const fn standard_timings(places: usize) -> List<Nested> {
    padded(places, &[1, 1], Nested)
}

choice! {
    pub enum StandardEntry {
        /// Unused
        Unused(Unused) = "unused" if tag(0, 1).and(1, 1),
        /// Timing
        Timing(StandardTiming) = "timing" if UNTAGGED,
        /// Invalid code
        Invalid(InvalidStandardCode) = "invalid" if UNTAGGED,
    }
}

const ASPECTS: [Aspect; 4] = [Aspect::R16x10, Aspect::R4x3, Aspect::R5x4, Aspect::R16x9];
const ASPECTS_BEFORE_1_3: [Aspect; 4] = [Aspect::R1x1, Aspect::R4x3, Aspect::R5x4, Aspect::R16x9];

/// An extension block has no EDID revision, and is younger than 1.3.
fn is_before_1_3(block: &Block) -> bool {
    block[0] == 0 && block[REVISION] < 3
}

record! {
    pub struct Unused {}

    pub struct StandardTiming {
        /// Width
        h_active: u16 = byte(0).codes(2, 255).plus(31).times(8),
        /// Aspect ratio
        aspect: Aspect = either(is_before_1_3, bits(1, 7, 6).lookup(&ASPECTS_BEFORE_1_3), bits(1, 7, 6).lookup(&ASPECTS)),
        /// Refresh rate
        refresh_hz: u8 = bits(1, 5, 0).plus(60),
    }

    pub struct InvalidStandardCode {
        /// Code
        code_hex: Bytes = raw(0, 2),
    }

    pub struct StandardTimings {
        /// Timings
        timings: Vec<StandardEntry> = at(5, standard_timings(6)),
        /// Padding
        padding_hex: Bytes = usually(17, b"\n"),
    }

    pub struct CvtCodes {
        /// Version
        version: u8 = byte(5),
        /// Codes
        codes: Vec<CvtCode> = at(6, padded(4, &[0; 3], Nested)),
    }

    pub struct CvtCode {
        /// Height
        v_active: u16 = byte(0).high(bits(1, 7, 4)).plus(1).times(2),
        /// Aspect ratio
        aspect: Aspect = bits(1, 3, 2).lookup(&[Aspect::R4x3, Aspect::R16x9, Aspect::R16x10, Aspect::R15x9]),
        /// Preferred rate
        preferred_refresh_hz: u8 = bits(2, 6, 5).lookup(&[50, 60, 75, 85]),
        /// Rates
        rates: Set<CvtRate> = bits(2, 4, 0),
    }
}

named! {
    /// The codes are those of a CVT range descriptor's preferred ratio, and then 1:1.
    pub enum Aspect {
        R4x3 = 0 "4:3",
        R16x9 = 1 "16:9",
        R16x10 = 2 "16:10",
        R5x4 = 3 "5:4",
        R15x9 = 4 "15:9",
        R1x1 = 8 "1:1",
    }

    pub enum CvtRate {
        Hz50 = 4 "50 Hz",
        Hz60 = 3 "60 Hz",
        Hz75 = 2 "75 Hz",
        Hz85 = 1 "85 Hz",
        Hz60Reduced = 0 "60 Hz reduced blanking",
    }
}

impl Aspect {
    fn across_and_down(self) -> (u32, u32) {
        match self {
            Self::R4x3 => (4, 3),
            Self::R16x9 => (16, 9),
            Self::R16x10 => (16, 10),
            Self::R5x4 => (5, 4),
            Self::R15x9 => (15, 9),
            Self::R1x1 | Self::Other(_) => (1, 1),
        }
    }
}

impl CvtRate {
    pub fn hz(self) -> u8 {
        match self {
            Self::Hz50 => 50,
            Self::Hz60 | Self::Hz60Reduced | Self::Other(_) => 60,
            Self::Hz75 => 75,
            Self::Hz85 => 85,
        }
    }
}

impl StandardTiming {
    pub fn v_active(&self) -> u16 {
        let (across, down) = self.aspect.across_and_down();
        (u32::from(self.h_active) * down / across) as u16
    }

    /// The DMT that has this code, if one does.
    pub fn dmt_id(&self) -> Option<u8> {
        let aspect = ASPECTS.iter().position(|aspect| *aspect == self.aspect)? as u16;
        timing::dmt_of_standard_code(
            (self.h_active / 8 - 31) << 8 | aspect << 6 | u16::from(self.refresh_hz - 60),
        )
    }
}

impl StandardEntry {
    pub fn is_dmt(&self) -> bool {
        matches!(self, Self::Timing(code) if code.dmt_id().is_some())
    }

    /// A code that is no DMT means GTF, or CVT on a display that announces CVT.
    pub fn list_modes(&self, uses_cvt: bool, modes: &mut ModeList) {
        let Self::Timing(code) = self else { return };
        let (width, height, hz) = (code.h_active, code.v_active(), code.refresh_hz.into());
        match code.dmt_id() {
            Some(id) => modes.add_dmt(id, self),
            None if uses_cvt => modes.add(
                Origin::Named("CVT"),
                timing::cvt(width, height, hz, Blanking::Standard),
                self,
            ),
            None => modes.add(Origin::Named("GTF"), timing::gtf(width, height, hz), self),
        }
    }
}

impl CvtCode {
    pub fn list_modes(&self, modes: &mut ModeList) {
        let (across, down) = self.aspect.across_and_down();
        let width = (u32::from(self.v_active) * across / down / 8 * 8) as u16;
        for rate in self.rates.iter() {
            let is_reduced = rate == CvtRate::Hz60Reduced;
            let blanking = if is_reduced { Blanking::Reduced } else { Blanking::Standard };
            let hz = rate.hz().into();
            modes.add(Origin::Named("CVT"), timing::cvt(width, self.v_active, hz, blanking), self);
        }
    }
}
