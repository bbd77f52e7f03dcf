//! Two models to a list of changes, and the verdict on a replacement.

mod align;
mod documents;
mod effects;
mod fields;
mod ignore;
mod panels;
pub(crate) mod replacement;
mod slip;

use std::cmp::Reverse;
use std::fmt;

use serde::Serialize;
use serde_json::Value as Json;

pub use documents::{CompareError, documents};
pub use effects::Effect;
pub use ignore::{Ignore, UnknownPath};
pub use panels::panels;
pub use replacement::Replacement;

use crate::check::{self, Finding};
use crate::edid::value_text::in_notation;
use crate::edid::{Edid, Field};

/// How two things differ.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// Whether nothing differs, apart from what was ignored.
    pub same: bool,
    /// For two panels: whether the new one can take the place of the old.
    pub replacement: Option<Replacement>,
    /// The stored facts that differ.
    pub changes: Vec<Change>,
    /// What follows from them.
    pub effects: Vec<Effect>,
    /// How many changes were ignored.
    pub ignored: usize,
    /// What is dangerous about the difference.
    pub findings: Vec<Finding>,
}

impl Difference {
    /// Whether nothing differs and nothing is wrong.
    pub fn passed(&self) -> bool {
        self.same && check::passes(&self.findings)
    }

    /// The findings, and one more for each change, for the formats that know only findings.
    pub(crate) fn as_findings(&self) -> Vec<Finding> {
        let changes = self.changes.iter().map(|change| {
            let finding = Finding {
                path: Some(change.path.clone()),
                ..Finding::new(replacement::FIELD_CHANGED, change.to_string())
            };
            change.offsets.first().into_iter().copied().fold(finding, Finding::at)
        });
        let mut findings: Vec<_> = self.findings.iter().cloned().chain(changes).collect();
        findings.sort_by_key(|finding| Reverse(finding.severity));
        findings
    }
}

/// One field that was changed, added or removed.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// The field's path in the new description, or in the old one if it was removed.
    pub path: String,
    /// What people call the field.
    pub label: String,
    /// The old value; `Null` if there was none.
    pub old: Json,
    /// The new value; `Null` if there is none.
    pub new: Json,
    /// The unit of both.
    pub unit: Option<&'static str>,
    #[serde(skip)]
    pub(crate) in_hex: bool,
    /// The bytes that hold the change, on the same side as `path`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub offsets: Vec<usize>,
}

impl Change {
    /// The old and the new value as people read them.
    pub(crate) fn spelt_values(&self) -> [String; 2] {
        [&self.old, &self.new].map(|value| in_notation(value, self.unit, self.in_hex))
    }
}

/// "Year: 2012 -> 2014", "Text: added AUO".
impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.label.is_empty() {
            write!(f, "{}: ", self.label)?;
        }
        let [old, new] = self.spelt_values();
        match (self.old.is_null(), self.new.is_null()) {
            (true, _) => write!(f, "added {new}"),
            (_, true) => write!(f, "removed {old}"),
            _ => write!(f, "{old} -> {new}"),
        }
    }
}

/// Compares two EDIDs field by field. Right checksums are computed, so they are no change.
pub fn edids(old: &Edid, new: &Edid, ignore: &[Ignore]) -> Result<Difference, UnknownPath> {
    let fields = [old, new].map(Edid::fields);
    let known: Vec<_> = fields.iter().flat_map(Field::walk).map(|field| &field.path).collect();
    ignore::check_exist(ignore, &known)?;
    Ok(of_fields([old, new], &fields, ignore))
}

fn of_fields([old, new]: [&Edid; 2], fields: &[Field; 2], ignore: &[Ignore]) -> Difference {
    if let Some(slip) = slip::between(old.bytes(), new.bytes()) {
        return Difference { changes: vec![slip], ..Difference::default() };
    }
    let mut comparison = fields::Comparison::new([old.bytes(), new.bytes()], ignore);
    comparison.compare(Some(&fields[0]), Some(&fields[1]));
    let same = comparison.changes.is_empty();
    Difference {
        same,
        changes: comparison.changes,
        effects: if same { Vec::new() } else { effects::between(old, new) },
        ignored: comparison.ignored,
        ..Difference::default()
    }
}
