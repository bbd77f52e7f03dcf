//! One value checked against its limits.

use std::fmt;

use serde::Serialize;

use crate::panel::Limits;
use crate::text::{Number, rounded};

/// How a value fared.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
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
}

impl Measurement {
    pub(crate) fn new(
        subject: impl fmt::Display,
        parameter: impl Into<String>,
        value: f64,
        limits: Limits,
        unit: &'static str,
    ) -> Self {
        let (value, margin) = as_printed(value, limits);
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
        }
    }

    /// For a limit that must not be reached: fails if the value is `limit` itself.
    pub(crate) fn failing_at(self, limit: f64) -> Self {
        if self.value == limit { Self { verdict: Verdict::Fail, ..self } } else { self }
    }

    /// How far the value is outside its limits.
    pub(crate) fn excess(&self) -> f64 {
        self.margin.map_or(0.0, |margin| (-margin).max(0.0))
    }

    /// For a failure: "is 1400 px, 26 below the minimum of 1426 px".
    pub(crate) fn breach(&self) -> Option<String> {
        let by = -self.margin.filter(|_| self.verdict == Verdict::Fail)?;
        Some(Breach { value: self.value, limits: self.limits, unit: self.unit, by }.to_string())
    }
}

/// The value and its margin as they are printed, so that the table never shows a value failing a
/// limit that it equals.
fn as_printed(value: f64, limits: Limits) -> (f64, Option<f64>) {
    let value = rounded(value, 3);
    (value, limits.margin(value).map(|margin| rounded(margin, 6)))
}

/// A value that fails its limits.
pub(super) struct Breach {
    value: f64,
    limits: Limits,
    unit: &'static str,
    /// How far it is outside them.
    pub by: f64,
}

impl Breach {
    pub fn of(value: f64, limits: Limits, unit: &'static str) -> Option<Self> {
        let (value, margin) = as_printed(value, limits);
        Some(Self { value, limits, unit, by: -margin.filter(|margin| *margin < 0.0)? })
    }
}

impl fmt::Display for Breach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { limits, unit, .. } = self;
        let gap = if ["", "%"].contains(unit) { "" } else { " " };
        let (value, by) = (Number(self.value), Number(self.by));
        write!(f, "is {value}{gap}{unit}")?;
        match (limits.min, limits.max) {
            _ if self.by == 0.0 => return f.write_str(", just on the limit"),
            (Some(min), Some(max)) if min == max => write!(f, " and must be {}", Number(min)),
            (Some(min), _) if self.value < min => {
                write!(f, ", {by} below the minimum of {}", Number(min))
            }
            (_, max) => write!(f, ", {by} above the maximum of {}", Number(max.unwrap_or(0.0))),
        }?;
        write!(f, "{gap}{unit}")
    }
}
