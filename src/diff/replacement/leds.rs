//! Whether the board's LED driver suits a module that has none of its own.

use super::Swap;
use crate::check::rules;
use crate::panel::{BacklightKind, Limits, Panel, PinRole};

rules! {
    /// One panel has a lamp and the other LEDs, one has bare LEDs and the other its own driver, or
    /// the old panel's LED current is more than the new one is rated for. The board's backlight
    /// circuit has to change.
    REPLACEMENT_BACKLIGHT: Error = "replacement-backlight";
    /// The new panel's LEDs need a higher voltage or current than the old one's. See that the
    /// board's LED driver reaches it, or the picture is dark or dim.
    REPLACEMENT_LED_DRIVE: Warning = "replacement-led-drive";
}

const CURRENT: &str = "backlight.led_current_ma";

/// Whether the LEDs are bare, if the datasheet tells. Some with a driver rate the LEDs too.
pub(super) fn are_bare(panel: &Panel) -> Option<bool> {
    let has_pin = |role: PinRole| role.is_among(&panel.connector.pins);
    let backlight = &panel.backlight;
    if has_pin(PinRole::LedAnode) {
        Some(true)
    } else if has_pin(PinRole::BacklightSupply) || backlight.voltage_v != Limits::NONE {
        Some(false)
    } else {
        backlight.led_voltage_v.nominal().or(backlight.led_current_ma.nominal()).map(|_| true)
    }
}

pub(super) fn check(swap: &mut Swap) {
    let kind = |it: &Panel| {
        it.backlight.kind.or((are_bare(it) == Some(true)).then_some(BacklightKind::Led))
    };
    match [swap.old, swap.new].map(|panel| kind(panel).map(|it| it == BacklightKind::Ccfl)) {
        [Some(was_lamp), Some(is_lamp)] if was_lamp != is_lamp => {
            let [old, new] =
                [was_lamp, is_lamp].map(|lamp| if lamp { "a cold-cathode lamp" } else { "LEDs" });
            let message = format!("the old panel has {old}, and the new one {new}");
            return swap.report(REPLACEMENT_BACKLIGHT, "backlight.kind", message);
        }
        [Some(true), _] | [_, Some(true)] => {
            return swap.leave_open("the lamps and their inverter");
        }
        _ => {}
    }
    match are_bare(swap.old).zip(are_bare(swap.new)) {
        Some((true, true)) => drive(swap),
        Some((was_bare, is_bare)) if was_bare != is_bare => {
            let [old, new] = [was_bare, is_bare]
                .map(|bare| if bare { "bare LEDs" } else { "its own LED driver" });
            let message = format!("the old panel has {old}, and the new one {new}");
            swap.report(REPLACEMENT_BACKLIGHT, "backlight", message);
        }
        _ => {}
    }
}

/// A driver holds the old panel's current, at whatever voltage the LEDs then take.
fn drive(swap: &mut Swap) {
    if let Some((fed, wanted)) =
        swap.both("LED current", |it| it.backlight.led_current_ma.nominal())
    {
        let rated = swap.new.backlight.led_current_ma.max.unwrap_or(wanted);
        if fed > rated {
            let message =
                format!("the old panel takes {fed} mA, and the new one is rated for {rated}");
            swap.report(REPLACEMENT_BACKLIGHT, CURRENT, message);
        } else if fed < wanted {
            let message = format!("the old panel takes {fed} mA, and the new one {wanted}");
            swap.report(REPLACEMENT_LED_DRIVE, CURRENT, message);
        }
    }
    let highest = |it: &Panel| it.backlight.led_voltage_v.highest();
    if let Some((old, new)) = swap.both("LED voltage", highest).filter(|(old, new)| new > old) {
        let message = format!("the new panel's LEDs need up to {new} V against {old}");
        swap.report(REPLACEMENT_LED_DRIVE, "backlight.led_voltage_v", message);
    }
}
