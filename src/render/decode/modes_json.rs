//! The modes of a report as JSON.
//!
//! Half of a typical report is standard modes, which read the same in every dump. So a batch spells
//! each of them once.

use std::cell::RefCell;
use std::collections::hash_map::{Entry, HashMap};

use serde::ser::{Error, Serialize, SerializeSeq, Serializer};
use serde_json::value::{RawValue, to_raw_value};

use crate::edid::{ListedMode, Origin};

/// Few EDIDs have more blocks, and the limit keeps the store small whatever the input.
const KEPT_BLOCKS: usize = 4;

/// All that the JSON of a standard mode depends on: its code, its block, and whether it is preferred.
type Key = (Origin, usize, bool);

thread_local! {
    static SPELT: RefCell<HashMap<Key, Box<RawValue>>> = RefCell::default();
}

pub(crate) struct ModesJson {
    pub modes: Vec<ListedMode>,
    /// The text that is kept has no indentation, so it serves only on one line.
    pub is_indented: bool,
}

impl Serialize for ModesJson {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(Some(self.modes.len()))?;
        for listed in &self.modes {
            let is_standard = !matches!(listed.origin, Origin::Detailed(_) | Origin::Named(_));
            if self.is_indented || !is_standard || listed.block >= KEPT_BLOCKS {
                list.serialize_element(listed)?;
                continue;
            }
            SPELT.with_borrow_mut(|spelt| {
                let text = match spelt.entry((listed.origin, listed.block, listed.preferred)) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(new) => {
                        new.insert(to_raw_value(listed).map_err(S::Error::custom)?)
                    }
                };
                list.serialize_element(text)
            })?;
        }
        list.end()
    }
}
