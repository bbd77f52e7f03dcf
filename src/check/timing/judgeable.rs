//! Whether a question can be answered at all. What is held against nothing must not pass.

use super::{TimingCheck, TimingReport};
use crate::check::{Finding, rules};
use crate::panel::{InterfaceKind, Panel, PowerTime};
use crate::text::listed;

rules! {
    /// What was asked cannot be judged, for want of a timing or of a limit to hold it against. The
    /// command exits with status 2 instead; only the library reports this as a finding.
    NOT_JUDGEABLE: Error = "not-judgeable";
}

/// Why a [`TimingCheck`] has no verdict.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message documents it")]
pub enum Unjudgeable {
    #[error("there is nothing to judge; give an EDID, a mode, power times or a PWM")]
    NothingGiven,
    #[error("the EDID has no detailed timing to check; give one with --mode")]
    NoTiming,
    #[error("judging power and PWM takes a datasheet; name the panel with --panel")]
    NoPanel,
    #[error("the panel file of {panel} has no power sequence")]
    #[non_exhaustive]
    NoPowerSequence { panel: String },
    #[error(
        "i915_panel_timings holds eDP steps, and {panel} is no eDP panel; give its own as STEP=TIME"
    )]
    #[non_exhaustive]
    NotEdp { panel: String },
    #[error("{panel} has no step {step}; it has {}", listed(known))]
    #[non_exhaustive]
    UnknownStep { panel: String, step: String, known: Vec<String> },
}

impl Unjudgeable {
    pub(super) fn finding(&self) -> Finding {
        Finding::new(NOT_JUDGEABLE, self.to_string())
    }
}

/// What keeps `report` from being the answer to `check`. Damage is an answer in itself.
pub(super) fn obstacle(
    check: &TimingCheck,
    report: &TimingReport,
    is_damaged: bool,
) -> Option<Unjudgeable> {
    let judges_board = !check.power.is_empty() || check.pwm.is_some();
    if judges_board {
        let Some(panel) = check.panel else { return Some(Unjudgeable::NoPanel) };
        if let Some(obstacle) = check.power.iter().find_map(|time| power_obstacle(time, panel)) {
            return Some(obstacle);
        }
    }
    match check.edid {
        _ if !report.subjects.is_empty() || is_damaged => None,
        Some(_) => Some(Unjudgeable::NoTiming),
        None => (!judges_board).then_some(Unjudgeable::NothingGiven),
    }
}

fn power_obstacle(time: &PowerTime, of: &Panel) -> Option<Unjudgeable> {
    let (panel, sequence) = (of.name.clone(), &of.power_sequence);
    if sequence.steps.is_empty() {
        Some(Unjudgeable::NoPowerSequence { panel })
    } else if time.is_edp_delay {
        (of.interface.kind != Some(InterfaceKind::Edp)).then_some(Unjudgeable::NotEdp { panel })
    } else {
        sequence.step(&time.step).is_none().then(|| Unjudgeable::UnknownStep {
            panel,
            step: time.step.clone(),
            known: sequence.steps.iter().map(|step| step.name.clone()).collect(),
        })
    }
}
