//! The tables of `diff`.

use super::{Cell, Page, Tone, findings};
use crate::diff::{Change, Difference, Effect, Replacement};
use crate::edid::value_text::number;
use crate::text::{counted, offset_runs};

pub(crate) fn difference(page: &mut Page, [old, new]: [&str; 2], difference: &Difference) {
    let mut rows =
        Vec::from_iter(difference.replacement.map(|answer| ("Verdict", verdict(answer))));
    rows.extend([("Result", result(difference)), ("Old", old.into()), ("New", new.into())]);
    page.pairs(&rows);
    if !difference.findings.is_empty() {
        page.gap();
        findings::list(page, &difference.findings);
    }
    if !difference.changes.is_empty() {
        page.heading("Changes");
        difference.changes.iter().for_each(|found| change(page, found));
    }
    if !difference.effects.is_empty() {
        page.heading("What follows");
        page.table(
            &["Timing", "Parameter", ">Old", ">New", "Unit"],
            difference.effects.iter().map(effect),
        );
    }
}

pub(super) fn result(difference: &Difference) -> Cell {
    let ignored = match difference.ignored {
        0 => String::new(),
        count => format!(" ({} ignored)", counted(count, "change")),
    };
    match difference.changes.len() {
        0 => Tone::Good.cell(format!("the same{ignored}")),
        count => Tone::Doubtful.cell(format!("{}{ignored}", counted(count, "change"))),
    }
}

pub(super) fn verdict(replacement: Replacement) -> Cell {
    match replacement {
        Replacement::Yes => Tone::Good.cell("YES: by the datasheets, the new panel can replace the old"),
        Replacement::Maybe => Tone::Doubtful.cell("MAYBE: the new panel can replace the old only if the warnings below do not apply to your machine"),
        Replacement::No => Tone::Bad.cell("NO: the new panel cannot replace the old"),
        Replacement::Hazard => Tone::Bad.cell("HAZARD: do not connect the new panel to the old one's cable"),
    }
}

fn change(page: &mut Page, change: &Change) {
    let Change { path, offsets, .. } = change;
    let place =
        if offsets.is_empty() { String::new() } else { format!(" at {}", offset_runs(offsets)) };
    let tone = match change.sides() {
        [None, _] => Tone::Good,
        [_, None] => Tone::Bad,
        _ => Tone::Plain,
    };
    page.paragraph(2, format!("{path}{place}"));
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
