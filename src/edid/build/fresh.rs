//! The base block that a new EDID starts as.

use super::commit::changed;
use super::{EditError, Edited, Remark, fallback, place, range, timings};
use crate::edid::base::{
    Base, Chromaticity, ColorEncodings, Descriptor, DigitalInput, Features, Input, Interface,
    Screen, ScreenSize, TextLine, Week,
};
use crate::edid::field::{Bytes, Set};
use crate::edid::vendor::PnpId;
use crate::edid::{EncodeError, Encoded, Model, Primaries};
use crate::timing::Mode;

/// sRGB, at the nearest steps of 1/1024.
const SRGB: Primaries = Primaries {
    red: [0.6396, 0.3301],
    green: [0.2998, 0.5996],
    blue: [0.1504, 0.0596],
    white: [0.3125, 0.3291],
};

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
        let encoded = changed(&edited.edid, |model| {
            let base = &mut model.base.content;
            if let Input::Digital(input) = &mut base.input.content {
                input.bits_per_color = self.bits_per_color.or(input.bits_per_color);
                input.interface =
                    self.is_display_port.then_some(Interface::DisplayPort).or(input.interface);
            }
            if let Some(primaries) = self.primaries {
                (base.chromaticity, base.features.srgb_default) = (chromaticity(primaries), false);
            }
        })?;
        edited.accept(encoded);
        Ok(())
    }
}

/// A base block that holds one of `modes` or a fallback, and the mode that it holds.
pub(super) fn start(modes: &[Mode]) -> Result<(Edited, Mode), EditError> {
    let preferred = modes.first().ok_or(EditError::NoMode)?;
    let holding = |first: Mode| {
        let encoded =
            Model { base: base(first, modes).into(), extensions: Vec::new() }.encode().ok()?;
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

fn chromaticity(Primaries { red, green, blue, white }: Primaries) -> Chromaticity {
    let [[red_x, red_y], [green_x, green_y], [blue_x, blue_y], [white_x, white_y]] =
        [red, green, blue, white];
    Chromaticity { red_x, red_y, green_x, green_y, blue_x, blue_y, white_x, white_y }
}

fn base(first: Mode, modes: &[Mode]) -> Base {
    let name = TextLine {
        text: modes.first().unwrap_or(&first).resolution(),
        padding_hex: Bytes::default(),
    };
    let limits = range::limits(&first, modes).map(Descriptor::RangeLimits);
    let others = limits.into_iter().chain([Descriptor::Name(name)]).map(Into::into);
    let input = DigitalInput {
        bits_per_color: Some(8),
        interface: Some(Interface::Undefined),
        dfp_compatible: None,
    };
    Base {
        header_hex: Bytes::default(),
        manufacturer: PnpId::LINUX,
        product_code: 1,
        serial_number: 0,
        week: Week::ModelYear,
        year: MODEL_YEAR,
        version: 1,
        revision: 4,
        input: Input::Digital(input).into(),
        screen: Screen::Size(ScreenSize { width_cm: 0, height_cm: 0 }),
        gamma: Some(2.2),
        features: Features {
            color_encodings: Some(ColorEncodings::Rgb),
            srgb_default: true,
            preferred_timing: true,
            ..Features::default()
        },
        chromaticity: chromaticity(SRGB),
        established_timings: Set::default(),
        manufacturer_timings: None,
        standard_timings: Vec::new(),
        descriptors: [timings::detailed(&first, (0, 0))].into_iter().chain(others).collect(),
        declared_extensions: None,
        wrong_checksum: None,
    }
}
