//! One change, and how it is worded.

use std::fmt;

use serde::Serialize;
use serde_json::Value as Json;

use crate::edid::Impact;
use crate::edid::value_text::formatted;
use crate::panel::Place;
use crate::text::listed;

/// One field that was changed, added or removed.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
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
    /// What the change bears on.
    pub impact: Impact,
    /// The unit of both.
    pub unit: Option<&'static str>,
    /// The old and the new value of an EDID's field, by the labels that `decode` shows.
    #[serde(skip)]
    pub(super) words: [Option<String>; 2],
    /// The bytes that hold the change, on the same side as `path`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub offsets: Vec<usize>,
    /// The extension and the data block that it is in, or the datasheet's section; empty in the
    /// base block.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub within: String,
    /// An added or removed entry in few words, such as a mode by its size and rate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub summary: Option<String>,
    /// Where the old value stands, if it was read from a datasheet.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub old_place: Option<Place>,
    /// Where the new value stands.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub new_place: Option<Place>,
}

impl Change {
    /// The old and the new value as people read them; `None` on the side that lacks the field.
    pub(crate) fn sides(&self) -> [Option<String>; 2] {
        let [old_words, new_words] = self.words.clone();
        let plainly = |value: &Json| (!value.is_null()).then(|| formatted(value, self.unit));
        [old_words.or_else(|| plainly(&self.old)), new_words.or_else(|| plainly(&self.new))]
    }

    /// The same for the cells of a table.
    pub(crate) fn formatted_values(&self) -> [String; 2] {
        self.sides().map(|side| side.unwrap_or_else(|| "-".into()))
    }

    /// Of a set of flags, only those that came or went.
    fn flags(&self) -> Option<String> {
        let (old, new) = self.old.as_array().zip(self.new.as_array())?;
        // Numbers may be places in another list, and then mean something else on each side.
        old.iter().chain(new).all(Json::is_string).then_some(())?;
        let only_in = |verb, these: &[Json], those: &[Json]| {
            let flags: Json = these.iter().filter(|flag| !those.contains(flag)).cloned().collect();
            flags.get(0).map(|_| format!("{verb} {}", formatted(&flags, self.unit)))
        };
        let parts = [only_in("removed", old, new), only_in("added", new, old)];
        parts.into_iter().flatten().reduce(|removed, added| format!("{removed}; {added}"))
    }
}

/// "Year: 2012 -> 2014", "CTA-861 extension, Video: removed 1280x720 at 60 Hz (VIC 4)".
impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_group = self.old.is_object() || self.new.is_object();
        let (verb, value) = match (self.flags(), self.sides()) {
            (Some(flags), _) => ("", flags),
            (_, [Some(old), Some(new)]) => ("", format!("{old} -> {new}")),
            (_, [Some(old), None]) => ("removed ", old),
            (_, [None, new]) => ("added ", new.unwrap_or_default()),
        };
        // Not "HDMI: removed HDMI block".
        let is_named_by_value =
            is_group && self.summary.is_none() && value.starts_with(&self.label);
        let label = if is_named_by_value { "" } else { &self.label };
        let subject = listed([&self.within, label].into_iter().filter(|it| !it.is_empty()));
        if !subject.is_empty() {
            write!(f, "{subject}: ")?;
        }
        write!(f, "{verb}{value}")
    }
}
