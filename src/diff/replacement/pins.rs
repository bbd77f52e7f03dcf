//! What the old panel's cable does to the new panel's pins.

use super::Swap;
use crate::check::{Rule, rules};
use crate::panel::{Connector, Limits, Panel, Pin, PinRole, unknown_pins};
use crate::text::listed;

rules! {
    /// The old panel's plug fits the new one, or may, and a pin carries a supply on one panel and
    /// a signal, ground or another voltage on the other. Switching on can destroy the panel or the
    /// board. Do not connect it.
    PIN_HAZARD: Error = "pin-hazard";
    /// A pin has different jobs on the two panels, so the old cable does not drive the new panel.
    PIN_MISMATCH: Error = "pin-mismatch";
    /// The new panel uses a pin that the old one leaves open, or has another name for a video or
    /// supply pin. Look at what the cable does with it.
    PIN_UNCERTAIN: Warning = "pin-uncertain";
    /// The role of a pin is not known, so it may hide a hazard. Look it up in the datasheet, and
    /// give it in the panel file.
    PIN_UNKNOWN: Warning = "pin-unknown";
    /// The new panel leaves a pin open that the old one uses.
    PIN_UNUSED: Note = "pin-unused";
    /// The old panel's plug does not fit the new panel's connector. It takes another cable.
    PLUG_MISMATCH: Error = "plug-mismatch";
}

const PINS: &str = "connector.pins";

pub(super) fn check_unknown(swap: &mut Swap) {
    for (side, panel) in [("old", swap.old), ("new", swap.new)] {
        if let Some(pins) = unknown_pins(&panel.connector.pins) {
            let message = format!("these pins of the {side} panel have no known role: {pins}");
            swap.report(PIN_UNKNOWN, PINS, message);
        }
    }
}

pub(super) fn check(swap: &mut Swap) {
    let connectors =
        swap.both("pins", |panel| Some(&panel.connector).filter(|all| !all.pins.is_empty()));
    let Some((old, new)) = connectors else { return };
    if old.pins.len() != new.pins.len() {
        let message = format!(
            "the old plug has {} pins, and the new connector {}",
            old.pins.len(),
            new.pins.len()
        );
        return swap.report(PLUG_MISMATCH, PINS, message);
    }
    // Where the plugs are not known, the pins are compared: a missed hazard costs more.
    if !has_same_plug(old, new)
        && let Some((old, new)) = swap.both("plug", |panel| panel.connector.plug_family.as_deref())
        && squeezed(old) != squeezed(new)
    {
        let message =
            format!("the old plug is of the family {old}, and the new connector takes {new}");
        return swap.report(PLUG_MISMATCH, "connector.plug_family", message);
    }
    let pairs: Vec<_> = old.pins.iter().zip(&new.pins).collect();
    hazards(swap, &pairs);
    for (rule, lead) in [
        (PIN_MISMATCH, "these pins have another function"),
        (PIN_UNCERTAIN, "the old cable may not serve these pins"),
        (PIN_UNUSED, "the new panel leaves these pins open"),
    ] {
        let found = pairs.iter().filter(|(old, new)| consequence(swap, old, new) == Some(rule));
        let pins = listed(
            found.map(|(old, new)| format!("{} ({} to {})", old.number, old.name, new.name)),
        );
        if !pins.is_empty() {
            swap.report(rule, PINS, format!("{lead}: {pins}"));
        }
    }
}

fn has_same_plug(old: &Connector, new: &Connector) -> bool {
    old.plug
        .as_ref()
        .zip(new.plug.as_ref())
        .is_some_and(|(old, new)| squeezed(old) == squeezed(new))
}

/// Vendors spell one part as `I-PEX 20453-040T` and as `IPEX 20453040T`.
fn squeezed(part: &str) -> String {
    part.to_uppercase().replace(|c: char| !c.is_alphanumeric(), "")
}

/// The working and the absolute voltage of a supply pin; `None` for any other pin.
fn supply(panel: &Panel, role: PinRole) -> Option<[Limits; 2]> {
    match role {
        PinRole::LogicSupply => Some([panel.supply.voltage_v, panel.supply.absolute_v]),
        PinRole::BacklightSupply => Some([panel.backlight.voltage_v, panel.backlight.absolute_v]),
        PinRole::TouchSupply => Some([panel.touch.voltage_v, panel.touch.absolute_v]),
        PinRole::LedAnode => Some([panel.backlight.led_voltage_v, Limits::NONE]),
        // The driver regulates through the cathode, and runs away if that leads anywhere else.
        PinRole::DdcSupply | PinRole::BiasSupply | PinRole::LedCathode => Some([Limits::NONE; 2]),
        _ => None,
    }
}

