//! The timing table of a datasheet.

use std::num::NonZeroU8;

use serde::{Deserialize, Serialize};

use super::Limits;
use crate::text::rounded;
use crate::timing::{Axis, Direction, Mode, Parameter, Part};

/// The timings that a panel accepts. Horizontal values are in pixels, vertical ones in lines.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the names are those of a mode")]
pub struct TimingTable {
    pub h_active: Option<u32>,
    pub v_active: Option<u32>,
    /// 2 where the sheet gives the clock of each of two LVDS channels.
    pub pixels_per_clock: Option<NonZeroU8>,
    /// Whether the horizontal limits count such clocks. `h_active` is in pixels all the same.
    pub h_in_clocks: bool,
    /// Whether the back porches are counted from the start of the sync pulse.
    pub back_includes_sync: bool,
    pub pixel_clock_mhz: Limits,
    pub refresh_hz: Limits,
    pub h_total: Limits,
    pub h_blank: Limits,
    pub h_front: Limits,
    pub h_sync: Limits,
    pub h_back: Limits,
    pub v_total: Limits,
    pub v_blank: Limits,
    pub v_front: Limits,
    pub v_sync: Limits,
    pub v_back: Limits,
}

/// One direction of the table, in pixels or lines.
#[derive(Clone, Copy)]
pub(crate) struct AxisLimits {
    pub active: Option<f64>,
    pub total: Limits,
    pub blank: Limits,
    pub front: Limits,
    pub sync: Limits,
    pub back: Limits,
}

/// One value of a mode, and what the table allows.
pub(crate) struct TimingRow {
    pub parameter: Parameter,
    pub value: Option<f64>,
    pub limits: Limits,
}

impl TimingRow {
    /// The value, if it breaks a limit. No clock gives a round refresh rate exactly, so that is
    /// judged to as many decimals as the limit has: 144.028 Hz meets a maximum of 144.
    pub fn breach(&self) -> Option<f64> {
        let value = self.value.filter(|value| !self.limits.admits(*value))?;
        let limit = self.limits.nearest(value);
        let decimals = (0..3).find(|decimals| rounded(limit, *decimals) == limit).unwrap_or(3);
        (self.parameter != Parameter::Refresh || rounded(value, decimals) != limit).then_some(value)
    }
}

/// No maker's limit: it is to catch a gross slip, and leave room for what a PLL can make.
const FAR_ABOVE_TYPICAL: f64 = 1.25;

impl TimingTable {
    fn in_pixels(&self, clocks: Limits) -> Limits {
        self.pixels_per_clock
            .map_or(clocks, |pixels| clocks.map(|clocks| clocks * f64::from(pixels.get())))
    }

    /// The pixel clock over all channels.
    pub(crate) fn whole_clock_mhz(&self) -> Limits {
        self.in_pixels(self.pixel_clock_mhz)
    }

    pub(crate) fn h(&self) -> AxisLimits {
        let [total, blank, front, sync, back] =
            [self.h_total, self.h_blank, self.h_front, self.h_sync, self.h_back]
                .map(|limits| if self.h_in_clocks { self.in_pixels(limits) } else { limits });
        AxisLimits { active: self.h_active.map(f64::from), total, blank, front, sync, back }
    }

    pub(crate) fn v(&self) -> AxisLimits {
        AxisLimits {
            active: self.v_active.map(f64::from),
            total: self.v_total,
            blank: self.v_blank,
            front: self.v_front,
            sync: self.v_sync,
            back: self.v_back,
        }
    }

    /// What the table means by the row of `parameter`.
    pub(crate) fn as_printed(&self, parameter: Parameter) -> Parameter {
        match parameter {
            Parameter::Length(direction, Part::Back) if self.back_includes_sync => {
                Parameter::Length(direction, Part::SyncAndBack)
            }
            _ => parameter,
        }
    }

    /// The row of `parameter`, over all channels.
    pub(crate) fn limits(&self, parameter: Parameter) -> Limits {
        let axis = if parameter.direction() == Some(Direction::H) { self.h() } else { self.v() };
        match parameter {
            Parameter::PixelClock => self.whole_clock_mhz(),
            Parameter::Refresh => self.refresh_hz,
            Parameter::Length(_, Part::Active) => Limits::exactly(axis.active),
            Parameter::Length(_, Part::Total) => axis.total,
            Parameter::Length(_, Part::Blank) => axis.blank,
            Parameter::Length(_, Part::Front) => axis.front,
            Parameter::Length(_, Part::Sync) => axis.sync,
            Parameter::Length(_, Part::Back) => axis.back,
            _ => Limits::NONE,
        }
    }

    /// Each value of `mode` beside its limits.
    pub(crate) fn rows(&self, mode: &Mode) -> impl Iterator<Item = TimingRow> {
        let rates = [Parameter::PixelClock, Parameter::Refresh];
        rates.into_iter().chain(Parameter::lengths()).map(|parameter| TimingRow {
            parameter,
            value: self.as_printed(parameter).of(mode),
            limits: self.limits(parameter),
        })
    }

    /// The clock or else the refresh rate of `mode`, if no maximum bounds it and it is far above
    /// the typical one.
    pub(crate) fn far_above_typical(&self, mode: &Mode) -> Option<TimingRow> {
        let is_far = |row: &TimingRow| match (row.value, row.limits) {
            (Some(value), Limits { typ: Some(typ), max: None, .. }) => {
                row.parameter.part().is_none() && value > FAR_ABOVE_TYPICAL * typ
            }
            _ => false,
        };
        self.rows(mode).find(is_far).filter(|_| self.pixel_clock_mhz.max.is_none())
    }

    /// Whether `mode` can be sent, and meets every limit.
    pub(crate) fn admits(&self, mode: &Mode) -> bool {
        let is_whole =
            |axis: Axis| axis.active > 0 && axis.sync > 0 && axis.front.min(axis.back) >= 0;
        is_whole(mode.h)
            && is_whole(mode.v)
            && mode.pixel_clock_khz > 0
            && self.rows(mode).all(|row| row.value.is_some() && row.breach().is_none())
    }
}
