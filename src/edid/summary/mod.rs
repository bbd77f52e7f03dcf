//! What a person asks about a display, gathered from every block.

mod extremes;
pub(crate) mod gamut;
mod native;
mod size;
mod vrr;

use serde::Serialize;

use super::capabilities::*;
use super::cta::{AudioFormat, TransferFunction};
use super::field::Named;
use super::{Edid, ListedMode};
use crate::timing::{Link, Mode};

/// The answer to "what is this panel?". `None` means that the EDID does not say.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Summary {
    /// The EDID version, such as `1.4`.
    pub version: String,
    /// The three-letter PNP id.
    pub manufacturer: String,
    /// Who has that id.
    pub manufacturer_name: Option<&'static str>,
    /// The manufacturer's number for the product.
    pub product_code: u16,
    /// The product name descriptor.
    pub name: Option<String>,
    /// The name, or else the text that most looks like a model number.
    pub model: Option<String>,
    /// All other text, in order.
    pub texts: Vec<String>,
    /// The laptop maker's part number.
    pub part_number: Option<String>,
    /// The serial number, unless it is zero.
    pub serial_number: Option<u32>,
    /// The serial number descriptor.
    pub serial_text: Option<String>,
    /// The year of manufacture, or of the model.
    pub year: u16,
    /// Whether `year` is that of the model.
    pub is_model_year: bool,
    /// The week of manufacture.
    pub week: Option<u8>,
    /// The width of the picture.
    pub width_mm: Option<u32>,
    /// The height of the picture.
    pub height_mm: Option<u32>,
    /// Whether that size is one that displays of every size state, such as 16 by 9 cm.
    pub size_is_placeholder: bool,
    /// Its diagonal, unless the size is a placeholder.
    pub diagonal_inches: Option<f64>,
    /// The density of the native mode at that size.
    pub pixels_per_inch: Option<u32>,
    /// The mode that the display calls native, or else its largest preferred one, or else its
    /// first detailed one. Of a tiled display, that of this tile.
    pub native_mode: Option<Mode>,
    /// The slowest links that carry it as uncompressed RGB: for DisplayPort one for each number of
    /// lanes, at `bits_per_color`; for HDMI and DVI one, at 8 bits.
    #[cfg_attr(test, schemars(with = "Vec<String>"))]
    pub native_links: Vec<Link>,
    /// The highest refresh rate of any mode.
    pub max_refresh_hz: Option<f64>,
    /// The largest mode at that rate.
    pub fastest_mode: Option<Mode>,
    /// The mode with the most pixels, at its highest rate.
    pub largest_mode: Option<Mode>,
    /// Whether the input is digital.
    pub digital: bool,
    /// The kind of digital input.
    pub interface: Option<String>,
    /// The colour depth.
    pub bits_per_color: Option<u8>,
    /// The exponent of the transfer curve.
    pub gamma: Option<f64>,
    /// The primaries and the white point.
    pub chromaticity: Primaries,
    /// How much of sRGB those primaries cover, by area in CIE 1931 xy.
    pub srgb_coverage_percent: Option<u8>,
    /// The same for DCI-P3.
    pub dci_p3_coverage_percent: Option<u8>,
    /// The pixel encodings that the display takes.
    pub color_formats: Vec<&'static str>,
    /// The transfer functions and metadata systems for high dynamic range.
    pub hdr_formats: Vec<&'static str>,
    /// The peak luminance that HDR content should have.
    pub hdr_max_luminance_nits: Option<f64>,
    /// The minimum and maximum variable refresh rate (VRR).
    pub vrr_range_hz: Option<[u32; 2]>,
    /// Whether only the range limits give that range, so that the DisplayPort link must agree.
    pub vrr_needs_link_support: bool,
    /// The audio formats.
    pub audio_formats: Vec<String>,
    /// The place in the HDMI tree, such as `1.0.0.0`.
    pub hdmi_physical_address: Option<String>,
    /// The maximum TMDS clock.
    pub max_tmds_clock_mhz: Option<u32>,
    /// The maximum rate of the HDMI link, TMDS or FRL, over all lanes and before coding.
    pub max_link_rate_gbps: Option<f64>,
    /// How many tiles make up the display, across and down.
    pub tiles: Option<[u32; 2]>,
    /// The width and height of all the tiles together.
    pub tiled_resolution_px: Option<[u32; 2]>,
    /// The same as a size.
    pub tiled_size_mm: Option<[u32; 2]>,
    /// The kind of each extension block.
    pub extensions: Vec<&'static str>,
    /// Colour, HDR, audio, variable refresh and tiles as types, in more detail.
    #[serde(skip)]
    pub capabilities: Capabilities,
}

