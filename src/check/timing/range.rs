//! A timing against the EDID's own range limits.

use super::Subject;
use crate::check::{Findings, Measurement, rules};
use crate::edid::base::RangeLimits;
use crate::edid::field::FieldRef;
use crate::edid::{ListedMode, Origin};
use crate::panel::Limits;
use crate::text::and_more;
use crate::timing::{Mode, Parameter};

rules! {
    /// The EDID lists a mode that lies outside its own range limits. Nearly half of all displays
    /// do, and drivers use the mode all the same. Widen the limits to cover every mode; `check`
    /// names the first that is outside and counts the rest.
    RANGE_EXCLUDES_OWN_MODE: Warning = "range-excludes-own-mode";
    /// A mode given with --mode lies outside the range limits that the display declares, and is
    /// not among its own.
    MODE_OUTSIDE_RANGE: Error = "mode-outside-range";
}

const PREFIX: &str = "range.";
/// What the range limits bound.
const FIGURES: [Parameter; 3] = [Parameter::Refresh, Parameter::LineRate, Parameter::PixelClock];

fn limits(range: &RangeLimits) -> [Limits; 3] {
    let between = |min: u16, max: u16| Limits::between(Some(min.into()), Some(max.into()));
    let max_clock_mhz = f64::from(range.max_pixel_clock_khz()) / 1000.0;
    [
        between(range.min_refresh_hz, range.max_refresh_hz),
        between(range.min_line_rate_khz, range.max_line_rate_khz),
        Limits::between(None, Some(max_clock_mhz).filter(|mhz| *mhz > 0.0)),
    ]
}

fn values(subject: Subject) -> [Option<f64>; 3] {
    let mode = subject.mode();
    // YCbCr 4:2:0 carries two pixels a clock.
    let is_halved =
        matches!(subject, Subject::Listed(ListedMode { origin: Origin::Vic420(_), .. }));
    let clock_mhz = mode.pixel_clock_mhz() * if is_halved { 0.5 } else { 1.0 };
    // The limits are whole numbers, so 59.94 Hz meets a minimum of 60.
    [mode.refresh_hz().map(f64::round), mode.line_rate_khz().map(f64::round), Some(clock_mhz)]
}

/// Which of the figures of `subject` are outside `limits`.
fn are_outside(subject: Subject, limits: &[Limits; 3]) -> [bool; 3] {
    let values = values(subject);
    std::array::from_fn(|figure| values[figure].is_some_and(|it| !limits[figure].admits(it)))
}

/// Checks every mode of an EDID against its limits. Limits that are too narrow are one mistake, so
/// one finding names the first mode outside them and counts the others.
pub(in crate::check) fn check_own(
    modes: &[ListedMode],
    range: &RangeLimits,
    findings: &mut Findings,
) {
    let limits = limits(range);
    let is_outside = |subject: &Subject| are_outside(*subject, &limits) != [false; 3];
    let mut outside = modes.iter().map(Subject::Listed).filter(is_outside);
    if let Some((message, excess)) =
        outside.next().and_then(|first| complaint(first, &measure(first, &limits)))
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
    let mut checks = measure(subject, &limits(range));
    if let Some((message, excess)) = complaint(subject, &checks) {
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
        checks = checks.into_iter().map(|check| check.judged_by(rule)).collect();
    }
    checks
}

fn measure(subject: Subject, limits: &[Limits; 3]) -> Vec<Measurement> {
    let figures = FIGURES.into_iter().zip(values(subject)).zip(*limits);
    let measured = |((parameter, value), limits): ((Parameter, Option<f64>), _)| {
        Some(Measurement::new(
            subject,
            format!("{PREFIX}{parameter}"),
            value?,
            limits,
            parameter.unit(),
        ))
    };
    figures.filter_map(measured).collect()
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
pub(super) fn breaches(mode: &Mode, range: &RangeLimits) -> Vec<Parameter> {
    let figures = FIGURES.into_iter().zip(are_outside(Subject::Given(1, mode), &limits(range)));
    figures.filter(|(_, is_outside)| *is_outside).map(|(parameter, _)| parameter).collect()
}

/// The message, and the furthest that any figure is outside.
fn complaint(subject: Subject, checks: &[Measurement]) -> Option<(String, f64)> {
    let breach = |check: &Measurement| {
        Some(format!("{} {}", check.parameter.trim_start_matches(PREFIX), check.breach()?))
    };
    let breaches = Vec::from_iter(checks.iter().filter_map(breach)).join("; ");
    let excess = checks.iter().map(Measurement::excess).fold(0.0, f64::max);
    (!breaches.is_empty())
        .then(|| (format!("{subject} is outside the EDID's range limits: {breaches}"), excess))
}
