//! The tables of `timing-check`.

use super::decode::mode_line;
use super::{Cell, Page, Tone, carried, findings, measurements};
use crate::check::{self, LinkBudget, Measurement, Severity, TimingReport};
use crate::timing::{HDMI_1_MAX_KHZ, Link, Mode};

pub(crate) fn report(page: &mut Page, report: &TimingReport, is_panel_named: bool) {
    let mut rows = vec![("Result", result(report))];
    rows.extend(report.answers.iter().map(|answer| ("Answer", answer.into())));
    rows.push(("Panel", panel(report, is_panel_named)));
    rows.extend(
        (!report.not_judged.is_empty())
            .then(|| ("Not judged", report.not_judged.join("; ").into())),
    );
    rows.extend(findings::accepted_row(report.accepted));
    page.pairs(&rows);
    // Against a datasheet, the sections say all there is about the timings that they cover.
    let adds_modes = report.carried.len() > report.subjects.len();
    let is_survey = report.answers.is_empty() && !report.carried.is_empty();
    if is_survey && (report.panel.is_none() || adds_modes) {
        carried::table(page, &report.carried);
    }
    if !report.findings.is_empty() {
        page.gap();
        findings::list(page, &report.findings);
    }
    // With no datasheet, a question about the link leaves most rows without a limit.
    let is_brief = report.panel.is_none() && (is_survey || !report.answers.is_empty());
    for Section { title, checks, link, .. } in sections(report) {
        let is_shown =
            |check: &&Measurement| !is_brief || check.severity.is_some() || has_limit(check);
        let checks = Vec::from_iter(checks.iter().filter(is_shown).cloned());
        let is_in_survey =
            |it: &Measurement| it.parameter == "link" || it.parameter.starts_with("range.");
        let is_plain =
            checks.iter().all(|it| it.severity != Some(Severity::Error) && is_in_survey(it));
        if checks.is_empty() || is_brief && is_survey && is_plain && report.subjects.len() > 1 {
            continue;
        }
        page.heading(&title);
        measurements::table(page, &checks);
        if let Some(budget) = link {
            page.paragraph(2, link_line(budget));
        }
    }
}

/// More than that a length is not negative.
fn has_limit(check: &Measurement) -> bool {
    check.limits.max.is_some() || check.limits.min.is_some_and(|min| min > 1.0)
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
    let LinkBudget { link, encoding, bits_per_pixel, slowest, lane_mbps, dsi_clock_mhz, .. } =
        budget;
    let judged = link.map(|link| format!(" {link}")).unwrap_or_default();
    let need = match (lane_mbps.zip(*dsi_clock_mhz), slowest) {
        (Some((mbps, mhz)), _) => {
            format!("each lane needs {mbps} Mbit/s, a DSI clock of {mhz} MHz")
        }
        (_, Some(link @ Link::Tmds { max_clock_khz }))
            if *max_clock_khz > HDMI_1_MAX_KHZ && !budget.has_edid =>
        {
            format!(
                "the slowest that carries it is {link}, for which the EDID needs an HDMI Forum block"
            )
        }
        (_, Some(link)) => format!("the slowest that carries it is {link}"),
        (_, None) => "none that both ends take carries it".into(),
    };
    format!("Link{judged} at {bits_per_pixel} bits per pixel{}: {need}.", encoding.aside())
}
