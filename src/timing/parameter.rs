//! The values of a mode that a datasheet, an EDID or a source can limit.

use std::fmt;

use super::Mode;
use crate::text::rounded;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Direction {
    H,
    V,
}

/// A stretch of a line or of a frame.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Part {
    Active,
    Total,
    Blank,
    Front,
    Sync,
    Back,
    /// What some datasheets call the back porch.
    SyncAndBack,
}

/// It prints as its name in a check, such as `pixel_clock`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Parameter {
    PixelClock,
    Refresh,
    LineRate,
    TmdsClock,
    LaneRate,
    /// The pixels of the picture times the refresh rate in whole Hz.
    ActiveRate,
    Length(Direction, Part),
}

impl Part {
    /// The rows of a timing table.
    pub const ALL: [Self; 6] =
        [Self::Active, Self::Total, Self::Blank, Self::Front, Self::Sync, Self::Back];
}

impl Parameter {
    /// The lengths of a timing table, the horizontal ones first.
    pub fn lengths() -> impl Iterator<Item = Self> + Clone {
        let of = |direction| Part::ALL.map(|part| Self::Length(direction, part));
        [Direction::H, Direction::V].into_iter().flat_map(of)
    }

    /// Its name, its key in a panel file or a source file, and its unit.
    fn words(self) -> (&'static str, &'static str, &'static str) {
        #[rustfmt::skip]
        const LENGTHS: [[&str; 7]; 2] = [
            ["h_active", "h_total", "h_blank", "h_front", "h_sync", "h_back", "h_sync+h_back"],
            ["v_active", "v_total", "v_blank", "v_front", "v_sync", "v_back", "v_sync+v_back"],
        ];
        match self {
            Self::PixelClock => ("pixel_clock", "pixel_clock_mhz", "MHz"),
            Self::Refresh => ("refresh", "refresh_hz", "Hz"),
            Self::LineRate => ("line_rate", "line_rate_khz", "kHz"),
            Self::TmdsClock => ("tmds_clock", "tmds_clock_mhz", "MHz"),
            Self::LaneRate => ("lane_rate", "lane_rate_mbps", "Mbit/s"),
            Self::ActiveRate => ("active_rate", "active_mpixels_per_s", "Mpx/s"),
            Self::Length(direction, part) => {
                let name = LENGTHS[direction as usize][part as usize];
                (name, name, if direction == Direction::H { "px" } else { "lines" })
            }
        }
    }

    pub fn name(self) -> &'static str {
        self.words().0
    }

    pub fn key(self) -> &'static str {
        self.words().1
    }

    pub fn unit(self) -> &'static str {
        self.words().2
    }

    /// `None` for a rate.
    pub fn direction(self) -> Option<Direction> {
        if let Self::Length(direction, _) = self { Some(direction) } else { None }
    }

    /// `None` for a rate.
    pub fn part(self) -> Option<Part> {
        if let Self::Length(_, part) = self { Some(part) } else { None }
    }

    /// Whether `mode` gives it. Rates take a clock, which some notations leave to other code.
    pub fn is_stated_by(self, mode: &Mode) -> bool {
        mode.pixel_clock_khz > 0 || self.part().is_some()
    }

    /// Its value, as it is printed and judged. `None` for a rate that takes a link, or a frame.
    pub fn of(self, mode: &Mode) -> Option<f64> {
        let value = match self {
            Self::PixelClock => mode.pixel_clock_mhz(),
            Self::Refresh => mode.refresh_hz()?,
            Self::LineRate => mode.line_rate_khz()?,
            Self::TmdsClock | Self::LaneRate => return None,
            Self::ActiveRate => {
                let pixels = f64::from(mode.h.active) * f64::from(mode.v.active);
                pixels * mode.refresh_hz()?.round() / 1e6
            }
            Self::Length(direction, part) => {
                let axis = if direction == Direction::H { mode.h } else { mode.v };
                f64::from(match part {
                    Part::Active => axis.active,
                    Part::Total if direction == Direction::V => mode.v_total(),
                    Part::Total => axis.total(),
                    Part::Blank => axis.blank(),
                    Part::Front => axis.front,
                    Part::Sync => axis.sync,
                    Part::Back => axis.back,
                    Part::SyncAndBack => axis.sync + axis.back,
                })
            }
        };
        Some(rounded(value, 3))
    }
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_interlaced_mode_has_a_frames_lines_and_a_fields_porches() {
        let mode = crate::timing::vic(5).unwrap();
        let values = Parameter::lengths().filter_map(|parameter| parameter.of(&mode));
        let expected = [1920, 2200, 280, 88, 44, 148, 1080, 1125, 22, 2, 5, 15].map(f64::from);
        assert_eq!(Vec::from_iter(values), expected);
        assert_eq!(Parameter::Refresh.of(&mode), Some(60.0));
    }
}
