//! How a link spells a pixel: its format, its depth, and whether it is compressed.

use std::fmt;
use std::str::FromStr;

use serde::Serialize;

use crate::text::{ParseError, named};

/// A pixel encoding, spelt `rgb`, `ycbcr444`, `ycbcr422` or `ycbcr420`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names say it all")]
pub enum ColorFormat {
    #[serde(rename = "rgb")]
    Rgb444,
    Ycbcr444,
    Ycbcr422,
    Ycbcr420,
}

impl ColorFormat {
    /// The best first, as drivers try them.
    pub(crate) const ALL: [Self; 4] =
        [Self::Rgb444, Self::Ycbcr444, Self::Ycbcr422, Self::Ycbcr420];

    pub(crate) fn name(self) -> &'static str {
        ["RGB 4:4:4", "YCbCr 4:4:4", "YCbCr 4:2:2", "YCbCr 4:2:0"][self as usize]
    }

    /// The name as a sentence has it.
    pub(crate) fn short_name(self) -> &'static str {
        if self == Self::Rgb444 { "RGB" } else { self.name() }
    }

    fn key(self) -> &'static str {
        ["rgb", "ycbcr444", "ycbcr422", "ycbcr420"][self as usize]
    }
}

impl fmt::Display for ColorFormat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for ColorFormat {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        named(text, &Self::ALL, Self::key)
    }
}

/// A pixel format at one depth.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Encoding {
    /// RGB, or a kind of YCbCr.
    pub pixel_format: ColorFormat,
    /// The depth, before any compression.
    pub bits_per_color: u8,
    /// Whether it is compressed with DSC, as far as the link allows.
    pub dsc: bool,
}

impl Encoding {
    /// Uncompressed RGB.
    pub(crate) const fn rgb(bits_per_color: u8) -> Self {
        Self { pixel_format: ColorFormat::Rgb444, bits_per_color, dsc: false }
    }

    /// Its name in brackets, to follow the bits of a pixel. Those say all there is about plain RGB.
    pub(crate) fn aside(self) -> String {
        if self == Self::rgb(self.bits_per_color) { String::new() } else { format!(" ({self})") }
    }
}

/// As `YCbCr 4:2:0 at 10 bits with DSC`.
impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let dsc = if self.dsc { " with DSC" } else { "" };
        write!(f, "{} at {} bits{dsc}", self.pixel_format.short_name(), self.bits_per_color)
    }
}
