//! One video mode, and the rates that follow from it.

use std::fmt;

use serde::{Serialize, Serializer};

use super::Parameter;
use crate::text::rounded;

/// One direction of a mode, in pixels or lines.
///
/// The numbers are signed because a faulty EDID can leave less than nothing for the back porch.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Axis {
    /// The picture.
    pub active: i32,
    /// From the picture to the sync pulse.
    pub front: i32,
    /// The sync pulse.
    pub sync: i32,
    /// From the sync pulse to the picture.
    pub back: i32,
    /// On each side of the picture, between it and the porch.
    pub border: i32,
    /// Whether the pulse is high.
    pub sync_positive: bool,
}

impl Axis {
    /// An axis without borders.
    pub const fn new(active: i32, front: i32, sync: i32, back: i32, sync_positive: bool) -> Self {
        Self { active, front, sync, back, border: 0, sync_positive }
    }

    /// An axis as most formats store it: the back porch is what the blanking leaves over.
    pub(crate) const fn from_blank(
        active: i32,
        blank: i32,
        front: i32,
        sync: i32,
        sync_positive: bool,
    ) -> Self {
        Self::new(active, front, sync, blank - front - sync, sync_positive)
    }

    /// All that is not picture.
    pub const fn blank(&self) -> i32 {
        self.front + self.sync + self.back + 2 * self.border
    }

    /// Picture and blanking.
    pub const fn total(&self) -> i32 {
        self.active + self.blank()
    }
}

/// A video mode.
///
/// When it is interlaced, `v.active` is the frame's height and the vertical porches are a field's.
///
/// ```
/// use panelscope::timing::{Mode, Notation};
///
/// let mode: Mode = "cvt-rb:1920x1200@60".parse()?;
/// assert_eq!((mode.pixel_clock_khz, mode.h.total()), (154_000, 2080));
/// assert!(Notation::DeviceTree.write(&mode)?.contains("hfront-porch = <48>;"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Mode {
    /// The pixel clock.
    pub pixel_clock_khz: u32,
    /// Along a line, in pixels.
    pub h: Axis,
    /// Down the picture, in lines.
    pub v: Axis,
    /// Whether a frame is sent as two fields.
    pub interlaced: bool,
    /// Interlaced fields have half a line more than their porches say, except in VIC 39.
    pub(crate) half_line: bool,
}

impl Mode {
    /// A progressive mode.
    pub const fn new(pixel_clock_khz: u32, h: Axis, v: Axis) -> Self {
        Self { pixel_clock_khz, h, v, interlaced: false, half_line: false }
    }

    /// The same numbers, sent as two fields.
    pub const fn with_interlace(self) -> Self {
        Self { interlaced: true, half_line: true, ..self }
    }

    pub(crate) const fn with_equal_fields(self) -> Self {
        Self { interlaced: true, half_line: false, ..self }
    }

    pub(crate) const fn with_borders(mut self, h_border: i32, v_border: i32) -> Self {
        (self.h.border, self.v.border) = (h_border, v_border);
        self
    }

    /// The interlaced mode whose two fields together have these lines, as a modeline counts them.
    pub(super) const fn into_fields(self) -> Self {
        let Axis { active, front, sync, sync_positive, .. } = self.v;
        let v = Axis::from_blank(active, self.v.blank() / 2, front / 2, sync / 2, sync_positive);
        Self { v, interlaced: true, half_line: self.v.blank() % 2 != 0, ..self }
    }

    /// Both axes as a modeline has them: without borders, and with the lines of both fields.
    pub(crate) fn frame_axes(&self) -> [Axis; 2] {
        let Self { h, mut v, .. } = self.without_borders();
        if self.interlaced {
            let blank = self.v_total() - v.active;
            v = Axis::from_blank(v.active, blank, 2 * v.front, 2 * v.sync, v.sync_positive);
        }
        [h, v]
    }

    /// The same signal, with each border counted as part of its porch.
    pub(crate) fn without_borders(mut self) -> Self {
        for axis in [&mut self.h, &mut self.v] {
            let Axis { front, back, border, .. } = *axis;
            (axis.front, axis.back, axis.border) = (front + border, back + border, 0);
        }
        self
    }

    /// Why no source can send this mode, if none can.
    pub(crate) fn defect(&self) -> Option<String> {
        if self.pixel_clock_khz == 0 {
            return Some("the pixel clock is zero".into());
        }
        [("horizontal", self.h), ("vertical", self.v)].into_iter().find_map(|(direction, axis)| {
            let parts = [
                ("picture", axis.active, 1),
                ("front porch", axis.front, 0),
                ("sync pulse", axis.sync, 0),
                ("back porch", axis.back, 0),
            ];
            let (part, length, least) =
                parts.into_iter().find(|(_, length, least)| length < least)?;
            Some(format!("the {direction} {part} is {length}, and must be at least {least}"))
        })
    }

