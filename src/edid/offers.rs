//! The pixel formats and depths in which a display takes each of its modes.

use super::build::is_same_format;
use super::{
    ColorFormat, ColorSupport, Edid, HdmiInput, ListedMode, Model, Origin, cta, displayid,
};
use crate::timing::{self, Encoding, Mode};

/// 640x480, which HDMI never sends in deep colour.
const VGA_VIC: u8 = 1;

/// Why a mode cannot be sent in an encoding, whatever the link's rate. The later in this list,
/// the nearer the encoding came.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Refusal {
    NotOnLink,
    NoDsc,
    NoHdmiBlock,
    NoFormat,
    Not420,
    Only420,
    NoDepth {
        max_bits_per_color: u8,
    },
    DscTooSlow {
        max_clock_mhz: u32,
    },
    /// Behind an adapter, the display's HDMI input is slower than the mode.
    InputTooSlow,
}

/// What an EDID offers.
pub(crate) struct Offers<'a> {
    pub hdmi: HdmiInput<'a>,
    /// Whether the input is HDMI, whatever link leads to it.
    pub is_hdmi: bool,
    /// The deepest colour that is stated for other links than HDMI.
    pub max_bits_per_color: Option<u8>,
    formats: Vec<ColorSupport>,
    /// The modes that are listed for every format, and those that are listed for YCbCr 4:2:0.
    in_rgb: Vec<Mode>,
    in_420: Vec<Mode>,
}

impl<'a> Offers<'a> {
    /// `modes` are those of `edid`.
    pub fn of(edid: &'a Edid, modes: &[ListedMode]) -> Self {
        let (summary, hdmi) = (edid.summary_with(modes), HdmiInput::of(edid));
        let in_rgb = summary.capabilities.bits_per_color(ColorFormat::Rgb444);
        let having = |holds: &dyn Fn(&ListedMode) -> bool| {
            modes.iter().filter(|it| holds(it)).map(|it| it.mode.without_borders()).collect()
        };
        let mapped = mapped_vics(edid.model());
        Self {
            hdmi,
            is_hdmi: edid.has_hdmi_input(),
            max_bits_per_color: (edid.base().summary().bits_per_color)
                .or_else(|| in_rgb?.last().copied())
                .or(summary.bits_per_color),
            in_rgb: having(&|it| !matches!(it.origin, Origin::Vic420(_))),
            in_420: having(&|it| match it.origin {
                Origin::Vic420(_) => true,
                Origin::Vic(vic) if mapped.contains(&vic) => true,
                _ => is_flagged_420(edid.model(), it),
            }),
            formats: summary.capabilities.color_formats,
        }
    }

    pub fn lists(&self, mode: &Mode) -> bool {
        is_among(&self.in_rgb, mode) || is_among(&self.in_420, mode)
    }

    pub fn lists_only_in_420(&self, mode: &Mode) -> bool {
        is_among(&self.in_420, mode) && !is_among(&self.in_rgb, mode)
    }

    /// Why the display does not take `mode` in `format`, if it does not.
    pub fn format_refusal(&self, mode: &Mode, format: ColorFormat) -> Option<Refusal> {
        match format {
            ColorFormat::Ycbcr420 => (!is_among(&self.in_420, mode)).then_some(Refusal::Not420),
            _ if self.lists_only_in_420(mode) => Some(Refusal::Only420),
            ColorFormat::Rgb444 => None,
            _ => self.formats.iter().all(|it| it.format != format).then_some(Refusal::NoFormat),
        }
    }

