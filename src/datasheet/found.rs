//! What the readers have found so far, under the keys of a panel file.

use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::cells;
use super::doubt::{Doubt, DoubtKind, Place};
use super::table::Row;
use crate::panel::{Limits, Panel};

#[derive(Default)]
pub(super) struct Found {
    /// The panel file so far.
    file: Json,
    pub places: Vec<(String, Place)>,
    pub doubts: Vec<Doubt>,
}

impl Found {
    /// Enters `value` under a key such as `supply.voltage_v`, unless that has one already.
    pub fn set(&mut self, key: &str, value: Json, place: Place) {
        let slot = key.split('.').fold(&mut self.file, |table, name| &mut table[name]);
        if slot.is_null() {
            *slot = value;
            self.places.push((key.into(), place));
        }
    }

    /// Enters a row, unless it is out of order.
    pub fn set_row(&mut self, key: &str, limits: Limits, place: Place) {
        if self.check_order(key, limits, place) {
            self.set(key, json!(limits), place);
        }
    }

    /// Whether the row is in order. If not, it is noted as left out.
    pub fn check_order(&mut self, key: &str, limits: Limits, place: Place) -> bool {
        let is_rising = limits.is_rising();
        if !is_rising {
            let message =
                format!("{key} ({limits}) is left out: its values are not in rising order");
            let contradicted = (!place.recognised).then(|| key.into());
            self.doubts.push(Doubt {
                contradicted,
                ..Doubt::new(DoubtKind::Value, message).at(place).about(key)
            });
        }
        is_rising
    }

    /// Takes back what was entered under `key`.
    pub fn remove(&mut self, key: &str) {
        let (table, name) = key.split_once('.').unwrap_or_default();
        self.file[table].as_object_mut().map(|table| table.remove(name));
        self.places.retain(|(own, _)| own != key);
    }

    pub fn get(&self, key: &str) -> &Json {
        key.split('.').fold(&self.file, |table, name| &table[name])
    }

    pub fn place_of(&self, key: &str) -> Option<Place> {
        self.places.iter().find(|(own, _)| own == key).map(|(_, place)| *place)
    }

    /// Whether a key that starts with `prefix` has a value.
    pub fn has(&self, prefix: &str) -> bool {
        self.places.iter().any(|(key, _)| key.starts_with(prefix))
    }

    /// Notes that `key` is left out, or uncertain.
    pub fn doubt(&mut self, key: &str, place: Place, message: impl Into<String>) {
        self.doubts.push(Doubt::new(DoubtKind::Value, message).at(place).about(key));
    }

    /// Notes any cell of the row for `key` that could not be read.
    pub fn check_cells(&mut self, key: &str, row: &Row) {
        if let Some(cell) = cells::unread(row) {
            self.doubt(key, row.place, format!("\"{cell}\" in {key} is not read as a number"));
        }
    }

    /// The panel, whose name is empty if none was found.
    pub fn panel(&self) -> Option<Panel> {
        let mut file = self.file.clone();
        file["name"] = "unnamed".into();
        let mut panel = Panel::deserialize(&file).ok()?;
        panel.name = self.get("name").as_str().unwrap_or_default().into();
        panel.needs_review = true;
        for doubt in &self.doubts {
            for key in &doubt.keys {
                panel.unread.entry(key.clone()).or_insert_with(|| doubt.to_string());
            }
        }
        Some(panel)
    }
}
