//! What a field bears on, and so how much a change to it weighs.

use std::fmt;

use serde::Serialize;

/// What a change bears on. The weightiest sorts first.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Impact {
    /// Timings, modes, limits, link, depth and interface. So is a field that declares no impact.
    #[default]
    Drive,
    /// Colour, gamma, size and HDR.
    Picture,
    /// Audio and the like.
    Features,
    /// Ids, texts and vendor data.
    Identity,
    /// Serial number, date and port.
    Unit,
}

impl Impact {
    /// All of them, the weightiest first.
    pub const ALL: &[Self] =
        &[Self::Drive, Self::Picture, Self::Features, Self::Identity, Self::Unit];

    /// As JSON and `--ignore` spell it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Drive => "drive",
            Self::Picture => "picture",
            Self::Features => "features",
            Self::Identity => "identity",
            Self::Unit => "unit",
        }
    }
}

impl fmt::Display for Impact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
