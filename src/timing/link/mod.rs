//! The kinds of link, and which of each kind exist.

mod budget;
mod coding;
mod encoding;
mod frl;
mod spelling;

pub(crate) use budget::TMDS_BITS;
pub use encoding::{ColorFormat, Encoding};

pub(crate) const DP_LANES: [u8; 3] = [1, 2, 4];
const LVDS_CHANNELS: [u8; 3] = [1, 2, 4];
/// Eight are two bonded links.
const DSI_LANES: [u8; 5] = [1, 2, 3, 4, 8];

/// The lane rates that every DisplayPort source of their generation has, in Mbit/s.
const DP_RATES: [u32; 7] = [1620, 2700, 5400, 8100, 10_000, 13_500, 20_000];
pub(crate) const FIRST_128B_132B_RATE: u32 = 10_000;
/// Further rates that an eDP 1.4 panel may offer.
const EDP_RATES: [u32; 6] = [2160, 2430, 3240, 4320, 6480, 6750];
/// Lanes, and their rate in Mbit/s, in the order of the codes in an EDID.
pub(crate) const FRL_LINKS: [(u8, u32); 6] =
    [(3, 3000), (3, 6000), (4, 6000), (4, 8000), (4, 10_000), (4, 12_000)];
/// Above this, TMDS is scrambled, which a display offers in an HDMI Forum block.
pub(crate) const HDMI_1_MAX_KHZ: u32 = 340_000;
pub(crate) const HDMI_2_MAX_KHZ: u32 = 600_000;
/// Far above any DSI host, so that a rate in Mbit/s is not taken for one in Gbit/s.
const MAX_DSI_LANE_MBPS: u32 = 20_000;

/// A way from a source to a display, spelt as in `edp:1x2.7`.
///
/// ```
/// use panelscope::timing::{Link, Mode};
///
/// let (link, full_hd) = (Link::edp(1, 2700)?, "vic:16".parse::<Mode>()?);
/// assert_eq!((link.need(&full_hd, 8), link.capacity(), link.unit()), (3564.0, 2160.0, "Mbit/s"));
/// assert!("edp:2x2.7".parse::<Link>()?.carries(&full_hd, 8));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields carry their units")]
pub enum Link {
    /// DisplayPort, or with `embedded` eDP.
    #[non_exhaustive]
    DisplayPort { embedded: bool, lanes: u8, lane_mbps: u32 },
    /// LVDS, with the maximum clock of each channel.
    #[non_exhaustive]
    Lvds { channels: u8, max_clock_khz: u32 },
    /// HDMI or DVI with TMDS.
    #[non_exhaustive]
    Tmds { max_clock_khz: u32 },
    /// HDMI with a fixed rate link.
    #[non_exhaustive]
    Frl { lanes: u8, lane_mbps: u32 },
    /// MIPI DSI on D-PHY. Without a rate the host chooses one; without a format it is RGB888.
    #[non_exhaustive]
    Dsi { lanes: u8, lane_mbps: Option<u32>, format: Option<DsiFormat> },
}

/// How DSI packs a pixel, in the order of Linux's `enum mipi_dsi_pixel_format`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum DsiFormat {
    /// 24 bits.
    Rgb888,
    /// 18 bits, padded to 24.
    Rgb666,
    /// 18 bits.
    Rgb666Packed,
    /// 16 bits.
    Rgb565,
}

impl DsiFormat {
    pub(crate) const ALL: [Self; 4] =
        [Self::Rgb888, Self::Rgb666, Self::Rgb666Packed, Self::Rgb565];

    /// Its name in a link.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Rgb888 => "rgb888",
            Self::Rgb666 => "rgb666",
            Self::Rgb666Packed => "rgb666-packed",
            Self::Rgb565 => "rgb565",
        }
    }

    /// What a pixel takes on the wire.
    pub(crate) fn bits_per_pixel(self) -> u32 {
        match self {
            Self::Rgb888 | Self::Rgb666 => 24,
            Self::Rgb666Packed => 18,
            Self::Rgb565 => 16,
        }
    }

    /// The format of this name, in any letter case and with `-` or `_` alike.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let name = name.trim().to_ascii_lowercase().replace('_', "-");
        Self::ALL.into_iter().find(|format| format.name() == name)
    }
}

/// Text that is no link.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct LinkError(&'static str);

impl Link {
    /// DisplayPort with 1, 2 or 4 lanes, at one of the standard's rates.
    pub fn display_port(lanes: u8, lane_mbps: u32) -> Result<Self, LinkError> {
        Self::DisplayPort { embedded: false, lanes, lane_mbps }.checked()
    }

    /// The same for embedded DisplayPort.
    pub fn edp(lanes: u8, lane_mbps: u32) -> Result<Self, LinkError> {
        Self::DisplayPort { embedded: true, lanes, lane_mbps }.checked()
    }

    /// LVDS with 1, 2 or 4 channels, and the transmitter's maximum clock.
    pub fn lvds(channels: u8, max_clock_khz: u32) -> Result<Self, LinkError> {
        Self::Lvds { channels, max_clock_khz }.checked()
    }

    /// HDMI or DVI with this maximum TMDS clock.
    pub fn tmds(max_clock_khz: u32) -> Result<Self, LinkError> {
        Self::Tmds { max_clock_khz }.checked()
    }

    /// One of HDMI's six fixed rate links.
    pub fn frl(lanes: u8, lane_mbps: u32) -> Result<Self, LinkError> {
        Self::Frl { lanes, lane_mbps }.checked()
    }

    /// MIPI DSI with 1 to 4 lanes, or with 8 over two bonded links.
    pub fn dsi(
        lanes: u8,
        lane_mbps: Option<u32>,
        format: Option<DsiFormat>,
    ) -> Result<Self, LinkError> {
        Self::Dsi { lanes, lane_mbps, format }.checked()
    }

    /// The link, if there is such a one.
    fn checked(self) -> Result<Self, LinkError> {
        let (exists, those_that_do) = match self {
            Self::DisplayPort { lanes, lane_mbps, .. } => (
                DP_LANES.contains(&lanes)
                    && (DP_RATES.contains(&lane_mbps) || EDP_RATES.contains(&lane_mbps)),
                "DisplayPort has 1, 2 or 4 lanes of 1.62, 2.16, 2.43, 2.7, 3.24, 4.32, 5.4, 6.48, 6.75, 8.1, 10, 13.5 or 20 Gbit/s, as in edp:1x2.7",
            ),
            Self::Lvds { channels, max_clock_khz } => (
                LVDS_CHANNELS.contains(&channels) && max_clock_khz > 0,
                "LVDS has 1, 2 or 4 channels and may name the transmitter's maximum clock in MHz, as in lvds:2 or lvds:1x85",
            ),
            Self::Tmds { max_clock_khz } => {
                (max_clock_khz > 0, "HDMI takes the maximum TMDS clock in MHz, as in hdmi:340")
            }
            Self::Frl { lanes, lane_mbps } => (
                FRL_LINKS.contains(&(lanes, lane_mbps)),
                "FRL is frl:3x3, 3x6, 4x6, 4x8, 4x10 or 4x12",
            ),
            Self::Dsi { lanes, lane_mbps, .. } => (
                DSI_LANES.contains(&lanes)
                    && lane_mbps.is_none_or(|mbps| (1..=MAX_DSI_LANE_MBPS).contains(&mbps)),
                "DSI has 1 to 4 lanes, or 8 over two links, and may name their rate in Gbit/s, as in dsi:4 or dsi:2x0.85",
            ),
        };
        if exists { Ok(self) } else { Err(LinkError(those_that_do)) }
    }
}
