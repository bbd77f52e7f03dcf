//! Walking two trees of fields side by side.

use super::align::align;
use super::{Change, Ignore};
use crate::edid::Field;
use crate::edid::field::Json;

pub(super) struct Comparison<'a> {
    /// Old and new.
    bytes: [&'a [u8]; 2],
    ignore: &'a [Ignore],
    pub changes: Vec<Change>,
    pub ignored: usize,
}

impl<'a> Comparison<'a> {
    pub fn new(bytes: [&'a [u8]; 2], ignore: &'a [Ignore]) -> Self {
        Self { bytes, ignore, changes: Vec::new(), ignored: 0 }
    }

    pub fn compare(&mut self, old: Option<&Field>, new: Option<&Field>) {
        match (old, new) {
            _ if value(old) == value(new) => {}
            (Some(old), Some(new)) if is_list(old) || is_list(new) => {
                let kind = |entry: &Field| entry.variant.map(String::from);
                for (old, new) in
                    align(&old.children, &new.children, |entry| entry.json().to_string(), kind)
                {
                    self.compare(old, new);
                }
            }
            (Some(old), Some(new))
                if old.value.is_object() && new.value.is_object() && old.variant == new.variant =>
            {
                for field in &old.children {
                    self.compare(Some(field), child(new, field.key));
                }
                for added in new.children.iter().filter(|field| child(old, field.key).is_none()) {
                    self.compare(None, Some(added));
                }
            }
            _ => self.record(old, new),
        }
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
            .filter(|(old, new)| self.bytes[0].get(**old) != self.bytes[1].get(**new))
            .map(|(_, new)| *new)
            .collect();
        (old.offsets.len() == new.offsets.len() && !differing.is_empty()).then_some(differing)
    }
}

fn value(field: Option<&Field>) -> Json {
    field.map_or(Json::Null, Field::json)
}

/// A set of flags is an array too, but has no children.
fn is_list(field: &Field) -> bool {
    field.value.is_array() && !field.children.is_empty()
}

fn child<'a>(parent: &'a Field, key: &str) -> Option<&'a Field> {
    parent.children.iter().find(|field| field.key == key)
}
