//! The tables of `diff`.

use super::{Cell, Page, Tone, findings};
use crate::check::{self, Finding};
use crate::diff::{Aspect, Change, Difference, Effect, Impact, Replacement};
use crate::edid::value_text::number;
use crate::text::{counted, listed, offset_runs};

pub(crate) fn difference(page: &mut Page, [old, new]: [&str; 2], difference: &Difference) {
    let mut rows =
        Vec::from_iter(difference.replacement.map(|answer| ("Verdict", verdict(answer))));
    rows.push(("Result", result(difference)));
    rows.extend(balance(difference).map(|balance| ("Check", balance)));
    rows.extend([("Old", old.into()), ("New", new.into())]);
    page.pairs(&rows);
    if !difference.compared.is_empty() {
        let row = |it: &Aspect| [it.label, &it.old, &it.new].map(Cell::from);
        page.gap();
        page.table(&["", "~Old", "~New"], difference.compared.iter().map(row));
    }
    if !difference.findings.is_empty() {
        page.gap();
        findings::list(page, &difference.findings);
    }
    for (impact, changes) in by_impact(&difference.changes) {
        page.heading(&heading(impact, changes.len()));
        changes.iter().for_each(|found| change(page, found));
        if impact == Impact::Drive && !difference.effects.is_empty() {
            page.heading("What follows");
            page.table(
                &["Timing", "Parameter", ">Old", ">New", "Unit"],
                difference.effects.iter().map(effect),
            );
        }
    }
    for (title, found) in faults(difference) {
        page.heading(title);
        findings::list(page, found);
    }
}

/// The changes of each impact that has any, the weightiest first.
pub(super) fn by_impact(changes: &[Change]) -> Vec<(Impact, Vec<&Change>)> {
    let of =
        |impact: &Impact| (*impact, changes.iter().filter(|it| it.impact == *impact).collect());
    Impact::ALL.iter().map(of).filter(|(_, group): &(_, Vec<_>)| !group.is_empty()).collect()
}

/// A heading, and what completes "it affects ...".
fn wording(impact: Impact) -> [&'static str; 2] {
    match impact {
        Impact::Drive => ["Drive", "how it is driven"],
        Impact::Picture => ["Picture", "the picture"],
        Impact::Features => ["Features", "its features"],
        Impact::Identity => ["Identity", "its identity"],
        Impact::Unit => ["Unit", "which unit it is"],
    }
}

pub(super) fn heading(impact: Impact, count: usize) -> String {
    format!("{}: {}", wording(impact)[0], counted(count, "change"))
}

/// "2 changes affect how it is driven; the other 3 affect its identity".
fn sentence(difference: &Difference) -> Option<String> {
    let groups = by_impact(&difference.changes);
    let ((weightiest, changes), rest) = groups.split_first()?;
    let affect = |count| if count == 1 { "affects" } else { "affect" };
    let count = changes.len();
    let mut text =
        format!("{} {} {}", counted(count, "change"), affect(count), wording(*weightiest)[1]);
    let topics: Vec<_> = rest.iter().map(|(impact, _)| wording(*impact)[1]).collect();
    if let Some((last, earlier)) = topics.split_last() {
        let others = difference.changes.len() - count;
        let number = if others == 1 { String::new() } else { format!(" {others}") };
        let earlier = if earlier.is_empty() { String::new() } else { listed(earlier) + " and " };
        text += &format!("; the other{number} {} {earlier}{last}", affect(others));
    }
    let is_all = !difference.partial && difference.ignored + difference.agreed == 0;
    if *weightiest != Impact::Drive && is_all {
        text += "; none affects how it is driven";
    }
    Some(text)
}

pub(super) fn result(difference: &Difference) -> Cell {
    let Difference { ignored, agreed, partial, .. } = *difference;
    let left_out = [(agreed, "agreed"), (ignored, "ignored")].into_iter().filter(|it| it.0 > 0);
    let left_out = left_out.map(|(count, how)| format!("{} {how}", counted(count, "change")));
    let asides = listed(left_out.chain(partial.then(|| "not all could be compared".into())));
    let asides = if asides.is_empty() { asides } else { format!(" ({asides})") };
    let (tone, text) = match sentence(difference) {
        Some(sentence) => (Tone::Doubtful, sentence),
        None if partial => (Tone::Doubtful, "UNDECIDED".into()),
        None if agreed > 0 => (Tone::Good, "no other change".into()),
        None => (Tone::Good, "the same".into()),
    };
    tone.cell(text + &asides)
}

/// The findings that only one side has, under their headings.
pub(super) fn faults(difference: &Difference) -> impl Iterator<Item = (&str, &[Finding])> {
    let both = [("Introduced", &difference.introduced[..]), ("Cured", &difference.cured[..])];
    both.into_iter().filter(|(_, found)| !found.is_empty())
}

/// "1 error introduced; 2 warnings cured".
pub(super) fn balance(difference: &Difference) -> Option<Cell> {
    let parts = faults(difference).filter_map(|(title, found)| {
        Some(format!("{} {}", findings::counts(found)?, title.to_lowercase()))
    });
    let tone = if check::passes(&difference.introduced) { Tone::Plain } else { Tone::Bad };
    parts.reduce(|first, second| format!("{first}; {second}")).map(|text| tone.cell(text))
}

pub(super) fn verdict(replacement: Replacement) -> Cell {
    match replacement {
        Replacement::Yes => Tone::Good.cell("YES: by the datasheets, the new panel can replace the old"),
        Replacement::Maybe => Tone::Doubtful.cell("MAYBE: the new panel can replace the old only if the warnings below do not apply to your machine"),
        Replacement::No => Tone::Bad.cell("NO: the new panel cannot replace the old"),
        Replacement::Hazard => Tone::Bad.cell("HAZARD: do not connect the new panel to the old one's cable"),
    }
}

/// "base.gamma at 0x17".
pub(super) fn location(Change { path, offsets, .. }: &Change) -> String {
    if offsets.is_empty() { path.clone() } else { format!("{path} at {}", offset_runs(offsets)) }
}

pub(super) fn change(page: &mut Page, change: &Change) {
    let places = [("old", change.old_place), ("new", change.new_place)].into_iter();
    let places = places.filter_map(|(side, place)| Some(format!("{side}: {}", place?)));
    let places = places.reduce(|old, new| format!("{old}; {new}"));
    let tone = match change.sides() {
        [None, _] => Tone::Good,
        [_, None] => Tone::Bad,
        _ => Tone::Plain,
    };
    page.paragraph(2, location(change) + &places.map(|it| format!(" ({it})")).unwrap_or_default());
    page.paragraph(4, tone.cell(change));
}

fn effect(effect: &Effect) -> [Cell; 5] {
    [
        effect.subject.clone(),
        effect.parameter.into(),
        number(effect.old),
        number(effect.new),
        effect.unit.into(),
    ]
    .map(Cell::from)
}
