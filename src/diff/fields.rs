//! Walking two trees of fields side by side.

use std::fmt::Write;

use super::align::align;
use super::wording::Side;
use super::{Change, Ignore};
use crate::edid::field::Json;
use crate::edid::{Edid, Field, Impact};
use crate::text::listed;

pub(super) struct Comparison<'a> {
    old: Side<'a>,
    new: Side<'a>,
    ignore: &'a [Ignore],
    /// The labels of the blocks that the walk is in, outermost first.
    within: Vec<&'static str>,
    /// Whether another mode in an entry's place is one removed and one added, not changed fields.
    pub keeps_modes_whole: bool,
    pub changes: Vec<Change>,
    pub ignored: usize,
}

impl<'a> Comparison<'a> {
    pub fn new([old, new]: [&'a Edid; 2], ignore: &'a [Ignore]) -> Self {
        Self {
            old: Side::new(old),
            new: Side::new(new),
            ignore,
            within: Vec::new(),
            keeps_modes_whole: false,
            changes: Vec::new(),
            ignored: 0,
        }
    }

    pub fn compare(&mut self, old: Option<&Field>, new: Option<&Field>) {
        match (old, new) {
            _ if old.iter().chain(&new).any(|field| field.is_unread) => {}
            (Some(old), Some(new)) if is_list(old) || is_list(new) => self.compare_lists(old, new),
            (Some(old), Some(new))
                if old.value.is_object() && new.value.is_object() && old.variant == new.variant =>
            {
                self.compare_records(old, new);
            }
            _ if is_same_value(old, new) => {}
            _ => self.record(old, new),
        }
    }

    fn compare_lists(&mut self, old: &Field, new: &Field) {
        let mut pairs = align(&old.children, &new.children, fingerprint, |entry| self.kind(entry));
        // Some kinds are known only by their look. So an entry that is not read in full and has no
        // counterpart may be any that seems added or removed.
        let is_torn = |entry: &Field| entry.walk().any(|field| field.is_unread);
        if old.children.iter().chain(&new.children).any(|entry| entry.is_unread)
            || pairs.iter().filter_map(|(old, new)| old.xor(*new)).any(is_torn)
        {
            pairs.retain(|(old, new)| old.and(*new).is_some());
        }
        pairs.into_iter().for_each(|(old, new)| self.compare(old, new));
    }

    fn compare_records(&mut self, old: &Field, new: &Field) {
        let depth = self.within.len();
        let is_block = new.index.is_some() && matches!(new.key, "extensions" | "data_blocks");
        self.within.extend(is_block.then_some(new.label));
        for field in &old.children {
            self.compare(Some(field), child(new, field.key));
        }
        for added in new.children.iter().filter(|field| child(old, field.key).is_none()) {
            self.compare(None, Some(added));
        }
        self.within.truncate(depth);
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

    fn record(&mut self, old: Option<&Field>, new: Option<&Field>) {
        let Some(field) = new.filter(|new| !new.offsets.is_empty()).or(old).or(new) else { return };
        if self.ignore.iter().any(|ignore| ignore.covers(old, new)) {
            self.ignored += 1;
            return;
        }
        let (summary, words) = match (old, new) {
            (Some(old), Some(new)) => (None, [self.old.words(old), self.new.words(new)]),
            (Some(_), None) => {
                let summary = self.old.summary(field);
                (summary.clone(), [summary.or_else(|| self.old.words(field)), None])
            }
            (None, _) => {
                let summary = self.new.summary(field);
                (summary.clone(), [None, summary.or_else(|| self.new.words(field))])
            }
        };
        self.changes.push(Change {
            path: field.path.clone(),
            label: field.label.into(),
            old: old.map_or(Json::Null, Field::json),
            new: new.map_or(Json::Null, Field::json),
            impact: impact(old, new),
            unit: field.unit(),
            words,
            within: listed(&self.within),
            summary,
            offsets: old
                .zip(new)
                .and_then(|(old, new)| self.differing_offsets(old, new))
                .unwrap_or_else(|| field.offsets.clone()),
            ..Change::default()
        });
    }

    /// Of the bytes of a field that kept its size, those that really differ.
    fn differing_offsets(&self, old: &Field, new: &Field) -> Option<Vec<usize>> {
        let pairs = old.offsets.iter().zip(&new.offsets);
        let differing: Vec<_> = pairs
            .filter(|(old, new)| {
                self.old.edid.bytes().get(**old) != self.new.edid.bytes().get(**new)
            })
            .map(|(_, new)| *new)
            .collect();
        (old.offsets.len() == new.offsets.len() && !differing.is_empty()).then_some(differing)
    }
}

/// What it bears on that `old` has become `new`.
pub(super) fn impact(old: Option<&Field>, new: Option<&Field>) -> Impact {
    old.into_iter().chain(new).map(|field| field.impact).min().unwrap_or_default()
}

/// A group only gets here if the other side is of another kind, so it need not be looked into.
fn is_same_value(old: Option<&Field>, new: Option<&Field>) -> bool {
    let [old_value, new_value] = [old, new].map(|it| it.map_or(&Json::Null, |field| &field.value));
    old.iter().chain(&new).all(|field| field.children.is_empty()) && old_value == new_value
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