/// The rule that is broken where the wire for pin `old` meets pin `new`.
fn consequence(swap: &Swap, old: &Pin, new: &Pin) -> Option<&'static Rule> {
    use PinRole::{BiasSupply, DdcSupply, Ground, LogicSupply, NotConnected, Unknown, Video};
    match (old.role, new.role, supply(swap.old, old.role), supply(swap.new, new.role)) {
        (Unknown, ..) | (_, Unknown, ..) => None,
        (NotConnected | Ground, NotConnected | Ground, ..) => None,
        (NotConnected, ..) => Some(PIN_UNCERTAIN),
        (_, NotConnected, ..) => Some(PIN_UNUSED),
        (BiasSupply, BiasSupply, ..) => match bias_rail(old).zip(bias_rail(new)) {
            Some((was, is)) => (was != is).then_some(PIN_HAZARD),
            None => (!old.name.eq_ignore_ascii_case(&new.name)).then_some(PIN_UNCERTAIN),
        },
        (was, is, Some([fed, _]), Some([_, survived])) if was == is => {
            let is_too_high = fed.nominal().zip(survived.max).is_some_and(|(fed, max)| fed > max);
            // A module's IOVCC is often 1.8 V where its VCI is 2.8 V.
            let is_for_io =
                |pin: &Pin| was == LogicSupply && pin.name.to_uppercase().contains("IO");
            is_too_high
                .then_some(PIN_HAZARD)
                .or((is_for_io(old) != is_for_io(new)).then_some(PIN_UNCERTAIN))
        }
        (LogicSupply, DdcSupply, ..) | (DdcSupply, LogicSupply, ..) => Some(PIN_MISMATCH),
        (.., Some(_), _) | (.., Some(_)) => Some(PIN_HAZARD),
        (Video, Video, ..) => (!old.name.eq_ignore_ascii_case(&new.name)).then_some(PIN_UNCERTAIN),
        (was, is, ..) => (was != is).then_some(PIN_MISMATCH),
    }
}

fn bias_rail(pin: &Pin) -> Option<&'static str> {
    pin.rail().map(|rail| rail.key)
}

/// One finding for each run of pins that meet the same fate.
fn hazards(swap: &mut Swap, pairs: &[(&Pin, &Pin)]) {
    let roles = |(old, new): &(&Pin, &Pin)| [old, new].map(|pin| (pin.role, bias_rail(pin)));
    for run in pairs.chunk_by(|a, b| roles(a) == roles(b)) {
        let (old, new) = run[0];
        if consequence(swap, old, new) != Some(PIN_HAZARD) {
            continue;
        }
        let pins = match run.len() {
            1 => format!("pin {}", old.number),
            count => format!("pins {} to {}", old.number, old.number + count - 1),
        };
        let message = format!(
            "{pins}: the old cable carries {} where the new panel has {}",
            described(swap.old, old, false),
            described(swap.new, new, true)
        );
        swap.report(PIN_HAZARD, format!("{PINS}.{}", old.number), message);
    }
}

/// "backlight supply (7 to 21 V)", or "touch signal (rated 3.6 V)".
fn described(panel: &Panel, pin: &Pin, with_rating: bool) -> String {
    let role = pin.role;
    if role == PinRole::BiasSupply {
        return format!("{role} ({})", pin.name);
    }
    let [working, absolute] = supply(panel, role).unwrap_or(match role {
        PinRole::Ground => [Limits::NONE; 2],
        PinRole::TouchSignal => [Limits::NONE, panel.touch.signal_absolute_v],
        _ => [Limits::NONE, panel.supply.signal_absolute_v],
    });
    // A battery feeds the backlight, so there the range says more than the typical value.
    let range = working.min.zip(working.max).filter(|_| role == PinRole::BacklightSupply);
    let volts = range
        .map(|(min, max)| format!("{min} to {max} V"))
        .or(working.nominal().map(|volts| format!("{volts} V")));
    let rating = absolute.max.filter(|_| with_rating).map(|volts| format!("rated {volts} V"));
    match listed(volts.into_iter().chain(rating)) {
        figures if figures.is_empty() => role.to_string(),
        figures => format!("{role} ({figures})"),
    }
}
