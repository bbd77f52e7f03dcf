//! A timing against the EDID's own range limits.

use super::Subject;
use crate::check::{Findings, Measurement, rules};
use crate::edid::base::RangeLimits;
use crate::edid::{ListedMode, Origin};
use crate::panel::Limits;

rules! {
    /// The EDID lists a mode that lies outside its own range limits. Nearly half of all displays
    /// do, and drivers use the mode all the same. Widen the limits to cover every mode; `check`
    /// names only the first that is outside.
    RANGE_EXCLUDES_OWN_MODE: Warning = "range-excludes-own-mode";
    /// A mode given with --mode lies outside the range limits that the display declares.
    MODE_OUTSIDE_RANGE: Error = "mode-outside-range";
}

/// Each figure of a timing that the range limits bound: its name, value, limits and unit.
fn figures(
    subject: Subject,
    range: &RangeLimits,
) -> impl Iterator<Item = (&'static str, f64, Limits, &'static str)> + use<> {
    let mode = subject.mode();
    // YCbCr 4:2:0 carries two pixels a clock.
    let is_halved =
        matches!(subject, Subject::Listed(ListedMode { origin: Origin::Vic420(_), .. }));
    let clock_mhz = mode.pixel_clock_mhz() / if is_halved { 2.0 } else { 1.0 };
    // The limits are whole numbers, so 59.94 Hz meets a minimum of 60.
    let rate = |parameter, rate: Option<f64>, min: u16, max: u16, unit| {
        Some((parameter, rate?.round(), Limits::between(Some(min.into()), Some(max.into())), unit))
    };
    let max_clock_mhz =
        Some(f64::from(range.max_pixel_clock_khz()) / 1000.0).filter(|mhz| *mhz > 0.0);
    let RangeLimits { min_line_rate_khz, max_line_rate_khz, .. } = *range;
    [
        rate("range.refresh", mode.refresh_hz(), range.min_refresh_hz, range.max_refresh_hz, "Hz"),
        rate("range.line_rate", mode.line_rate_khz(), min_line_rate_khz, max_line_rate_khz, "kHz"),
        Some(("range.pixel_clock", clock_mhz, Limits::between(None, max_clock_mhz), "MHz")),
    ]
    .into_iter()
    .flatten()
}

/// Holds every mode of an EDID against its limits. Limits that are too narrow are one mistake, so
/// only the first mode outside them is reported.
pub(in crate::check) fn check_own(
    modes: &[ListedMode],
    range: &RangeLimits,
    findings: &mut Findings,
) {
    let is_outside = |listed: &&ListedMode| {
        figures(Subject::Listed(listed), range).any(|(_, value, limits, _)| !limits.admits(value))
    };
    if let Some(first) = modes.iter().find(is_outside) {
        check(Subject::Listed(first), range, findings);
    }
}

pub(super) fn check(
    subject: Subject,
    range: &RangeLimits,
    findings: &mut Findings,
) -> Vec<Measurement> {
    let measurements: Vec<_> = figures(subject, range)
        .map(|(parameter, value, limits, unit)| {
            Measurement::new(subject, parameter, value, limits, unit)
        })
        .collect();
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
