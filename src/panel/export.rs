//! What a driver needs to know of a panel: a mode that works, and the delays of eDP.

use super::{InterfaceKind, Limits, Panel};
use crate::edid::{Edid, ListedMode};
use crate::timing::Mode;

/// The members of Linux's `struct panel_delay`.
pub(crate) struct EdpDelays {
    /// The longest T3.
    pub hpd_absent_ms: u32,
    /// The shortest T6, and then the longest T7 or the shortest T8, whichever is more.
    pub enable_ms: u32,
    /// The shortest T9.
    pub disable_ms: u32,
    /// The shortest T12.
    pub unprepare_ms: u32,
}

/// Why a panel has no eDP delays.
#[derive(Debug, thiserror::Error)]
pub(crate) enum DelayError {
    #[error("its interface is not eDP, and other interfaces number their steps differently")]
    NotEdp,
    #[error("its power sequence has no {limit}")]
    Missing { limit: &'static str },
}

impl Panel {
    /// The printed EDID, if there is one and every byte of it could be read.
    pub(crate) fn whole_edid(&self) -> Option<Edid> {
        let dump = self.edid.as_ref()?.dump();
        dump.unread.is_empty().then(|| Edid::parse(dump.edid_bytes()).ok())?
    }

    /// The first timing of the printed EDID, if it can be sent and meets the timing table.
    pub(crate) fn sound_printed_mode(&self) -> Option<Mode> {
        let edid = self.whole_edid()?;
        let is_intact = edid.wrong_checksums().next().is_none();
        let mode = edid.modes().into_iter().find(ListedMode::is_detailed)?.mode;
        (is_intact && self.timing.admits(&mode.without_borders())).then_some(mode)
    }

    /// A mode to drive the panel with: the printed EDID's if it is sound, or else the typical one.
    pub(crate) fn working_mode(&self) -> Option<Mode> {
        self.sound_printed_mode().or_else(|| self.typical_mode())
    }

    /// The delays for Linux's panel-edp driver.
    pub(crate) fn edp_delays(&self) -> Result<EdpDelays, DelayError> {
        if self.interface.kind != Some(InterfaceKind::Edp) {
            return Err(DelayError::NotEdp);
        }
        let step = |name| self.power_sequence.step(name).map_or(Limits::NONE, |step| step.time_ms);
        let minimum = |name| step(name).min.unwrap_or(0.0);
        let needed = |time: Option<f64>, limit| time.ok_or(DelayError::Missing { limit });
        let [hpd_absent_ms, enable_ms, disable_ms, unprepare_ms] = [
            needed(step("T3").max, "maximum for T3")?,
            minimum("T6") + needed(step("T7").max, "maximum for T7")?.max(minimum("T8")),
            minimum("T9"),
            needed(step("T12").min, "minimum for T12")?,
        ]
        .map(|ms| ms.ceil() as u32);
        Ok(EdpDelays { hpd_absent_ms, enable_ms, disable_ms, unprepare_ms })
    }
}
