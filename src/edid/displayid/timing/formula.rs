//! Timings that are given by size, rate and a CVT formula: types III, V, IX and X.

use super::{StereoUse, TimingAspect, stereo};
use crate::edid::field::*;
use crate::edid::{ModeList, Origin};
use crate::timing::{self, Blanking, Mode, Reduced3Options};

/// The length of a type X descriptor without its optional bytes.
const TYPE_X_BYTES: i64 = 6;

/// The codec of type X descriptors, whose extra length is in bits 6 to 4 of byte `options`.
pub(crate) const fn type_x_timings(options: usize) -> Strided<WholeSlot> {
    strided(bits(options, 6, 4).plus(TYPE_X_BYTES), WholeSlot)
}

named! {
    pub enum CvtFormula {
        Standard = 0 "CVT",
        Reduced = 1 "CVT reduced blanking",
        Reduced2 = 2 "CVT reduced blanking 2",
        Reduced3 = 3 "CVT reduced blanking 3",
    }

    pub enum TypeVFormula {
        Reduced2 = 0 "CVT reduced blanking 2",
        Custom = 1 "custom reduced blanking" formerly "CVT reduced blanking",
    }
}

record! {
    /// From DisplayID 1.3.
    pub struct TypeIii {
        /// Formula
        formula: CvtFormula = bits(0, 6, 4),
        /// Width
        h_active: u32 = byte(1).plus(1).times(8),
        /// Aspect ratio
        aspect: TimingAspect = bits(0, 3, 0),
        /// Refresh rate
        refresh_hz: u16 = bits(2, 6, 0).plus(1),
        /// Interlaced
        interlaced: bool = bit(2, 7),
        /// Preferred
        preferred: bool = bit(0, 7),
    }

    /// From DisplayID 1.3.
    pub struct TypeV {
        /// Formula
        formula: TypeVFormula = bits(0, 1, 0).codes(0, 1),
        /// Width
        h_active: u32 = le(2, 2).plus(1),
        /// Height
        v_active: u32 = le(4, 2).plus(1),
        /// Refresh rate
        refresh_hz: u16 = byte(6).plus(1),
        /// Also at 1000/1001 of the rate
        fractional_rate: bool = bit(0, 4),
        /// Stereo
        stereo: Option<StereoUse> = stereo(0),
        /// Preferred
        preferred: bool = bit(0, 7),
    }

    /// From DisplayID 2.0.
    pub struct TypeIx {
        /// Formula
        formula: CvtFormula = bits(0, 2, 0),
        /// Width
        h_active: u32 = le(1, 2).plus(1),
        /// Height
        v_active: u32 = le(3, 2).plus(1),
        /// Refresh rate
        refresh_hz: u16 = byte(5).plus(1),
        /// Also at 1000/1001 of the rate
        fractional_rate: bool = bit(0, 4),
        /// Stereo
        stereo: Option<StereoUse> = stereo(0),
    }

    /// From DisplayID 2.1: six bytes, or up to two more.
    pub struct TypeX {
        /// Formula
        formula: CvtFormula = bits(0, 2, 0),
        /// Width
        h_active: u32 = le(1, 2).plus(1),
        /// Height
        v_active: u32 = le(3, 2).plus(1),
        /// Refresh rate
        refresh_hz: u16 = widening(byte(5).plus(1), bits(6, 1, 0)),
        /// Variant of the formula
        ///
        /// With reduced blanking 2, the mode also runs at 1000/1001 of its rate. With reduced
        /// blanking 3, the horizontal blanking is 160 pixels rather than 80.
        formula_variant: bool = bit(0, 4),
        /// Early vertical sync
        early_v_sync: bool = bit(0, 3),
        /// Stereo
        stereo: Option<StereoUse> = stereo(0),
        /// YCbCr 4:2:0
        ycbcr_420: bool = bit(0, 7),
        /// Steps of horizontal blanking
        h_blank_steps: Option<u8> = optional(bits(6, 4, 2)),
        /// Steps of vertical blanking time
        v_blank_steps: Option<u8> = optional(bits(6, 7, 5)),
        /// Short vertical blanking
        short_v_blank: Option<bool> = optional(bit(7, 0)),
    }
}

impl CvtFormula {
    fn mode(self, width: u32, height: u32, refresh_hz: u16) -> Option<Mode> {
        let blanking = match self {
            Self::Standard => Blanking::Standard,
            Self::Reduced => Blanking::Reduced,
            Self::Reduced2 => Blanking::Reduced2,
            Self::Reduced3 => Blanking::Reduced3,
            Self::Other(_) => return None,
        };
        timing::cvt(width.try_into().ok()?, height.try_into().ok()?, refresh_hz.into(), blanking)
    }
}

/// A descriptor whose timing a CVT formula gives.
pub(crate) trait Computed: Value + Sized {
    /// `None` for a reserved formula, or where the formula has no answer.
    fn mode(&self) -> Option<Mode>;

    fn is_preferred(&self) -> bool {
        false
    }

    fn list_modes(&self, modes: &mut ModeList) {
        modes.add_with_preference(Origin::Named("CVT"), self.mode(), self.is_preferred(), self);
    }
}

impl Computed for TypeIii {
    fn mode(&self) -> Option<Mode> {
        let (across, down) = self.aspect.across_and_down()?;
        let height = self.h_active * down / across;
        if !self.interlaced {
            return self.formula.mode(self.h_active, height, self.refresh_hz);
        }
        let blanking = match self.formula {
            CvtFormula::Standard => Blanking::Standard,
            CvtFormula::Reduced => Blanking::Reduced,
            _ => return None,
        };
        let (width, height) = (self.h_active.try_into().ok()?, height.try_into().ok()?);
        timing::cvt_interlaced(width, height, self.refresh_hz.into(), blanking)
    }

    fn is_preferred(&self) -> bool {
        self.preferred
    }
}

impl Computed for TypeV {
    /// The descriptor has no room for custom parameters, so sources compute both formulas alike.
    fn mode(&self) -> Option<Mode> {
        CvtFormula::Reduced2.mode(self.h_active, self.v_active, self.refresh_hz)
    }

    fn is_preferred(&self) -> bool {
        self.preferred
    }
}

impl Computed for TypeIx {
    fn mode(&self) -> Option<Mode> {
        self.formula.mode(self.h_active, self.v_active, self.refresh_hz)
    }
}

impl Computed for TypeX {
    fn mode(&self) -> Option<Mode> {
        if self.formula != CvtFormula::Reduced3 {
            return self.formula.mode(self.h_active, self.v_active, self.refresh_hz);
        }
        let (width, height) = (self.h_active.try_into().ok()?, self.v_active.try_into().ok()?);
        timing::cvt_reduced_3(width, height, self.refresh_hz.into(), self.reduced_3_options())
    }
}

impl TypeX {
    fn reduced_3_options(&self) -> Reduced3Options {
        let steps = i32::from(self.h_blank_steps.unwrap_or(0));
        let h_blank = match (self.formula_variant, steps) {
            (false, _) => 80 + 8 * steps,
            (true, ..=5) => 160 + 8 * steps,
            // 200 pixels is the maximum, so the last two codes fill the gap below 160.
            (true, _) => 160 - 8 * (steps - 5),
        };
        let (min_us, step_us) =
            if self.short_v_blank == Some(true) { (300.0, 20.0) } else { (460.0, 35.0) };
        let min_v_blank_us = min_us + step_us * f64::from(self.v_blank_steps.unwrap_or(0));
        Reduced3Options { h_blank, min_v_blank_us, early_v_sync: self.early_v_sync }
    }
}
