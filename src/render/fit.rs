//! The tables of `fit`.

use super::decode::mode_line;
use super::{Cell, Page, Tone, findings, measurements, timing};
use crate::board::Fitted;
use crate::check::TimingReport;
use crate::text::listed;

/// The timing, with the margins that `report` measured.
pub(crate) fn found(page: &mut Page, fitted: &Fitted, report: &TimingReport) {
    page.heading(&mode_line(&fitted.mode));
    let typical = fitted.typical.map(|typical| match typical == fitted.mode {
        true => "the same".into(),
        false => {
            format!("{}, totals {}x{}", mode_line(&typical), typical.h.total(), typical.v_total())
        }
    });
    let mut rows = Vec::from_iter(typical.map(|typical| ("Typical", Cell::from(typical))));
    rows.extend((!fitted.assumed.is_empty()).then(|| ("Assumed", listed(&fitted.assumed).into())));
    rows.extend(fitted.doubts.iter().map(|doubt| ("In doubt", Tone::Doubtful.cell(doubt))));
    rows.extend(fitted.not_judged.iter().map(|gap| ("Not judged", gap.into())));
    page.pairs(&rows);
    page.gap();
    findings::list(page, &report.findings);
    page.gap();
    measurements::table(page, &report.checks);
    report.links.iter().for_each(|budget| page.paragraph(2, timing::link_line(budget)));
}

pub(crate) fn conflict(page: &mut Page, resolution: &str, limits: &[String]) {
    let these = if limits.len() == 1 { "this" } else { "these together" };
    page.paragraph(0, Tone::Bad.cell(format!("No timing of {resolution} meets {these}:")));
    limits.iter().for_each(|limit| page.paragraph(2, limit));
}
