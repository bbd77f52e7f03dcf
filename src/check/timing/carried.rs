//! Every mode of an EDID against every pixel format, on one link.

use std::cmp::Reverse;

use serde::Serialize;

use super::formats::distinct;
use crate::board::{Chain, Negotiation};
use crate::edid::ListedMode;
use crate::timing::{ColorFormat, Encoding, Mode};

/// How a link carries one of the display's modes.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Carried {
    /// The timing.
    #[serde(flatten)]
    pub mode: Mode,
    /// The formats that the display and the kind of link have for it, whether or not they fit.
    pub offered_formats: Vec<ColorFormat>,
    /// The deepest colour that fits uncompressed.
    pub max_bits_per_color: Depths,
    /// The best that fits compressed. Only on HDMI does the EDID say that the display has DSC.
    pub with_dsc: Option<Encoding>,
}

/// Bits per colour in each format; `None` for one that is not offered or does not fit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it all")]
pub struct Depths {
    pub rgb: Option<u8>,
    pub ycbcr444: Option<u8>,
    pub ycbcr422: Option<u8>,
    pub ycbcr420: Option<u8>,
}

/// Each distinct mode, the fastest pixel clock first, whatever encoding was asked for. Empty if
/// the link has no rate or does not suit the display.
pub(super) fn all(negotiation: &Negotiation, modes: &[ListedMode]) -> Vec<Carried> {
    let chain = Chain { asked_bits: None, asked_format: None, dsc: false, ..negotiation.chain };
    if chain.rated_link().is_none() || !chain.mismatches().is_empty() {
        return Vec::new();
    }
    let mut modes = distinct(modes.iter().filter(|listed| listed.mode.defect().is_none()));
    modes.sort_by_key(|it| {
        Reverse((it.mode.pixel_clock_khz, it.mode.refresh_hz().map(f64::to_bits)))
    });
    modes.iter().map(|listed| Carried::of(&negotiation.over(chain), listed.mode)).collect()
}

impl Carried {
    fn of(negotiation: &Negotiation, mode: Mode) -> Self {
        let is_offered = |format: &ColorFormat| {
            let chain = Chain { asked_format: Some(*format), ..negotiation.chain };
            negotiation.over(chain).settle(&mode).is_ok()
        };
        let [rgb, ycbcr444, ycbcr422, ycbcr420] = ColorFormat::ALL
            .map(|format| Some(negotiation.carried_as(&mode, Some(format), false)?.bits_per_color));
        Self {
            mode,
            offered_formats: ColorFormat::ALL.into_iter().filter(is_offered).collect(),
            max_bits_per_color: Depths { rgb, ycbcr444, ycbcr422, ycbcr420 },
            with_dsc: negotiation.carried_as(&mode, None, true),
        }
    }
}
