//! A panel as a flat list, for code that treats all its facts alike.

use serde::Deserialize;
use serde_json::Value as Json;

use super::file::stated;
use super::{Limits, Panel};

/// One thing that a datasheet states.
pub(crate) struct Fact {
    /// The table of the panel file; empty for a key at its top.
    pub section: String,
    /// The key. A pin is `pins.NUMBER`, and a step of the power sequence `steps.NAME`.
    pub key: String,
    /// Without the parts that are not stated.
    pub value: Json,
}

impl Fact {
    pub fn path(&self) -> String {
        if self.section.is_empty() {
            self.key.clone()
        } else {
            format!("{}.{}", self.section, self.key)
        }
    }

    /// The fact as a row of a table, if it is one.
    pub fn limits(&self) -> Option<Limits> {
        self.value.is_object().then(|| Limits::deserialize(&self.value).ok())?
    }
}

impl Panel {
    /// All that is stated, in the order of the file, apart from the EDID. Each note is a fact.
    pub(crate) fn facts(&self) -> Vec<Fact> {
        let mut facts = Vec::new();
        for (name, value) in stated(&self.to_json()) {
            match (name.as_str(), value) {
                ("schema" | "edid_hex" | "unread", _) => {}
                (section, Json::Object(_)) => {
                    stated(value)
                        .for_each(|(key, value)| self.add_facts(&mut facts, section, key, value));
                }
                (key, _) => self.add_facts(&mut facts, "", key, value),
            }
        }
        facts
    }

    fn add_facts(&self, facts: &mut Vec<Fact>, section: &str, key: &str, value: &Json) {
        let mut add = |key: String, value: &Json| {
            let parts = || stated(value).map(|(key, part)| (key.clone(), part.clone())).collect();
            let value = if value.is_object() { Json::Object(parts()) } else { value.clone() };
            facts.push(Fact { section: section.into(), key, value });
        };
        match (key, value) {
            ("pins", _) => self.connector.pins.iter().for_each(|pin| {
                add(format!("pins.{}", pin.number), &format!("{} ({})", pin.name, pin.role).into());
            }),
            ("steps", _) => {
                let steps = self.power_sequence.steps.iter();
                for step in steps.filter(|step| step.time_ms != Limits::NONE) {
                    add(format!("steps.{}", step.name), &serde_json::json!(step.time_ms));
                }
            }
            (_, Json::Array(notes)) => notes.iter().for_each(|note| add(key.into(), note)),
            _ => add(key.into(), value),
        }
    }
}
