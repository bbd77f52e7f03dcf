//! Building an EDID from modes, and editing one.
//!
//! Every change is made to the description and then encoded, so the codecs stay the only place
//! that knows what fits where.

mod assign;
mod fallback;
mod fresh;
mod identity;
mod place;
mod range;
mod section;
mod timings;

use std::fmt;

pub use assign::{Assignment, AssignmentError};
pub(crate) use fresh::Traits;

use super::field::Json;
use super::{Edid, EncodeError, Encoded, Rounding};
use crate::timing::Mode;

/// Changes to an EDID, or all that a new one is made from.
///
/// ```
/// use panelscope::edid::Edit;
///
/// let mut edit = Edit::default();
/// edit.modes.push("cvt-rb:1920x1200@60".parse()?);
/// edit.assignments.push("base.serial_number=42".parse()?);
/// assert_eq!(edit.build()?.edid.modes()[0].mode, edit.modes[0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edit {
    /// Modes to offer. A new EDID prefers the first.
    pub modes: Vec<Mode>,
    /// The product name.
    pub name: Option<String>,
    /// The width and height of the picture.
    pub size_mm: Option<(u16, u16)>,
    /// Fields to set, once all else is done.
    pub assignments: Vec<Assignment>,
}

/// The result of an [`Edit`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Edited {
    /// The new EDID.
    pub edid: Edid,
    /// Where it is not simply what was asked for.
    pub remarks: Vec<Remark>,
}

/// Something to know about the result of an [`Edit`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Remark {
    /// A value moved to the format's nearest step.
    Rounded(Rounding),
    /// The EDID spelt this mode out already.
    AlreadyOffered(Mode),
    /// This mode needed an extension block of its own.
    BlockAdded(Mode),
    /// The base block cannot hold the preferred mode, and offers this one in its place.
    Fallback(Mode),
    /// This mode was added as a preferred one, for want of a sound timing that is.
    MadePreferred(Mode),
    /// The range limits cannot be widened as far as this mode.
    BeyondRangeLimits(Mode),
    /// This mode's clock is so slow that some readers take its descriptor for junk.
    SlowClock(Mode),
    /// The panel has no EDID, so this one was built from its tables.
    BuiltForPanel,
}

impl fmt::Display for Remark {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Rounded(rounding) => rounding.fmt(f),
            Self::AlreadyOffered(mode) => write!(f, "{mode} is there already, and was not added"),
            Self::BlockAdded(mode) => write!(f, "{mode} is in a new extension block"),
            Self::Fallback(mode) => write!(
                f,
                "the base block cannot hold the first mode; a source that does not read DisplayID gets another timing, {mode}"
            ),
            Self::MadePreferred(mode) => {
                write!(f, "{mode} is marked as preferred, since no other timing could be")
            }
            Self::BeyondRangeLimits(mode) => {
                write!(f, "the range limits of this EDID cannot reach as far as {mode}")
            }
            Self::BuiltForPanel => f.write_str("the panel has no EDID, so one was built"),
            Self::SlowClock(mode) => write!(
                f,
                "{mode} has a pixel clock below 10 MHz; Linux takes it, but edid-decode calls it invalid"
            ),
        }
    }
}

/// Why an [`Edit`] cannot be made.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum EditError {
    #[error("a new EDID needs a mode")]
    NoMode,
    #[error(
        "the panel has no EDID, and no mode follows from its timing table; complete the table, or give --mode"
    )]
    NoModeInPanel,
    #[error("cannot encode {mode}: {reason}")]
    #[non_exhaustive]
    Mode { mode: Mode, reason: String },
    #[error("cannot encode the name: {reason}")]
    #[non_exhaustive]
    Name { reason: String },
    #[error(
        "cannot encode a size of {width_mm}x{height_mm} mm; allowed: 1 to {} mm",
        identity::MAX_SIZE_MM
    )]
    #[non_exhaustive]
    Size { width_mm: u16, height_mm: u16 },
    #[error(transparent)]
    Field(#[from] EncodeError),
}

impl Edit {
    /// A new EDID 1.4 for a digital sRGB display.
    pub fn build(&self) -> Result<Edited, EditError> {
        self.build_with(&Traits::default())
    }

    /// The same for a display of which more is known.
    pub(crate) fn build_with(&self, traits: &Traits) -> Result<Edited, EditError> {
        let modes = self.checked_modes()?;
        let (mut edited, rest) = fresh::start(&modes)?;
        self.set_identity(&mut edited)?;
        for mode in rest {
            place::add(&mut edited, *mode, modes.first() == Some(mode))?;
        }
        traits.apply(&mut edited)?;
        self.assign(edited)
    }

    /// `edid` with these changes, and with no others but to range limits, counts and checksums.
    pub fn apply(&self, edid: &Edid) -> Result<Edited, EditError> {
        let mut edited = Edited { edid: edid.clone(), remarks: Vec::new() };
        self.set_identity(&mut edited)?;
        for mode in self.checked_modes()? {
            place::add(&mut edited, mode, false)?;
        }
        self.assign(edited)
    }

    /// Linux ignores a timing's borders, so they are made part of the porches.
    fn checked_modes(&self) -> Result<Vec<Mode>, EditError> {
        let checked = |mode: &Mode| match mode.defect().or_else(|| timings::obstacle(mode)) {
            Some(reason) => Err(EditError::Mode { mode: *mode, reason }),
            None => Ok(mode.without_borders()),
        };
        self.modes.iter().map(checked).collect()
    }

    fn set_identity(&self, edited: &mut Edited) -> Result<(), EditError> {
        self.name.iter().try_for_each(|name| identity::set_name(edited, name))?;
        self.size_mm.map_or(Ok(()), |size_mm| identity::set_size(edited, size_mm))
    }

    fn assign(&self, mut edited: Edited) -> Result<Edited, EditError> {
        if !self.assignments.is_empty() {
            edited.accept(assign::all(&edited.edid, &self.assignments)?);
        }
        Ok(edited)
    }
}

impl Edited {
    fn accept(&mut self, encoded: Encoded) {
        self.edid = encoded.edid;
        self.remarks.extend(encoded.roundings.into_iter().map(Remark::Rounded));
    }
}

/// What `edid` becomes when `change` is made to its description.
fn changed(edid: &Edid, change: impl FnOnce(&mut Json)) -> Result<Encoded, EncodeError> {
    let mut description = edid.description();
    change(&mut description);
    Edid::encode(&description)
}

/// Puts `entry` into a list of a description, at `index` or else at the end.
fn insert(list: &mut Json, index: Option<usize>, entry: Json) {
    match list {
        Json::Array(entries) => entries.insert(index.unwrap_or(entries.len()), entry),
        absent => *absent = vec![entry].into(),
    }
}
