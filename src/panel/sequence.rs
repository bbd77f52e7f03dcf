//! The power sequence of a datasheet.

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
    /// The step of this name, in any letter case.
    pub(crate) fn step(&self, name: &str) -> Option<&PowerStep> {
        self.steps.iter().find(|step| step.name.eq_ignore_ascii_case(name))
    }
}
