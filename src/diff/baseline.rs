//! Changes that are agreed, so that only others fail.

use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use super::{Change, Difference};
use crate::SCHEMA;
use crate::check::BaselineError;
use crate::text::{printable_json, strict_json};

/// The sign-off of a revision: each agreed change with its old and its new value.
///
/// ```
/// use panelscope::diff::{self, Baseline};
///
/// let inputs = ["examples/dumps/B116XTN02.3-296KC.hex", "examples/dumps/B116XTN02.3-3A.hex"];
/// let [old, new] = panelscope::document::pair(inputs.map(AsRef::as_ref))?;
/// let mut difference = diff::documents(&old, &new, &[])?;
/// let file = Baseline::agreeing_to(&difference).to_json();
/// Baseline::from_json(&file)?.apply(&mut difference);
/// assert!(difference.passed());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Baseline {
    schema: u32,
    agreed: Vec<Entry>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Entry {
    path: String,
    old: Json,
    new: Json,
}

impl Entry {
    fn of(change: &Change) -> Self {
        Self { path: change.path.clone(), old: change.old.clone(), new: change.new.clone() }
    }

    /// Reading a long fraction may change its last bit, so a value is also tried as it reads back.
    fn covers(&self, change: &Change) -> bool {
        let is = |agreed: &Json, found: &Json| {
            agreed == found || found.to_string().parse().is_ok_and(|read: Json| read == *agreed)
        };
        self.path == change.path && is(&self.old, &change.old) && is(&self.new, &change.new)
    }
}

impl Baseline {
    /// The baseline that agrees to every change of `difference`.
    pub fn agreeing_to(difference: &Difference) -> Self {
        Self { schema: SCHEMA, agreed: difference.changes.iter().map(Entry::of).collect() }
    }

    /// Reads a baseline file.
    pub fn from_json(text: &str) -> Result<Self, BaselineError> {
        let file: Self =
            serde_json::from_str(&strict_json(text)).map_err(BaselineError::Malformed)?;
        if file.schema == SCHEMA { Ok(file) } else { Err(BaselineError::OtherSchema(file.schema)) }
    }

    /// Writes a baseline file.
    pub fn to_json(&self) -> String {
        printable_json(&serde_json::to_string_pretty(self).unwrap_or_default()).into_owned() + "\n"
    }

    pub(super) fn covers(&self, change: &Change) -> bool {
        self.agreed.iter().any(|entry| entry.covers(change))
    }

    /// Takes the agreed changes out of `difference`, and counts them there.
    pub fn apply(&self, difference: &mut Difference) {
        let count = difference.changes.len();
        difference.changes.retain(|change| !self.covers(change));
        difference.agreed += count - difference.changes.len();
        difference.drop_idle_effects();
    }
}
