//! Findings as GitHub Actions workflow commands, which the runner shows as annotations.

use std::path::Path;

use super::findings;
use crate::check::{Finding, Severity};
use crate::document::file_of;
use crate::text::printable;

/// The `file=` and `line=` of an annotation, ready to go before its title.
pub(crate) struct FileAndLine(String);

impl FileAndLine {
    /// A pipe, a built-in panel or a bus is no file, and the runner would look for one of that name.
    pub fn new(input: Option<&Path>, line: Option<usize>) -> Self {
        let Some(file) = input.map(file_of).filter(|file| file.is_file()) else {
            return Self(String::new());
        };
        let line = line.map(|line| format!("line={line},")).unwrap_or_default();
        Self(format!("file={},{line}", property(&file.to_string_lossy())))
    }

    fn annotation(&self, level: &str, title: &str, message: &str) -> String {
        format!("::{level} {}title={title}::{}\n", self.0, data(message))
    }
}

/// One line for each finding about `name`, and one for all that was not judged.
pub(crate) fn annotations(
    name: &str,
    place: &FileAndLine,
    found: &[Finding],
    not_judged: &[String],
) -> String {
    let annotation = |finding: &Finding| {
        let level = match finding.severity {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Note => "notice",
        };
        let at = findings::place(finding).map(|at| format!(" ({at})")).unwrap_or_default();
        let own =
            finding.file.as_ref().map(|file| FileAndLine::new(Some(file.as_ref()), finding.line));
        own.as_ref().unwrap_or(place).annotation(
            level,
            finding.rule,
            &format!("{name}: {}{at}", finding.message),
        )
    };
    let gaps =
        (!not_judged.is_empty()).then(|| format!("{name}: not judged: {}", not_judged.join("; ")));
    let gaps = gaps.map(|gaps| place.annotation("notice", "not-judged", &gaps));
    found.iter().map(annotation).chain(gaps).collect()
}

/// The annotation of an input that could not be read.
pub(crate) fn trouble(place: &FileAndLine, message: &str) -> String {
    place.annotation("error", "unreadable", message)
}

/// `printable` has spelt out line ends, so foreign text cannot start a command of its own.
fn data(text: &str) -> String {
    printable(text).replace('%', "%25")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
