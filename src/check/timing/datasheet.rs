//! A timing against the datasheet's timing table.

use super::Subject;
use crate::check::{Findings, Measurement, rules};
use crate::panel::{Limits, Panel, TimingRow, TimingTable};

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

const PORCHES_AND_SYNC: [&str; 3] = ["_front", "_sync", "_back"];

pub(super) fn measure(subject: Subject, panel: Option<&Panel>) -> Vec<Measurement> {
    let no_limits = TimingTable::default();
    let rows = panel.map_or(&no_limits, |panel| &panel.timing).rows(subject.mode());
    let measure = |TimingRow { parameter, value, mut limits, unit }| {
        // Whatever the datasheet leaves open, no length is negative.
        if PORCHES_AND_SYNC.iter().any(|ending| parameter.ends_with(ending)) {
            limits = limits.and(Limits::between(Some(0.0), None));
        }
        Some(Measurement::new(subject, parameter, value?, limits, unit))
    };
    rows.filter(|row| subject.knows(row.unit)).filter_map(measure).collect()
}

pub(super) fn check(subject: Subject, panel: &Panel, findings: &mut Findings) {
    let broken = panel.timing.rows(subject.mode()).filter_map(|row| {
        let value =
            row.value.filter(|value| subject.knows(row.unit) && !row.limits.admits(*value))?;
        Some(Measurement::new(subject, row.parameter, value, row.limits, row.unit))
    });
    let broken: Vec<_> = broken.collect();
    for miss in broken.iter().filter(|miss| !broken.iter().any(|other| stands_for(other, miss))) {
        let Some(breach) = miss.breach() else { continue };
        subject.report(
            findings,
            TIMING_OUTSIDE_LIMITS,
            &miss.parameter,
            Some(miss.excess()),
            format!(
                "{subject}: {} {breach} for {}{}",
                miss.parameter,
                panel.name,
                advice(subject, miss, panel)
            ),
        );
    }
    // The maker vouches for the EDID's own timings.
    if !matches!(subject, Subject::Listed(_)) {
        check_typical(subject, panel, findings);
    }
}

fn check_typical(subject: Subject, panel: &Panel, findings: &mut Findings) {
    if let Some(TimingRow { parameter, value: Some(value), limits, unit }) =
        panel.timing.far_above_typical(subject.mode())
        && let Some(typ) = limits.typ
    {
        let message = format!(
            "{subject}: {parameter} is {value} {unit}, far above the typical {typ} {unit} of {}, \
             which states no maximum",
            panel.name
        );
        subject.report(findings, TIMING_FAR_ABOVE_TYPICAL, parameter, None, message);
    }
}

/// A total and its blanking are repaired together, so only the one that is further out is reported.
fn stands_for(one: &Measurement, other: &Measurement) -> bool {
    match (one.parameter.split_once('_'), other.parameter.split_once('_')) {
        (Some((a, "total")), Some((b, "blank"))) => a == b && one.margin <= other.margin,
        (Some((a, "blank")), Some((b, "total"))) => a == b && one.margin < other.margin,
        _ => false,
    }
}

/// The refresh rate is not set directly, so its limit is given as a clock too.
fn advice(subject: Subject, miss: &Measurement, panel: &Panel) -> String {
    if miss.parameter.ends_with("_back") && panel.timing.back_includes_sync {
        return ", whose back porch includes the sync pulse".into();
    }
    let exact_hz =
        subject.mode().refresh_hz().filter(|hz| miss.parameter == "refresh" && *hz > 0.0);
    exact_hz.map_or(String::new(), |hz| {
        let scale = miss.limits.nearest(hz) / hz;
        let khz = f64::from(subject.mode().pixel_clock_khz) * scale;
        let khz = if scale > 1.0 { khz.ceil() } else { khz.floor() };
        let clock = panel.timing.rows(subject.mode()).find(|row| row.parameter == "pixel_clock");
        let mhz = clock.map_or(Limits::NONE, |row| row.limits).nearest(khz / 1000.0);
        let is_moved = mhz != khz / 1000.0;
        if is_moved && !miss.limits.admits(hz * mhz / subject.mode().pixel_clock_mhz()) {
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
