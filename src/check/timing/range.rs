//! A timing against the EDID's own range limits.

use super::Subject;
use crate::check::{Findings, Measurement, rules};
use crate::edid::base::RangeLimits;
use crate::panel::Limits;

rules! {
    /// The EDID lists a mode that lies outside its own range limits. Nearly half of all displays
    /// do, and drivers use the mode all the same. Widen the limits to cover it.
    RANGE_EXCLUDES_OWN_MODE: Warning = "range-excludes-own-mode";
    /// A mode given with --mode lies outside the range limits that the display declares.
    MODE_OUTSIDE_RANGE: Error = "mode-outside-range";
}

pub(super) fn check(
    subject: Subject,
    range: &RangeLimits,
    findings: &mut Findings,
) -> Vec<Measurement> {
    let mode = subject.mode();
    // The limits are whole numbers, so 59.94 Hz meets a minimum of 60.
    let rate = |parameter, rate: Option<f64>, min: u16, max: u16, unit| {
        rate.map(|rate| {
            Measurement::new(
                subject,
                parameter,
                rate.round(),
                Limits::between(Some(min.into()), Some(max.into())),
                unit,
            )
        })
    };
    let max_clock_mhz =
        Some(f64::from(range.max_pixel_clock_khz()) / 1000.0).filter(|mhz| *mhz > 0.0);
    let measurements = [
        rate("range.refresh", mode.refresh_hz(), range.min_refresh_hz, range.max_refresh_hz, "Hz"),
        rate(
            "range.line_rate",
            mode.line_rate_khz(),
            range.min_line_rate_khz,
            range.max_line_rate_khz,
            "kHz",
        ),
        Some(Measurement::new(
            subject,
            "range.pixel_clock",
            mode.pixel_clock_mhz(),
            Limits::between(None, max_clock_mhz),
            "MHz",
        )),
    ];
    let measurements: Vec<_> = measurements.into_iter().flatten().collect();

    let breaches: Vec<_> = measurements
        .iter()
        .filter_map(|found| {
            Some(format!("{} {}", found.parameter.trim_start_matches("range."), found.breach()?))
        })
        .collect();
    if !breaches.is_empty() {
        let rule = if matches!(subject, Subject::Given(..)) {
            MODE_OUTSIDE_RANGE
        } else {
            RANGE_EXCLUDES_OWN_MODE
        };
        findings.report(
            rule,
            range,
            format!("{subject} is outside the EDID's range limits: {}", breaches.join("; ")),
        );
    }
    measurements
}
