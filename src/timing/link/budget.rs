//! What a link can carry, and what a mode needs of it.

use super::coding::{OpenMargin, Packing};
use super::{
    DP_LANES, DP_RATES, DSI_LANES, Encoding, FRL_LINKS, HDMI_1_MAX_KHZ, HDMI_2_MAX_KHZ,
    LVDS_CHANNELS, Link, frl,
};
use crate::text::rounded;
use crate::timing::units::over_1000;
use crate::timing::{Mode, vics};

/// The maximum clocks of HDMI 1.2, 1.3 and 2.0.
const TMDS_CLOCKS_KHZ: [u32; 3] = [165_000, HDMI_1_MAX_KHZ, HDMI_2_MAX_KHZ];
const MIN_TMDS_KHZ: u32 = 25_000;
/// The bits of a pixel that one TMDS clock carries.
pub(crate) const TMDS_BITS: f64 = 24.0;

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
        let raw = match *self {
            Self::DisplayPort { lanes, lane_mbps, .. }
            | Self::Frl { lanes, lane_mbps }
            | Self::Dsi { lanes, lane_mbps: Some(lane_mbps), .. } => {
                f64::from(lanes) * f64::from(lane_mbps)
            }
            Self::Dsi { lane_mbps: None, .. } => f64::INFINITY,
            Self::Lvds { max_clock_khz, .. } | Self::Tmds { max_clock_khz } => {
                over_1000(max_clock_khz)
            }
        };
        rounded(raw * self.coding().efficiency, 3)
    }

    /// What `mode` needs as uncompressed RGB.
    pub fn need(&self, mode: &Mode, bits_per_color: u8) -> f64 {
        self.need_as(mode, Encoding::rgb(bits_per_color))
    }

    /// Whether `mode` fits as uncompressed RGB. A link may be full to the last bit.
    pub fn carries(&self, mode: &Mode, bits_per_color: u8) -> bool {
        self.carries_as(mode, Encoding::rgb(bits_per_color))
    }

    /// Whether this kind of link has `encoding` at all.
    pub(crate) fn has(&self, encoding: Encoding) -> bool {
        let (coding, index) = (self.coding(), encoding.pixel_format as usize);
        coding.packing[index].is_some()
            && (!encoding.dsc || coding.dsc_bits_per_pixel[index].is_some())
    }

    pub(crate) fn need_as(&self, mode: &Mode, encoding: Encoding) -> f64 {
        let (mhz, bits) = (mode.pixel_clock_mhz(), f64::from(self.bits_per_pixel(encoding)));
        let need = match *self {
            Self::DisplayPort { .. } | Self::Dsi { .. } => mhz * bits,
            Self::Lvds { channels, .. } => mhz / f64::from(channels),
            Self::Tmds { .. } => mhz * bits / TMDS_BITS * repetition(mode),
            Self::Frl { lanes, .. } => frl::need_mbps(mode, bits * repetition(mode), lanes),
        };
        rounded(need * (1.0 + self.fec_percent(encoding) / 100.0), 3)
    }

    pub(crate) fn carries_as(&self, mode: &Mode, encoding: Encoding) -> bool {
        self.has(encoding) && self.need_as(mode, encoding) <= self.capacity()
    }

    /// What error correction adds to the need.
    pub(crate) fn fec_percent(&self, encoding: Encoding) -> f64 {
        if encoding.dsc { self.coding().dsc_fec_percent } else { 0.0 }
    }

    /// The bits that the link spends on a pixel. With DSC, the least that it may.
    pub(crate) fn bits_per_pixel(&self, encoding: Encoding) -> u32 {
        let (coding, index) = (self.coding(), encoding.pixel_format as usize);
        let depth = u32::from(encoding.bits_per_color.max(coding.min_bits_per_color));
        let compressed = coding.dsc_bits_per_pixel[index].filter(|_| encoding.dsc);
        match (self, compressed, coding.packing[index]) {
            (_, Some(bits), _) | (_, _, Some(Packing::Bits(bits))) => bits.into(),
            (Self::Dsi { format: Some(format), .. }, ..) => format.bits_per_pixel(),
            (.., Some(Packing::SamplesInTwo(samples))) => (u32::from(samples) * depth).div_ceil(2),
            (.., None) => 3 * depth,
        }
    }

    /// The margin within which `need` is of the capacity, if the verdict could go either way.
    pub(crate) fn open_margin(&self, need: f64) -> Option<OpenMargin> {
        let spare_percent = (self.capacity() / need - 1.0) * 100.0;
        self.coding()
            .margin
            .filter(|it| (-it.less_percent..it.more_percent).contains(&spare_percent))
    }

    /// The links of this kind that carry `mode`. Those that keep the lanes, or for LVDS the
    /// transmitter, come first, and among them the slowest. FRL follows TMDS.
    pub(crate) fn alternatives_for(&self, mode: &Mode, encoding: Encoding) -> Vec<Self> {
        let frl = FRL_LINKS.map(|(lanes, lane_mbps)| Self::Frl { lanes, lane_mbps });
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
                let tmds = TMDS_CLOCKS_KHZ.map(|max_clock_khz| Self::Tmds { max_clock_khz });
                tmds.into_iter().chain(frl).collect()
            }
            Self::Frl { .. } => frl.into(),
            Self::Dsi { lanes, format, .. } => {
                let rate = |lanes| (self.need_as(mode, encoding) / f64::from(lanes)).ceil() as u32;
                let with = |lanes| Self::Dsi { lanes, lane_mbps: Some(rate(lanes)), format };
                [lanes].into_iter().chain(DSI_LANES).map(with).collect()
            }
        };
        links.retain(|link| link.checked().is_ok() && link.carries_as(mode, encoding));
        links
    }
}

