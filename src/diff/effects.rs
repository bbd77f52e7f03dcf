//! What follows from changed timings: figures that are derived rather than stored.

use serde::Serialize;

use super::align::align;
use crate::edid::{AsRead, ListedMode};
use crate::timing::{Direction, Parameter, Part};

/// A derived figure of a detailed timing that differs.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Effect {
    /// The timing, as the new EDID numbers it.
    pub subject: String,
    /// The figure, such as `refresh` or `v_back`.
    pub parameter: &'static str,
    /// What it was.
    pub old: Option<f64>,
    /// What it is.
    pub new: Option<f64>,
    /// The unit of both.
    pub unit: &'static str,
}

/// What follows from a detailed timing's fields, and is none of them.
const FIGURES: [Parameter; 6] = [
    Parameter::Refresh,
    Parameter::LineRate,
    Parameter::Length(Direction::H, Part::Back),
    Parameter::Length(Direction::H, Part::Total),
    Parameter::Length(Direction::V, Part::Back),
    Parameter::Length(Direction::V, Part::Total),
];

pub(super) fn between(old: &AsRead, new: &AsRead) -> Vec<Effect> {
    // Where timings are missing from a list, only their numbers say which are counterparts.
    let is_whole = old.is_whole() && new.is_whole();
    let [old, new] = [old, new]
        .map(|side| side.modes().into_iter().filter(ListedMode::is_detailed).collect::<Vec<_>>());
    let mut effects = Vec::new();
    for (old, new) in align(&old, &new, |listed| listed.mode, |_| None::<()>)
        .into_iter()
        .filter_map(|(old, new)| old.zip(new))
        .filter(|(old, new)| is_whole || old.origin == new.origin)
    {
        let subject = new.origin.to_string();
        for figure in FIGURES {
            let (parameter, unit) = (figure.name(), figure.unit());
            let (old, new) = (figure.of(&old.mode), figure.of(&new.mode));
            if old != new {
                effects.push(Effect { subject: subject.clone(), parameter, old, new, unit });
            }
        }
    }
    effects
}
