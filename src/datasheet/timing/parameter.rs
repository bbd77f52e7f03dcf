//! What a row of a timing table may be about.

use std::fmt;

use crate::datasheet::vocabulary::Range;

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Axis {
    H,
    V,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Part {
    Active,
    Total,
    Blank,
    Front,
    Sync,
    Back,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Parameter {
    Clock,
    Refresh,
    Count(Axis, Part),
}

/// Its key in a panel file.
impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Clock => f.write_str("pixel_clock_mhz"),
            Self::Refresh => f.write_str("refresh_hz"),
            Self::Count(axis, part) => f.write_str(&format!("{axis:?}_{part:?}").to_lowercase()),
        }
    }
}

impl Parameter {
    pub fn plausible(self) -> Range {
        match self {
            Self::Clock => Range::new(1.0, 5000.0),
            Self::Refresh => Range::new(1.0, 1000.0),
            Self::Count(_, Part::Active | Part::Total) => Range::new(64.0, 65535.0),
            Self::Count(..) => Range::new(0.0, 65535.0),
        }
    }

    pub fn axis(self) -> Option<Axis> {
        match self {
            Self::Count(axis, _) => Some(axis),
            _ => None,
        }
    }

    pub fn is_active(self) -> bool {
        matches!(self, Self::Count(_, Part::Active))
    }
}
