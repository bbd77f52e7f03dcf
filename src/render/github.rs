//! Findings as GitHub Actions workflow commands, which the runner shows as annotations.

use super::findings;
use crate::check::{Finding, Severity};
use crate::text::printable;

/// One line a finding about `name`, which is in `file`.
pub(crate) fn annotations(
    name: &str,
    file: Option<&str>,
    line: Option<usize>,
    found: &[Finding],
) -> String {
    let file = file.map(|file| format!("file={},", property(file))).unwrap_or_default();
    let line = line.map(|line| format!("line={line},")).unwrap_or_default();
    let annotation = |finding: &Finding| {
        let level = match finding.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "notice",
        };
        let place = findings::place(finding).map(|place| format!(" ({place})")).unwrap_or_default();
        format!(
            "::{level} {file}{line}title={}::{}\n",
            finding.rule,
            data(&format!("{name}: {}{place}", finding.message))
        )
    };
    found.iter().map(annotation).collect()
}

/// The annotation of an input that could not be read.
pub(crate) fn trouble(message: &str) -> String {
    format!("::error title=unreadable::{}\n", data(message))
}

/// `printable` has spelt out line ends, so foreign text cannot start a command of its own.
fn data(text: &str) -> String {
    printable(text).replace('%', "%25")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
