//! What gives the light, and whether a figure is that of all the LEDs.

use super::found::Found;
use super::quantity::{self, Token};
use super::subject::Prose;
use super::table::Sheet;
use super::vocabulary::vocabulary;
use crate::panel::{Limits, Pin, PinRole};

pub(super) const LED_VOLTAGE: &str = "backlight.led_voltage_v";
pub(super) const LED_CURRENT: &str = "backlight.led_current_ma";

/// A white LED takes less than this.
const MAX_ONE_LED_V: f64 = 4.0;

/// Real backlights take two to twenty times this.
const MIN_MW_A_SQUARE_CM: f64 = 1.0;

/// Sheets for LEDs keep sentences on lamps from older ones, so the commoner word counts.
pub(super) fn read_kind(sheet: &Sheet, prose: &Prose, pins: &[Pin], found: &mut Found) {
    let terms = &vocabulary().terms;
    let [leds, lamps] = [&terms.led, &terms.lamp].map(|it| Vec::from_iter(prose.mentions(it)));
    let is_led = leds.len() > lamps.len() || PinRole::LedAnode.is_among(pins);
    let (kind, offsets) = if is_led { ("led", leds) } else { ("ccfl", lamps) };
    if let Some(line) = offsets.into_iter().min().and_then(|at| sheet.lines.get(prose.line_at(at)))
    {
        found.set("backlight.kind", kind.into(), line.place());
    }
}

/// Leaves out a voltage or a current that is that of one LED or one string.
pub(super) fn check_leds(sheet: &Sheet, found: &mut Found) {
    let [volts, milliamps] = [LED_VOLTAGE, LED_CURRENT].map(|key| {
        serde_json::from_value::<Limits>(found.get(key).clone()).ok().and_then(|it| it.nominal())
    });
    let [width, height] =
        ["width", "height"].map(|it| found.get(&format!("mechanical.active_{it}_mm")).as_f64());
    let is_too_dim = volts.zip(milliamps).zip(width.zip(height)).is_some_and(
        |((volts, milliamps), (width, height))| {
            volts * milliamps < MIN_MW_A_SQUARE_CM * width * height / 100.0
        },
    );
    let is_one_led = volts.is_some_and(|volts| volts < MAX_ONE_LED_V);
    let is_said = volts.is_none() && milliamps.is_some_and(|it| is_said_of_one(sheet, it));
    for (key, is_part) in
        [(LED_VOLTAGE, is_too_dim && is_one_led), (LED_CURRENT, is_too_dim || is_said)]
    {
        if let Some(place) = found.place_of(key).filter(|_| is_part) {
            found.remove(key);
            found.doubt(
                key,
                place,
                format!("{key} is left out: it is that of one LED or one string"),
            );
        }
    }
}

/// As in `each LED takes 21 mA`.
fn is_said_of_one(sheet: &Sheet, milliamps: f64) -> bool {
    let figure = [Token::Number(milliamps), Token::Word("mA")];
    sheet.lines.iter().map(|line| line.text()).filter(|text| text.contains("mA")).any(|text| {
        quantity::tokens(&text).windows(2).any(|pair| pair == figure)
            && vocabulary().cues.one_led.fits_text(&text)
    })
}
