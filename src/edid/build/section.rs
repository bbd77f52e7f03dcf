//! DisplayID sections: a timing for one that exists, and a whole new one.

use serde_json::json;

use super::parts::insert;
use super::{identity, timings};
use crate::edid::Edid;
use crate::edid::base::{Input, Interface};
use crate::edid::displayid::{DataBlock, DisplayId, MAX_PAYLOAD_BYTES};
use crate::edid::field::{Json, Value};
use crate::text::rounded;
use crate::timing::Mode;

const FIRST_YEAR: u16 = 2000;
const USUAL_BITS_PER_COLOR: u8 = 8;
const MAX_ASPECT_RATIO: f64 = 3.55;

/// Adds `timing` to `described`, which is the description of `section`.
pub(super) fn add_timing(section: &DisplayId, described: &mut Json, timing: Json) {
    let is_for_timings = |block: &DataBlock| match block {
        DataBlock::TypeI(_) => !section.version.is_2(),
        DataBlock::TypeVii(_) => section.version.is_2(),
        _ => false,
    };
    match section.blocks().position(is_for_timings) {
        Some(index) => insert(&mut described["data_blocks"][index]["timings"], None, timing),
        None => insert(&mut described["data_blocks"], None, timing_block(section, timing)),
    }
    // Filler that runs to the end of the block shrinks. Any less gives way to the computed length.
    if section.payload_bytes.is_some_and(|bytes| usize::from(bytes) < MAX_PAYLOAD_BYTES) {
        described["payload_bytes"] = Json::Null;
    }
}

fn timing_block(section: &DisplayId, timing: Json) -> Json {
    let kind = if section.version.is_2() { "type_7_timings" } else { "type_1_timings" };
    json!({ "type": kind, "timings": [timing] })
}

/// A section that follows `first` and holds only `timing`.
pub(super) fn further(first: &DisplayId, timing: Json) -> Json {
    let role = if first.version.is_2() { "primary_use" } else { "product_type" };
    json!({
        "type": "displayid", "version": first.version.to_json(),
        role: "extension section", "extension_sections": 0,
        "data_blocks": [timing_block(first, timing)],
    })
}

/// The first section of `edid`, with `mode` and what DisplayID 1.3 requires: a preferred timing,
/// and blocks for the product, its parameters and its interface. They repeat the base block.
pub(super) fn first(edid: &Edid, preferred: &Mode, mode: &Mode) -> Json {
    let base = edid.base();
    let bits_per_color = edid.summary().bits_per_color.unwrap_or(USUAL_BITS_PER_COLOR);
    let mut timings = vec![timings::displayid(preferred, true)];
    timings.extend((mode != preferred).then(|| timings::displayid(mode, false)));
    json!({
        "type": "displayid", "version": "1.3",
        "product_type": "standalone display", "extension_sections": 0,
        "data_blocks": [
            {
                "type": "product",
                "manufacturer": base.manufacturer.to_json(), "product_code": base.product_code,
                "serial_number": 0,
                "week": base.week.to_json(), "year": base.year.max(FIRST_YEAR), "name": "",
            },
            parameters(edid, preferred, bits_per_color),
            interface(&base.input, bits_per_color),
            { "type": "type_1_timings", "revision": 1, "timings": timings },
        ],
    })
}

fn parameters(edid: &Edid, native: &Mode, bits_per_color: u8) -> Json {
    let (width_mm, height_mm) = identity::size_mm(edid);
    let (h_active, v_active) = (native.h.active, native.v.active);
    let aspect_ratio = f64::from(h_active.max(v_active)) / f64::from(h_active.min(v_active));
    json!({
        "type": "parameters",
        "width_mm": width_mm, "height_mm": height_mm,
        "h_active": h_active, "v_active": v_active,
        "gamma": edid.base().gamma,
        "aspect_ratio": rounded(aspect_ratio, 2).min(MAX_ASPECT_RATIO),
        "native_bits_per_color": bits_per_color, "overall_bits_per_color": bits_per_color,
    })
}

fn interface(input: &Input, bits_per_color: u8) -> Json {
    let digital = |standard| json!({ "type": "digital", "standard": standard, "links": 1 });
    let link = match input {
        Input::Analog(_) => json!({ "type": "analog", "connector": "VGA" }),
        Input::Digital(input) => match input.interface {
            Some(Interface::Dvi) => digital("DVI-D"),
            Some(Interface::HdmiA) => digital("HDMI-A"),
            Some(Interface::HdmiB) => digital("HDMI-B"),
            Some(Interface::Mddi) => digital("MDDI"),
            Some(Interface::DisplayPort) => digital("DisplayPort"),
            // DisplayID has no code for a link that is not known.
            _ => json!({ "type": "proprietary", "links": 1, "signals": {} }),
        },
    };
    json!({
        "type": "interface", "link": link, "standard_version": "0.0",
        "rgb_depths": [format!("{bits_per_color} bits")],
        "content_protection": "none", "content_protection_version": "0.0",
        "spread_spectrum": "none", "spread_percent": 0,
    })
}
