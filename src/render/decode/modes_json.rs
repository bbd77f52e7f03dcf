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
const KEPT_BLOCKS: u8 = 4;

/// All that the JSON of a standard mode depends on: its table and code, its block, and whether it
/// is preferred. One number is quicker to hash than four.
fn key(listed: &ListedMode) -> Option<u32> {
    let (table, code) = match listed.origin {
        Origin::Dmt(id) => (0, id),
        Origin::Vic(code) => (1, code),
        Origin::Vic420(code) => (2, code),
        Origin::HdmiVic(code) => (3, code),
        Origin::Detailed(_) | Origin::Named(_) => return None,
    };
    let block = u8::try_from(listed.block).ok().filter(|block| *block < KEPT_BLOCKS)?;
    Some(u32::from_le_bytes([table, code, block, listed.preferred.into()]))
}

thread_local! {
    static SPELT: RefCell<HashMap<u32, Box<RawValue>>> = RefCell::default();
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
            let Some(key) = key(listed).filter(|_| !self.is_indented) else {
                list.serialize_element(listed)?;
                continue;
            };
            SPELT.with_borrow_mut(|spelt| {
                let text = match spelt.entry(key) {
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