/// HDMI sends each pixel of 480i and its kin twice. A VIC counts both, and Linux's mode does not.
fn repetition(mode: &Mode) -> f64 {
    let is_doubled = |vic: &Mode| {
        [vic.h.active, vic.h.total(), vic.v.active]
            == [2 * mode.h.active, 2 * mode.h.total(), mode.v.active]
    };
    let is_repeated = mode.pixel_clock_khz < MIN_TMDS_KHZ && vics().any(|(_, it)| is_doubled(it));
    if is_repeated { 2.0 } else { 1.0 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::timing::{Axis, ColorFormat, vic};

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

    /// The need of a VIC in RGB, 4:4:4, 4:2:2 and 4:2:0.
    fn needs(text: &str, code: u8, bits_per_color: u8, dsc: bool) -> [f64; 4] {
        ColorFormat::ALL.map(|pixel_format| {
            link(text).need_as(&vic(code).unwrap(), Encoding { pixel_format, bits_per_color, dsc })
        })
    }

    #[test]
    fn hdmi_sends_422_in_24_bits_and_displayport_in_two_samples() {
        assert_eq!(needs("hdmi:600", 97, 8, false), [594.0, 594.0, 594.0, 297.0]);
        assert_eq!(needs("hdmi:600", 97, 12, false), [891.0, 891.0, 594.0, 445.5]);
        assert_eq!(needs("dp:4x5.4", 97, 10, false), [17_820.0, 17_820.0, 11_880.0, 8910.0]);
    }

    #[test]
    fn dsc_brings_error_correction_only_where_the_link_has_none_and_is_not_embedded() {
        assert_eq!(needs("edp:4x5.4", 97, 10, true), [4752.0, 4752.0, 4752.0, 3564.0]);
        assert_eq!(needs("dp:4x10", 97, 10, true)[0], 4752.0);
        assert_eq!(needs("dp:4x5.4", 97, 10, true)[0], 4866.124);
        assert_eq!(needs("dsi:4", 16, 8, true)[0], 1188.0);
    }

    #[test]
    fn frl_carries_4k_at_120_hz_as_televisions_do() {
        let carries = |text, bits| link(text).carries(&vic(118).unwrap(), bits);
        assert!(carries("frl:4x8", 8) && carries("frl:4x10", 10) && carries("frl:4x12", 12));
        assert!(!carries("frl:4x6", 8) && !carries("frl:4x8", 10) && !carries("frl:4x10", 12));
        // The video takes 90% of the link, and the overhead about 2% more.
        let share = link("frl:4x8").need(&vic(118).unwrap(), 8) / link("frl:4x8").capacity();
        assert_eq!(rounded(share, 2), 0.92);
    }

    #[test]
    fn a_link_lacks_some_encodings() {
        let compressed = Encoding { dsc: true, ..Encoding::rgb(8) };
        let halved = Encoding { pixel_format: ColorFormat::Ycbcr422, ..Encoding::rgb(8) };
        let has =
            |encoding| ["hdmi:600", "frl:3x3", "dsi:4", "lvds:1"].map(|it| link(it).has(encoding));
        assert_eq!(has(compressed), [false, true, true, false]);
        assert_eq!(has(halved), [true, true, false, false]);
    }

    #[test]
    fn pixels_that_are_repeated_count_twice_and_only_once_in_a_vic() {
        let doubled = vic(6).unwrap();
        let single =
            Mode { pixel_clock_khz: 13_500, h: Axis::new(720, 19, 62, 57, false), ..doubled };
        assert_eq!([doubled, single].map(|mode| link("hdmi:165").need(&mode, 8)), [27.0, 27.0]);
    }

    #[test]
    fn a_verdict_near_the_capacity_is_open_only_where_the_sources_differ() {
        let is_open =
            |text, share: f64| link(text).open_margin(link(text).capacity() * share).is_some();
        assert!(is_open("dp:4x5.4", 0.98) && is_open("edp:2x2.7", 1.0) && is_open("frl:4x6", 1.02));
        assert!(
            !is_open("dp:4x5.4", 1.01) && !is_open("edp:2x2.7", 0.98) && !is_open("hdmi:600", 1.0)
        );
    }

    #[test]
    fn the_slowest_link_is_of_the_same_kind() {
        let slowest =
            |text| link(text).alternatives_for(&vic(16).unwrap(), Encoding::rgb(8))[0].to_string();
        assert_eq!(
            ["edp:2x8.1", "lvds:1", "hdmi:25", "frl:4x12", "dsi:4"].map(slowest),
            ["edp:2x2.7", "lvds:2x112", "hdmi:165", "frl:3x3", "dsi:4x0.891"]
        );
    }
}
