//! What a link can carry, and what a mode needs of it.

use std::fmt;
use std::str::FromStr;

use serde::{Serialize, Serializer};

use super::Mode;
use crate::text::rounded;

/// The lane rates that every DisplayPort source of their generation has, in Mbit/s.
const DP_RATES: [u32; 7] = [1620, 2700, 5400, 8100, 10_000, 13_500, 20_000];
/// Further rates that an eDP 1.4 panel may offer.
const EDP_RATES: [u32; 6] = [2160, 2430, 3240, 4320, 6480, 6750];
const FIRST_128B_132B_RATE: u32 = 10_000;
const FRL_LINKS: [(u8, u32); 6] =
    [(3, 3000), (3, 6000), (4, 6000), (4, 8000), (4, 10_000), (4, 12_000)];
/// The top clocks of HDMI 1.2, 1.3 and 2.0.
const TMDS_CLOCKS_KHZ: [u32; 3] = [165_000, 340_000, 600_000];
/// LVDS has no limit of its own. This is Intel's; other transmitters stop between 80 and 154 MHz.
const USUAL_LVDS_KHZ: u32 = 112_000;
/// Far above any DSI host, so that a rate in Mbit/s is not taken for one in Gbit/s.
const MAX_DSI_LANE_MBPS: u32 = 20_000;

