//! The two sides of a change as people read them, where the description's own keys would not do.

use std::cell::OnceCell;

use crate::edid::field::{Json, locate};
use crate::edid::value_text::{in_notation, of_field};
use crate::edid::{Edid, Field, Impact, ListedMode};
use crate::text::listed;

/// Fields that a description holds only while they are wrong.
const DAMAGE_KEYS: [&str; 3] = ["header_hex", "wrong_checksum", "wrong_section_checksum"];

/// Bytes that it holds only while they differ from what is computed, which need be no fault.
const COMPUTED_KEYS: [&str; 2] = ["declared_extensions", "declared_offset"];

/// One of the two EDIDs that are compared.
pub(super) struct Side<'a> {
    pub edid: &'a Edid,
    /// Its modes, each with the path of the entry that offers it.
    modes: OnceCell<Vec<(String, ListedMode)>>,
}

impl<'a> Side<'a> {
    pub fn new(edid: &'a Edid) -> Self {
        Self { edid, modes: OnceCell::new() }
    }

    /// An entry of a list by the modes and the blocks in it, if it has any.
    pub fn summary(&self, entry: &Field) -> Option<String> {
        entry.index.filter(|_| entry.walk().all(|field| !field.is_unread))?;
        let modes = self.modes().iter().filter(|(path, _)| path.starts_with(&entry.path));
        let modes = modes.map(|(_, listed)| format!("{} ({})", listed.mode, listed.origin));
        let inner = entry.children.iter().filter(|field| field.key == "data_blocks");
        let blocks = inner.flat_map(|list| &list.children).map(|block| block.label.to_owned());
        Some(listed(blocks.chain(modes))).filter(|words| !words.is_empty())
    }

    /// What `field` holds; `None` if the EDID does without it.
    pub fn words(&self, field: &Field) -> Option<String> {
        let is_described = !field.value.is_null();
        if DAMAGE_KEYS.contains(&field.key) {
            let state = if is_described { "wrong" } else { "correct" };
            Some(format!("{} ({state})", self.stored(field)?))
        } else if COMPUTED_KEYS.contains(&field.key) {
            self.stored(field)
        } else if is_group(field) {
            Some(by_labels(field))
        } else {
            is_described.then(|| in_notation(&field.value, field.unit(), field.in_hex))
        }
    }

    /// The bytes of `field`, which are there even when the description leaves them out.
    fn stored(&self, field: &Field) -> Option<String> {
        let bytes = field.offsets.iter().filter_map(|at| self.edid.bytes().get(*at).copied());
        match Vec::from_iter(bytes)[..] {
            [] => None,
            [byte] => Some(in_notation(&Json::from(byte), None, field.in_hex)),
            ref bytes => Some(hex::encode(bytes)),
        }
    }

    fn modes(&self) -> &[(String, ListedMode)] {
        self.modes.get_or_init(|| {
            let modes = self.edid.modes();
            let entries: Vec<_> = modes.iter().map(|listed| listed.entry).collect();
            let places = locate(self.edid.model(), self.edid.bytes(), &entries).into_iter();
            places.zip(modes).filter_map(|(place, listed)| Some((place?.path, listed))).collect()
        })
    }
}

fn is_group(field: &Field) -> bool {
    !field.children.is_empty() || field.value.is_object()
}

/// `HDMI block (Physical address: 1.0.0.0; Maximum TMDS clock: 340 MHz)`.
fn by_labels(field: &Field) -> String {
    if !is_group(field) {
        return of_field(field);
    } else if field.value.is_array() {
        return listed(field.children.iter().map(by_labels));
    }
    let stated: Vec<_> = field.children.iter().filter(|inner| !inner.value.is_null()).collect();
    if field.index.is_some()
        && field.impact == Impact::Identity
        && let Some(name) = name(field)
    {
        // A vendor's entry is known by its texts; its other fields are in the JSON.
        let is_text = |it: &&&Field| it.value.is_string() && !it.key.ends_with("_hex");
        let texts = listed(stated.iter().filter(is_text).map(|text| of_field(text)));
        return if texts.is_empty() { name } else { format!("{name} ({texts})") };
    }
    let facts = stated.iter().map(|inner| format!("{}: {}", inner.label, by_labels(inner)));
    let facts = Vec::from_iter(facts).join("; ");
    match (name(field), &stated[..]) {
        (Some(name), []) => name,
        // "Product name (Bench)" needs no label, and "digital (no)" would.
        (Some(name), [only]) if field.index.is_some() && !only.value.is_boolean() => {
            format!("{name} ({})", by_labels(only))
        }
        (Some(name), _) => format!("{name} ({facts})"),
        (None, _) => format!("({facts})"),
    }
}

/// Which kind of group it is. Only in a list does the label say that.
fn name(group: &Field) -> Option<String> {
    let variant = group.variant?;
    Some(match (group.index, group.key) {
        (None, _) => variant.replace('_', " "),
        (_, "data_blocks") if !group.label.to_lowercase().contains("block") => {
            format!("{} block", group.label)
        }
        _ => group.label.into(),
    })
}
