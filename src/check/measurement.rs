//! One value checked against its limits.

use std::fmt;

use serde::Serialize;

use super::{Rule, Severity};
use crate::panel::Limits;
use crate::text::rounded;

/// How a value fared.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// Within its limits.
    Pass,
    /// Outside them.
    Fail,
    /// There is no limit, so it was not judged.
    Unspecified,
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Pass => "pass",
            Self::Fail => "fail",
            Self::Unspecified => "unspecified",
        })
    }
}

/// A value, its limits and the verdict.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Measurement {
    /// What was measured, such as `DTD 1`.
    pub subject: String,
    /// Which of its values, such as `h_total`.
    pub parameter: String,
    /// The value.
    #[serde(serialize_with = "crate::text::plain_number")]
    pub value: f64,
    /// Its limits.
    #[serde(flatten)]
    pub limits: Limits,
    /// The unit of the value and the limits.
    pub unit: &'static str,
    /// The distance to the nearer limit, negative outside.
    pub margin: Option<f64>,
    /// How it fared.
    pub verdict: Verdict,
    /// How much it matters that it failed. `None` unless it did.
    pub severity: Option<Severity>,
}

impl Measurement {
    pub(crate) fn new(
        subject: impl fmt::Display,
        parameter: impl Into<String>,
        value: f64,
        limits: Limits,
        unit: &'static str,
    ) -> Self {
        // Judged as it is printed, so that a table never shows a value failing a limit that it equals.
        let value = rounded(value, 3);
        let margin = limits.margin(value).map(|margin| rounded(margin, 6));
        let verdict = match margin {
            Some(0.0..) => Verdict::Pass,
            Some(_) => Verdict::Fail,
            None => Verdict::Unspecified,
        };
        Self {
            subject: subject.to_string(),
            parameter: parameter.into(),
            value,
            limits,
            unit,
            margin,
            verdict,
            severity: (verdict == Verdict::Fail).then_some(Severity::Error),
        }
    }

    /// For a value whose failure is reported under `rule`, which may be less than an error.
    pub(crate) fn judged_by(self, rule: &Rule) -> Self {
        Self { severity: self.severity.map(|_| rule.severity), ..self }
    }

    /// For a limit that must not be reached: fails if the value is `limit` itself.
    pub(crate) fn failing_at(self, limit: f64) -> Self {
        if self.value == limit {
            Self { verdict: Verdict::Fail, severity: Some(Severity::Error), ..self }
        } else {
            self
        }
    }

    /// How far the value is outside its limits.
    pub(crate) fn excess(&self) -> f64 {
        self.margin.map_or(0.0, |margin| (-margin).max(0.0))
    }

    /// For a failure: "is 1400 px, 26 below the minimum of 1426 px".
    pub(crate) fn breach(&self) -> Option<String> {
        let Self { value, limits, unit, .. } = self;
        let by = -self.margin.filter(|_| self.verdict == Verdict::Fail)?;
        let gap = if ["", "%"].contains(unit) { "" } else { " " };
        let how = match (limits.min, limits.max) {
            _ if by == 0.0 => ", just on the limit".into(),
            (Some(min), Some(max)) if min == max => format!(" and must be {min}{gap}{unit}"),
            (Some(min), _) if *value < min => {
                format!(", {by} below the minimum of {min}{gap}{unit}")
            }
            (_, max) => format!(", {by} above the maximum of {}{gap}{unit}", max.unwrap_or(0.0)),
        };
        Some(format!("is {value}{gap}{unit}{how}"))
    }
}
