//! The modes of a MODE, with what its file holds and could not be followed.

use std::ffi::OsStr;
use std::fmt;

use super::{mode_source, timings};
use crate::document::InputError;
use crate::syntax::Mistake;
use crate::timing::{Mode, Timing};

/// Like [`modes`](super::modes), with what a verdict on them must name.
///
/// ```
/// use panelscope::{check::TimingCheck, document::StatedModes};
///
/// let text = "hdmi_mode=4\nhdmi_timings=800 0 40 28 60 480 1 13 3 29 0 0 0 68 0 33000000 6";
/// let stated = StatedModes::open(text.as_ref())?;
/// let mut question = TimingCheck::default();
/// (question.modes, question.not_applied) = (&stated.modes, &stated.not_applied);
/// assert_eq!(question.try_run()?.findings[0].rule, "not-applied");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct StatedModes {
    /// The native one first.
    pub modes: Vec<Mode>,
    /// What may change them.
    pub not_applied: Vec<NotApplied>,
}

/// Something in a file that may change its modes, and could not be followed.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct NotApplied(pub(crate) Mistake);

impl fmt::Display for NotApplied {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Mistake { position, reason } = &self.0;
        position.file.iter().try_for_each(|file| write!(f, "{file}: "))?;
        position.line.iter().try_for_each(|line| write!(f, "line {line}: "))?;
        f.write_str(reason)
    }
}

impl StatedModes {
    /// Reads the text or the file of a MODE.
    pub fn open(argument: &OsStr) -> Result<Self, InputError> {
        let mut stated = Self::default();
        stated.add(&mode_source(argument), &timings(argument)?);
        Ok(stated)
    }

    pub(crate) fn add(&mut self, source: &str, timings: &[Timing]) {
        self.modes.extend(timings.iter().map(|timing| timing.mode));
        for mut mistake in Timing::not_applied_in(timings) {
            mistake.position.file.get_or_insert_with(|| source.into());
            self.not_applied.push(NotApplied(mistake));
        }
    }
}