    /// The same for all of an encoding, on the HDMI input.
    pub fn hdmi_refusal(&self, mode: &Mode, encoding: Encoding) -> Option<Refusal> {
        let format = encoding.pixel_format;
        let dsc = self.hdmi.dsc().filter(|_| encoding.dsc);
        if encoding.dsc && dsc.is_none_or(|it| format == ColorFormat::Ycbcr420 && !it.native_420) {
            return Some(Refusal::NoDsc);
        }
        let mut depths = self.hdmi.depths(encoding);
        if timing::vic(VGA_VIC).is_some_and(|vga| is_among(&[vga], mode)) {
            depths.truncate(1);
        }
        // A shallower colour is padded.
        let has_depth = depths.contains(&encoding.bits_per_color.max(depths[0]));
        if !self.hdmi.has_block() && (format != ColorFormat::Rgb444 || !has_depth) {
            return Some(Refusal::NoHdmiBlock);
        }
        let too_deep = Refusal::NoDepth { max_bits_per_color: depths[depths.len() - 1] };
        // A slice decodes two pixels a clock where they share their colour.
        let pace =
            if matches!(format, ColorFormat::Ycbcr422 | ColorFormat::Ycbcr420) { 2 } else { 1 };
        let max_clock_mhz = dsc.and_then(|it| Some(pace * it.max_slices?.max_clock_mhz()?));
        let exceeded = max_clock_mhz.filter(|mhz| mode.pixel_clock_mhz() > f64::from(*mhz));
        self.format_refusal(mode, format)
            .or((!has_depth).then_some(too_deep))
            .or(exceeded.map(|max_clock_mhz| Refusal::DscTooSlow { max_clock_mhz }))
    }

    /// The same behind an adapter, which undoes any compression that the display does not take.
    pub fn adapter_refusal(&self, mode: &Mode, encoding: Encoding) -> Option<Refusal> {
        let refusal = |dsc| {
            let (encoding, input) = (Encoding { dsc, ..encoding }, self.hdmi.fastest(dsc));
            let too_slow = (!input.carries_as(mode, encoding)).then_some(Refusal::InputTooSlow);
            self.hdmi_refusal(mode, encoding).or(too_slow)
        };
        refusal(false).filter(|_| !encoding.dsc || refusal(true).is_some())
    }
}

fn is_among(modes: &[Mode], mode: &Mode) -> bool {
    modes.iter().any(|listed| is_same_format(listed, &mode.without_borders()))
}

/// The VICs that the 4:2:0 capability map marks.
fn mapped_vics(model: &Model) -> Vec<u8> {
    let codes = model.cta_blocks().flat_map(|block| match block {
        cta::DataBlock::Video(video) => &video.formats[..],
        _ => &[],
    });
    let is_marked = |index: &u8| {
        model.cta_blocks().any(|block| match block {
            cta::DataBlock::Ycbcr420All(_) => true,
            cta::DataBlock::Ycbcr420Map(map) => map.video_indexes.contains(index),
            _ => false,
        })
    };
    (0..=u8::MAX).zip(codes).filter(|(index, _)| is_marked(index)).map(|(_, it)| it.vic).collect()
}

/// Whether the entry that lists a mode has a flag for 4:2:0, or DisplayID offers it at that clock.
fn is_flagged_420(model: &Model, ListedMode { entry, mode, .. }: &ListedMode) -> bool {
    macro_rules! is_flagged_among {
        ($block:expr) => {
            $block.timings.iter().any(|it| it.ycbcr_420 && entry.is_within(it))
        };
    }
    let in_cta = model.cta_blocks().any(|block| match block {
        cta::DataBlock::VideoFormats(it) => it.ycbcr_420 && entry.is_within(&it.formats[..]),
        cta::DataBlock::TypeVii(it) => it.timing.ycbcr_420 && entry.is_within(&it.timing),
        cta::DataBlock::TypeViii(it) => it.ycbcr_420 && entry.is_within(&it.codes[..]),
        cta::DataBlock::TypeX(it) => is_flagged_among!(it),
        _ => false,
    });
    in_cta
        || model.displayids().flat_map(|it| it.blocks()).any(|block| match block {
            displayid::DataBlock::TypeViiRevision2(it) => is_flagged_among!(it),
            displayid::DataBlock::TypeViii(it) => it.ycbcr_420 && entry.is_within(&it.codes[..]),
            displayid::DataBlock::TypeX(it) => is_flagged_among!(it),
            displayid::DataBlock::InterfaceFeatures(it) => {
                !it.ycbcr_420_depths.is_empty() && mode.pixel_clock_khz >= it.min_ycbcr_420_rate_khz
            }
            _ => false,
        })
}
