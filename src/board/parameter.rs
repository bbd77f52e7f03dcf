//! The values of a mode that a source can limit.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::text::listed;

/// Each one's key in a source file, its name as a check, and its unit.
const PARAMETERS: [(&str, &str, &str); 16] = [
    ("pixel_clock_mhz", "pixel_clock", "MHz"),
    ("tmds_clock_mhz", "tmds_clock", "MHz"),
    ("lane_rate_mbps", "lane_rate", "Mbit/s"),
    ("active_mpixels_per_s", "active_rate", "Mpx/s"),
    ("h_active", "h_active", "px"),
    ("h_total", "h_total", "px"),
    ("h_blank", "h_blank", "px"),
    ("h_front", "h_front", "px"),
    ("h_sync", "h_sync", "px"),
    ("h_back", "h_back", "px"),
    ("v_active", "v_active", "lines"),
    ("v_total", "v_total", "lines"),
    ("v_blank", "v_blank", "lines"),
    ("v_front", "v_front", "lines"),
    ("v_sync", "v_sync", "lines"),
    ("v_back", "v_back", "lines"),
];

/// A row of [`PARAMETERS`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Parameter(usize);

impl Parameter {
    pub const TMDS_CLOCK: Self = Self(1);
    pub const LANE_RATE: Self = Self(2);
    /// The pixels of the picture times the refresh rate in whole Hz.
    pub const ACTIVE_RATE: Self = Self(3);

    pub fn key(self) -> &'static str {
        PARAMETERS[self.0].0
    }

    pub fn name(self) -> &'static str {
        PARAMETERS[self.0].1
    }

    pub fn unit(self) -> &'static str {
        PARAMETERS[self.0].2
    }
}

impl Serialize for Parameter {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.key())
    }
}

impl<'de> Deserialize<'de> for Parameter {
    fn deserialize<D: Deserializer<'de>>(source: D) -> Result<Self, D::Error> {
        let (key, keys) = (String::deserialize(source)?, PARAMETERS.map(|(key, ..)| key));
        let unknown =
            || D::Error::custom(format!("no limit is called {key}; there are {}", listed(keys)));
        keys.iter().position(|known| *known == key).map(Self).ok_or_else(unknown)
    }
}
