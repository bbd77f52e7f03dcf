//! The tables of `timing-check`.

use super::decode::mode_line;
use super::value::number;
use super::{Cell, Page, Tone, findings};
use crate::check::{Measurement, TimingReport, Verdict};
use crate::text::counted;

/// `panel_was_given` tells a panel that the user named from one that was found.
pub(crate) fn report(page: &mut Page, report: &TimingReport, panel_was_given: bool) {
    let panel = match &report.panel {
        Some(name) if panel_was_given => Cell::from(name),
        Some(name) => format!("{name}, found from the EDID's id and text").into(),
        None => Tone::Doubtful
            .cell("none fits, so no datasheet limits were applied; name one with --panel"),
    };
    let unjudged =
        report.checks.iter().filter(|check| check.verdict == Verdict::Unspecified).count();
    let mut rows =
        vec![("Result", findings::verdict(&report.findings, "PASS", "FAIL")), ("Panel", panel)];
    if unjudged > 0 {
        rows.push((
            "Not judged",
            format!("{} with no limit (unspecified)", counted(unjudged, "value")).into(),
        ));
    }
    page.pairs(&rows);
    if !report.findings.is_empty() {
        page.gap();
        findings::list(page, &report.findings);
    }
    for checks in report.checks.chunk_by(|a, b| a.subject == b.subject) {
        let subject = &checks[0].subject;
        let mode = report.subjects.iter().find(|(name, _)| name == subject);
        page.heading(
            &mode.map_or(subject.clone(), |(_, mode)| format!("{subject}: {}", mode_line(mode))),
        );
        page.table(
            &["~Parameter", ">Value", "Unit", ">Min", ">Typ", ">Max", ">Margin", "Verdict"],
            checks.iter().map(row),
        );
    }
}

fn row(check: &Measurement) -> [Cell; 8] {
    let tone = match check.verdict {
        Verdict::Pass => Tone::Good,
        Verdict::Fail => Tone::Bad,
        Verdict::Unspecified => Tone::Doubtful,
    };
    let [min, typ, max, margin] =
        [check.limits.min, check.limits.typ, check.limits.max, check.margin]
            .map(|value| number(value).into());
    [
        Cell::from(&check.parameter),
        check.value.into(),
        check.unit.into(),
        min,
        typ,
        max,
        margin,
        tone.cell(check.verdict),
    ]
}
