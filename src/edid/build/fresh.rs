//! The base block that a new EDID starts as.

use serde_json::json;

use super::{EditError, Edited, Remark, fallback, place, range, timings};
use crate::edid::field::Json;
use crate::edid::{Edid, Encoded};
use crate::timing::Mode;

/// The id of the Linux Foundation, which EDIDs with no maker customarily bear.
const MANUFACTURER: &str = "LNX";

/// Fixed, so that the same request always gives the same bytes.
const MODEL_YEAR: u16 = 2024;

/// A base block that holds one of `modes` or a stand-in, and the modes that are still to add.
pub(super) fn start(modes: &[Mode]) -> Result<(Edited, Vec<&Mode>), EditError> {
    let preferred = modes.first().ok_or(EditError::NoMode)?;
    let holding = |first: Mode| {
        let encoded = Edid::encode(&description(first, modes)).ok()?;
        timings::find(&encoded.edid, &first).map(|_| (first, encoded))
    };
    let candidates = modes.iter().copied().chain(fallback::candidates(*preferred));
    let (first, Encoded { edid, roundings }) =
        candidates.filter_map(holding).next().ok_or(EditError::NoMode)?;

    let mut remarks: Vec<_> = roundings.into_iter().map(Remark::Rounded).collect();
    remarks.extend((first != *preferred).then_some(Remark::Fallback(first)));
    let mut edited = Edited { edid, remarks };
    place::settle(&mut edited, &first)?;
    Ok((edited, modes.iter().filter(|mode| **mode != first).collect()))
}

fn description(first: Mode, modes: &[Mode]) -> Json {
    let name = modes.first().unwrap_or(&first).resolution();
    let descriptors = [
        Some(timings::detailed(&first, (0, 0))),
        range::descriptor(&first, modes),
        Some(json!({ "type": "name", "text": name })),
    ];
    json!({ "base": {
        "manufacturer": MANUFACTURER, "product_code": 1, "serial_number": 0,
        "week": "model year", "year": MODEL_YEAR,
        "version": 1, "revision": 4,
        "input": { "type": "digital", "bits_per_color": 8, "interface": "undefined" },
        "screen": { "type": "size", "width_cm": 0, "height_cm": 0 },
        "gamma": 2.2,
        "features": {
            "color_encodings": "RGB 4:4:4", "srgb_default": true, "preferred_timing": true,
        },
        // sRGB, at the nearest steps of 1/1024.
        "chromaticity": {
            "red_x": 0.6396, "red_y": 0.3301, "green_x": 0.2998, "green_y": 0.5996,
            "blue_x": 0.1504, "blue_y": 0.0596, "white_x": 0.3125, "white_y": 0.3291,
        },
        "descriptors": Json::from_iter(descriptors.into_iter().flatten()),
    }})
}
