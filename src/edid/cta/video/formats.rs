//! The video format data block (CTA-861.6): resolutions by number, each with a set of rates.

use crate::edid::field::*;

const DESCRIPTOR_BYTES: Bits = bits(1, 1, 0).plus(1);

/// Every rate that a descriptor can give. A format reference counts them from 1.
pub(crate) const FORMAT_RATES_HZ: [u16; 15] =
    [24, 25, 30, 48, 50, 60, 100, 120, 144, 200, 240, 300, 360, 400, 480];

/// The size of each resolution, from RID 1 on. Neighbours of one size differ in aspect ratio.
#[rustfmt::skip]
const RESOLUTIONS: [(u16, u16); 28] = [
    (1280, 720), (1280, 720), (1680, 720), (1920, 1080), (1920, 1080), (2560, 1080), (3840, 1080),
    (2560, 1440), (3440, 1440), (5120, 1440), (3840, 2160), (3840, 2160), (5120, 2160),
    (7680, 2160), (5120, 2880), (5120, 2880), (6880, 2880), (10240, 2880), (7680, 4320),
    (7680, 4320), (10240, 4320), (15360, 4320), (11520, 6480), (11520, 6480), (15360, 6480),
    (15360, 8640), (15360, 8640), (20480, 8640),
];

record! {
    pub struct VideoFormats {
        /// YCbCr 4:2:0
        ycbcr_420: bool = bit(1, 7),
        /// Prefers 1000/1001 rates
        prefers_fractional_rates: bool = bit(1, 6),
        /// Length of each format
        descriptor_bytes: u8 = DESCRIPTOR_BYTES,
        /// Formats
        formats: Vec<Slot<VideoFormat>> = strided(DESCRIPTOR_BYTES, WholeSlot),
    }

    /// A descriptor of one byte implies the 60 Hz base, and the factors 0.5 and 1.
    pub struct VideoFormat {
        /// Resolution (RID)
        rid: u8 = bits(0, 5, 0),
        /// Multiples of 50 Hz
        base_50: bool = bit(0, 7),
        /// Multiples of 60 Hz
        base_60: Option<bool> = optional(bit(1, 7)),
        /// Factors
        factors: Option<Set<RateFactor>> = optional(bits(1, 5, 0)),
        /// 24 Hz
        rate_24: bool = bit(0, 6),
        /// 48 Hz
        rate_48: Option<bool> = optional(bit(2, 0)),
        /// 144 Hz
        rate_144: Option<bool> = optional(bit(1, 6)),
    }
}

named! {
    pub enum RateFactor {
        Half = 0 "0.5x",
        One = 1 "1x",
        Two = 2 "2x",
        Four = 3 "4x",
        Six = 4 "6x",
        Eight = 5 "8x",
    }
}

impl VideoFormat {
    /// The width and height; `None` for a reserved RID.
    pub fn size(&self) -> Option<(u16, u16)> {
        RESOLUTIONS.get(usize::from(self.rid).checked_sub(1)?).copied()
    }

    pub fn rates_hz(&self) -> impl Iterator<Item = u16> {
        FORMAT_RATES_HZ.into_iter().filter(|hz| self.has_rate(*hz))
    }

    fn has_rate(&self, hz: u16) -> bool {
        use RateFactor::*;
        let (of_50, of_60) = (self.base_50, self.base_60.unwrap_or(true));
        let factors = self.factors.unwrap_or_else(|| [Half, One].into_iter().collect());
        let is_multiple = |(factor, at_50, at_60)| {
            factors.contains(factor) && ((of_50 && hz == at_50) || (of_60 && hz == at_60))
        };
        match hz {
            24 => self.rate_24,
            48 => self.rate_48 == Some(true),
            144 => self.rate_144 == Some(true),
            _ => [
                (Half, 25, 30),
                (One, 50, 60),
                (Two, 100, 120),
                (Four, 200, 240),
                (Six, 300, 360),
                (Eight, 400, 480),
            ]
            .into_iter()
            .any(is_multiple),
        }
    }
}
