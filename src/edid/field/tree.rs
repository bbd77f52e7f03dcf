//! The model as a tree of labelled fields, each with the bytes that hold it.

use super::{Json, Observer, Step, Value, Whole, Writer, path_text};

/// The endings of field names that are units, longest first where one ends in another.
const UNITS: [(&str, &str); 17] = [
    ("_khz", "kHz"),
    ("_mhz", "MHz"),
    ("_hz", "Hz"),
    ("_mm", "mm"),
    ("_cm", "cm"),
    ("_ms", "ms"),
    ("_us", "us"),
    ("_nits", "cd/m2"),
    ("_kbps", "kbit/s"),
    ("_mbps", "Mbit/s"),
    ("_gbps", "Gbit/s"),
    ("_percent", "%"),
    ("_px", "px"),
    ("_lines", "lines"),
    ("_bytes", "bytes"),
    ("_degrees", "degrees"),
    ("_kib", "KiB"),
];

/// A field of an EDID, or a group of them.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Field {
    /// Its place in the description, such as `base.descriptors[0].h_sync`.
    pub path: String,
    /// What people call it. Empty for a plain entry of a list.
    pub label: &'static str,
    /// Its value as the description has it; `Null` if it is left out or computed.
    pub value: Json,
    /// The bytes that hold any of its bits, ascending.
    pub offsets: Vec<usize>,
    /// The fields inside it.
    pub children: Vec<Field>,
}

impl Field {
    /// The unit that the field's name ends in.
    pub fn unit(&self) -> Option<&'static str> {
        let key = self.key();
        UNITS.iter().find(|(ending, _)| key.ends_with(ending)).map(|(_, unit)| *unit)
    }

    /// The last name in the path.
    pub(crate) fn key(&self) -> &str {
        let last = self.path.rsplit('.').next().unwrap_or_default();
        last.split('[').next().unwrap_or_default()
    }

    /// Whether the field tells one unit from another of the same model.
    pub(crate) fn is_serial(&self) -> bool {
        matches!(self.key(), "serial_number" | "serial_text" | "container_id")
            || self.value.get("serial_text").is_some()
    }

    /// Whether the field is part of the date of manufacture.
    pub(crate) fn is_date(&self) -> bool {
        matches!(self.key(), "week" | "year")
    }

    /// This field and all inside it, parents first.
    pub fn walk(&self) -> Box<dyn Iterator<Item = &Self> + '_> {
        Box::new(std::iter::once(self).chain(self.children.iter().flat_map(Self::walk)))
    }
}

/// The fields that are open, outermost first.
struct Builder(Vec<Field>);

impl Observer for Builder {
    fn enter(&mut self, path: &[Step], label: &'static str, value: &dyn Value) {
        self.0.push(Field {
            path: path_text(path),
            label: label.trim(),
            value: value.to_json(),
            ..Field::default()
        });
    }

    fn relabel(&mut self, label: &'static str) {
        // A field that has a label keeps it; its variant shows as its value.
        if let Some(field) = self.0.last_mut().filter(|field| field.label.is_empty()) {
            field.label = label;
        }
    }

    fn touch(&mut self, offset: usize) {
        for field in &mut self.0 {
            if let Err(place) = field.offsets.binary_search(&offset) {
                field.offsets.insert(place, offset);
            }
        }
    }

    fn leave(&mut self, _: &[Step]) {
        if let (Some(field), Some(parent)) = (self.0.pop(), self.0.last_mut()) {
            parent.children.push(field);
        }
    }
}

/// The fields of a model that was parsed from bytes.
pub(crate) fn tree(model: &impl Whole) -> Field {
    let mut builder = Builder(vec![Field { value: model.to_json(), ..Field::default() }]);
    let written = model.write(&mut Writer::observed(&mut builder));
    debug_assert_eq!(written, Ok(()), "what was read can be written");
    builder.0.swap_remove(0)
}
