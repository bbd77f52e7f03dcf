//! Findings, one under another.

use super::{Cell, Page, Tone};
use crate::check::{Finding, Severity};
use crate::text::{counted, listed};

pub(crate) fn tone(severity: Severity) -> Tone {
    match severity {
        Severity::Error => Tone::Bad,
        Severity::Warning => Tone::Doubtful,
        Severity::Note => Tone::Plain,
    }
}

/// "byte 0x41, base.descriptors[0].v_sync", as far as it is known.
pub(crate) fn place(finding: &Finding) -> Option<String> {
    let parts = finding
        .offset
        .map(|offset| format!("byte 0x{offset:02X}"))
        .into_iter()
        .chain(finding.path.clone());
    Some(listed(parts)).filter(|place| !place.is_empty())
}

pub(crate) fn list(page: &mut Page, findings: &[Finding]) {
    for finding in findings {
        let place = place(finding).map(|place| format!(" at {place}")).unwrap_or_default();
        page.paragraph(
            2,
            tone(finding.severity).cell(format!("{}[{}]{place}", finding.severity, finding.rule)),
        );
        page.paragraph(4, &finding.message);
    }
}

/// `good` or `bad` by whether there is an error, and then the counts: "FAIL: 1 error, 2 warnings".
pub(crate) fn verdict(findings: &[Finding], good: &str, bad: &str) -> Cell {
    let count = |severity: Severity| {
        let count = findings.iter().filter(|finding| finding.severity == severity).count();
        (count > 0).then(|| counted(count, &severity.to_string()))
    };
    match (count(Severity::Error), count(Severity::Warning)) {
        (None, None) => Tone::Good.cell(good),
        (None, Some(warnings)) => Tone::Doubtful.cell(format!("{good}, with {warnings}")),
        (errors, warnings) => {
            Tone::Bad.cell(format!("{bad}: {}", listed(errors.into_iter().chain(warnings))))
        }
    }
}
