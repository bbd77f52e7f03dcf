//! What follows from changed timings: figures that are derived rather than stored.

use serde::Serialize;

use super::align::align;
use crate::edid::{Edid, ListedMode};
use crate::text::rounded;
use crate::timing::Mode;

/// A derived figure of a detailed timing that differs.
#[derive(Debug, Clone, PartialEq, Serialize)]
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

fn figures(mode: &Mode) -> [(&'static str, Option<f64>, &'static str); 6] {
    [
        ("refresh", mode.refresh_hz().map(|hz| rounded(hz, 3)), "Hz"),
        ("line_rate", mode.line_rate_khz().map(|khz| rounded(khz, 3)), "kHz"),
        ("h_back", Some(mode.h.back.into()), "px"),
        ("h_total", Some(mode.h.total().into()), "px"),
        ("v_back", Some(mode.v.back.into()), "lines"),
        ("v_total", Some(mode.v_total().into()), "lines"),
    ]
}

pub(super) fn between(old: &Edid, new: &Edid) -> Vec<Effect> {
    let [old, new] = [old, new]
        .map(|edid| edid.modes().into_iter().filter(ListedMode::is_detailed).collect::<Vec<_>>());
    let mut effects = Vec::new();
    for (old, new) in align(&old, &new, |listed| listed.mode, |_| None::<()>)
        .into_iter()
        .filter_map(|(old, new)| old.zip(new))
    {
        let subject = new.origin.to_string();
        for ((parameter, old, unit), (_, new, _)) in
            figures(&old.mode).into_iter().zip(figures(&new.mode))
        {
            if old != new {
                effects.push(Effect { subject: subject.clone(), parameter, old, new, unit });
            }
        }
    }
    effects
}
