//! Whether a board that suits the old panel suits the new one.

use super::{Swap, leds};
use crate::check::rules;
use crate::panel::{InterfaceKind, Limits, Panel, PinRole, RAILS, SyncMode, canonical_mapping};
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
    /// The new panel samples on the other clock edge, takes another polarity, or lacks a sync mode
    /// that the old one has. Change the board's timing settings to suit it.
    REPLACEMENT_SIGNAL: Warning = "replacement-signal";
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
    bias(swap);
    signal(swap);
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

pub(super) fn limits(swap: &mut Swap, path: &str, old: Limits, new: Limits) {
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

/// The board makes these for the old glass.
fn bias(swap: &mut Swap) {
    let pins = &swap.new.connector.pins;
    if pins.iter().any(|pin| pin.role == PinRole::BiasSupply && pin.rail().is_none()) {
        swap.leave_open("bias voltages");
    }
    for rail in &RAILS {
        let row = |panel: &Panel| Some((rail.volts)(&panel.bias)).filter(|it| *it != Limits::NONE);
        if !rail.is_among(pins) && row(swap.new).is_none() {
            continue;
        }
        match swap.both("bias voltages", row) {
            Some((old, new)) if rail.key == "bias.vcom_v" && old.nominal() != new.nominal() => {
                let message = format!(
                    "the old panel has {old}; the new one has {new}, and flickers unless VCOM is trimmed"
                );
                swap.report(REPLACEMENT_LIMITS_NARROWER, rail.key, message);
            }
            Some((old, new)) => limits(swap, rail.key, old, new),
            None => {}
        }
    }
}

fn signal(swap: &mut Swap) {
    let stated = |panel: &Panel| serde_json::json!(panel.signal);
    let (old, new) = (stated(swap.old), stated(swap.new));
    let takes_either = swap.new.signal.sync_mode == Some(SyncMode::DeOrSync);
    for (key, is) in new.as_object().into_iter().flatten() {
        match (old[key].as_str(), is.as_str()) {
            _ if key == "sync_mode" && takes_either => {}
            (Some(was), Some(is)) if was != is => {
                let message = format!("the old panel has {was}, and the new one {is}");
                swap.report(REPLACEMENT_SIGNAL, format!("signal.{key}"), message);
            }
            // An LVDS source sends DE and the syncs alike.
            (was, is) if was != is && swap.new.interface.kind == Some(InterfaceKind::Rgb) => {
                swap.leave_open("clock edge, polarities and sync mode");
            }
            _ => {}
        }
    }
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

fn timing(swap: &mut Swap) {
    let (old, new) = (&swap.old.timing, &swap.new.timing);
    let Some((mode, _)) = swap.both("timing", Panel::working_mode) else { return };
    if (old.h_active, old.v_active) != (new.h_active, new.v_active) {
        return;
    }
    let broken = listed(new.rows(&mode).filter_map(|row| {
        let value = row.breach()?;
        Some(format!("{} {value} {} ({})", row.parameter, row.parameter.unit(), row.limits))
    }));
    if !broken.is_empty() {
        swap.report(REPLACEMENT_TIMING, "timing", format!("the old panel's mode has {broken}"));
    }
}
