//! The tables of `timing-check`.

use super::decode::mode_line;
use super::{Cell, Page, Tone, findings, measurements};
use crate::check::{LinkBudget, TimingReport, Verdict};
use crate::text::{counted, listed};

/// `panel_was_given` tells a panel that the user named from one that was found.
pub(crate) fn report(page: &mut Page, report: &TimingReport, panel_was_given: bool) {
    let panel = match &report.panel {
        Some(name) if panel_was_given => Cell::from(name),
        Some(name) => format!("{name}, found from the EDID's id and text").into(),
        None => Tone::Doubtful
            .cell("none fits, so no datasheet limits were applied; name one with --panel"),
    };
    let mut rows =
        vec![("Result", findings::verdict(&report.findings, "PASS", "FAIL")), ("Panel", panel)];
    rows.extend(not_judged(report).map(|gaps| ("Not judged", gaps.into())));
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
        measurements::table(page, checks);
        if let Some(budget) = report.links.iter().find(|budget| budget.subject == *subject) {
            page.paragraph(2, link_line(budget));
        }
    }
}

fn not_judged(report: &TimingReport) -> Option<String> {
    let open = report.checks.iter().filter(|check| check.verdict == Verdict::Unspecified).count();
    let steps = &report.power_steps_not_given;
    let gaps = [
        (open > 0).then(|| format!("{} with no limit (unspecified)", counted(open, "value"))),
        report.subjects.is_empty().then(|| "the timing, as no EDID or mode was given".into()),
        (!steps.is_empty()).then(|| format!("the steps not given: {}", listed(steps))),
    ];
    gaps.into_iter().flatten().reduce(|all, gap| format!("{all}; {gap}"))
}

fn link_line(LinkBudget { link, bits_per_pixel, slowest, .. }: &LinkBudget) -> String {
    let judged = link.map(|link| format!(" {link}")).unwrap_or_default();
    let slowest = slowest.map_or("no rate carries it".into(), |link| {
        format!("the slowest that carries it is {link}")
    });
    format!("Link{judged} at {bits_per_pixel} bits a pixel: {slowest}.")
}
