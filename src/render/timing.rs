//! The tables of `timing-check`.

use super::decode::mode_line;
use super::{Cell, Page, Tone, findings, measurements};
use crate::check::{LinkBudget, TimingReport, Verdict};
use crate::text::{counted, listed};

/// What the user named.
#[derive(Clone, Copy)]
pub(crate) struct Given {
    pub panel: bool,
    pub edid: bool,
}

pub(crate) fn report(page: &mut Page, report: &TimingReport, given: Given) {
    let panel = match &report.panel {
        Some(name) if given.panel => Cell::from(name),
        Some(name) => format!("{name}, found from the EDID's id and text").into(),
        None => Tone::Doubtful
            .cell("none fits, so no datasheet limits were applied; name one with --panel"),
    };
    let mut rows =
        vec![("Result", findings::verdict(&report.findings, "PASS", "FAIL")), ("Panel", panel)];
    rows.extend(not_judged(report, given).map(|gaps| ("Not judged", gaps.into())));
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

fn not_judged(report: &TimingReport, given: Given) -> Option<String> {
    let open = report.checks.iter().filter(|check| check.verdict == Verdict::Unspecified).count();
    let steps = &report.power_steps_not_given;
    let gaps = [
        (open > 0).then(|| format!("{} with no limit (unspecified)", counted(open, "value"))),
        match (given.edid, report.subjects.is_empty()) {
            (true, false) => None,
            (true, true) => Some("the timing, as the dump has none".into()),
            (false, true) => Some("the timing, as no EDID or mode was given".into()),
            (false, false) => {
                Some("an EDID's range limits, as no INPUT was named (- is the pipe)".into())
            }
        },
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
