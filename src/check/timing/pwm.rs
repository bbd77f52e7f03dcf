//! A board's backlight PWM against the datasheet.

use crate::check::{Finding, Findings, Measurement, rules};
use crate::panel::{Limits, LowDuty, Panel, Pwm};

rules! {
    /// The backlight's PWM frequency or duty is outside the datasheet's limits. The light may
    /// flicker, whine or go out at its dimmest.
    PWM_OUTSIDE_LIMITS: Error = "pwm-outside-limits";
}

const SUBJECT: &str = "Backlight";

pub(super) fn check(pwm: Pwm, panel: &Panel, findings: &mut Findings) -> Vec<Measurement> {
    let backlight = &panel.backlight;
    let low_duty = backlight
        .low_duty
        .filter(|rule| pwm.duty_percent.is_some_and(|duty| duty < rule.below_percent.into()));
    let ceiling_hz = low_duty.map(|rule| f64::from(rule.frequency_below_hz));
    let limits = backlight.pwm_frequency_hz.and(Limits::between(None, ceiling_hz));
    let mut frequency = Measurement::new(SUBJECT, "pwm_frequency", pwm.frequency_hz, limits, "Hz");
    let mut reason = String::new();
    if let Some(LowDuty { below_percent, frequency_below_hz }) = low_duty {
        frequency = frequency.failing_at(frequency_below_hz.into());
        reason = format!(
            "; a duty below {below_percent}% needs a frequency below {frequency_below_hz} Hz"
        );
    }
    let duty = pwm
        .duty_percent
        .map(|duty| Measurement::new(SUBJECT, "pwm_duty", duty, backlight.pwm_duty_percent, "%"));

    let mut judge = |check: Measurement, reason: &str| {
        if let Some(breach) = check.breach() {
            let message = format!("{} {breach} for {}{reason}", check.parameter, panel.name);
            findings.push(Finding::new(PWM_OUTSIDE_LIMITS, message));
        }
        check
    };
    let mut checks = vec![judge(frequency, &reason)];
    checks.extend(duty.map(|duty| judge(duty, "")));
    checks
}
