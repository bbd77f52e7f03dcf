//! Outcomes made ready for the printer.
//!
//! This is done on the thread that made them. The printer's one thread then has little left to do,
//! and little to free that another thread allocated, which is slow.

use anyhow::Result;

use super::{Command, Found, Outcome};
use crate::check::Severity;
use crate::cli::format::Format;
use crate::document::{Document, InputError};
use crate::render::github;
use crate::render::junit::Suite;

/// What is on its way to the printer.
pub(super) enum Entry {
    Remark(String),
    Record(Record),
    /// An input that could not be used, and where it is if that is known.
    Trouble {
        error: anyhow::Error,
        source: Option<String>,
        line: Option<usize>,
    },
}

/// All that is printed and counted of one EDID.
pub(super) struct Record {
    pub text: String,
    /// For JUnit, in place of `text`.
    pub cases: Suite,
    pub passed: bool,
    /// The rule and the severity of each finding.
    pub fired: Vec<(&'static str, Severity)>,
}

impl Entry {
    /// `name` says what the outcome is about. Only the CI formats ask for it.
    pub fn new(
        outcome: Result<Outcome>,
        format: Format,
        unit: Option<&Document>,
        name: impl FnOnce() -> String,
    ) -> Self {
        let Outcome { mut text, passed, findings, not_judged } = match outcome {
            Ok(outcome) => outcome,
            Err(error) => return Self::trouble(error, unit),
        };
        let mut cases = Suite::default();
        match format {
            Format::Junit => cases.add(&name(), &findings, !passed, &not_judged),
            Format::Github => {
                let line = unit.and_then(Document::line);
                let place = github::FileAndLine::new(unit.map(|unit| unit.source.as_ref()), line);
                text = github::annotations(&name(), &place, &findings, &not_judged);
            }
            _ => {}
        }
        let fired = findings.iter().map(|finding| (finding.rule, finding.severity)).collect();
        Self::Record(Record { text, cases, passed, fired })
    }

    fn trouble(error: anyhow::Error, unit: Option<&Document>) -> Self {
        let unread = error.downcast_ref::<InputError>();
        let source = unit.map(|unit| &unit.source).or(unread.map(|it| &it.input)).cloned();
        let line = unit.and_then(Document::line).or(unread.and_then(|it| it.line));
        Self::Trouble { error, source, line }
    }
}

/// Adds what there is to print of one document.
pub(super) fn add(entries: &mut Vec<Entry>, found: Found, format: Format, command: Command) {
    match found {
        Ok(unit) => {
            let outcome = command(&unit);
            entries.extend(remarks(&unit, outcome.as_ref().ok(), format));
            entries.push(Entry::new(outcome, format, Some(&unit), || unit.name()));
        }
        Err(error) => entries.push(Entry::trouble(error.into(), None)),
    }
}

/// The remarks on how `unit` was read, but for those that a table shows as findings.
fn remarks(
    unit: &Document,
    outcome: Option<&Outcome>,
    format: Format,
) -> impl Iterator<Item = Entry> {
    let shown = outcome.filter(|_| format == Format::Table).map_or(&[][..], |it| &it.findings);
    let is_new = |remark: &&String| !shown.iter().any(|found| remark.ends_with(&found.message));
    let noted = |remark| Entry::Remark(format!("note: {}: {remark}", unit.name()));
    unit.remarks.iter().filter(is_new).map(noted)
}
