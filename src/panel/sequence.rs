//! The power sequence of a datasheet.

use std::fmt;

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize};

use super::Limits;

/// The intervals of switching a panel on and off.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct PowerSequence {
    /// Each interval, under the datasheet's own name.
    #[serde(deserialize_with = "named_once")]
    pub steps: Vec<PowerStep>,
    /// A way to pass for steps that miss their own limits.
    pub sum_rule: Option<SumRule>,
    /// What else the datasheet says of the sequence.
    pub notes: Vec<String>,
}

/// One interval.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct PowerStep {
    /// Such as `T12`.
    pub name: String,
    /// How long it may last.
    #[serde(default)]
    pub time_ms: Limits,
    /// From which event to which.
    pub meaning: Option<String>,
    /// The same, in words that hold for every maker.
    pub role: Option<StepRole>,
}

/// Which interval a step is, whatever its maker numbers it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum StepRole {
    /// The supply rises: eDP's T1.
    SupplyRise,
    /// Supply on to HPD high: T3.
    Hpd,
    /// Supply on to valid video, on a panel without HPD.
    VideoOn,
    /// The link idles after training: T6.
    LinkIdle,
    /// Valid video to the picture: T7.
    Picture,
    /// Valid video to backlight on: T8.
    BacklightOn,
    /// Backlight off to the end of valid video: T9.
    BacklightOff,
    /// The end of valid video to supply off: T10.
    VideoOff,
    /// The supply falls: T11.
    SupplyFall,
    /// The least time off: T12.
    PowerOff,
}

impl StepRole {
    /// The role that the eDP standard gives to the step of this name.
    pub(crate) fn of_edp_step(name: &str) -> Option<Self> {
        Some(match name.strip_prefix(['T', 't'])? {
            "1" => Self::SupplyRise,
            "3" => Self::Hpd,
            "6" => Self::LinkIdle,
            "7" => Self::Picture,
            "8" => Self::BacklightOn,
            "9" => Self::BacklightOff,
            "10" => Self::VideoOff,
            "11" => Self::SupplyFall,
            "12" => Self::PowerOff,
            _ => return None,
        })
    }
}

impl fmt::Display for StepRole {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::SupplyRise => "rise of the supply",
            Self::Hpd => "supply on to HPD",
            Self::VideoOn => "supply on to video",
            Self::LinkIdle => "link idle",
            Self::Picture => "video to picture",
            Self::BacklightOn => "video to backlight on",
            Self::BacklightOff => "backlight off to end of video",
            Self::VideoOff => "end of video to supply off",
            Self::SupplyFall => "fall of the supply",
            Self::PowerOff => "time off",
        })
    }
}

/// Steps that may miss their own limits as long as they add up to enough.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct SumRule {
    /// Their names.
    pub steps: Vec<String>,
    /// The sum must be more than this.
    pub above_ms: u32,
}

fn named_once<'de, D: Deserializer<'de>>(source: D) -> Result<Vec<PowerStep>, D::Error> {
    let steps = Vec::<PowerStep>::deserialize(source)?;
    let mut seen = std::collections::HashSet::new();
    match steps.iter().find(|step| !seen.insert(step.name.to_ascii_uppercase())) {
        Some(step) => Err(D::Error::custom(format_args!("step {} is listed twice", step.name))),
        None => Ok(steps),
    }
}

impl PowerSequence {
    /// The step that has this role.
    pub fn step_for(&self, role: StepRole) -> Option<&PowerStep> {
        self.steps.iter().find(|step| step.role == Some(role))
    }

    /// The step of this name, in any letter case.
    pub(crate) fn step(&self, name: &str) -> Option<&PowerStep> {
        self.steps.iter().find(|step| step.name.eq_ignore_ascii_case(name))
    }
}
