//! What `encode` says on standard error of the EDID that it wrote.

use crate::check::{self, Severity};
use crate::cli::{hints, output};
use crate::document::Document;
use crate::edid::{Edid, Edit, Edited};

/// Lists each change from `old` under its path, as `diff` does. `about` names the input.
pub(super) fn print_changes(about: &str, old: &Edid, edited: &Edited) {
    for change in edited.changes(old) {
        output::wrapped_remark(&format!("changed: {about}{}", change.path));
        output::wrapped_remark(&format!("  {change}"));
    }
}

/// What a program does to its array, and the written EDID does not show.
pub(super) fn print_not_applied(document: &Document) {
    for mistake in document.dump().into_iter().flat_map(|dump| dump.later_writes.mistakes()) {
        output::remark(format_args!("warning[not-applied]: {}: {mistake}", document.name()));
    }
}

pub(super) fn print_note(about: &str, note: &str) {
    output::wrapped_remark(&format!("note: {about}{note}"));
}

/// Where the result is not simply what `edit` asked for, and what is wrong with it.
pub(super) fn notes(old: Option<&Edid>, edit: &Edit, edited: &Edited) -> Vec<String> {
    let is_changed = old != Some(&edited.edid);
    let mut notes: Vec<_> = edited.remarks.iter().map(hints::remark).collect();
    if !is_changed && notes.is_empty() && *edit != Edit::default() {
        notes.push("the EDID was as asked already, and nothing changed".into());
    }
    notes.extend(check::faults(&edited.edid));
    let findings = if is_changed { edited.new_findings(old) } else { Vec::new() };
    // Every error is among the faults. A new EDID has its notes by design.
    let is_news = |it: Severity| it == Severity::Warning || it == Severity::Note && old.is_some();
    let news = findings.iter().filter(|finding| is_news(finding.severity));
    notes.extend(news.map(|finding| format!("new finding: {}: {}", finding.rule, finding.message)));
    notes
}
