//! The features that an edit can name, and the data blocks that are theirs.

use std::fmt;
use std::str::FromStr;

use crate::edid::cta::{DataBlock, SPEAKERS_TAG, UnknownBlock};
use crate::text::listed;

/// Something that a display can do, which an [`Edit`](crate::edid::Edit) removes, adds or copies.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Feature {
    /// Audio formats, basic audio and speakers.
    Audio,
    /// Every kind of high dynamic range, Dolby Vision included.
    Hdr,
    /// Dolby Vision alone.
    DolbyVision,
    /// Every YCbCr encoding. Without it a source sends RGB.
    Ycbcr,
    /// YCbCr 4:2:0 alone.
    Ycbcr420,
    /// Variable refresh, of any kind.
    Vrr,
    /// Display stream compression.
    Dsc,
    /// HDMI's own blocks. Without them a source sends DVI.
    Hdmi,
}

/// A name that is no [`Feature`].
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{name:?} is no feature; allowed: {}", listed(Feature::ALL))]
#[non_exhaustive]
pub struct UnknownFeature {
    /// What was given.
    pub name: String,
}

const DOLBY_OUI: u32 = 0x00_D046;

impl Feature {
    /// Every feature.
    pub const ALL: &[Self] = &[
        Self::Audio,
        Self::Hdr,
        Self::DolbyVision,
        Self::Ycbcr,
        Self::Ycbcr420,
        Self::Vrr,
        Self::Dsc,
        Self::Hdmi,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Audio => "audio",
            Self::Hdr => "hdr",
            Self::DolbyVision => "dolby-vision",
            Self::Ycbcr => "ycbcr",
            Self::Ycbcr420 => "ycbcr420",
            Self::Vrr => "vrr",
            Self::Dsc => "dsc",
            Self::Hdmi => "hdmi",
        }
    }

    /// Whether it travels in packets, which HDMI and DisplayPort have and DVI lacks.
    pub(in crate::edid::build) fn needs_hdmi(self) -> bool {
        matches!(self, Self::Audio | Self::Hdr | Self::DolbyVision)
    }

    /// Whether `block` is about nothing else.
    pub(super) fn owns(self, block: &DataBlock) -> bool {
        use DataBlock as B;
        match (self, block) {
            (Self::Hdr | Self::DolbyVision, B::VendorVideo(it)) => it.oui.0 == DOLBY_OUI,
            (
                Self::Audio,
                B::Audio(_)
                | B::Speakers(_)
                | B::HdmiAudio(_)
                | B::Room(_)
                | B::SpeakerLocations(_)
                | B::DolbyAudio(_)
                | B::VendorAudio(_)
                | B::Unknown(UnknownBlock { tag: SPEAKERS_TAG, .. }),
            )
            | (
                Self::Hdr,
                B::HdrStatic(_) | B::HdrDynamic(_) | B::Hdr10Plus(_) | B::ToneMapping(_),
            )
            | (
                Self::Hdr | Self::DolbyVision,
                B::DolbyVision0(_) | B::DolbyVision1(_) | B::DolbyVision2(_),
            )
            | (
                Self::Ycbcr | Self::Ycbcr420,
                B::Ycbcr420Video(_) | B::Ycbcr420All(_) | B::Ycbcr420Map(_),
            )
            | (Self::Vrr, B::FreeSync(_) | B::Nvidia(_))
            | (
                Self::Hdmi,
                B::Hdmi(_) | B::HdmiForum(_) | B::HdmiSink(_) | B::HdmiAudio(_) | B::ToneMapping(_),
            ) => true,
            _ => false,
        }
    }
}

impl fmt::Display for Feature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Feature {
    type Err = UnknownFeature;

    fn from_str(name: &str) -> Result<Self, UnknownFeature> {
        let known = Self::ALL.iter().find(|feature| feature.name().eq_ignore_ascii_case(name));
        known.copied().ok_or_else(|| UnknownFeature { name: name.into() })
    }
}
