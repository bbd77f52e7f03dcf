//! A lot as a table and as CSV, and the words that its page shares with them.

pub(crate) mod csv;
pub(crate) mod table;

use super::{Cell, Tone, findings};
use crate::check::{Finding, Severity};
use crate::diff::lot::{Counts, Date, Group, LotReport, Unit, UnitVerdict};
use crate::text::{counted, listed};

pub(crate) fn result(report: &LotReport) -> Cell {
    let Counts { total, failed, same, .. } = report.counts;
    let all = counted(total, "unit");
    match (failed, total - same) {
        (0, 0) if total == 1 => Tone::Good.cell("PASS: the one unit is the reference"),
        (0, 0) => Tone::Good.cell(format!("PASS: all {all} are the reference")),
        (0, other) => Tone::Good.cell(format!("PASS: {all}, {other} with accepted changes")),
        _ => Tone::Bad.cell(format!("FAIL: {failed} of {all} failed")),
    }
}

/// What the lot was held against, and what holds for all of it.
pub(super) fn facts(report: &LotReport) -> Vec<(&'static str, Cell)> {
    let own = report.groups.iter().find(|group| group.verdict == UnitVerdict::Same);
    let is_tied = report.groups.get(1).zip(own).is_some_and(|(next, own)| next.count == own.count);
    let reference = match &report.reference {
        None => Tone::Bad.cell("none, as no unit is sound"),
        Some(name) if report.is_golden => format!("{name}, the golden unit").into(),
        Some(name) if is_tied => Tone::Doubtful
            .cell(format!("{name}, though another group is as large; choose with --golden")),
        Some(name) => format!("{name}, of the largest group").into(),
    };
    let mut rows = vec![("Reference", reference)];
    if let Some(group) = report.groups.iter().find(|it| it.verdict != UnitVerdict::OtherModel) {
        let group = own.unwrap_or(group);
        rows.push(("Model", product(group).into()));
        rows.push(("Panel", group.panel.as_deref().unwrap_or(findings::NO_PANEL).into()));
    }
    rows.extend(report.dates.map(|dates| ("Dates", span(dates).into())));
    rows.extend(findings::accepted_row(report.accepted));
    rows
}

/// "AUO 0x243C (B140XW02 V4)".
pub(super) fn product(group: &Group) -> String {
    let model = group.model.as_ref().map(|model| format!(" ({model})"));
    format!("{}{}", group.product, model.unwrap_or_default())
}

pub(super) fn span([first, last]: [Date; 2]) -> String {
    if first == last { first.to_string() } else { format!("{first} to {last}") }
}

/// Each verdict that some units have: how many, and what people call it.
pub(super) fn shares(report: &LotReport) -> impl Iterator<Item = (usize, Cell)> {
    let Counts { same, other_revision, other_model, damaged, unreadable, .. } = report.counts;
    let units = report.units.iter();
    let failed = units.filter(|it| it.verdict == UnitVerdict::Same && !it.passed).count();
    let all = [
        (same - failed, verdict(UnitVerdict::Same)),
        (failed, Tone::Doubtful.cell("The reference, with a finding or a repeated serial")),
        (other_revision, verdict(UnitVerdict::OtherRevision)),
        (other_model, verdict(UnitVerdict::OtherModel)),
        (damaged, verdict(UnitVerdict::Damaged)),
        (unreadable, verdict(UnitVerdict::Unreadable)),
    ];
    all.into_iter().filter(|(count, _)| *count > 0)
}

fn verdict(verdict: UnitVerdict) -> Cell {
    match verdict {
        UnitVerdict::Same => Tone::Good.cell("The reference"),
        UnitVerdict::OtherRevision => Tone::Doubtful.cell("Other revision"),
        UnitVerdict::OtherModel => Tone::Bad.cell("Other model"),
        UnitVerdict::Damaged => Tone::Bad.cell("Damaged"),
        UnitVerdict::Unreadable => Tone::Plain.cell("Unreadable"),
    }
}