/// CIE 1931 `[x, y]` coordinates.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it all")]
pub struct Primaries {
    pub red: [f64; 2],
    pub green: [f64; 2],
    pub blue: [f64; 2],
    pub white: [f64; 2],
}

impl Primaries {
    /// Red, green, blue and white.
    pub(crate) fn points(&self) -> [[f64; 2]; 4] {
        [self.red, self.green, self.blue, self.white]
    }
}

/// Each `offer` records one thing that a block announces, both as a type and as text.
impl Summary {
    /// A display may state several ranges, each for another way to vary the rate. The widest counts.
    pub(super) fn offer_vrr(&mut self, [min_hz, max_hz]: [u32; 2]) {
        let known_width = self.capabilities.vrr.map_or(0, |known| known.max_hz - known.min_hz);
        if min_hz > 0 && max_hz.saturating_sub(min_hz) > known_width {
            self.capabilities.vrr = Some(VrrRange { min_hz, max_hz, needs_link_support: false });
            self.vrr_range_hz = Some([min_hz, max_hz]);
        }
    }

    pub(super) fn offer_color_format(&mut self, format: ColorFormat) {
        if self.capabilities.bits_per_color(format).is_none() {
            self.capabilities
                .color_formats
                .push(ColorSupport { format, bits_per_color: Vec::new() });
            self.color_formats.push(format.name());
        }
    }

    /// Depths count only for a format that is on offer.
    pub(super) fn offer_depths(
        &mut self,
        format: ColorFormat,
        depths: impl IntoIterator<Item = u8>,
    ) {
        let mut supported = self.capabilities.color_formats.iter_mut();
        if let Some(support) = supported.find(|support| support.format == format) {
            depths.into_iter().for_each(|bits| add_once(&mut support.bits_per_color, bits));
            support.bits_per_color.sort_unstable();
        }
    }

    pub(super) fn offer_transfer_function(&mut self, curve: TransferFunction) {
        add_once(&mut self.capabilities.transfer_functions, curve);
        let name = curve.name().filter(|_| curve != TransferFunction::Sdr);
        name.into_iter().for_each(|name| add_once(&mut self.hdr_formats, name));
    }

    pub(super) fn offer_dynamic_hdr(&mut self, system: DynamicHdr, name: Option<&'static str>) {
        add_once(&mut self.capabilities.dynamic_hdr, system);
        name.into_iter().for_each(|name| add_once(&mut self.hdr_formats, name));
    }

    pub(super) fn offer_audio(&mut self, support: AudioSupport, name: Option<&'static str>) {
        add_once(&mut self.capabilities.audio, support);
        name.into_iter().for_each(|name| add_once(&mut self.audio_formats, name.into()));
    }

    pub(super) fn offer_stereo_pcm(&mut self, sample_rates_hz: Vec<u32>) {
        let coding = AudioCoding::Basic(AudioFormat::Lpcm);
        let support = AudioSupport { coding, max_channels: Some(2), sample_rates_hz };
        self.offer_audio(support, AudioFormat::Lpcm.name());
    }

    pub(super) fn offer_tile(&mut self, tile: Tile) {
        (self.tiles, self.capabilities.tile) = (Some([tile.across, tile.down]), Some(tile));
        self.tiled_resolution_px = Some(tile.whole_display_px());
    }
}

/// Adds to one of the summary's lists what no earlier block has.
pub(super) fn add_once<T: PartialEq>(names: &mut Vec<T>, name: T) {
    if !names.contains(&name) {
        names.push(name);
    }
}

impl Edid {
    /// What this display is.
    pub fn summary(&self) -> Summary {
        self.summary_with(&self.modes())
    }

    /// Only what the blocks state outright, which is quicker than all that follows from it.
    pub(crate) fn stated_summary(&self) -> Summary {
        let mut summary = self.base().summary();
        for extension in &self.model.extensions {
            summary.extensions.push(extension.label());
            extension.summarise(&mut summary);
        }
        summary
    }

    /// The whole summary, for a caller that has listed the modes already.
    pub(crate) fn summary_with(&self, modes: &[ListedMode]) -> Summary {
        let mut summary = self.stated_summary();
        // A depth may be stated in one block, and the format that it is for in a later one.
        self.model.cta_blocks().for_each(|block| block.summarise_depths(&mut summary));
        summary.native_mode = native::mode(&self.model, modes, summary.capabilities.tile);
        size::summarise(&self.model, &mut summary);
        extremes::summarise(self, modes, &mut summary);
        gamut::summarise(&mut summary);
        vrr::summarise(&self.model, modes, &mut summary);
        summary
    }
}
