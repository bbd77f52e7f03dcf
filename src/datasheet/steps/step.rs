//! One step as it is printed, and how it is named.

use crate::datasheet::doubt::Place;
use crate::datasheet::vocabulary::{Dimension, Unit};
use crate::panel::{Limits, StepRole};

pub(super) const MS: Unit = Unit { dimension: Dimension::Time, scale: 1.0 };

pub(super) struct Step {
    pub name: String,
    pub time_ms: Limits,
    pub meaning: Option<String>,
    pub role: Option<StepRole>,
    pub place: Place,
    /// A cell of its row that gave no time.
    pub unread_cell: Option<String>,
}

impl Step {
    pub fn new(name: String, time_ms: Limits, place: Place) -> Self {
        Self { name, time_ms, meaning: None, role: None, place, unread_cell: None }
    }

    pub fn key(&self) -> String {
        format!("power_sequence.steps.{}", self.name)
    }

    pub fn is_called(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }
}

/// `T1`, `t12`, `t1_C` or `tA`. A symbol such as `tRESET` counts if `is_any_symbol`.
pub(super) fn name(word: &str, is_any_symbol: bool) -> Option<String> {
    let word = word.trim_matches(|c: char| !c.is_alphanumeric());
    let rest = word.strip_prefix(['T', 't'])?.trim_start_matches(['_', '{']);
    let is_plain =
        rest.len() <= 12 && rest.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c));
    let is_numbered = rest.starts_with(|c: char| c.is_ascii_digit()) && rest.len() <= 4;
    let is_symbol = rest
        .contains(|c: char| c.is_ascii_uppercase() || c.is_ascii_digit() || "-_".contains(c))
        && !word.starts_with("turn-")
        && !word.starts_with("Turn-")
        && (word.starts_with('t') || !["TFT", "TBD", "TYP", "TO", "TIME", "TP"].contains(&word));
    let is_edge = ["r", "f", "on", "off"].contains(&rest);
    (is_plain && (is_numbered || is_any_symbol && (is_symbol || is_edge)))
        .then(|| format!("T{rest}"))
}
