//! Two datasheets side by side.

use std::collections::HashMap;

use serde_json::Value as Json;

use super::dumps::{self, Side};
use super::replacement::NOT_COMPARED;
use super::{Change, Difference, Ignore, UnknownPath, ignore, labels, replacement};
use crate::check::{self, Finding};
use crate::edid::Edid;
use crate::panel::{Fact, Panel};
use crate::text::listed;

pub(super) const PRINTED_EDID: &str = "edid_hex";

/// What an import calls a pin whose row it did not find.
const UNREAD_PIN: &str = "?";

/// Compares all that two datasheets state, and judges whether `new` can replace `old`.
///
/// `ignore` takes changes out of the list. It has no say in the verdict, so it hides no hazard.
pub fn panels(old: &Panel, new: &Panel, ignore: &[Ignore]) -> Result<Difference, UnknownPath> {
    let both = [old, new];
    let facts = both.map(Panel::facts);
    let dumps = both.map(|panel| panel.edid.as_ref().map(|printed| printed.dump()));
    let edids = dumps.each_ref().map(|dump| Edid::parse(dump.as_ref()?.edid_bytes()).ok());
    ignore::check_exist(ignore, || {
        let of_facts = facts.iter().flatten().map(Fact::path).chain([PRINTED_EDID.into()]);
        of_facts.chain(ignore::paths_in(edids.iter().flatten())).collect()
    })?;

    let mut changes = fact_changes(&facts, both.map(|panel| panel.timing.h_in_clocks));
    let mut difference = Difference::default();
    if let ([Some(old_dump), Some(new_dump)], [Some(old), Some(new)]) = (&dumps, &edids) {
        let sides =
            [("the old EDID".into(), old_dump, old), ("the new EDID".into(), new_dump, new)];
        difference = dumps::compare(&Side::pair(sides), ignore);
    } else if old.edid != new.edid {
        changes.push(edid_change(both));
    }

    let count = changes.len();
    changes.retain(|change| !ignore.iter().any(|ignore| ignore.covers_fact(change)));
    difference.ignored += count - changes.len();
    for (side, panel) in [("old", old), ("new", new)] {
        let unread = changes.extract_if(.., |change| is_unread(panel, &change.path));
        let mut keys: Vec<_> = unread.map(|change| change.path).collect();
        keys.dedup();
        if !keys.is_empty() {
            let message = format!(
                "these were not read from the {side} datasheet, so compare them yourself: {}",
                listed(keys)
            );
            difference.findings.push(Finding::new(NOT_COMPARED, message));
            difference.partial = true;
        }
    }
    difference.changes.splice(0..0, changes);
    difference.same = difference.changes.is_empty() && !difference.partial;
    if dumps.iter().flatten().all(|dump| dump.unread.is_empty()) {
        difference.weigh_findings(edids.each_ref().map(Option::as_ref), both.map(Some));
    }

    let (verdict, findings) = replacement::judge(old, new);
    difference.findings.splice(0..0, findings);
    check::gravest_first(&mut difference.findings);
    Ok(Difference { replacement: Some(verdict), ..difference })
}

fn is_unread(panel: &Panel, key: &str) -> bool {
    let number = key.strip_prefix("connector.pins.").and_then(|number| number.parse().ok());
    let mut pins = panel.connector.pins.iter();
    pins.any(|pin| Some(pin.number) == number && pin.name == UNREAD_PIN) || panel.is_unread(key)
}

/// Only one of the two prints an EDID.
fn edid_change(both: [&Panel; 2]) -> Change {
    let [old, new] = both.map(|panel| panel.edid.clone().map(String::from).into());
    let words = both.map(|it| Some(format!("{} bytes", it.edid.as_ref()?.dump().image().len())));
    Change { path: PRINTED_EDID.into(), label: "EDID".into(), old, new, words, ..Change::default() }
}

/// Notes share one key, so there only the same text is the same fact.
fn identity(fact: &Fact) -> (&str, &str, Option<&str>) {
    (&fact.section, &fact.key, fact.value.as_str().filter(|_| fact.key == "notes"))
}

fn fact_changes(facts @ [old, new]: &[Vec<Fact>; 2], h_in_clocks: [bool; 2]) -> Vec<Change> {
    let [was, is]: [HashMap<_, _>; 2] =
        facts.each_ref().map(|side| side.iter().map(|fact| (identity(fact), fact)).collect());
    let added = new.iter().filter(|fact| !was.contains_key(&identity(fact)));
    let is_kept = |fact: &Fact| is.get(&identity(fact)).is_some_and(|it| it.value == fact.value);
    let mut changed: Vec<_> = old.iter().filter(|fact| !is_kept(fact)).chain(added).collect();
    let mut sections: Vec<_> = new.iter().chain(old).map(|fact| &fact.section).collect();
    sections.dedup();
    changed.sort_by_key(|fact| sections.iter().position(|section| **section == fact.section));
    let change_of = |fact: &Fact| {
        change(fact, [&was, &is].map(|side| side.get(&identity(fact)).copied()), h_in_clocks)
    };
    changed.into_iter().map(change_of).collect()
}

/// `fact` is one of the `sides`.
fn change(fact: &Fact, sides: [Option<&Fact>; 2], h_in_clocks: [bool; 2]) -> Change {
    let [(label, old_unit), (_, unit)] = h_in_clocks.map(|it| labels::label_and_unit(fact, it));
    let [old, new] = sides.map(|side| side.map_or(Json::Null, |fact| fact.value.clone()));
    let row = |side: Option<&Fact>, unit: Option<&str>| {
        let limits = side?.limits()?;
        Some(unit.map_or(limits.to_string(), |unit| format!("{limits} {unit}")))
    };
    Change {
        path: fact.path(),
        label,
        old,
        new,
        impact: labels::impact(fact),
        unit,
        words: [row(sides[0], old_unit), row(sides[1], unit)],
        within: labels::section(fact),
        ..Change::default()
    }
}
