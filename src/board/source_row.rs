//! The values of a mode beside what the sources of a chain allow.

use super::chain::{Chain, max_lane_mbps};
use super::source::{Bounds, Source};
use crate::panel::InterfaceKind;
use crate::text::rounded;
use crate::timing::{Link, Mode, Parameter};

/// One value of a mode, and what a source allows.
#[derive(Clone, Copy)]
pub(crate) struct SourceRow<'a> {
    pub source: &'a Source,
    /// Whose maximum it is: the source's, or the panel's for a rate that the source chooses.
    pub owner: &'a str,
    pub parameter: Parameter,
    pub value: f64,
    pub bounds: Bounds,
}

impl SourceRow<'_> {
    /// What the source has added to the need, if the value is a lane rate.
    pub fn margin_percent(&self) -> Option<f64> {
        self.source.lane_margin_percent.filter(|_| self.parameter == Parameter::LaneRate)
    }
}

impl<'a> Chain<'a> {
    /// Each value of `mode` that a source limits.
    pub fn source_rows(&self, mode: &Mode) -> Vec<SourceRow<'a>> {
        let panel =
            self.panel.filter(|_| self.has_panel_rate() && self.asked_lane_mbps().is_none());
        let panel_rate =
            panel.and_then(|panel| Some((&*panel.name, f64::from(max_lane_mbps(panel)?))));
        let mut rows = Vec::new();
        for source in self.sources {
            let mut limits = source.limits.clone();
            if self.lvds_channels() != Some(1) {
                for (parameter, dual) in &source.dual_channel {
                    // One channel may be meant, whose minimum is lower.
                    let single = limits.get(parameter).and_then(|it| it.min);
                    let min = if self.lvds_channels().is_none() { single } else { dual.min };
                    limits.insert(*parameter, Bounds { min, ..*dual });
                }
            }
            if source.handles(InterfaceKind::Dsi) {
                limits.entry(Parameter::LaneRate).or_default();
            }
            for (parameter, bounds) in limits {
                let Some(value) = self.value_of(parameter, mode) else { continue };
                let mut row = SourceRow { source, owner: &source.name, parameter, value, bounds };
                if let Some((panel, panel_mbps)) = panel_rate
                    && parameter == Parameter::LaneRate
                    && bounds.max.is_none_or(|max| panel_mbps < max)
                {
                    (row.owner, row.bounds.max) = (panel, Some(panel_mbps));
                }
                rows.push(row);
            }
        }
        rows
    }

    /// The value as it is printed and judged.
    pub(super) fn value_of(&self, parameter: Parameter, mode: &Mode) -> Option<f64> {
        let mode = &mode.without_borders();
        let value = match parameter {
            Parameter::TmdsClock => Link::Tmds { max_clock_khz: 0 }.need_as(mode, self.encoding()),
            Parameter::LaneRate => self.lane_rate_mbps(mode)?,
            _ => parameter.of(mode)?,
        };
        Some(rounded(value, 3))
    }

    /// The rate that is set, or else the one that the host will choose.
    fn lane_rate_mbps(&self, mode: &Mode) -> Option<f64> {
        let need = self.lane_need_mbps(mode)?;
        let chosen_by = |source: &Source| {
            let with_margin = need * (1.0 + source.lane_margin_percent.unwrap_or(0.0) / 100.0);
            with_margin.max(source.lane_rate().min.unwrap_or(0.0))
        };
        let chosen = self.sources.iter().map(chosen_by).fold(need, f64::max);
        Some(self.asked_lane_mbps().map_or(chosen, f64::from))
    }

    /// A source that has no limit to check `mode` against.
    pub fn idle_source(&self, mode: &Mode) -> Option<&'a Source> {
        let mut rows = self.source_rows(mode);
        rows.retain(|row| row.parameter.is_stated_by(mode) && row.bounds != Bounds::default());
        let has_limit = |source: &Source| rows.iter().any(|row| row.source == source);
        // A DSI host without limits of its own is still held to the rate that it is set to.
        let has_rate = |source: &Source| {
            source.handles(InterfaceKind::Dsi)
                && self.asked_lane_mbps().is_some()
                && Parameter::LaneRate.is_stated_by(mode)
        };
        self.sources
            .iter()
            .find(|it| it.interlace != Some(false) && !has_limit(it) && !has_rate(it))
    }
}
