//! Whether the board's power sequence suits the new panel.

use super::Swap;
use super::electrical::{REPLACEMENT_LIMITS_NARROWER, limits};
use crate::panel::{InterfaceKind, Limits, Panel, PowerStep, StepRole};

/// The steps that the eDP standard numbers. Any others are each vendor's own.
const STANDARD_EDP_STEPS: u8 = 12;

/// What makes two makers' steps the same interval.
#[derive(Clone, Copy, PartialEq)]
enum Interval {
    Role(StepRole),
    /// A step of the eDP standard that has no role.
    Edp(u8),
}

pub(super) fn check(swap: &mut Swap) {
    let Some((old, new)) = swap.both("power sequence", intervals) else { return };
    let is_whole = |side: &[(Option<Interval>, &PowerStep)]| {
        side.iter().all(|(interval, step)| interval.is_some() || step.time_ms == Limits::NONE)
    };
    for (interval, step) in &new {
        let is_same = |(own, other): &&(Option<Interval>, &PowerStep)| {
            own == interval && (own.is_some() || other.name.eq_ignore_ascii_case(&step.name))
        };
        let was = old.iter().find(is_same).map(|(_, step)| step.time_ms);
        let (path, is) = (format!("power_sequence.steps.{}", step.name), step.time_ms);
        // The old sheet may have this interval under a step that has no role.
        let is_known = was.is_some() || is_whole(&old) || follows_vesa(swap.old);
        let was = was.unwrap_or(Limits::NONE);
        match interval.filter(|_| is_known) {
            None if was != is => swap.leave_open("how each datasheet's own power steps correspond"),
            None => {}
            // Here the panel is the one that takes time, so the longer is the stricter.
            Some(Interval::Role(StepRole::Hpd | StepRole::Picture) | Interval::Edp(2)) => {
                if let Some((was, is)) = was.max.zip(is.max).filter(|(was, is)| is > was) {
                    let message = format!(
                        "the new panel may take {is} ms, and the old one took at most {was}"
                    );
                    swap.report(REPLACEMENT_LIMITS_NARROWER, path, message);
                }
            }
            Some(_) => limits(swap, &path, Limits { min: was.min.or(Some(0.0)), ..was }, is),
        }
    }
}

fn intervals(panel: &Panel) -> Option<Vec<(Option<Interval>, &PowerStep)>> {
    let is_standard = follows_vesa(panel);
    let interval = |step: &PowerStep| {
        let number = step.name.strip_prefix(['T', 't']).and_then(|digits| digits.parse().ok());
        let number = number.filter(|number| is_standard && *number <= STANDARD_EDP_STEPS);
        let role = step.role.or(number.and(StepRole::of_edp_step(&step.name)));
        role.map(Interval::Role).or(number.map(Interval::Edp))
    };
    let steps = &panel.power_sequence.steps;
    let has_times = steps.iter().any(|step| step.time_ms != Limits::NONE);
    has_times.then(|| steps.iter().map(|step| (interval(step), step)).collect())
}

/// A reviewed eDP panel without roles does. An import gives roles where the sheet shows that it does.
fn follows_vesa(panel: &Panel) -> bool {
    let mut with_roles =
        panel.power_sequence.steps.iter().filter(|it| it.role.is_some()).peekable();
    panel.interface.kind == Some(InterfaceKind::Edp)
        && (!panel.needs_review || with_roles.peek().is_some())
        && with_roles.all(|step| step.role == StepRole::of_edp_step(&step.name))
}
