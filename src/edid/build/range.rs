//! Range limits that cover the modes.

use super::commit::changed;
use super::{Edited, Remark};
use crate::edid::EncodeError;
use crate::edid::base::{Descriptor, Formula, NoParameters, RangeLimits};
use crate::text::rounded;
use crate::timing::Mode;

/// The byte of the descriptor whose flags add 255 to a rate.
const RATE_FLAGS: usize = 4;
/// In Hz for the refresh rate, and in kHz for the line rate.
const MAX_RATE_BEFORE_1_4: u16 = 255;
const MAX_RATE: u16 = 510;
const MAX_CLOCK_MHZ: u16 = 2550;
const CLOCK_STEP_MHZ: u32 = 10;
const CVT_WIDTH_STEP: u32 = 8;
const MAX_CVT_WIDTH: u32 = 8184;

/// The tightest limits that admit one mode.
struct Need {
    refresh_hz: (u16, u16),
    line_rate_khz: (u16, u16),
    clock_mhz: u16,
}

impl Need {
    fn of(mode: &Mode) -> Self {
        // A rate that misses a whole number only by the rounding of the clock is that number.
        let around = |rate: Option<f64>| {
            let rate = rounded(rate.unwrap_or_default(), 2).max(1.0);
            (rate.floor() as u16, rate.ceil() as u16)
        };
        let clock_mhz = mode.pixel_clock_khz.div_ceil(1000).next_multiple_of(CLOCK_STEP_MHZ);
        Self {
            refresh_hz: around(mode.refresh_hz()),
            line_rate_khz: around(mode.line_rate_khz()),
            clock_mhz: clock_mhz.try_into().unwrap_or(u16::MAX),
        }
    }

    fn fits(&self, max_rate: u16) -> bool {
        self.refresh_hz.1.max(self.line_rate_khz.1) <= max_rate && self.clock_mhz <= MAX_CLOCK_MHZ
    }
}

/// Limits around `first`; none, as EDID 1.4 allows, if they could not grow to cover `modes`.
pub(super) fn limits(first: &Mode, modes: &[Mode]) -> Option<RangeLimits> {
    let Need { refresh_hz, line_rate_khz, clock_mhz } = Need::of(first);
    modes.iter().chain([first]).all(|mode| Need::of(mode).fits(MAX_RATE)).then(|| RangeLimits {
        min_refresh_hz: refresh_hz.0,
        max_refresh_hz: refresh_hz.1,
        min_line_rate_khz: line_rate_khz.0,
        max_line_rate_khz: line_rate_khz.1,
        max_pixel_clock_mhz: clock_mhz,
        formula: Formula::LimitsOnly(NoParameters::default()),
    })
}

/// Widens the base block's range limits, if it has any, as far towards `mode` as they go.
pub(super) fn widen(edited: &mut Edited, mode: &Mode) -> Result<(), EncodeError> {
    let base = edited.edid.base();
    let max_rate = if base.is_1_4() { MAX_RATE } else { MAX_RATE_BEFORE_1_4 };
    if base.range_limits().is_some() && !Need::of(mode).fits(max_rate) {
        edited.remarks.push(Remark::BeyondRangeLimits(*mode));
    }
    let mut descriptors = base.descriptors.clone();
    for descriptor in &mut descriptors {
        if let Descriptor::RangeLimits(limits) = &mut descriptor.content {
            let before = limits.clone();
            cover(limits, mode, max_rate);
            // A stray flag for "255 more" would gain a meaning beside the ones that are now set.
            if let Some(flags) =
                descriptor.reserved.0.get_mut(RATE_FLAGS).filter(|_| *limits != before)
            {
                *flags = 0;
            }
        }
    }
    let widened = changed(&edited.edid, |model| model.base.content.descriptors = descriptors)?;
    edited.accept(widened);
    Ok(())
}

fn cover(limits: &mut RangeLimits, mode: &Mode, max_rate: u16) {
    let need = Need::of(mode);
    for (min, max, (low, high)) in [
        (&mut limits.min_refresh_hz, &mut limits.max_refresh_hz, need.refresh_hz),
        (&mut limits.min_line_rate_khz, &mut limits.max_line_rate_khz, need.line_rate_khz),
    ] {
        (*min, *max) = (low.min(*min), high.min(max_rate).max(*max));
    }
    // A clock of zero sets no limit.
    let is_too_slow = (1..mode.pixel_clock_khz).contains(&limits.max_pixel_clock_khz());
    if is_too_slow {
        limits.max_pixel_clock_mhz = need.clock_mhz.min(MAX_CLOCK_MHZ);
    }
    if let Formula::Cvt(cvt) = &mut limits.formula {
        let width = mode.h.active.unsigned_abs().next_multiple_of(CVT_WIDTH_STEP);
        cvt.max_h_active = cvt.max_h_active.map(|max| max.max(width.min(MAX_CVT_WIDTH) as u16));
        if is_too_slow {
            cvt.clock_reduction_khz = 0;
        }
    }
}
