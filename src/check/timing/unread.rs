//! What an import could not read, where a verdict rests on it.

use crate::check::damage::NOT_APPLIED;
use crate::check::{Finding, Findings};
use crate::panel::{Panel, PowerTime, Pwm};

const PWM_FREQUENCY: &str = "backlight.pwm_frequency_hz";
const PWM_DUTY: &str = "backlight.pwm_duty_percent";

/// What an EDID is held against, beside the timing table.
const OF_AN_EDID: [&str; 12] = [
    "mechanical.active_width_mm",
    "mechanical.active_height_mm",
    "optical.bits_per_color",
    "interface.type",
    "optical.red_x",
    "optical.red_y",
    "optical.green_x",
    "optical.green_y",
    "optical.blue_x",
    "optical.blue_y",
    "optical.white_x",
    "optical.white_y",
];

/// The keys that `timing-check` judges by.
pub(super) fn judged_keys(has_timing: bool, power: &[PowerTime], pwm: Option<Pwm>) -> Vec<String> {
    let rows = [
        ("timing", has_timing),
        (PWM_FREQUENCY, pwm.is_some()),
        (PWM_DUTY, pwm.is_some_and(|it| it.duty_percent.is_some())),
    ];
    let rows = rows.into_iter().filter(|(_, is_judged)| *is_judged).map(|(key, _)| key.into());
    rows.chain(power.iter().map(|it| step_key(&it.step))).collect()
}

/// The same for `check`.
pub(super) fn checked_keys(has_edid: bool) -> impl Iterator<Item = &'static str> {
    OF_AN_EDID.into_iter().filter(move |_| has_edid).chain(["timing"])
}

/// Whether the row for the check of this name, such as `refresh` or `power.T3`, was not read.
pub(super) fn is_in_doubt(panel: &Panel, name: &str) -> bool {
    let key = match name {
        "pixel_clock" => "timing.pixel_clock_mhz".into(),
        "refresh" => "timing.refresh_hz".into(),
        "pwm_frequency" => PWM_FREQUENCY.into(),
        "pwm_duty" => PWM_DUTY.into(),
        _ => name.strip_prefix("power.").map_or_else(|| format!("timing.{name}"), step_key),
    };
    panel.doubt(&key).is_some()
}

fn step_key(name: &str) -> String {
    format!("power_sequence.steps.{name}")
}

pub(super) fn report(
    panel: Option<&Panel>,
    keys: impl IntoIterator<Item = impl AsRef<str>>,
    findings: &mut Findings,
) {
    let Some(panel) = panel.filter(|panel| !panel.unread.is_empty()) else { return };
    for (key, reason) in panel.doubts_about(keys) {
        let message = format!("the datasheet of {} is not applied in full: {reason}", panel.name);
        findings.push(Finding { path: Some(key.into()), ..Finding::new(NOT_APPLIED, message) });
    }
}
