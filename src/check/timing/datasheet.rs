//! A timing against the datasheet's timing table.

use super::Subject;
use crate::check::{Findings, Measurement, rules};
use crate::edid::TimingFields;
use crate::edid::field::FieldRef;
use crate::panel::{Limits, Panel};

rules! {
    /// A timing lies outside the minimum or maximum in the panel's datasheet, so the maker does
    /// not promise a picture.
    TIMING_OUTSIDE_LIMITS: Error = "timing-outside-limits";
}

type Row = (&'static str, Option<f64>, Limits, &'static str, fn(&TimingFields) -> FieldRef);

/// Without a panel, every value is measured and none is judged.
pub(in crate::check) fn check(
    subject: Subject,
    panel: Option<&Panel>,
    findings: &mut Findings,
) -> Vec<Measurement> {
    let (mode, table) =
        (subject.mode(), panel.map(|panel| panel.timing.clone()).unwrap_or_default());
    let count = |count: i32| Some(f64::from(count));
    let fixed = |size: Option<u32>| Limits::exactly(size.map(f64::from));
    let rows: [Row; 8] = [
        ("pixel_clock", Some(mode.pixel_clock_mhz()), table.pixel_clock_mhz, "MHz", |all| {
            all.pixel_clock
        }),
        ("refresh", mode.refresh_hz(), table.refresh_hz, "Hz", |all| all.pixel_clock),
        ("h_active", count(mode.h.active), fixed(table.h_active), "px", |all| all.h.active),
        ("h_total", count(mode.h.total()), table.h_total, "px", |all| all.h.blank),
        ("h_blank", count(mode.h.blank()), table.h_blank, "px", |all| all.h.blank),
        ("v_active", count(mode.v.active), fixed(table.v_active), "lines", |all| all.v.active),
        ("v_total", count(mode.v_total()), table.v_total, "lines", |all| all.v.blank),
        ("v_blank", count(mode.v.blank()), table.v_blank, "lines", |all| all.v.blank),
    ];
    let measure = |(parameter, value, limits, unit, field): Row| {
        let measurement = Measurement::new(subject, parameter, value?, limits, unit);
        if let (Some(breach), Some(panel)) = (measurement.breach(), panel) {
            findings.report_ref(
                TIMING_OUTSIDE_LIMITS,
                subject.blame(field),
                format!("{subject}: {parameter} {breach} for {}", panel.name),
            );
        }
        Some(measurement)
    };
    rows.into_iter().filter_map(measure).collect()
}
