//! Two datasheets side by side.

use serde_json::Value as Json;

use super::{Change, Difference, Ignore, Replacement, UnknownPath, ignore, of_fields, replacement};
use crate::edid::{Edid, Field};
use crate::panel::{Fact, Panel};

const PRINTED_EDID: &str = "edid_hex";

/// Compares all that two datasheets state, and judges whether `new` can replace `old`.
///
/// `ignore` takes changes out of the list. It has no say in the verdict, so it cannot hide a hazard.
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
    changes.retain(|change| !ignore.iter().any(|ignore| ignore.covers_path(&change.path)));
    difference.ignored += count - changes.len();
    difference.changes.splice(0..0, changes);
    difference.same = difference.changes.is_empty();

    let (verdict, findings) =
        if old == new { (Replacement::Yes, Vec::new()) } else { replacement::judge(old, new) };
    Ok(Difference { replacement: Some(verdict), findings, ..difference })
}

fn change(path: String, old: Json, new: Json) -> Change {
    Change { path, old, new, ..Change::default() }
}

fn fact_changes([old, new]: &[Vec<Fact>; 2]) -> Vec<Change> {
    // Notes share one key, so there only the same text is the same fact.
    let is_same_fact = |a: &Fact, b: &Fact| {
        (&a.section, &a.key) == (&b.section, &b.key) && (a.key != "notes" || a.value == b.value)
    };
    let kept_or_removed = old.iter().map(|fact| {
        let now = new.iter().find(|other| is_same_fact(fact, other));
        (fact, fact.value.clone(), now.map_or(Json::Null, |now| now.value.clone()))
    });
    let added = new.iter().filter(|fact| !old.iter().any(|other| is_same_fact(fact, other)));
    let mut changes: Vec<_> = kept_or_removed
        .chain(added.map(|fact| (fact, Json::Null, fact.value.clone())))
        .filter(|(_, old, new)| old != new)
        .collect();
    changes.sort_by_cached_key(|(fact, ..)| {
        new.iter().chain(old).position(|first| first.section == fact.section)
    });
    changes.into_iter().map(|(fact, old, new)| change(fact.path(), old, new)).collect()
}
