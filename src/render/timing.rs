//! The tables of `timing-check`.

use super::decode::mode_line;
use super::{Cell, Page, Tone, findings, measurements};
use crate::check::{self, LinkBudget, TimingReport};
use crate::timing::{HDMI_1_MAX_KHZ, Link};

pub(crate) fn report(page: &mut Page, report: &TimingReport, is_panel_named: bool) {
    let panel = match &report.panel {
        Some(name) if is_panel_named => Cell::from(name),
        Some(name) => format!("{name}, found from the EDID's id and text").into(),
        None => Tone::Doubtful.cell(format!("{}; name one with --panel", findings::NO_PANEL)),
    };
    let result = match report.passed == check::passes(&report.findings) {
        true => findings::verdict(&report.findings, "PASS", "FAIL"),
        false => {
            Tone::Bad.cell(findings::verdict(&report.findings, "FAIL under --strict", "").text)
        }
    };
    let mut rows = vec![("Result", result), ("Panel", panel)];
    rows.extend(
        (!report.not_judged.is_empty())
            .then(|| ("Not judged", report.not_judged.join("; ").into())),
    );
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
        measurements::table(page, checks, &report.findings);
        if let Some(budget) = report.links.iter().find(|budget| budget.subject == *subject) {
            page.paragraph(2, link_line(budget));
        }
    }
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