    /// The lines of a whole frame.
    pub const fn v_total(&self) -> i32 {
        if self.interlaced {
            self.v.total() + self.v.blank() + self.half_line as i32
        } else {
            self.v.total()
        }
    }

    /// The pixel clock.
    pub fn pixel_clock_mhz(&self) -> f64 {
        f64::from(self.pixel_clock_khz) / 1000.0
    }

    /// Lines a second; `None` if a line has no length.
    pub fn line_rate_khz(&self) -> Option<f64> {
        (self.h.total() > 0).then(|| f64::from(self.pixel_clock_khz) / f64::from(self.h.total()))
    }

    /// Frames a second, or fields if interlaced; `None` if a frame has no size.
    pub fn refresh_hz(&self) -> Option<f64> {
        let fields = if self.interlaced { 2.0 } else { 1.0 };
        let line_rate_hz = self.line_rate_khz()? * 1000.0;
        (self.v_total() > 0).then(|| fields * line_rate_hz / f64::from(self.v_total()))
    }

    /// "1920x1080i".
    pub(crate) fn resolution(&self) -> String {
        format!("{}x{}{}", self.h.active, self.v.active, if self.interlaced { "i" } else { "" })
    }
}

impl fmt::Display for Mode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.resolution())?;
        let refresh_hz = self.refresh_hz().filter(|_| self.pixel_clock_khz > 0);
        refresh_hz.map_or(Ok(()), |hz| write!(f, " at {} Hz", rounded(hz, 3)))
    }
}

/// A mode as scripts see it: flat, with the derived figures.
#[derive(Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
pub(crate) struct FlatMode<Clock = u32> {
    pixel_clock_khz: Clock,
    h_active: i32,
    h_front: i32,
    h_sync: i32,
    h_back: i32,
    h_border: i32,
    h_total: i32,
    h_sync_positive: bool,
    v_active: i32,
    v_front: i32,
    v_sync: i32,
    v_back: i32,
    v_border: i32,
    v_total: i32,
    v_sync_positive: bool,
    interlaced: bool,
    refresh_hz: Option<f64>,
    line_rate_khz: Option<f64>,
}

impl FlatMode<Option<u32>> {
    pub fn without_unknown_rates(self) -> Self {
        if self.pixel_clock_khz.is_some() {
            self
        } else {
            Self { refresh_hz: None, line_rate_khz: None, ..self }
        }
    }
}

impl Serialize for Mode {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        FlatMode::of(self, self.pixel_clock_khz).serialize(serializer)
    }
}

impl<Clock> FlatMode<Clock> {
    pub fn of(mode: &Mode, pixel_clock_khz: Clock) -> Self {
        let Mode { h, v, interlaced, .. } = *mode;
        Self {
            pixel_clock_khz,
            h_active: h.active,
            h_front: h.front,
            h_sync: h.sync,
            h_back: h.back,
            h_border: h.border,
            h_total: h.total(),
            h_sync_positive: h.sync_positive,
            v_active: v.active,
            v_front: v.front,
            v_sync: v.sync,
            v_back: v.back,
            v_border: v.border,
            v_total: mode.v_total(),
            v_sync_positive: v.sync_positive,
            interlaced,
            refresh_hz: Parameter::Refresh.of(mode),
            line_rate_khz: Parameter::LineRate.of(mode),
        }
    }
}

#[cfg(test)]
impl schemars::JsonSchema for Mode {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "Mode".into()
    }

    fn json_schema(generator: &mut schemars::SchemaGenerator) -> schemars::Schema {
        <FlatMode>::json_schema(generator)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::timing::vic;

    #[test]
    fn an_interlaced_mode_has_its_field_rate() {
        let (hd, equal_fields) = (vic(5).unwrap(), vic(39).unwrap());
        assert_eq!((hd.v_total(), hd.refresh_hz()), (1125, Some(60.0)));
        assert_eq!((equal_fields.v_total(), equal_fields.refresh_hz()), (1250, Some(50.0)));
    }

    #[test]
    fn an_empty_frame_has_no_rate() {
        let nothing = Axis::new(0, 0, 0, 0, false);
        assert_eq!(Mode::new(1000, nothing, nothing).refresh_hz(), None);
    }
}
