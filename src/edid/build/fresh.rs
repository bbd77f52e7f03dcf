//! The base block that a new EDID starts as.

use serde_json::json;

use super::commit::changed;
use super::{EditError, Edited, Remark, fallback, place, range, timings};
use crate::edid::field::Json;
use crate::edid::{Edid, EncodeError, Encoded, Primaries};
use crate::timing::Mode;

/// The id of the Linux Foundation, which EDIDs with no maker customarily bear.
const MANUFACTURER: &str = "LNX";

/// Fixed, so that the same request always gives the same bytes.
const MODEL_YEAR: u16 = 2024;

/// Where a display is known to differ from the plain sRGB one that a new EDID describes.
#[derive(Default, PartialEq)]
pub(crate) struct Traits {
    pub bits_per_color: Option<u8>,
    pub is_display_port: bool,
    pub primaries: Option<Primaries>,
}

impl Traits {
    pub(super) fn apply(&self, edited: &mut Edited) -> Result<(), EncodeError> {
        if *self == Self::default() {
            return Ok(());
        }
        let encoded = changed(&edited.edid, |description| {
            let base = &mut description["base"];
            if let Some(bits) = self.bits_per_color {
                base["input"]["bits_per_color"] = bits.into();
            }
            if self.is_display_port {
                base["input"]["interface"] = "DisplayPort".into();
            }
            if let Some(Primaries { red, green, blue, white }) = self.primaries {
                base["chromaticity"] = json!({
                    "red_x": red[0], "red_y": red[1], "green_x": green[0], "green_y": green[1],
                    "blue_x": blue[0], "blue_y": blue[1], "white_x": white[0], "white_y": white[1],
                });
                base["features"]["srgb_default"] = false.into();
            }
        })?;
        edited.accept(encoded);
        Ok(())
    }
}

/// A base block that holds one of `modes` or a stand-in, and the mode that it holds.
pub(super) fn start(modes: &[Mode]) -> Result<(Edited, Mode), EditError> {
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
    Ok((edited, first))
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
