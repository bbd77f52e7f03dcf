//! The tables of `panel list` and `panel show`.

use super::{Cell, Page, Tone, findings, measurements};
use crate::check::Review;
use crate::edid::value_text::{number, spelt};
use crate::panel::{Fact, InterfaceKind, Limits, Panel, PowerStep};
use crate::text::counted;

/// Sixteen bytes.
const DIGITS_A_ROW: usize = 32;

pub(crate) fn list(page: &mut Page, panels: &[&Panel]) {
    let row = |panel: &&Panel| {
        let (timing, sizes) = (&panel.timing, &panel.mechanical);
        let resolution = timing.h_active.zip(timing.v_active);
        let outline = [sizes.outline_width_mm, sizes.outline_height_mm, sizes.thickness_mm];
        [
            panel.name.clone(),
            resolution.map_or("-".into(), |(width, height)| format!("{width}x{height}")),
            interface(panel),
            panel.connector.pins.len().to_string(),
            outline.map(|side| number(side.nominal())).join(" x "),
        ]
        .map(Cell::from)
    };
    page.table(&["Name", "Pixels", "Interface", ">Pins", "~Outline in mm"], panels.iter().map(row));
}

fn interface(panel: &Panel) -> String {
    let Some(kind) = panel.interface.kind else { return "-".into() };
    let noun = if kind == InterfaceKind::Lvds { "channel" } else { "lane" };
    let lanes = panel.interface.lanes.map(|lanes| counted(lanes.get().into(), noun));
    lanes.map_or(kind.to_string(), |lanes| format!("{kind}, {lanes}"))
}

/// Facts go under their keys in the panel file, which carry the units.
pub(crate) fn show(page: &mut Page, panel: &Panel, review: &Review) {
    let facts = panel.facts();
    for facts in facts.chunk_by(|a, b| a.section == b.section) {
        match facts[0].section.as_str() {
            "" => head(page, panel, facts, review),
            name => section(page, panel, name, facts),
        }
    }
    page.heading("EDID as printed");
    let digits = panel.edid.clone().map_or("none".into(), String::from);
    digits
        .as_bytes()
        .chunks(DIGITS_A_ROW)
        .for_each(|row| page.paragraph(2, String::from_utf8_lossy(row)));
    if !review.checks.is_empty() {
        page.heading("Its colours against the optical table");
        measurements::table(page, &review.checks);
    }
}

fn head(page: &mut Page, panel: &Panel, facts: &[Fact], review: &Review) {
    page.heading(&panel.name);
    if panel.needs_review {
        page.paragraph(2, Tone::Doubtful.cell("Imported, and not yet held against the datasheet."));
    }
    plain_facts(page, facts.iter().filter(|fact| !["name", "needs_review"].contains(&&*fact.key)));
    page.heading("Where the datasheet contradicts itself");
    if review.findings.is_empty() {
        page.paragraph(2, "Nothing found.");
    }
    findings::list(page, &review.findings);
}

fn section(page: &mut Page, panel: &Panel, name: &str, facts: &[Fact]) {
    let (first, rest) = name.split_at(1);
    page.heading(&(first.to_uppercase() + &rest.replace('_', " ")));
    // Pins and steps have tables of their own.
    let facts = || facts.iter().filter(|fact| !fact.key.contains('.'));
    plain_facts(page, facts().filter(|fact| fact.limits().is_none()));
    let rows: Vec<_> =
        facts().filter_map(|fact| Some(limits_row(&fact.key, fact.limits()?))).collect();
    let (steps, pins) = (&panel.power_sequence.steps, &panel.connector.pins);
    match name {
        "power_sequence" if !steps.is_empty() => {
            page.table(
                &["Step", ">Min ms", ">Typ ms", ">Max ms", "~Meaning"],
                steps.iter().map(step_row),
            );
        }
        "connector" if !pins.is_empty() => {
            let runs = pins.chunk_by(|a, b| (&a.name, a.role) == (&b.name, b.role)).map(|run| {
                let (first, last) = (&run[0], run[run.len() - 1].number);
                let numbers = if run.len() == 1 {
                    last.to_string()
                } else {
                    format!("{}-{last}", first.number)
                };
                [numbers.into(), Cell::from(&first.name), first.role.into()]
            });
            page.table(&["Pin", "~Name", "Role"], runs);
        }
        _ if !rows.is_empty() => page.table(&["", ">Min", ">Typ", ">Max"], rows),
        _ => {}
    }
}

fn plain_facts<'a>(page: &mut Page, facts: impl Iterator<Item = &'a Fact>) {
    let pair = |fact: &'a Fact| {
        (if fact.key == "notes" { "note" } else { &fact.key }, spelt(&fact.value, None).into())
    };
    page.pairs(&facts.map(pair).collect::<Vec<_>>());
}

fn limits_row(name: &str, limits: Limits) -> [Cell; 4] {
    [name.into(), number(limits.min), number(limits.typ), number(limits.max)].map(Cell::from)
}

fn step_row(step: &PowerStep) -> impl Iterator<Item = Cell> {
    limits_row(&step.name, step.time_ms).into_iter().chain([step
        .meaning
        .as_deref()
        .unwrap_or("")
        .into()])
}
