//! Whether a board that suits the old panel suits the new one.

use std::collections::HashMap;

use super::{Swap, leds};
use crate::check::rules;
use crate::panel::{InterfaceKind, Limits, Panel, PowerStep, canonical_mapping};
use crate::text::listed;

rules! {
    /// The two panels differ in interface, LVDS channels or LVDS bit order, or the new one needs
    /// more lanes. The board cannot drive it.
    REPLACEMENT_INTERFACE: Error = "replacement-interface";
    /// No value meets the limits of both panels, so a board that suits the old one is outside the
    /// limits of the new one.
    REPLACEMENT_LIMITS_DISJOINT: Error = "replacement-limits-disjoint";
    /// The new panel allows less than the old one. Check what the board really does against it,
    /// with timing-check for PWM and the power sequence.
    REPLACEMENT_LIMITS_NARROWER: Warning = "replacement-limits-narrower";
    /// The new panel may draw more than the old one. See that the board can supply it.
    REPLACEMENT_POWER_DRAW: Warning = "replacement-power-draw";
    /// The old panel's mode is outside the new panel's timing table. That matters where the mode
    /// is fixed in firmware or a device tree, and not read from the EDID.
    REPLACEMENT_TIMING: Warning = "replacement-timing";
}

/// A path in the panel file, and the row that is there.
type Row = (&'static str, fn(&Panel) -> Limits);

/// What the board sets.
const SET_BY_BOARD: [Row; 10] = [
    ("supply.voltage_v", |panel| panel.supply.voltage_v),
    ("backlight.voltage_v", |panel| panel.backlight.voltage_v),
    ("touch.voltage_v", |panel| panel.touch.voltage_v),
    ("backlight.pwm_frequency_hz", |panel| panel.backlight.pwm_frequency_hz),
    ("backlight.pwm_duty_percent", |panel| panel.backlight.pwm_duty_percent),
    ("backlight.pwm_high_v", |panel| panel.backlight.pwm_high_v),
    ("backlight.pwm_low_v", |panel| panel.backlight.pwm_low_v),
    ("backlight.enable_high_v", |panel| panel.backlight.enable_high_v),
    ("backlight.enable_low_v", |panel| panel.backlight.enable_low_v),
    ("environment.operating_celsius", |panel| panel.environment.operating_celsius),
];
const DRAWS: [Row; 3] = [
    ("supply.current_ma", |panel| panel.supply.current_ma),
    ("supply.inrush_ma", |panel| panel.supply.inrush_ma),
    ("backlight.power_w", |panel| panel.backlight.power_w),
];

/// The steps that the eDP standard numbers. Any others are each vendor's own.
const STANDARD_EDP_STEPS: usize = 12;
/// In these the panel is the one that takes time, so a longer one is the stricter.
const PANEL_STEPS: [&str; 3] = ["T2", "T3", "T7"];

pub(super) fn check(swap: &mut Swap) {
    interface(swap);
    // No swap is safe without these.
    swap.both("supply voltages", |panel| panel.supply.voltage_v.nominal());
    if [swap.old, swap.new].iter().any(|panel| leds::are_bare(panel) != Some(true)) {
        swap.both("supply voltages", |panel| panel.backlight.voltage_v.nominal());
    }
    for (path, row) in SET_BY_BOARD {
        limits(swap, path, row(swap.old), row(swap.new));
    }
    for (path, row) in DRAWS {
        if let Some((old, new)) =
            row(swap.old).max.zip(row(swap.new).max).filter(|(old, new)| new > old)
        {
            swap.report(
                REPLACEMENT_POWER_DRAW,
                path,
                format!("the maximum rises from {old} to {new}"),
            );
        }
    }
    low_duty(swap);
    sequence(swap);
    timing(swap);
}

fn interface(swap: &mut Swap) {
    let Some((was, is)) = swap.both("interface", |panel| panel.interface.kind) else { return };
    if was != is {
        let message = format!("the old panel takes {was}, and the new one {is}");
        return swap.report(REPLACEMENT_INTERFACE, "interface.type", message);
    }
    let noun = if is == InterfaceKind::Lvds { "channels" } else { "lanes" };
    if ![InterfaceKind::Rgb, InterfaceKind::Hdmi].contains(&is)
        && let Some((old, new)) = swap.both(noun, |panel| panel.interface.lanes)
        // An eDP source trains down to the lanes that the panel has.
        && (new > old || (new < old && is != InterfaceKind::Edp))
    {
        swap.report(
            REPLACEMENT_INTERFACE,
            "interface.lanes",
            format!("the {noun} go from {old} to {new}"),
        );
    }
    if is == InterfaceKind::Lvds
        && let Some((old, new)) =
            swap.both("LVDS bit order", |panel| panel.interface.data_mapping.as_ref())
        && canonical_mapping(old) != canonical_mapping(new)
    {
        let message = format!("the bit order goes from {old} to {new}");
        swap.report(REPLACEMENT_INTERFACE, "interface.data_mapping", message);
    }
}

fn limits(swap: &mut Swap, path: &str, old: Limits, new: Limits) {
    // A row with only a typical value stands for that value.
    let span =
        |row: Limits| if row.min.or(row.max).is_some() { row } else { Limits::exactly(row.typ) };
    let (was, shared) = (span(old), span(old).and(span(new)));
    let rule = match (shared.min, shared.max) {
        _ if old == Limits::NONE => return,
        (Some(min), Some(max)) if min > max => REPLACEMENT_LIMITS_DISJOINT,
        ends if ends != (was.min, was.max) && new.min.or(new.max).is_some() => {
            REPLACEMENT_LIMITS_NARROWER
        }
        _ => return,
    };
    swap.report(rule, path, format!("the old panel has {old}; the new one has {new}"));
}

fn low_duty(swap: &mut Swap) {
    let (old, new) = (&swap.old.backlight, &swap.new.backlight);
    if let Some(rule) = new.low_duty.filter(|rule| old.low_duty != Some(*rule))
        && old.pwm_duty_percent.min.is_none_or(|min| min < rule.below_percent.into())
    {
        let message = format!(
            "the new panel takes a duty below {}% only below {} Hz",
            rule.below_percent, rule.frequency_below_hz
        );
        swap.report(REPLACEMENT_LIMITS_NARROWER, "backlight.low_duty", message);
    }
}

fn sequence(swap: &mut Swap) {
    let sequences = swap.both("power sequence", |panel| {
        Some(&panel.power_sequence).filter(|all| !all.steps.is_empty())
    });
    let Some((old, new)) = sequences else { return };
    let are_edp =
        [swap.old, swap.new].iter().all(|panel| panel.interface.kind == Some(InterfaceKind::Edp));
    let is_standard = |step: &PowerStep| {
        are_edp
            && (1..=STANDARD_EDP_STEPS)
                .any(|number| step.name.eq_ignore_ascii_case(&format!("T{number}")))
    };
    let old_times: HashMap<_, _> =
        old.steps.iter().map(|step| (step.name.to_ascii_uppercase(), step.time_ms)).collect();
    for step in &new.steps {
        let name = step.name.to_ascii_uppercase();
        let (was, is) = (old_times.get(&name).copied().unwrap_or(Limits::NONE), step.time_ms);
        let path = format!("power_sequence.steps.{}", step.name);
        if !is_standard(step) {
            if was != is {
                swap.leave_open("how each datasheet's own power steps correspond");
            }
        } else if PANEL_STEPS.contains(&&*name) {
            if let Some((was, is)) = was.max.zip(is.max).filter(|(was, is)| is > was) {
                let message =
                    format!("the new panel may take {is} ms, and the old one took at most {was}");
                swap.report(REPLACEMENT_LIMITS_NARROWER, path, message);
            }
        } else {
            let from_zero = |row: Limits| Limits { min: row.min.or(Some(0.0)), ..row };
            limits(swap, &path, from_zero(was), is);
        }
    }
}

fn timing(swap: &mut Swap) {
    let (old, new) = (&swap.old.timing, &swap.new.timing);
    let Some((mode, _)) = swap.both("timing", Panel::working_mode) else { return };
    if (old.h_active, old.v_active) != (new.h_active, new.v_active) {
        return;
    }
    let broken = listed(new.rows(&mode).filter_map(|row| {
        let value = row.value.filter(|value| !row.limits.admits(*value))?;
        Some(format!("{} {value} {} ({})", row.parameter, row.parameter.unit(), row.limits))
    }));
    if !broken.is_empty() {
        swap.report(REPLACEMENT_TIMING, "timing", format!("the old panel's mode has {broken}"));
    }
}
