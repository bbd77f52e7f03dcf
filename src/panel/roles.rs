//! Finding a step of the power sequence by what it is. Makers number the steps as they like.

use super::{InterfaceKind, Panel, PowerStep, StepRole};
use crate::text::listed;

/// What eDP's standard calls each step.
const VESA_NUMBERS: [(StepRole, &str); 9] = [
    (StepRole::SupplyRise, "T1"),
    (StepRole::Hpd, "T3"),
    (StepRole::LinkIdle, "T6"),
    (StepRole::Picture, "T7"),
    (StepRole::BacklightOn, "T8"),
    (StepRole::BacklightOff, "T9"),
    (StepRole::VideoOff, "T10"),
    (StepRole::SupplyFall, "T11"),
    (StepRole::PowerOff, "T12"),
];

/// No panel discharges faster, and no link has to idle or supply to fall for longer.
const SHORTEST_TIME_OFF_MS: f64 = 50.0;

impl StepRole {
    pub(crate) fn vesa_number(self) -> Option<&'static str> {
        VESA_NUMBERS.into_iter().find(|(role, _)| *role == self).map(|(_, name)| name)
    }

    pub(crate) fn of_vesa_number(name: &str) -> Option<Self> {
        VESA_NUMBERS.into_iter().find(|(_, own)| *own == name).map(|(role, _)| role)
    }
}

impl Panel {
    /// The step that has `role`, or else the one that VESA's number for it would mean. A step
    /// without a role is thus an assumption.
    pub(crate) fn step_as(&self, role: StepRole) -> Option<&PowerStep> {
        self.power_sequence.step_for(role).or_else(|| {
            let is_vesa =
                self.interface.kind == Some(InterfaceKind::Edp) && self.own_numbering().is_none();
            self.power_sequence.step(role.vesa_number()?).filter(|_| is_vesa)
        })
    }

    /// Says for which of `roles` that assumption is made, if for any.
    pub(crate) fn assumed_roles(&self, roles: impl Iterator<Item = StepRole>) -> Option<String> {
        let assumed = roles.filter_map(|role| {
            let step = self.step_as(role).filter(|step| step.role.is_none())?;
            Some(format!("{} as {role}", step.name))
        });
        let assumed = listed(assumed);
        (!assumed.is_empty())
            .then(|| format!("VESA's numbers are assumed for steps without a role: {assumed}"))
    }

    /// Why no step can be found, if none has a role and the numbers cannot be VESA's.
    pub(crate) fn unknown_numbering(&self) -> Option<String> {
        let has_roles = self.power_sequence.steps.iter().any(|step| step.role.is_some());
        let sign = self.own_numbering().filter(|_| !has_roles)?;
        Some(format!(
            "its steps are not numbered as VESA's, since {sign}; give each its role in the panel \
             file, such as role = \"power_off\""
        ))
    }

    /// What shows that the steps are not numbered as VESA's.
    fn own_numbering(&self) -> Option<String> {
        self.power_sequence.steps.iter().find_map(|PowerStep { name, time_ms, role, .. }| {
            let vesa = StepRole::of_vesa_number(&name.to_ascii_uppercase());
            let is_unlike = match (role, vesa) {
                (Some(role), _) => {
                    Some(*role) != vesa && (role.vesa_number().is_some() || vesa.is_some())
                }
                (None, Some(StepRole::PowerOff)) => {
                    time_ms.values().last().is_some_and(|ms| ms < SHORTEST_TIME_OFF_MS)
                }
                (None, Some(StepRole::LinkIdle | StepRole::SupplyFall | StepRole::Picture)) => {
                    time_ms.min.is_some_and(|ms| ms > SHORTEST_TIME_OFF_MS)
                }
                (None, _) => false,
            };
            let meaning = vesa.map(|role| format!(" is no {role}")).unwrap_or_default();
            is_unlike.then(|| format!("{name} ({time_ms} ms){meaning}"))
        })
    }
}
