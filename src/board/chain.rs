//! The way from the sources over a link to the panel, and what it lets through. Judging a timing
//! and fitting one both ask here, so that they agree.

use super::Source;
use crate::edid::{Edid, HdmiInput};
use crate::panel::{InterfaceKind, Limits, Panel};
use crate::timing::{ColorFormat, Encoding, Link, Mode};

pub(super) const USUAL_BITS_PER_COLOR: u8 = 8;
/// Wider than any display needs, and too narrow for a clock that is 1000 times off.
pub(crate) const PLAUSIBLE_REFRESH_HZ: Limits = Limits::between(Some(1.0), Some(2000.0));

#[derive(Clone, Copy, Default)]
pub(crate) struct Chain<'a> {
    pub sources: &'a [Source],
    /// The link that the user or a board's file named.
    pub asked: Option<Link>,
    /// The depth that the user named.
    pub asked_bits: Option<u8>,
    /// The pixel format that the user named.
    pub asked_format: Option<ColorFormat>,
    /// Whether the video is to be compressed.
    pub dsc: bool,
    /// The LVDS channels that a board's file states.
    pub stated_channels: Option<u8>,
    /// The bits that a board's own DSC leaves of each pixel on DSI.
    pub stated_dsc_bits: Option<u8>,
    pub panel: Option<&'a Panel>,
    pub edid: Option<&'a Edid>,
}

pub(super) fn kind(link: Link) -> InterfaceKind {
    match link {
        Link::DisplayPort { .. } => InterfaceKind::Edp,
        Link::Lvds { .. } => InterfaceKind::Lvds,
        Link::Tmds { .. } | Link::Frl { .. } => InterfaceKind::Hdmi,
        Link::Dsi { .. } => InterfaceKind::Dsi,
    }
}

pub(super) fn max_lane_mbps(panel: &Panel) -> Option<u32> {
    panel.interface.max_lane_rate_gbps.map(|gbps| (gbps * 1000.0).round() as u32)
}

impl<'a> Chain<'a> {
    fn ends_at_bridge(&self, link: Link) -> bool {
        self.sources.iter().any(|source| source.takes == Some(kind(link)))
    }

