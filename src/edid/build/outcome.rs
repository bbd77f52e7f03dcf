//! What an edit gives, and why it may give nothing.

use std::fmt;

use super::{Feature, ModeChoice};
use crate::edid::cta::MAX_HDMI_1_CLOCK_MHZ;
use crate::edid::{Edid, EncodeError, ListedMode, Rounding};
use crate::text::listed;
use crate::timing::Mode;

/// The maximum that rounds to the 255 cm which the base block holds.
pub(super) const MAX_SIZE_MM: u16 = 2554;

/// Each mode is tried against all before it, so the time grows with the square of their number.
pub(super) const MAX_MODES: usize = 100;

// Reasons that the command follows with a hint of its own.
pub(crate) const NO_FREE_DESCRIPTOR: &str = "all four descriptors are in use, and none is a name";
pub(crate) const NO_VRR_RANGE: &str = "no block states a range of variable refresh";
pub(crate) const NO_DEFAULT: &str = "it has no plain default, so it must be copied from a display";

/// The result of an [`Edit`](super::Edit).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Edited {
    /// The new EDID.
    pub edid: Edid,
    /// Where it is not simply what was asked for.
    pub remarks: Vec<Remark>,
}

/// Something to know about the result of an [`Edit`](super::Edit).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Remark {
    /// A value moved to the format's nearest step.
    Rounded(Rounding),
    /// The EDID offered this mode already.
    AlreadyOffered(Mode),
    /// This mode needed an extension block of its own.
    BlockAdded(Mode),
    /// The base block cannot hold the preferred mode, and offers this one in its place.
    Fallback(Mode),
    /// This mode was added as a preferred one, as no sound timing was.
    MadePreferred(Mode),
    /// The range limits cannot be widened as far as this mode.
    BeyondRangeLimits(Mode),
    /// This mode's clock is so slow that some readers take its descriptor for junk.
    SlowClock(Mode),
    /// The panel has no EDID, so this one was built from its tables.
    BuiltForPanel,
    /// The EDID offered this mode already, though only as YCbCr 4:2:0.
    OfferedAs420(Mode),
    /// This mode is too fast for HDMI without the HDMI Forum's block.
    NeedsForumBlock(Mode),
    /// The preferred mode was removed, and this one took its place.
    NowPreferred(Mode),
    /// To make room, this mode is now listed only by its code.
    RepeatDropped(Mode),
    /// A block map now comes before the other extensions.
    BlockMapAdded,
    /// No mode that is left fits a detailed timing, so the base block has none.
    NoBaseTiming,
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rounded(rounding) => rounding.fmt(f),
            Self::AlreadyOffered(mode) => write!(f, "{mode} is there already, and was not added"),
            Self::BlockAdded(mode) => write!(f, "{mode} is in a new extension block"),
            Self::Fallback(mode) => write!(
                f,
                "the base block cannot hold the preferred mode; a source that goes by that block gets another timing, {mode}"
            ),
            Self::MadePreferred(mode) => {
                write!(f, "{mode} is marked as preferred, since no other timing could be")
            }
            Self::BeyondRangeLimits(mode) => {
                write!(f, "the range limits of this EDID cannot reach as far as {mode}")
            }
            Self::OfferedAs420(mode) => write!(
                f,
                "{mode} is there already as YCbCr 4:2:0 only, and was not added"
            ),
            Self::NeedsForumBlock(mode) => write!(
                f,
                "{mode} is above {MAX_HDMI_1_CLOCK_MHZ} MHz, for which HDMI needs an HDMI Forum block"
            ),
            Self::NowPreferred(mode) => {
                write!(f, "{mode} is now preferred")
            }
            Self::RepeatDropped(mode) => {
                write!(f, "to make room, {mode} is now listed by its code alone")
            }
            Self::BlockMapAdded => f.write_str(
                "EDID 1.3 needs a block map before two extensions, so one was added; a source that reads only 256 bytes now finds no extension",
            ),
            Self::NoBaseTiming => f.write_str(
                "the base block can hold none of the modes that are left, so a source that does not read DisplayID, as firmware may not, finds no timing",
            ),
            Self::BuiltForPanel => f.write_str("the panel has no EDID, so one was built"),
            Self::SlowClock(mode) => write!(
                f,
                "{mode} has a pixel clock below 10 MHz; Linux takes it, but edid-decode calls it invalid"
            ),
        }
    }
}

/// Why an [`Edit`](super::Edit) cannot be made.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum EditError {
    #[error("a new EDID needs a mode")]
    NoMode,
    #[error(
        "the panel has no EDID, and no mode follows from its timing table; complete the table, or give a mode"
    )]
    NoModeInPanel,
    #[error("cannot encode {mode}: {reason}")]
    #[non_exhaustive]
    Mode { mode: Mode, reason: String },
    #[error("cannot encode the name: {reason}")]
    #[non_exhaustive]
    Name { reason: String },
    #[error("cannot encode a size of {width_mm}x{height_mm} mm; allowed: 1 to {} mm", MAX_SIZE_MM)]
    #[non_exhaustive]
    Size { width_mm: u16, height_mm: u16 },
    #[error(transparent)]
    Field(#[from] EncodeError),
    #[error("cannot add {count} modes; the limit is {MAX_MODES}, far above what any display lists")]
    #[non_exhaustive]
    TooManyModes { count: usize },
    #[error("no mode matches {choice}; the EDID has {}", if near.is_empty() { "none".into() } else { listed(near) })]
    #[non_exhaustive]
    NoSuchMode { choice: ModeChoice, near: Vec<String> },
    #[error("{0}; to add a mode, give its timing, as in cvt-rb:2560x1440@60")]
    NothingToPrefer(Box<EditError>),
    #[error("cannot remove {choice}: no mode would be left to prefer")]
    #[non_exhaustive]
    LastMode { choice: ModeChoice },
    #[error("cannot remove {choice}: {reason}")]
    #[non_exhaustive]
    NotRemovable { choice: ModeChoice, reason: String },
    #[error("the EDID has no {feature} to remove")]
    #[non_exhaustive]
    NoSuchFeature { feature: Feature },
    #[error("cannot add {feature}: {reason}")]
    #[non_exhaustive]
    Feature { feature: Feature, reason: String },
    #[error("cannot set variable refresh to {min_hz}-{max_hz} Hz: {reason}")]
    #[non_exhaustive]
    Vrr { min_hz: u16, max_hz: u16, reason: String },
    #[error("the edit does not fit: {reason}")]
    #[non_exhaustive]
    NoRoom { reason: String },
    #[error(
        "cannot add {choice}: that takes a rate, and an EDID with a mode of that size to lend its blanking; give a whole timing, as in cvt-rb:2560x1440@60"
    )]
    #[non_exhaustive]
    NoBlanking { choice: ModeChoice },
    #[error("the edit cannot be made: the result {outcome}")]
    #[non_exhaustive]
    NotAchieved { outcome: String },
}

/// Those of `modes` that `choice` means; at least one.
pub(crate) fn chosen<'a>(
    choice: &ModeChoice,
    modes: &'a [ListedMode],
) -> Result<Vec<&'a ListedMode>, EditError> {
    let found = Some(choice.among(modes)).filter(|found| !found.is_empty());
    found.ok_or_else(|| EditError::NoSuchMode { choice: choice.clone(), near: choice.near(modes) })
}
