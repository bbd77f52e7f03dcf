//! A timing against the EDID's own range limits.

use super::Subject;
use crate::check::{Findings, Measurement, rules};
use crate::edid::base::RangeLimits;
use crate::edid::field::FieldRef;
use crate::edid::{ListedMode, Origin};
use crate::panel::Limits;
use crate::text::and_more;
use crate::timing::Mode;

rules! {
    /// The EDID lists a mode that lies outside its own range limits. Nearly half of all displays
    /// do, and drivers use the mode all the same. Widen the limits to cover every mode; `check`
    /// names the first that is outside and counts the rest.
    RANGE_EXCLUDES_OWN_MODE: Warning = "range-excludes-own-mode";
    /// A mode given with --mode lies outside the range limits that the display declares, and is
    /// not among its own.
    MODE_OUTSIDE_RANGE: Error = "mode-outside-range";
}

/// A name, a value, its limits and their unit.
type Figure = (&'static str, f64, Limits, &'static str);

/// Each figure of a timing that the range limits bound.
fn figures(subject: Subject, range: &RangeLimits) -> [Option<Figure>; 3] {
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
}

fn is_breach((_, value, limits, _): &Figure) -> bool {
    !limits.admits(*value)
}

fn is_outside(subject: Subject, range: &RangeLimits) -> bool {
    figures(subject, range).iter().any(|figure| figure.as_ref().is_some_and(is_breach))
}

/// Holds every mode of an EDID against its limits. Limits that are too narrow are one mistake, so
/// one finding names the first mode outside them and counts the others.
pub(in crate::check) fn check_own(
    modes: &[ListedMode],
    range: &RangeLimits,
    findings: &mut Findings,
) {
    let mut outside = modes.iter().map(Subject::Listed).filter(|it| is_outside(*it, range));
    if let Some((message, excess)) =
        outside.next().and_then(|first| complaint(&measure(first, range, is_breach)))
    {
        let message = and_more(message, outside.count(), "mode");
        findings.report_excess(RANGE_EXCLUDES_OWN_MODE, Some(FieldRef::to(range)), excess, message);
    }
}

/// `own` are the modes that the EDID lists, which the display takes whatever its limits say.
pub(super) fn check(
    subject: Subject,
    range: &RangeLimits,
    own: &[ListedMode],
    findings: &mut Findings,
) -> Vec<Measurement> {
    let measurements = measure(subject, range, |_| true);
    if let Some((message, excess)) = complaint(&measurements) {
        let twin = own.iter().find(|listed| is_same_signal(&listed.mode, subject.mode()));
        let (rule, message) = match (subject, twin) {
            (Subject::Listed(_), _) => (RANGE_EXCLUDES_OWN_MODE, message),
            (_, Some(twin)) => (
                RANGE_EXCLUDES_OWN_MODE,
                format!("{message}; but the EDID lists it as {}", twin.origin),
            ),
            (_, None) => (MODE_OUTSIDE_RANGE, message),
        };
        findings.report_excess(rule, Some(FieldRef::to(range)), excess, message);
    }
    measurements
}

/// A display takes 59.94 Hz for 60, and a modeline often leaves out the polarities.
fn is_same_signal(one: &Mode, other: &Mode) -> bool {
    const CLOCK_TOLERANCE: f64 = 0.00125;
    let shape = |mode: &Mode| {
        (
            mode.interlaced,
            mode.frame_axes().map(|axis| [axis.active, axis.front, axis.sync, axis.back]),
        )
    };
    shape(one) == shape(other)
        && (other.pixel_clock_mhz() / one.pixel_clock_mhz() - 1.0).abs() <= CLOCK_TOLERANCE
}

/// The figures of `mode` that are outside `range`.
pub(super) fn breaches(mode: &Mode, range: &RangeLimits) -> Vec<&'static str> {
    let all = figures(Subject::Given(1, mode), range).into_iter().flatten();
    all.filter(is_breach).map(|(name, ..)| name).collect()
}

fn measure(
    subject: Subject,
    range: &RangeLimits,
    is_wanted: fn(&Figure) -> bool,
) -> Vec<Measurement> {
    let measured =
        |(name, value, limits, unit)| Measurement::new(subject, name, value, limits, unit);
    figures(subject, range).into_iter().flatten().filter(is_wanted).map(measured).collect()
}

/// The message, and the furthest that any figure is outside.
fn complaint(measurements: &[Measurement]) -> Option<(String, f64)> {
    let breaches = measurements.iter().filter_map(|found| {
        Some(format!("{} {}", found.parameter.strip_prefix("range.")?, found.breach()?))
    });
    let breaches = breaches.reduce(|all, breach| all + "; " + &breach)?;
    let subject = &measurements.first()?.subject;
    let excess = measurements.iter().map(Measurement::excess).fold(0.0, f64::max);
    Some((format!("{subject} is outside the EDID's range limits: {breaches}"), excess))
}
