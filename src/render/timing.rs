//! The tables of `timing-check`.

use super::decode::mode_line;
use super::{Cell, Page, Tone, findings, measurements};
use crate::check::{self, LinkBudget, Measurement, TimingReport};
use crate::timing::{HDMI_1_MAX_KHZ, Link, Mode};

pub(crate) fn report(page: &mut Page, report: &TimingReport, is_panel_named: bool) {
    let mut rows = vec![("Result", result(report)), ("Panel", panel(report, is_panel_named))];
    rows.extend(
        (!report.not_judged.is_empty())
            .then(|| ("Not judged", report.not_judged.join("; ").into())),
    );
    rows.extend(findings::accepted_row(report.accepted));
    page.pairs(&rows);
    if !report.findings.is_empty() {
        page.gap();
        findings::list(page, &report.findings);
    }
    for Section { title, checks, link, .. } in sections(report) {
        page.heading(&title);
        measurements::table(page, checks);
        if let Some(budget) = link {
            page.paragraph(2, link_line(budget));
        }
    }
}

pub(super) fn result(report: &TimingReport) -> Cell {
    if report.passed == check::passes(&report.findings) {
        findings::verdict(&report.findings, "PASS", "FAIL")
    } else {
        Tone::Bad.cell(findings::verdict(&report.findings, "FAIL under --strict", "").text)
    }
}

pub(super) fn panel(report: &TimingReport, is_named: bool) -> Cell {
    match &report.panel {
        Some(name) if is_named => name.into(),
        Some(name) => format!("{name}, found from the EDID's id and text").into(),
        None => Tone::Doubtful.cell(format!("{}; use --panel", findings::NO_PANEL)),
    }
}

/// The values of one timing, or of one group of settings.
pub(super) struct Section<'a> {
    pub title: String,
    pub mode: Option<&'a Mode>,
    pub checks: &'a [Measurement],
    pub link: Option<&'a LinkBudget>,
}

pub(super) fn sections(report: &TimingReport) -> impl Iterator<Item = Section<'_>> {
    report.checks.chunk_by(|a, b| a.subject == b.subject).map(|checks| {
        let subject = &checks[0].subject;
        let mode = report.subjects.iter().find(|(name, _)| name == subject).map(|(_, mode)| mode);
        let title = mode.map_or(subject.clone(), |mode| format!("{subject}: {}", mode_line(mode)));
        let link = report.links.iter().find(|budget| budget.subject == *subject);
        Section { title, mode, checks, link }
    })
}

pub(super) fn link_line(budget: &LinkBudget) -> String {
    let LinkBudget { link, bits_per_pixel, slowest, lane_mbps, dsi_clock_mhz, .. } = budget;
    let judged = link.map(|link| format!(" {link}")).unwrap_or_default();
    let need = match (lane_mbps.zip(*dsi_clock_mhz), slowest) {
        (Some((mbps, mhz)), _) => {
            format!("each lane needs {mbps} Mbit/s, a DSI clock of {mhz} MHz")
        }
        (_, Some(link @ Link::Tmds { max_clock_khz })) if *max_clock_khz > HDMI_1_MAX_KHZ => {
            format!(
                "the slowest that carries it is {link}, for which the EDID needs an HDMI Forum block"
            )
        }
        (_, Some(link)) => format!("the slowest that carries it is {link}"),
        (_, None) => "none that both ends take carries it".into(),
    };
    format!("Link{judged} at {bits_per_pixel} bits per pixel: {need}.")
}
