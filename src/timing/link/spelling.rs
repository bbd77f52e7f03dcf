//! A link as text, such as `edp:1x2.7` or `dsi:4,rgb565`.

use std::fmt;
use std::str::FromStr;

use serde::{Serialize, Serializer};

use super::{DsiFormat, Link, LinkError};
use crate::timing::units::{over_1000, times_1000};

/// LVDS has no limit of its own. This is Intel's; other transmitters stop between 80 and 154 MHz.
const USUAL_LVDS_KHZ: u32 = 112_000;

/// The slowest clock of TMDS.
const MIN_TMDS_KHZ: u32 = 25_000;
/// The Gbit/s by which HDMI ports are sold, where they could pass for a clock that no port stops at.
const ADVERTISED_MBPS: [u32; 5] = [32_000, 40_000, 48_000, 64_000, 96_000];

/// People know a port by its version or its Gbit/s, and neither must be taken for a clock.
fn hdmi(max_clock_khz: u32) -> Result<Link, LinkError> {
    if max_clock_khz < MIN_TMDS_KHZ || ADVERTISED_MBPS.contains(&max_clock_khz) {
        return Err(LinkError(
            "hdmi: takes the highest TMDS clock in MHz, not a version or a bit rate; write hdmi:340 for HDMI 1.4, hdmi:600 for 2.0 (18 Gbit/s), and for 2.1 frl:4x12 (48 Gbit/s) or frl:4x10 (40)",
        ));
    }
    Link::tmds(max_clock_khz)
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
        let rate_of = |text: &str| text.trim().parse().ok().and_then(times_1000).unwrap_or(0);
        let rate = rate.map(rate_of);
        match kind {
            "dp" => Self::display_port(count, rate.unwrap_or(0)),
            "edp" => Self::edp(count, rate.unwrap_or(0)),
            "lvds" => Self::lvds(count, rate.unwrap_or(USUAL_LVDS_KHZ)),
            "hdmi" => hdmi(rate_of(figures)),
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
                write!(
                    f,
                    "{}:{lanes}x{}",
                    if embedded { "edp" } else { "dp" },
                    over_1000(lane_mbps)
                )
            }
            Self::Lvds { channels, max_clock_khz } => {
                write!(f, "lvds:{channels}x{}", over_1000(max_clock_khz))
            }
            Self::Tmds { max_clock_khz } => write!(f, "hdmi:{}", over_1000(max_clock_khz)),
            Self::Frl { lanes, lane_mbps } => write!(f, "frl:{lanes}x{}", over_1000(lane_mbps)),
            Self::Dsi { lanes, lane_mbps, format } => {
                write!(f, "dsi:{lanes}")?;
                lane_mbps.iter().try_for_each(|mbps| write!(f, "x{}", over_1000(*mbps)))?;
                format.iter().try_for_each(|format| write!(f, ",{}", format.name()))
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
