//! The way from the sources over a link to the panel, and what it lets through. Judging a timing
//! and fitting one both ask here, so that they agree.

use std::num::NonZeroU8;

use super::Source;
use super::source::{Bounds, Parameter};
use crate::edid::Edid;
use crate::edid::cta::DataBlock;
use crate::panel::{InterfaceKind, Limits, Panel, TimingTable};
use crate::text::{counted, rounded};
use crate::timing::{Link, Mode};

const USUAL_BITS_PER_COLOR: u8 = 8;
/// Above this, TMDS is scrambled, which a display offers in an HDMI Forum block.
pub(crate) const HDMI_1_MAX_KHZ: u32 = 340_000;
/// Wider than any display needs, and too narrow for a clock that is 1000 times off.
pub(crate) const PLAUSIBLE_REFRESH_HZ: Limits = Limits::between(Some(1.0), Some(2000.0));

#[derive(Clone, Copy)]
pub(crate) struct Chain<'a> {
    pub sources: &'a [Source],
    /// The link that the user named.
    pub asked: Option<Link>,
    /// The depth that the user named.
    pub asked_bits: Option<u8>,
    /// The LVDS channels that a board's file states.
    pub stated_channels: Option<u8>,
    pub panel: Option<&'a Panel>,
    pub edid: Option<&'a Edid>,
}

/// One value of a mode, and what a source allows.
#[derive(Clone, Copy)]
pub(crate) struct SourceRow<'a> {
    pub source: &'a Source,
    /// Whose maximum it is: the source's, or the panel's for a rate that the source chooses.
    pub owner: &'a str,
    pub parameter: &'static str,
    pub value: f64,
    pub unit: &'static str,
    pub bounds: Bounds,
}

impl SourceRow<'_> {
    pub fn limits(&self) -> Limits {
        Limits::between(self.bounds.min, self.bounds.max)
    }
}

fn kind(link: Link) -> InterfaceKind {
    match link {
        Link::DisplayPort { .. } => InterfaceKind::Edp,
        Link::Lvds { .. } => InterfaceKind::Lvds,
        Link::Tmds { .. } | Link::Frl { .. } => InterfaceKind::Hdmi,
        Link::Dsi { .. } => InterfaceKind::Dsi,
    }
}

fn top_lane_mbps(panel: &Panel) -> Option<u32> {
    panel.interface.max_lane_rate_gbps.map(|gbps| (gbps * 1000.0).round() as u32)
}