const EFFICIENCY_8B_10B: f64 = 0.8;
/// Less than 128/132, because error correction and control symbols take their share.
const EFFICIENCY_128B_132B: f64 = 0.9671;
const EFFICIENCY_16B_18B: f64 = 16.0 / 18.0;
/// HDMI sends a shallower colour padded to this, and so does DSI unless a format says otherwise.
const PADDED_BITS: u8 = 8;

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
    /// LVDS, with the top clock of each channel.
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

    /// Its name in a link, and the bits that a pixel takes on the wire.
    pub(crate) fn name_and_bits(self) -> (&'static str, u32) {
        match self {
            Self::Rgb888 => ("rgb888", 24),
            Self::Rgb666 => ("rgb666", 24),
            Self::Rgb666Packed => ("rgb666-packed", 18),
            Self::Rgb565 => ("rgb565", 16),
        }
    }

    /// The format of this name, in any letter case and with `-` or `_` alike.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let name = name.trim().to_ascii_lowercase().replace('_', "-");
        Self::ALL.into_iter().find(|format| format.name_and_bits().0 == name)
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

    /// LVDS with 1, 2 or 4 channels, and the transmitter's top clock.
    pub fn lvds(channels: u8, max_clock_khz: u32) -> Result<Self, LinkError> {
        Self::Lvds { channels, max_clock_khz }.checked()
    }

    /// HDMI or DVI with this top TMDS clock.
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
                [1, 2, 4].contains(&lanes)
                    && (DP_RATES.contains(&lane_mbps) || EDP_RATES.contains(&lane_mbps)),
                "DisplayPort has 1, 2 or 4 lanes of 1.62, 2.16, 2.43, 2.7, 3.24, 4.32, 5.4, 6.48, 6.75, 8.1, 10, 13.5 or 20 Gbit/s, as in edp:1x2.7",
            ),
            Self::Lvds { channels, max_clock_khz } => (
                [1, 2, 4].contains(&channels) && max_clock_khz > 0,
                "LVDS has 1, 2 or 4 channels and may name the transmitter's top clock in MHz, as in lvds:2 or lvds:1x85",
            ),
            Self::Tmds { max_clock_khz } => {
                (max_clock_khz > 0, "HDMI takes the top TMDS clock in MHz, as in hdmi:340")
            }
            Self::Frl { lanes, lane_mbps } => (
                FRL_LINKS.contains(&(lanes, lane_mbps)),
                "FRL is frl:3x3, 3x6, 4x6, 4x8, 4x10 or 4x12",
            ),
            Self::Dsi { lanes, lane_mbps, .. } => (
                [1, 2, 3, 4, 8].contains(&lanes)
                    && lane_mbps.is_none_or(|mbps| (1..=MAX_DSI_LANE_MBPS).contains(&mbps)),
                "DSI has 1 to 4 lanes, or 8 over two links, and may name their rate in Gbit/s, as in dsi:4 or dsi:2x0.85",
            ),
        };
        if exists { Ok(self) } else { Err(LinkError(those_that_do)) }
    }

    /// The unit of [`Self::capacity`] and [`Self::need`]: `Mbit/s`, or `MHz` of the link's clock.
    pub fn unit(&self) -> &'static str {
        match self {
            Self::DisplayPort { .. } | Self::Frl { .. } | Self::Dsi { .. } => "Mbit/s",
            Self::Lvds { .. } | Self::Tmds { .. } => "MHz",
        }
    }

    /// The most that the link carries, after line coding. DSI without a rate has no limit.
    pub fn capacity(&self) -> f64 {
        let raw_mbps = |lanes: u8, lane_mbps: u32| f64::from(lanes) * f64::from(lane_mbps);
        let capacity = match *self {
            Self::DisplayPort { lanes, lane_mbps: lane_mbps @ FIRST_128B_132B_RATE.., .. } => {
                raw_mbps(lanes, lane_mbps) * EFFICIENCY_128B_132B
            }
            Self::DisplayPort { lanes, lane_mbps, .. } => {
                raw_mbps(lanes, lane_mbps) * EFFICIENCY_8B_10B
            }
            Self::Frl { lanes, lane_mbps } => raw_mbps(lanes, lane_mbps) * EFFICIENCY_16B_18B,
            Self::Lvds { max_clock_khz, .. } | Self::Tmds { max_clock_khz } => mega(max_clock_khz),
            Self::Dsi { lanes, lane_mbps, .. } => {
                lane_mbps.map_or(f64::INFINITY, |lane_mbps| raw_mbps(lanes, lane_mbps))
            }
        };
        rounded(capacity, 3)
    }

    /// What `mode` needs as uncompressed RGB.
    pub fn need(&self, mode: &Mode, bits_per_color: u8) -> f64 {
        let (mhz, bits) = (mode.pixel_clock_mhz(), f64::from(self.bits_per_pixel(bits_per_color)));
        let need = match *self {
            Self::DisplayPort { .. } | Self::Frl { .. } | Self::Dsi { .. } => mhz * bits,
            Self::Lvds { channels, .. } => mhz / f64::from(channels),
            Self::Tmds { .. } => mhz * bits / f64::from(3 * PADDED_BITS),
        };
        rounded(need, 3)
    }

    /// Whether `mode` fits. A link may be full to the last bit.
    pub fn carries(&self, mode: &Mode, bits_per_color: u8) -> bool {
        self.need(mode, bits_per_color) <= self.capacity()
    }

    /// The bits that the link spends on a pixel of this depth.
    pub(crate) fn bits_per_pixel(&self, bits_per_color: u8) -> u32 {
        match self {
            Self::Dsi { format: Some(format), .. } => format.name_and_bits().1,
            Self::Tmds { .. } | Self::Frl { .. } | Self::Dsi { .. } => {
                3 * u32::from(bits_per_color.max(PADDED_BITS))
            }
            Self::DisplayPort { .. } | Self::Lvds { .. } => 3 * u32::from(bits_per_color),
        }
    }

    /// The links of this kind that carry `mode`. Those that keep the lanes, or for LVDS the
    /// transmitter, come first, and among them the slowest.
    pub(crate) fn kin_for(&self, mode: &Mode, bits_per_color: u8) -> Vec<Self> {
        let mut kin: Vec<_> = match *self {
            Self::DisplayPort { embedded, lanes, .. } => {
                let with = |lanes| {
                    DP_RATES.map(|lane_mbps| Self::DisplayPort { embedded, lanes, lane_mbps })
                };
                [lanes, 1, 2, 4].into_iter().flat_map(with).collect()
            }
            Self::Lvds { max_clock_khz, .. } => {
                let same = |channels| Self::Lvds { channels, max_clock_khz };
                let faster = |channels: u8| Self::Lvds {
                    channels,
                    max_clock_khz: mode.pixel_clock_khz.div_ceil(channels.into()),
                };
                [[1, 2, 4].map(same), [1, 2, 4].map(faster)].concat()
            }
            Self::Tmds { .. } => {
                TMDS_CLOCKS_KHZ.map(|max_clock_khz| Self::Tmds { max_clock_khz }).into()
            }
            Self::Frl { .. } => {
                FRL_LINKS.map(|(lanes, lane_mbps)| Self::Frl { lanes, lane_mbps }).into()
            }
            Self::Dsi { lanes, format, .. } => {
                let rate =
                    |lanes| (self.need(mode, bits_per_color) / f64::from(lanes)).ceil() as u32;
                let with = |lanes| Self::Dsi { lanes, lane_mbps: Some(rate(lanes)), format };
                [lanes, 1, 2, 3, 4, 8].map(with).into()
            }
        };
        kin.retain(|link| link.checked().is_ok() && link.carries(mode, bits_per_color));
        kin
    }
}

/// From kHz to MHz, or from Mbit/s to Gbit/s.
fn mega(kilo: u32) -> f64 {
    f64::from(kilo) / 1000.0
}

fn thousandths(text: &str) -> Option<u32> {
    let number = (text.trim().parse::<f64>().ok()? * 1000.0).round();
    (1.0..=f64::from(u32::MAX)).contains(&number).then_some(number as u32)
}

impl FromStr for Link {
    type Err = LinkError;

