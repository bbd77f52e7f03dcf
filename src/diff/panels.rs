//! Two datasheets side by side.

use std::collections::HashMap;

use serde_json::Value as Json;

use super::{Change, Difference, Ignore, UnknownPath, ignore, of_fields, replacement};
use crate::edid::{Edid, Field, Impact};
use crate::panel::{Fact, Panel};

const PRINTED_EDID: &str = "edid_hex";

/// Compares all that two datasheets state, and judges whether `new` can replace `old`.
///
/// `ignore` takes changes out of the list. It has no say in the verdict, so it hides no hazard.
pub fn panels(old: &Panel, new: &Panel, ignore: &[Ignore]) -> Result<Difference, UnknownPath> {
    let facts = [old, new].map(Panel::facts);
    let edids = old.whole_edid().zip(new.whole_edid());
    let fields = edids.as_ref().map(|(old, new)| [old, new].map(Edid::fields));
    let known = fields.iter().flatten().flat_map(Field::walk).map(|field| field.path.clone());
    let known: Vec<_> =
        known.chain(facts.iter().flatten().map(Fact::path)).chain([PRINTED_EDID.into()]).collect();
    ignore::check_exist(ignore, &known)?;

    let mut changes = fact_changes(&facts);
    let mut difference = Difference::default();
    if let Some(((old, new), fields)) = edids.as_ref().zip(fields.as_ref()) {
        difference = of_fields([old, new], fields, ignore);
    } else if old.edid != new.edid {
        let [old, new] = [old, new].map(|panel| panel.edid.clone().map(String::from).into());
        changes.push(change(PRINTED_EDID.into(), old, new));
    }
    let count = changes.len();
    changes.retain(|change| !ignore.iter().any(|ignore| ignore.covers_fact(change)));
    difference.ignored += count - changes.len();
    difference.changes.splice(0..0, changes);
    difference.same = difference.changes.is_empty();

    let (verdict, findings) = replacement::judge(old, new);
    Ok(Difference { replacement: Some(verdict), findings, ..difference })
}

fn change(path: String, old: Json, new: Json) -> Change {
    Change { impact: impact(&path), path, old, new, ..Change::default() }
}

/// What the key at `path` of a panel file bears on.
fn impact(path: &str) -> Impact {
    match path.split_once('.') {
        None if path == PRINTED_EDID => Impact::Drive,
        None | Some((_, "notes")) => Impact::Identity,
        Some(("optical", "bits_per_color")) => Impact::Drive,
        Some(("optical" | "mechanical", _)) => Impact::Picture,
        Some(("touch" | "environment", _)) => Impact::Features,
        Some(_) => Impact::Drive,
    }
}

/// Notes share one key, so there only the same text is the same fact.
fn identity(fact: &Fact) -> (&str, &str, Option<&str>) {
    (&fact.section, &fact.key, fact.value.as_str().filter(|_| fact.key == "notes"))
}

fn fact_changes(facts @ [old, new]: &[Vec<Fact>; 2]) -> Vec<Change> {
    let [was, is]: [HashMap<_, _>; 2] = facts
        .each_ref()
        .map(|side| side.iter().map(|fact| (identity(fact), &fact.value)).collect());
    let added = new.iter().filter(|fact| !was.contains_key(&identity(fact)));
    let mut changed: Vec<_> = old
        .iter()
        .filter(|fact| is.get(&identity(fact)) != Some(&&fact.value))
        .chain(added)
        .collect();
    let mut sections: Vec<_> = new.iter().chain(old).map(|fact| &fact.section).collect();
    sections.dedup();
    changed.sort_by_key(|fact| sections.iter().position(|section| **section == fact.section));
    let change_of = |fact: &Fact| {
        let [old, new] = [&was, &is]
            .map(|side| side.get(&identity(fact)).map_or(Json::Null, |value| (*value).clone()));
        change(fact.path(), old, new)
    };
    changed.into_iter().map(change_of).collect()
}
