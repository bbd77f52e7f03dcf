//! What a link can carry, and what a mode needs of it.

use super::{DP_LANES, DP_RATES, DSI_LANES, FRL_LINKS, HDMI_1_MAX_KHZ, LVDS_CHANNELS, Link};
use crate::text::rounded;
use crate::timing::Mode;
use crate::timing::units::over_1000;

/// The maximum clocks of HDMI 1.2, 1.3 and 2.0.
const TMDS_CLOCKS_KHZ: [u32; 3] = [165_000, HDMI_1_MAX_KHZ, 600_000];
const FIRST_128B_132B_RATE: u32 = 10_000;

const EFFICIENCY_8B_10B: f64 = 0.8;
/// Less than 128/132, because error correction and control symbols take their share.
const EFFICIENCY_128B_132B: f64 = 0.9671;
const EFFICIENCY_16B_18B: f64 = 16.0 / 18.0;
/// HDMI sends a shallower colour padded to this, and so does DSI unless a format says otherwise.
const PADDED_BITS: u8 = 8;

impl Link {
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
            Self::Lvds { max_clock_khz, .. } | Self::Tmds { max_clock_khz } => {
                over_1000(max_clock_khz)
            }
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
            Self::Dsi { format: Some(format), .. } => format.bits_per_pixel(),
            Self::Tmds { .. } | Self::Frl { .. } | Self::Dsi { .. } => {
                3 * u32::from(bits_per_color.max(PADDED_BITS))
            }
            Self::DisplayPort { .. } | Self::Lvds { .. } => 3 * u32::from(bits_per_color),
        }
    }

    /// The links of this kind that carry `mode`. Those that keep the lanes, or for LVDS the
    /// transmitter, come first, and among them the slowest.
    pub(crate) fn alternatives_for(&self, mode: &Mode, bits_per_color: u8) -> Vec<Self> {
        let mut links: Vec<_> = match *self {
            Self::DisplayPort { embedded, lanes, .. } => {
                let with = |lanes| {
                    DP_RATES.map(|lane_mbps| Self::DisplayPort { embedded, lanes, lane_mbps })
                };
                [lanes].into_iter().chain(DP_LANES).flat_map(with).collect()
            }
            Self::Lvds { max_clock_khz, .. } => {
                let same = |channels| Self::Lvds { channels, max_clock_khz };
                let faster = |channels: u8| Self::Lvds {
                    channels,
                    max_clock_khz: mode.pixel_clock_khz.div_ceil(channels.into()),
                };
                [LVDS_CHANNELS.map(same), LVDS_CHANNELS.map(faster)].concat()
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
                [lanes].into_iter().chain(DSI_LANES).map(with).collect()
            }
        };
        links.retain(|link| link.checked().is_ok() && link.carries(mode, bits_per_color));
        links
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
    fn each_link_is_full_at_its_maximum_clock() {
        let maximum_clocks_khz = [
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
        for (text, bits, khz) in maximum_clocks_khz {
            let carries = |pixel_clock_khz| {
                link(text).carries(&Mode { pixel_clock_khz, ..vic(16).unwrap() }, bits)
            };
            assert!(carries(khz) && !carries(khz + 2), "{text}");
            assert_eq!(link(text).to_string(), text);
        }
    }

    #[test]
    fn the_slowest_link_is_of_the_same_kind() {
        let slowest = |text| link(text).alternatives_for(&vic(16).unwrap(), 8)[0].to_string();
        assert_eq!(
            ["edp:2x8.1", "lvds:1", "hdmi:25", "frl:4x12", "dsi:4"].map(slowest),
            ["edp:2x2.7", "lvds:2x112", "hdmi:165", "frl:3x3", "dsi:4x0.891"]
        );
    }
}