impl<'a> Chain<'a> {
    /// The panel, unless `link` ends at a bridge before it.
    fn panel_on(&self, link: Link) -> Option<&'a Panel> {
        let is_bridged = self.sources.iter().any(|source| source.takes == Some(kind(link)));
        self.panel.filter(|panel| !is_bridged || panel.interface.kind == Some(kind(link)))
    }

    /// The link as far as the display takes it, or else the panel's own eDP or DSI lanes.
    pub fn link(&self) -> Option<Link> {
        let link = self.asked.or_else(|| {
            let interface = &self.panel?.interface;
            let (lanes, lane_mbps) = (interface.lanes?.get(), top_lane_mbps(self.panel?));
            match interface.kind? {
                InterfaceKind::Edp => Some(Link::DisplayPort {
                    embedded: true,
                    lanes,
                    lane_mbps: lane_mbps.unwrap_or(0),
                }),
                InterfaceKind::Dsi => Some(Link::Dsi { lanes, lane_mbps, format: None }),
                _ => None,
            }
        })?;
        let panel = self.panel_on(link).filter(|panel| panel.interface.kind == Some(kind(link)));
        let top_mbps = panel.and_then(top_lane_mbps);
        Some(match link {
            Link::DisplayPort { embedded, lanes, lane_mbps } => Link::DisplayPort {
                embedded,
                lanes: panel
                    .and_then(|it| it.interface.lanes)
                    .map_or(lanes, |own| lanes.min(own.get())),
                lane_mbps: lane_mbps.min(top_mbps.unwrap_or(lane_mbps)),
            },
            Link::Dsi { lanes, lane_mbps, format } => {
                Link::Dsi { lanes, lane_mbps: lane_mbps.or(top_mbps), format }
            }
            Link::Tmds { max_clock_khz } => {
                Link::Tmds { max_clock_khz: max_clock_khz.min(self.display_tmds_khz()) }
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
        link.and_then(|link| top_lane_mbps(self.panel_on(link)?)).is_some()
    }

    fn has_block(&self, is_wanted: fn(&DataBlock) -> bool) -> bool {
        let extensions = self.edid.into_iter().flat_map(|edid| &edid.model().extensions);
        let mut blocks = extensions.filter_map(|it| it.as_cta()).flat_map(|cta| cta.data_blocks());
        blocks.any(|block| is_wanted(block))
    }

    fn has_forum_block(&self) -> bool {
        self.has_block(|block| matches!(block, DataBlock::HdmiForum(_) | DataBlock::HdmiSink(_)))
    }

    /// Whether the EDID is sent HDMI, and has no HDMI Forum block.
    pub fn lacks_forum_block(&self) -> bool {
        let is_hdmi = match self.asked {
            Some(link) => kind(link) == InterfaceKind::Hdmi,
            None => self.has_block(|block| matches!(block, DataBlock::Hdmi(_))),
        };
        is_hdmi && self.edid.is_some() && !self.has_forum_block()
    }

    fn display_tmds_khz(&self) -> u32 {
        let Some(edid) = self.edid else { return u32::MAX };
        let stated = edid.summary().max_tmds_clock_mhz.filter(|mhz| *mhz > 0);
        let khz = stated.map_or(HDMI_1_MAX_KHZ, |mhz| mhz * 1000);
        if self.has_forum_block() { khz } else { khz.min(HDMI_1_MAX_KHZ) }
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

    /// Why the parts do not go together, whatever the timing.
    pub fn mismatches(&self) -> Vec<String> {
        let of_sources = self.sources.iter().filter_map(|source| self.source_mismatch(source));
        self.panel_mismatch().into_iter().chain(of_sources).collect()
    }

    fn panel_mismatch(&self) -> Option<String> {
        let link = self.asked?;
        let panel = self.panel_on(link)?;
        let (name, own_kind) = (&panel.name, panel.interface.kind?);
        let other_count = |count: u8, noun| {
            let own = panel.interface.lanes.filter(|own| own.get() != count)?;
            Some(format!("{name} has {}, not {count}", counted(own.get().into(), noun)))
        };
        match link {
            _ if own_kind != kind(link) => {
                Some(format!("{name} takes {own_kind}, so {link} cannot drive it without a bridge"))
            }
            Link::Lvds { channels, .. } => other_count(channels, "LVDS channel"),
            // DSI does not train, so the panel gets whatever the host is set to.
            Link::Dsi { lanes, lane_mbps, .. } => other_count(lanes, "DSI lane").or_else(|| {
                let (mbps, top) =
                    lane_mbps.zip(top_lane_mbps(panel)).filter(|(mbps, top)| mbps > top)?;
                Some(format!("{name} takes at most {top} Mbit/s a lane, not {mbps}"))
            }),
            _ => None,
        }
    }

    fn source_mismatch(&self, source: &Source) -> Option<String> {
        let too_many = |count: Option<u8>, max: Option<NonZeroU8>, noun| {
            let (count, max) = (count?, max?.get());
            (count > max)
                .then(|| format!("{} has {}, not {count}", source.name, counted(max.into(), noun)))
        };
        too_many(self.lvds_channels(), source.max_channels, "LVDS channel")
            .or_else(|| too_many(self.dsi_lanes(), source.max_lanes, "DSI lane"))
            .or_else(|| {
                let (mbps, bounds) =
                    (self.set_lane_mbps()?, source.limits.get(&Parameter::LANE_RATE)?);
                let limits = Limits::between(bounds.min, bounds.max);
                (!limits.admits(mbps.into())).then(|| {
                    format!("{} has no lane rate of {mbps} Mbit/s ({limits})", source.name)
                })
            })
    }

    fn set_lane_mbps(&self) -> Option<u32> {
        match self.asked? {
            Link::Dsi { lane_mbps, .. } => lane_mbps,
            _ => None,
        }
    }

    fn dsi_lanes(&self) -> Option<u8> {
        match self.link()? {
            Link::Dsi { lanes, .. } => Some(lanes),
            _ => None,
        }
    }

    /// What `mode` needs of each lane, if the link is DSI.
    pub fn lane_need_mbps(&self, mode: &Mode) -> Option<f64> {
        let lanes = f64::from(self.dsi_lanes()?);
        Some(self.link()?.need(mode, self.bits_per_color()) / lanes)
    }

    /// The rate that is set, or else the one that the host will choose.
    fn lane_rate_mbps(&self, mode: &Mode) -> Option<f64> {
        let need = self.lane_need_mbps(mode)?;
        let chosen = |source: &Source| {
            let min = source.limits.get(&Parameter::LANE_RATE).and_then(|bounds| bounds.min);
            (need * (1.0 + source.lane_margin_percent.unwrap_or(0.0) / 100.0))
                .max(min.unwrap_or(0.0))
        };
        Some(
            self.set_lane_mbps()
                .map_or_else(|| self.sources.iter().map(chosen).fold(need, f64::max), f64::from),
        )
    }

    /// Each value of `mode` that a source limits.
    pub fn source_rows(&self, mode: &Mode) -> Vec<SourceRow<'a>> {
        let mode = &mode.without_borders();
        let value_of = |name| match name {
            "tmds_clock" => Some(Link::Tmds { max_clock_khz: 0 }.need(mode, self.bits_per_color())),
            "lane_rate" => self.lane_rate_mbps(mode),
            "active_rate" => Some(
                f64::from(mode.h.active) * f64::from(mode.v.active) * mode.refresh_hz()?.round()
                    / 1e6,
            ),
            _ => TimingTable::default().rows(mode).find(|row| row.parameter == name)?.value,
        };
        let panel = self.panel.filter(|_| self.has_panel_rate() && self.set_lane_mbps().is_none());
        let panel_rate =
            panel.and_then(|panel| Some((&*panel.name, f64::from(top_lane_mbps(panel)?))));
        let mut rows = Vec::new();
        for source in self.sources {
            let mut limits = source.limits.clone();
            if self.lvds_channels() != Some(1) {
                limits.extend(&source.dual_channel);
            }
            if source.handles(InterfaceKind::Dsi) {
                limits.entry(Parameter::LANE_RATE).or_default();
            }
            for (key, mut bounds) in limits {
                let (parameter, mut owner) = (key.name(), &*source.name);
                let Some(value) = value_of(parameter).map(|value| rounded(value, 3)) else {
                    continue;
                };
                if let Some((panel, top)) = panel_rate
                    && key == Parameter::LANE_RATE
                    && bounds.max.is_none_or(|max| top < max)
                {
                    (owner, bounds.max) = (panel, Some(top));
                }
                rows.push(SourceRow { source, owner, parameter, value, unit: key.unit(), bounds });
            }
        }
        rows
    }

    /// A source that has no limit to hold `mode` against.
    pub fn idle_source(&self, mode: &Mode) -> Option<&'a Source> {
        let rows = self.source_rows(mode);
        let has_limit = |source: &Source| {
            rows.iter().any(|row| {
                row.source == source && mode.states(row.unit) && row.bounds != Bounds::default()
            })
        };
        // A DSI host without limits of its own is still held to the rate that it is set to.
        let has_rate = |source: &Source| {
            source.handles(InterfaceKind::Dsi)
                && self.set_lane_mbps().is_some()
                && mode.states("MHz")
        };
        self.sources
            .iter()
            .find(|it| it.interlace != Some(false) && !has_limit(it) && !has_rate(it))
    }

    /// Whether the link carries `mode`, as far as its rate is known.
    pub fn carries(&self, mode: &Mode) -> bool {
        self.rated_link().is_none_or(|link| link.carries(mode, self.bits_per_color()))
    }

    /// What the parts leave open.
    pub fn gaps(&self) -> Vec<String> {
        let mut gaps = Vec::new();
        for source @ Source { name, .. } in self.sources {
            let rate = source.limits.get(&Parameter::LANE_RATE);
            let has_maximum = rate.is_some_and(|it| it.max.or(it.warn_above).is_some());
            if source.handles(InterfaceKind::Dsi) && self.dsi_lanes().is_none() {
                gaps.push(format!("the lane rate of {name}, as no DSI link was given"));
            } else if source.handles(InterfaceKind::Dsi) && !has_maximum {
                gaps.push(format!("the maximum lane rate of {name}, which is not known"));
            }
            if !source.dual_channel.is_empty() && self.lvds_channels().is_none() {
                gaps.push(format!(
                    "the limits of {name} on one LVDS channel, as no LVDS link was given"
                ));
            }
        }
        let mut sent = self.sources.iter().filter_map(|source| source.sends);
        if let Some((last, taken)) =
            sent.clone().next_back().zip(self.panel.and_then(|it| it.interface.kind))
            && sent.all(|kind| kind != taken)
        {
            gaps.push(format!("the bridge from {last} to {taken} that the panel needs"));
        }
        gaps
    }
}

impl Mode {
    /// Whether values in this unit are known: lengths always are, and rates take a clock, which
    /// some notations leave to other code.
    pub(crate) fn states(&self, unit: &str) -> bool {
        self.pixel_clock_khz > 0 || ["px", "lines"].contains(&unit)
    }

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
