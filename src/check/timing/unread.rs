//! What an import could not read, where a verdict rests on it.

use crate::check::damage::NOT_APPLIED;
use crate::check::{Finding, Findings};
use crate::panel::{Panel, PowerTime, Pwm};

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
        ("backlight.pwm_frequency_hz", pwm.is_some()),
        ("backlight.pwm_duty_percent", pwm.is_some_and(|it| it.duty_percent.is_some())),
    ];
    let rows = rows.into_iter().filter(|(_, is_judged)| *is_judged).map(|(key, _)| key.into());
    rows.chain(power.iter().map(|it| format!("power_sequence.steps.{}", it.step))).collect()
}

/// The same for `check`.
pub(super) fn checked_keys(has_edid: bool) -> impl Iterator<Item = &'static str> {
    OF_AN_EDID.into_iter().filter(move |_| has_edid).chain(["timing"])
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
