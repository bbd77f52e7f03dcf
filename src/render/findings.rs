//! Findings, one under another.

use super::{Cell, Page, Tone};
use crate::check::{Finding, Judgement, Severity, passes};
use crate::text::{counted, listed};

pub(super) const NO_PANEL: &str = "none, so no datasheet limits were checked";

/// "byte 0x41, base.descriptors[0].v_sync", as far as it is known.
pub(crate) fn place(finding: &Finding) -> Option<String> {
    let parts = finding
        .offset
        .map(|offset| format!("byte 0x{offset:02X}"))
        .into_iter()
        .chain(finding.path.clone())
        .chain(match (&finding.file, finding.line) {
            (Some(file), Some(line)) => Some(format!("{file}:{line}")),
            (None, Some(line)) => Some(format!("line {line}")),
            (file, None) => file.clone(),
        });
    Some(listed(parts)).filter(|place| !place.is_empty())
}

/// "error[porch-negative] at byte 0x41".
pub(crate) fn title(finding: &Finding) -> String {
    let place = place(finding).map(|place| format!(" at {place}")).unwrap_or_default();
    format!("{}[{}]{place}", finding.severity, finding.rule)
}

pub(crate) fn list(page: &mut Page, findings: &[Finding]) {
    for finding in findings {
        let (title, tone) = (title(finding), Tone::from(finding.severity));
        // A path that wrapped to the margin would look like the next finding.
        let before_path = finding.path.as_ref().and_then(|path| title.find(&format!(" {path}")));
        let parts = before_path.map(|at| (&title[..at], &title[at + 1..]));
        match parts.or_else(|| title.rsplit_once(' ')).filter(|_| 2 + title.len() > page.width()) {
            Some((start, path)) => {
                page.paragraph(2, tone.cell(start));
                page.paragraph(4, tone.cell(path));
            }
            None => page.paragraph(2, tone.cell(title)),
        }
        page.paragraph(4, &finding.message);
    }
}

/// "1 error, 2 warnings", unless there are only notes.
pub(super) fn counts(findings: &[Finding]) -> Option<String> {
    let count = |severity: Severity| {
        let count = findings.iter().filter(|finding| finding.severity == severity).count();
        (count > 0).then(|| counted(count, &severity.to_string()))
    };
    Some(listed([Severity::Error, Severity::Warning].into_iter().filter_map(count)))
        .filter(|counts| !counts.is_empty())
}

/// `good` or `bad` by whether there is an error, and then the counts.
pub(crate) fn verdict(findings: &[Finding], good: &str, bad: &str) -> Cell {
    match counts(findings) {
        None => Tone::Good.cell(good),
        Some(counts) if !passes(findings) => Tone::Bad.cell(format!("{bad}: {counts}")),
        Some(counts) => Tone::Doubtful.cell(format!("{good}, with {counts}")),
    }
}

pub(super) fn accepted_row(count: usize) -> Option<(&'static str, Cell)> {
    let words = || format!("{}, by --allow or the baseline", counted(count, "finding"));
    (count > 0).then(|| ("Accepted", words().into()))
}

/// The result of `check`.
pub(crate) fn judgement(page: &mut Page, judgement: &Judgement) {
    let Judgement { ref panel, passed, accepted, ref findings, .. } = *judgement;
    let result = match counts(findings) {
        Some(counts) if !passed => Tone::Bad.cell(format!("FAIL: {counts}")),
        _ => verdict(findings, "PASS", "FAIL"),
    };
    let mut rows = vec![("Result", result), ("Panel", panel.as_deref().unwrap_or(NO_PANEL).into())];
    rows.extend(accepted_row(accepted));
    page.pairs(&rows);
    if !findings.is_empty() {
        page.gap();
        list(page, findings);
    }
}
