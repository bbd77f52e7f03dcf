//! Whether the parts of a chain go together, whatever the timing, and what they leave open.

use std::num::NonZeroU8;

use super::Source;
use super::chain::{Chain, kind, max_lane_mbps};
use crate::edid::base::Interface;
use crate::edid::{Edid, HdmiInput};
use crate::panel::InterfaceKind;
use crate::text::counted;
use crate::timing::Link;

impl Chain<'_> {
    /// Why the parts do not go together.
    pub fn mismatches(&self) -> Vec<String> {
        let of_sources = self.sources.iter().filter_map(|source| self.source_mismatch(source));
        self.panel_mismatch()
            .or_else(|| self.edid_mismatch())
            .into_iter()
            .chain(of_sources)
            .collect()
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
                let (mbps, max) =
                    lane_mbps.zip(max_lane_mbps(panel)).filter(|(mbps, max)| mbps > max)?;
                Some(format!("{name} takes at most {max} Mbit/s a lane, not {mbps}"))
            }),
            _ => None,
        }
    }

    /// The EDID at the end of the link that was named, unless a datasheet tells the interface.
    fn edid_of_interface(&self) -> Option<(Link, &Edid)> {
        let link =
            self.asked.filter(|_| self.panel.is_none_or(|it| it.interface.kind.is_none()))?;
        Some((link, self.edid_on(link)?))
    }

    fn edid_mismatch(&self) -> Option<String> {
        let (link, edid) = self.edid_of_interface()?;
        let stated = edid.stated_interface()?;
        let is_taken = match link {
            Link::Tmds { .. } | Link::Frl { .. } => {
                stated != Interface::DisplayPort || HdmiInput::of(edid).has_block()
            }
            // Docks and adapters turn DisplayPort into HDMI and DVI.
            Link::DisplayPort { embedded, .. } => !embedded || stated == Interface::DisplayPort,
            Link::Lvds { .. } | Link::Dsi { .. } => false,
        };
        (!is_taken).then(|| {
            format!("the EDID says that the input is {stated}, so {link} cannot drive it without a bridge")
        })
    }

    /// What must stand between the link and the display, and has limits of its own.
    fn adapter(&self) -> Option<&'static str> {
        let (link, edid) = self.edid_of_interface()?;
        match (link, edid.stated_interface()) {
            (_, None) => (!edid.summary().digital).then_some("to the analog input"),
            (Link::DisplayPort { embedded: false, .. }, Some(stated)) => {
                (stated != Interface::DisplayPort).then_some("from DisplayPort to HDMI or DVI")
            }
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
                let (mbps, limits) = (self.asked_lane_mbps()?, source.lane_rate().limits());
                (!limits.admits(mbps.into())).then(|| {
                    format!("{} has no lane rate of {mbps} Mbit/s ({limits})", source.name)
                })
            })
    }

    /// What the parts leave open.
    pub fn gaps(&self) -> Vec<String> {
        let mut gaps = Vec::from_iter(
            self.adapter().map(|adapter| format!("the limits of the adapter {adapter}")),
        );
        if self.dsc
            && (self.edid.is_none() || self.link().is_none_or(|it| kind(it) != InterfaceKind::Hdmi))
        {
            gaps.push(
                "whether both ends have DSC, which is assumed, as no EDID says so here".into(),
            );
        }
        for source @ Source { name, .. } in self.sources {
            let has_maximum = source.lane_rate().max.or(source.lane_rate().warn_above).is_some();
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
