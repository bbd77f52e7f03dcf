//! A timing against the EDID's own range limits.

use super::Subject;
use crate::check::{Findings, Measurement, rules};
use crate::edid::base::RangeLimits;
use crate::edid::{ListedMode, Origin};
use crate::panel::Limits;
use crate::text::and_more;

rules! {
    /// The EDID lists a mode that lies outside its own range limits. Nearly half of all displays
    /// do, and drivers use the mode all the same. Widen the limits to cover every mode; `check`
    /// names the first that is outside and counts the rest.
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
/// one finding names the first mode outside them and counts the others.
pub(in crate::check) fn check_own(
    modes: &[ListedMode],
    range: &RangeLimits,
    findings: &mut Findings,
) {
    let mut outside = modes.iter().map(Subject::Listed).filter(|subject| {
        figures(*subject, range).any(|(_, value, limits, _)| !limits.admits(value))
    });
    if let Some(message) = outside.next().and_then(|first| complaint(&measure(first, range))) {
        findings.report(RANGE_EXCLUDES_OWN_MODE, range, and_more(message, outside.count(), "mode"));
    }
}

pub(super) fn check(
    subject: Subject,
    range: &RangeLimits,
    findings: &mut Findings,
) -> Vec<Measurement> {
    let measurements = measure(subject, range);
    if let Some(message) = complaint(&measurements) {
        let is_given = matches!(subject, Subject::Given(..));
        let rule = if is_given { MODE_OUTSIDE_RANGE } else { RANGE_EXCLUDES_OWN_MODE };
        findings.report(rule, range, message);
    }
    measurements
}

fn measure(subject: Subject, range: &RangeLimits) -> Vec<Measurement> {
    let measured =
        |(name, value, limits, unit)| Measurement::new(subject, name, value, limits, unit);
    figures(subject, range).map(measured).collect()
}

fn complaint(measurements: &[Measurement]) -> Option<String> {
    let breaches = measurements.iter().filter_map(|found| {
        Some(format!("{} {}", found.parameter.trim_start_matches("range."), found.breach()?))
    });
    let breaches = breaches.reduce(|all, breach| all + "; " + &breach)?;
    Some(format!(
        "{} is outside the EDID's range limits: {breaches}",
        measurements.first()?.subject
    ))
}