/// A group of the reference's model, with its units.
pub(super) struct Revision<'a> {
    pub group: &'a Group,
    pub units: Vec<&'a Unit>,
    /// Its errors and warnings, but for those that the reference has too.
    pub findings: Vec<Finding>,
}

impl Revision<'_> {
    /// "Other revision: 3 units, 2014 week 2 to 2014 week 9".
    pub fn title(&self) -> String {
        let Group { verdict: own, count, dates, .. } = *self.group;
        let parts = [Some(counted(count, "unit")), dates.map(span)];
        format!("{}: {}", verdict(own).text, listed(parts.into_iter().flatten()))
    }
}

/// The units of a lot, sorted by what there is to say about them.
pub(super) struct Sections<'a> {
    /// The reference first, and then the largest.
    pub revisions: Vec<Revision<'a>>,
    /// Lists of units under a title, each unit with a few words.
    pub lists: [(&'static str, Vec<&'a Unit>); 4],
}

impl<'a> Sections<'a> {
    pub fn of(report: &'a LotReport) -> Self {
        let mut members = vec![Vec::new(); report.groups.len()];
        for unit in &report.units {
            unit.group.into_iter().for_each(|index| members[index].push(unit));
        }
        let reference = report.groups.iter().find(|group| group.verdict == UnitVerdict::Same);
        let revision = |(group, units): (&'a Group, _)| {
            let shown = reference.filter(|_| group.verdict != UnitVerdict::Same);
            let is_new = |it: &&Finding| it.severity > Severity::Note && !is_among(it, shown);
            Revision {
                group,
                units,
                findings: group.findings.iter().filter(is_new).cloned().collect(),
            }
        };
        let groups = report.groups.iter().zip(members);
        let mut revisions = Vec::from_iter(
            groups.filter(|(it, _)| it.verdict != UnitVerdict::OtherModel).map(revision),
        );
        revisions.sort_by_key(|revision| revision.group.verdict);

        let with = |verdict| report.units.iter().filter(|unit| unit.verdict == verdict).collect();
        let has_own = |unit: &&Unit| {
            let group = unit.group.map(|index| &report.groups[index]);
            // Of a stranger that fails as such, nothing more is worth saying.
            group.is_some_and(|it| it.verdict != UnitVerdict::OtherModel || it.changes.is_empty())
                && unit.findings.iter().any(|finding| !is_among(finding, group))
        };
        let lists = [
            ("Other model", with(UnitVerdict::OtherModel)),
            ("Damaged", with(UnitVerdict::Damaged)),
            ("Unreadable", with(UnitVerdict::Unreadable)),
            ("With findings of their own", report.units.iter().filter(has_own).collect()),
        ];
        Self { revisions, lists }
    }
}

fn is_among(finding: &Finding, group: Option<&Group>) -> bool {
    let mut known = group.into_iter().flat_map(|group| &group.findings);
    known.any(|it| it.rule == finding.rule && it.message == finding.message)
}

/// What is to be said of a unit in one of the [`Sections::lists`].
pub(super) fn trouble(report: &LotReport, unit: &Unit) -> String {
    let group = unit.group.map(|index| &report.groups[index]);
    let own = unit.findings.iter().find(|finding| !is_among(finding, group));
    match (group, own) {
        (Some(group), _)
            if group.verdict == UnitVerdict::OtherModel
                && (own.is_none() || !group.changes.is_empty()) =>
        {
            product(group)
        }
        (_, Some(finding)) => format!("{}: {}", finding.rule, without_advice(&finding.message)),
        _ => without_advice(unit.unreadable.as_deref().unwrap_or_default()).into(),
    }
}

/// The advice that ends a message is for whoever has the unit on a bench.
fn without_advice(message: &str) -> &str {
    let end = ["; ", ". "].iter().filter_map(|mark| message.find(mark)).min();
    &message[..end.unwrap_or(message.len())]
}