    fn from_str(text: &str) -> Result<Self, LinkError> {
        let text = text.trim().to_ascii_lowercase();
        let (kind, figures) = text.split_once(':').unwrap_or((&text, ""));
        let (figures, format) = match figures.split_once(',').filter(|_| kind == "dsi") {
            Some((figures, name)) => {
                let unknown =
                    LinkError("DSI's formats are rgb888, rgb666, rgb666-packed and rgb565");
                (figures, Some(DsiFormat::named(name).ok_or(unknown)?))
            }
            None => (figures, None),
        };
        let (count, rate) =
            figures.split_once('x').map_or((figures, None), |(count, rate)| (count, Some(rate)));
        // No link has a zero, so what is no number gets the message that lists the right ones.
        let count = count.trim().parse().unwrap_or(0);
        let rate = rate.map(|rate| thousandths(rate).unwrap_or(0));
        match kind {
            "dp" => Self::display_port(count, rate.unwrap_or(0)),
            "edp" => Self::edp(count, rate.unwrap_or(0)),
            "lvds" => Self::lvds(count, rate.unwrap_or(USUAL_LVDS_KHZ)),
            "hdmi" => Self::tmds(thousandths(figures).unwrap_or(0)),
            "frl" => Self::frl(count, rate.unwrap_or(0)),
            "dsi" => Self::dsi(count, rate, format),
            _ => Err(LinkError(
                "a link is edp:LANESxGBPS, dp:LANESxGBPS, lvds:CHANNELS, hdmi:MHZ, frl:LANESxGBPS or dsi:LANES[xGBPS][,FORMAT]",
            )),
        }
    }
}

impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::DisplayPort { embedded, lanes, lane_mbps } => {
                write!(f, "{}:{lanes}x{}", if embedded { "edp" } else { "dp" }, mega(lane_mbps))
            }
            Self::Lvds { channels, max_clock_khz } => {
                write!(f, "lvds:{channels}x{}", mega(max_clock_khz))
            }
            Self::Tmds { max_clock_khz } => write!(f, "hdmi:{}", mega(max_clock_khz)),
            Self::Frl { lanes, lane_mbps } => write!(f, "frl:{lanes}x{}", mega(lane_mbps)),
            Self::Dsi { lanes, lane_mbps, format } => {
                write!(f, "dsi:{lanes}")?;
                lane_mbps.iter().try_for_each(|mbps| write!(f, "x{}", mega(*mbps)))?;
                format.iter().try_for_each(|format| write!(f, ",{}", format.name_and_bits().0))
            }
        }
    }
}

impl Serialize for Link {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::timing::vic;

    fn link(text: &str) -> Link {
        text.parse().unwrap()
    }

    #[test]
    fn each_link_is_full_at_its_top_clock() {
        let top_clocks_khz = [
            ("edp:1x1.62", 6, 72_000),
            ("edp:2x2.16", 8, 144_000),
            ("dp:4x8.1", 10, 864_000),
            ("dp:1x10", 8, 402_958),
            ("dp:1x20", 6, 1_074_555),
            ("lvds:2x85", 8, 170_000),
            ("hdmi:340", 6, 340_000),
            ("hdmi:600", 12, 400_000),
            ("frl:3x3", 8, 333_333),
            ("dsi:4x0.9", 6, 150_000),
            ("dsi:4x0.9,rgb666", 6, 150_000),
            ("dsi:4x0.9,rgb666-packed", 8, 200_000),
            ("dsi:1x0.8,rgb565", 8, 50_000),
        ];
        for (text, bits, khz) in top_clocks_khz {
            let carries = |pixel_clock_khz| {
                link(text).carries(&Mode { pixel_clock_khz, ..vic(16).unwrap() }, bits)
            };
            assert!(carries(khz) && !carries(khz + 2), "{text}");
            assert_eq!(link(text).to_string(), text);
        }
    }

    #[test]
    fn the_slowest_link_is_of_the_same_kind() {
        let slowest = |text| link(text).kin_for(&vic(16).unwrap(), 8)[0].to_string();
        assert_eq!(
            ["edp:2x8.1", "lvds:1", "hdmi:25", "frl:4x12", "dsi:4"].map(slowest),
            ["edp:2x2.7", "lvds:2x112", "hdmi:165", "frl:3x3", "dsi:4x0.891"]
        );
    }

    #[test]
    fn links_that_do_not_exist_are_refused() {
        for text in [
            "",
            "edp",
            "edp:3x2.7",
            "edp:1x27",
            "lvds:0",
            "lvds:1x",
            "hdmi:nan",
            "hdmi:-1",
            "frl:4x3",
            "dsi:5",
            "dsi:4x500",
            "dsi:4,yuv",
        ] {
            assert!(text.parse::<Link>().is_err(), "{text}");
        }
    }
}
