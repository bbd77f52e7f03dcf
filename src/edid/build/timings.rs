//! A mode as each kind of timing descriptor describes it.

use serde_json::json;

use crate::edid::field::Json;
use crate::edid::{Edid, ListedMode};
use crate::timing::{self, Axis, Mode};

/// The step of the pixel clock in the coarsest descriptor.
pub(super) const CLOCK_STEP_KHZ: u32 = 10;

/// Why no descriptor can hold `mode`, where the refusal of a single field would not tell.
pub(super) fn obstacle(mode: &Mode) -> Option<String> {
    let has_equal_fields = mode.interlaced && !mode.half_line;
    if has_equal_fields && Some(*mode) != timing::vic(39) {
        let lines = mode.v_total();
        Some(format!("an EDID's interlaced frame has an odd number of lines, not {lines}"))
    } else if mode.h.active.min(mode.v.active) <= 2 {
        Some("a picture so small is read as an unused descriptor".into())
    } else {
        None
    }
}

/// Where `edid` spells out `mode`, give or take the rounding of its clock.
pub(super) fn find(edid: &Edid, mode: &Mode) -> Option<ListedMode> {
    edid.modes().into_iter().filter(ListedMode::is_detailed).find(|listed| {
        let Mode { pixel_clock_khz, .. } = listed.mode;
        listed.mode == Mode { pixel_clock_khz, ..*mode }
            && pixel_clock_khz.abs_diff(mode.pixel_clock_khz) <= CLOCK_STEP_KHZ / 2
    })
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
