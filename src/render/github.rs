//! Findings as GitHub Actions workflow commands, which the runner shows as annotations.

use std::path::Path;

use super::findings;
use crate::check::{Finding, Severity};
use crate::document::file_of;
use crate::text::printable;

/// The file that an annotation is on, and the line.
pub(crate) struct FileAndLine(Option<String>, Option<usize>);

impl FileAndLine {
    /// A pipe, a built-in panel or a bus is no file, and the runner would look for one of that name.
    pub fn new(input: Option<&Path>, line: Option<usize>) -> Self {
        let file = input.map(file_of).filter(|file| file.is_file());
        Self(file.map(|file| property(&file.to_string_lossy())), line)
    }

    fn annotation(&self, level: &str, title: &str, message: &str) -> String {
        let place = match self {
            Self(Some(file), Some(line)) => format!("file={file},line={line},"),
            Self(Some(file), None) => format!("file={file},"),
            Self(None, _) => String::new(),
        };
        format!("::{level} {place}title={title}::{}\n", data(message))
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
        let own = match &finding.file {
            Some(file) => FileAndLine::new(Some(file.as_ref()), finding.line),
            None => FileAndLine(place.0.clone(), finding.line.or(place.1)),
        };
        own.annotation(level, finding.rule, &format!("{name}: {}{at}", finding.message))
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
