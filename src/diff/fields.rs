//! Walking two trees of fields side by side.

use std::cell::OnceCell;
use std::fmt::Write;

use super::align::align;
use super::wording::Wording;
use super::{Change, Ignore};
use crate::edid::field::Json;
use crate::edid::{Edid, Field};
use crate::text::listed;

pub(super) struct Comparison<'a> {
    /// Old and new.
    edids: [&'a Edid; 2],
    wordings: [OnceCell<Wording>; 2],
    ignore: &'a [Ignore],
    /// The labels of the blocks that the walk is in, outermost first.
    within: Vec<&'static str>,
    /// Whether another mode in an entry's place is one removed and one added, not changed fields.
    pub keeps_modes_whole: bool,
    pub changes: Vec<Change>,
    pub ignored: usize,
}

impl<'a> Comparison<'a> {
    pub fn new(edids: [&'a Edid; 2], ignore: &'a [Ignore]) -> Self {
        Self {
            edids,
            wordings: Default::default(),
            ignore,
            within: Vec::new(),
            keeps_modes_whole: false,
            changes: Vec::new(),
            ignored: 0,
        }
    }

    pub fn compare(&mut self, old: Option<&Field>, new: Option<&Field>) {
        match (old, new) {
            (Some(old), Some(new)) if is_list(old) || is_list(new) => {
                let kind = |entry: &Field| self.kind(entry);
                for (old, new) in align(&old.children, &new.children, fingerprint, kind) {
                    self.compare(old, new);
                }
            }
            (Some(old), Some(new))
                if old.value.is_object() && new.value.is_object() && old.variant == new.variant =>
            {
                let depth = self.within.len();
                let is_block =
                    new.index.is_some() && matches!(new.key, "extensions" | "data_blocks");
                self.within.extend(is_block.then_some(new.label));
                for field in &old.children {
                    self.compare(Some(field), child(new, field.key));
                }
                for added in new.children.iter().filter(|field| child(old, field.key).is_none()) {
                    self.compare(None, Some(added));
                }
                self.within.truncate(depth);
            }
            _ if value(old) == value(new) => {}
            _ => self.record(old, new),
        }
    }

    /// What two entries must share to be one that changed.
    fn kind(&self, entry: &Field) -> Option<String> {
        let mut kind = entry.variant.map(String::from);
        for key in ["h_active", "v_active", "vic"].into_iter().filter(|_| self.keeps_modes_whole) {
            if let Some(field) = child(entry, key) {
                *kind.get_or_insert_default() += &format!(" {}", field.value);
            }
        }
        kind
    }

    fn summary(&self, old: Option<&Field>, new: Option<&Field>) -> Option<String> {
        let (side, entry) = (usize::from(old.is_none()), old.xor(new)?);
        self.wordings[side].get_or_init(|| Wording::of(self.edids[side])).entry(entry)
    }

    fn record(&mut self, old: Option<&Field>, new: Option<&Field>) {
        let Some(field) = new.filter(|new| !new.offsets.is_empty()).or(old).or(new) else { return };
        if self.ignore.iter().any(|ignore| ignore.covers(old, new)) {
            self.ignored += 1;
            return;
        }
        self.changes.push(Change {
            path: field.path.clone(),
            label: field.label.into(),
            old: value(old),
            new: value(new),
            unit: field.unit(),
            in_hex: field.in_hex,
            within: listed(&self.within),
            summary: self.summary(old, new),
            offsets: old
                .zip(new)
                .and_then(|(old, new)| self.differing_offsets(old, new))
                .unwrap_or_else(|| field.offsets.clone()),
        });
    }

    /// Of the bytes of a field that kept its size, those that really differ.
    fn differing_offsets(&self, old: &Field, new: &Field) -> Option<Vec<usize>> {
        let pairs = old.offsets.iter().zip(&new.offsets);
        let differing: Vec<_> = pairs
            .filter(|(old, new)| {
                self.edids[0].bytes().get(**old) != self.edids[1].bytes().get(**new)
            })
            .map(|(_, new)| *new)
            .collect();
        (old.offsets.len() == new.offsets.len() && !differing.is_empty()).then_some(differing)
    }
}

fn value(field: Option<&Field>) -> Json {
    field.map_or(Json::Null, Field::json)
}

/// All that `entry` stores, in a form that is cheap to build and to compare.
fn fingerprint(entry: &Field) -> String {
    fn add(field: &Field, text: &mut String) {
        if !field.value.is_null() {
            let _ = write!(text, "{}{}={}(", field.key, field.variant.unwrap_or(""), field.value);
            field.children.iter().for_each(|child| add(child, text));
            text.push(')');
        }
    }
    let mut text = String::new();
    add(entry, &mut text);
    text
}

/// A set of flags is an array too, but has no children.
fn is_list(field: &Field) -> bool {
    field.value.is_array() && !field.children.is_empty()
}

fn child<'a>(parent: &'a Field, key: &str) -> Option<&'a Field> {
    parent.children.iter().find(|field| field.key == key)
}
