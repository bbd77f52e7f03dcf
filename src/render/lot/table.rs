//! The table of `lot`, which keeps to about one screen however large the lot is.

use super::{Revision, Sections, facts, result, shares, trouble};
use crate::diff::lot::{LotReport, Unit, UnitVerdict};
use crate::render::{Page, Tone, diff, findings};
use crate::text::{counted, listed};

const MAX_REVISIONS: usize = 3;
const MAX_CHANGES: usize = 4;
const MAX_FINDINGS: usize = 2;
const MAX_NAMES: usize = 3;

/// With `is_quiet`, only what failed and the count.
pub(crate) fn report(page: &mut Page, report: &LotReport, is_quiet: bool) {
    let mut rows = vec![("Result", result(report))];
    rows.extend(facts(report).into_iter().filter(|_| !is_quiet));
    page.pairs(&rows);
    if !report.passed && !is_quiet {
        page.gap();
        page.table(&[">Units", "Verdict"], shares(report).map(|(count, it)| [count.into(), it]));
    }
    let mut table = Table { page, is_cut: false };
    let Sections { mut revisions, lists } = Sections::of(report);
    revisions.retain(|it| {
        let is_plain = it.group.verdict == UnitVerdict::Same && it.findings.is_empty();
        let fails = !it.group.changes.is_empty() || it.units.iter().all(|it| !it.passed);
        !is_plain && (fails || !is_quiet)
    });
    revisions.iter().take(MAX_REVISIONS).for_each(|revision| table.revision(revision));
    if let Some(rest @ [_, ..]) = revisions.get(MAX_REVISIONS..) {
        let units = counted(rest.iter().map(|it| it.group.count).sum(), "unit");
        table.page.heading(&format!("{}: {units}", counted(rest.len(), "more revision")));
        table.is_cut = true;
    }
    for (title, mut units) in lists {
        units.retain(|unit| !is_quiet || !unit.passed);
        let entry = |unit: &&Unit| (unit.name(), trouble(report, unit));
        table.list(&format!("{title}: {}", counted(units.len(), "unit")), &units, entry);
    }
    let repeats = &report.repeated_serials;
    table.list(&format!("Repeated: {}", counted(repeats.len(), "serial number")), repeats, |it| {
        (it.serial.clone(), names(it.sources.iter().cloned()))
    });
    if table.is_cut || repeats.iter().any(|it| it.sources.len() > MAX_NAMES) {
        table.page.gap();
        table.page.paragraph(0, "--format csv lists every unit, and --format html every change.");
    }
}

struct Table<'a> {
    page: &'a mut Page,
    /// Whether something was left out.
    is_cut: bool,
}

impl Table<'_> {
    fn revision(&mut self, revision @ Revision { group, units, findings: found }: &Revision) {
        self.page.heading(&revision.title());
        if group.verdict != UnitVerdict::Same {
            self.page.paragraph(2, names(units.iter().map(|unit| unit.name())));
            self.is_cut |= units.len() > MAX_NAMES;
        }
        let impacts = diff::by_impact(&group.changes).into_iter();
        let impacts = Vec::from_iter(impacts.map(|(impact, all)| diff::heading(impact, all.len())));
        if !impacts.is_empty() {
            self.page.paragraph(2, Tone::Doubtful.cell(impacts.join("; ")));
        }
        group.changes.iter().take(MAX_CHANGES).for_each(|change| diff::change(self.page, change));
        self.more(group.changes.len(), MAX_CHANGES, "more change");
        if group.accepted > 0 {
            self.page.paragraph(2, counted(group.accepted, "accepted change"));
        }
        findings::list(self.page, &found[..found.len().min(MAX_FINDINGS)]);
        self.more(found.len(), MAX_FINDINGS, "more finding");
    }

    /// The first of `entries`, each as a name and some words.
    fn list<T>(&mut self, title: &str, entries: &[T], describe: impl Fn(&T) -> (String, String)) {
        if entries.is_empty() {
            return;
        }
        self.page.heading(title);
        let rows = entries.iter().take(MAX_NAMES).map(describe);
        self.page.pairs(&Vec::from_iter(rows.map(|(name, words)| (name, words.into()))));
        self.more(entries.len(), MAX_NAMES, "other");
    }

    fn more(&mut self, count: usize, shown: usize, noun: &str) {
        if count > shown {
            self.page.paragraph(2, format!("and {}", counted(count - shown, noun)));
            self.is_cut = true;
        }
    }
}

/// "a, b, c and 12 more".
fn names(all: impl ExactSizeIterator<Item = String>) -> String {
    match (all.len().saturating_sub(MAX_NAMES), listed(all.take(MAX_NAMES))) {
        (0, first) => first,
        (more, first) => format!("{first} and {more} more"),
    }
}
