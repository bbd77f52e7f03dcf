//! Two models to a list of changes, and the verdict on a replacement.

mod align;
mod baseline;
mod change;
mod documents;
mod dumps;
mod effects;
mod faults;
mod fields;
mod ignore;
mod labels;
pub mod lot;
mod panels;
pub(crate) mod replacement;
mod slip;
mod wording;

use serde::Serialize;

pub use baseline::Baseline;
pub use change::Change;
pub use documents::{CompareError, documents, swap};
pub use effects::Effect;
pub use ignore::{Ignore, UnknownPath};
pub use panels::panels;
pub use replacement::Replacement;
pub use replacement::by_edid::Aspect;

pub use crate::edid::Impact;

use crate::check::{self, Finding};
use crate::edid::{AsRead, Edid, Edited};

/// How two things differ.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Difference {
    /// Whether nothing differs, apart from what was ignored.
    pub same: bool,
    /// Whether something was not read or is out of place, so that more may differ.
    pub partial: bool,
    /// For two panels: whether the new one can take the place of the old.
    pub replacement: Option<Replacement>,
    /// What that verdict rests on, if it is by EDIDs alone.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub compared: Vec<Aspect>,
    /// The stored facts that differ.
    pub changes: Vec<Change>,
    /// What follows from them.
    pub effects: Vec<Effect>,
    /// How many changes were ignored.
    pub ignored: usize,
    /// How many changes a [`Baseline`] took out.
    pub agreed: usize,
    /// What is dangerous about the difference.
    pub findings: Vec<Finding>,
    /// The findings of `check` that only the old side has.
    pub cured: Vec<Finding>,
    /// Those that only the new side has.
    pub introduced: Vec<Finding>,
}

impl Difference {
    /// Whether nothing differs but what was agreed, and nothing is wrong.
    pub fn passed(&self) -> bool {
        let is_agreed = self.agreed > 0 && self.changes.is_empty() && !self.partial;
        (self.same || is_agreed) && check::passes(&self.findings)
    }

    /// What follows from changes that are left out is left out too.
    fn drop_idle_effects(&mut self) {
        if self.changes.iter().all(|change| change.impact != Impact::Drive) {
            self.effects.clear();
        }
    }

    /// The findings, and one more for each change, for the formats that know only findings.
    pub(crate) fn as_findings(&self) -> Vec<Finding> {
        let changes = self.changes.iter().map(|change| {
            let finding = Finding {
                path: Some(change.path.clone()),
                ..Finding::new(replacement::FIELD_CHANGED, change.to_string())
            };
            match change.offsets.first() {
                Some(offset) => finding.at(*offset),
                None => finding,
            }
        });
        let mut findings: Vec<_> = self.findings.iter().cloned().chain(changes).collect();
        check::gravest_first(&mut findings);
        findings
    }
}

/// Compares two EDIDs field by field. Right checksums are computed, so they are no change.
pub fn edids(old: &Edid, new: &Edid, ignore: &[Ignore]) -> Result<Difference, UnknownPath> {
    ignore::check_exist(ignore, || ignore::paths_in([old, new]))?;
    let by_fields = || of_edids([&AsRead::whole(old), &AsRead::whole(new)], ignore);
    Ok(of_slip(old.bytes(), new.bytes()).unwrap_or_else(by_fields))
}

impl Edited {
    /// What the edit changed in `old`.
    pub fn changes(&self, old: &Edid) -> Vec<Change> {
        let mut comparison = fields::Comparison::new([old, &self.edid], &[]);
        comparison.keeps_modes_whole = true;
        comparison.compare(Some(&old.fields()), Some(&self.edid.fields()));
        comparison.changes
    }
}

/// The bytes that a slip pushed out of the block are unknown.
fn of_slip(old: &[u8], new: &[u8]) -> Option<Difference> {
    let changes = vec![slip::between(old, new)?];
    Some(Difference { partial: true, changes, ..Difference::default() })
}

fn of_edids([old, new]: [&AsRead; 2], ignore: &[Ignore]) -> Difference {
    let mut comparison = fields::Comparison::new([old.edid, new.edid], ignore);
    comparison.compare(Some(&old.fields()), Some(&new.fields()));
    let fields::Comparison { changes, ignored, .. } = comparison;
    let partial = !old.is_whole() || !new.is_whole();
    let effects = if changes.is_empty() { Vec::new() } else { effects::between(old, new) };
    let same = changes.is_empty() && !partial;
    let mut difference =
        Difference { same, partial, changes, effects, ignored, ..Difference::default() };
    difference.drop_idle_effects();
    difference
}
