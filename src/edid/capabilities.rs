//! What a display can do, as types for programs. [`super::Summary`] has the same as text.

use super::cta::{AudioFormat, ColorSpace, DynamicMetadata, ExtendedAudioFormat, TransferFunction};
pub use crate::timing::ColorFormat;

/// What a source needs to know to choose a signal. Empty or `None` means that the EDID does not say.
///
/// ```
/// use panelscope::edid::{ColorFormat, TransferFunction};
///
/// let found = panelscope::document::single("panel:B116XTN02.3-3A".as_ref())?;
/// let can = found.require_edid()?.1.summary().capabilities;
/// assert_eq!(can.bits_per_color(ColorFormat::Rgb444), Some(&[6][..]));
/// assert!(!can.transfer_functions.contains(&TransferFunction::Pq));
/// # Ok::<(), panelscope::document::InputError>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Capabilities {
    /// The transfer functions that a CTA-861 HDR block or DisplayID announces.
    pub transfer_functions: Vec<TransferFunction>,
    /// The kinds of dynamic HDR metadata.
    pub dynamic_hdr: Vec<DynamicHdr>,
    /// The colour spaces beyond the default one, by CTA-861's names.
    pub colorimetry: Vec<ColorSpace>,
    /// How bright content should be.
    pub luminance: Luminance,
    /// The pixel encodings, each with its depths.
    pub color_formats: Vec<ColorSupport>,
    /// The audio formats. One may be listed several times, with different limits.
    pub audio: Vec<AudioSupport>,
    /// The widest range of variable refresh.
    pub vrr: Option<VrrRange>,
    /// This input's place in a tiled display.
    pub tile: Option<Tile>,
}

impl Capabilities {
    /// The depths that are stated for `format`, ascending; `None` if the display does not take it.
    pub fn bits_per_color(&self, format: ColorFormat) -> Option<&[u8]> {
        let support = self.color_formats.iter().find(|support| support.format == format);
        support.map(|support| &support.bits_per_color[..])
    }
}

/// A system of dynamic HDR metadata.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum DynamicHdr {
    /// One that CTA-861 lists.
    Cta(DynamicMetadata),
    /// HDR10+.
    Hdr10Plus,
    /// Dolby Vision.
    DolbyVision,
}

/// The luminance that a display asks of content, or else its own.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[non_exhaustive]
pub struct Luminance {
    /// The peak.
    pub max_nits: Option<f64>,
    /// The maximum average over a frame.
    pub max_frame_average_nits: Option<f64>,
    /// Black.
    pub min_nits: Option<f64>,
}

/// A pixel encoding that a display takes.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct ColorSupport {
    /// The encoding.
    pub format: ColorFormat,
    /// The depths that some block states for it, ascending.
    pub bits_per_color: Vec<u8>,
}

/// A way of coding audio.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum AudioCoding {
    /// One of CTA-861's first fourteen.
    Basic(AudioFormat),
    /// One of its later ones that has no variant of its own here.
    Extended(ExtendedAudioFormat),
    /// MPEG-H 3D Audio.
    MpegH,
    /// AC-4.
    Ac4,
    /// Linear PCM with up to 32 channels.
    Lpcm3d,
    /// DTS:X, which a descriptor of DTS-HD announces.
    DtsX,
}

/// An audio format that a display takes.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct AudioSupport {
    /// The coding.
    pub coding: AudioCoding,
    /// The maximum number of channels, where the coding states one.
    pub max_channels: Option<u8>,
    /// The sample rates, ascending.
    pub sample_rates_hz: Vec<u32>,
}

/// A range of variable refresh.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct VrrRange {
    /// The minimum rate.
    pub min_hz: u32,
    /// The maximum rate.
    pub max_hz: u32,
    /// Whether only the range limits of the base block give it. The DisplayPort link must then
    /// agree: the sink's DPCD says whether the rate may vary, and is no part of the EDID.
    pub needs_link_support: bool,
}

/// One tile of a display that is driven through several inputs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tile {
    /// How many tiles there are side by side.
    pub across: u32,
    /// How many there are one above the other.
    pub down: u32,
    /// This tile's column, from 0.
    pub column: u32,
    /// This tile's row, from 0.
    pub row: u32,
    /// Its width.
    pub width_px: u32,
    /// Its height.
    pub height_px: u32,
    /// Whether all the tiles are in one enclosure.
    pub single_enclosure: bool,
}

impl Tile {
    /// The width and height of the whole display.
    pub fn whole_display_px(&self) -> [u32; 2] {
        [self.across * self.width_px, self.down * self.height_px]
    }
}