    /// The panel, unless `link` ends at a bridge before it.
    pub(super) fn panel_on(&self, link: Link) -> Option<&'a Panel> {
        let is_bridged = self.ends_at_bridge(link);
        self.panel.filter(|panel| !is_bridged || panel.interface.kind == Some(kind(link)))
    }

    /// Likewise the EDID.
    pub(super) fn edid_on(&self, link: Link) -> Option<&'a Edid> {
        self.edid.filter(|_| !self.ends_at_bridge(link))
    }

    /// The panel's own eDP or DSI lanes. A rate that it does not state is 0 for eDP.
    fn panel_link(&self) -> Option<Link> {
        let panel = self.panel?;
        let (lanes, lane_mbps) = (panel.interface.lanes?.get(), max_lane_mbps(panel));
        match panel.interface.kind? {
            InterfaceKind::Edp => {
                Some(Link::DisplayPort { embedded: true, lanes, lane_mbps: lane_mbps.unwrap_or(0) })
            }
            InterfaceKind::Dsi => Some(Link::Dsi { lanes, lane_mbps, format: None }),
            _ => None,
        }
    }

    /// The link that was named as far as the display takes it, or else the panel's own.
    pub fn link(&self) -> Option<Link> {
        let link = self.asked.or_else(|| self.panel_link())?;
        let panel = self.panel_on(link).filter(|panel| panel.interface.kind == Some(kind(link)));
        let max_mbps = panel.and_then(max_lane_mbps);
        Some(match link {
            Link::DisplayPort { embedded, lanes, lane_mbps } => Link::DisplayPort {
                embedded,
                lanes: panel
                    .and_then(|it| it.interface.lanes)
                    .map_or(lanes, |own| lanes.min(own.get())),
                lane_mbps: lane_mbps.min(max_mbps.unwrap_or(lane_mbps)),
            },
            Link::Dsi { lanes, lane_mbps, format } => {
                let fixed = self.sources.iter().find_map(|source| source.dsi_format);
                Link::Dsi { lanes, lane_mbps: lane_mbps.or(max_mbps), format: fixed.or(format) }
            }
            Link::Tmds { .. } | Link::Frl { .. } => {
                self.edid_on(link).map_or(link, |it| HdmiInput::of(it).trained(link, self.dsc))
            }
            _ => link,
        })
    }

    /// The link, if its rate is known too. Without one the need is measured and not judged.
    pub fn rated_link(&self) -> Option<Link> {
        self.link().filter(|link| link.capacity().is_normal())
    }

    /// Whether the panel's own maximum rate is applied to the link.
    pub fn has_panel_rate(&self) -> bool {
        let link =
            self.link().filter(|link| matches!(link, Link::DisplayPort { .. } | Link::Dsi { .. }));
        link.and_then(|link| max_lane_mbps(self.panel_on(link)?)).is_some()
    }

    /// Whether the EDID is sent HDMI, and has no HDMI Forum block.
    pub fn lacks_forum_block(&self) -> bool {
        let Some(input) = self.edid.map(HdmiInput::of) else { return false };
        let is_hdmi = self.asked.map_or(input.has_block(), |it| kind(it) == InterfaceKind::Hdmi);
        is_hdmi && !input.has_forum_block()
    }

    /// What is sent, where source and display do not choose.
    pub fn encoding(&self) -> Encoding {
        let pixel_format = self.asked_format.unwrap_or(ColorFormat::Rgb444);
        Encoding { pixel_format, bits_per_color: self.bits_per_color(), dsc: self.dsc }
    }

    pub fn sending(&self, Encoding { pixel_format, bits_per_color, dsc }: Encoding) -> Self {
        Self { asked_format: Some(pixel_format), asked_bits: Some(bits_per_color), dsc, ..*self }
    }

    pub fn bits_per_color(&self) -> u8 {
        // HDMI's deeper colour is on offer, and no source has to use it.
        let is_hdmi = self.link().is_none_or(|link| kind(link) == InterfaceKind::Hdmi);
        self.asked_bits
            .or_else(|| self.panel?.optical.bits_per_color)
            .or_else(|| self.edid.filter(|_| !is_hdmi)?.summary().bits_per_color)
            .unwrap_or(USUAL_BITS_PER_COLOR)
    }

    /// The number of LVDS channels, if the link, the board or the panel gives it.
    pub fn lvds_channels(&self) -> Option<u8> {
        let interface = self.panel.map(|panel| &panel.interface);
        match self.asked {
            Some(Link::Lvds { channels, .. }) => Some(channels),
            _ => self.stated_channels.or_else(|| {
                interface.filter(|it| it.kind == Some(InterfaceKind::Lvds))?.lanes.map(u8::from)
            }),
        }
    }

    /// The DSI rate that the user or the board sets.
    pub(super) fn asked_lane_mbps(&self) -> Option<u32> {
        match self.asked? {
            Link::Dsi { lane_mbps, .. } => lane_mbps,
            _ => None,
        }
    }

    pub(super) fn dsi_lanes(&self) -> Option<u8> {
        match self.link()? {
            Link::Dsi { lanes, .. } => Some(lanes),
            _ => None,
        }
    }

    /// `mode` with the clock that it has on the link. A board's DSC shrinks only the picture, and
    /// the clock falls with the total, as in Linux's driver for Qualcomm's DSI.
    pub fn on_link(&self, mode: &Mode) -> Mode {
        let is_compressed = !self.dsc && self.dsi_lanes().is_some() && mode.h.total() > 0;
        let Some(bits) = self.stated_dsc_bits.filter(|_| is_compressed) else { return *mode };
        let line_bits = f64::from(mode.h.active) * f64::from(bits);
        let width = (line_bits / (3.0 * f64::from(self.bits_per_color()))).ceil();
        let shrunk = (width + f64::from(mode.h.blank())) / f64::from(mode.h.total());
        Mode { pixel_clock_khz: (f64::from(mode.pixel_clock_khz) * shrunk).round() as u32, ..*mode }
    }

    /// What `mode` needs of each lane, if the link is DSI.
    pub fn lane_need_mbps(&self, mode: &Mode) -> Option<f64> {
        let lanes = f64::from(self.dsi_lanes()?);
        Some(self.link()?.need_as(&self.on_link(mode), self.encoding()) / lanes)
    }

    /// Whether the link carries `mode`, as far as its rate is known.
    pub fn carries(&self, mode: &Mode) -> bool {
        self.rated_link().is_none_or(|link| link.carries_as(&self.on_link(mode), self.encoding()))
    }
}

impl Mode {
    /// The highest clock up to `ceiling_khz` at which `passes` holds, which must then hold for
    /// every lower one too. It is 0 if there is none.
    pub(crate) fn max_clock_khz(&self, ceiling_khz: u32, passes: &dyn Fn(&Self) -> bool) -> u32 {
        let (mut low, mut high) = (0, ceiling_khz);
        while low < high {
            let pixel_clock_khz = low + (high - low).div_ceil(2);
            if passes(&Self { pixel_clock_khz, ..*self }) {
                low = pixel_clock_khz;
            } else {
                high = pixel_clock_khz - 1;
            }
        }
        low
    }
}
