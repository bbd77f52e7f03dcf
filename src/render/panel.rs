//! The tables of `panel list` and `panel show`, and what `panel import` says of a datasheet.

use super::{Cell, Page, Style, Tone, findings, measurements};
use crate::check::Review;
use crate::document::Document;
use crate::edid::value_text::{formatted, number};
use crate::panel::{DoubtKind, Fact, InterfaceKind, Limits, Panel, Pin, Place, PowerStep};
use crate::text::{counted, listed};

/// Where each value of an imported panel stands. Any other panel has none.
type Places = [(String, Place)];

fn place(places: &Places, key: &str) -> Option<String> {
    places.iter().find(|(own, _)| own == key).map(|(_, place)| place.to_string())
}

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
pub(crate) fn show(page: &mut Page, panel: &Panel, review: &Review, places: &Places) {
    let facts = panel.facts();
    for facts in facts.chunk_by(|a, b| a.section == b.section) {
        match facts[0].section.as_str() {
            "" => head(page, panel, facts, review, places),
            name => section(page, panel, name, facts, places),
        }
    }
    page.heading("EDID as printed");
    match &panel.edid {
        Some(edid) => edid.rows().for_each(|row| page.paragraph(2, row)),
        None => page.paragraph(2, "none"),
    }
    if !review.checks.is_empty() {
        page.heading("Its colours against the optical table");
        measurements::table(page, &review.checks);
    }
}

fn head(page: &mut Page, panel: &Panel, facts: &[Fact], review: &Review, places: &Places) {
    page.heading(&panel.name);
    if panel.needs_review {
        page.paragraph(
            2,
            Tone::Doubtful.cell("Imported, and not yet checked against the datasheet."),
        );
    }
    plain_facts(
        page,
        places,
        facts.iter().filter(|fact| !["name", "needs_review"].contains(&&*fact.key)),
    );
    page.heading("Where the datasheet contradicts itself");
    if review.findings.is_empty() {
        page.paragraph(2, "Nothing found.");
    }
    findings::list(page, &review.findings);
}

fn section(page: &mut Page, panel: &Panel, name: &str, facts: &[Fact], places: &Places) {
    let (first, rest) = name.split_at(1);
    page.heading(&(first.to_uppercase() + &rest.replace('_', " ")));
    // Pins and steps have tables of their own.
    let facts = || facts.iter().filter(|fact| !fact.key.contains('.'));
    plain_facts(page, places, facts().filter(|fact| fact.limits().is_none()));
    // Only an imported panel has a column of places.
    let has_places = !places.is_empty();
    let titles = |own: &[&'static str]| [own, if has_places { &["Where"] } else { &[] }].concat();
    let at = |key: &str| {
        has_places.then(|| Cell::from(place(places, &format!("{name}.{key}")).unwrap_or_default()))
    };
    let row =
        |fact: &Fact| Some(limits_row(&fact.key, fact.limits()?).into_iter().chain(at(&fact.key)));
    let rows: Vec<_> = facts().filter_map(row).collect();
    let (steps, pins) = (&panel.power_sequence.steps, &panel.connector.pins);
    match name {
        "power_sequence" if !steps.is_empty() => {
            page.table(
                &titles(&["Step", ">Min ms", ">Typ ms", ">Max ms", "~Meaning"]),
                steps.iter().map(|step| step_row(step).chain(at(&format!("steps.{}", step.name)))),
            );
        }
        "connector" if !pins.is_empty() => {
            let runs = pins.chunk_by(|a, b| (&a.name, a.role) == (&b.name, b.role));
            let runs = runs.map(|run| pins_row(run).chain(at(&format!("pins.{}", run[0].number))));
            page.table(&titles(&["Pin", "~Name", "Role"]), runs);
        }
        _ if !rows.is_empty() => page.table(&titles(&["", ">Min", ">Typ", ">Max"]), rows),
        _ => {}
    }
}

fn plain_facts<'a>(page: &mut Page, places: &Places, facts: impl Iterator<Item = &'a Fact>) {
    let pair = |fact: &'a Fact| {
        let place = place(places, &fact.path()).map(|place| format!(" ({place})"));
        let value = format!("{}{}", formatted(&fact.value, None), place.unwrap_or_default());
        (if fact.key == "notes" { "note" } else { &fact.key }, value.into())
    };
    page.pairs(&facts.map(pair).collect::<Vec<_>>());
}

fn limits_row(name: &str, limits: Limits) -> [Cell; 4] {
    [name.into(), number(limits.min), number(limits.typ), number(limits.max)].map(Cell::from)
}

fn step_row(step: &PowerStep) -> impl Iterator<Item = Cell> {
    let meaning =
        step.meaning.clone().or(step.role.map(|role| role.to_string())).unwrap_or_default();
    limits_row(&step.name, step.time_ms).into_iter().chain([meaning.into()])
}

/// Neighbouring pins with one name and role.
fn pins_row(run: &[Pin]) -> impl Iterator<Item = Cell> {
    let numbers = match run {
        [first, .., last] => format!("{}-{}", first.number, last.number),
        _ => run[0].number.to_string(),
    };
    [numbers.into(), Cell::from(&run[0].name), run[0].role.into()].into_iter()
}

/// The panel file of a datasheet. Its comments are for whoever reviews it.
pub(crate) fn file(panel: &Panel, sheet: &Document) -> String {
    const ADVICE: &str = "Check each value against the datasheet, then delete needs_review.";
    let mut page = Page::new(Style { width: 78, color: false });
    outcome(&mut page, sheet);
    let comment = |line: &str| format!("# {line}").trim_end().to_owned() + "\n";
    let ending: String = page.finish().lines().map(comment).collect();
    format!("# {ADVICE}\n\n{}\n{ending}", panel.to_commented_toml(&|key| place(&sheet.places, key)))
}

/// The parts that have values, as "name, EDID, timing (7)".
fn found_parts(places: &Places) -> String {
    let mut parts: Vec<(&str, usize)> = Vec::new();
    for (key, _) in places {
        let part = match key.split('.').collect::<Vec<_>>()[..] {
            [_, "pins" | "steps"] => continue,
            [_, "pins", _, ..] => "pins",
            [_, "steps", _, ..] => "power steps",
            ["edid_hex"] => "EDID",
            _ => key.split('.').next().unwrap_or_default(),
        };
        match parts.iter_mut().find(|(own, _)| *own == part) {
            Some((_, count)) => *count += 1,
            None => parts.push((part, 1)),
        }
    }

    let formatted = |(part, count): (&str, usize)| {
        if count == 1 { part.into() } else { format!("{part} ({count})") }
    };
    listed(parts.into_iter().map(formatted))
}

/// What an import found, what is doubtful and what is missing.
pub(crate) fn outcome(page: &mut Page, sheet: &Document) {
    page.heading("Found");
    page.paragraph(2, found_parts(&sheet.places));
    if sheet.places.iter().any(|(_, place)| place.recognised) {
        page.paragraph(
            2,
            Tone::Doubtful.cell("Values marked as recognised were read from pictures."),
        );
    }
    for (title, is_missing) in [("Doubtful", false), ("Missing", true)] {
        page.heading(title);
        let doubts = sheet.doubts.iter().filter(|it| (it.kind == DoubtKind::Missing) == is_missing);
        let items: Vec<_> = doubts.map(|doubt| ("-", doubt.to_string().into())).collect();
        if items.is_empty() {
            page.paragraph(2, "Nothing.");
        }
        page.pairs(&items);
    }
}
