//! The limits of a display's HDMI input, from HDMI's block and the HDMI Forum's.

use super::base::{Input, Interface};
use super::cta::{Compression, DataBlock, Hdmi, HdmiFeature, HdmiForum};
use super::{ColorFormat, Edid};
use crate::timing::link::{FRL_LINKS, HDMI_1_MAX_KHZ, HDMI_2_MAX_KHZ, TMDS_BITS};
use crate::timing::{Encoding, Link};

/// By the code of each `DeepColor`.
const DEEP_COLOR_BITS: &[u8] = &[10, 12, 16];
const BASIC_BITS_PER_COLOR: u8 = 8;
/// What a source with only the slowest FRL must send as TMDS. Any other sends 600 MHz.
const SLOWEST_FRL_TMDS_KHZ: u32 = 300_000;

/// An EDID with neither block describes a DVI input.
#[derive(Clone, Copy)]
pub(crate) struct HdmiInput<'a> {
    hdmi: Option<&'a Hdmi>,
    forum: Option<&'a HdmiForum>,
}

impl<'a> HdmiInput<'a> {
    pub fn of(edid: &'a Edid) -> Self {
        let mut input = Self { hdmi: None, forum: None };
        for block in edid.model().cta_blocks() {
            match block {
                DataBlock::Hdmi(it) => input.hdmi = input.hdmi.or(Some(it)),
                DataBlock::HdmiForum(it) | DataBlock::HdmiSink(it) => {
                    input.forum = input.forum.or(Some(it));
                }
                _ => {}
            }
        }
        input
    }

    pub fn has_block(&self) -> bool {
        self.hdmi.is_some()
    }

    pub fn has_forum_block(&self) -> bool {
        self.forum.is_some()
    }

    pub(super) fn dsc(&self) -> Option<&'a Compression> {
        self.forum?.dsc.as_ref().filter(|dsc| dsc.supported)
    }

    fn max_tmds_khz(&self) -> u32 {
        let of_forum = self.forum.and_then(|it| it.max_tmds_rate_mhz);
        let stated = self.hdmi.and_then(Hdmi::tmds_limit_mhz).max(of_forum);
        let khz = stated.map_or(HDMI_1_MAX_KHZ, |mhz| u32::from(mhz) * 1000);
        if self.has_forum_block() { khz } else { khz.min(HDMI_1_MAX_KHZ) }
    }

    fn max_frl(&self, dsc: bool) -> Option<Link> {
        let with_dsc = self.dsc().filter(|_| dsc).and_then(|it| it.max_frl?.link());
        with_dsc.or(self.forum?.max_frl.link())
    }

    /// The fastest link that the input takes.
    pub fn fastest(&self, dsc: bool) -> Link {
        let [.., (lanes, lane_mbps)] = FRL_LINKS;
        self.trained(Link::Frl { lanes, lane_mbps }, dsc)
    }

    /// What a source whose best HDMI link is `offered` ends up with.
    pub fn trained(&self, offered: Link, dsc: bool) -> Link {
        let tmds =
            |source_khz: u32| Link::Tmds { max_clock_khz: source_khz.min(self.max_tmds_khz()) };
        let tmds = match offered {
            Link::Tmds { max_clock_khz } => return tmds(max_clock_khz),
            Link::Frl { lanes, lane_mbps } if (lanes, lane_mbps) == FRL_LINKS[0] => {
                tmds(SLOWEST_FRL_TMDS_KHZ)
            }
            _ => tmds(HDMI_2_MAX_KHZ),
        };
        let slower = |own: Link| if own.capacity() < offered.capacity() { own } else { offered };
        let beats_tmds = |frl: &Link| dsc || frl.capacity() > tmds.capacity() * TMDS_BITS;
        self.max_frl(dsc).map(slower).filter(beats_tmds).unwrap_or(tmds)
    }

    /// The depths that the input takes in the format of `encoding`, ascending.
    pub(super) fn depths(&self, encoding: Encoding) -> Vec<u8> {
        let deep = |hdmi: &Hdmi| Vec::from_iter(hdmi.deep_color_depths());
        let is_deep_in_ycbcr =
            |hdmi: &&Hdmi| hdmi.features.is_some_and(|it| it.contains(HdmiFeature::DeepColorYcbcr));
        let deeper = match encoding.pixel_format {
            _ if encoding.dsc => {
                self.dsc().map(|it| it.deep_color.picks(DEEP_COLOR_BITS).collect())
            }
            ColorFormat::Rgb444 => self.hdmi.map(deep),
            ColorFormat::Ycbcr444 => self.hdmi.filter(is_deep_in_ycbcr).map(deep),
            // It always travels in 12 bits, of which fewer may be used.
            ColorFormat::Ycbcr422 => Some(vec![10, 12]),
            ColorFormat::Ycbcr420 => {
                self.forum.map(|it| it.deep_color_420.picks(DEEP_COLOR_BITS).collect())
            }
        };
        let mut depths = deeper.unwrap_or_default();
        depths.push(BASIC_BITS_PER_COLOR);
        depths.sort_unstable();
        depths
    }
}

impl Edid {
    /// Some displays keep their HDMI block in the EDID of their DisplayPort input.
    pub(crate) fn has_hdmi_input(&self) -> bool {
        HdmiInput::of(self).has_block() && self.stated_interface() != Some(Interface::DisplayPort)
    }

    /// The digital interface that the base block names, or else HDMI if there is a block for it.
    pub(crate) fn stated_interface(&self) -> Option<Interface> {
        use Interface::{DisplayPort, Dvi, HdmiA, HdmiB};
        let named = match &*self.base().input {
            Input::Digital(input) => input.interface,
            Input::Analog(_) => None,
        };
        let named = named.filter(|it| matches!(it, DisplayPort | Dvi | HdmiA | HdmiB));
        named.or_else(|| HdmiInput::of(self).has_block().then_some(HdmiA))
    }
}
