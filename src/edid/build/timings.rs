//! A mode as each kind of timing descriptor describes it.

use super::EditError;
use crate::edid::base::{Descriptor, DetailedTiming, SeparateSync, Signal};
use crate::edid::displayid::timing::{TimingAspect, TypeI, TypeVii};
use crate::edid::field::Slot;
use crate::edid::{Edid, ListedMode};
use crate::timing::{self, Mode};

/// The step of the pixel clock in the coarsest descriptor.
pub(super) const CLOCK_STEP_KHZ: u32 = 10;

/// CTA-861's 1080i with 1250 lines: the one format whose two fields are of equal length.
const EQUAL_FIELDS_VIC: u8 = 39;

/// `mode` as it is stored. Linux ignores a timing's borders, so they are made part of the porches.
pub(super) fn checked(mode: &Mode) -> Result<Mode, EditError> {
    match mode.defect().or_else(|| obstacle(mode)) {
        Some(reason) => Err(EditError::Mode { mode: *mode, reason }),
        None => Ok(mode.without_borders()),
    }
}

/// Why no descriptor can hold `mode`, where the refusal of a single field would not tell.
fn obstacle(mode: &Mode) -> Option<String> {
    let has_equal_fields = mode.interlaced && !mode.half_line;
    if has_equal_fields && Some(*mode) != timing::vic(EQUAL_FIELDS_VIC) {
        let lines = mode.v_total();
        Some(format!("an EDID's interlaced frame has an odd number of lines, not {lines}"))
    } else if mode.h.active.min(mode.v.active) <= 2 {
        Some("a picture so small is read as an unused descriptor".into())
    } else {
        None
    }
}

/// Whether the two are one signal, give or take the rounding of the clock.
pub(super) fn is_same(one: &Mode, other: &Mode) -> bool {
    let pixel_clock_khz = one.pixel_clock_khz;
    one.without_borders() == Mode { pixel_clock_khz, ..other.without_borders() }
        && pixel_clock_khz.abs_diff(other.pixel_clock_khz) <= CLOCK_STEP_KHZ / 2
}

/// Whether `edid` offers `mode`, in whatever way.
pub(super) fn is_listed(edid: &Edid, mode: &Mode) -> bool {
    edid.modes().iter().any(|listed| is_same(&listed.mode, mode))
}

/// Where `edid` spells out `mode`.
pub(super) fn find(edid: &Edid, mode: &Mode) -> Option<ListedMode> {
    edid.modes().into_iter().find(|listed| listed.is_detailed() && is_same(&listed.mode, mode))
}

/// The 18-byte detailed timing, which counts the lines of one field.
pub(super) fn detailed(mode: &Mode, (width_mm, height_mm): (u32, u32)) -> Slot<Descriptor> {
    let Mode { pixel_clock_khz, h, v, interlaced, .. } = *mode;
    let (h_sync_positive, v_sync_positive) = (h.sync_positive, v.sync_positive);
    let sync = SeparateSync { interlaced, stereo: None, h_sync_positive, v_sync_positive };
    let v_active = v.active / if interlaced { 2 } else { 1 };
    #[rustfmt::skip]
    let timing = DetailedTiming {
        pixel_clock_khz, width_mm, height_mm, signal: Signal::Separate(sync),
        h_active: h.active, h_blank: h.blank(), h_front: h.front, h_sync: h.sync, h_border: 0,
        v_active, v_blank: v.blank(), v_front: v.front, v_sync: v.sync, v_border: 0,
    };
    Descriptor::DetailedTiming(timing).into()
}

/// DisplayID's types I and VII have the same fields, and count the lines of a frame.
macro_rules! displayid_timing {
    ($function:ident -> $record:ident) => {
        pub(super) fn $function(mode: &Mode, preferred: bool) -> $record {
            let (Mode { pixel_clock_khz, interlaced, .. }, [h, v]) = (*mode, mode.frame_axes());
            $record {
                pixel_clock_khz,
                interlaced,
                preferred,
                aspect: TimingAspect::Undefined,
                stereo: None,
                h_active: h.active,
                h_blank: h.blank(),
                h_front: h.front,
                h_sync: h.sync,
                v_active: v.active,
                v_blank: v.blank(),
                v_front: v.front,
                v_sync: v.sync,
                h_sync_positive: h.sync_positive,
                v_sync_positive: v.sync_positive,
            }
        }
    };
}

displayid_timing!(type_i -> TypeI);
displayid_timing!(type_vii -> TypeVii);
