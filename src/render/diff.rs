//! The tables of `diff`.

use super::value::{number, spelt};
use super::{Cell, Page, Tone, findings};
use crate::diff::{Change, Difference, Effect};
use crate::text::{counted, offset_runs};

pub(crate) fn difference(page: &mut Page, [old, new]: [&str; 2], difference: &Difference) {
    let ignored = if difference.ignored == 0 {
        String::new()
    } else {
        format!(" ({} ignored)", counted(difference.ignored, "change"))
    };
    let result = match difference.changes.len() {
        0 => Tone::Good.cell(format!("the same{ignored}")),
        count => Tone::Doubtful.cell(format!("{}{ignored}", counted(count, "change"))),
    };
    page.pairs(&[("Result", result), ("Old", old.into()), ("New", new.into())]);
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

fn change(page: &mut Page, change: &Change) {
    let Change { path, label, old, new, unit, offsets } = change;
    let place =
        if offsets.is_empty() { String::new() } else { format!(" at {}", offset_runs(offsets)) };
    let label = if label.is_empty() { String::new() } else { format!("{label}: ") };
    page.paragraph(2, format!("{path}{place}"));
    page.paragraph(
        4,
        match (old.is_null(), new.is_null()) {
            (true, _) => Tone::Good.cell(format!("{label}added {}", spelt(new, *unit))),
            (_, true) => Tone::Bad.cell(format!("{label}removed {}", spelt(old, *unit))),
            _ => format!("{label}{} -> {}", spelt(old, *unit), spelt(new, *unit)).into(),
        },
    );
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
