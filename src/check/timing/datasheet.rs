//! A timing against the datasheet's timing table.

use super::Subject;
use crate::check::{Findings, Measurement, Verdict, rules};
use crate::panel::{Limits, Panel, TimingRow, TimingTable};
use crate::timing::{Parameter, Part};

rules! {
    /// The limits were read from a datasheet by a program, and nobody has confirmed them. Check the
    /// panel file against the datasheet, then delete its needs_review.
    PANEL_NOT_REVIEWED: Warning = "panel-not-reviewed";
    /// A timing lies outside the minimum or maximum in the panel's datasheet, so the maker does
    /// not promise a picture.
    TIMING_OUTSIDE_LIMITS: Error = "timing-outside-limits";
    /// The datasheet has no maximum clock, and a timing that is not the EDID's own is more than
    /// 25% faster than the typical one. Ask the panel's maker, or stay near the typical value.
    TIMING_FAR_ABOVE_TYPICAL: Warning = "timing-far-above-typical";
}

pub(super) fn measure(subject: Subject, panel: Option<&Panel>) -> Vec<Measurement> {
    let no_limits = TimingTable::default();
    let rows = panel.map_or(&no_limits, |panel| &panel.timing).rows(subject.mode());
    let measure = |row: TimingRow| {
        let TimingRow { parameter, value, mut limits } = row;
        // Whatever the datasheet leaves open, no length is negative.
        if matches!(parameter.part(), Some(Part::Front | Part::Sync | Part::Back)) {
            limits = limits.and(Limits::between(Some(0.0), None));
        }
        let check = Measurement::new(subject, parameter.name(), value?, limits, parameter.unit());
        let rounds_to_limit = !row.limits.admits(value?) && row.breach().is_none();
        Some(if rounds_to_limit {
            Measurement { verdict: Verdict::Pass, severity: None, margin: Some(0.0), ..check }
        } else {
            check
        })
    };
    rows.filter(|row| subject.knows(row.parameter)).filter_map(measure).collect()
}

pub(super) fn check(subject: Subject, panel: &Panel, findings: &mut Findings) {
    let broken = panel.timing.rows(subject.mode()).filter_map(|row| {
        let value = row.breach().filter(|_| subject.knows(row.parameter))?;
        let (name, unit) = (row.parameter.name(), row.parameter.unit());
        Some((row.parameter, Measurement::new(subject, name, value, row.limits, unit)))
    });
    let broken: Vec<_> = broken.collect();
    let is_own = |miss: &&_| !broken.iter().any(|other| is_reported_instead(other, miss));
    for (parameter, miss) in broken.iter().filter(is_own) {
        let Some(breach) = miss.breach() else { continue };
        let advice = advice(subject, *parameter, miss.limits, &panel.timing);
        let message = format!("{subject}: {parameter} {breach} for {}{advice}", panel.name);
        subject.report(findings, TIMING_OUTSIDE_LIMITS, *parameter, Some(miss.excess()), message);
    }
    // The maker vouches for the EDID's own timings.
    if !matches!(subject, Subject::Listed(_)) {
        check_typical(subject, panel, findings);
    }
}

fn check_typical(subject: Subject, panel: &Panel, findings: &mut Findings) {
    if let Some(TimingRow { parameter, value: Some(value), limits }) =
        panel.timing.far_above_typical(subject.mode())
        && let Some(typ) = limits.typ
    {
        let unit = parameter.unit();
        let message = format!(
            "{subject}: {parameter} is {value} {unit}, far above the typical {typ} {unit} of {}, \
             which states no maximum",
            panel.name
        );
        subject.report(findings, TIMING_FAR_ABOVE_TYPICAL, parameter, None, message);
    }
}

/// A total and its blanking are repaired together, so only the one that is further out is reported.
fn is_reported_instead(one: &(Parameter, Measurement), other: &(Parameter, Measurement)) -> bool {
    match (one.0.part(), other.0.part()) {
        _ if one.0.direction() != other.0.direction() => false,
        (Some(Part::Total), Some(Part::Blank)) => one.1.margin <= other.1.margin,
        (Some(Part::Blank), Some(Part::Total)) => one.1.margin < other.1.margin,
        _ => false,
    }
}

/// The refresh rate is not set directly, so its limit is given as a clock too.
fn advice(subject: Subject, parameter: Parameter, limits: Limits, table: &TimingTable) -> String {
    if table.as_printed(parameter) != parameter {
        return ", whose back porch includes the sync pulse".into();
    }
    let exact_hz =
        subject.mode().refresh_hz().filter(|hz| parameter == Parameter::Refresh && *hz > 0.0);
    exact_hz.map_or(String::new(), |hz| {
        let scale = limits.nearest(hz) / hz;
        let khz = f64::from(subject.mode().pixel_clock_khz) * scale;
        let khz = if scale > 1.0 { khz.ceil() } else { khz.floor() };
        let mhz = table.limits(Parameter::PixelClock).nearest(khz / 1000.0);
        let is_moved = mhz != khz / 1000.0;
        if is_moved && !limits.admits(hz * mhz / subject.mode().pixel_clock_mhz()) {
            return "; no clock within the limits gives that with these totals".into();
        }
        format!("; with these totals that takes a clock of {mhz} MHz")
    })
}

pub(super) fn check_review(panel: Option<&Panel>, findings: &mut Findings) {
    if let Some(panel) = panel.filter(|panel| panel.needs_review) {
        let message = format!("the limits of {} are imported and not yet reviewed", panel.name);
        findings.report_ref(PANEL_NOT_REVIEWED, None, message);
    }
}
