//! A mode as each kind of timing descriptor describes it.

use serde_json::json;

use super::EditError;
use crate::edid::field::Json;
use crate::edid::{Edid, ListedMode};
use crate::timing::{self, Axis, Mode};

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
pub(super) fn detailed(mode: &Mode, (width_mm, height_mm): (u32, u32)) -> Json {
    let fields = if mode.interlaced { 2 } else { 1 };
    let v = Axis { active: mode.v.active / fields, ..mode.v };
    let mut signal = signal(mode);
    signal["type"] = "digital_separate".into();
    let rest = json!({
        "type": "detailed_timing",
        "h_border": 0, "v_border": 0,
        "width_mm": width_mm, "height_mm": height_mm,
        "signal": signal,
    });
    merged([lengths(mode, [mode.h, v]), rest])
}

/// A DisplayID timing of type I or VII, which counts the lines of a frame.
pub(super) fn displayid(mode: &Mode, preferred: bool) -> Json {
    let rest = json!({ "aspect": "undefined", "preferred": preferred.then_some(true) });
    merged([lengths(mode, mode.frame_axes()), signal(mode), rest])
}

fn lengths(mode: &Mode, [h, v]: [Axis; 2]) -> Json {
    json!({
        "pixel_clock_khz": mode.pixel_clock_khz,
        "h_active": h.active, "h_blank": h.blank(), "h_front": h.front, "h_sync": h.sync,
        "v_active": v.active, "v_blank": v.blank(), "v_front": v.front, "v_sync": v.sync,
    })
}

fn signal(mode: &Mode) -> Json {
    json!({
        "interlaced": mode.interlaced,
        "h_sync_positive": mode.h.sync_positive,
        "v_sync_positive": mode.v.sync_positive,
    })
}

fn merged<const N: usize>(objects: [Json; N]) -> Json {
    let entries = objects.iter().filter_map(Json::as_object).flatten();
    entries.filter(|(_, value)| !value.is_null()).map(|(key, value)| (key, value.clone())).collect()
}
