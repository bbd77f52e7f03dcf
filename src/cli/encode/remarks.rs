//! What `encode` says on standard error of the EDID that it wrote.

use textwrap::{Options, WordSplitter};

use crate::check::{self, Severity};
use crate::cli::output;
use crate::edid::{Edid, Edit, Edited};
use crate::text::printable;

const INDENT: &str = "  ";

/// Lists each change from `old` under its path, as `diff` does. `about` names the input.
pub(super) fn print_changes(about: &str, old: &Edid, edited: &Edited) {
    for change in edited.changes(old) {
        say("", &format!("changed: {about}{}", change.path));
        say(INDENT, &change.to_string());
    }
}

pub(super) fn print_note(about: &str, note: &str) {
    say("", &format!("note: {about}{note}"));
}

/// Where the result is not simply what `edit` asked for, and what is wrong with it.
pub(super) fn notes(old: Option<&Edid>, edit: &Edit, edited: &Edited) -> Vec<String> {
    let is_changed = old != Some(&edited.edid);
    let mut notes: Vec<_> = edited.remarks.iter().map(ToString::to_string).collect();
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

/// Says `text` in lines that fit the terminal. A long word stays whole, as it may be a path to copy.
fn say(indent: &str, text: &str) {
    let options = Options::new(output::style().width.into())
        .initial_indent(indent)
        .subsequent_indent(INDENT)
        .break_words(false)
        .word_splitter(WordSplitter::NoHyphenation);
    textwrap::wrap(&printable(text), options).iter().for_each(output::remark);
}
