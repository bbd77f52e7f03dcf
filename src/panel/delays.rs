//! The delays that Linux's panel drivers take, from the steps of the power sequence.

use super::StepRole::{self, *};
use super::{ExportError, InterfaceKind, Limits, Panel};

/// The members of a driver's structure.
pub(crate) struct Delays {
    /// Each name with its milliseconds, if the datasheet gives them.
    pub members: [(&'static str, Option<u32>); 4],
    /// Which steps were taken by their numbers.
    pub assumption: Option<String>,
    /// What an import left open about the steps.
    pub doubts: Vec<String>,
}

impl Panel {
    fn time_ms(&self, role: StepRole) -> Limits {
        self.step_as(role).map_or(Limits::NONE, |step| step.time_ms)
    }

    fn delays(&self, members: [(&'static str, Option<f64>); 4]) -> Delays {
        let roles = [Hpd, LinkIdle, Picture, BacklightOn, BacklightOff, PowerOff].into_iter();
        Delays {
            members: members.map(|(name, ms)| (name, ms.map(|ms| ms.ceil() as u32))),
            assumption: self.assumed_roles(roles.filter(|it| self.time_ms(*it) != Limits::NONE)),
            doubts: self.doubts_within(&["power_sequence"]),
        }
    }

    /// The backlight waits for the idle link, and then for the picture and for its own step.
    fn enable_ms(&self) -> Option<f64> {
        let waits = [self.time_ms(Picture).max, self.time_ms(BacklightOn).min];
        Some(
            waits.into_iter().flatten().reduce(f64::max)?
                + self.time_ms(LinkIdle).min.unwrap_or(0.0),
        )
    }

    /// Those of panel-simple's `panel_desc`.
    pub(crate) fn simple_delays(&self) -> Delays {
        self.delays([
            ("prepare", self.time_ms(VideoOn).min),
            ("enable", self.enable_ms()),
            ("disable", self.time_ms(BacklightOff).min),
            ("unprepare", self.time_ms(PowerOff).min),
        ])
    }

    /// Those of panel-edp's `struct panel_delay`.
    pub(crate) fn edp_delays(&self) -> Result<Delays, ExportError> {
        if self.interface.kind != Some(InterfaceKind::Edp) {
            return Err(ExportError::NotEdp);
        }
        if let Some(reason) = self.unknown_numbering() {
            return Err(ExportError::Numbering(reason));
        }
        Ok(self.delays([
            ("hpd_absent", self.time_ms(Hpd).max),
            ("unprepare", self.time_ms(PowerOff).min),
            ("enable", self.enable_ms()),
            ("disable", self.time_ms(BacklightOff).min),
        ]))
    }

    /// The same, if the datasheet gives all that an eDP panel cannot do without.
    pub(crate) fn complete_edp_delays(&self) -> Result<Delays, ExportError> {
        let delays = self.edp_delays()?;
        let needed = [("maximum", Hpd), ("minimum", PowerOff), ("minimum", BacklightOn)];
        match needed.into_iter().zip(delays.members).find(|(_, (_, ms))| ms.is_none()) {
            Some(((column, role), _)) => {
                let step = self.step_as(role).map_or("any step", |step| &step.name);
                Err(ExportError::Missing(format!("{column} for {step} as {role}")))
            }
            None => Ok(delays),
        }
    }
}
